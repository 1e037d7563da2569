"""A sweep's rows, as CSV and as a DataFrame. A row is a dict of texts, the same in memory and on disk."""

import csv
import json
import os
import re
import time
from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wclique._base.outputs import as_cell, csv_line, from_cell, one_line
from wclique.errors import InputError, quoted, warn
from wclique.files.cells import read_number
from wclique.files.source import Readable, Source, open_source
from wclique.files.tables import HEADER_ROWS, column_name, read_table, text_table, without_footer
from wclique.files.tables import Row as Cells

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, str]
FORMAT = "wclique-sweep-1"
COLUMNS: dict[str, type] = {
    "instance": str, "method": str, "l": int, "alpha": float, "status": str, "weight": Decimal, "optimal": bool,
    "search_nodes": int, "children": int, "seconds": float, "table_seconds": float, "search_seconds": float,
    "table_bytes": int, "lower_bound": Decimal, "upper_bound": Decimal, "reason": str,
    "setting": str, "options": str, "problem": str, "time_limit": float, "repeat": int,
    "fingerprint": str, "family": str, "graph_seed": int, "n": int, "m": int, "density": float,
    "machine": str, "versions": str,
    "format": str,  # last, so that it also marks a row as whole
}  # fmt: skip
HEADER = csv_line(COLUMNS)
FINISHED = ("finished", "target")
_STATUSES = (*FINISHED, "time limit", "tolerance", "failed")
_IDENTITY = ("instance", "fingerprint", "problem", "setting", "time_limit", "repeat")
_MEASURED = ("weight", "lower_bound", "upper_bound", "search_nodes", "children", "seconds")
_SYNC_EVERY = 1.0  # seconds; a killed process loses nothing, and a power cut at most this much


def new_row(values: Mapping[str, Any]) -> Row:
    def text(name: str, value: Any) -> str:
        if value is None:
            return ""
        return f"{value:.6g}" if name.endswith("seconds") else one_line(value)

    return {name: text(name, values.get(name)) for name in COLUMNS} | {"format": FORMAT}


def identity(row: Row) -> tuple[Any, ...]:
    """What makes two rows the same run."""
    return tuple(float(row[name] or "inf") if name == "time_limit" else row[name] for name in _IDENTITY)


def without_digests(setting: str) -> str:
    """A user's function is spelled name#digest."""
    return re.sub(r"#[0-9a-f]+\b", "", setting)


def of_any_version(run: tuple[Any, ...]) -> tuple[Any, ...]:
    """An identity that stays the same when the user edits a function."""
    named = zip(_IDENTITY, run, strict=True)
    return tuple(without_digests(value) if name == "setting" else value for name, value in named)


def line_of(row: Row) -> bytes:
    return csv_line(as_cell(row[name]) if kind is str else row[name] for name, kind in COLUMNS.items())


def load(file: Readable) -> "pd.DataFrame":
    """The rows that a sweep saved, as the DataFrame that `sweep` returns; also from a spreadsheet's copy."""
    source = open_source(file)
    if len(whole := without_torn_line(source.raw)) < len(source.raw):
        warn(f"{source.name}: skipped the last line, which is half written")
    return frame_of(rows_in(Source(source.name, whole)))


def is_as_written(raw: bytes) -> bool:
    """Whether a file is still in the form that a sweep writes, so that rows can be added."""
    return raw.removeprefix(b"\xef\xbb\xbf").startswith((HEADER, HEADER[:-1] + b"\r\n"))


def without_torn_line(raw: bytes) -> bytes:
    whole = raw.endswith((b"\n", FORMAT.encode())) or not is_as_written(raw)
    return raw if whole else raw[: raw.rindex(b"\n") + 1]


def rows_in(source: Source) -> list[Row]:
    try:
        lines = _lines_of(source)
        start = next(
            (at for at, line in enumerate(lines[:HEADER_ROWS]) if "fingerprint" in map(column_name, line.cells)), None
        )
        if start is None:
            raise InputError("this is not a sweep's file: it has no column fingerprint")
        known = {column_name(name): name for name in COLUMNS}
        header, *lines = lines[start:] if is_as_written(source.raw) else without_footer(lines[start:])
        names = [known.get(column_name(cell), cell) for cell in header.cells]
        for name in COLUMNS:
            if names.count(name) > 1:
                raise header.error(f"two columns are called {name}")
        return [_checked(line, names) for line in lines if line.cells != header.cells]
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def _lines_of(source: Source) -> list[Cells]:
    if b",fingerprint," not in source.raw.partition(b"\n")[0]:
        return read_table(source).rows
    longest = max(map(len, source.raw.splitlines()))
    csv.field_size_limit(max(longest, csv.field_size_limit()))  # the writer has no such limit
    # The header shows commas. A guess from all lines would fall for a ; or | in the graphs' names.
    declared = text_table("sep=,\n" + source.text)
    return [Cells(row.line - 1, row.cells) for row in declared.rows]  # the file has no line for the declaration


