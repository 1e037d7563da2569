"""From methods and lists of values to the settings of a sweep."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from wclique.errors import InputError, quoted
from wclique.experiments.own import Own, as_own
from wclique.search.method import Method, settle, takes
from wclique.search.registry import choose_method, find_method, is_own_solver, name_of


@dataclass(frozen=True)
class Setting:
    """A method with the options that were asked for. A user's function among them is an `Own`."""

    method: str
    options: tuple[tuple[str, Any], ...] = ()
    solver: Own | None = None  # if the method is the user's

    @property
    def arguments(self) -> dict[str, Any]:
        """For `solve`, with the user's functions as they gave them."""
        return {name: value.original if isinstance(value, Own) else value for name, value in self._named.items()}

    @property
    def own_parts(self) -> dict[str, Own]:
        return {name: value for name, value in self._named.items() if isinstance(value, Own)}

    @property
    def registered(self) -> Method:
        return find_method(self.arguments["method"])

    @property
    def _named(self) -> dict[str, Any]:
        return {"method": self.solver or self.method, **dict(self.options)}

    def __str__(self) -> str:
        return " ".join([str(self.solver or self.method), *(f"{name}={value}" for name, value in self.options)])


def settings_of(methods: Any, problem: str, grid: Mapping[str, Any]) -> list[Setting]:
    """Each method gets every combination of the options that it has. A dict is a method with a grid of its own."""
    settings: list[Setting] = []
    unused = dict.fromkeys(grid)
    entries = listed_in("method", methods) if isinstance(methods, str) else several("method", methods)
    for entry in entries:
        own = dict(entry) if isinstance(entry, Mapping) else {"method": entry}
        given = own.pop("method", None)
        method = choose_method(given, problem, {**grid, **own})
        solver = as_own(method.name, given) if is_own_solver(given) else None
        shared = {name: values for name, values in grid.items() if takes(method, name)}
        unused = {name: None for name in unused if name not in shared}
        settings += (Setting(method.name, _options(method, chosen), solver) for chosen in combinations(shared | own))
    if unused:
        name = next(iter(unused))
        names = " or ".join(dict.fromkeys(setting.method for setting in settings))
        hint = "write method=" if name == "methods" else "`wclique methods` lists the options"
        raise InputError(f"{quoted(name)} is not an option of {names}; {hint}")
    return list(dict.fromkeys(settings))


def combinations(grid: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    for values in product(*(several(name, values) for name, values in grid.items())):
        yield dict(zip(grid, values, strict=True))


def several(name: str, values: Any) -> list[Any]:
    """One value stands for a list of one."""
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str | Mapping) else [values]
    if not listed:
        raise InputError(f"{name} needs at least one value")
    return listed


def _options(method: Method, chosen: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    """None stands for the method's own choice, and is left out."""
    # np.arange gives 0.7999999999999999 for 0.8, which would move the cutoff by a vertex.
    settled = settle(method, {name: round(x, 12) if isinstance(x, float) else x for name, x in chosen.items()})
    return tuple((name, _storable(name, value)) for name, value in settled.items() if chosen.get(name) is not None)


def _storable(name: str, value: Any) -> Any:
    if callable(value):
        return as_own(name_of(value), value)
    if not isinstance(value, str | int | float):
        raise InputError(
            f"a sweep stores its settings as text, so {name} cannot be {quoted(value)}; use a name or a function"
        )
    return value


def listed_in(name: str, text: str) -> list[str]:
    """The values in a text like "8, 12, 16"."""
    return several(name, text.replace(",", " ").split())
