"""What a sweep adds to its runs, what a second worker gains, and the papers' claims at class size."""

import tempfile
import time
from argparse import ArgumentParser
from pathlib import Path
from statistics import median

from benchmarks.common import verdict
from wclique import experiments, solve


def timed(graphs, **arguments):
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        runs = experiments.sweep(graphs, out=Path(folder, "runs.csv"), progress=False, **arguments)
        seconds = time.perf_counter() - began
    assert runs.optimal.all()
    return seconds, runs


def overhead():
    graphs = experiments.generated("random", n=30, density=0.5, seeds=50)
    grid = {"l": [4, 6, 8, 10], "alpha": [0.6, 0.7, 0.8, 0.9, 1]}
    solve(graphs[0].make(), l=4)
    for workers in (0, 1, 2):
        added = []
        for _ in range(3):
            seconds, runs = timed(graphs, workers=workers, **grid)
            added.append(1000 * (seconds - runs.seconds.sum() / max(1, workers)) / len(runs))
        verdict(
            f"ms added to each of {len(runs):,} runs, workers={workers}, starting included", median(added), at_most=5
        )


def two_workers():
    graphs = experiments.generated("random", n=500, density=0.6, seeds=16)
    gains = []
    for _ in range(3):
        one, two = (timed(graphs, l=[14, 16], workers=workers)[0] for workers in (1, 2))
        print(f"32 runs: {one:.1f} s on one worker, {two:.1f} s on two", flush=True)
        gains.append(one / two)
    verdict("speed-up on two workers, median of three", median(gains), at_least=1.7)


def claims(names, paper_size):
    began = time.perf_counter()
    for name in names or experiments.claims():
        finding = experiments.rerun(name, paper_size=paper_size)
        print(f"\n{name}: {finding.verdict}")
        print(finding.cases.drop(columns=["their_graphs", "expected_low", "expected_high"]).to_string(), flush=True)
    if not names and not paper_size:
        verdict("seconds for all the claims", time.perf_counter() - began, at_most=180)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--claims", nargs="*", metavar="NAME", help="rerun these claims instead, or all")
    parser.add_argument("--paper-size", action="store_true")
    arguments = parser.parse_args()
    if arguments.claims is None:
        overhead()
        two_workers()
    else:
        claims(arguments.claims, arguments.paper_size)
