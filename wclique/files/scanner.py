"""Lines of plain numbers, read in compiled code. Every other line is left to the format's own reader."""

import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints
from wclique._base.compiling import interpreted, kernel
from wclique._base.resources import require_memory
from wclique.files.cells import parse_numbers, parse_weights
from wclique.graphs.weights import MAX_TOTAL, Weights

IRREGULAR = -1
_MAX_DIGITS = 18  # always fits in 64 bits
_FULL = 10 ** (_MAX_DIGITS - 1)  # a number that has no room for another digit
_NEWLINE, _TAB, _SPACE, _POINT, _ZERO, _NINE, _LETTER_A, _LETTER_Z = b"\n\t .09az"
_PLUS, _MINUS, _LETTER_E = b"+-e"
_MAX_DECIMALS = 330  # past the smallest float
_LOWER_CASE = 0x20  # the bit that makes an ASCII letter small
_MAX_FIELDS = 3
_SMALL_FILE = 4000  # bytes
_MEMORY_PER_LINE = 80


class Lines(NamedTuple):
    """Row r describes line r + 1: an optional letter, then up to three numbers, the last with a sign or decimals."""

    starts: Ints
    letter: Array  # in lower case, or 0
    fields: Array  # how many numbers, or IRREGULAR
    numbers: Ints  # [field, row], without the decimal point
    decimals: Array  # of the last number; -1 if it is only digits


class ScannedText:
    def __init__(self, data: bytes, separator: str = " ") -> None:
        rows = data.count(b"\n") + 1
        require_memory(
            _MEMORY_PER_LINE * rows, f"reading {rows:,} lines", "use a part of the graph, or a larger machine"
        )
        self.data = data
        self.lines = Lines(
            np.empty(rows + 1, np.int64),
            np.zeros(rows, np.uint8),
            np.zeros(rows, np.int8),
            np.zeros((3, rows), np.int64),
            np.full(rows, -1, np.int16),
        )
        self.spelled: dict[int, str] = {}  # by row, the weights that the scanner could not read
        scan = _scan if len(data) > _SMALL_FILE else interpreted(_scan)  # which is done before numba has started
        scan(np.frombuffer(data, np.uint8), ord(separator), self.lines)

    def line(self, row: int) -> str:
        return self.data[self.lines.starts[row] : self.lines.starts[row + 1] - 1].decode()

    def weights(self, rows: Array, field: int, usual_mark: str = ".") -> Weights:
        """The exact weights in one field, the last, of some rows."""
        digits = self.lines.numbers[field, rows]
        decimals = np.maximum(self.lines.decimals[rows], 0)
        # Where commas are usual, 1.234 may be a thousand, unless another number shows what the point means.
        mark_is_clear = usual_mark == "." or not decimals.any() or not np.isin(decimals, (0, 3)).all()
        if mark_is_clear and not np.isin(list(self.spelled), rows).any() and (weights := _scaled(digits, decimals)):
            return weights
        texts = [
            self.spelled.get(row) or f"{Decimal(number).scaleb(-places):f}"
            for row, number, places in zip(rows.tolist(), digits.tolist(), decimals.tolist(), strict=True)
        ]
        return parse_weights(texts, (rows + 1).tolist(), usual_mark)

    def nonzero(self, rows: Array, field: int) -> Array:
        """For some rows, whether the last field is not 0."""
        nonzero = self.lines.numbers[field] != 0
        odd = list(self.spelled)
        numbers = parse_numbers(list(self.spelled.values()), lambda index: f"line {odd[index] + 1}")
        nonzero[odd] = [number != 0 for number in numbers]
        return nonzero[rows]


