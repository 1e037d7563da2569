"""graph6 and sparse6, nauty's formats, through networkx. A graph is one line, with six bits in each character."""

import re

from wclique._base.resources import require_memory
from wclique.errors import InputError
from wclique.files.source import Reading, Source, translated_errors
from wclique.graphs.edges import check_size
from wclique.graphs.graph import Graph


def is_graph6(source: Source) -> bool:
    """A word can pass for graph6 only if it is just as long as its first characters announce."""
    if not source.opens_with(r"[?-~]+\n"):
        return source.opens_with(">>graph6<<")
    word = source.utf8.split(None, 1)[0]
    n, used = _vertices(word)
    is_alone = not any(re.search(r"[\s,;]", line) for line in source.lines)
    return is_alone and len(word) == used + (n * (n - 1) // 2 + 5) // 6


def is_sparse6(source: Source) -> bool:
    return source.opens_with(r">>sparse6<<|(:[?-~]+\n)+\Z")


def read(source: Source) -> Reading:
    import networkx as nx

    words = re.sub(rb">>(graph|sparse)6<<", b"", source.utf8).split()
    if not words or not all(re.fullmatch(rb":?[?-~]+", word) for word in words):
        raise InputError("graph6 is one line of the characters ? to ~, and sparse6 has a colon before them")
    if len(words) > 1:
        raise InputError(f"there are {len(words):,} graphs in it, one on each line; give one")
    (code,) = words
    n, _ = _vertices(code.removeprefix(b":"))
    check_size(n)
    needed = 1000 * n + 2000 * (len(code) - code.count(b"?"))  # a character holds up to six edges
    require_memory(needed, f"reading {n:,} vertices", "use DIMACS, which takes far less")
    with translated_errors("cannot read it as graph6 or sparse6"):
        return Reading(Graph(nx.from_sparse6_bytes(code) if code.startswith(b":") else nx.from_graph6_bytes(code)))


def _vertices(code: bytes) -> tuple[int, int]:
    """Their number, and how many characters it takes."""
    start = min(2, len(code) - len(code.lstrip(b"~")))
    end = (1, 4, 8)[start]
    n = 0
    for character in code[start:end]:
        n = 64 * n + character - ord("?")
    return n, end
