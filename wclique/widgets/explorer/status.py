"""The sentences under the explorer's picture."""

from wclique.search.progress import time_left
from wclique.search.result import Result
from wclique.views.toolkit import words
from wclique.views.toolkit.remarks import PROBLEM_NAMES
from wclique.widgets.explorer.headline import Headline
from wclique.widgets.explorer.runs import Pinned, Run

_MOST_LISTED = 2000  # vertices; the status line scrolls


def answer(result: Result) -> str:
    exact = result.exact
    bounds = f"the optimum lies between {exact['lower_bound']} and {exact['upper_bound']}"
    if result.stopped == "running":
        return f"Searching: {bounds}; {time_left(result.seconds_left)}."
    thing = PROBLEM_NAMES[result.problem]
    facts = f"weighs {exact['weight']} and has {_vertices(result)}"
    if result.optimal:
        condition = f" ({result.condition})" if result.condition else ""
        return f"The optimal {thing}{condition} {facts}."
    if any(note.startswith("the answer is a greedy one") for note in result.plan.notes):
        greedy = f"The search had found no {thing} as good as a quick greedy one, which is not in the picture"
        return f"Stopped: {bounds}. {greedy}. That one {facts}."
    state = "Finished without a proof" if result.stopped == "finished" else "Stopped"
    return f"{state}: {bounds}. The best {thing} found {facts}."


def _vertices(result: Result) -> str:
    count = len(result.vertices)
    if not count:
        return "no vertices"
    names = ", ".join(map(str, result.vertices[:_MOST_LISTED]))
    if count > _MOST_LISTED:
        names += f" and {count - _MOST_LISTED:,} more"
    return f"{count:,} {'vertex' if count == 1 else 'vertices'}: {names}"


def about_pin(pinned: Pinned, run: Run) -> str:
    said = f"Pinned: {Headline.of(pinned.result).setting}, on {words.clipped(pinned.choice.name, 120)}."
    if obstacle := pinned.obstacle(run.choice, run.arguments):
        return f"{said} {obstacle}, so the two searches cannot be merged."
    if run.holds_order:
        return f"{said} The order is held at the pinned run's."
    if run.arguments == pinned.arguments:
        return f"{said} Now change a setting."
    return said
