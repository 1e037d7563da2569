"""Which cells of a handed-in notebook run, and their statements. Nothing is run here."""

import ast
import re
import symtable
import warnings
from typing import Any, NamedTuple

from IPython.core.inputtransformer2 import TransformerManager

from wclique.course.homework.handout import checks_in, originals, places


class Cell(NamedTuple):
    number: int
    source: str  # in plain Python, with calls in place of IPython's magics
    statements: list[ast.stmt]
    defines: set[str]
    uses: set[str]
    syntax_error: str = ""


def cells_to_run(notebook: Any) -> list[Cell]:
    """All of the student's own cells, in order.

    A cell that is still as in the lesson holds no work of the student's, and may compute for hours. So it runs only
    if it imports, or defines an exercise's function or a name that another running cell uses. An exercise that was
    left blank never runs.
    """
    of_lessons = {cell.source for lesson in originals().values() for cell in lesson.cells}
    sources = {number: cell.source for number, cell in enumerate(notebook.cells, 1) if cell.cell_type == "code"}
    running = [_parsed(number, source) for number, source in sources.items() if source not in of_lessons]
    used = {name for cell in running for name in cell.uses} | {place.function for place in places().values()}
    for number, source in reversed(sources.items()):
        if source in of_lessons and not checks_in(source):
            cell = _parsed(number, source)
            if cell.defines & used or "import " in source:
                running.append(cell)
                used |= cell.uses
    return sorted(running)


def _parsed(number: int, source: str) -> Cell:
    try:
        with warnings.catch_warnings(action="ignore"):  # a student's SyntaxWarning is not for the lecturer
            source = TransformerManager().transform_cell(source)
            statements = ast.parse(source).body
            table = symtable.symtable(source, "<cell>", "exec")
    except SyntaxError as error:
        line = (error.text or "").strip()
        return Cell(number, source, [], set(), set(), f"SyntaxError: {error.msg}, in the line `{line}`")
    except (ValueError, RecursionError, MemoryError) as error:
        return Cell(number, source, [], set(), set(), f"Python cannot read cell {number}: {error}")
    defines = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_assigned()}
    uses = _globals_used(table)
    if "get_ipython" in uses:  # a magic holds its code in a text
        uses |= set(re.findall(r"\w+", source.replace("\\n", " ")))
    return Cell(number, source, statements, defines, uses)


def _globals_used(table: symtable.SymbolTable) -> set[str]:
    used = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_global() and symbol.is_referenced()}
    return used.union(*map(_globals_used, table.get_children()))
