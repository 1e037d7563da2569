"""Menus for the bounds and orderings that a user brings along."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from wclique.search.method import Method
from wclique.search.registry import find_method, name_of
from wclique.widgets.toolkit import controls

BUILT_IN = "built in"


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
