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
    from wclique.errors import InputError, InputWarning
    from wclique.files.reading import read
    from wclique.files.writing import write
    from wclique.graphs.graph import Graph
    from wclique.solver.estimate import Estimate, estimate
    from wclique.solver.problems import verify
    from wclique.solver.program import Program
    from wclique.solver.registry import methods
    from wclique.solver.result import Result
    from wclique.solver.solutions import Solutions
    from wclique.solver.solve import max_weight_clique, solve
    from wclique.solver.solve_all import solve_all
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
    "Estimate": "solver.estimate",
    "Graph": "graphs.graph",
    "InputError": "errors",
    "InputWarning": "errors",
    "Program": "solver.program",
    "Result": "solver.result",
    "Solutions": "solver.solutions",
    "estimate": "solver.estimate",
    "explore": "widgets.explorer",
    "max_weight_clique": "solver.solve",
    "methods": "solver.registry",
    "read": "files.reading",
    "solve": "solver.solve",
    "solve_all": "solver.solve_all",
    "verify": "solver.problems",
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
