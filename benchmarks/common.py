"""What the benchmarks share."""

import csv
import warnings
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from pathlib import Path

import wclique

warnings.simplefilter("ignore", wclique.InputWarning)  # the files are as found, quirks included


def new_parser(description: str | None) -> ArgumentParser:
    parser = ArgumentParser(description=description)
    parser.add_argument("--instances", type=Path, required=True, help="the folder of graphs; see docs/performance.md")
    return parser


def rows(table: Path) -> list[dict[str, str]]:
    with table.open() as stream:
        return list(csv.DictReader(stream))


def load(path: Path, weights: str = "file") -> wclique.Graph:
    graph = wclique.read(path, weights=weights)
    return graph if graph.w.any() else graph.with_weights("unit")  # some networks give every vertex a placeholder of 0


def known(folder: Path, keep: Callable[[dict[str, str]], object]) -> Iterator[tuple[dict[str, str], wclique.Graph]]:
    for row in rows(folder / "expected.csv"):
        if keep(row):
            yield row, load(folder / row["file"], row["weights"])


def fastest(graph: wclique.Graph, repeats: int = 3, **arguments: object) -> wclique.Result:
    """Noise only ever adds time, so short runs are repeated and the fastest one counts."""
    results = [wclique.solve(graph, progress=False, **arguments)]
    while len(results) < repeats and results[0].seconds < 1:
        results.append(wclique.solve(graph, progress=False, **arguments))
    return min(results, key=lambda result: result.seconds)


def verdict(what: str, value: float, *, at_most: float | None = None, at_least: float | None = None) -> None:
    met = value <= at_most if at_most is not None else value >= at_least
    target = f"at most {at_most}" if at_most is not None else f"at least {at_least}"
    print(f"{what}: {value:.3g} (target {target}: {'met' if met else 'MISSED'})", flush=True)
