"""Rules for the files that we write: we replace only our own, and a user's text stays text in a CSV."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from wclique.errors import InputError

_MARKED_BYTES = 1000
# A formula, a comment, or something without a word in it, which a spreadsheet would read as a number or a date.
_NOT_TAKEN_AS_TEXT = re.compile(r"[\s=+\-@'#%/].*|[\d\W_eE]+|true|false", re.I | re.S)


def require_ours(path: Path, mark: bytes, what: str) -> None:
    if path.is_file() and path.stat().st_size:
        with path.open("rb") as stream:
            if mark not in stream.read(_MARKED_BYTES):
                raise InputError(f"{path} is not {what} that wclique wrote; delete it or choose another name")


# Lines of CSV in which a user's text stays text.


def as_cell(text: str) -> str:
    return "'" + text if _NOT_TAKEN_AS_TEXT.fullmatch(text) else text


def from_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _NOT_TAKEN_AS_TEXT.fullmatch(cell[1:]) else cell


def one_line(text: object) -> str:
    """Spells out line breaks and whatever else cannot be printed, so that a row is always one line."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(text)).strip()


def csv_line(cells: Iterable[object]) -> bytes:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue().encode()
