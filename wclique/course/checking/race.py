"""A learner's bound or order inside the real search, beside the published methods."""

from typing import Any

from wclique import generators, views
from wclique.course.checking.exercise import Wrong
from wclique.errors import InvalidBound
from wclique.search.solve import solve
from wclique.views.toolkit.picture import Picture

NODE_BUDGET = 20_000
RIVALS = ("carraghan-pardalos", "ostergard", "kumlander", "vctable", "otclique")


def race(method: str, part: str, **yours: Any) -> tuple[str, Picture]:
    """`part` names what the learner wrote, and `yours` hands it to `solve`."""
    graph = generators.random(40, 0.6, seed=1)
    try:
        own = solve(graph, method=method, node_limit=NODE_BUDGET, progress=False, **yours)
    except InvalidBound as error:
        raise Wrong(f"Inside the search, {error}.", error.witness, graph) from None
    rivals = {name: solve(graph, method=name) for name in RIVALS}
    best = rivals["otclique"]
    if own.optimal and own.weight != best.weight:
        raise Wrong(
            f"Inside the search your {part} finds {own.weight}, but the marked clique weighs {best.weight}.",
            best.vertices,
            graph,
        )
    runs = {f"{method} with your {part}": own} | rivals
    picture = views.ranking(
        {name: run.children for name, run in runs.items()},
        x="children tried",
        title=f"Your {part} in the real search, on 40 vertices at density 0.6",
        highlight=next(iter(runs)),
    )
    counts = ", ".join(f"{name} {run.search_nodes:,}" for name, run in rivals.items())
    nodes = f"{own.search_nodes:,}" if own.optimal else f"over {own.search_nodes:,}"
    return f"In the real search it takes {nodes} nodes ({counts}).", picture
