"""Controls that choose a method and its options, built from the registry."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.search.method import Method, Program, settle, takes
from wclique.search.registry import METHODS, find_method, is_own_solver, name_of
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.widgets.toolkit import controls

# Where the controls start, unless the user says otherwise.
FIRST_L = 12
FIRST_ALPHA = 0.8
_LARGEST_L = 26  # one more than the paper's; a table then takes a quarter of a gigabyte
BUILT_IN = "built in"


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
        self._shared = _shared_controls(settle(chosen, options), graph)
        self._own: dict[tuple[str, str], Any] = {}  # by method and option
        for name in _traced():
            self._make_controls(METHODS[name], options if name == chosen.name else {})
        settings = settings or [{"method": method, **options}]
        self._solvers: dict[str, Any] = {}  # the user's, by their labels
        for solver in filter(is_own_solver, (setting["method"] for setting in settings)):
            add_labeled(self._solvers, solver, find_method(solver).name)
        offered = [name for name in _traced() if _fits(METHODS[name], graph) or name == chosen.name]
        first = label_of(self._solvers, method) or chosen.name
        menu = controls.menu("method", [*self._solvers, *offered], first, 230)
        self._method = add(f"{prefix}method", menu, self._changed)
        for name, control in self._shared.items():
            add(prefix + name, control, on_change)
        for (owner, name), control in self._own.items():
            add(f"{prefix}{owner}.{name}", control, on_change)
        self._brought = OwnOptions(add, prefix, self._changed, options, settings)
        self.menus = [self._method, *self._brought.menus.values()]
        self.sliders = list(self._shared.values())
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


def _shared_controls(settled: dict[str, Any], graph: Graph | None) -> dict[str, Any]:
    """For the options that keep their value when the method changes."""
    alpha = FIRST_ALPHA if settled.get("alpha") is None else settled["alpha"]
    largest = min(_LARGEST_L, max(1, graph.n)) if graph is not None else _LARGEST_L  # no block is larger than the graph
    l = settled.get("l") or min(FIRST_L, largest)
    return {
        "l": controls.slider("block size l", l, 1, max(l, largest), width=240),
        "alpha": controls.slider("cutoff α", float(alpha), 0.0, 1.0, width=220),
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


def can_hold(first: Result, arguments: dict[str, Any]) -> bool:
    """Whether a search can take the order of the first. OTClique's own depends on l, which hides what l does."""
    return presenter_of(first).has_fixed_order and takes(find_method(arguments["method"]), "ordering")


class OwnOptions:
    """A menu for each option to which one of the `settings` gives a function or a list. It starts at `given`."""

    def __init__(
        self,
        add: controls.AddControl,
        prefix: str,
        on_change: Callable[[], None],
        given: Mapping[str, Any],
        settings: Sequence[Mapping[str, Any]],
    ) -> None:
        self._values: dict[str, dict[str, Any]] = {}  # for each option, by their labels
        for setting in settings:
            for name in _open_options(find_method(setting["method"])):
                if (value := setting.get(name)) is not None and not isinstance(value, str):
                    add_labeled(self._values.setdefault(name, {}), value)
        self.menus = {}
        for name, values in self._values.items():
            first = label_of(values, given.get(name)) or BUILT_IN
            menu = controls.menu(name, [BUILT_IN, *values], first, 170)
            self.menus[name] = add(f"{prefix}own {name}", menu, on_change)

    def chosen_for(self, method: Method) -> dict[str, Any]:
        labels = {name: self.menus[name].value for name in _open_options(method) if name in self.menus}
        return {name: self._values[name][label] for name, label in labels.items() if label != BUILT_IN}

    def show_for(self, method: Method) -> None:
        for name, menu in self.menus.items():
            controls.show(menu, name in _open_options(method))


def label_of(labeled: dict[str, Any], value: Any) -> str:
    return next((label for label, each in labeled.items() if each is value), "")


def add_labeled(labeled: dict[str, Any], value: Any, name: str = "") -> None:
    """Two functions may share a name, as two lambdas do."""
    if label_of(labeled, value):
        return
    name = name or (name_of(value) if callable(value) else "your list")
    labeled[f"{name} ({len(labeled) + 1})" if name in labeled else name] = value


def _open_options(method: Method) -> list[str]:
    return [option.name for option in method.options if option.takes_code]
