"""Which columns of a table hold the ends of the edges and their weights.

One pair of names in the header gives the ends, or else there are two or three columns after any row names. Any other
table is refused, and so is one that can be read in two ways. The user then chooses the columns.
"""

import re
from itertools import permutations
from typing import NamedTuple

from wclique.errors import InputError, quoted
from wclique.files.cells import WHOLE, looks_like_number
from wclique.files.source import Column, Source
from wclique.files.tables import (
    HEAD_NAME,
    HEADER_ROWS,
    SAMPLE_ROWS,
    TAIL_NAME,
    WEIGHT_NAME,
    Row,
    are_distinct,
    are_numbers,
    column,
    column_name,
    column_named,
    counts_up,
    names_both_ends,
    with_corner,
)

CHOOSE_COLUMNS = "pass --columns A,B (in Python, columns=) with the names or the positions from 1 of the two ends"
IF_AN_EDGE = "if it is an edge, pass --columns {} (in Python, columns=)"
_PAIR = re.compile(r"u v|first second|parent child|(.+?\D|[vx])(?:[01a](id|name|symbol|) \1[12b]\2|x \1y)")
_ROW_NAME = re.compile(r"|(edge|link|row|interaction|pair)(id|no|nr|number|index|key)|index|row|rownames?|unnamed0")
_NO_WEIGHT = re.compile(r".*(id|key|time|timestamp|date|year|label|name|type|kind)")
_COMMENT = re.compile(r"%|#(?![A-Z/0]+[!?]|N/A)")  # but not a spreadsheet's error, such as #REF!
_ROW_NAME_OF_R = re.compile(r'(?m)^"[0-9]+"[ \t,;|]+[0-9]')  # in quotes, unlike the numbers beside it


class Layout(NamedTuple):
    header: Row | None
    rows: list[Row]  # the edges
    columns: tuple[int, ...]  # the two ends, and perhaps the weight
    counts: list[int]  # the numbers that stand above the edges

    def called(self, index: int) -> Column:
        return (self.header and self.header.cell(index)) or index + 1


def layout_of(source: Source, rows: list[Row]) -> Layout:
    names = [name for name in source.columns if isinstance(name, str)]
    rows = _without_comments(rows)
    first = _first_row(rows, names)
    top = rows[first]
    below = [row for row in rows[first + 1 :] if row.cells != top.cells]
    counts = [cell for row in rows[:first] for cell in row.cells]
    if len(top.cells) == 2 and all(map(WHOLE.fullmatch, top.cells)) and _cannot_be_an_edge(top, below):
        return layout_of(source, rows[first + 1 :])._replace(counts=list(map(int, top.cells)))
    header = with_corner(top, below) if _has_row_numbers(below, source) else top
    has_corner = not header.cells[0] and (counts_up(header.cells[1:]) or not looks_like_number(header.cell(1)))
    if names or has_corner or _is_header(top, below, source):
        layout = Layout(header, below, (), [])
    else:
        layout = Layout(None, rows[first:], (), list(map(int, counts)) if all(map(WHOLE.fullmatch, counts)) else [])
    columns = tuple(_position(layout, each) for each in source.columns) or _columns(layout, source)
    if len(set(columns)) < len(columns):
        raise InputError(f"columns names the same column twice: {quoted(source.columns)}")
    return layout._replace(columns=columns)


def refusal(layout: Layout, cause: str) -> InputError:
    top = layout.header or layout.rows[0]
    seen = ", ".join(map(quoted, top.cells[:HEADER_ROWS]))
    return top.error(f"{cause}; the columns begin with {seen}; if each row is an edge, {CHOOSE_COLUMNS}")


def named_pairs(row: Row) -> list[tuple[int, int]]:
    """Columns with names such as source and target, u and v, or gene1 and gene2."""
    if names_both_ends(row):
        return [(column_named(row, TAIL_NAME) or 0, column_named(row, HEAD_NAME) or 0)]
    names = [column_name(cell) for cell in row.cells[:HEADER_ROWS]]
    pairs = permutations(range(len(names)), 2)
    return [(u, v) for u, v in pairs if _PAIR.fullmatch(f"{names[u]} {names[v]}")]


def _without_comments(rows: list[Row]) -> list[Row]:
    """A name may start with # or %, but among numbered vertices such a line is a comment."""
    plain = [row for row in rows if not _COMMENT.match(row.cells[0]) or names_both_ends(row)]
    return plain if plain and are_numbers(column(plain[1:] or plain, 0)) else rows


def _first_row(rows: list[Row], names: list[str]) -> int:
    """The header or the first edge, below any titles."""
    for index, row in enumerate(rows[:HEADER_ROWS]):
        has_names = set(map(column_name, names)) <= set(map(column_name, row.cells))
        is_header = has_names if names else names_both_ends(row)
        if is_header and not any(_recurs(title, rows[index:]) for title in rows[:index] if title.filled > 1):
            return index
    for index, row in enumerate(rows[:HEADER_ROWS]):
        if row.filled > 1:
            return index
    odd = f"line {rows[0].line}: {quoted(' '.join(rows[0].cells))} is in no known format, and " if rows else ""
    raise InputError(f"{odd}there is no graph in it: no row has two names")


def _recurs(row: Row, others: list[Row]) -> bool:
    names = set(row.cells[:2])
    return any(not names.isdisjoint(other.cells[:2]) for other in others)


def _cannot_be_an_edge(top: Row, below: list[Row]) -> bool:
    """Two numbers above wider rows, or above names, count the vertices and the edges."""
    if not below or top.cells == ["0", "1"]:
        return False
    are_wider = all(len(row.cells) > 2 for row in below)
    return are_wider or not any(looks_like_number(cell) for row in below for cell in row.cells[:2])


