"""The controls that choose the graphs and the grid."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from wclique.experiments.instances import generated, is_named_as_graph
from wclique.experiments.settings import listed_in, several
from wclique.search.registry import ALPHA, L
from wclique.widgets.toolkit import controls

_GIVEN = "your graphs"
_RANDOM = "random"
_FILES = "your files"
_SHOWN_FOR = {
    "n": [_RANDOM],
    "density": [_RANDOM],
    "seeds": [_RANDOM],
    "files": [_FILES],
    "add": [_FILES],
    "weights": [_FILES, _GIVEN],
}
_WEIGHTS = {"their own": "file", "all 1": "unit", "i mod 200 + 1": "mod200"}
_FIRST_LS = (2, 4, 8, 12, 16, 20, 24)
_FIRST_ALPHAS = (0, 0.6, 0.7, 0.8, 0.9, 1)
_NOTHING = ("choose…", "")
_MOST_OFFERED = 200


class Chosen(NamedTuple):
    graphs: Any  # as for `sweep`, or None until files are named
    weights: str
    ls: list[int]
    alphas: list[float]
    limit: int


class Choices:
    """`ls` and `alphas` are where the grid starts, and `own_folder` is not offered as a folder of graphs."""

    def __init__(
        self, add: controls.AddControl, on_change: Callable[[], None], given: Any, ls: Any, alphas: Any, own_folder: str
    ) -> None:
        self._given = given
        self._own_folder = own_folder
        self._on_change = on_change
        sources = [_RANDOM, _FILES] if given is None else [_GIVEN, _RANDOM, _FILES]
        self._controls = {
            "graphs": controls.menu("graphs", sources, sources[0], 190),
            "n": controls.slider("n", 120, 10, 1000, 10, width=200),
            "density": controls.slider("density", 0.85, 0.05, 0.95, width=220),
            "seeds": controls.box("how many", 8, 1, 100),
            "files": controls.text("files", "a folder, a file, or **/*.clq", 300),
            "add": controls.menu("add", [_NOTHING], "", 135),
            "weights": controls.menu("weights", _WEIGHTS.items(), "file", 210),
            "l": controls.text("values of l", "such as 8, 12", 290, _listed("l", ls, _FIRST_LS)),
            "alpha": controls.text("values of α", "such as 0.6, 0.8", 290, _listed("alpha", alphas, _FIRST_ALPHAS)),
            "limit": controls.box("limit in s", 2, 1, 3600, 2),
        }
        special = {"graphs": self._change_source, "add": self._add_place}
        for name, control in self._controls.items():
            add(name, control, special.get(name, on_change))
        self.of_graphs = [self._controls[name] for name in ("graphs", *_SHOWN_FOR)]
        self.of_grid = [self._controls[name] for name in ("l", "alpha", "limit")]
        self._show_source()

    def snapshot(self) -> Callable[[], Chosen]:
        """The values are taken now and checked later, so that a bad one ends the sweep of the earlier ones."""
        values = {name: control.value for name, control in self._controls.items()}

        def check() -> Chosen:
            ls = sorted({*map(L.parse, listed_in("l", values["l"]))})
            alphas = sorted({*map(ALPHA.parse, listed_in("alpha", values["alpha"]))})
            weights = values["weights"] if values["graphs"] in _SHOWN_FOR["weights"] else "file"
            return Chosen(self._graphs(values), weights, ls, alphas, values["limit"])

        return check

    def _graphs(self, values: dict[str, Any]) -> Any:
        if values["graphs"] == _RANDOM:
            return generated("random", n=values["n"], density=round(values["density"], 2), seeds=values["seeds"])
        if values["graphs"] == _GIVEN:
            return self._given
        return _places_in(values["files"]) or None

    def _change_source(self) -> None:
        self._show_source()
        self._on_change()

    def _show_source(self) -> None:
        source = self._controls["graphs"].value
        for name, sources in _SHOWN_FOR.items():
            controls.show(self._controls[name], source in sources)
        if source == _FILES:
            self._controls["add"].options = [_NOTHING, *((place, place) for place in _places_here(self._own_folder))]
            self._controls["add"].value = ""

    def _add_place(self) -> None:
        if place := self._controls["add"].value:
            files = self._controls["files"]
            files.value = "; ".join(dict.fromkeys([*_places_in(files.value), place]))
            self._controls["add"].value = ""


def _listed(name: str, values: Any, usual: tuple[float, ...]) -> str:
    return ", ".join(map(str, usual if values is None else several(name, values)))


def _places_in(text: str) -> list[str]:
    """Semicolons separate them, unless the whole text is one path. Windows copies a path with quotes."""
    parts = [text] if os.path.exists(os.path.expanduser(text)) else text.split(";")
    return [place for part in parts if (place := part.strip().strip('"'))]


def _places_here(own_folder: str) -> list[str]:
    """The folders and the graph files beside the notebook."""
    folders = []
    files = []
    with suppress(OSError):  # a path can still be typed
        for name in sorted(os.listdir()):
            if name.startswith((".", "__")) or os.path.abspath(name) == os.path.abspath(own_folder):
                continue
            if os.path.isdir(name):
                folders.append(name + os.sep)
            elif is_named_as_graph(name):
                files.append(name)
    return (folders + files)[:_MOST_OFFERED]
