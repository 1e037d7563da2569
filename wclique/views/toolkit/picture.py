"""The figure that every view returns."""

import io
import sys
import threading
from contextlib import ExitStack
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from PIL import Image

from wclique.views.toolkit import fonts, looks, saving
from wclique.views.toolkit.lettering import Canvas
from wclique.views.toolkit.sheet import Box, Region, Sheet

WIDTH = 840  # pixels: what a notebook has on a screen of 1280 × 720
_RENDERING = threading.RLock()  # saving changes a figure's resolution for a moment, and a panel saves on a thread


class Picture(Figure):
    """A matplotlib Figure that shows itself in a notebook. `alt` describes it in words.

    `savefig("name.svg")` saves it, and so do the endings .pdf, .eps and .png; `title=False` leaves out the title
    and the sentence. It looks the same in every matplotlib style, and a `$` in its texts is a dollar sign unless
    you pass `parse_math=True`.
    """

    def __init__(self, width: float, height: float) -> None:
        # The background is opaque, so that the picture also reads in a dark theme.
        size = (width / looks.DPI, height / looks.DPI)
        plain: looks.Look = {"facecolor": "white", "edgecolor": "white", "frameon": True, "layout": "none"}
        super().__init__(size, looks.DPI, **plain)
        Canvas(self)
        self.patch.set(**looks.ARTIST)
        self.alt = ""
        self.boxes: list[Box] = []  # one for each drawing
        self.untitled = (0.0, height)  # the heights between the sentence and the title
        self.regions: list[Region] = []  # what can be pointed at
        self.sheet = Sheet(self)
        _show_as_it_is()

    def png(self, scale: float = 1) -> bytes:
        """With `scale` times as many pixels each way."""
        stream = io.BytesIO()
        with _RENDERING:
            given = self.canvas
            canvas = given if isinstance(given, Canvas) else Canvas(self)
            self.set_canvas(given)  # pyplot may have adopted the figure
            own_dpi = self.dpi
            self.set_dpi(own_dpi * scale)
            try:
                canvas.draw()
                image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
            finally:
                self.set_dpi(own_dpi)
        image.save(stream, "png", compress_level=1)
        return stream.getvalue()

    def savefig(self, *arguments: Any, title: bool = True, **settings: Any) -> None:
        file = arguments[0] if arguments else settings.get("fname")
        kind = saving.kind_of(file, settings.get("format"))
        ours: looks.Look = {"dpi": "figure", "transparent": False, "pad_inches": 0.1}
        if not settings.get("transparent"):
            ours.update(facecolor="auto", edgecolor="auto")
        with _RENDERING, ExitStack() as undo:
            width, top = self.get_size_inches()
            bottom = 0.0
            if not title:
                bottom, top = np.divide(self.untitled, looks.DPI)
                for text in self.findobj(lambda artist: artist.get_gid() in ("title", "sentence")):
                    undo.callback(text.set_visible, text.get_visible())
                    text.set_visible(False)
            ours["bbox_inches"] = Bbox.from_extents(0, bottom, width, top)
            undo.enter_context(saving.embedding_fonts(file, kind, self._name_the_fonts()))
            if kind in saving.POSTSCRIPT:
                undo.enter_context(saving.without_transparency(self))
            super().savefig(*arguments, **ours | settings)

    def _name_the_fonts(self) -> set[str]:
        """Our renderer finds the fonts that a text needs, but those for SVG and PDF must be told. Returns them all."""
        families = set()
        for axes in self.axes:
            axes.get_xticklabels()  # ticks have no text until they are asked for it
            axes.get_yticklabels()
        for text in self.findobj(Text):
            text.set_text(fonts.without_boxes(text.get_text()))
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *fonts.families_for(text.get_text())])))
            if text.get_text():
                families.update(text.get_fontfamily())
        return families

    def text(self, x: Any, y: Any, s: str, fontdict: looks.Look | None = None, **look: Any) -> Text:
        return super().text(x, y, s, **looks.of_text((fontdict or {}) | look))

    def legend(self, *arguments: Any, **look: Any) -> Legend:
        return looks.finish_legend(super().legend(*arguments, **looks.of_legend(look)))

    def _repr_png_(self) -> tuple[bytes, dict[str, str]]:
        return self.png(), {"alt": self.alt}

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"


def _show_as_it_is() -> None:
    """Once pyplot has drawn in a notebook, IPython crops every Figure and drops its `alt`, unless told otherwise."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if formatter := getattr(shell, "display_formatter", None):
        formatter.formatters["image/png"].for_type(Picture, Picture._repr_png_)
