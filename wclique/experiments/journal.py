"""The file that a sweep adds its rows to, and resumes from."""

import os
import time
from collections.abc import Container, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from wclique.errors import InputError
from wclique.experiments.rows import HEADER, Row, identity, is_as_written, line_of, rows_in, without_torn_line
from wclique.files.source import Source

_SYNC_EVERY = 1.0  # seconds; a killed process loses nothing, and a power cut at most this much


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
