"""The time of `auto` over that of its own best path, on generated graphs."""

from argparse import ArgumentParser
from contextlib import suppress
from statistics import geometric_mean

import networkx as nx
import numpy as np

import wclique
from benchmarks import bids
from benchmarks.common import fastest, verdict
from wclique import generators

FLOOR = 0.05  # seconds
LIMIT = 10


def regular(degree, n, weights, seed):
    G = nx.complement(nx.random_regular_graph(degree, n, seed))
    return wclique.Graph(G, weights=np.random.default_rng(seed).integers(*weights, n, endpoint=True))


def graphs(seed):
    for case in (12, 120, (95, 105)), (20, 140, (1, 1)), (120, 320, (1, 3)):
        yield f"complement of a regular graph {case}", regular(*case, seed)
    for case in (11, 6, 5), (9, 4, 4), (12, 6, 5):
        yield f"code {case}", generators.code(*case)
    for n, density, heaviest in (1000, 0.4, 10), (300, 0.7, 10), (190, 0.9, 10), (220, 0.7, 1), (160, 0.9, 1):
        yield f"random {n, density, heaviest}", generators.random(n, density, weights=(1, heaviest), seed=seed)
    for distribution, *case in (bids.uniform, 350, 90, 3), (bids.uniform, 400, 100, 7), (bids.regions, 700, 196, 0.9):
        yield f"{distribution.__name__} {case}", wclique.auctions.graph(bids.auction(distribution, *case, seed))


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=100, help="auto was tuned on seeds below 10")
    ratios = []
    for name, graph in graphs(parser.parse_args().seed):
        own = fastest(graph, time_limit=LIMIT)
        times = {}
        for path in "neighborhoods", "tables", "dolls", "linear":
            with suppress(wclique.InputError):  # not every graph has the path linear
                result = fastest(graph, repeats=1, path=path, time_limit=own.seconds + FLOOR)
                if result.optimal:
                    times[path] = result.seconds
        if times:
            best = min(times, key=times.get)
            ratios.append(max(FLOOR, own.seconds) / max(FLOOR, times[best]))
            print(f"{name}: auto {own.seconds:.3f}, {best} {times[best]:.3f}", flush=True)
        else:
            print(f"{name}: auto {own.seconds:.3f}, and no single path in that time", flush=True)
    verdict(f"over the best path, mean {geometric_mean(ratios):.2f} of {len(ratios)}, worst", max(ratios), at_most=2)


if __name__ == "__main__":
    main()
