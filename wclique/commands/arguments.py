"""From the flags that several commands share to a graph and a method's options."""

from argparse import Namespace
from collections.abc import Mapping
from typing import Any

from wclique.errors import InputError, quoted
from wclique.graphs.formats.reading import read
from wclique.graphs.graph import Graph
from wclique.solver.registry import choose_method


def read_graph(arguments: Namespace, file: str) -> Graph:
    graph = read(file, format=arguments.format, weights=arguments.weights, vertex_weights=arguments.vertex_weights)
    if arguments.complement:
        graph = graph.complement()
    if arguments.problem == "edge-clique" and arguments.weights != "file":
        graph = graph.with_weights("unit").with_edge_weights(arguments.weights)
    return graph


def option_texts(arguments: Namespace) -> dict[str, str]:
    texts = {name: text for name in ("l", "alpha", "threads", "seed") if (text := getattr(arguments, name, None))}
    for setting in arguments.set:
        name, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {quoted(setting)}")
        texts[name.strip().replace("-", "_")] = text.strip()
    return texts


def chosen_settings(arguments: Namespace, also: Mapping[str, Any] = {}) -> dict[str, Any]:
    """For `solve`. `also` has further arguments, which may decide the default method."""
    texts = option_texts(arguments)
    method = choose_method(arguments.method, arguments.problem, {**texts, **also})
    options = {name: method._option(name).parse(text) for name, text in texts.items()}
    return {"method": method.name, "problem": arguments.problem, **options, **also}