def _checked(line: Cells, names: list[str]) -> Row:
    row = {name: from_cell(line.cell(column)) for column, name in enumerate(names) if name}
    if "options" not in row and "format" not in row:  # saved from the DataFrame, which has neither
        row |= {"options": "{}", "format": FORMAT}
    if re.fullmatch(r"wclique-sweep-\d+", row.get("format", "")) and row["format"] != FORMAT:
        raise line.error(f"the format is {row['format']} and this version reads {FORMAT}; upgrade wclique")
    if missing := [name for name in COLUMNS if name not in row]:
        raise InputError(f"the column {missing[0]} is missing")
    if row["format"] != FORMAT:
        raise line.error(f"this row is cut short or shifted: its format should be {FORMAT}")
    for name, kind in COLUMNS.items():
        if row[name] and kind is not str:
            row[name] = _canonical(line, name, kind, row[name])
    if row["status"] not in _STATUSES:
        raise line.error(f"status must be one of {', '.join(_STATUSES)}, not {quoted(row['status'])}")
    required = ["fingerprint", "setting", "optimal"]
    if row["status"] != "failed":
        required += _MEASURED
    for name in required:
        if not row[name]:
            raise line.error(f"{name} is missing")
    with suppress(ValueError):
        if isinstance(json.loads(row["options"]), dict):
            return row
    raise line.error(f"options must be a JSON object, not {quoted(row['options'])}")


def _canonical(line: Cells, name: str, kind: type, text: str) -> str:
    if kind is bool:
        if (truth := {"true": "True", "1": "True", "false": "False", "0": "False"}.get(text.lower())) is None:
            raise line.error(f"{name} must be True or False, not {quoted(text)}")
        return truth
    number = read_number(text, whole=kind is int)
    if number is None or not -(2**63) < number < 2**63:
        wanted = "whole number" if kind is int else "number"
        raise line.error(f"{name} must be a plain {wanted}, not {quoted(text)}")
    return str(int(number)) if kind is int else str(number)


def frame_of(rows: Iterable[Row]) -> "pd.DataFrame":
    """Each of the methods' other options gets a column, too."""
    import pandas as pd

    rows = list(rows)
    columns = {}
    for name in COLUMNS | dict.fromkeys(rows[0] if rows else ()):
        kind = COLUMNS.get(name, str)
        texts = [row.get(name, "") for row in rows]
        if kind is Decimal:
            kind = int if all(re.fullmatch(r"-?\d*", text) for text in texts) else float
        if kind is str or kind is bool:
            columns[name] = pd.Series([text == "True" if kind is bool else text for text in texts], dtype=kind)
        else:
            dtype = "Int64" if kind is int else "float64"
            columns[name] = pd.Series(pd.array([kind(text) if text else None for text in texts], dtype), dtype=dtype)
    options = [json.loads(row["options"]) for row in rows]
    for name in sorted({name for each in options for name in each} - columns.keys()):
        columns[name] = pd.Series(pd.array([each.get(name) for each in options]))
    return pd.DataFrame(columns).drop(columns=["options", "format"])


# The file that a sweep adds its rows to, and resumes from.


class Journal:
    """Never removes or changes a whole line. `rows` are those that the file already had."""

    def __init__(self, path: str | os.PathLike[str], runs: Container[tuple[Any, ...]]) -> None:
        self._path = Path(path).expanduser()
        self._synced = 0.0
        if self._path.exists() and not self._path.is_file():
            raise InputError(f"{path} is not a plain file; name one, such as runs.csv")
        with self._writing():
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._file = self._path.open("a+b", buffering=0)
        try:
            with self._writing():
                self._lock()
                self.rows = self._resume(runs)
        except BaseException:
            self._file.close()
            raise

    def add(self, row: Row) -> None:
        with self._writing():
            self._append(line_of(row))
            if time.monotonic() > self._synced + _SYNC_EVERY:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()

    def close(self) -> None:
        with self._file, self._writing():
            os.fsync(self._file.fileno())

    def _append(self, data: bytes) -> None:
        while data:
            data = data[self._file.write(data) :]

    def _lock(self) -> None:
        if os.name == "posix":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another sweep is writing to {self._path}") from None
            except OSError:  # some network file systems have no locks
                pass

    def _resume(self, runs: Container[tuple[Any, ...]]) -> list[Row]:
        self._file.seek(0)
        raw = self._file.readall()
        if HEADER.startswith(raw):
            self._append(HEADER[len(raw) :])
            return []
        untouched = "it was left as it is, so choose another file"
        if not is_as_written(raw):
            raise InputError(f"{self._path} exists and is not a sweep's file as wclique wrote it; {untouched}")
        whole = without_torn_line(raw)
        rows = rows_in(Source(str(self._path), whole))
        for row in rows:
            if identity(row) not in runs:
                limit = f"a time limit of {float(row['time_limit']):g} s" if row["time_limit"] else "no time limit"
                raise InputError(
                    f"{self._path} is another sweep's: this one has no run of {row['setting']} on {row['instance']} "
                    f"(graph {row['fingerprint']}, {row['problem']}, repeat {row['repeat']}) with {limit}; {untouched}"
                )
        self._file.truncate(len(whole))
        self._append(b"" if whole.endswith(b"\n") else b"\n")
        return rows

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror or error}") from None


def saved_rows(path: Path) -> list[Row]:
    """Takes no lock and changes nothing, so a sweep may be adding to the file meanwhile."""
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    return [] if HEADER.startswith(raw) else rows_in(Source(str(path), without_torn_line(raw)))
