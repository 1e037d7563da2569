"""What every panel has: a picture, a status line, named controls and background workers."""

import io
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from html import escape
from typing import Any, ClassVar, NamedTuple

import ipywidgets as ui
from IPython.display import display

from wclique.errors import InputError
from wclique.views.toolkit.looks import DPI
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Action
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.picture_widget import PictureWidget
from wclique.widgets.toolkit.save_bar import PICTURE_TYPES, MakeFile, SaveBar
from wclique.widgets.toolkit.worker import Worker

WORKING = "<progress></progress>"
_is_quiet: ContextVar[bool] = ContextVar("is_quiet", default=False)


class Panel(ui.VBox):
    """A widget that computes in the background, so that its controls never freeze.

    Running again the cell that made it closes it, which ends its search and frees its memory.

    Attributes
    ----------
    controls : dict
        Its controls by name. Setting `panel.controls["l"].value` is the same as moving that slider.
    picture : Picture or None
        What it shows now. It is yours to keep.
    error : str
        The error that it shows, or "".
    """

    advice: ClassVar[dict[str, str]] = {}  # where the library's messages advise a flag, a panel names its control

    def __init__(self) -> None:
        _require_ipywidgets_8()
        super().__init__()
        _replace_earlier(self)
        self.add_class("wclique")
        self.controls: dict[str, Any] = {}
        self.error = ""
        self._workers: list[Worker] = []
        self._painter = self._new_worker()
        self._saver = self._new_worker()
        self._status = ui.HTML().add_class("wclique-status")
        self._line = ui.HBox([self._status]).add_class("wclique-line")
        self._saves = SaveBar()
        for kind in PICTURE_TYPES:
            self._add_save(kind.upper(), f"Save this picture as {kind.upper()}", partial(self._picture_file, kind))
        self._screen = PictureWidget(self._new_worker(), lambda: self._guarded(self._redraw))

    @property
    def picture(self) -> Picture | None:
        return self._screen.picture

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
        _close_all([*self.children, *getattr(self, "controls", {}).values()])
        self._forget()

    def _ipython_display_(self) -> None:
        display(self._repr_mimebundle_(), raw=True)
        self._screen.still = display(self._screen.as_still(), raw=True, display_id=True)

    def _is_idle(self) -> bool:
        return all(worker.idle.is_set() for worker in self._workers)

    def _redraw(self) -> None:
        """Ask for the picture of the controls as they are."""

    def _forget(self) -> None:
        """Let go of results and their tables, because a notebook's `Out` holds on to a closed panel."""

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

    def _add_fold(self, label: str, tooltip: str, content: Any) -> Any:
        """A button that shows and hides it."""
        button = controls.toggle(label, tooltip)
        controls.show(content, False)
        return self._add(f"unfold {label.lower()}", button, lambda: controls.show(content, button.value))

    def _on_key(self, handle: Callable[[str], None]) -> None:
        """For the picture's `taken_keys`."""
        self._screen.listen("keydown", lambda message: self._respond(lambda: handle(message["key"])))

    def _on_action(self, handle: Callable[[Action], None]) -> None:
        """For a click, or Enter, on a region that has an action."""
        self._screen.takes_actions = True
        self._screen.listen("action", lambda message: self._respond(lambda: handle(tuple(message["action"]))))

    def _add_save(self, label: str, tooltip: str, make: MakeFile) -> None:
        button = controls.button(label, tooltip)
        self._add(f"save {label.lower()}", button, lambda: self._saver.submit(lambda: self._saves.offer(make)))
        self._saves.children += (button,)

    def _picture_file(self, kind: str) -> tuple[str, bytes]:
        if (picture := self.picture) is None or self._screen.stale:
            raise InputError("there is no picture to save yet")
        stream = io.BytesIO()
        picture.savefig(stream, format=kind, dpi=2 * DPI)
        return f"picture.{kind}", stream.getvalue()

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """The controls that this thread sets meanwhile only show their values, and ask for nothing."""
        token = _is_quiet.set(True)
        try:
            yield
        finally:
            _is_quiet.reset(token)

    def _respond(self, action: Callable[[], None]) -> None:
        """To the user. A link outlasts the new pictures of a running search, or nothing could be saved meanwhile."""
        if not _is_quiet.get():
            self._saves.withdraw_picture()
            self._guarded(action)

    def _guarded(self, action: Callable[[], None]) -> None:
        try:
            action()
        except Exception as error:
            self._fail(error)

    def _say(self, text: str = "", warnings: Iterable[str] = (), lead: str = "") -> None:
        """`lead` is HTML."""
        self.error = ""
        self._set_stale(False)
        notes = "".join(f"<div><b>Note:</b> {escape(self._advised(each))}.</div>" for each in warnings)
        self._status.value = f'<div class="wclique-said" title="{escape(text)}">{lead}{escape(text)}</div>{notes}'

    def _busy(self, text: str) -> None:
        """Until there is a new answer, the old picture must not look like it."""
        self._say(text, lead=WORKING)
        self._set_stale(True)

    def _fail(self, error: BaseException) -> None:
        self.error = self._advised(str(error)) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        self._set_stale(True)
        self._status.value = f'<span class="wclique-error" role="alert">{escape(self.error)}</span>'

    def _set_stale(self, stale: bool) -> None:
        self._screen.stale = stale
        for kind in PICTURE_TYPES:
            self.controls[f"save {kind}"].disabled = stale
        if stale:
            self._saves.withdraw_picture()

    def _advised(self, message: str) -> str:
        for flag, control in self.advice.items():
            message = message.replace(flag, control)
        return message


def _require_ipywidgets_8() -> None:
    """Colab has version 7 loaded from the start, whatever pip installs afterward."""
    if int(ui.__version__.partition(".")[0]) < 8:
        raise InputError(
            f"the panels need ipywidgets 8, and {ui.__version__} is loaded; install it and restart the kernel, and on "
            "Colab then run `from google.colab import output; output.enable_custom_widget_manager()`"
        )


# ipywidgets keeps every widget alive, and with it a panel's search and tables, until it is closed.


class _Execution(NamedTuple):
    message_id: str
    panels: list[Any]


_latest: dict[str, _Execution] = {}  # for each cell


def _replace_earlier(panel: Any) -> None:
    """Close the panels of this cell's previous execution, whose Stop buttons have vanished with its output."""
    request = _running_request()
    cell = request.get("metadata", {}).get("cellId")
    if not cell:
        return
    message_id = request["header"]["msg_id"]
    if cell in _latest and _latest[cell].message_id != message_id:
        for earlier in _latest.pop(cell).panels:
            earlier.close()
    _latest.setdefault(cell, _Execution(message_id, [])).panels.append(panel)


def _running_request() -> dict[str, Any]:
    """The message that the notebook's kernel is working on; empty outside a notebook."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None or not hasattr(shell, "get_parent"):
        return {}
    return shell.get_parent() or {}


def _close_all(widgets: Iterable[Any]) -> None:
    for widget in widgets:
        if isinstance(widget, ui.Widget) and widget.comm is not None:
            parts = [*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)]
            widget.close()
            _close_all(parts)
