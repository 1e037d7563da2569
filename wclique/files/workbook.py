"""The cells of an Excel workbook, as text."""

import io
import re
import warnings
import zipfile
from functools import lru_cache
from typing import Any, NamedTuple

from wclique._base.resources import format_bytes, require_memory
from wclique.errors import InputError, quoted, warn
from wclique.files import source as limits
from wclique.files.cells import looks_like_number
from wclique.files.source import Source, refuse_entities, translated_errors

_EDGE_SHEET = re.compile(r"\s*(edges|links|matrix)\s*", re.I)
_WEIGHT_SHEET = re.compile(r"\s*((vertex|node)[ _]?)?weights\s*|\s*(vertices|nodes)\s*", re.I)
_LAST_ROW = 1_048_576
_ADVICE = "save the sheet as CSV"


class Sheet(NamedTuple):
    rows: list[tuple[int, list[str]]]  # each with its number
    uncomputed: list[str]  # the cells whose formula has no stored value


def weight_sheet(source: Source) -> str | None:
    """The title of a sheet of vertex weights that stands beside the graph."""
    sheets = _sheets(source.raw) if source.is_workbook else {}
    for title in filter(_WEIGHT_SHEET.fullmatch, sheets):
        rows = [list(filter(None, cells)) for _, cells in sheets[title].rows]
        # A sheet of nodes may hold only their names.
        has_one_number = len(rows[-1]) == 2 and looks_like_number(rows[-1][1]) if rows else False
        if len(sheets) > 1 and (has_one_number or re.search(r"(?i)weight|\bwt\b", f"{title} {rows[:20]}")):
            return title
    return None


def sheet_rows(source: Source, *, weights: bool) -> list[tuple[int, list[str]]]:
    """Of the sheet that is named for the edges or for the weights, or else of the first that holds a table."""
    sheets = _sheets(source.raw)
    wanted, other = (_WEIGHT_SHEET, _EDGE_SHEET) if weights else (_EDGE_SHEET, _WEIGHT_SHEET)
    titles = list(filter(wanted.fullmatch, sheets)) or [title for title in sheets if not other.fullmatch(title)]
    if weights and (title := weight_sheet(source)):
        titles = [title]
    if not (titles := titles or list(sheets)):
        raise InputError("no sheet of the workbook holds a table of two or more columns")
    if len(titles) > 1:
        name = "weights" if weights else "edges"
        warn(f"read only the first table of the workbook, {quoted(titles[0])}; for another, call its sheet {name}")
    rows, uncomputed = sheets[titles[0]]
    if uncomputed:
        raise InputError(
            f"the formula in cell {uncomputed[0]} of the sheet {quoted(titles[0])} has no stored value; "
            "open the workbook in a spreadsheet program, and save it"
        )
    return rows


@lru_cache(maxsize=1)  # several formats look at the same workbook
def _sheets(data: bytes) -> dict[str, Sheet]:
    """The visible sheets that hold a table, by title."""
    import openpyxl

    with translated_errors("cannot read it as an Excel workbook"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive)
            # Programs that cannot compute a formula store 0 for it, and ask Excel to compute it on opening.
            no_values = (None, 0) if b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml") else (None,)
        values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
        visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
        sheets = {sheet.title: _sheet(sheet, formulas[sheet.title], no_values) for sheet in visible}
    return {
        title: sheet
        for title, sheet in sheets.items()
        if sheet.uncomputed or any(sum(map(bool, cells)) > 1 for _, cells in sheet.rows)
    }


def _check_archive(archive: zipfile.ZipFile) -> None:
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError("this is a zip archive but no Excel workbook; unpack it, or save it as .xlsx or CSV")
    size = sum(member.file_size for member in archive.infolist())  # zipfile reads no more than is declared
    if size > limits.MAX_BYTES:
        raise InputError(f"the workbook is past the limit of {format_bytes(limits.MAX_BYTES)}, decompressed")
    require_memory(10 * size, "reading the workbook", _ADVICE)
    for member in archive.infolist():
        refuse_entities(archive.read(member))


def _sheet(values: Any, formulas: Any, no_values: tuple[Any, ...]) -> Sheet:
    values.reset_dimensions()  # the declared ones are often wrong
    formulas.reset_dimensions()
    sheet = Sheet([], [])
    for line, (cells, written) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        if line > _LAST_ROW:
            raise InputError(f"a sheet has more rows than Excel allows; {_ADVICE}")
        for cell, formula in zip(cells, written, strict=True):
            # The type "str" marks a formula whose value is an empty text.
            if formula.data_type == "f" and cell.value in no_values and cell.data_type != "str":
                sheet.uncomputed.append(formula.coordinate)
        if any(texts := [_text(cell) for cell in cells]):
            sheet.rows.append((line, texts))
            if len(sheet.rows) % 1000 == 0:
                require_memory(32 * len(texts) * len(sheet.rows), "reading the workbook", _ADVICE)
    return sheet


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, float):
        value = float(f"{value:.15g}")  # Excel's own precision, so =0.1+0.2 is 0.3
        value = int(value) if value.is_integer() else value
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return str(value)