def _scaled(digits: Array, decimals: Array) -> Weights | None:
    """What `exact_weights` gives for digits / 10**decimals, on whole arrays; None if floats cannot tell."""
    total = float(np.abs(digits) @ 10.0 ** -decimals.astype(np.float64))
    if not total:
        return None if digits.any() else Weights(digits)
    room = math.log10(MAX_TOTAL - len(digits)) - math.log10(total)  # for so many decimals
    if room < 0 or abs(room - round(room)) < 1e-6:
        return None
    kept = min(int(decimals.max()), int(room))
    excess = decimals.astype(np.int64) - kept
    units = digits * 10 ** np.clip(-excess, 0, _MAX_DIGITS)
    if (excess > 0).any():
        divisors = 10 ** np.clip(excess, 0, _MAX_DIGITS)
        units, rest = np.divmod(units, divisors)
        units += 2 * rest + units % 2 > divisors  # a half goes to the even side
        units[excess > _MAX_DIGITS] = 0
        return Weights(units, kept)
    while kept and not (units % 10).any():
        units //= 10
        kept -= 1
    return Weights(units, kept)


@kernel
def _scan(data: Array, separator: int, lines: Lines) -> None:
    start = 0
    for row in range(len(lines.fields)):
        end = start
        while end < len(data) and data[end] != _NEWLINE:
            end += 1
        lines.starts[row] = start
        lines.fields[row] = _scan_line(data, start, end, separator, lines, row)
        start = end + 1
    lines.starts[len(lines.fields)] = start


@kernel
def _scan_line(data: Array, at: int, end: int, separator: int, lines: Lines, row: int) -> int:
    if at + 1 < end and _LETTER_A <= data[at] | _LOWER_CASE <= _LETTER_Z and data[at + 1] in (_SPACE, _TAB):
        lines.letter[row] = data[at] | _LOWER_CASE
        at += 1
    count = 0
    separators = 0
    while at < end:
        if data[at] == separator and separator != _SPACE:
            separators += 1
        elif data[at] != _SPACE and data[at] != _TAB:
            if count == _MAX_FIELDS or lines.decimals[row] >= 0 or (separator != _SPACE and separators != count):
                return IRREGULAR
            at = _scan_number(data, at, end, lines, row, count)
            if at == IRREGULAR:
                return IRREGULAR
            count += 1
            continue
        at += 1
    return count


@kernel
def _scan_number(data: Array, start: int, end: int, lines: Lines, row: int, field: int) -> int:
    negative = data[start] == _MINUS
    if negative:
        start += 1
    number = np.int64(0)
    decimals = -1
    at = start
    while at < end and (_ZERO <= data[at] <= _NINE or (data[at] == _POINT and decimals < 0 and at > start)):
        if data[at] != _POINT:
            if number >= _FULL:
                return IRREGULAR
            number = 10 * number + np.int64(data[at]) - _ZERO
        if data[at] == _POINT or decimals >= 0:
            decimals += 1
        at += 1
    if at == start or (data[start] == _ZERO and at > start + 1 and _ZERO <= data[start + 1] <= _NINE):
        return IRREGULAR  # "007" may be a label
    if negative:
        decimals = max(decimals, 0)  # so that it cannot pass for a vertex
    if at + 1 < end and data[at] | _LOWER_CASE == _LETTER_E:
        sign = -1 if data[at + 1] == _MINUS else 1
        at += 2 if data[at + 1] in (_PLUS, _MINUS) else 1
        first_digit = at
        exponent = np.int64(0)
        while at < end and _ZERO <= data[at] <= _NINE and exponent <= _MAX_DECIMALS:
            exponent = 10 * exponent + np.int64(data[at]) - _ZERO
            at += 1
        decimals = max(decimals, 0) - sign * int(exponent)
        while decimals < 0 and number < _FULL:
            number *= 10
            decimals += 1
        if at == first_digit or decimals < 0:
            return IRREGULAR
    if decimals > _MAX_DECIMALS or (at < end and data[at] == _MINUS):  # 1-2 is not two numbers
        return IRREGULAR
    lines.numbers[field, row] = -number if negative else number
    lines.decimals[row] = decimals
    return at
