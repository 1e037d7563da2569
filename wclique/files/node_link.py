"""Node-link JSON, as networkx, D3, graphology and Cytoscape write it."""

import json
from typing import Any

from wclique.errors import InputError, quoted, warn
from wclique.files.attributes import WEIGHT_LIKE, read_records
from wclique.files.source import Reading, Source, directed_error, translated_errors

_FORM = '{"nodes": [{"id": ...}], "edges": [{"source": ..., "target": ...}]}'
_NESTS = ("data", "attributes", "attrs", "attr", "properties", "metadata")  # where writers put a record's attributes
_NEEDED_KEYS = ("nodes", "edges", "links", "id", "source", "target", "weight")
Record = dict[str, Any]


def claims(source: Source) -> bool:
    return source.opens_with(r'\{\s*["}]|\[\s*[\[{]')


def read(source: Source) -> Reading:
    source.require_memory(per_byte=30)
    with translated_errors("cannot read it as JSON"):
        data = json.loads(source.text, parse_float=str, object_pairs_hook=_with_plain_keys)  # text stays exact
    nodes, links = _nodes_and_links(data)
    ends = [_end(link, *keys) for link in links for keys in (("source", "from"), ("target", "to"))]
    ids, named_by = _ids(nodes, ends)
    if _are_positions(ends, ids):
        ends = [ids[end] for end in ends]
    if "elements" in data and not named_by:  # Cytoscape makes up its ids
        named_by = ("name",)
    edges = [(str(u), str(v), link) for u, v, link in zip(ends[::2], ends[1::2], links, strict=True)]
    return read_records(list(zip(ids, nodes, strict=True)), edges, named_by)


def _nodes_and_links(data: Any) -> tuple[list[Record], list[Record]]:
    if isinstance(data, dict) and "elements" in data and "nodes" not in data:
        data = data | _cytoscape_elements(data["elements"])
    if isinstance(data, dict) and "nodes" not in data:
        data = data.get("graph")
    if not isinstance(data, dict) or ("edges" in data) == ("links" in data):
        data = {}
    nodes = data.get("nodes")
    links = data.get("edges", data.get("links"))
    if not isinstance(nodes, list) or not isinstance(links, list) or not all(isinstance(link, dict) for link in links):
        raise InputError(f"node-link JSON has the form {_FORM}")
    # In graphology's mixed graphs, an edge is directed unless it says otherwise.
    is_mixed = isinstance(data.get("options"), dict) and data["options"].get("type", "undirected") != "undirected"
    if is_mixed and not all(link.get("undirected") is True for link in links):
        raise directed_error('write "type": "undirected"')
    if any(record.get("directed") not in (None, False, "false") for record in [data, *map(_flat, links)]):
        raise directed_error('write "directed": false')
    if unused := [key for key, value in data.items() if WEIGHT_LIKE.fullmatch(key) and isinstance(value, list | dict)]:
        warn(f'ignored {quoted(unused[0])}; a weight belongs in its node or edge, as "weight"')
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes], [*map(_flat, links)]


def _cytoscape_elements(elements: Any) -> Record:
    """They are grouped, or else in one list."""
    if not isinstance(elements, list):
        return {"edges": []} | elements if isinstance(elements, dict) else {}
    grouped: Record = {"nodes": [], "edges": []}
    for element in elements:
        is_edge = isinstance(element, dict) and "source" in _flat(element)
        grouped["edges" if is_edge else "nodes"].append(element)
    return grouped


def _flat(record: Record) -> Record:
    """With the nested attributes beside its own, which win. A weight counts in an object of any name."""
    flat: Record = {}
    for key, value in record.items():
        if isinstance(value, dict) and key in _NESTS:
            flat |= _flat(value)
        elif isinstance(value, dict) and "weight" in value and key not in ("source", "target", "font", "style"):
            flat["weight"] = value["weight"]
    return flat | record


def _end(link: Record, key: str, other_key: str) -> Any:
    end = link.get(key, link.get(other_key))
    if isinstance(end, dict):  # D3 replaces an end by its node
        end = end.get("id", end.get("name"))
    if end is None:
        raise InputError(f'an edge needs a "source" and a "target", and {quoted(link)} lacks one')
    return end


def _ids(nodes: list[Record], ends: list[Any]) -> tuple[list[str], tuple[str, ...]]:
    """What the edges call the nodes, and the attributes that may have better names for them."""
    if any("id" in node for node in nodes):
        key = "id"
    elif ends and isinstance(ends[0], str):
        key = "key" if all("key" in node for node in nodes) else "name"
    else:  # D3's older form, in which edges count the nodes from 0
        return [str(position) for position in range(len(nodes))], ("name", "label", "key")
    for node in nodes:
        if node.get(key) is None:
            raise InputError(f'the node {quoted(node)} has no "{key}"')
    return [str(node[key]) for node in nodes], ()


def _are_positions(ends: list[Any], ids: list[str]) -> bool:
    """Edges may count the nodes from 0, if they use none of their ids."""
    return set(ids).isdisjoint(map(str, ends)) and all(type(end) is int and 0 <= end < len(ids) for end in ends)


def _with_plain_keys(pairs: list[tuple[str, Any]]) -> Record:
    data: Record = {}
    for key, value in pairs:
        plain = key.strip().lower()
        if data.setdefault(plain, value) is not value and data[plain] != value and plain in _NEEDED_KEYS:
            raise InputError(f"an object has two different values for {quoted(plain)}; keep one")
    return data
