"""Rows of cells from delimited text or a workbook, without comments, blank rows and footers."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from wclique.errors import InputError, warn
from wclique.files import workbook
from wclique.files.cells import cleaned, looks_like_number
from wclique.files.source import Source

SAMPLE_ROWS = 200
HEADER_ROWS = 20  # titles and notes may stand above a header, but it is among the first so many
TAIL_NAME = re.compile(r"(source|src|from|tail|start|origin)(node|vertex)?(id|name|label)?")
HEAD_NAME = re.compile(r"(target|tgt|dst|dest|destination|to|head|end)(node|vertex)?(id|name|label)?")
WEIGHT_NAME = re.compile(r"(edge|vertex|node)?weights?|wt")
COMMENT = re.compile(r"\s*(#+|%+|//)(\s|$|[-=*,;])|\s*(##|%%)")
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|summe|gesamt|count)\b:?( *\(.*\))?|(total|sum)[: ].*[0-9].*", re.I)
_NOTE = re.compile(r"\(?[0-9,]+ (rows?|records?|edges)\b.*|(source|notes?):.*|(exported|generated|printed) .*", re.I)
_RULE_OR_UNIT = re.compile(r"[-=+:| ]*|\([^()0-9]*\)|\[[^][0-9]*\]")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\{.*\}|\([^()]*\)(?!\S)|\S+)')
_ENCLOSED = re.compile(r'"[^"]*"|\{.*\}|\([^()]*\)|(?<=[,;|])\t+')  # what holds no separator
_SPACED_DECIMAL_COMMA = re.compile(r"([^,\s]+\s+){2,}(-?\d+(,\d+)?(\s+|$))+")
_SAMPLE_CHARACTERS = 2_000_000


class Row(NamedTuple):
    line: int
    cells: list[str]  # without empty ones at the end

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.line}: {message}")


class Table(NamedTuple):
    rows: list[Row]
    separator: str  # a space for any run of blanks; empty for a workbook

    @property
    def usual_mark(self) -> str:
        """The decimal mark that goes with this separator."""
        return "," if self.separator == ";" else "."


def read_table(source: Source, *, weights: bool = False) -> Table:
    """Of a workbook, the sheet with the edges or the one with the `weights`."""
    if source.is_workbook:
        return Table(_tidy(workbook.sheet_rows(source, weights=weights)), "")
    source.require_memory(per_byte=12, per_line=400)
    return text_table(source.text)


def sample_table(source: Source) -> Table:
    """The first rows, which are enough to tell a format; none if they cannot be split."""
    if source.is_workbook:
        return read_table(source)
    try:
        return text_table("\n".join(source.head.split("\n")[:SAMPLE_ROWS]))
    except InputError:
        return Table([], " ")


def ragged_table(source: Source) -> Table:
    """Of vertices and their neighbors. Most lines may hold one name, and say nothing about the separator."""
    source.require_memory(per_byte=12, per_line=400)
    text = re.sub(r"(?m)^#.*", "", source.text)
    telling = "\n".join(islice(filter(partial(re.search, r"\S[\s,;|]+\S"), text.split("\n")), SAMPLE_ROWS))
    has_names_and_tabs = re.search(r"\S\t", telling) and re.search(r"[^0-9\s]", telling)
    return text_table(text, "\t" if has_names_and_tabs else _separator(telling))


def text_table(text: str, separator: str | None = None) -> Table:
    if declared := re.match(r'"?sep=([^\n"])"?[,;\t]*(?=\n)', text, re.I):
        separator = declared[1]
        text = text[declared.end() :]
    separator = separator or _separator(text)
    return Table(_tidy(_split(text, separator)), separator)


def column(rows: list[Row], index: int) -> list[str]:
    return [row.cell(index) for row in rows]


def column_name(cell: str) -> str:
    """A header cell without case, spacing, punctuation and a unit in brackets."""
    return re.sub(r"[\W_]+", "", re.sub(r"[(\[][^(\[]*[)\]]$", "", cell.casefold()))


def column_named(row: Row, pattern: re.Pattern[str]) -> int | None:
    columns = [column for column, cell in enumerate(row.cells) if pattern.fullmatch(column_name(cell))]
    if len(columns) > 1 and pattern is WEIGHT_NAME:
        raise row.error("two columns are called weight; rename the one that is not meant")
    return columns[0] if columns else None


def names_both_ends(row: Row) -> bool:
    return column_named(row, TAIL_NAME) is not None and column_named(row, HEAD_NAME) is not None


def are_distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def are_numbers(cells: list[str]) -> bool:
    return all(map(looks_like_number, cells[:SAMPLE_ROWS]))


def counts_up(cells: list[str]) -> bool:
    """From 0 as in pandas, or from 1 as in R."""
    return any(all(cell == str(number) for number, cell in enumerate(cells, start)) for start in (0, 1))


def with_corner(header: Row, below: list[Row]) -> Row:
    """R leaves out the header's cell above the row names. This puts in a blank one."""
    is_short = below and all(len(row.cells) == len(header.cells) + 1 for row in below)
    return Row(header.line, ["", *header.cells]) if is_short and are_distinct(column(below, 0)) else header


