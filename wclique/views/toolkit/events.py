"""Kinds of event, lines of pseudocode, and the phrases that sentences about events share."""

from collections.abc import Sequence
from typing import NamedTuple

from wclique.search.trace import Event
from wclique.views.toolkit import words

CHILDREN = ("branch", "reject")
PRUNES = ("reject", "c-prune", "bound-prune")
DECISIONS = ("branch", *PRUNES)
JUMPS = {"prune": PRUNES, "best": ("best",), "c[i]": ("store", "final")}
NO_CANDIDATES = "no candidates (0)"


class CodeLine(NamedTuple):
    text: str
    kinds: tuple[str, ...] = ()  # of the events that happen on it; "final" is the start of the final search

    def shows(self, event: Event) -> bool:
        return kind_of(event) in self.kinds


def kind_of(event: Event) -> str:
    """Its own kind, or "final" for the start of the final search."""
    return "final" if event.kind == "start" and event.step == "final" else event.kind


def opening_of(events: Sequence[Event], number: int, clique: tuple[int, ...]) -> int:
    """The number of the event that opened the node with this clique, which is still open at event `number`."""
    earlier = range(number, -1, -1)
    return next(at for at in earlier if events[at].kind in ("start", "branch") and events[at].clique == clique)


def candidates_before(events: Sequence[Event], number: int) -> list[int]:
    """The parent's candidates just before it tried the child of this event, whose vertex is the last of them."""
    child = events[number]
    parent = events[opening_of(events, number, child.clique[:-1])]
    in_order = [i for i, _ in parent.ranks] or list(parent.candidates)
    return in_order[: in_order.index(child.clique[-1]) + 1]


def against_best(event: Event) -> str:
    return f"= {words.number(event.weight + event.bound)}, best is {words.number(event.best)}"


def verdict(event: Event) -> str:
    return f"{against_best(event)}: {'branch' if event.kind == 'branch' else 'prune'}"
