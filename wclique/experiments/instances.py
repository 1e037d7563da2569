"""The graphs of a sweep: given, read from files, or generated."""

import glob
import hashlib
import inspect
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from wclique import generators
from wclique._base.outputs import one_line
from wclique._base.parameters import Option, whole
from wclique.errors import InputError, OutOfMemory, quoted, warn, warnings_into
from wclique.experiments.rows import HEADER
from wclique.experiments.settings import combinations, several
from wclique.files.cells import cleaned
from wclique.files.formats import FORMATS
from wclique.files.reading import WEIGHT_RULES, read
from wclique.files.source import Source
from wclique.graphs.graph import Graph, changed, without_loops
from wclique.graphs.objects import as_graph
from wclique.search.search import check_abandoned

GENERATOR = Option("generator", str, "", choices=tuple(name for name in generators.__all__ if "_" not in name))
_RANGES = ("weights", "edge_weights")
_KEPT_BYTES = 100 << 20  # the graphs past this are made again when their turn comes
_MOST_NAMED = 8  # of the files that are left out
_DIGITS = 15  # of a fingerprint
_GRAPH_SUFFIXES = {suffix for format in FORMATS.values() for suffix in format.suffixes}


@dataclass(frozen=True, repr=False)
class Instance:
    """A graph that is made when it is needed."""

    name: str
    make: Callable[[], Graph]
    family: str = ""
    seed: int | None = None
    density: float | None = None  # as asked of the generator
    file: str = ""  # which is also its name, if another graph shares the short one
    was_found: bool = False  # in a folder or by a pattern, so that it may be no graph

    def __repr__(self) -> str:
        return f"<{self.name}>"


@dataclass(frozen=True)
class Known:
    """An instance that has been looked at, with its columns of a sweep's rows."""

    columns: dict[str, Any]
    make: Callable[[], Graph]
    short_name: str = ""  # what it would be called if no other graph shared its name

    def graph(self) -> Graph:
        with warnings_into([]):  # they were given at the first look
            graph = self.make()
        if fingerprint(graph) != self.columns["fingerprint"]:
            raise InputError(f"{self.columns['instance']} changed while the sweep ran")
        return changed(graph, labels=range(graph.n))  # smaller to send, and a label may not pickle


def generated(generator: str = "random", *, seeds: int | Iterable[int] = 5, **parameters: Any) -> list[Instance]:
    """Graphs for `sweep` and `tune`, one for each combination of the parameters and each seed.

    They are made only when needed; `make()` gives the Graph of one.

    Parameters
    ----------
    generator : str
        The name of a function in `wclique.generators`.
    seeds : int or list of int
        A number k stands for the seeds 0 to k - 1.
    **parameters
        The generator's, each a value or a list. `weights` is one pair (low, high), and `edge_weights`, also a
        pair, moves the weight to the edges.

    Examples
    --------
    >>> generated("random", n=[50, 60], density=0.5, seeds=1)
    [<random n=50 density=0.5 seed=0>, <random n=60 density=0.5 seed=0>]
    """
    function = getattr(generators, GENERATOR.check(generator))
    accepted = inspect.signature(function).parameters
    offered = [*(name for name in accepted if name != "seed"), "edge_weights"]
    if unknown := [name for name in parameters if name not in offered]:
        raise InputError(f"{generator} has no parameter {quoted(unknown[0])}; it has {', '.join(offered)}, and seeds")
    for name, each in accepted.items():
        if each.default is each.empty and name not in parameters:
            raise InputError(f"{generator} needs the parameter {name}")
    listed = range(whole("seeds", seeds, 1, 10**6)) if isinstance(seeds, Integral) else several("seeds", seeds)
    seeded = "seed" in accepted or "edge_weights" in parameters
    grid = {name: [parameters[name]] if name in _RANGES else parameters[name] for name in offered if name in parameters}
    each_seed: list[int | None] = [whole("a seed", each) for each in listed] if seeded else [None]
    made = []
    for chosen in combinations(grid):
        family = " ".join([generator, *(f"{name}={_spelled(value)}" for name, value in chosen.items())])
        for seed in each_seed:
            make = partial(_generate, function, chosen | ({"seed": seed} if "seed" in accepted else {}), seed)
            name = f"{family} seed={seed}" if seeded else family
            made.append(Instance(name, make, family, seed, chosen.get("density")))
    return made


