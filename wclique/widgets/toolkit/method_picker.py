"""Controls that choose a method and its options, built from the registry."""

from collections.abc import Callable, Sequence
from typing import Any

from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.search.method import Method, Program, settle, takes
from wclique.search.registry import METHODS, find_method, is_own_solver
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.own_options import OwnOptions, add_labeled, label_of

# Where the controls start, unless the user says otherwise.
FIRST_L = 12
FIRST_ALPHA = 0.8


class MethodPicker:
    """`prefix` tells apart the controls of two pickers in one panel.

    It also offers the user's own code in `settings`, which are those of all the panel's pickers, as for `solve`.
    A whole solver has no tree, and is refused if the panel `needs_tree`.
    """

    def __init__(
        self,
        add: controls.AddControl,
        method: Any,
        options: dict[str, Any],
        on_change: Callable[[], None],
        prefix: str = "",
        graph: Graph | None = None,
        settings: Sequence[dict[str, Any]] = (),
        needs_tree: bool = True,
    ) -> None:
        chosen = find_method(method)
        if not chosen.traced and (needs_tree or not is_own_solver(method)):
            raise InputError(f"{chosen.name} has no search tree to show; choose one of {', '.join(_traced())}")
        self._on_change = on_change
        self._on_edges = graph is not None and graph.exact_edge_weights is not None
        self._shared = _shared_controls(settle(chosen, options))
        self._own: dict[tuple[str, str], Any] = {}  # by method and option
        for name in _traced():
            self._make_controls(METHODS[name], options if name == chosen.name else {})
        settings = settings or [{"method": method, **options}]
        self._solvers: dict[str, Any] = {}  # the user's, by their labels
        for solver in filter(is_own_solver, (setting["method"] for setting in settings)):
            add_labeled(self._solvers, solver, find_method(solver).name)
        offered = [name for name in _traced() if _fits(METHODS[name], graph) or name == chosen.name]
        first = label_of(self._solvers, method) or chosen.name
        menu = controls.menu("method", [*self._solvers, *offered], first, 212)
        self._method = add(f"{prefix}method", menu, self._changed)
        for name, control in self._shared.items():
            add(prefix + name, control, on_change)
        for (owner, name), control in self._own.items():
            add(f"{prefix}{owner}.{name}", control, on_change)
        self._brought = OwnOptions(add, prefix, self._changed, options, settings)
        self.main = [self._method, *self._shared.values(), *self._brought.menus.values()]
        self.own = controls.row()
        self._refresh()

    def _make_controls(self, method: Method, given: dict[str, Any]) -> None:
        for option in method.options:
            if option.name not in self._shared and option.kind is not object:
                control = controls.for_option(option)
                value = given.get(option.name)
                if value is not None and not option.is_code(value):
                    control.value = value
                self._own[method.name, option.name] = control

    @property
    def _chosen(self) -> Any:
        """A name, or the user's solver."""
        return self._solvers.get(self._method.value, self._method.value)

    @property
    def arguments(self) -> dict[str, Any]:
        """For `solve`. Options at their defaults are left out."""
        method = find_method(self._chosen)
        arguments: dict[str, Any] = {"method": self._chosen}
        if "clique" not in method.problems:
            arguments["problem"] = method.problems[0]
        elif self._on_edges and is_own_solver(self._chosen):
            arguments["problem"] = "edge-clique"
        brought = self._brought.chosen_for(method)
        for option in method.options:
            own = self._own.get((method.name, option.name))
            if option.name in self._shared:
                arguments[option.name] = round(self._shared[option.name].value, 4)
            elif option.name in brought:
                arguments[option.name] = brought[option.name]
            elif own is not None and own.value not in (option.default, controls.AUTOMATIC):
                arguments[option.name] = own.value
        return arguments

    def _changed(self) -> None:
        self._refresh()
        self._on_change()

    def _refresh(self) -> None:
        method = find_method(self._chosen)
        for name, control in self._shared.items():
            controls.show(control, takes(method, name))
        self._brought.show_for(method)
        brought = self._brought.chosen_for(method)
        self.own.children = [
            control for (owner, name), control in self._own.items() if owner == method.name and name not in brought
        ]


def _shared_controls(settled: dict[str, Any]) -> dict[str, Any]:
    """For the options that keep their value when the method changes."""
    alpha = FIRST_ALPHA if settled.get("alpha") is None else settled["alpha"]
    return {
        "l": controls.slider("block size l", settled.get("l") or FIRST_L, 1, 30, width=215),
        "alpha": controls.slider("cutoff α", float(alpha), 0.0, 1.0, width=198),
    }


def _fits(method: Method, graph: Graph | None) -> bool:
    """Without a graph, as in the explorer, any method may come to fit."""
    if graph is None:
        return True
    weights_in_the_right_place = ("clique" in method.problems) == (graph.exact_edge_weights is None)
    return weights_in_the_right_place and (method.weighted or graph.equal_weights)


def _traced() -> list[str]:
    return [method.name for method in METHODS.values() if method.traced]


def spelled(arguments: dict[str, Any]) -> str:
    return ", ".join(f"{name}={_as_code(value)}" for name, value in arguments.items())


def _as_code(value: Any) -> str:
    if isinstance(value, Program):
        parse = f", parse={_as_code(value.parse)}" if value.parse else ""
        return f"wclique.Program({list(value.command)!r}{parse})"
    return getattr(value, "__name__", None) or repr(value)
