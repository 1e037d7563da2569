"""From the flags that several commands share to a graph and a method's options."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wclique.errors import InputError, quoted
from wclique.files.reading import reading_of
from wclique.files.source import Reading
from wclique.graphs.graph import Graph
from wclique.search.method import option_of
from wclique.search.registry import choose_method


def reading_options(arguments: Namespace) -> dict[str, Any]:
    """For `read`."""
    names = ("format", "weights", "vertex_weights", "columns", "encoding", "loops")
    return {name: getattr(arguments, name) for name in names}


def read_graph(arguments: Namespace, file: str) -> Graph:
    return read_input(arguments, file)[0]


def read_input(arguments: Namespace, file: str) -> tuple[Graph, Reading]:
    """The graph to solve, and what the file held."""
    reading = reading_of(file, **reading_options(arguments))
    graph = reading.graph
    if arguments.complement:
        graph = graph.complement()
    if arguments.problem == "edge-clique" and arguments.weights != "file":
        graph = graph.with_weights("unit").with_edge_weights(arguments.weights)
        reading = replace(reading, vertex_weights=None, edge_weights=f"the rule {arguments.weights}")
    return graph, reading


def vertices_named(graph: Graph, flag: str, texts: list[str]) -> list[Any]:
    """Each text is one name, or several with commas between them."""
    by_name = {str(label): label for label in graph.labels} if texts else {}
    vertices = []
    for text in texts:
        for name in [text] if text in by_name else [each.strip() for each in text.split(",")]:
            if name not in by_name:
                raise InputError(f"{flag}: {quoted(name)} is not a vertex of the graph")
            vertices.append(by_name[name])
    return vertices


def option_texts(arguments: Namespace, accumulate: bool = False) -> dict[str, str]:
    """Of a repeated option the last counts, or with `accumulate` all, separated by commas."""
    flags = {name: given for name in ("l", "alpha", "threads", "seed") if (given := getattr(arguments, name, None))}
    texts = {name: list(given) if accumulate else [given] for name, given in flags.items()}
    for setting in arguments.set:
        name, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {quoted(setting)}")
        texts.setdefault(name.strip().replace("-", "_"), []).append(text.strip())
    return {name: ",".join(each) if accumulate else each[-1] for name, each in texts.items()}


def chosen_settings(arguments: Namespace, also: Mapping[str, Any] = {}) -> dict[str, Any]:
    """For `solve`. `also` has further arguments, which may decide the default method."""
    texts = option_texts(arguments)
    method = choose_method(arguments.method, arguments.problem, {**texts, **also})
    options = {name: option_of(method, name).parse(text) for name, text in texts.items()}
    return {"method": method.name, "problem": arguments.problem, **options, **also}
