"""Imported by a lesson's kernel under test: uses each panel as a restless student would."""

import ipywidgets as ui
from ipywidgets.widgets import widget

from wclique.views.search import page
from wclique.widgets import Panel, search_stepper
from wclique.widgets.toolkit.upload import Upload

RESTLESS_AFTER = 2  # seconds
_done = set()


def wait_for_panels():
    """Those that are new, once they show a picture."""
    panels = [each for each in widget._instances.values() if isinstance(each, Panel) and each not in _done]
    _done.update(panels)
    for panel in panels:
        assert not panel.wait().error and panel.picture, panel.error
    return panels


def move_every_control():
    search_stepper.SECONDS_PER_FRAME = 0.01
    page.MAX_STEPS = 3  # Play has drawn every step, which Page would draw again
    for panel in wait_for_panels():
        for name, control in list(panel.controls.items()):
            if control not in set(_visible(panel)) or control.disabled or isinstance(control, Upload | ui.Text):
                continue
            if isinstance(control, ui.Button):
                control.click()
                assert not _settled(panel).error, f"{name}: {panel.error}"
            else:
                before, control.value = control.value, _another_value(control)
                assert not _settled(panel).error, f"{name} = {control.value}: {panel.error}"
                control.value = before
        assert not panel.wait().error, panel.error


def _settled(panel):
    """A move can start a search of minutes, which the student stops."""
    try:
        return panel.wait(RESTLESS_AFTER)
    except TimeoutError:
        if "stop" in panel.controls and panel.controls["stop"] in set(_visible(panel)):
            panel.controls["stop"].click()
    return panel.wait()


def _visible(box):
    if box.layout.display != "none":
        yield box
        for child in getattr(box, "children", ()):
            yield from _visible(child)


def _another_value(control):
    if isinstance(control.value, bool):
        return not control.value
    if hasattr(control, "options"):
        values = [each[1] if isinstance(each, tuple) else each for each in control.options]
        return values[(control.index + 1) % len(values)]
    return (
        control.value - control.step
        if control.value > getattr(control, "min", control.value)
        else control.value + control.step
    )
