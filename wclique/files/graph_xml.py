"""GraphML and GEXF, through ElementTree.

networkx's readers round weights to floats, merge edges that share an id, and skip defaults that hold for all elements.
"""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from wclique.errors import InputError, warn
from wclique.files.attributes import read_records
from wclique.files.source import Reading, Source, directed_error, refuse_entities, translated_errors


def is_graphml(source: Source) -> bool:
    return source.opens_with("<") and bool(re.search(r"<(\w+:)?graphml[\s/>]", source.head))


def is_gexf(source: Source) -> bool:
    return source.opens_with("<") and bool(re.search(r"<(\w+:)?gexf[\s/>]", source.head))


def read_graphml(source: Source) -> Reading:
    root, graph = _parse(source)
    keys = root.findall("{*}key")
    names = {key.get("id"): key.get("attr.name") or key.get("id") for key in keys}

    def attributes(element: Element, kind: str) -> dict[str | None, str]:
        fitting = [key for key in keys if key.get("for", "all") in (kind, "all")]
        texts = [(names[key.get("id")], key.findtext("{*}default")) for key in fitting]
        texts.append(("label", element.findtext(".//{*}NodeLabel")))  # as yEd writes it
        texts += [(names.get(data.get("key"), data.get("key")), data.text) for data in element.findall("{*}data")]
        return {name: text for name, text in texts if text}

    default = str(graph.get("edgedefault", "").strip().lower() == "directed")
    edges = []
    for edge in graph.findall(".//{*}edge"):
        if edge.get("directed", default).strip().lower() not in ("false", "0"):
            raise directed_error('write edgedefault="undirected", and remove any directed="true"')
        edges.append((_required(edge, "source"), _required(edge, "target"), attributes(edge, "edge")))
    nodes = [(_required(node, "id"), attributes(node, "node")) for node in graph.findall(".//{*}node")]
    has_generated_ids = all(re.fullmatch(r"n[0-9]+", node) for node, _ in nodes)  # as igraph and yEd write them
    return read_records(nodes, edges, ("name", "label") if has_generated_ids else ())


def read_gexf(source: Source) -> Reading:
    _, graph = _parse(source)
    if graph.get("mode") == "dynamic":
        warn("the graph changes over time; every vertex and edge that it ever has is read")
    declared = {kind: graph.findall(f"{{*}}attributes[@class='{kind}']/{{*}}attribute") for kind in ("node", "edge")}

    def attributes(element: Element, kind: str) -> dict[str | None, str]:
        titles = {each.get("id"): each.get("title") for each in declared[kind]}
        texts = [(each.get("title"), each.findtext("{*}default")) for each in declared[kind]]
        texts += [(name, element.get(name)) for name in ("label", "weight")]
        for value in element.findall("{*}attvalues/{*}attvalue"):
            key = value.get("for") or value.get("id")  # version 1.0 says id
            texts.append((titles.get(key, key), value.get("value")))
        return {name: text for name, text in texts if text}

    edges = []
    for edge in graph.findall(".//{*}edge"):
        if edge.get("type", graph.get("defaultedgetype", "undirected")).strip().lower() not in ("undirected", "mutual"):
            raise directed_error('write defaultedgetype="undirected", and remove any type="directed"')
        edges.append((_required(edge, "source"), _required(edge, "target"), attributes(edge, "edge")))
    nodes = [(_required(node, "id"), attributes(node, "node")) for node in graph.findall(".//{*}node")]
    return read_records(nodes, edges, ("label",))


def _parse(source: Source) -> tuple[Element, Element]:
    """The root, and the only graph."""
    refuse_entities(source.raw)
    source.require_memory(per_byte=40)
    declared = re.match(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", source.raw, re.I)
    if declared and not source.encoding:
        source = Source(source.name, source.raw, declared[1].decode())
    with translated_errors("cannot read it as XML"):
        root = ElementTree.fromstring(source.text.lstrip())
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1:
        raise InputError(f"there are {len(graphs)} graphs in it, nested ones included; give one")
    if root.findall(".//{*}node//{*}node") or root.findall(".//{*}hyperedge"):
        raise InputError("it has nodes inside a node, or hyperedges; give a plain graph")
    return root, graphs[0]


def _required(element: Element, name: str) -> str:
    if (value := element.get(name)) is None:
        raise InputError(f"an element <{element.tag.rpartition('}')[2]}> has no {name}")
    return value
