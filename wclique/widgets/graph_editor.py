"""A small graph editor, for asking "what if?"."""

from itertools import count
from typing import Any

import numpy as np

from wclique import examples
from wclique.errors import InputError
from wclique.graphs.graph import Graph, reordered
from wclique.graphs.objects import as_graph
from wclique.search.solve import solve
from wclique.views.search.step import solution
from wclique.views.toolkit.graph_drawing import MAX_LABELED
from wclique.views.toolkit.sheet import Action
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import MethodPicker
from wclique.widgets.toolkit.panel import Panel


def editor(graph: Any = None, *, method: str = "otclique", **options: Any) -> "Editor":
    """Toggle edges and set weights in a graph of up to 16 vertices, and watch its search change.

    Click two vertices to toggle the edge between them, or use the controls.
    """
    return Editor(as_graph(examples.by_hand() if graph is None else graph), method, options)


class Editor(Panel):
    """The panel that `editor` returns. `graph` is the graph as edited so far."""

    def __init__(self, graph: Graph, method: str, options: dict[str, Any]) -> None:
        _require_editable(graph)
        super().__init__()
        self.graph = graph
        self._selected: int | None = None
        self._methods = MethodPicker(self._add, method, options, self._redraw, graph=graph)
        self._vertex = self._add("vertex", controls.menu("vertex", [0], 0, 130), self._show_weight)
        self._other = self._add("other", controls.menu("edge to", [0], 0, 135), lambda: None)
        self._weight = self._add("weight", controls.decimal("weight"), self._set_weight)
        self._on_action(self._click)
        settings = controls.settings(controls.row(*self._methods.menus, *self._methods.sliders), self._methods.own)
        fold = self._add_fold("Settings", "The method and its options", settings)
        *buttons, reset = self._new_buttons(graph)
        tools = controls.row(self._vertex, self._weight, self._other, *buttons)
        self._line.children += (reset, fold)
        self.children = (tools, settings, self._line, self._screen, self._saves)
        self._replace(graph)

    def _new_buttons(self, original: Graph) -> list[Any]:
        actions = {
            "Toggle edge": lambda: self._toggle(self._vertex.value, self._other.value),
            "Add vertex": self._add_vertex,
            "Remove vertex": self._remove_vertex,
            "Reset": lambda: self._replace(original),
        }
        return [self._add(name.lower(), controls.button(name), action) for name, action in actions.items()]

    def _replace(self, graph: Graph, selected: int | None = None) -> None:
        self.graph = graph
        self._selected = selected
        choices = tuple((str(label), v) for v, label in enumerate(graph.labels))
        for menu, start in ((self._vertex, 0), (self._other, min(1, graph.n - 1))):
            if menu.options != choices:
                menu.options = choices
                menu.value = start
        if selected is not None:
            self._vertex.value = selected
        self._show_weight()
        self._redraw()

    def _redraw(self) -> None:
        graph = self.graph
        selected = self._selected
        arguments = self._methods.arguments

        def job() -> None:
            result = solve(graph, trace=True, **arguments)
            self._screen.show(lambda: solution(result, selected))
            self._say("Click two vertices to toggle their edge." if selected is None else "Now click the other end.")

        self._painter.submit(job)

    def _current_weight(self) -> float:
        return float(list(self.graph.weights.values())[min(self._vertex.value or 0, self.graph.n - 1)])

    def _show_weight(self) -> None:
        self._weight.value = self._current_weight()

    def _set_weight(self) -> None:
        if self._weight.value <= 0:
            self._show_weight()
            self._say("A weight must be positive here.")
        elif self._weight.value != self._current_weight():
            self._replace(self.graph.with_weights({self.graph.labels[self._vertex.value]: self._weight.value}))

    def _toggle(self, u: int, v: int) -> None:
        edges = self.graph.edges
        edge = (self.graph.labels[min(u, v)], self.graph.labels[max(u, v)])
        if u != v:
            edges = [each for each in edges if each != edge] if edge in edges else [*edges, edge]
        self._replace(Graph(edges, weights=self.graph.weights))

    def _add_vertex(self) -> None:
        if self.graph.n == MAX_LABELED:
            self._say(f"The editor takes at most {MAX_LABELED} vertices.")
            return
        label = next(number for number in count(1) if number not in self.graph.labels)
        graph = Graph(self.graph.edges, weights=self.graph.weights | {label: 1})
        self._replace(graph, selected=graph.labels.index(label))

    def _remove_vertex(self) -> None:
        if self.graph.n > 1:
            self._replace(reordered(self.graph, np.delete(np.arange(self.graph.n), self._vertex.value)))

    def _click(self, action: Action) -> None:
        clicked = int(action[1])
        if clicked >= self.graph.n:  # the picture is still that of the graph before
            return
        if self._selected is None:
            self._selected = clicked
            self._vertex.value = clicked
            self._redraw()
        else:
            self._toggle(self._selected, clicked)


def _require_editable(graph: Graph) -> None:
    if not 1 <= graph.n <= MAX_LABELED or min(graph.weights.values()) <= 0:
        raise InputError(f"the editor takes 1 to {MAX_LABELED} vertices, all of positive weight")
    if graph.exact_edge_weights:
        raise InputError("the editor is for vertex weights, and this graph has weights on its edges")
