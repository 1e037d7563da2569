"""Named parameters with ranges: one description feeds the checks, the command line and the controls."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from wclique.errors import InputError, quoted

_SWITCHES = {"true": True, "yes": True, "on": True, "1": True} | dict.fromkeys(("false", "no", "off", "0"), False)


@dataclass(frozen=True)
class Option:
    """A parameter of a method. A default of None means that it is chosen from the graph."""

    name: str
    kind: type
    help: str
    default: Any = None
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()
    takes_code: bool = False  # a function; or beside `choices`, also a list

    def check(self, value: Any) -> Any:
        """The value as this option's type, or an error that gives the range."""
        if self.is_code(value):
            return list(value) if isinstance(value, Iterator) else value  # which could be read only once
        if not self._allows(value):
            raise InputError(f"{self.name} must be {self.range}, not {quoted(value)}")
        return self.kind(value)

    def is_code(self, value: object) -> bool:
        is_list = bool(self.choices) and isinstance(value, Iterable) and not isinstance(value, str)
        return self.takes_code and (callable(value) or is_list)

    def parse(self, text: str) -> Any:
        """The value that a command-line word stands for."""
        try:
            value = _SWITCHES[text.lower()] if self.kind is bool else self.kind(text)
        except (KeyError, TypeError, ValueError):
            value = text
        return self.check(value)

    @property
    def range(self) -> str:
        if self.kind is object:
            return "a Python function"
        if self.kind is str:
            return "one of " + ", ".join(self.choices)
        if self.kind is bool:
            return "true or false"
        noun = "a whole number" if self.kind is int else "a number"
        if self.low is None:
            return noun
        return f"{noun} of at least {self.low}" if self.high is None else f"{noun} from {self.low} to {self.high}"

    def _allows(self, value: Any) -> bool:
        if self.kind is object:
            return False
        if self.kind is str:
            return isinstance(value, str) and value in self.choices
        if self.kind is bool:
            return type(value).__name__ == "bool"  # NumPy's bool too
        if isinstance(value, bool) or not isinstance(value, Integral if self.kind is int else Real):
            return False
        number: Any = value
        return bool((self.low is None or number >= self.low) and (self.high is None or number <= self.high))


def whole(name: str, value: Any, low: int = 0, high: int | None = None) -> int:
    return int(Option(name, int, "", low=low, high=high).check(value))


def real(name: str, value: Any, low: float = 0, high: float | None = None) -> float:
    return float(Option(name, float, "", low=low, high=high).check(value))


REPLAY_SECONDS = Option("seconds", float, "the most that a view may spend on searching again", low=0)
