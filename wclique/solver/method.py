"""What the registry says of a method, and checking the options that it is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any

from wclique._base.interrupts import ctrl_c_held
from wclique._base.parameters import Option
from wclique.errors import InputError, quoted

VERTEX_PROBLEMS = ("clique", "independent-set", "cover")
ALL_PROBLEMS = (*VERTEX_PROBLEMS, "edge-clique")


@dataclass(frozen=True)
class Recipe:
    """Where a method's code is, and what the package must know to run it."""

    place: str  # "family.module:function", under solver/methods
    native: tuple[str, ...] = ("clique",)  # the vertex problems that it is given without the complement
    records_moves: bool = False  # with `trace=True` it records moves or attempts, not a tree
    arguments: tuple[Any, ...] = ()  # what the function takes after the job

    @property
    def family(self) -> str:
        return self.place.partition(".")[0]

    @cached_property
    def start(self) -> Callable[..., Any]:
        """The function from a job to its search. Imported only now, so that listing the methods loads no numba."""
        module, function = self.place.split(":")
        with ctrl_c_held:  # an import that is broken off can leave a library half loaded
            found: Callable[..., Any] = getattr(import_module(f"wclique.solver.methods.{module}"), function)
        return lambda job: found(job, *self.arguments)


@dataclass(frozen=True)
class Method:
    """A method that `solve` can run.

    Attributes
    ----------
    name, summary, source : str
    problems : tuple of str
    exact : bool
        Whether a run that finishes proves its answer optimal.
    weighted : bool
        False if it needs all weights equal.
    traced : bool
        Whether `trace=True` records its search tree.
    options : tuple
        Its parameters, each with a `name`, `default`, `range` and `help`.
    """

    name: str
    summary: str
    source: str
    core: Recipe
    options: tuple[Option, ...] = ()
    problems: tuple[str, ...] = VERTEX_PROBLEMS
    exact: bool = True
    weighted: bool = True
    traced: bool = True


def takes(method: Method, name: str) -> bool:
    return any(option.name == name for option in method.options)


def option_of(method: Method, name: str) -> Option:
    for option in method.options:
        if option.name == name:
            return option
    offered = ", ".join(option.name for option in method.options) or "none"
    raise InputError(f"{method.name} has no option {quoted(name)}; its options are: {offered}")


def settle(method: Method, given: Mapping[str, Any]) -> dict[str, Any]:
    """All its options: the given ones checked, the others at their defaults."""
    checked = {name: option_of(method, name).check(value) for name, value in given.items() if value is not None}
    return {option.name: option.default for option in method.options} | checked
