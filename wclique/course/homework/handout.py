"""A lesson as homework, and which exercises a notebook holds."""

import ast
import re
import symtable
import warnings
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from IPython.core.inputtransformer2 import TransformerManager

from wclique._base.lessons import lesson_files
from wclique.errors import InputError, quoted, warn

_KEEP = "handout"  # the tag by which a lecturer marks a cell of their own as free of answers
_CHECK = re.compile(r"""\bcheck\(\s*(?:exercise\s*=\s*)?["']([^"'\n]+)["']\s*,\s*(\w*)""")
# From the first folded part that is no hint to the end of the last, since they may be nested.
_SOLUTION = re.compile(r"\s*<details(?![^>]*>\s*<summary>\s*Hint)(?:.*</details>|.*)", re.S | re.I)
_CODE_IN_TEXT = re.compile(r"```|~~~|\bdef \w+\(|\blambda\b.*:|(`|^ {4,}|^\t)return\b", re.M)
_SEED = re.compile(r"^SEED = .*", re.M)
_MAP_LINK = re.compile(r"\[Back to the map\]\(.*?\)\. ")


class Place(NamedTuple):
    """Where an exercise stands in the lessons that ship."""

    lesson: str
    function: str
    stub: str


def read_notebook(path: Path) -> Any:
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
        if all(isinstance(cell.source, str) and cell.cell_type for cell in notebook.cells):
            return notebook
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except Exception:  # nbformat raises many kinds for damaged JSON
        pass
    raise InputError(f"{path.name} is not a notebook, or is damaged")


def find_lesson(name: str) -> Path:
    """By number, by name, or as the path of one's own copy."""
    if Path(name).expanduser().is_file():
        return Path(name).expanduser()
    shipped = lesson_files()
    for path in shipped:
        if name in (path.name, path.stem) or (name.isdecimal() and int(name) == int(path.stem[:2])):
            return path
    raise InputError(f"there is no lesson {quoted(name)}; give a number from 0 to {len(shipped) - 1}, or a notebook")


def checks_in(source: str) -> dict[str, str]:
    """The exercises that some code checks, each with the name of the function."""
    return dict(_CHECK.findall(source))


def exercises_of(notebook: Any) -> list[str]:
    """Also those that wclique does not know."""
    return list(checks_in("\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")))


@cache
def originals() -> dict[str, Any]:
    return {path.stem: read_notebook(path) for path in lesson_files()}


@cache
def places() -> dict[str, Place]:
    return {
        exercise: Place(name, function, cell.source)
        for name, lesson in originals().items()
        for cell in lesson.cells
        if cell.cell_type == "code"
        for exercise, function in checks_in(cell.source).items()
    }


def handout(lesson: Path, seed: int) -> str:
    """Without solutions, answers and outputs."""
    notebook = read_notebook(lesson)
    if unknown := [name for name in exercises_of(notebook) if name not in places()]:
        raise InputError(f"wclique has no exercise {quoted(unknown[0])}, so it cannot remove that answer")
    original = max(originals().values(), key=lambda each: len(_sources(each) & _sources(notebook)))
    if not exercises_of(notebook) and not _sources(original) & _sources(notebook):
        raise InputError(f"{lesson.name} is not a copy of a lesson")
    cells: list[Any] = []
    own_prose = []
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type == "markdown":
            cell.source = _MAP_LINK.sub("", _SOLUTION.sub("", cell.source))
        sources = _without_answers(cell, original)
        if sources != [cell.source]:
            warn(
                f"cell {number} may hold an answer, so it was {'reset to the original' if sources else 'left out'}; "
                f'to keep a cell that is no exercise, give it the tag "{_KEEP}"'
            )
        elif cell.cell_type == "markdown" and not _is_unchanged(cell, original):
            own_prose.append(str(number))
        for source in filter(str.strip, sources):
            if not checks_in(source) or source not in [each.source for each in cells]:
                cells.append(_clean_copy(cell, _SEED.sub(f"SEED = {seed}  # your graphs", source), len(cells)))
    if own_prose:
        warn(f"your own text in cell {', '.join(own_prose)} is kept; check that it answers no question")
    if not any(_SEED.search(cell.source) for cell in cells):
        warn(f"{lesson.name} has no line SEED = …, so its graphs are the same for every seed")
    result = nbformat.v4.new_notebook(cells=cells, metadata=deepcopy(original.metadata))
    result.metadata["wclique"] = {"exercises": exercises_of(result)}
    return str(nbformat.writes(result)) + "\n"


def _sources(notebook: Any) -> set[str]:
    return {cell.source for cell in notebook.cells}


def _comparable(source: str) -> str:
    return _SEED.sub("", _MAP_LINK.sub("", _SOLUTION.sub("", source))).strip()


def _is_unchanged(cell: Any, original: Any) -> bool:
    return _comparable(cell.source) in ("", *map(_comparable, _sources(original)))


def _without_answers(cell: Any, original: Any) -> list[str]:
    """The cells that take its place. Any code that is not the lesson's may be an answer, or part of one."""
    if cell.cell_type == "code" and (names := checks_in(cell.source)):
        return [places()[name].stub for name in names]
    defined = re.findall(r"\bdef (\w+)", cell.source)
    is_answer = any(places()[name].function in defined for name in exercises_of(original))
    is_kept = _KEEP in cell.metadata.get("tags", ()) and not is_answer
    is_prose = cell.cell_type == "markdown" and not _CODE_IN_TEXT.search(cell.source)
    if is_prose or is_kept or _is_unchanged(cell, original):
        return [cell.source]
    lines = set(filter(None, cell.source.splitlines()))
    return [
        _SOLUTION.sub("", each.source)
        for each in original.cells
        if (each.id, each.cell_type) == (cell.get("id"), cell.cell_type) and lines & set(each.source.splitlines())
    ]


def _clean_copy(cell: Any, source: str, number: int) -> Any:
    """Outputs and metadata can hold answers too."""
    copy = getattr(nbformat.v4, f"new_{cell.cell_type}_cell")(source, id=f"cell-{number}")
    copy.metadata.update({key: cell.metadata[key] for key in ("tags", "slideshow") if key in cell.metadata})
    if pictures := {name: data for name, data in cell.get("attachments", {}).items() if name in source}:
        copy.attachments = pictures
    return copy


# Which cells of a handed-in notebook run, and their statements. Nothing is run here.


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
