"""Runs in each lesson's kernel before its first cell, and makes panels and pictures show themselves as plain HTML."""

import base64
from html import escape
from typing import Any

import ipywidgets as ui

from wclique.views import Picture
from wclique.views.toolkit.frame import frame_of
from wclique.views.toolkit.picture import WIDTH
from wclique.widgets import Panel
from wclique.widgets.toolkit.picture_widget import PictureWidget
from wclique.widgets.toolkit.save_bar import SaveBar
from wclique.widgets.tuning import TuningLab

SCALE = 2  # for dense screens


def image(picture: Picture) -> str:
    """`static/stills.js` makes it answer the pointer."""
    frame = frame_of(picture, SCALE)
    source = f"data:image/png;base64,{base64.b64encode(frame.png).decode()}"
    return f'<img alt="{escape(frame.alt)}" width="{WIDTH}" data-regions="{escape(frame.regions)}" src="{source}">'


def still(widget: Any, panel: Panel) -> str:
    """What is on screen, with each control as its label and value."""
    if widget.layout.display == "none" or isinstance(widget, ui.Button | ui.ToggleButton | SaveBar):
        return ""
    if isinstance(widget, PictureWidget):
        assert panel.picture
        return image(panel.picture)
    if isinstance(widget, ui.HTML):
        return f"<div>{widget.value}</div>" if widget.value else ""
    if isinstance(widget, ui.Box):
        inside = "".join(still(child, panel) for child in widget.children)
        return f'<div class="{"row" if isinstance(widget, ui.HBox) else ""}">{inside}</div>'
    value = getattr(widget, "label", widget.value)
    if value in ("", ()):
        return ""
    return f"<span>{escape(widget.description or 'showing')} <b>{escape(spelled(value))}</b></span>"


def spelled(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return f"{value:g}" if isinstance(value, float) else str(value)


def show_panel(panel: Panel, **_: Any) -> dict[str, str]:
    state = "The first state of a panel"
    if isinstance(panel, TuningLab):  # its map is empty until someone starts the sweep
        panel.wait().controls["start"].click()
        state = "The panel after Start"
    if panel.wait().error or panel.picture is None:
        return {"text/plain": panel.error}  # the lesson's test refuses this
    caption = f"<figcaption>{state}. In JupyterLab its controls are live.</figcaption>"
    return {"text/html": f'<figure class="still">{still(panel, panel)}{caption}</figure>'}


def install() -> None:
    delattr(Panel, "_ipython_display_")
    for owner, bundle in ((Panel, show_panel), (Picture, lambda picture, **_: {"text/html": image(picture)})):
        setattr(owner, "_repr_mimebundle_", bundle)  # noqa: B010
