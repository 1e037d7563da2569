"""Seeded auctions, made after the descriptions of the CATS distributions (Leyton-Brown, Pearson and Shoham, 2000).

They are not the output of the CATS program. A bidder's alternatives share a dummy good, so at most one of them wins.
"""

from itertools import islice, pairwise

import networkx as nx
import numpy as np


def uniform(rng, goods, size):
    """L3: bundles of one size, at any price."""
    while True:
        yield [(int(rng.integers(1, 1001)), rng.choice(goods, size, replace=False).tolist())]


def decay(rng, goods, more):
    """L4: one more good with a fixed chance, at a price that grows with the bundle."""
    while True:
        size = min(goods, rng.geometric(1 - more))
        yield [(round(rng.uniform(1, 1000 * size), 3), rng.choice(goods, size, replace=False).tolist())]


def regions(rng, goods, more, arbitrary=False):
    """Adjacent cells of a grid, or goods with arbitrary ties."""
    side = int(goods**0.5)
    ties = rng.random((goods, goods)) ** 4 if arbitrary else nx.to_numpy_array(nx.grid_2d_graph(side, side)) + 1e-4
    values = rng.uniform(1, 100, len(ties))
    while True:
        own = values * rng.uniform(0.5, 1.5, len(ties))
        size = min(len(ties) // 4, rng.geometric(1 - more))
        first = rng.integers(len(ties))
        bundles = set()
        for _ in range(rng.integers(1, 6)):
            bundle = [first]
            while len(bundle) < size:
                chances = ties[bundle].sum(axis=0) * own
                chances[bundle] = 0
                bundle.append(rng.choice(len(ties), p=chances / chances.sum()))
            bundles.add(tuple(sorted(map(int, bundle))))
        yield [(round(own[list(each)].sum() + size**1.2, 3), list(each)) for each in sorted(bundles)]


def arbitrary(rng, goods, more):
    return regions(rng, goods, more, arbitrary=True)


def paths(rng, goods, alternatives):
    """Routes between two cities, whose goods are the roads."""
    places = rng.random((goods // 3, 2))
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    roads = nx.Graph((u, int(v), {"km": row[v]}) for u, row in enumerate(distances) for v in row.argsort()[1:6])
    while True:
        start, end = rng.choice(len(places), 2, replace=False).tolist()
        if nx.has_path(roads, start, end):
            worth = distances[start, end] * rng.uniform(1, 2)
            routes = islice(nx.shortest_simple_paths(roads, start, end, "km"), alternatives)
            bids = [(worth - nx.path_weight(roads, each, "km"), map(frozenset, pairwise(each))) for each in routes]
            yield [(round(price, 5), list(used)) for price, used in bids if price > 0.001]


def matching(rng, goods, delays):
    """A slot for taking off at one of four airports, and one for landing at another."""
    while True:
        start, end = rng.choice(4, 2, replace=False).tolist()
        time = int(rng.integers(goods // 4))
        worth = rng.uniform(1, 10)
        shifts = [(late, longer) for late in range(delays) for longer in range(2)]
        yield [(round(worth * 0.9**a * 0.8**b, 4), [(start, time + a), (end, time + a + b + 3)]) for a, b in shifts]


def scheduling(rng, goods, longest):
    """Consecutive hours on one machine, worth less after a deadline."""
    while True:
        length = int(rng.integers(1, longest + 1))
        first = int(rng.integers(goods - length))
        worth = length * rng.uniform(0.5, 1.5)
        starts = range(first, min(goods - length, first + int(rng.integers(1, 20))))
        yield [(round(worth * 0.9 ** ((at - first) // 5), 4), list(range(at, at + length))) for at in starts]


def auction(distribution, bids, goods, parameter, seed):
    made = []
    for bidder, alternatives in enumerate(distribution(np.random.default_rng(seed), goods, parameter)):
        made += [(price, [*bundle, f"bidder {bidder}"]) for price, bundle in alternatives]
        if len(made) >= bids:
            return dict(enumerate(made[:bids]))