def without_footer(rows: list[Row], vertices: frozenset[str] = frozenset()) -> list[Row]:
    """Drop totals and notes at the end. A lone name right below the data stays: the file may be cut short."""
    end = len(rows)
    while end > max(1, len(rows) - 10):
        first, *others = filter(None, rows[end - 1].cells)
        total = _TOTAL.fullmatch(first) and are_numbers(others)
        note = _NOTE.fullmatch(" ".join([first, *others]))
        apart = not others and " " in first and _follows_gap(rows, end - 1)
        if not (total or note or apart) or first in vertices or any(first in row.cells for row in rows[: end - 1]):
            break
        end -= 1
    if end < len(rows):
        warn(f"skipped the footer from line {rows[end].line} on")
    return rows[:end]


def _follows_gap(rows: list[Row], index: int) -> bool:
    while index and rows[index].filled == 1:
        if rows[index].line > rows[index - 1].line + 1:
            return True
        index -= 1
    return False


def _separator(text: str) -> str:
    content = (line for line in io.StringIO(text[:_SAMPLE_CHARACTERS]) if line.strip() and not COMMENT.match(line))
    lines = [_ENCLOSED.sub("x", line).strip() for line in islice(content, SAMPLE_ROWS)]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    for mark in counts:
        if any(names_both_ends(Row(0, line[:1000].split(mark))) for line in lines[:HEADER_ROWS]):
            return mark
    most = max(counts.values())
    if not most or (2 * most < len(lines) and not any(mark in lines[-1] for mark in counts)):
        return " "
    mark = next(mark for mark, count in counts.items() if count >= 0.6 * most)
    if mark == "," and all(_SPACED_DECIMAL_COMMA.fullmatch(line) for line in lines if "," in line):
        return " "
    if mark == "\t" and all(re.fullmatch(r"[0-9.\s]+", line) and "\t\t" not in line for line in lines):
        return " "
    return mark if 3 * most >= len(lines) else " "


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = ("\n" if COMMENT.match(line) else line for line in io.StringIO(text))
    if separator == " ":
        for number, line in enumerate(lines, 1):
            words = _WORD.findall(line)
            end = words.index(("", "#")) if ("", "#") in words else len(words)
            yield number, [plain or inside.replace('""', '"') for inside, plain in words[:end]]
        return
    # Blanks after a closing quote are harmless, but the strict reader, which notices an open quote, refuses them.
    padding = re.compile(rf'(?<=[^"{re.escape(separator)}]") +(?={re.escape(separator)}|$)')
    lines = (padding.sub("", line) if '" ' in line else line for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {number}: a quotation mark is not closed, or text follows it ({error})") from None


def _tidy(numbered: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows: list[Row] = []
    for line, raw in numbered:
        cells = [cleaned(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells and len(rows) < HEADER_ROWS and all(map(_RULE_OR_UNIT.fullmatch, cells)):
            is_rule = re.search("[-=]{3}", cells[-1])
            is_below_header = rows and not any(map(_RULE_OR_UNIT.fullmatch, filter(None, rows[-1].cells)))
            if is_rule or (is_below_header and all(row.filled < 2 for row in rows[:-1])):
                continue
        if cells:
            rows.append(Row(line, cells))
    wide = [row for row in rows if row.filled > 1]
    if wide and not any(row.cells[0] for row in wide):  # the table does not start in the first column
        margin = min(next(column for column, cell in enumerate(row.cells) if cell) for row in wide)
        rows = [row if any(row.cells[:margin]) else Row(row.line, row.cells[margin:]) for row in rows]
    return rows
