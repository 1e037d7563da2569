"""Which exercises a notebook holds, by which rules they are marked, and which of its cells run."""

import ast
import re
import symtable
import warnings
from contextlib import redirect_stdout
from functools import cache
from io import StringIO
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import nbformat
from IPython.core.inputtransformer2 import TransformerManager

from wclique import course
from wclique._base.lessons import lesson_files
from wclique.course.exercise import Exercise
from wclique.course.exercises import EXERCISES, rule_for
from wclique.course.runner import run_exercise
from wclique.errors import InputError, quoted

_CHECK = re.compile(r"""\bcheck\(\s*(?:exercise\s*=\s*)?["']([^"'\n]+)["']\s*,\s*(\w*)""")
_OWN_CHECK = re.compile(_CHECK.pattern + r"\s*,")  # with a rule or points


class Check(NamedTuple):
    rule: Exercise
    points: float = 1
    cell: int = 0  # its number in a lecturer's notebook


class Place(NamedTuple):
    """Where an exercise stands, and how it is marked."""

    lesson: str
    function: str
    stub: str  # its cell in the lessons that ship; empty for a lecturer's own
    checks: list[Check]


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
    return list(checks_in(_code_of(notebook)))


def has_rules(notebook: Any) -> bool:
    return bool(_OWN_CHECK.search(_code_of(notebook)))


def _code_of(notebook: Any) -> str:
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")


@cache
def originals() -> dict[str, Any]:
    return {path.stem: read_notebook(path) for path in lesson_files()}


@cache
def places() -> dict[str, Place]:
    return {
        exercise: Place(name, function, cell.source, [Check(EXERCISES[exercise])])
        for name, lesson in originals().items()
        for cell in lesson.cells
        if cell.cell_type == "code"
        for exercise, function in checks_in(cell.source).items()
    }


def own_exercises(path: Path) -> dict[str, Place]:
    """Those to which a lecturer's notebook gives rules or points. If there are any, it runs here, unconfined."""
    notebook = read_notebook(path)
    if "exercises" in notebook.metadata.get("wclique", {}) and has_rules(notebook):
        raise InputError(f"{path.name} is a handout (its metadata has `wclique`); give the one with your solutions")
    functions = checks_in(_code_of(notebook))
    found: dict[str, Place] = {}
    solved: list[tuple[str, Exercise, Any]] = []

    def note(exercise: str, answer: Any, rule: Exercise | None = None, *, points: float = 1) -> course.Feedback:
        check = Check(rule_for(exercise, rule, points), points, cell.number)
        if namespace.get(functions.get(exercise, ""), note) is not answer:
            raise InputError('write the check as course.check("name", function, …), with one function for each name')
        if any(other is answer and name != exercise for name, _, other in solved):
            raise InputError("one function is one exercise, so give all its checks the same name")
        stub = "" if rule else places()[exercise].stub
        found.setdefault(exercise, Place(path.stem, functions[exercise], stub, [])).checks.append(check)
        if rule:
            solved.append((exercise, rule, answer))
        return course.Feedback(exercise, "passed", "")

    namespace: dict[str, Any] = {"__name__": "lesson", "display": print}
    try:
        with patch.object(course, "check", note), redirect_stdout(StringIO()):
            for cell in cells_to_run(notebook) if has_rules(notebook) else ():
                where = f"cell {cell.number}"
                if cell.syntax_error:
                    raise InputError(cell.syntax_error)
                plain = [each for each in cell.statements if "get_ipython()" not in ast.unparse(each)]
                exec(compile(ast.Module(plain, []), where, "exec"), namespace)
            for exercise, rule, answer in solved:  # only now, since a later cell may have changed what a rule uses
                where = f"exercise {quoted(exercise)}"
                if not (feedback := run_exercise(exercise, rule, answer)).passed:
                    raise InputError(f"your own solution does not pass: {feedback.message}")
    except Exception as error:
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        raise InputError(f"{path.name}, {where}: {kind}{error}") from None
    return found


# Which cells of a notebook run, and their statements. Nothing is run here.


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