def from_files(path: Any, reader: Callable[[Any], Graph] = read) -> list[Instance]:
    """Of one file, of a folder or of a pattern."""
    if path == "-":
        raise InputError("a sweep reads its graphs again to resume, so it cannot take standard input; name a file")
    path = os.fspath(path)
    found = stands_for_several(path)
    return [
        Instance(PurePath(file).name, partial(reader, file), _folder_of(file), file=file, was_found=found)
        for file in (files_in(path) if found else [path])
    ]


def _folder_of(file: str) -> str:
    return cleaned(one_line(PurePath(os.path.abspath(os.path.expanduser(file))).parent.name))


def reweighted(graph: Graph, weights: str, problem: str) -> Graph:
    """A rule gives the weights that the problem adds up."""
    if weights == "file":
        return graph
    if problem == "edge-clique":
        return graph.with_weights("unit").with_edge_weights(weights)
    return graph.with_weights(weights)


def look_at(graphs: Any, weights: str = "file", problem: str = "clique") -> Iterator[Known]:
    """Makes each graph once, so that a bad file is found before any run."""
    instances = _instances(graphs, partial(read, weights=WEIGHT_RULES.check(weights)))
    instances = [replace(each, make=partial(_made_with, each.make, weights, problem)) for each in instances]
    shared = Counter(each.name for each in instances)
    used = Counter[str]()
    seen = set()
    kept = 0
    for instance, graph in _graphs_among(instances):
        name = cleaned(one_line((shared[instance.name] > 1 and instance.file) or instance.name))
        mark = fingerprint(graph)
        if (name, mark) in seen:
            warn(f"{name} is listed twice, and is run once")
            continue
        seen.add((name, mark))
        used[name] += 1
        kept += bytes_of(graph)
        columns = {
            "instance": f"{name} #{used[name]}" if used[name] > 1 else name,
            "fingerprint": mark,
            "family": instance.family,
            "graph_seed": instance.seed,
            "n": graph.n,
            "m": graph.m,
            "density": round(graph.density, 6) if instance.density is None else float(instance.density),
        }
        yield Known(
            columns,
            partial(as_graph, graph) if kept <= _KEPT_BYTES else instance.make,
            cleaned(one_line(instance.name)),
        )


def fingerprint(graph: Graph) -> str:
    """Of all that a search can see: the vertices' order, edges, weights and loops. Stored sweeps depend on it."""
    digest = hashlib.sha256()
    parts = [graph.adjacency.starts.astype("<i8"), graph.adjacency.neighbors.astype("<i4", copy=False)]
    for weights in filter(None, (graph.exact_weights, graph.exact_edge_weights)):
        parts += [weights.units.astype("<i8", copy=False), np.array([weights.decimals], "<i8")]
    parts.append(graph.looped.astype("<i8"))  # usually empty, which adds nothing
    for part in parts:
        digest.update(np.ascontiguousarray(part).data)
    return "g" + digest.hexdigest()[:_DIGITS]  # the letter keeps a spreadsheet from reading a number


def bytes_of(graph: Graph) -> int:
    per_vertex = 8 + 8  # its weight, and where its neighbors start
    per_end = 4 + 8 if graph.exact_edge_weights else 4  # the neighbor, and the edge's weight
    return per_vertex * graph.n + 2 * per_end * graph.m


def _instances(graphs: Any, reader: Callable[[Any], Graph]) -> list[Instance]:
    if not isinstance(graphs, Mapping):
        single = isinstance(graphs, np.ndarray) or hasattr(graphs, "nodes") or hasattr(graphs, "tocoo")
        listed = [graphs] if single else several("graphs", graphs)
        return [each for thing in listed for each in _as_instances(thing, reader)]
    named = []
    for name, thing in graphs.items():
        for each in _as_instances(thing, reader):
            if each.was_found:
                named.append(replace(each, name=f"{name}/{each.name}", family=str(name)))
            else:
                named.append(replace(each, name=str(name), file=""))
    return several("graphs", named)


def _graphs_among(instances: list[Instance]) -> Iterator[tuple[Instance, Graph]]:
    """Leaves out the files that hold no graph, and says which."""
    left_out = []
    for instance in instances:
        check_abandoned()
        # A shell expands graphs/* before we see it, so a README can also come in a list of files.
        if instance.file and (instance.was_found or len(instances) > 1) and is_plainly_no_graph(instance.file):
            left_out.append(instance.file)
            continue
        try:
            graph = instance.make()
        except InputError as error:
            if not instance.was_found or is_named_as_graph(instance.file) or isinstance(error, OutOfMemory):
                raise
            left_out.append(f"{instance.file} ({str(error).removeprefix(f'{instance.file}: ')})")
        else:
            yield instance, graph
    names = ", ".join(map(one_line, left_out[:_MOST_NAMED]))
    if len(left_out) > _MOST_NAMED:
        names += f" and {len(left_out) - _MOST_NAMED:,} more"
    if len(left_out) == len(instances):
        raise InputError(f"none of the files is a graph: {names}")
    if left_out:
        warn(f"left out {len(left_out):,} file(s) that hold no graph: {names}")


