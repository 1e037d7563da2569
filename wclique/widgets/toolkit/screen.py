"""The part of a panel that shows its picture."""

import threading
import time
from collections.abc import Callable
from typing import Any

import ipywidgets as ui

from wclique.search.search import check_abandoned
from wclique.views.toolkit import layout
from wclique.views.toolkit.easel import Easel
from wclique.views.toolkit.frame import Frame, frame_of
from wclique.views.toolkit.picture import Picture
from wclique.widgets.toolkit.picture_widget import Message, PictureWidget
from wclique.widgets.toolkit.worker import Worker

_LARGEST_QUICK_SCALE = 1.25  # a larger one would make a slider lag, so it waits until the controls rest
_LARGEST_SCALE = 4
_REST = 0.3  # seconds


class Screen(ui.VBox):
    """The picture, over a `footer`. Any thread may show one."""

    def __init__(self, footer: Any, sharpener: Worker) -> None:
        self.image = PictureWidget(layout={"width": "100%", "margin": "0"})
        self.image.show(frame_of(layout.message("Working…", "The first run compiles the search, which takes a while.")))
        self.image.listen("scale", self._rescale)
        super().__init__([self.image, footer], layout={"overflow": "hidden"})
        self._sharpener = sharpener
        self._wanted_scale = 1.0
        self.painting = threading.RLock()  # for all that follows
        self._easel = Easel()
        self._frame: Frame | None = None
        self._picture: Picture | None = None
        self._get_picture: Callable[[], Picture | None] | None = None  # until someone asks for the picture
        self._is_on_easel = False

    @property
    def picture(self) -> Picture | None:
        with self.painting:
            if self._get_picture:
                self.picture = self._get_picture()
            return self._picture

    @picture.setter
    def picture(self, picture: Picture | None) -> None:
        with self.painting:
            self._picture = picture
            self._get_picture = None
            self._is_on_easel = False

    @property
    def _quick_scale(self) -> float:
        return self._wanted_scale if self._wanted_scale <= _LARGEST_QUICK_SCALE else 1

    def paint(self, draw: Callable[[], Picture]) -> Frame:
        """The frame of one of our own views, which may draw over the last one."""
        with self.painting:
            return self._easel.paint(draw, self._quick_scale)

    def show(self, draw: Callable[[], Picture]) -> None:
        """Show one of our own views."""
        with self.painting:
            self.show_frame(self.paint(draw), self._easel.take)
            self._is_on_easel = True

    def show_picture(self, picture: Picture) -> None:
        """Show a picture that a user may hold."""
        self.show_frame(frame_of(picture, self._quick_scale), lambda: picture)

    def show_frame(self, frame: Frame, get_picture: Callable[[], Picture | None]) -> None:
        with self.painting:
            self._frame = frame
            self._picture = None
            self._get_picture = get_picture
            self._is_on_easel = False
            self.image.show(frame)
            self._sharpen_soon()

    def _rescale(self, message: Message) -> None:
        self._wanted_scale = min(max(1, message["scale"]), _LARGEST_SCALE)
        self._sharpen_soon()

    def _sharpen_soon(self) -> None:
        is_blurred = self._frame is not None and self._frame.scale < self._wanted_scale
        self._sharpener.submit(self._sharpen if is_blurred else None)

    def _sharpen(self) -> None:
        time.sleep(_REST)
        with self.painting:
            check_abandoned()
            # Taking the picture off the easel would make the next one slow.
            picture = self._easel.picture if self._is_on_easel else self.picture
            if picture and self._frame:
                scale = self._wanted_scale
                self._frame = self._frame._replace(png=picture.png(scale), scale=scale)
                self.image.show(self._frame)
