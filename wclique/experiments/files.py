"""From a folder or a pattern to the files that may hold graphs."""

import glob
import os
import re
from contextlib import suppress
from pathlib import Path, PurePath

from wclique.errors import InputError, quoted
from wclique.experiments.rows import HEADER
from wclique.files.formats import FORMATS
from wclique.files.source import Source

_GRAPH_SUFFIXES = {suffix for format in FORMATS.values() for suffix in format.suffixes}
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
