"""The docs list everything, and their examples run."""

import dataclasses
import doctest
import io
import re
import shlex
import sys
import textwrap
import types

import pytest

import wclique
from tests.support import ROOT
from wclique import algorithms, files
from wclique import cli as command_line
from wclique._base.lessons import lessons_folder
from wclique.course.homework.notebooks import places
from wclique.files.formats import FORMATS, Format
from wclique.search import orderings, registry

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SAMPLES = {
    "friends.csv": "source,target\nA,B\n",
    "scores.csv": "vertex,weight\nA,2\nB,3\n",
    "mesh.graph": "2 1\n2\n1\n",
}


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(text, language):
    return [textwrap.dedent(each) for each in re.findall(rf"```{language}\n(.*?) *```", text, re.S)]


def test_the_reference_lists_every_public_name():
    modules = [
        wclique,
        *(each for name in wclique.__all__ if isinstance(each := getattr(wclique, name), types.ModuleType)),
    ]
    for module in modules:
        row = re.search(rf"^\| `{module.__name__.split('.')[-1]}` \|(.*)", text_of("reference.md"), re.M)[1]
        names = {name for name in module.__all__ if not isinstance(getattr(module, name), types.ModuleType)}
        assert set(re.findall(r"`(\w+)`", row)) == names


def row_of(method):
    problems = {registry.VERTEX_PROBLEMS: "vertices", registry.ALL_PROBLEMS: "both"}.get(method.problems, "edges")
    kind = ("exact" if method.exact else "heuristic") + ", traced" * method.traced
    options = ", ".join(f"`{option.name}`" for option in method.options)
    return (
        f"| `{method.name}` | {kind} | {problems if method.weighted else 'all equal'} | {options} | {method.summary} |"
    )


def test_the_reference_has_the_registry_and_every_flag():
    reference = text_of("reference.md")
    table = re.search(r"## Methods\n.*?\|---\|\n(.*?)\n\n", reference, re.S)[1]
    assert table.splitlines() == [row_of(method) for method in wclique.methods()]
    assert all(f"`{method.name}`" in text_of("methods.md") for method in wclique.methods())
    for name, parser in command_line._parser()._subparsers._group_actions[0].choices.items():
        usage = re.search(rf"^wclique {name}\b.*(\n .*)*", reference, re.M)[0]
        usage = usage.replace("[READING]", re.search(r"^READING .*", reference, re.M)[0])
        flags = {flag for action in parser._actions for flag in action.option_strings} - {"-h", "--help"}
        assert set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", usage)) == flags, name


def test_the_lecturers_table_has_every_lesson_as_it_is():
    rows = re.findall(
        r"^\| (\d+) \| \[.*?\]\(.*/(.*?)\) \|.*?\| (\d+) \| \d+ \| (\d+) \|$", text_of("teaching.md"), re.M
    )
    assert [name for _, name, _, _ in rows] == sorted(path.name for path in lessons_folder().glob("*.ipynb"))
    for _, name, minutes, exercises in rows[1:]:
        assert f"{minutes} minutes" in (lessons_folder() / name).read_text(encoding="utf-8")
        assert int(exercises) == sum(name.startswith(place.lesson) for place in places().values())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wclique.write(wclique.examples.by_hand(), "graph.clq")
    cli("handout", 1, "--out", "handed-in/blank.ipynb")
    for name, content in SAMPLES.items():
        (tmp_path / name).write_text(content)
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0
    text = page.read_text(encoding="utf-8")
    for code in blocks(text, "python") if page.name != "architecture.md" else ():  # which has its own test
        if not code.startswith(">>>"):
            exec(code, {"wclique": wclique})
    for line in "".join(blocks(text, "sh")).splitlines():
        command, _, redirected = line.partition(" < ")
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAMPLES.get(redirected, "").encode())))
        status, _, errors = cli(*shlex.split(command)[1:])
        assert status == 0, errors
    for target in re.findall(r"\]\(([^):#]+)[)#]", text):
        assert (page.parent / target).exists(), target


def test_adding_a_method_works_as_described(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (module, entry), (command,) = (blocks(text_of("architecture.md"), kind) for kind in ("python", "console"))
    (tmp_path / "class_tables.py").write_text(module)
    monkeypatch.setattr(algorithms, "__path__", [*algorithms.__path__, str(tmp_path)])
    monkeypatch.setitem(registry.METHODS, "class-tables", eval(entry, vars(registry)))
    assert cli(*shlex.split(command)[1:])[0] == 0
    weights = wclique.experiments.load("new.csv").pivot(index="graph_seed", columns="method", values="weight")
    assert len(weights) == 5 and (weights["class-tables"] == weights.otclique).all()


def test_a_new_format_is_one_file_and_one_line(file, tmp_path, monkeypatch):
    (tmp_path / "star.py").write_text(
        "from wclique import Graph\n"
        "from wclique.files.source import Reading\n"
        "claims = lambda source: source.opens_with('star')\n"
        "read = lambda source: Reading(Graph([(0, leaf) for leaf in source.text.split()[1:]]))\n"
    )
    monkeypatch.setattr(files, "__path__", [*files.__path__, str(tmp_path)])
    monkeypatch.setitem(FORMATS, "star", Format("star"))
    assert wclique.read(file("star a b c")).m == 3


def test_a_new_ordering_is_one_function_and_one_line(monkeypatch):
    def by_degree(graph, cap):
        return orderings.cut_into_classes(graph, graph.degrees.argsort(), cap)

    monkeypatch.setattr(orderings, "by_degree", by_degree, raising=False)
    monkeypatch.setitem(registry.ORDERINGS, "degree", "search.orderings:by_degree")
    method = registry.METHODS["otclique"]
    options = (registry.L, registry.ALPHA, registry._ordering("degree"))
    monkeypatch.setitem(registry.METHODS, "otclique", dataclasses.replace(method, options=options))
    graph = wclique.examples.by_hand()
    result = wclique.solve(graph, ordering="degree", trace=True)
    degrees = [len(graph.neighbors(v)) for v in result.plan.order]
    assert degrees == sorted(degrees) and result.weight == wclique.solve(graph).weight
    assert wclique.views.ordering(result).png()
