"""Pajek. networkx is not used: it merges vertices that share a label and reads a second section's title as an edge."""

import re
from collections.abc import Iterator
from dataclasses import replace

from wclique._base.resources import require_memory
from wclique.errors import InputError, quoted, warn
from wclique.files.attributes import Attributes, Edge, read_records
from wclique.files.cells import WHOLE
from wclique.files.source import Reading, Source, directed_error, line_error
from wclique.graphs.edges import check_size

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")  # in a project
_MEMORY_PER_VERTEX = 500


def claims(source: Source) -> bool:
    return source.opens_with(r"\*(vertices|network|partition|vector|permutation|cluster|hierarchy|description)\b")


def read(source: Source) -> Reading:
    source.require_memory(per_byte=1, per_line=600)
    n = None
    section = ""
    vertices: dict[str, Attributes] = {}
    edges: list[Edge] = []
    for row, line in _lines_of_network(source):
        words = [plain or inside for inside, plain in _WORD.findall(line)]
        if words[0].startswith("*"):
            section = words[0].lower()
            if section == "*vertices":
                n = _count(row, words, n)
        elif n is None or section not in ("*vertices", "*edges", "*edgeslist", "*arcs", "*arcslist"):
            raise line_error(
                row, f"expected `*Vertices N`, then `*Edges` or `*Edgeslist`, not {quoted(section or line)}"
            )
        elif section.startswith("*arcs"):
            raise line_error(row, str(directed_error("write *Edges for *Arcs")))
        elif section == "*vertices":
            if line.count('"') % 2 or _vertex(row, words[0], n) in vertices:
                raise line_error(row, "the vertex is listed twice, or a quotation mark is not closed")
            vertices[_vertex(row, words[0], n)] = _vertex_attributes(words)
        elif section == "*edgeslist":
            edges += [(_vertex(row, words[0], n), _vertex(row, word, n), {}) for word in words[1:]]
        elif len(words) < 2:
            raise line_error(row, f"an edge is `U V` or `U V WEIGHT`, not {quoted(line)}")
        else:
            weight = {"weight": words[2]} if words[2:] and not words[2].isalpha() else {}
            edges.append((_vertex(row, words[0], n), _vertex(row, words[1], n), weight))
    if n is None:
        raise InputError("there is no `*Vertices` line in it")
    if all(data.get("weight", "1") in ("1", "1.0") for *_, data in edges):  # Pajek's way to say unweighted
        edges = [(u, v, {}) for u, v, _ in edges]
    nodes = [(str(v), vertices.get(str(v), {})) for v in range(1, n + 1)]
    return replace(read_records(nodes, edges, ("label",)), edge_weights="the edge lines")


def _lines_of_network(source: Source) -> Iterator[tuple[int, str]]:
    """Without comments, and without the partitions, vectors and other objects of a project."""
    inside = True
    for row, line in enumerate(source.text.split("\n")):
        if not line.strip() or line.lstrip().startswith(("%", "#")):
            continue
        keyword = line.split()[0].lower()
        if keyword == "*vector":
            warn(f"ignored the vector in line {row + 1}; if it holds vertex weights, give them as a table")
        if keyword == "*network" or keyword in _OTHER_OBJECTS:
            inside = keyword == "*network"
        elif inside:
            yield row, line


def _count(row: int, words: list[str], earlier: int | None) -> int:
    if earlier is not None:
        raise line_error(row, "a second Pajek network starts here; save the one that is meant as a .net file")
    if len(words) < 2 or not WHOLE.fullmatch(words[1]):
        raise line_error(row, "there must be one line `*Vertices N`, with a whole number")
    n = int(words[1])
    check_size(n)
    require_memory(_MEMORY_PER_VERTEX * n, f"reading {n:,} vertices", "use DIMACS or an edge list")
    return n


def _vertex(row: int, word: str, n: int) -> str:
    if not WHOLE.fullmatch(word) or not 1 <= int(word) <= n:
        raise line_error(row, f"{quoted(word)} is not a vertex number from 1 to {n}")
    return str(int(word))


def _vertex_attributes(words: list[str]) -> Attributes:
    attributes = {"label": words[1]} if words[1:] else {}
    if "weight" in words[2:-1]:  # as networkx writes it
        attributes["weight"] = words[words.index("weight", 2) + 1]
    return attributes
