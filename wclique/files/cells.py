"""Numbers and names as people type them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from decimal import Decimal

from wclique.errors import InputError, quoted
from wclique.graphs.weights import Weights, exact_weights

WHOLE = re.compile(r"[0-9]{1,18}")  # so many digits fit in 64 bits
_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,4})?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}([, '’][0-9]{3})+(\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}([. '’][0-9]{3})+(,[0-9]*)?"),
}
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " "})
_TYPOGRAPHY |= {ord(char) + 0xFEE0: char for char in "0123456789+-.,"}  # full-width forms
Number = int | Decimal
_MOST_DIGITS = 100  # `int` refuses very long texts
_CANONICAL = re.compile(r"0|[1-9][0-9]{0,99}")
_AS_FLOAT = re.compile(r"(0|[1-9][0-9]{0,17})([.,]0+)?|[0-9](\.[0-9]{1,20})?[eE]\+[01][0-9]")
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"


def looks_like_number(text: str) -> bool:
    return any(_with_mark(text, mark) is not None for mark in ".,")


def read_number(text: str, *, whole: bool = False) -> Number | None:
    """A number on its own, with either decimal mark. None if it is none, or if "1,234" leaves it in doubt."""
    readings = [each for mark in ".," if (each := _with_mark(text, mark)) is not None]
    readings = [each for each in readings if not whole or each == int(each)]
    return readings[0] if readings and ("," not in text or readings[0] == readings[-1]) else None


def parse_numbers(texts: Sequence[str], place: Callable[[int], str], *, usual_mark: str = ".") -> list[Number]:
    """A column of weights, which share one decimal mark; `place(i)` says where texts[i] stands.

    "1,234" is refused unless another value shows which mark is in use. So is "1.234" when the `usual_mark`
    of this kind of file is the comma.
    """
    readings = [(_with_mark(text, "."), _with_mark(text, ",")) for text in texts]
    witness: dict[int, int] = {}  # for each mark, the first value that can be read with it alone
    for index, (point, comma) in enumerate(readings):
        if point is None and comma is None:
            what = f"{quoted(texts[index])} is not a number" if texts[index].strip() else "is missing"
            raise InputError(f"{place(index)}: the weight {what}")
        if point is None or comma is None:
            witness.setdefault(int(point is None), index)
    if len(witness) == 2:
        first, second = sorted(witness.values())
        raise InputError(
            f"{place(second)}: the weight {quoted(texts[second])} has another decimal mark than "
            f"{quoted(texts[first])} in {place(first)}; use one mark throughout"
        )
    if not witness:
        for index, (point, comma) in enumerate(readings):
            if point != comma and ("," in texts[index] or usual_mark == ","):
                raise InputError(
                    f"{place(index)}: the weight {quoted(texts[index])} could be {point} or {comma}; "
                    "write thousands without a separator, or add a fourth decimal"
                )
    mark = next(iter(witness), 0)
    return [number for reading in readings if (number := reading[mark]) is not None]


def parse_weights(texts: Sequence[str], lines: Sequence[int], usual_mark: str = ".") -> Weights:
    def place(index: int) -> str:
        return f"line {lines[index]}"

    return exact_weights(parse_numbers(texts, place, usual_mark=usual_mark), place)


def _with_mark(text: str, mark: str) -> Number | None:
    if text.isascii() and text.isdigit() and len(text) < _MOST_DIGITS:
        return int(text)
    text = text.translate(_TYPOGRAPHY).strip()
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(rf"[^0-9+\-{mark}]", "", text)
    if mark == ",":
        text = text.replace(".", "?").replace(",", ".")
    return Decimal(text) if _PLAIN.fullmatch(text) else None


def cleaned(text: str) -> str:
    """With one spelling for each accented letter, and plain digits in a number."""
    text = text.strip()
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC" if text.isdecimal() else "NFC", text.strip(_INVISIBLE).strip())


def typed_labels(names: Sequence[str]) -> tuple[int, ...] | tuple[str, ...]:
    """Integers if that loses nothing for any name, so "007" keeps them all as text."""
    return tuple(map(int, names)) if all(map(_CANONICAL.fullmatch, names)) else tuple(names)


def _whole_number(name: str) -> str | None:
    """The digits of a whole number, also of one that was saved as a float, such as 2.0 or 1e+05."""
    if not (match := _AS_FLOAT.fullmatch(name)):
        return None
    if match[1]:
        return match[1]
    number = Decimal(name)
    return str(int(number)) if number == int(number) else None


def plain_numbers(names: list[str]) -> list[str]:
    """Whole numbers as plain digits, if the other names are a few words; otherwise all names as they are."""
    if any(map(str.isdigit, names)) and any(name.endswith((".000", ",000")) for name in names):
        return names  # beside 2, 1.000 may be a thousand
    numbers = [_whole_number(name) for name in names]
    others = [name for name, number in zip(names, numbers, strict=True) if number is None]
    if 2 * len(others) > len(names) or any(map(looks_like_number, others)):  # beside 1.1, 2.0 is a version
        return names
    return [number or name for name, number in zip(names, numbers, strict=True)]


def distinct_labels(names: Sequence[str]) -> tuple[int, ...] | tuple[str, ...]:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise InputError(f"two vertices are called {quoted(name)}; give each its own name")
        seen.add(name)
    return typed_labels(names)


def loose(name: str) -> str:
    """What is left of a name without letter case, accents, spacing and padding zeros."""
    if not name.isascii():
        name = "".join(char for char in unicodedata.normalize("NFKD", name) if not unicodedata.combining(char))
    name = " ".join(name.casefold().split())
    number = re.fullmatch(r"'?([0-9]+)(\.0+)?", name)
    return number[1].lstrip("0") if number else name
