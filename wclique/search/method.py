"""What the registry says of a method: its source, its options and its code."""

import os
import shlex
import shutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import PurePath
from pkgutil import resolve_name
from typing import Any

from wclique._base.interrupts import ctrl_c_held
from wclique._base.parameters import Option
from wclique.errors import InputError, quoted

VERTEX_PROBLEMS = ("clique", "independent-set", "cover")
ALL_PROBLEMS = (*VERTEX_PROBLEMS, "edge-clique")
THESIS = "Shimizu, Algorithms for the maximum weight clique problems, 2018"
COMPARISON = (
    "Kumlander, An extended comparison of the best known algorithms for finding the unweighted maximum clique, 2008"
)
OSTERGARD = "Östergård, A new algorithm for the maximum-weight clique problem, 2001"
BALAS_XUE = (
    "Balas and Xue, Weighted and unweighted maximum clique algorithms with upper bounds from fractional coloring, 1996"
)
IMPROVEMENTS = (
    "Shimizu, Yamaguchi, Saitoh and Masuda, "
    "Some improvements on Kumlander's maximum weight clique extraction algorithm, 2012"
)
GRAPH = "{graph}"
SECONDS = "{seconds}"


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
    function: str  # from a job to a search, as "module:name" within wclique
    options: tuple[Option, ...] = ()
    problems: tuple[str, ...] = VERTEX_PROBLEMS
    exact: bool = True
    weighted: bool = True
    traced: bool = True
    family: str = ""  # whose pictures it shares
    native: tuple[str, ...] = ("clique",)  # the vertex problems that it is given without the complement
    records_moves: bool = False  # with `trace=True` it records moves or attempts, not a tree
    arguments: tuple[Any, ...] = ()  # what the function takes after the job

    def start(self, job: Any) -> Any:
        """Its search. The module is imported only now, so that listing the methods loads no numba."""
        return self.load()(job, *self.arguments)

    def load(self) -> Callable[..., Any]:
        return _imported(self.function)


@cache
def _imported(function: str) -> Callable[..., Any]:
    with ctrl_c_held:  # an import that is broken off can leave a library half loaded
        return resolve_name(f"wclique.{function}")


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


# A solver that is a program of its own.


class Program:
    """An outside program, for `solve(graph, method=...)`, `sweep` and `tune`.

    It gets a DIMACS file whose vertices are 1..n and whose weights are whole numbers, and prints the numbers of its
    answer on one line. The last such line counts, also when the program is ended at the time limit.

    Parameters
    ----------
    command : str or list of str
        Run without a shell. "{graph}" stands for the file's path; without it the file is the standard input.
        "{seconds}" stands for the time limit, rounded up to a whole number.
    name : str, optional
        For results and rows. By default that of the executable.
    parse : function, optional
        For other output: from all that the program printed to the numbers of its answer.

    Examples
    --------
    >>> import sys, wclique
    >>> first_two = Program([sys.executable, "-c", "print(1, 2)", "{graph}"], name="first-two")
    >>> wclique.solve([("a", "b"), ("b", "c")], method=first_two).vertices
    ['a', 'b']
    """

    def __init__(
        self,
        command: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
        *,
        name: str | None = None,
        parse: Callable[[str], Iterable[int]] | None = None,
    ) -> None:
        executable, *arguments = _words_of(command)
        self.command = (os.path.expanduser(executable), *arguments)
        if shutil.which(self.command[0]) is None:
            raise InputError(f"there is no program {quoted(executable)}, or it is not executable")
        if parse is not None and not callable(parse):
            raise InputError(f"parse must be a function from the output to the vertices, not {quoted(parse)}")
        self.name = str(name or PurePath(executable).name)
        self.parse = parse

    def __repr__(self) -> str:
        return f"<Program {shlex.join(self.command)}>"


def _words_of(command: object) -> list[str]:
    if isinstance(command, str):
        try:
            command = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
        except ValueError as error:
            raise InputError(f"cannot split the command {quoted(command)}: {error}") from None
    elif isinstance(command, os.PathLike):
        command = [command]
    if not isinstance(command, Sequence) or not command:
        raise InputError(f'a command is a text such as "./solver {GRAPH}", or a list of words, not {quoted(command)}')
    return [str(word) for word in command]
