"""The lessons as a textbook: their numbers, their glossary and their pseudocode."""

import re

import nbformat
import pytest

from tests.course.test_lessons import LESSONS
from wclique import examples, solve
from wclique.views.families import presenter_of

TEXTS = [
    "\n\n".join(cell.source for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "markdown")
    for path in LESSONS
]
KINDS = "Definition|Claim|Algorithm|Question|Exercise"
each_lesson = pytest.mark.parametrize("number", range(len(LESSONS)))


@each_lesson
def test_numbers_run_on_and_every_question_has_its_answer(number):
    text = TEXTS[number]
    for kind in KINDS.split("|"):
        found = re.findall(rf"\*\*{kind} (\d+\.\d+)", text)
        assert found == [f"{number}.{count}" for count in range(1, len(found) + 1)], kind
    assert re.findall(r"<summary>Answer (\d+\.\d+)", text) == re.findall(r"\*\*Question (\d+\.\d+)", text)
    on_paper = re.findall(r"\*\*Exercise (\S+) ★+ On paper", text)
    assert on_paper and re.findall(r"<summary>Answer to exercise (\d+\.\d+)", text) == on_paper
    assert len(re.findall(r"\*\*Exercise \S+ ★{1,3} ", text)) == text.count("**Exercise")
    assert text.count("**Claim") == text.count("*Proof.*") == len(re.findall("∎$", text, re.M))


@each_lesson
def test_whatever_is_cited_by_its_number_exists(number):
    for label, lesson in re.findall(rf"((?:{KINDS}) (\d+)\.\d+)", TEXTS[number]):
        assert re.search(rf"\*\*{re.escape(label)}\b", TEXTS[int(lesson)]), label


def test_each_term_of_the_glossary_is_defined_in_the_lesson_that_it_names():
    rows = re.findall(r"^\| (.+?) \| .+ \| (\d+) \|$", TEXTS[0].partition("## Glossary")[2], re.M)
    terms = [term for term, _ in rows]
    assert len(terms) > 50 and terms == sorted(terms, key=str.lower)
    for term, lesson in rows:
        assert re.search(rf"\*\*{term}(e?s)?\*\*", TEXTS[int(lesson)], re.I), term


@pytest.mark.parametrize(
    ("number", "graph", "options"),
    [
        (1, examples.by_hand(), {"method": "carraghan-pardalos"}),
        (2, examples.dolls_example(), {"method": "ostergard"}),
        (3, examples.coloring_example(), {"method": "kumlander"}),
        (4, examples.tables_example(), {"method": "otclique", "l": 4, "alpha": 1}),
        (5, examples.cutoff_example(), {"method": "otclique", "l": 3, "alpha": 0.7}),
        (7, examples.by_hand().with_weights("unit"), {"method": "tomita-seki"}),
        (10, examples.ewclique_example(), {"method": "ewclique", "problem": "edge-clique"}),
    ],
)
def test_a_box_has_the_lines_that_the_stepper_lights(number, graph, options):
    lines = presenter_of(solve(graph, trace=True, **options)).pseudocode()
    assert "".join(f"> {line.text}\n" for line in lines) in TEXTS[number]
