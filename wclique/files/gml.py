"""GML, through networkx."""

import re

from wclique.files.attributes import read_networkx
from wclique.files.source import Reading, Source, directed_error, translated_errors

_PAIR = re.compile(r'"[^"]*"|#[^\n]*|\b([A-Za-z_]\w*)\b(\s*)("[^"]*"|\[|[^\s\[\]"#][^\s\[\]"]*)')
_READ_AS_NUMBERS = ("id", "source", "target", "directed", "multigraph")
_KEYWORDS = ("graph", "node", "edge", "label", *_READ_AS_NUMBERS)


def claims(source: Source) -> bool:
    return source.opens_with(r"((creator|version|comment)\s[^\n]*\n)*graph\s*\[")


def read(source: Source) -> Reading:
    import networkx as nx

    source.require_memory(per_byte=60)
    with translated_errors("cannot read it as GML"):
        G = nx.parse_gml(_PAIR.sub(_for_networkx, source.text), label=None)
    if G.is_directed():
        raise directed_error("write `directed 0`")
    return read_networkx(G, ("label", "name"))


def _for_networkx(pair: re.Match[str]) -> str:
    """A key and its value, in the strict form that networkx asks for."""
    key, gap, value = pair.groups()
    if key is None:  # a comment
        return pair[0]
    if key.lower() in _KEYWORDS:
        key = key.lower()
    if key.startswith("_"):  # as graph-tool writes them
        key = f"x{key}"
    if key == "graph" and value == "[":
        value = "[ multigraph 1 "  # or an edge that is given twice is refused
    elif value[0] not in '"[' and key not in _READ_AS_NUMBERS:
        value = f'"{value}"'  # or a word is refused, 2e-3 is read as 2, and the label 007 as 7
    return f"{key}{gap or ' '}{value}"
