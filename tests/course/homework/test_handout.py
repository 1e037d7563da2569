import re
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell

from tests.course.homework.hand_ins import answered, blank, solution
from tests.course.test_lessons import LESSONS
from tests.support import ROOT
from wclique._base import lessons
from wclique.course.homework.notebooks import find_lesson


def sources(path):
    return [cell.source for cell in nbformat.read(path, as_version=4).cells]


def solve_in(path, exercise):
    notebook = nbformat.read(path, as_version=4)
    next(cell for cell in notebook.cells if cell.source == blank(exercise)).source = answered(exercise) + "  # SECRET"
    nbformat.write(notebook, path)


@pytest.mark.parametrize("lesson", LESSONS[1:], ids=lambda path: path.stem)
def test_a_handout_has_hints_and_its_seed_but_no_solutions(lesson, cli, tmp_path):
    out = tmp_path / "handout.ipynb"
    assert cli("handout", int(lesson.stem[:2]), "--seed", 7, "--out", out)[::2] == (0, "")
    notebook = nbformat.read(out, as_version=4)
    nbformat.validate(notebook)
    text = "\n".join(sources(out))
    exercises = notebook.metadata.wclique.exercises
    assert exercises and text.count("<summary>Hint") == len(exercises) and "Solution" not in text
    assert "<summary>Answer" not in text and "On paper" in text
    assert not any(solution(name).strip() in text for name in exercises)
    assert re.findall(r"^SEED = (\d+)", text, re.M) == ["7"] and text.count("SEED") > 1
    unfolded = re.sub(r"<details>.*?</details>", "", "\n".join(sources(lesson)), flags=re.S).splitlines()
    assert all(line in text for line in unfolded if not line.startswith(("SEED = ", "[Back to the map]")))


def test_a_lecturers_copy_gives_nothing_away(cli, tmp_path):
    mine = shutil.copy(find_lesson("5"), tmp_path / "mine.ipynb")
    solve_in(mine, "last-tenth")
    notebook = nbformat.read(mine, as_version=4)
    notebook.metadata.notes = "SECRET"
    notebook.cells[1].source += "\ndef helper(spent): return SECRET"
    notebook.cells[1].outputs = [new_output("stream", text="SECRET")]
    notebook.cells[1].metadata.draft = "SECRET"
    notebook.cells += [
        new_code_cell("def my_helper(spent):\n    return SECRET"),
        new_code_cell("# SECRET"),
        new_code_cell(answered("best-alpha") + "  # SECRET", metadata={"tags": ["handout"]}),
        new_code_cell("def last_share(spent): return SECRET", metadata={"tags": ["handout"]}),
        new_raw_cell("SECRET"),
        new_markdown_cell("Mine:\n\n    return SECRET"),
        new_markdown_cell("It is `return SECRET`."),
        new_markdown_cell("```python\nSECRET\n```"),
        new_markdown_cell(
            "<details open><summary><b>Mine</b></summary><details>![](attachment:a.png)</details>SECRET</details>",
            attachments={"a.png": {"image/png": "SECRET"}},
        ),
        new_markdown_cell("Due on Friday."),
        new_code_cell("views.graph(examples.by_hand())", metadata={"tags": ["handout"]}),
    ]
    nbformat.write(notebook, mine)
    status, _, errors = cli("handout", mine, "--out", tmp_path / "out.ipynb")
    assert status == 0 and "cell 2 may hold an answer" in errors and "left out" in errors and "own text" in errors
    assert "SECRET" not in (tmp_path / "out.ipynb").read_text(encoding="utf-8")
    cli("handout", 5, "--out", tmp_path / "usual.ipynb")
    added = ["Due on Friday.", "views.graph(examples.by_hand())"]
    assert sources(tmp_path / "out.ipynb") == sources(tmp_path / "usual.ipynb") + added


def test_what_cannot_be_handed_out_is_refused(cli, tmp_path):
    own = nbformat.read(find_lesson("5"), as_version=4)
    own.cells.append(new_code_cell("def mine(graph):\n    return 42\ncourse.check('my own', mine)"))
    nbformat.write(own, tmp_path / "own.ipynb")
    nbformat.write(new_notebook(cells=[new_code_cell("")]), tmp_path / "Untitled.ipynb")
    before = sorted(tmp_path.iterdir())
    for words, complaint in [
        ([tmp_path / "own.ipynb"], "no exercise 'my own'"),
        ([tmp_path / "Untitled.ipynb"], "not a copy of a lesson"),
        ([99], "no lesson"),
        ([5, "--seed", -1], "seed"),
        ([5, "--out", tmp_path / "own.ipynb"], "left as it is"),
    ]:
        status, _, errors = cli("handout", "--out", tmp_path / "out.ipynb", *words)
        assert status == 2 and complaint in errors and errors.count("\n") == 1
    assert sorted(tmp_path.iterdir()) == before


def test_work_in_the_folder_of_make_lab_is_kept_and_not_passed_on(cli, tmp_path, monkeypatch):
    folder = re.search(r"wclique lab (\w+)", (ROOT / "Makefile").read_text())[1]
    assert ROOT / folder != lessons.lessons_folder() and f"/{folder}/" in (ROOT / ".gitignore").read_text().split()
    assert f"wclique lab {folder} --copy-only" in (ROOT / "binder" / "postBuild").read_text()
    monkeypatch.chdir(tmp_path)
    cli("lab", folder, "--copy-only")
    mine = tmp_path / folder / LESSONS[1].name
    solve_in(mine, "is-clique")
    for words in (["lab", folder, "--copy-only"], ["lab", "other", "--copy-only"], ["handout", 1]):
        assert cli(*words)[0] == 0
    assert [path for path in tmp_path.rglob("*.ipynb") if b"SECRET" in path.read_bytes()] == [mine]


@pytest.fixture
def originals(tmp_path, monkeypatch):
    """A folder of originals that a test may spoil."""
    folder = shutil.copytree(lessons.lessons_folder(), tmp_path / "originals")
    monkeypatch.setattr(lessons, "lessons_folder", lambda: folder)
    monkeypatch.chdir(tmp_path)
    return folder


def test_files_that_jupyterlab_adds_are_no_lessons(cli, originals, tmp_path):
    duplicate = shutil.copy(LESSONS[1], originals / f"{LESSONS[1].stem}-Copy1.ipynb")
    solve_in(duplicate, "is-clique")
    nbformat.write(new_notebook(), originals / "Untitled.ipynb")
    assert f"{LESSONS[1].stem} without" in cli("handout", 1)[1]
    assert "from 0 to 15" in cli("handout", 99)[2]
    cli("lab", "mine", "--copy-only")
    assert sorted(path.name for path in (tmp_path / "mine").iterdir()) == [path.name for path in LESSONS]


def test_an_original_that_was_solved_is_not_passed_on(cli, originals, tmp_path):
    solve_in(originals / LESSONS[1].name, "is-clique")
    for words in (["handout", 1], ["lab", "mine", "--copy-only"]):
        status, _, errors = cli(*words)
        assert status == 2 and f"{LESSONS[1].name} was run or solved" in errors
    assert all(path.parent == originals for path in tmp_path.rglob("*.ipynb"))
