"""Controls that choose a graph: a generator, an example, or the user's own."""

import io
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from wclique import examples, generators
from wclique.errors import InputError, warnings_into
from wclique.files.formats import FORMATS
from wclique.files.reading import reading_of
from wclique.files.source import Reading
from wclique.graphs.graph import Graph
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import spelled
from wclique.widgets.toolkit.upload import MOST_MEGABYTES, Upload

BY_HAND = "check by hand"
FILE = "your file"
GIVEN = "your graph"
_WEIGHTED = ("weights", "on edges", "seed")
_IN_SIGHT = ("n", "density", "radius", "length", "distance", "bids", "goods")
_LONGEST_WORD = {"Hamming": 10, "Johnson": 12, "code": 12}  # about a thousand vertices
_SOURCES: dict[str, tuple[Callable[..., Graph], tuple[str, ...]]] = {
    "random": (generators.random, ("n", "density", *_WEIGHTED)),
    "planted clique": (generators.planted, ("n", "density", "size", *_WEIGHTED)),
    "Hamming": (generators.hamming, ("length", "distance", *_WEIGHTED)),
    "Johnson": (generators.johnson, ("length", "ones", "distance", *_WEIGHTED)),
    "geometric": (generators.geometric, ("n", "radius", *_WEIGHTED)),
    "auction": (generators.auction, ("bids", "goods", "seed")),
    "code": (generators.code, ("length", "distance", "ones", "cycle")),
    BY_HAND: (examples.by_hand, ()),
    "OTClique example": (examples.otclique_example, ()),
    "VCTable example": (examples.vctable_example, ()),
    "EWCLIQUE example": (examples.ewclique_example, ()),
    "karate club": (examples.karate_club, ()),
    "Les Misérables": (examples.les_miserables, ()),
}


@dataclass(eq=False)
class Choice:
    """A graph as the controls described it. It is made on first use, off the interface's thread."""

    name: str
    code: str
    make: Callable[[], Graph | Reading]
    is_file: bool = False
    warnings: list[str] = field(default_factory=list)
    what_was_read: str = ""

    @cached_property
    def graph(self) -> Graph:
        self.warnings.clear()
        with warnings_into(self.warnings):
            made = self.make()
        if isinstance(made, Reading):
            self.what_was_read = f"read {made.summary()}"
            return made.graph
        return made

    def is_same_as(self, other: "Choice") -> bool:
        """A file may have changed since it was read."""
        return self is other or (self.code == other.code and not self.is_file)


class GraphPicker:
    """With `keeps_uploads`, an uploaded file is written to disk, so that the code on show can read it."""

    def __init__(
        self,
        add: controls.AddControl,
        given: Graph | None,
        on_change: Callable[[], None],
        on_upload: Callable[[str], None],
        on_error: Callable[[BaseException], None],
        keeps_uploads: bool,
    ) -> None:
        self._keeps_uploads = keeps_uploads
        self._given = given
        self._on_change = on_change
        self._uploaded: tuple[str, bytes] | None = None
        self._upload_path = ""
        names = [*_SOURCES, FILE]
        if given is not None:
            names.insert(0, GIVEN)
        self._source = add("graph", controls.menu("graph", names, names[0], 180), self._changed)
        self._parameters = {name: add(name, control, self._changed) for name, control in _new_parameters().items()}
        self._path = add("path", controls.text("path", "type a path, or press Upload", 300), self._path_typed)
        self._parameters["path"] = self._path
        self._upload = add("upload", Upload(on_upload, on_error), self._file_arrived)
        self.knobs = [self._source, *(self._parameters[name] for name in _IN_SIGHT)]
        self.settings = [control for name, control in self._parameters.items() if name not in _IN_SIGHT] + [
            self._upload
        ]
        self.choice = self._describe()

    def _describe(self) -> Choice:
        source = self._source.value
        given = self._given
        if source == FILE:
            self._offer(("format", "columns", "encoding", "rule", "path"))
            return self._file()
        if source == GIVEN and given is not None:
            self._offer(())
            return Choice(GIVEN, "", lambda: given)
        function, names = _SOURCES[source]
        self._offer(names)
        self._fit_ranges(source)
        return _generated(source, function, {name: round(self._parameters[name].value, 2) for name in names})

    def _offer(self, names: tuple[str, ...]) -> None:
        for name, control in self._parameters.items():
            controls.show(control, name in names)

    def _fit_ranges(self, source: str) -> None:
        """So that no control offers a value that the generator refuses."""
        parameters = self._parameters
        parameters["length"].max = _LONGEST_WORD.get(source, parameters["length"].max)
        for name, limit in (("size", "n"), ("ones", "length"), ("distance", "length"), ("cycle", "length")):
            if name in _SOURCES[source][1]:
                parameters[name].max = parameters[limit].value

    def _changed(self) -> None:
        self.choice = self._describe()
        self._on_change()

    def _path_typed(self) -> None:
        if self._path.value:
            self._uploaded = None
            self._changed()

    def _file_arrived(self) -> None:
        if self._upload.value:
            file = self._upload.value[-1]
            self._uploaded = (file["name"], bytes(file["content"]))
            self._upload_path = _stored(*self._uploaded) if self._keeps_uploads else file["name"]
            self._path.value = ""
            self._source.value = FILE
            self._changed()

    def _file(self) -> Choice:
        rule = self._parameters["rule"].value
        options: dict[str, Any] = {} if rule == "file" else {"weights": rule}
        if (format := self._parameters["format"].value) != controls.AUTOMATIC:
            options["format"] = format
        if typed := self._parameters["columns"].value.strip():
            names = tuple(name.strip() for name in typed.split(","))
            options["columns"] = tuple(map(int, names)) if all(map(str.isdecimal, names)) else names
        if encoding := self._parameters["encoding"].value.strip():
            options["encoding"] = encoding
        name, content = self._uploaded or (self._path.value.strip().strip('"'), None)

        def load() -> Reading:
            if not name or name == "-":
                raise InputError(f"Upload a graph file of up to {MOST_MEGABYTES} MB, or type its path.")
            if content is None:
                return reading_of(name, **options)
            stream = io.BytesIO(content)
            stream.name = name
            return reading_of(stream, **options)

        more = f", {spelled(options)}" if options else ""
        path = self._upload_path if self._uploaded else name
        return Choice(name, f"graph = wclique.read({path!r}{more})", load, is_file=True)


