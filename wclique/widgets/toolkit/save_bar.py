"""Saving through a download link, which works wherever the kernel runs and replaces no file."""

import base64
import threading
from collections.abc import Callable
from contextlib import suppress
from html import escape

import ipywidgets as ui

from wclique.errors import InputError

PICTURE_TYPES = ("svg", "pdf", "png")
MakeFile = Callable[[], tuple[str, bytes]]  # its name and its content


class SaveBar(ui.HBox):
    """The link, and after it the panel's buttons for saving."""

    def __init__(self) -> None:
        self.link = ui.HTML()
        super().__init__([self.link, ui.HTML("Save")])
        self.add_class("wclique-row").add_class("wclique-save")
        self._lock = threading.RLock()
        self._making = threading.Lock()
        self._offered: MakeFile | None = None  # for the link on show, or the one that is being made
        self._link_is_to_picture = False

    def offer(self, make: MakeFile) -> None:
        with self._lock:
            self._offered = make
            self._link_is_to_picture = False
            self.link.value = "Saving…"
        self._link_to(make)

    def renew(self) -> None:
        """Make a link to data anew, since they have changed. If there are none any more, it goes."""
        if (make := self._offered) and not self._link_is_to_picture:
            with suppress(InputError):
                self._link_to(make)

    def withdraw(self) -> None:
        with self._lock:
            self._offered = None
            self._link_is_to_picture = False
            self.link.value = ""

    def withdraw_picture(self) -> None:
        """A link to a picture goes when the user asks for another."""
        with self._lock:
            if self._link_is_to_picture:
                self.withdraw()

    def _link_to(self, make: MakeFile) -> None:
        with self._making:  # one at a time, so that an older file never replaces a newer one
            try:
                name, content = make()
            except BaseException:
                if self._offered is make:
                    self.withdraw()
                raise
            data = f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"
            link = f'<a role="link" download="{escape(name)}" href="{data}">Download {escape(name)}</a>'
            with self._lock:
                if self._offered is make:
                    self._link_is_to_picture = name.endswith(PICTURE_TYPES)
                    self.link.value = link
