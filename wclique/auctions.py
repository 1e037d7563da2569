"""Combinatorial auctions. Bids are a dict from a bid's name to `(price, goods)`; each good is sold at most once."""

from typing import Any

import numpy as np

from wclique._base.parameters import whole
from wclique.graphs.bids import Bids, compatibility_graph
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.search.solve import solve

__all__ = ["graph", "random_bids", "winners"]


def graph(bids: Bids) -> Graph:
    """A vertex for each bid, weighing its price; two bids are adjacent when they share no good."""
    return compatibility_graph(bids, "auction")


def winners(bids: Bids, **options: Any) -> Result:
    """The winning bids, as `vertices`, and the revenue, as `weight`. `options` go to `solve`.

    Examples
    --------
    >>> sale = winners({"both": (9, ["sofa", "lamp"]), "sofa": (7, ["sofa"]), "lamp": (2.5, ["lamp"])})
    >>> sale.vertices, sale.weight
    (['sofa', 'lamp'], 9.5)
    """
    return solve(graph(bids), **options)


def random_bids(bids: int, goods: int, *, bundle: int = 4, seed: int = 0) -> dict[int, tuple[int, tuple[int, ...]]]:
    """Seeded bids on 1 to `bundle` goods, priced at the goods' common values, give or take, with a bonus for size."""
    rng = np.random.default_rng(whole("seed", seed))
    values = rng.uniform(10, 100, whole("goods", goods, 1, 10**6))
    largest = min(whole("bundle", bundle, 1), goods)
    made = {}
    for name in range(1, whole("bids", bids, 0, 10**6) + 1):
        wanted = np.sort(rng.choice(goods, rng.integers(1, largest, endpoint=True), replace=False))
        price = values[wanted].sum() * rng.uniform(0.7, 1.3) * len(wanted) ** 0.2
        made[name] = (round(float(price)), tuple((wanted + 1).tolist()))
    return made
