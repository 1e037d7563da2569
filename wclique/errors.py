"""What wclique raises and warns about when the input is at fault."""

import inspect
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

# A widget collects its warnings here; `warnings.catch_warnings` is not safe across threads.
collected_warnings: ContextVar[list[str] | None] = ContextVar("collected_warnings", default=None)
_LONGEST_QUOTE = 60
_PACKAGE = Path(__file__).parent


class InputError(ValueError):
    """A file, graph or parameter that cannot be used. The message is one line that names the cause."""


class InvalidBound(InputError):
    """A user's bound was below the weight of `witness`, a clique among its candidates."""

    def __init__(self, message: str, witness: Sequence[object] = ()) -> None:
        super().__init__(message)
        self.witness = list(witness)


class OutOfMemory(InputError, MemoryError):
    """An allocation failed that no estimate had refused."""


class InputWarning(UserWarning):
    """Something in the input was dropped or assumed, or a setting was lowered."""


class Disagreement(RuntimeError):
    """Two runs on one graph contradict each other, so a method is wrong. A sweep has saved both rows."""


@contextmanager
def warnings_into(collected: list[str]) -> Iterator[None]:
    token = collected_warnings.set(collected)
    try:
        yield
    finally:
        collected_warnings.reset(token)


@contextmanager
def naming_lack_of_memory(purpose: str, advice: str) -> Iterator[None]:
    try:
        yield
    except MemoryError as error:
        if isinstance(error, OutOfMemory):
            raise
        raise OutOfMemory(f"out of memory while {purpose}; {advice}") from None


def warn(message: str) -> None:
    """Warn at the first caller outside the package, so that the warning points at the user's line."""
    if (collected := collected_warnings.get()) is not None:
        collected.append(message)
        return
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "wclique":
        frame = frame.f_back
        level = level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def quoted(value: object) -> str:
    """A user's value, short enough for a one-line message."""
    text = repr(value).replace("\n", " ")
    if len(text) <= _LONGEST_QUOTE:
        return text
    return text[: _LONGEST_QUOTE - len("...")] + "..."


# Finding the line of a user's code that an error came from.


def in_the_line(error: BaseException) -> str:
    """As a clause: the last line that the error passed through, in the first file that is not ours."""
    frames = traceback.extract_tb(error.__traceback__)
    foreign = [frame for frame in frames if not Path(frame.filename).is_relative_to(_PACKAGE)]
    own = [frame.line for frame in foreign if frame.filename == foreign[0].filename and frame.line]
    return f", in the line `{own[-1]}`" if own else ""
