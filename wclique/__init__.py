"""Learn, teach and tune maximum weight clique algorithms."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wclique._base.version import __version__ as __version__

if TYPE_CHECKING:
    from wclique import (
        auctions,
        bounds,
        codes,
        colorings,
        course,
        examples,
        experiments,
        generators,
        mip,
        views,
        widgets,
    )
    from wclique.auto.estimate import Estimate, estimate
    from wclique.auto.solutions import Solutions
    from wclique.auto.solve_all import solve_all
    from wclique.errors import InputError, InputWarning
    from wclique.files.reading import read
    from wclique.files.writing import write
    from wclique.graphs.graph import Graph
    from wclique.search.method import Program
    from wclique.search.problems import verify
    from wclique.search.registry import methods
    from wclique.search.result import Result
    from wclique.search.solve import max_weight_clique, solve
    from wclique.widgets.explorer import explore

__all__ = [
    "Estimate",
    "Graph",
    "InputError",
    "InputWarning",
    "Program",
    "Result",
    "Solutions",
    "auctions",
    "bounds",
    "codes",
    "colorings",
    "course",
    "estimate",
    "examples",
    "experiments",
    "explore",
    "generators",
    "max_weight_clique",
    "methods",
    "mip",
    "read",
    "solve",
    "solve_all",
    "verify",
    "views",
    "widgets",
    "write",
]

# Names load on first use, so that `wclique --help` loads no numba and solving loads no plotting.
_HOMES = {
    "Estimate": "auto.estimate",
    "Graph": "graphs.graph",
    "InputError": "errors",
    "InputWarning": "errors",
    "Program": "search.method",
    "Result": "search.result",
    "Solutions": "auto.solutions",
    "estimate": "auto.estimate",
    "explore": "widgets.explorer",
    "max_weight_clique": "search.solve",
    "methods": "search.registry",
    "read": "files.reading",
    "solve": "search.solve",
    "solve_all": "auto.solve_all",
    "verify": "search.problems",
    "write": "files.writing",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'wclique' has no attribute {name!r}")
    if name not in _HOMES:
        return import_module(f"wclique.{name}")
    value = getattr(import_module(f"wclique.{_HOMES[name]}"), name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return __all__
