"""Two runs in one picture."""

from typing import Any

import ipywidgets as ui

from wclique import examples, views
from wclique.graphs.objects import as_graph
from wclique.search.registry import is_own_solver
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import MethodPicker, can_hold
from wclique.widgets.toolkit.panel import WORKING, Panel

SECONDS_PER_RUN = 10


def compare(graph: Any = None, first: dict[str, Any] | None = None, second: dict[str, Any] | None = None) -> Panel:
    """Two searches of one graph, each with its own controls. Each run stops after ten seconds.

    `first` and `second` hold a `method` and its options, as for `solve`. With "hold the order" on, the second
    search takes the order of the first, so that the two merge into one tree. It starts on if they are of one method
    and neither names an ordering. Your own bounds, orderings and solvers join the menus of both. A whole solver has
    no tree, so then the answers and the times are compared.
    """
    settings = first or {"method": "ostergard"}, second or {"method": "otclique", "l": 3}
    return _Comparison(examples.by_hand() if graph is None else graph, settings)


class _Comparison(Panel):
    def __init__(self, graph: Any, settings: tuple[dict[str, Any], ...]) -> None:
        super().__init__()
        self._graph = as_graph(graph)
        self._pickers = []
        rows = []
        options_rows = []
        both = [{"method": "otclique"} | given for given in settings]
        for name, given in zip("AB", both, strict=True):
            options = {key: value for key, value in given.items() if key != "method"}
            picker = MethodPicker(
                self._add, given["method"], options, self._redraw, f"{name} ", self._graph, both, needs_tree=False
            )
            self._pickers.append(picker)
            rows.append(controls.row(ui.HTML(f"<b>{name}</b>"), *picker.menus, *picker.sliders))
            options_rows.append(controls.row(ui.HTML(f"<b>{name}</b>"), picker.own))
        one_method = self._pickers[0].arguments["method"] == self._pickers[1].arguments["method"]
        hold = one_method and not any("ordering" in given for given in settings)
        self._hold = self._add("hold the order", controls.switch("hold the order", hold), self._redraw)
        self._picture = self._add("picture", controls.choice({"trees": "Trees", "counts": "Counts"}), self._redraw)
        options_box = controls.settings(*options_rows)
        fold = self._add_fold("Settings", "The methods' other options", options_box)
        choices = controls.row(self._picture, controls.at_end(self._hold, fold))
        self.children = (*rows, self._line, choices, options_box, self._screen, self._saves)
        self._redraw()

    def _redraw(self) -> None:
        first, second = (picker.arguments for picker in self._pickers)
        hold = self._hold.value
        self._status.value = f"{WORKING}Searching…"
        self._painter.submit(lambda: self._show_both(first, second, hold))

    def _show_both(self, first_arguments: dict[str, Any], second_arguments: dict[str, Any], hold: bool) -> None:
        first = self._solve(first_arguments)
        if not hold:
            note = "Each search has the order that its own settings give."
        elif not can_hold(first, second_arguments):
            note = "The order cannot be held, because one of these methods makes its own."
        elif first_arguments == second_arguments:
            note = "A and B have the same settings."
        else:
            note = "B is searched in the order of A, whatever order its own settings would give."
            second_arguments = second_arguments | {"ordering": list(first.plan.order)}
        second = self._solve(second_arguments)
        self._screen.show(lambda: views.comparison(first, second, picture=self._picture.value))
        self._say(note)

    def _solve(self, arguments: dict[str, Any]) -> Result:
        traced = not is_own_solver(arguments["method"])
        return solve(self._graph, trace=traced, time_limit=SECONDS_PER_RUN, **arguments)
