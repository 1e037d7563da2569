"""Edge lists: two names on each row, and perhaps a weight. `edge_columns.py` finds the columns."""

import re
from collections.abc import Sequence

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted, warn
from wclique.files.cells import loose, parse_weights, plain_numbers, typed_labels
from wclique.files.edge_columns import CHOOSE_COLUMNS, IF_AN_EDGE, Layout, layout_of
from wclique.files.scanner import ScannedText
from wclique.files.source import Reading, Source, check_edge_count, directed_error
from wclique.files.tables import COMMENT, Table, column, column_named, read_table, sample_table, without_footer
from wclique.graphs.edges import check_size
from wclique.graphs.graph import Graph, graph_of
from wclique.graphs.weights import Weights

_SCAN_FROM_BYTES = 50_000
_SAYS_DIRECTED = re.compile(r"^(# ?directed(?!.*unordered pair)|%[ \t,;|]*asym\b)", re.I | re.M)
_SNAP_COUNTS = re.compile(r"^# Nodes: [0-9]+ Edges: ([0-9]{1,18})", re.M)
_MISSING = frozenset({"NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "NaN", "nan", "None", "\\N"})
_QUOTE_NAMES = "put names that hold the separator in quotes"


def read(source: Source) -> Reading:
    return read_counted(source)[0]


def read_counted(source: Source) -> tuple[Reading, int]:
    """Also how many rows of edges there are."""
    top = source.head[:2000]
    if _SAYS_DIRECTED.search(top) and not source.columns:
        raise directed_error("pass --columns 1,2 (in Python, columns=), or 1,2,3 with weights")
    layout, tails, heads, weights, labels = (top and _scan(source)) or _parse(source)
    listed = len(tails)
    if labels is None:
        graph = _numbered_graph(tails, heads, weights, layout, source)
    else:
        graph = graph_of(labels, tails, heads, None, weights)
        _check_counts(layout.counts, listed, graph)
    if announced := _SNAP_COUNTS.search(top):
        check_edge_count(int(announced[1]), listed, graph)
    tail, head, *weight = map(layout.called, layout.columns)
    return Reading(graph, None, f"column {quoted(weight[0])}" if weight else None, (tail, head)), listed


# The tails and heads are positions in the labels or, where there are no labels, the numbers of the vertices.
Edges = tuple[Layout, Array, Array, Weights | None, Sequence[int | str] | None]


def _parse(source: Source) -> Edges:
    table = read_table(source)
    layout = layout_of(source, without_footer(table.rows))
    _check_rows(layout, table.separator)
    _check_families(layout)
    names = [row.cells[end] for row in layout.rows for end in layout.columns[:2]]
    distinct = list(dict.fromkeys(names))
    index: dict[str, int] = {}
    position = {
        name: index.setdefault(plain, len(index))  # 2.0 is vertex 2
        for name, plain in zip(distinct, plain_numbers(distinct), strict=True)
    }
    ends = np.array([position[name] for name in names], np.int32)
    labels = typed_labels(list(index))
    weights = _edge_weights(table, layout)
    if labels and all(isinstance(label, int) and label < 2**63 for label in labels):
        numbers = np.array(labels, np.int64)[ends]
        return layout, numbers[::2], numbers[1::2], weights, None
    _warn_of_odd_names(list(index))
    return layout, ends[::2], ends[1::2], weights, labels


def _scan(source: Source) -> Edges | None:
    """A large list of plain numbers, read in compiled code; None for any other table."""
    if len(source.utf8) < _SCAN_FROM_BYTES:
        return None
    table = sample_table(source)
    try:
        layout = layout_of(source, table.rows)
    except InputError:  # the whole table may settle the doubt
        return None
    if not layout.rows or layout.columns not in ((0, 1), (0, 1, 2)) or not table.separator.isascii():
        return None
    width = len((layout.header or layout.rows[0]).cells)
    text = ScannedText(source.utf8, table.separator)
    lines = text.lines
    plain = (lines.letter == 0) & (lines.fields == width) & ((lines.decimals < 0) | (width == 3))
    other = ~plain & ((lines.letter != 0) | (lines.fields != 0))
    plain[: layout.rows[0].line - 1] = False
    other[: layout.rows[0].line - 1] = False
    if not all(COMMENT.match(text.line(int(row))) for row in np.flatnonzero(other)):
        return None
    edges = np.flatnonzero(plain)
    weights = text.weights(edges, 2, table.usual_mark) if len(layout.columns) == 3 else None
    return layout, lines.numbers[0, edges], lines.numbers[1, edges], weights, None


def _check_rows(layout: Layout, separator: str) -> None:
    model = layout.header or layout.rows[0]
    width = len(model.cells)
    may_end_early = layout.header and separator != " "  # between blanks, a missing cell shifts the others
    kind = column_named(model, re.compile("type|directed")) if layout.header else None
    for row in layout.rows:
        ends = [row.cell(end) for end in layout.columns[:2]]
        if not all(ends):
            raise row.error(f"an edge needs two names, not {quoted(separator.join(row.cells))}")
        if len(row.cells) > width or (len(row.cells) < width and not may_end_early):
            raise row.error(
                f"{len(row.cells)} fields in {quoted(separator.join(row.cells))}, but line {model.line} has {width}; "
                f"give one edge on each line, {_QUOTE_NAMES}, and start other lines with `# `"
            )
        for end in ends:
            if end.startswith("(") and ")" not in end:
                raise row.error(f"{quoted(end)} is a part of a name; {_QUOTE_NAMES}")
        if kind is not None and row.cell(kind).lower() in ("directed", "true"):
            raise row.error(str(directed_error(f"delete the column {quoted(model.cells[kind])}")))


def _check_families(layout: Layout) -> None:
    """In a genetics table, a person's id need only be unique within their family, which is in a column FID."""
    header = layout.header.cells if layout.header else []
    columns = [index for index, name in enumerate(header) if re.fullmatch("FID[12]?", name, re.I)]
    families: dict[str, str] = {}
    for row in layout.rows if columns else ():
        for end, family in zip(sorted(layout.columns[:2]), (row.cell(columns[0]), row.cell(columns[-1])), strict=True):
            if families.setdefault(row.cells[end], family) != family:
                raise row.error(f"the id {quoted(row.cells[end])} is in two families; join each id to its FID first")


def _edge_weights(table: Table, layout: Layout) -> Weights | None:
    if len(layout.columns) < 3:
        return None
    texts = column(layout.rows, layout.columns[2])
    if all(text.startswith("{") for text in texts):  # the attributes that networkx writes
        found = [re.search(r"""['"]weight['"]: *(?:np\.\w+\()?([^,})]+)""", text) for text in texts]
        if not any(found):
            return None
        texts = [match[1] if match else "1" for match in found]
    try:
        return parse_weights(texts, [row.line for row in layout.rows], table.usual_mark)
    except InputError as error:
        cause = f"{error} in column {quoted(layout.called(layout.columns[2]))}"
        if table.separator == " " and not layout.header:
            cause += f"; {_QUOTE_NAMES}"
        raise InputError(f"{cause}; if that column holds no weights, {CHOOSE_COLUMNS}") from None


def _numbered_graph(tails: Array, heads: Array, weights: Weights | None, layout: Layout, source: Source) -> Graph:
    counts = layout.counts
    if not (counts or layout.header or weights or source.columns) and _starts_with_counts(tails, heads):
        counts = [int(tails[0]), int(heads[0])]
        tails = tails[1:]
        heads = heads[1:]
    first = int(min(tails.min(), heads.min()) > 0)
    last = int(max(tails.max(), heads.max()))
    if len(counts) == 2 and last < first + counts[0]:  # the count adds the vertices that have no edge
        check_size(counts[0])
        graph = graph_of(range(first, first + counts[0]), tails - first, heads - first, None, weights)
    elif last < 8 * len(tails):  # far faster than sorting
        present = np.zeros(last + 1, np.bool_)
        present[tails] = True
        present[heads] = True
        positions = np.cumsum(present, dtype=np.int32) - 1
        graph = graph_of(tuple(np.flatnonzero(present).tolist()), positions[tails], positions[heads], None, weights)
    else:
        numbers, ends = np.unique(np.concatenate((tails, heads)), return_inverse=True)
        tails, heads = np.split(ends.astype(np.int32), 2)
        graph = graph_of(tuple(numbers.tolist()), tails, heads, None, weights)
    _check_counts(counts, len(tails), graph)
    return graph


def _starts_with_counts(tails: Array, heads: Array) -> bool:
    """Whether the first row, `N M`, counts the vertices and the edges below it."""
    n = int(tails[0])
    m = int(heads[0])
    rows = len(tails) - 1
    if n > 2 and rows == n + m and (np.diff(tails[1 : n + 1]) == 1).all():
        doubt = "count rows of vertex weights and rows of edges, which need two files"
    elif rows < 2 or max(tails[1:].max(), heads[1:].max()) > n or (m <= n and m != rows):
        return False
    elif m >= n and rows in (m, 2 * m):  # then m is no other vertex
        return True
    elif m == rows:
        doubt = f"count the vertices and the edges, and should then read `p td {n} {m}`"
    else:
        doubt = f"announce {m} edges, of which the file has only {rows}"
    raise InputError(f"the first row, `{n} {m}`, may {doubt}; {IF_AN_EDGE.format('1,2')}")


def _check_counts(counts: list[int], listed: int, graph: Graph) -> None:
    if len(counts) == 2 and counts[0] == graph.n:
        check_edge_count(counts[1], listed, graph)
    elif counts and not set(counts) <= {graph.n, listed}:
        raise InputError(
            f"the file has {graph.n} vertices and {listed} edges, but `{' '.join(map(str, counts))}` stands above "
            "them; if it is complete, delete that, or write the numbers of vertices and edges there"
        )


def _warn_of_odd_names(names: list[str]) -> None:
    seen: dict[str, str] = {}
    words = [name for name in names if not name.isdecimal()]
    for name in names:
        if name in _MISSING:
            return warn(f"took {quoted(name)} as a vertex; if it marks a missing value, remove its rows")
        if (other := seen.setdefault(loose(name), name)) != name:
            return warn(f"{quoted(other)} and {quoted(name)} are taken as different vertices; spell them alike if not")
        if re.search(r"[\0-\x1f]", name):
            return warn(f"the name {quoted(name)} holds a line break or control character; is a quote misplaced?")
    if 0 < 3 * len(words) <= len(names):
        warn(f"took {quoted(words[0])} as a name, although most vertices are plain numbers")
