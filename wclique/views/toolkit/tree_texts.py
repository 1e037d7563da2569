"""What a mark of a search tree tells when it is pointed at."""

from typing import Any

from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.toolkit import words
from wclique.views.toolkit.regions import vertex_key
from wclique.views.toolkit.traces import tree_of
from wclique.views.toolkit.tree_geometry import TreeMark


def meaning(result: Result, mark: TreeMark) -> dict[str, Any]:
    """The fields of its region."""
    event = tree_of(result).events[mark.event]
    if event.kind == "start":
        step = "The search of the whole graph" if event.step == "final" else f"Computing c[{event.step}]"
        return {"text": f"{step}: {words.counted(mark.nodes, 'node')} in view"}
    assert event.vertex is not None
    lines = _decision(event, words.vertex_with_index(result.plan, event.vertex))
    if mark.best_at is not None:
        lines.append(f"A new best: weight {words.number(tree_of(result).events[mark.best_at].weight)}")
    if mark.nodes > 1:
        lines.append(f"Its subtree has {words.counted(mark.nodes, 'node')} in view")
    return {"text": "\n".join(lines), "stands_for": vertex_key(event.vertex)}


def _decision(event: Event, vertex: str) -> list[str]:
    bound = f"c[{event.vertex}]" if event.kind == "c-prune" else "bound"
    outcome = "branches" if event.kind == "branch" else "prunes"
    what = f"Add {vertex}" if event.kind in ("branch", "reject") else f"The candidates from {vertex} on"
    return [what, words.weighed(event.weight, event.bound, event.best, outcome, bound)]
