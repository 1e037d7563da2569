import csv
import re
from random import Random

import pytest
from pypdf import PdfReader

import wclique
from tests.course.exam.plain_solver import answers
from wclique import course
from wclique.course.exam.questions import questions

LESSONS = (1, 2, 3, 4, 5, 7, 8)


def text_of(path):
    return "\n".join(page.extract_text() for page in PdfReader(path).pages)


def rows_of(folder):
    with (folder / "keys" / "answers.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_plain_solver_agrees_with_every_key_and_the_questions_are_alike_in_size(lesson):
    drawn = [questions(lesson, Random(seed)) for seed in range(25)]
    for kind in zip(*drawn, strict=True):
        assert [answers(each) for each in kind] == [list(each.key.values()) for each in kind]
        assert len({(each.graph.n, each.graph.m, len(each.key)) for each in kind}) == 1
        assert len({tuple(each.key.values()) for each in kind}) > 15


@pytest.mark.parametrize("lesson", LESSONS)
def test_practice_is_checked_at_once(lesson):
    question = course.practice(lesson, seed=1)
    right = answers(question)
    assert "<img" in question._repr_html_() and question.working not in question._repr_html_()
    assert question.answer(...).status == "not attempted"
    assert question.answer(right).passed and question.answer(", ".join(map(str, right)).lower()).passed
    wrong = question.answer([*right[:-1], 999])
    assert wrong.status == "wrong" and f'"{list(question.key)[-1]}"' in wrong.message
    assert question.answer(right[1:]).status == question.answer(None).status == "wrong"
    assert repr(course.practice(lesson, seed=1)) == repr(question)
    assert course.practice(lesson).graph.weights != course.practice(lesson).graph.weights


def test_practice_names_the_lessons_that_it_has():
    with pytest.raises(wclique.InputError, match="1, 2, 3, 4, 5, 7, 8, but not on 6"):
        course.practice(6)


def test_the_same_seed_gives_the_same_exam_and_a_sheet_holds_no_answer(cli, tmp_path):
    for name, students, seed in (("a", 2, 918273), ("b", 1, 918273), ("c", 1, 5)):
        assert cli("exam", *LESSONS, "--students", students, "--seed", seed, "--out", tmp_path / name)[::2] == (0, "")
    a, b, c = ((tmp_path / name / "sheets" / "sheet-001.pdf").read_bytes() for name in "abc")
    assert a == b != c
    assert sorted(path.name for path in (tmp_path / "a" / "sheets").iterdir()) == ["sheet-001.pdf", "sheet-002.pdf"]
    sheet = tmp_path / "a" / "sheets" / "sheet-002.pdf"
    key = " ".join(text_of(tmp_path / "a" / "keys" / "key-002.pdf").split())
    rng = Random("exam 918273 2")
    asked = [question for lesson in LESSONS for question in questions(lesson, rng)]
    in_csv = [re.findall(r": (\w+)", row["key"]) for row in rows_of(tmp_path / "a") if row["sheet"] == "2"]
    assert in_csv == [list(map(str, answers(question))) for question in asked]
    assert all(f"{name}: {entry}" in key for question in asked for name, entry in question.key.items())
    # Once the questions are taken out, no word is left: only the graphs' numbers and the boxes' names.
    left = "".join(text_of(sheet).split())
    for question in asked:
        left = left.replace("".join(question.text.split()), "", 1)
    for question in asked:
        labels = "".join(f"{v}{question.graph.weights[v]}" for v in question.graph.labels)
        left = left.replace(f"{labels}Weightsstandbesidethevertices.{''.join(question.key).replace(' ', '')}", "", 1)
    assert re.fullmatch(r"(Sheet2Name:_+page\d(Question\d)+)+", left), left
    assert set(PdfReader(sheet).metadata) == {"/Creator", "/Producer"}


def test_a_large_class_gets_the_same_sheets(cli, tmp_path):
    for students in (1, 30):
        assert cli("exam", 2, "--students", students, "--seed", 1, "--out", tmp_path / str(students))[0] == 0
    assert len({path.read_bytes() for path in tmp_path.glob("*/sheets/*.pdf")}) == 30
    assert [row["sheet"] for row in rows_of(tmp_path / "30")] == [str(number) for number in range(1, 31)]


def test_names_stay_text(cli, tmp_path):
    names = ["=1+1", r"$\frac$ & <b>_x_</b>", "Zoë Östergård/../x", "007"]
    (tmp_path / "names.txt").write_text("\n".join([*names, "", "\U000f0000"]), encoding="utf-8-sig")
    status, _, errors = cli("exam", 2, "--students", tmp_path / "names.txt", "--seed", 1, "--out", tmp_path / "out")
    assert (status, errors) == (0, "")
    for number, name in enumerate(names, 1):
        assert name in text_of(tmp_path / "out" / "sheets" / f"sheet-00{number}.pdf")
    in_csv = list(dict.fromkeys(row["student"] for row in rows_of(tmp_path / "out")))
    assert in_csv == ["'=1+1", *names[1:3], "'007", r"\U000f0000"]


def test_bad_input_writes_nothing(cli, tmp_path):
    (tmp_path / "empty.txt").touch()
    for words, complaint in [
        ([2, 6], "not on 6"),
        ([2, "--students", 0], "number of students"),
        ([2, "--students", tmp_path / "missing"], "a number, or a UTF-8 file"),
        ([2, "--students", tmp_path / "empty.txt"], "no names"),
        ([2, "--out", tmp_path], "left as it is"),
    ]:
        status, _, errors = cli("exam", "--students", 1, "--seed", 1, "--out", tmp_path / "out", *words)
        assert status == 2 and complaint in errors and errors.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["empty.txt"]
