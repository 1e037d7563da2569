"""What `wclique app` shows."""

import os

import ipywidgets as ui

from wclique._base.lessons import APP_FILE, APP_FOLDER
from wclique.files.reading import read
from wclique.widgets.explorer.panel import Explorer

_HEAD = """<style>
.wclique-app { max-width: 1800px; margin: auto; }
.wclique-app h1 { font-size: 20px; margin: 0; }
</style><h1>A maximum weight clique search, seen from inside</h1>"""


def explorer_page() -> ui.VBox:
    os.chdir(os.environ.get(APP_FOLDER, "."))  # a typed path starts where the command was given
    file = os.environ.get(APP_FILE)
    explorer = Explorer(read(file) if file else None, "otclique", "tree", {}, shows_code=False)
    return ui.VBox([ui.HTML(_HEAD), explorer]).add_class("wclique-app")