@cache
def _uploads_folder() -> tempfile.TemporaryDirectory[str]:
    """It is removed when Python ends."""
    return tempfile.TemporaryDirectory(prefix="wclique-uploads-")


def _stored(name: str, content: bytes) -> str:
    """In a folder of its own, since it keeps its name and may share that with an earlier upload."""
    path = Path(tempfile.mkdtemp(dir=_uploads_folder().name), Path(name).name)
    path.write_bytes(content)
    return str(path)


def _new_parameters() -> dict[str, Any]:
    return {
        "n": controls.slider("n", 100, 1, 1000),
        "density": controls.slider("density", 0.8, 0.0, 1.0, 0.01),
        "radius": controls.slider("radius", 0.4, 0.0, 1.0, 0.01),
        "size": controls.box("size", 20, 0, 1000, 2),
        "length": controls.slider("length", 8, 1, 10),
        "ones": controls.box("ones", 4, 0, 14, 2),
        "distance": controls.slider("distance", 4, 1, 8),
        "cycle": controls.box("cycle", 4, 1, 20, 2),
        "bids": controls.slider("bids", 80, 1, 1000),
        "goods": controls.slider("goods", 30, 1, 200),
        "weights": controls.box("weights 1 to", 9, 1, 10**9),
        "on edges": controls.switch("on edges"),
        "seed": controls.box("seed", 49, 0, 10**9, 2),
        "format": controls.menu("format", [controls.AUTOMATIC, *FORMATS], controls.AUTOMATIC, 170),
        "columns": controls.text("columns", "A,B or A,B,W", 190),
        "encoding": controls.text("encoding", "detected", 170),
        "rule": controls.menu("weights", ["file", "unit", "mod200"], "file", 140),
    }


def _generated(source: str, function: Callable[..., Graph], arguments: dict[str, Any]) -> Choice:
    if "weights" in arguments:
        arguments["weights"] = (1, arguments["weights"])
    on_edges = arguments.pop("on edges", False)
    name = f"{source} ({spelled(arguments)})" if arguments else source
    code = f"graph = {function.__module__}.{function.__name__}({spelled(arguments)})"
    if not on_edges:
        return Choice(name, code, lambda: function(**arguments))
    weights = arguments["weights"]
    seed = arguments["seed"]
    name += " with weights on its edges"
    code += f"\ngraph = wclique.generators.with_random_edge_weights(graph, {weights}, seed={seed})"
    return Choice(name, code, lambda: generators.with_random_edge_weights(function(**arguments), weights, seed=seed))
