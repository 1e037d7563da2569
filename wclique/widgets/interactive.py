"""Controls for the arguments of any function that returns a picture."""

import inspect
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from wclique.errors import InputError, collected_warnings, quoted
from wclique.search.search import check_abandoned
from wclique.views.toolkit.layout import screen_width
from wclique.views.toolkit.picture import Picture
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.panel import WORKING, Panel


def interact(function: Callable[..., Any], **ranges: Any) -> Panel:
    """A panel that calls `function` in the background whenever a control moves, and shows its picture.

    Each keyword names an argument: `(low, high)` or `(low, high, step)` makes a slider, a list a menu, and
    True or False a switch. Controls start at the function's defaults. The function may also yield pictures,
    to show work in progress. A newer value cancels every `solve` of the older call.
    """
    return _Interactive(function, ranges)


class _Interactive(Panel):
    def __init__(self, function: Callable[..., Any], ranges: dict[str, Any]) -> None:
        super().__init__()
        self._function = function
        self._arguments = {}
        parameters = inspect.signature(function).parameters
        for name, spec in ranges.items():
            if name not in parameters:
                raise InputError(f"the function has no argument {name!r}")
            self._arguments[name] = self._add(name, _control(name, spec, parameters[name].default), self._redraw)
        self.children = (controls.row(*self._arguments.values()), self._screen, controls.row(self._status, self._saves))
        self._redraw()

    def _redraw(self) -> None:
        values = {name: control.value for name, control in self._arguments.items()}
        values = {name: round(value, 10) if isinstance(value, float) else value for name, value in values.items()}
        self._status.value = f"{WORKING}Working…"
        self._painter.submit(lambda: self._run(values))

    def _run(self, values: dict[str, Any]) -> None:
        warnings: list[str] = []
        collected_warnings.set(warnings)
        screen_width.set(self._screen.room)
        made = self._function(**values)
        pictures = made if isinstance(made, Iterator) else [made]
        for picture in pictures:
            self._screen.show(partial(_checked, picture))
            check_abandoned()
        self._say("", dict.fromkeys(warnings))


def _checked(picture: Any) -> Picture:
    if not isinstance(picture, Picture):
        raise InputError(f"the function must return a picture from wclique.views, not {quoted(picture)}")
    return picture


def _control(name: str, spec: Any, default: Any) -> Any:
    label = "α" if name == "alpha" else re.sub(r"(?<=\w\w)_", " ", name)  # l_r stays as it is
    missing = default is inspect.Parameter.empty
    if isinstance(spec, bool):
        return controls.switch(label, spec)
    if isinstance(spec, tuple) and len(spec) in (2, 3):
        low, high = spec[:2]
        step = spec[2] if len(spec) == 3 else None
        return controls.slider(label, low if missing else default, low, high, step, 250 + 8 * len(label))
    if isinstance(spec, list) and spec:
        return controls.menu(label, spec, spec[0] if missing else default, 210 + 8 * len(label))
    raise InputError(f"{name} must be (low, high), (low, high, step), a list or a bool, not {quoted(spec)}")
