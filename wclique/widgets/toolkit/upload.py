"""A button that uploads a file in pieces. Jupyter drops a message of over 10 MB in silence, and the connection too."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from wclique.errors import InputError, quoted

MOST_MEGABYTES = 200


class Upload(anywidget.AnyWidget):
    """As in ipywidgets' FileUpload, `value` holds a dict with the file's "name" and "content"."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")

    value = traitlets.Any(())
    most_bytes = traitlets.Int(MOST_MEGABYTES * 10**6).tag(sync=True)
    piece_bytes = traitlets.Int(10**6).tag(sync=True)

    def __init__(self, on_start: Callable[[str], None], on_error: Callable[[BaseException], None]) -> None:
        super().__init__()
        self._on_start = on_start
        self._on_error = on_error
        self._pieces: list[bytes] = []
        self.on_msg(self._receive)

    def _receive(self, widget: Any, message: dict[str, Any], buffers: list[Any]) -> None:
        if message["kind"] == "start":
            self._pieces = []
            self._on_start(f"Uploading {quoted(message['name'])}…")
        elif message["kind"] == "piece":
            self._pieces.append(bytes(buffers[0]))
        elif message["kind"] == "end":
            content = b"".join(self._pieces)
            self._pieces = []
            self.value = ()  # so that the same file counts as new
            self.value = ({"name": message["name"], "content": content},)
        elif message["kind"] == "too large":
            advice = 'set "graph" to "your file" and type its path'
            self._on_error(InputError(f"{quoted(message['name'])} is over {MOST_MEGABYTES} MB: {advice}"))
        else:
            self._on_error(InputError(f"the browser could not read {quoted(message['name'])}"))
