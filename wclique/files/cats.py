"""Bids as CATS writes them: the counts `goods`, `bids` and `dummy`, then `NUMBER PRICE GOOD ... #` for each bid."""

import re

from wclique.errors import InputError, quoted
from wclique.files.cells import parse_numbers
from wclique.files.source import Reading, Source, line_error
from wclique.graphs.bids import compatibility_graph

_COUNT = re.compile(r"(goods|bids|dummy)\s+([0-9]{1,18})", re.I)
_BID = re.compile(r"([0-9]{1,18})\s+(\S+)((?:\s+[0-9]{1,18})+)\s*#")


def claims(source: Source) -> bool:
    return source.opens_with(r"((goods|bids|dummy)\s+[0-9]+[^\n]*\n){2}|[0-9]+\s+[0-9.]+([ \t]+[0-9]+)+[ \t]+#\n")


def read(source: Source) -> Reading:
    counts: dict[str, int] = {}
    rows: dict[int, int] = {}
    prices = []
    bundles = []
    for row, whole in enumerate(source.text.split("\n")):
        line = whole.partition("%")[0].strip()
        if count := _COUNT.fullmatch(line):
            counts[count[1].lower()] = int(count[2])
        elif bid := _BID.fullmatch(line):
            if (first := rows.setdefault(int(bid[1]), row)) != row:
                raise line_error(row, f"bid {bid[1]} is also in line {first + 1}; give each bid its own number")
            prices.append(bid[2])
            bundles.append([int(good) for good in bid[3].split()])
        elif line and not line.startswith("#"):
            raise line_error(row, f"a bid is `NUMBER PRICE GOOD ... #`, not {quoted(line)}")
    if not counts and not rows:
        raise InputError("there are no bids in it")
    places = list(rows.values())
    if "goods" in counts:
        goods = counts["goods"] + counts.get("dummy", 0)
        for row, bundle in zip(places, bundles, strict=True):
            if max(bundle) > goods:  # some files count from 1
                raise line_error(row, f"good {max(bundle)} is past the {goods} goods and dummy goods announced")
    if counts.get("bids", 0) > len(rows):
        raise InputError(f"the header announces {counts['bids']} bids, but the file has {len(rows)}; is it cut short?")
    values = parse_numbers(prices, lambda index: f"line {places[index] + 1}")
    graph = compatibility_graph(dict(zip(rows, zip(values, bundles, strict=True), strict=True)))
    return Reading(graph, vertex_weights="the prices")
