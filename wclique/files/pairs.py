"""Edges as Python prints them: `(1, 2)` on each line, or a list such as `[('a', 'b', 0.5), ...]`."""

import ast
import re

from wclique.errors import InputError
from wclique.files.cells import distinct_labels
from wclique.files.source import Reading, Source, translated_errors
from wclique.graphs.graph import Graph, changed

_BEFORE = r"\s*(?:\w+\s*=\s*)?(?:\w+(?=\(\[))?"  # such as `edges = ` or `EdgeView`
_NUMPY = re.compile(r"np\.\w+\(([^()]*)\)")


def claims(source: Source) -> bool:
    is_list = source.opens_with(_BEFORE + r"\(?[\[{]\s*[\[(]\s*[^\s{]")
    return is_list or source.opens_with(r"""[(\[](np\.\w+\([^()]*\)|'[^']*'|[^()\n])+[)\]],?\n""")


def read(source: Source) -> Reading:
    source.require_memory(per_byte=200)
    text = _NUMPY.sub(r"\1", re.sub(r"(?m)^[ \t]*#.*", "", source.text))
    text = re.sub(r"(?m)(?<=[)\]])[ \t]*$", ",", re.sub(_BEFORE, "", text, count=1))  # each line is an item
    with translated_errors("expected pairs such as (1, 2) or ('a', 'b'), with commas between them"):
        items = ast.literal_eval(f"[{text}\n]")
        if len(items) == 1 and any(isinstance(item, list | tuple) for item in items[0]):  # it has its own brackets
            items = list(items[0])
        graph = Graph(items)
    if graph.edge_trouble:
        raise InputError(graph.edge_trouble)
    return Reading(changed(graph, labels=distinct_labels(list(map(str, graph.labels)))), edge_weights="the third item")
