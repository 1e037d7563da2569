"""Matrix Market. The scanner reads it, not SciPy, to keep decimals exact and to name the line at fault."""

import re

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted, warn
from wclique.files.cells import WHOLE
from wclique.files.matrix import graph_of_nonzeros
from wclique.files.scanner import ScannedText
from wclique.files.source import Reading, Source, line_error
from wclique.graphs.edges import check_size
from wclique.graphs.weights import Weights

_BANNER = re.compile(r"^[ \t]*%+[ \t]*MatrixMarket[ \t]+matrix\b(.*)", re.I | re.M)
_KINDS = re.compile(r"(coordinate|array) (pattern|integer|unsigned-integer|real|double) (general|symmetric)")
_SAMPLE_LINES = 1000


def has_banner(source: Source) -> bool:
    return bool(_BANNER.search(source.head))


def has_size_line(source: Source) -> bool:
    """Whether the first line is `ROWS COLUMNS ENTRIES` for the lines below it."""
    lines = [re.split(r"[\s,;|]+", line) for line in source.lines[:_SAMPLE_LINES]]
    if len(lines) < 2 or len(lines[0]) != 3 or not all(map(WHOLE.fullmatch, lines[0])):
        return False
    n, width, count = map(int, lines[0])
    ends = [word for entry in lines[1:] for word in entry[:2]]
    if n != width or not all(WHOLE.fullmatch(end) and 1 <= int(end) <= n for end in ends):
        return False
    return count + 1 >= len(re.findall(rb"(?m)^[ \t]*[0-9]", source.utf8))  # with fewer, the reader refuses it


def read(source: Source) -> Reading:
    text = ScannedText(source.utf8)
    used = (text.lines.fields != 0) | (text.lines.letter != 0)
    for row in np.flatnonzero(text.lines.fields < 0).tolist():
        used[row] = text.line(row).strip()[:1] not in ("%", "#", "")
    rows = np.flatnonzero(used)
    if not len(rows):
        raise InputError("the line with the size of the matrix is missing")
    layout, field_type, symmetry = _kinds(source, text.line(int(rows[-1])))
    dense = layout == "array"
    symmetric = symmetry == "symmetric"
    n, count = _size(text, int(rows[0]), dense, symmetric)
    rows = rows[1:]
    ends = 0 if dense else 2
    valued = dense or field_type != "pattern"
    _read_irregular_lines(text, rows, ends, valued)
    if len(rows) != count:
        raise InputError(f"the header announces {count} entries, but the file has {len(rows)}; is it complete?")
    if dense:
        heads, tails = np.triu_indices(n) if symmetric else np.divmod(np.arange(count), max(1, n))
    else:
        tails, heads = (_vertices(text, rows, field, n) for field in (0, 1))
    are_edges = tails != heads
    if not dense and not are_edges.all():  # listed like edges, they could be mistaken for loops
        warn("the entries on the diagonal are skipped; they are no self-loops")
    text.spelled = {row: word for row, word in text.spelled.items() if are_edges[rows.searchsorted(row)]}
    if valued:
        are_edges &= text.nonzero(rows, ends)
    rows = rows[are_edges]
    tails = tails[are_edges]
    heads = heads[are_edges]
    if symmetry == "unknown":  # each edge is given once, or else each twice
        symmetric = not np.isin(tails * np.int64(n) + heads, heads * np.int64(n) + tails).any()

    def weights() -> Weights:
        return text.weights(rows, ends) if valued else Weights(np.ones(len(rows), np.int64))

    advice = None if symmetric else "give both entries, or write symmetric in the banner"
    return Reading(graph_of_nonzeros(range(1, n + 1), tails, heads, weights, advice), edge_weights="the entries")


def _kinds(source: Source, last_entry: str) -> tuple[str, ...]:
    """The three last words of the banner."""
    if not (banner := _BANNER.search(source.head)):
        return "coordinate", "pattern" if len(last_entry.split()) == 2 else "real", "unknown"
    if not (kinds := _KINDS.fullmatch(" ".join(banner[1].lower().split()))):
        raise InputError("the Matrix Market banner must say pattern, integer or real, and symmetric or general")
    return kinds.groups()


def _size(text: ScannedText, row: int, dense: bool, symmetric: bool) -> tuple[int, int]:
    words = text.line(row).split()
    form = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
    if len(words) != len(form.split()) or not all(map(WHOLE.fullmatch, words)):
        raise line_error(row, f"expected `{form}`, not {quoted(text.line(row))}")
    n = int(words[0])
    if n != int(words[1]):
        raise line_error(row, f"the matrix is {n} by {words[1]}, but an adjacency matrix is square")
    if not dense:
        count = int(words[2])
    elif symmetric:
        count = n * (n + 1) // 2
    else:
        count = n * n
    check_size(n, count // 2)
    return n, count


def _read_irregular_lines(text: ScannedText, rows: Array, ends: int, valued: bool) -> None:
    lines = text.lines
    plain = (lines.letter == 0) & (lines.fields == ends + valued) & ((lines.decimals < 0) | valued)
    for row in rows[~plain[rows]].tolist():
        words = text.line(row).partition("%")[0].split()
        if len(words) != ends + valued or not all(map(WHOLE.fullmatch, words[:ends])):
            form = ["ROW", "COLUMN"] if ends else []
            if valued:
                form.append("VALUE")
            raise line_error(row, f"an entry is `{' '.join(form)}`, not {quoted(text.line(row))}")
        lines.numbers[:ends, row] = [int(word) for word in words[:ends]]
        lines.decimals[row] = -1
        if valued:
            text.spelled[row] = words[-1]


def _vertices(text: ScannedText, rows: Array, field: int, n: int) -> Array:
    numbers = text.lines.numbers[field, rows]
    if (outside := (numbers < 1) | (numbers > n)).any():
        index = outside.argmax()
        raise line_error(rows[index], f"vertex {numbers[index]} is outside 1 to {n}, the header's range")
    return (numbers - 1).astype(np.int32)
