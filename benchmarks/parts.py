"""What each part of auto is worth: the time without it, over the time with it, on the graphs that reach it."""

import re
import time
from collections.abc import Iterator
from statistics import geometric_mean
from typing import Any
from unittest.mock import patch

import wclique
from benchmarks.common import new_parser, rows
from wclique.auto import cliques, independent_sets, listing, portfolio


def nothing(*_: Any) -> Iterator[None]:
    yield from ()


def never(path: str) -> Any:
    choose = cliques.choose
    return lambda graph: cliques.Choice("neighborhoods", "") if choose(graph).path == path else choose(graph)


# For each part: the kind of question, where it is, and what stands in its place.
PARTS = {
    "the path tables": ("clique", cliques, "choose", never("tables")),
    "the path dolls": ("clique", cliques, "has_few_kinds", lambda _: False),
    "the linear bound": ("clique", cliques, "conflict_rows", lambda *_: None),
    "the race against a hidden coloring": ("clique", cliques, "_HIDDEN_COLORING", float("inf")),
    "the tabu search": ("clique", portfolio.Portfolio, "walk", nothing),
    "conflicts among classes": ("clique", cliques, "patience_for", lambda _: 0),
    "the local search on edges": ("edge-clique", cliques.EdgeCliqueSearch, "walk", nothing),
    "the critical set": ("independent-set", independent_sets.IndependentSetSearch, "_take_critical_set", nothing),
    "structions that grow": ("independent-set", independent_sets, "_GROWTHS", ()),
    "tables as a sieve for lists": ("top", listing, "_SIEVE_FROM", float("inf")),
}


def run(graph: wclique.Graph, question: str, limit: float) -> tuple[float, int | None]:
    """The processor time, and the nodes unless it was stopped."""
    began = time.process_time()
    if question == "top":
        answer = wclique.solve_all(graph, top=10, time_limit=limit)
    else:
        answer = wclique.solve(graph, problem=question, time_limit=limit)
    return time.process_time() - began, answer.search_nodes if answer.stopped == "finished" else None


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--limit", type=float, default=3, help="seconds for a run")
    parser.add_argument("--parts", default="", help="a regular expression that chooses among them")
    arguments = parser.parse_args()
    ratios: dict[str, dict[str, float]] = {part: {} for part in PARTS if re.search(arguments.parts, part)}
    asked = {PARTS[part][0] for part in ratios}
    for row in rows(arguments.instances / "expected.csv"):
        questions = {"clique": {"clique", "top"}, "cover": {"independent-set"}}.get(
            row["problem"], {row["problem"]}
        ) & asked
        for question in questions if row["optimum"] else ():
            graph = wclique.read(arguments.instances / row["file"], weights=row["weights"])
            if question == "edge-clique":
                graph = graph.with_weights("unit").with_edge_weights(row["weights"])
            if question == "top" and cliques.choose(graph).path != "tables":
                continue
            run(graph, question, arguments.limit / 10)  # which loads the machine code
            seconds, nodes = run(graph, question, arguments.limit)
            for part in (part for part in ratios if nodes is not None and PARTS[part][0] == question):
                with patch.object(*PARTS[part][1:]):
                    seconds_without, nodes_without = run(graph, question, max(arguments.limit, 2 * seconds))
                # A part that changes no node of a clique search was not reached. Reductions visit no nodes.
                if (nodes_without != nodes or question == "independent-set") and max(seconds, seconds_without) > 0.02:
                    ratios[part][f"{row['file']} {row['weights']}"] = seconds_without / seconds
    for part, by_graph in ratios.items():
        mean = geometric_mean(by_graph.values() or [1])
        worst = max(by_graph, key=by_graph.__getitem__, default="")
        print(f"without {part}: {mean:.2f} on {len(by_graph)} graphs; worst {by_graph.get(worst, 1):.1f}, {worst}")


if __name__ == "__main__":
    main()
