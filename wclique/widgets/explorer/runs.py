"""The explorer's runs: the one on screen, a pinned one, the further ones, and what is said of them."""

import threading
from dataclasses import dataclass, field
from typing import Any

from wclique._base.resources import format_bytes
from wclique.auto.estimate import Estimate
from wclique.auto.solutions import Solutions
from wclique.search.progress import time_left
from wclique.search.registry import name_of
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit import words
from wclique.views.toolkit.traces import PROBLEM_NAMES
from wclique.widgets.explorer.graph_picker import Choice
from wclique.widgets.toolkit.method_picker import can_hold, spelled

Further = Result | Estimate | Solutions
_MOST_KEPT = 64
_MOST_LISTED = 2000  # vertices; the status line scrolls


class HeldOrder(list[Any]):
    """In the Python that the explorer shows, it is spelled as where it came from."""

    def __repr__(self) -> str:
        return "list(pinned.plan.order)"


@dataclass(eq=False)
class Run:
    choice: Choice
    arguments: dict[str, Any]
    stop: threading.Event = field(default_factory=threading.Event)
    warnings: list[str] = field(default_factory=list)
    result: Result | None = None

    @property
    def holds_order(self) -> bool:
        return isinstance(self.arguments.get("ordering"), HeldOrder)


@dataclass(frozen=True, eq=False)
class Pinned:
    choice: Choice
    arguments: dict[str, Any]
    result: Result

    @property
    def code(self) -> str:
        return f"pinned = {code_of(self.arguments, self.result)}"

    def obstacle(self, choice: Choice, arguments: dict[str, Any]) -> str:
        """Why a run cannot be drawn with the pinned one, or ""."""
        if not choice.is_same_as(self.choice):
            return "This is another graph"
        if arguments.get("problem") != self.arguments.get("problem"):
            return "This is another problem"
        return ""

    def with_its_order(self, choice: Choice, arguments: dict[str, Any]) -> dict[str, Any]:
        """Unless nothing has changed, or it is the ordering that the user is changing."""
        if self.obstacle(choice, arguments) or arguments == self.arguments:
            return arguments
        if arguments.get("ordering") != self.arguments.get("ordering") or not can_hold(self.result, arguments):
            return arguments
        return arguments | {"ordering": HeldOrder(self.result.plan.order)}


class KeptRuns:
    """The latest further runs of one graph. The dict is replaced and never changed, since the painter reads it."""

    def __init__(self) -> None:
        self._runs: dict[tuple[Choice, str], Further] = {}

    def get(self, choice: Choice, key: str) -> Further | None:
        return self._runs.get((choice, key))

    def keep(self, choice: Choice, key: str, result: Further) -> None:
        runs = [((owner, name), run) for (owner, name), run in self._runs.items() if owner is choice and name != key]
        runs.append(((choice, key), result))
        self._runs = dict(runs[-_MOST_KEPT:])


def code_of(arguments: dict[str, Any], result: Result) -> str:
    """A search that was stopped is repeated only as far as it came."""
    limit = {} if result.stopped == "finished" else {"node_limit": result.search_nodes}
    return f"wclique.solve(graph, {spelled(arguments | limit)}, trace={result.trace is not None})"


def setting_of(result: Result) -> str:
    options = result.plan.options
    parts = [f"{name} = {options[key]:g}" for key, name in (("l", "l"), ("alpha", "α")) if options.get(key) is not None]
    parts += [f"{key} = {name_of(value)}" for key, value in options.items() if callable(value)]
    return ", ".join([result.method, *parts, *["unfinished"] * (result.stopped != "finished")])


def costs(result: Result) -> str:
    tables = f"{words.duration(result.table_seconds)} and {format_bytes(presenter_of(result).table_bytes)}"
    return f"{result.search_nodes:,} nodes in {words.duration(result.search_seconds)}; the tables take {tables}."


def numbers(result: Result, pinned: Pinned | None) -> str:
    """As HTML."""
    nodes = f"nodes <b>{result.search_nodes:,}</b>"
    if pinned and (before := pinned.result.search_nodes):
        nodes += f" (×{words.ratio(result.search_nodes / before)})"
    weight = f"weight <b>{words.number(result.weight)}</b>"
    return f'<span class="wclique-numbers">{weight} · {nodes} · {words.duration(result.seconds)}</span>'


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
    said = f"Pinned: {setting_of(pinned.result)}."
    if obstacle := pinned.obstacle(run.choice, run.arguments):
        return f"{said} {obstacle}, so they cannot be merged. The pin is on {words.clipped(pinned.choice.name, 120)}."
    if run.holds_order:
        return f"{said} The order is held at the pinned run's."
    if run.arguments == pinned.arguments:
        return f"{said} Now change a setting."
    return said
