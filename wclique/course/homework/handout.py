"""A lesson or a lecturer's own notebook as homework."""

import re
from copy import deepcopy
from pathlib import Path
from typing import Any

import nbformat

from wclique.course.homework.notebooks import (
    checks_in,
    exercises_of,
    originals,
    own_exercises,
    places,
    read_notebook,
)
from wclique.errors import InputError, quoted, warn

_KEEP = "handout"  # the tag by which a lecturer marks a cell of their own as free of answers
# From the first folded part that is no hint to the end of the last, since they may be nested.
_SOLUTION = re.compile(r"\s*<details(?![^>]*>\s*<summary>\s*Hint)(?:.*</details>|.*)", re.S | re.I)
_CODE_IN_TEXT = re.compile(r"```|~~~|\bdef \w+\(|\blambda\b.*:|(`|^ {4,}|^\t)return\b", re.M)
_SEED = re.compile(r"^SEED = .*", re.M)
_MAP_LINK = re.compile(r"\[Back to the map\]\(.*?\)\. ")
# nbgrader's marks.
_ANSWER = re.compile(r"^([ \t]*)#+ *BEGIN SOLUTION\b.*?^[ \t]*#+ *END SOLUTION\b[^\n]*", re.S | re.M)
_HIDDEN = re.compile(r"^[ \t]*#+ *BEGIN HIDDEN TESTS\b.*?^[ \t]*#+ *END HIDDEN TESTS\b[^\n]*\n?", re.S | re.M)
_ANY_MARK = re.compile(r"^\W*(BEGIN|END)[ _-]*(SOLUTION|HIDDEN)|#.*(BEGIN|END)[ _-]*(SOLUTION|HIDDEN)", re.I | re.M)
_ANSWER_AND_CHECK = re.compile(r"(.*END SOLUTION.*?\n)(?=\S)(.*)", re.S)


def handout(lesson: Path, seed: int, for_nbgrader: bool = False) -> str:
    """Without solutions, hidden checks and outputs. The marked parts stay for nbgrader, which removes them."""
    notebook = read_notebook(lesson)
    known = places() | own_exercises(lesson)
    exercises = exercises_of(notebook)
    if unknown := [name for name in exercises if name not in known]:
        raise InputError(f"wclique has no exercise {quoted(unknown[0])}; give its check a rule")
    original = max(originals().values(), key=lambda each: len(_sources(each) & _sources(notebook)))
    if not exercises and not _sources(original) & _sources(notebook):
        raise InputError(f"{lesson.name} has no exercise, and is not a copy of a lesson")
    # A copy of a lesson may have been solved without any marks.
    is_copy = not exercises or any(known[name].stub for name in exercises)
    cells: list[Any] = []
    own_prose = []
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type == "markdown":
            cell.source = _MAP_LINK.sub("", _SOLUTION.sub("", cell.source))
        checked = checks_in(cell.source) if cell.cell_type == "code" else {}
        is_own = _ANY_MARK.search(cell.source) or any(not known[name].stub for name in checked)
        sources = _without_answers(cell, original) if is_copy and not is_own else [cell.source]
        if is_own or not is_copy:
            _require_marks(cell.source, number, [known[name].function for name in exercises])
        elif sources != [cell.source]:
            warn(
                f"cell {number} may hold an answer, so it was {'reset to the original' if sources else 'left out'}; "
                f'to keep a cell that is no exercise, give it the tag "{_KEEP}"'
            )
        elif cell.cell_type == "markdown" and not _is_unchanged(cell, original):
            own_prose.append(str(number))
        for source in sources:
            source = _SEED.sub(f"SEED = {seed}  # your graphs", source)
            if for_nbgrader:
                points = [check.points for name in checked for check in known[name].checks if check.cell in (0, number)]
                parts = _with_roles(source, cell.cell_type, points)
            else:
                parts = [(_without_marked(source, cell.cell_type), {})]
            for part, role in parts:
                if part.strip() and not (checks_in(part) and part in [each.source for each in cells]):
                    cells.append(_clean_copy(cell, part, len(cells), role))
    if own_prose:
        warn(f"your own text in cell {', '.join(own_prose)} is kept; check that it answers no question")
    if seed and not any(_SEED.search(cell.source) for cell in cells):
        warn(f"{lesson.name} has no line SEED = …, so its graphs are the same for every seed")
    result = nbformat.v4.new_notebook(cells=cells, metadata=deepcopy(original.metadata))
    result.metadata["wclique"] = {"exercises": exercises}
    return str(nbformat.writes(result)) + "\n"


def _without_marked(source: str, cell_type: str = "code") -> str:
    blank = "raise NotImplementedError  # your code here" if cell_type == "code" else "*Your answer here.*"
    return _ANSWER.sub(rf"\1{blank}", _HIDDEN.sub("", source))


def _require_marks(source: str, number: int, functions: list[str]) -> None:
    """A slip in the marks would hand out an answer."""
    left = _without_marked(source)
    if _ANY_MARK.search(left):
        raise InputError(f"in cell {number}, a BEGIN or END of SOLUTION or HIDDEN TESTS is misspelled or unpaired")
    for name in functions:
        body = re.search(rf"^(def {name}\(|{name} *=).*(\n([ \t)#].*)?)*", left, re.M)
        if body and "raise NotImplementedError" not in body[0]:
            raise InputError(f"cell {number} gives {name} away; put ### BEGIN SOLUTION and ### END SOLUTION inside it")
    if "agrees_with(" in left:
        warn(f"students will see the model in cell {number}, unless it stands within ### BEGIN HIDDEN TESTS")


def _with_roles(source: str, cell_type: str, points: list[float]) -> list[tuple[str, dict[str, Any]]]:
    """nbgrader wants the answer in one cell, and its check in another that the student cannot change."""
    answer = {"solution": True}
    check = {"grade": True, "points": sum(points)}
    if cell_type != "code":  # the lecturer gives a written answer its points in nbgrader
        return [(source, answer | check if _ANSWER.search(source) else {})]
    if not points and not _HIDDEN.search(source):
        return [(source, answer if _ANSWER.search(source) else {})]
    source = source.replace("    return ...\n", "    ### BEGIN SOLUTION\n    return ...\n    ### END SOLUTION\n")
    parts = _ANSWER_AND_CHECK.match(source)
    return [(parts[1].rstrip(), answer), (parts[2], check)] if parts else [(source, check)]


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


def _clean_copy(cell: Any, source: str, number: int, role: dict[str, Any]) -> Any:
    """Outputs and metadata can hold answers too."""
    copy = getattr(nbformat.v4, f"new_{cell.cell_type}_cell")(source, id=f"cell-{number}")
    copy.metadata.update({key: cell.metadata[key] for key in ("tags", "slideshow") if key in cell.metadata})
    if role:
        copy.metadata.nbgrader = dict.fromkeys(["grade", "solution", "locked", "task"], False) | role
        copy.metadata.nbgrader.update(schema_version=3, grade_id=copy.id)
    if pictures := {name: data for name, data in cell.get("attachments", {}).items() if name in source}:
        copy.attachments = pictures
    return copy