def _has_row_numbers(rows: list[Row], source: Source) -> bool:
    """A path or a cycle counts up in its first column too."""
    first = column(rows, 0)
    return bool(_ROW_NAME_OF_R.search(source.head)) or (counts_up(first) and column(rows, 1)[:-1] != first[1:])


def _is_header(top: Row, below: list[Row], source: Source) -> bool:
    """Where this is in doubt, a user who has given positions means that it is an edge."""
    sample = below[:SAMPLE_ROWS]
    numeric = [index for index in range(len(top.cells)) if sample and are_numbers(column(sample, index))]
    if top.cells[0] == "0" and counts_up(top.cells):  # what pandas calls columns without names
        if sample and not any(map(looks_like_number, column(sample, 1))):
            return True
        is_edge = not sample or source.opens_with(r"0\s") or _recurs(Row(0, ["0"]), below)
        is_edge = is_edge or (len(top.cells) > 2 and _has_row_numbers([top, *below], source))
        advice = "delete it"
    else:
        is_pair = bool(named_pairs(top))
        has_names = not any(map(looks_like_number, top.cells[:2])) and not _recurs(top, below)
        has_names = has_names or is_pair or column_named(top, WEIGHT_NAME) is not None
        if has_names and any(not looks_like_number(top.cells[index]) for index in numeric):
            return True
        shapes = {_shape(name) for name in top.cells[:2] if len(name) > 1 or not is_pair}
        is_alike = _recurs(top, below) or not shapes.isdisjoint(map(_shape, column(sample, 0)))
        if is_pair and (not is_alike or [*map(column_name, top.cells[:2])] == ["source", "target"]):
            return not numeric or len(top.cells) > 2
        has_value = any(looks_like_number(cell) or cell.startswith("{") for cell in top.cells)
        is_edge = not sample or has_value or (is_alike and (not is_pair or len(top.cells[0]) <= 2))
        advice = f"pass --columns {','.join(top.cells[:2])}" if len(top.cells) == 2 else "pass the names of the ends"
    if is_edge or source.columns:
        return False
    if len(top.cells) > 2 and len(top.cells) - 1 not in numeric:
        raise refusal(Layout(top, below, (), []), "it is not clear which columns hold the ends")
    if_edge = IF_AN_EDGE.format("1,2,3" if len(top.cells) > 2 else "1,2")
    raise top.error(f"{quoted(' '.join(top.cells))} may be a header or an edge; {if_edge}; if not, {advice}")


def _shape(name: str) -> str:
    """The same for gene7 and gene12, and for any two single letters."""
    return "a" if len(name) == 1 else re.sub("[0-9]+", "0", name)


def _position(layout: Layout, wanted: Column) -> int:
    cells = (layout.header or layout.rows[0]).cells
    if isinstance(wanted, int):
        found = [wanted - 1] if wanted <= len(cells) else []
    else:
        found = [index for index, cell in enumerate(cells) if cell == wanted]
        found = found or [index for index, cell in enumerate(cells) if column_name(cell) == column_name(wanted)]
    if len(found) != 1:
        raise refusal(layout, f"there is {'more than one' if found else 'no'} column {quoted(wanted)}")
    return found[0]


def _columns(layout: Layout, source: Source) -> tuple[int, ...]:
    header = layout.header
    rows = layout.rows
    columns = list(range(len((header or rows[0]).cells)))
    weight = column_named(header, WEIGHT_NAME) if header else None
    if _starts_with_row_names(layout, source):
        del columns[0]
    others = [index for index in columns if index != weight]
    pairs = named_pairs(header) if header else []
    # Where two other columns stand before a pair, as in who, whom, age1, age2, those may be the ends.
    if header and len(pairs) == 1 and (names_both_ends(header) or min(pairs[0]) in others[:2]):
        others = [index for index in others if index not in pairs[0]]
        if weight is None and len(others) == 1 and are_numbers(column(rows, others[0])):
            weight = None if _NO_WEIGHT.fullmatch(column_name(header.cells[others[0]])) else others[0]
        return pairs[0] if weight is None else (*pairs[0], weight)
    if len(columns) > 3:
        raise refusal(layout, "this is no square matrix, and no single pair of names in a header gives the ends")
    if len(others) < 2:
        raise refusal(layout, "an edge needs two ends, and a table of weights goes with --vertex-weights")
    is_id = header and _NO_WEIGHT.fullmatch(column_name(header.cells[0]))
    may_be_names = others == [0, 1, 2] and (is_id or _has_row_numbers(rows, source))
    if may_be_names and all(map(WHOLE.fullmatch, column(rows, 2))):
        raise refusal(layout, "the first column may hold vertices or row names")
    _refuse_measurements(layout, column(rows, others[0]), column(rows, others[1]))
    return tuple(others if weight is None else [*others, weight])


def _starts_with_row_names(layout: Layout, source: Source) -> bool:
    if layout.header and _ROW_NAME.fullmatch(column_name(layout.header.cells[0])):
        return True
    if not layout.header and _ROW_NAME_OF_R.search(source.head):
        return True
    first, second, third = (column(layout.rows, index) for index in range(3))
    return counts_up(first) and not are_numbers(second) and not set(second).isdisjoint(third)


def _refuse_measurements(layout: Layout, tails: list[str], heads: list[str]) -> None:
    """Such as a name and its score, or the coordinates of points."""
    if len(heads) > 1 and are_numbers(heads) and set(tails).isdisjoint(heads):
        has_fractions = any(re.search(r"[.,][0-9]*[1-9][0-9]*$", cell) for cell in heads)
        if has_fractions or (are_distinct(tails) and not are_numbers(tails)):
            raise refusal(layout, "the second column looks like weights, which go with --vertex-weights")