def _made_with(make: Callable[[], Graph], weights: str, problem: str) -> Graph:
    graph = make() if problem in ("independent-set", "cover") else without_loops(make())  # cliques ignore loops
    return reweighted(graph, weights, problem)


def _as_instances(thing: Any, reader: Callable[[Any], Graph]) -> list[Instance]:
    if isinstance(thing, Instance):
        return [thing]
    if isinstance(thing, str | os.PathLike):
        return from_files(thing, reader)
    if isinstance(thing, tuple | list) and not all(isinstance(edge, tuple | list) for edge in thing):
        raise InputError(f"graphs must be a flat list of graphs or paths, but it holds {quoted(thing)}")
    graph = as_graph(thing)
    return [Instance(one_line(graph.name) or "graph", lambda: graph)]


def _generate(function: Callable[..., Graph], parameters: dict[str, Any], seed: int | None) -> Graph:
    graph = function(**{name: value for name, value in parameters.items() if name != "edge_weights"})
    if "edge_weights" not in parameters:
        return graph
    return generators.with_random_edge_weights(graph, parameters["edge_weights"], seed=seed or 0)


def _spelled(value: Any) -> str:
    if isinstance(value, tuple | list):
        return "..".join(map(str, value))
    return f"{value:.12g}" if isinstance(value, float) else str(value)


# From a folder or a pattern to the files that may hold graphs.


_GRAPH_SUFFIXES |= {".b", ".edgelist", ".edges", ".gr", ".graph"}
_GRAPH_SUFFIXES -= {".json"}  # which holds anything
# Two words on a line make an edge, so prose cannot be told from a graph by reading it.
_PAPERWORK = re.compile(
    r"(read[-_ ]?me|licen[cs]e)\b.*|(authors|changelog|changes|citation|copying|makefile|notes?|notice|todo"
    r"|checksums|(md5|sha\d+)sums?)(\.txt)?",
    re.I,
)
_OTHER_SUFFIXES = re.compile(
    r"\.(md|rst|tex|bib|cff|pdf|docx?|html?|png|jpe?g|gif|svg|py|pyc|ipynb|sh|c|cpp|h|toml|ya?ml|log|md5|sha256|zip|tar)"
)


def stands_for_several(path: str) -> bool:
    """A file that is really called "a[1].clq" is no pattern."""
    path = os.path.expanduser(path)
    return os.path.isdir(path) or (not os.path.lexists(path) and glob.escape(path) != path)


def files_in(place: str) -> list[str]:
    """Of a folder with its subfolders, or of a pattern. Hidden files are not listed, as in a shell."""
    path = os.path.expanduser(place)
    is_folder = os.path.isdir(path)
    pattern = os.path.join(glob.escape(path), "**") if is_folder else path
    # Each file once, although ** or a link may lead to it in several ways.
    by_real_path: dict[str, str] = {}
    for file in sorted(filter(os.path.isfile, glob.glob(pattern, recursive=True)), key=_in_natural_order):
        by_real_path.setdefault(os.path.realpath(file), os.path.normpath(file))
    if not by_real_path:
        raise InputError(f"the folder {place} has no files" if is_folder else f"no file matches {quoted(place)}")
    return list(by_real_path.values())


def is_named_as_graph(file: str) -> bool:
    """If such a file cannot be read it is a damaged graph, which must not be passed over."""
    return Source(file, b"").suffix in _GRAPH_SUFFIXES


def is_plainly_no_graph(file: str) -> bool:
    """Paperwork, code, a picture, or the rows of a sweep."""
    if is_named_as_graph(file):
        return False
    if _PAPERWORK.fullmatch(PurePath(file).name) or _OTHER_SUFFIXES.fullmatch(Source(file, b"").suffix):
        return True
    path = Path(file).expanduser()
    with suppress(OSError):
        if path.is_file():  # a pipe can be read only once
            with path.open("rb") as stream:
                opening = stream.read(len(HEADER))
            return not opening or b"instance,method,l,alpha,status," in opening
    return False


def _in_natural_order(file: str) -> tuple[int, list[str | int]]:
    """A folder's own files first, and g2 before g10."""
    parts = re.split(r"([0-9]+)", file)
    return len(PurePath(file).parts), [int(part) if place % 2 else part for place, part in enumerate(parts)]
