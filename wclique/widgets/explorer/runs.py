"""The explorer's runs: the one on screen, a pinned one, and the further ones that a tab needs."""

import threading
from dataclasses import dataclass, field
from typing import Any

from wclique.search.result import Result
from wclique.widgets.explorer.graph_picker import Choice
from wclique.widgets.explorer.tabs import Further
from wclique.widgets.toolkit.held_order import HeldOrder, can_hold
from wclique.widgets.toolkit.method_picker import spelled

_MOST_KEPT = 64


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
        return f"pinned = wclique.solve(graph, {spelled(self.arguments)}, trace=True)"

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
