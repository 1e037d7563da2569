"""From flags with several values to the methods and grids of a sweep."""

from argparse import Namespace
from typing import Any

from wclique.commands.shared.arguments import option_texts
from wclique.experiments.grid import listed_in
from wclique.search.method import option_of, takes
from wclique.search.registry import choose_method


def grids_of(arguments: Namespace, usual_method: str | None = None) -> list[dict[str, Any]]:
    """Each method reads the values of its own options."""
    texts = option_texts(arguments, accumulate=True)
    names: list[Any] = [usual_method] if arguments.method is None else listed_in("--method", ",".join(arguments.method))
    methods = [choose_method(name, arguments.problem, texts) for name in names]
    for name in texts:
        if not any(takes(method, name) for method in methods):
            option_of(methods[0], name)  # raises the error that lists its options
    grids = []
    for method in methods:
        grid: dict[str, Any] = {"method": method.name}
        for name, text in texts.items():
            if takes(method, name):
                grid[name] = [option_of(method, name).parse(word) for word in listed_in(name, text)]
        grids.append(grid)
    return grids
