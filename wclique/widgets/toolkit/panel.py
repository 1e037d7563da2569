"""What every panel has: a picture, a status line, named controls and background workers."""

import io
import time
from collections.abc import Callable, Iterable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as ui

from wclique.errors import InputError
from wclique.views.toolkit.picture import DPI, Picture
from wclique.views.toolkit.regions import Action
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.lifetime import close_all, replace_earlier
from wclique.widgets.toolkit.picture_widget import Message
from wclique.widgets.toolkit.save_bar import PICTURE_TYPES, MakeFile, SaveBar
from wclique.widgets.toolkit.screen import Screen
from wclique.widgets.toolkit.worker import Worker


class Panel(ui.VBox):
    """A widget that computes in the background, so that its controls never freeze.

    Running again the cell that made it closes it, which ends its search and frees its memory.

    Attributes
    ----------
    controls : dict
        Its controls by name. Setting `panel.controls["l"].value` is the same as moving that slider.
    picture : Picture or None
        What it shows now. It is yours to keep: the panel draws its next picture on another figure.
    error : str
        The error that it shows, or "".
    """

    def __init__(self) -> None:
        _require_ipywidgets_8()
        super().__init__()
        replace_earlier(self)
        self.add_class("wclique")
        self.controls: dict[str, Any] = {}
        self.error = ""
        self._workers: list[Worker] = []
        self._painter = self._new_worker()
        self._saver = self._new_worker()
        self._status = ui.HTML(layout={"min_height": "19px", "margin": "0 4px", "flex": "1 1 0"})
        self._status.add_class("wclique-status")
        self._saves = SaveBar()
        for kind in PICTURE_TYPES:
            self._add_save(kind.upper(), f"Save this picture as {kind.upper()}", partial(self._picture_file, kind))
        self._screen = Screen(ui.HBox([self._status, self._saves]), self._new_worker())

    @property
    def picture(self) -> Picture | None:
        return self._screen.picture

    @picture.setter
    def picture(self, picture: Picture | None) -> None:
        self._screen.picture = picture

    def wait(self, timeout: float = 300) -> "Panel":
        """Block until the panel has nothing left to compute, and return it."""
        deadline = time.monotonic() + timeout
        while not (self._is_idle() and self._is_idle()):  # twice, since one worker may hand work to another
            if time.monotonic() > deadline:
                raise TimeoutError(f"the panel was still busy after {timeout} s")
            time.sleep(0.002)
        return self

    def close(self) -> None:
        for worker in getattr(self, "_workers", ()):
            worker.submit(None)
        super().close()
        close_all([*self.children, *getattr(self, "controls", {}).values()])
        self._forget()

    def _is_idle(self) -> bool:
        return all(worker.idle.is_set() for worker in self._workers)

    def _forget(self) -> None:
        """Let go of results and their tables, because a notebook's `Out` holds on to a closed panel."""

    def _arrange(self, *rows: Any) -> None:
        self.children = rows

    def _new_worker(self) -> Worker:
        self._workers.append(Worker(self._fail))
        return self._workers[-1]

    def _add(self, name: str, control: Any, on_change: Callable[[], None]) -> Any:
        self.controls[name] = control
        if isinstance(control, ui.Button):
            control.on_click(lambda _: self._respond(on_change))
        else:
            control.observe(lambda _: self._respond(on_change), "value")
        return control

    def _listen(self, kind: str, handle: Callable[[Message], None], keys: Iterable[str] = ()) -> None:
        """For a "click", with "x" and "y" as shares from the top left; or a "keydown", whose "key" is among `keys`."""
        image = self._screen.image
        image.taken_keys = [*image.taken_keys, *keys]
        if kind == "click":
            image.takes_clicks = True
        image.listen(kind, lambda message: self._respond(lambda: handle(message)))

    def _on_action(self, handle: Callable[[Action], None]) -> None:
        """For a click, or Enter, on a region that has an action."""
        self._screen.image.takes_actions = True
        self._listen("action", lambda message: handle(tuple(message["action"])))

    def _add_save(self, label: str, tooltip: str, make: MakeFile) -> None:
        button = controls.button(label, tooltip)
        self._add(f"save {label.lower()}", button, lambda: self._saver.submit(lambda: self._saves.offer(make)))
        self._saves.children += (button,)

    def _picture_file(self, kind: str) -> tuple[str, bytes]:
        if (picture := self.picture) is None:
            raise InputError("there is no picture to save yet")
        stream = io.BytesIO()
        picture.savefig(stream, format=kind, dpi=2 * DPI)
        return f"picture.{kind}", stream.getvalue()

    def _respond(self, action: Callable[[], None]) -> None:
        """To the user. A link outlasts the new pictures of a running search, or nothing could be saved meanwhile."""
        self._saves.withdraw_picture()
        self._guarded(action)

    def _guarded(self, action: Callable[[], None]) -> None:
        try:
            action()
        except Exception as error:
            self._fail(error)

    def _say(self, text: str = "", warnings: Iterable[str] = ()) -> None:
        self.error = ""
        self._screen.image.stale = False
        self._status.value = " ".join([escape(text), *(f"<b>Note: {escape(each)}.</b>" for each in warnings)])

    def _fail(self, error: BaseException) -> None:
        self.error = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        self._screen.image.stale = True
        self._status.value = f'<span class="wclique-error" role="alert">{escape(self.error)}</span>'


def _require_ipywidgets_8() -> None:
    """Colab has version 7 loaded from the start, whatever pip installs afterward."""
    if int(ui.__version__.partition(".")[0]) < 8:
        raise InputError(
            f"the panels need ipywidgets 8, and {ui.__version__} is loaded; install it and restart the kernel, and on "
            "Colab then run `from google.colab import output; output.enable_custom_widget_manager()`"
        )
