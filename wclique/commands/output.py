"""Writing that may fail, as on a full disk: the standard streams, and new files."""

import codecs
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from wclique._base.outputs import as_cell, csv_line, one_line
from wclique.errors import InputError

INTERRUPTED = 130  # the exit status that shells use for Ctrl-C
_LONGEST_CELL = 1000


class _CheckedStream:
    """A stream that raises InputError when it cannot be written. argparse would swallow an OSError."""

    def __init__(self, stream: TextIO, title: str) -> None:
        self._stream = stream
        self._title = title

    def write(self, text: str) -> int:
        with self._checking():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._checking():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextmanager
    def _checking(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:  # the reader, such as `head`, has all it wants
            self._discard_the_rest()
        except OSError as error:
            self._discard_the_rest()
            raise _cannot_write(self._title, error) from None

    def _discard_the_rest(self) -> None:
        """Otherwise Python tries the buffered text again as it exits, and prints a complaint of its own."""
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def checked_stdout() -> Iterator[None]:
    """Flushes on leaving, because a short answer is still in the buffer when its command returns."""
    if sys.stdout is None:
        raise InputError("cannot write to standard output: it is closed")
    stream: Any = _CheckedStream(sys.stdout, "to standard output")
    with redirect_stdout(stream):
        try:
            yield
        finally:
            stream.flush()


@contextmanager
def checked_stderr() -> Iterator[None]:
    with open(os.devnull, "w") as nowhere:  # in place of a closed stream, for which `print` would use stdout
        stream: Any = _CheckedStream(sys.stderr or nowhere, "to standard error")
        with redirect_stderr(stream):
            yield


@contextmanager
def new_file(path: Path) -> Iterator[BinaryIO]:
    """Replaces no file. After an error it is removed, so as not to block a second try; Ctrl-C keeps what it has."""
    try:
        if not path.parent.exists():
            path.parent.mkdir(parents=True)
        stream = path.open("xb")
    except FileExistsError:
        raise InputError(f"{path} exists, and was left as it is; choose another with --out") from None
    except OSError as error:
        raise _cannot_write(path, error) from None
    try:
        with stream:
            yield stream
    except Exception as error:
        path.unlink(missing_ok=True)
        if isinstance(error, OSError):
            raise _cannot_write(path, error) from None
        raise


@contextmanager
def new_folder(path: Path) -> Iterator[None]:
    """For files that belong together. After an error it is removed."""
    try:
        path.mkdir(parents=True)
    except FileExistsError:
        raise InputError(f"{path} exists, and was left as it is; choose a new folder") from None
    try:
        yield
    except Exception:
        shutil.rmtree(path)
        raise


def write_rows(stream: BinaryIO, rows: Iterable[Iterable[object]]) -> None:
    """As CSV in which a text stays text, and a number a number."""
    if stream.tell() == 0:
        stream.write(codecs.BOM_UTF8)  # without the mark, Excel garbles names
    for row in rows:
        stream.write(csv_line(as_cell(one_line(x)[:_LONGEST_CELL]) if isinstance(x, str) else x for x in row))
    stream.flush()


def _cannot_write(target: object, error: OSError) -> InputError:
    return InputError(f"cannot write {target}: {error.strerror or error}")
