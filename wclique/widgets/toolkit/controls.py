"""Compact, labeled controls."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets as ui

from wclique._base.parameters import Option

AUTOMATIC = "automatic"  # a menu cannot show None as a choice
# Gives a control its name in a panel and the function to call when it changes, and returns the control.
AddControl = Callable[[str, Any, Callable[[], None]], Any]


def _look(label: str, width: int) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "initial"},
        "layout": {"width": f"{width}px", "max_width": "100%"},
    }


def slider(label: str, value: float, low: float, high: float, step: float | None = None, width: int = 200) -> Any:
    if all(isinstance(each, int) for each in (value, low, high, step or 1)):
        return ui.IntSlider(value, min=low, max=high, step=step or 1, **_look(label, width))
    return ui.FloatSlider(value, min=low, max=high, step=step or 0.05, **_look(label, width))


def box(label: str, value: int, low: int, high: int, digits: int = 3) -> Any:
    return ui.BoundedIntText(value, min=low, max=high, **_look(label, 8 * len(label) + 50 + 9 * digits))


def decimal(label: str) -> Any:
    return ui.FloatText(1, step=1, **_look(label, 130))


def menu(label: str, options: Iterable[Any], value: Any, width: int = 210) -> Any:
    return ui.Dropdown(options=list(options), value=value, **_look(label, width))


def text(label: str, placeholder: str, width: int = 300, value: str = "") -> Any:
    return ui.Text(value, placeholder=placeholder, continuous_update=False, **_look(label, width))


def switch(label: str, value: bool = False) -> Any:
    return ui.Checkbox(value, description=label, indent=False, layout={"width": "auto"})


def button(label: str, tooltip: str = "") -> Any:
    return ui.Button(description=label, tooltip=tooltip or label)


def toggle(label: str, tooltip: str) -> Any:
    return ui.ToggleButton(description=label, tooltip=tooltip)


def choice(labels: Mapping[str, str], look: str = "pictures") -> Any:
    """A row of buttons, of which one is on. `labels` are by value."""
    return ui.ToggleButtons(options=options_of(labels)).add_class(f"wclique-{look}")


def options_of(labels: Mapping[str, str]) -> list[tuple[str, str]]:
    return [(label, value) for value, label in labels.items()]


def row(*children: Any) -> Any:
    return ui.HBox(children).add_class("wclique-row")


def knobs(*children: Any) -> Any:
    """The few controls that matter most, drawn large."""
    return row(*children).add_class("wclique-knobs")


def at_end(*children: Any) -> Any:
    return row(*children).add_class("wclique-end")


def settings(*rows: Any) -> Any:
    return ui.VBox(rows).add_class("wclique-settings")


def show(control: Any, visible: bool) -> None:
    control.layout.display = None if visible else "none"


def for_option(option: Option) -> Any:
    """A control for one of a method's options."""
    if option.kind is bool:
        return switch(option.name, option.default)
    if option.kind is str and option.default is None:
        return menu(option.name, [AUTOMATIC, *option.choices], AUTOMATIC)
    if option.kind is str:
        return menu(option.name, option.choices, option.default, 240)
    return box(option.name, option.default or 0, int(option.low or 0), int(option.high or 10**9))
