"""What `wclique app` shows."""

import os

import ipywidgets as ui

from wclique._base.lessons import APP_FILE, APP_FOLDER
from wclique.files.reading import read
from wclique.widgets.explorer.panel import Explorer

_STYLE = "<style>.wclique-app { max-width: 1800px; margin: auto; }</style>"


def explorer_page() -> ui.VBox:
    os.chdir(os.environ.get(APP_FOLDER, "."))  # a typed path starts where the command was given
    file = os.environ.get(APP_FILE)
    explorer = Explorer(read(file) if file else None, "otclique", "tree", {}, shows_code=False)
    return ui.VBox([ui.HTML(_STYLE, layout={"display": "none"}), explorer]).add_class("wclique-app")
