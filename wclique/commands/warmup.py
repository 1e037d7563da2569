"""`wclique compile`: fill numba's cache by running everything once on tiny graphs."""

import io
import warnings
from argparse import Namespace
from typing import Any

from wclique import colorings, examples
from wclique.graphs.formats.reading import read
from wclique.solver.registry import METHODS, methods
from wclique.solver.solving import solve


def compile_all(arguments: Namespace | None = None) -> None:
    warnings.simplefilter("ignore")
    read(io.BytesIO(b"p edge 2 1\ne 1 2\n"))
    colorings.wfcp(examples.by_hand())
    graph = examples.by_hand()
    for method in methods():
        for problem in method.problems:
            solve(
                graph if method.weighted else graph.with_weights("unit"),
                method=method.name,
                problem=problem,
                time_limit=0.02,
            )
    for path in METHODS["auto"]._option("path").choices:
        solve(graph, path=path)
        solve(graph, path=path, node_limit=1)
    for method in methods():
        for option in method.options if method.name not in ("auto", "mip") else ():
            for choice in option.choices:
                chosen: dict[str, Any] = {"problem": method.problems[0], option.name: choice}
                solve(
                    graph if method.weighted else graph.with_weights("unit"), method=method.name, node_limit=9, **chosen
                )
    for heaviest in (9, 2**8, 2**16, 2**32):  # each width of table entry has its own machine code
        solve(graph.with_weights({9: heaviest}), method="otclique", node_limit=1)
        solve(graph.with_weights({9: heaviest}), path="tables", threads=2)
    from wclique.views import ordering as first_picture  # builds matplotlib's font cache

    first_picture(solve(graph, method="otclique")).png()
