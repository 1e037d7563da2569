"""The widget that shows a picture. The browser answers hover by itself, and sends clicks and keys here."""

import base64
import threading
import time
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from wclique.search.search import check_abandoned
from wclique.views.toolkit import layout
from wclique.views.toolkit.frame import POINTING_SCRIPT, POINTING_STYLE, frame_of
from wclique.views.toolkit.picture import WIDTH, Picture
from wclique.widgets.toolkit.worker import Worker

# Its "kind" is "keydown" (with "key"), "action" (with "action") or "room" (with "width" and "scale").
Message = dict[str, Any]
_HERE = Path(__file__).parent
_NARROWEST = 280  # pixels
_LARGEST_QUICK_SCALE = 1.25  # a larger one would make a slider lag, so it waits until the controls rest
_LARGEST_SCALE = 4
_REST = 0.3  # seconds
# A notebook saves no widgets. Where it is opened without its kernel, the still takes the place of the panel's error.
_STILL = """<style>
.wclique-still, .jp-OutputArea:not(:has(.wclique)):has(.wclique-still) .jupyter-widgets {{ display: none }}
.jp-OutputArea:not(:has(.wclique)) .wclique-still {{ display: block }}
</style><div class="wclique-still"><img width="{width}" alt="{alt}" src="data:image/png;base64,{png}">
<p>This is the panel's last picture. Run the cell to use its controls.</p></div>"""


class PictureWidget(anywidget.AnyWidget):
    """Any thread may show a picture. `redraw` is called when the room for it changes."""

    _esm = POINTING_SCRIPT + (_HERE / "picture_widget.js").read_text(encoding="utf-8")
    _css = POINTING_STYLE + (_HERE / "panel.css").read_text(encoding="utf-8")

    value = traitlets.Bytes().tag(sync=True)  # a PNG
    alt = traitlets.Unicode().tag(sync=True)
    regions = traitlets.Unicode("[]").tag(sync=True)  # one text, because ipywidgets is slow to send a long list
    own_width = traitlets.Int(WIDTH).tag(sync=True)  # the one that the picture was drawn for
    stale = traitlets.Bool().tag(sync=True)  # `add_class` has no effect once an anywidget is on the page
    slide = traitlets.Unicode().tag(sync=True)  # a caption, with which the picture fills the screen
    takes_actions = traitlets.Bool().tag(sync=True)
    taken_keys = traitlets.List(traitlets.Unicode()).tag(sync=True)

    def __init__(self, finisher: Worker, redraw: Callable[[], None]) -> None:
        super().__init__()
        self.painting = threading.RLock()
        self.picture: Picture | None = None
        self.room = WIDTH
        self.still: Any = None  # the output that holds it, in a notebook
        self._finisher = finisher
        self._redraw = redraw
        self._wanted_scale = 1.0
        self._send_picture(
            layout.message("Working…", "The first run compiles the search, which takes a while.", None), 1
        )
        self.listen("room", self._fit)

    def show(self, draw: Callable[[], Picture]) -> None:
        with self.painting:
            layout.screen_width.set(self.room)
            self.picture = draw()
            self._send_picture(self.picture, self._wanted_scale if self._wanted_scale <= _LARGEST_QUICK_SCALE else 1)
            self._finish_soon()

    def listen(self, kind: str, handle: Callable[[Message], None]) -> None:
        def receive(widget: Any, message: Message, buffers: Any) -> None:
            if message.get("kind") == kind:
                handle(message)

        self.on_msg(receive)

    def as_still(self) -> dict[str, str]:
        png = base64.b64encode(self.value).decode()
        return {"text/html": _STILL.format(width=self.own_width, alt=escape(self.alt), png=png), "text/plain": self.alt}

    def _send_picture(self, picture: Picture, scale: float) -> None:
        """In one message, so that the regions never belong to another picture."""
        frame = frame_of(picture, scale)
        self._scale = scale
        with self.hold_sync():
            self.own_width = round(picture.bbox.width)
            self.value = frame.png
            self.alt = frame.alt
            self.regions = frame.regions

    def _fit(self, message: Message) -> None:
        self._wanted_scale = min(max(1, message["scale"]), _LARGEST_SCALE)
        if (room := min(max(_NARROWEST, message["width"]), WIDTH)) != self.room:
            self.room = room
            self._redraw()
        self._finish_soon()

    def _finish_soon(self) -> None:
        self._finisher.submit(self._finish if self.still or self._scale < self._wanted_scale else None)

    def _finish(self) -> None:
        """Once the controls rest: a sharp picture, and a still of it."""
        time.sleep(_REST)
        with self.painting:
            check_abandoned()
            if self.picture and self._scale < self._wanted_scale:
                self._send_picture(self.picture, self._wanted_scale)
            if self.still:
                self.still.update(self.as_still(), raw=True)
