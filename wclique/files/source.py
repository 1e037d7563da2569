"""A file as bytes and as text, and what a reader makes of it."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import IO, Any

from wclique._base.resources import format_bytes, require_memory
from wclique.errors import InputError, InputWarning, quoted, warn
from wclique.graphs.graph import Graph

MAX_BYTES = 4_000_000_000
Readable = str | os.PathLike[str] | IO[Any]
Column = str | int  # its name in the header, or its position from 1
COMPRESSORS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ\0": lzma}  # by their first bytes
# A list of names is too short to tell the Latin code pages apart, so only the commonest of them is a candidate.
_ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]
_ENCODINGS += ["cp1252", "cp1251", "cp932", "cp949", "gb18030", "big5"]
_CHUNK_BYTES = 16 << 20
_HEAD_BYTES = 200_000
_LONGEST_CAUSE = 200  # a parser may quote the whole file


@dataclass(frozen=True)
class Source:
    name: str
    raw: bytes
    encoding: str | None = None
    columns: tuple[Column, ...] = ()  # of an edge list, if the user has chosen them

    @property
    def suffix(self) -> str:
        return PurePath(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower())).suffix

    @property
    def is_workbook(self) -> bool:
        if self.raw.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an old or password-protected Excel file; save it as .xlsx or CSV")
        return self.raw.startswith(b"PK\x03\x04")

    @cached_property
    def codec(self) -> str:
        """The encoding that was given, or else the one that is detected."""
        if self.encoding or (self.raw.isascii() and b"\0" not in self.raw):
            return self.encoding or "ascii"
        import chardet

        if detected := chardet.detect(self.raw, max_bytes=len(self.raw), include_encodings=_ENCODINGS)["encoding"]:
            return str(detected)
        raise InputError("this is a binary file in no format that wclique reads; if it is text, give --encoding")

    @cached_property
    def utf8(self) -> bytes:
        """With plain line ends."""
        data = self.raw
        if self.codec != "ascii" or self.encoding:  # ASCII is UTF-8 already
            with translated_errors(f"cannot read it as {self.codec} text; give another --encoding"):
                data = data.decode(self.codec).encode()
        if b"\0" in data:
            raise InputError("this is a binary file in no format that wclique reads")
        data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
        data = re.sub(rb"\r+\n|\r", b"\n", data) if b"\r" in data else data
        fenced = re.fullmatch(rb"```[\w-]*(\n.*\n)```\s*", data, re.S)  # copied from Markdown
        return fenced[1] if fenced else data

    @cached_property
    def text(self) -> str:
        return self.utf8.decode()

    @cached_property
    def head(self) -> str:
        """The first whole lines, or the start of a very long one. A workbook has none."""
        if self.is_workbook:
            return ""
        head = self.utf8[:_HEAD_BYTES].decode(errors="ignore")
        return head if len(self.utf8) <= _HEAD_BYTES else head.rpartition("\n")[0] or head

    @cached_property
    def lines(self) -> list[str]:
        """Those of the head that are neither blank nor comments."""
        lines = (line.strip() for line in self.head.split("\n"))
        return [line for line in lines if line and line[0] not in "%#"]

    def opens_with(self, pattern: str) -> bool:
        return bool(re.match(pattern, "\n".join(self.lines[:50]) + "\n", re.I))

    def require_memory(self, per_byte: int, per_line: int = 0) -> None:
        needed = per_byte * len(self.utf8) + per_line * self.utf8.count(b"\n")
        require_memory(needed, "reading the file", "use a part of the graph, or DIMACS, which takes the least")


@dataclass(frozen=True)
class Reading:
    """A graph, and where in its file each part of it stood."""

    graph: Graph
    vertex_weights: str | None = None  # such as "the n lines"
    edge_weights: str | None = None
    ends: tuple[Column, ...] | None = None
    format: str = ""
    guessed_encoding: str | None = None  # a code page, which a list of names cannot settle for certain

    def facts(self) -> dict[str, Any]:
        return {
            "format": self.format,
            "vertices": self.graph.n,
            "edges": self.graph.m,
            "ends": self.ends,
            "vertex_weights": self.vertex_weights,
            "edge_weights": self.edge_weights,
        }

    def summary(self) -> str:
        vertices = "1 vertex" if self.graph.n == 1 else f"{self.graph.n:,} vertices"
        edges = "1 edge" if self.graph.m == 1 else f"{self.graph.m:,} edges"
        parts = [f"{vertices} and {edges} in the format {self.format}"]
        if self.guessed_encoding:
            parts.append(f"text taken to be {self.guessed_encoding}")
        if self.graph.loops:
            parts.append(f"{len(self.graph.loops):,} self-loop(s)")
        if self.ends:
            parts.append(f"ends from columns {quoted(self.ends[0])} and {quoted(self.ends[1])}")
        parts.append(f"vertex weights from {self.vertex_weights}" if self.vertex_weights else "each vertex weighs 1")
        if self.graph.n and not self.graph.w.any():
            parts.append("they are all 0, so to count the vertices use the weights unit")
        if self.edge_weights:
            parts.append(f"edge weights from {self.edge_weights}")
        return "; ".join(parts)


def open_source(file: Readable, encoding: str | None = None) -> Source:
    """Read a path, "-" for standard input, or an open file."""
    if isinstance(file, str) and file == "-":
        return _load("standard input", sys.stdin.buffer, encoding)
    if isinstance(file, str | os.PathLike):
        try:
            with open(os.path.expanduser(file), "rb") as stream:
                return _load(os.fspath(file), stream, encoding)
        except OSError as error:
            raise InputError(f"cannot read {os.fspath(file)}: {error.strerror or error}") from None
    if not hasattr(file, "read"):
        raise InputError(f"expected a path or an open file, not {quoted(file)}")
    return _load(str(getattr(file, "name", "the file")), file, "utf-8" if isinstance(file, io.TextIOBase) else encoding)


def _load(name: str, stream: IO[Any], encoding: str | None) -> Source:
    data = _read_within_limits(name, stream)
    for magic, module in COMPRESSORS.items():
        if data.startswith(magic):
            with translated_errors(f"{name}: the compressed data is damaged or cut short"):
                data = _read_within_limits(name, module.open(io.BytesIO(data)))
    return Source(name, data, encoding)


def _read_within_limits(name: str, stream: IO[Any]) -> bytes:
    buffer = io.BytesIO()
    while chunk := stream.read(_CHUNK_BYTES):
        buffer.write(chunk.encode() if isinstance(chunk, str) else chunk)
        if buffer.tell() > MAX_BYTES:
            limit = format_bytes(MAX_BYTES)
            raise InputError(f"{name} is past the limit of {limit}, decompressed; use a part of the graph")
        require_memory(2 * buffer.tell(), f"reading {name}", "use a part of the graph, or a larger machine")
    return buffer.getvalue()


@contextmanager
def translated_errors(message: str) -> Iterator[None]:
    """Libraries raise almost anything on a damaged file, from KeyError to RecursionError."""
    try:
        yield
    except (InputError, InputWarning, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:_LONGEST_CAUSE] or type(error).__name__
        raise InputError(f"{message} ({cause})") from None


def line_error(row: int, message: str) -> InputError:
    return InputError(f"line {row + 1}: {message}")


def directed_error(fix: str) -> InputError:
    return InputError(f"the graph is directed and a clique needs an undirected one; if direction means nothing, {fix}")


def refuse_entities(xml: bytes) -> None:
    if b"<!ENTITY" in xml.replace(b"\0", b""):  # without zeros, UTF-16 looks the same
        raise InputError("the XML declares entities, which can expand without limit; remove its DOCTYPE")


def check_edge_count(announced: int, listed: int, graph: Graph) -> None:
    """A header may count the lines, or the distinct edges once or twice."""
    loops = len(graph.looped)
    if announced in (listed, graph.m, graph.m + loops, 2 * graph.m + loops, 2 * (graph.m + loops)):
        return
    message = f"the header announces {announced} edges, but the file has {listed}"
    if announced > listed:
        raise InputError(f"{message}; it seems cut short, and if it is not, correct the header")
    warn(message)
