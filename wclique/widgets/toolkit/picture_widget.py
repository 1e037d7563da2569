"""The widget that shows a frame. The browser answers hover by itself, and sends clicks and keys here."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from wclique.views.toolkit.frame import POINTING_SCRIPT, POINTING_STYLE, Frame

# Its "kind" is "click" (with "x" and "y"), "keydown" (with "key"), "action" (with "action") or "scale" (with "scale").
Message = dict[str, Any]
_HERE = Path(__file__).parent


class PictureWidget(anywidget.AnyWidget):
    _esm = POINTING_SCRIPT + (_HERE / "picture_widget.js").read_text(encoding="utf-8")
    _css = POINTING_STYLE + (_HERE / "panel.css").read_text(encoding="utf-8")

    value = traitlets.Bytes().tag(sync=True)  # a PNG
    alt = traitlets.Unicode().tag(sync=True)
    regions = traitlets.Unicode("[]").tag(sync=True)  # one text, because ipywidgets is slow to send a long list
    stale = traitlets.Bool().tag(sync=True)  # `add_class` has no effect once an anywidget is on the page
    takes_clicks = traitlets.Bool().tag(sync=True)
    takes_actions = traitlets.Bool().tag(sync=True)
    taken_keys = traitlets.List(traitlets.Unicode()).tag(sync=True)

    def show(self, frame: Frame) -> None:
        """In one message, so that the regions never belong to another picture."""
        with self.hold_sync():
            self.value = frame.png
            self.alt = frame.alt
            self.regions = frame.regions

    def listen(self, kind: str, handle: Callable[[Message], None]) -> None:
        def receive(widget: Any, message: Message, buffers: Any) -> None:
            if message.get("kind") == kind:
                handle(message)

        self.on_msg(receive)
