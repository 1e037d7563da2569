"""The graph of a combinatorial auction."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from wclique.errors import InputError, quoted
from wclique.graphs.edges import check_size
from wclique.graphs.graph import Graph, changed, graph_of

Bids = Mapping[Any, tuple[Any, Iterable[Any]]]


def compatibility_graph(bids: Bids, name: str = "") -> Graph:
    """A vertex for each bid, weighing its price; two bids are adjacent when they share no good."""
    if not isinstance(bids, Mapping):
        raise InputError(f"bids must be a dict from a bid's name to (price, goods), not {quoted(bids)}")
    check_size(len(bids), len(bids) * (len(bids) - 1) // 2)
    prices = []
    bidders = defaultdict(list)
    for number, (label, bid) in enumerate(bids.items()):
        try:
            price, goods = bid
            if isinstance(goods, str):  # one good, and not its letters
                goods = [goods]
            for good in set(goods):
                bidders[good].append(number)
        except (TypeError, ValueError):
            raise InputError(f"bid {quoted(label)} must be (price, goods), not {quoted(bid)}") from None
        prices.append(price)
    compatible = np.triu(np.ones((len(bids), len(bids)), np.bool_), 1)
    bundles: tuple[list[int], ...] = tuple([] for _ in bids)
    for good, rivals in enumerate(sorted(bidders.values())):  # in an order that does not depend on hashing
        for number in rivals:
            bundles[number].append(good)
        compatible[np.ix_(rivals, rivals)] = False
    tails, heads = compatible.nonzero()
    return changed(graph_of(tuple(bids), tails, heads, prices, name=name), goods=bundles)
