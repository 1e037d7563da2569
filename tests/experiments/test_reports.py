"""`ratio` and `table`."""

import re
import shutil
import subprocess
from html import unescape
from math import inf, isnan

import mistune
import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader
from scipy import stats

from tests.experiments.support import GRAPHS
from tests.support import missing
from wclique import InputError, generators, write
from wclique.experiments import load, ratio, sweep, table

SMALL = "otclique l=2"
LARGE = "otclique l=12"


def backward(graph):
    return graph.labels[::-1]


def one_vertex(graph):
    return graph.labels[:1]


@pytest.fixture
def runs():
    return sweep(GRAPHS, method="otclique", l=[2, 12], workers=0)


def test_a_ratio_is_the_paired_t_interval_on_logarithms(runs):
    logs = np.log(runs.pivot(index="instance", columns="l", values="children").astype(float))
    expected = np.exp(stats.ttest_rel(logs[2], logs[12]).confidence_interval())
    repeated = pd.concat([runs, runs.assign(repeat=1)]).sample(frac=1, random_state=0)
    for rows in (runs, repeated):
        found = ratio(rows, SMALL, {"method": "otclique", "l": 12}, measure="children")
        assert found.graphs == 3 and found.interval == pytest.approx(tuple(expected))
        assert found.value == pytest.approx(np.exp((logs[2] - logs[12]).mean())) and "95% interval" in repr(found)
    assert ratio(runs[1:], SMALL, LARGE).graphs == 2
    assert ratio(runs[:2], SMALL, LARGE).interval == (0, inf)


def test_an_unfinished_run_makes_a_ratio_a_bound(runs):
    runs.loc[0, "status"] = "time limit"
    assert ratio(runs, SMALL, LARGE).interval[1] == inf and "at least" in ratio(runs, SMALL, LARGE).message
    assert ratio(runs, LARGE, SMALL).interval[0] == 0
    runs.loc[1, "status"] = "time limit"
    assert isnan(ratio(runs, SMALL, LARGE).value)
    runs.loc[1, ["status", "reason"]] = "failed", "no memory"
    with pytest.raises(InputError, match=r"l=12 failed on .*no memory"):
        ratio(runs, SMALL, LARGE)


def test_own_functions_are_found_by_name_and_do_not_win_by_being_wrong():
    runs = sweep(GRAPHS, method=["ostergard", one_vertex], ordering=[None, backward], workers=0)
    assert "ended with a worse answer" in ratio(runs, "one_vertex", "ostergard").message
    names = ["ostergard ordering=backward", runs.setting[1], {"method": "ostergard", "ordering": backward}]
    assert len({ratio(runs, name, "ostergard", measure="search_nodes").value for name in names}) == 1
    assert ratio(runs, "ostergard", one_vertex).interval[0] == 0
    assert table(runs).endswith("| 3 | 0 | 0 | 0 | -- | -- |\n")
    assert re.search(r"\| 3 \| [\d.]+ \| -- \|\n$", table(runs[runs.method == "one_vertex"]))
    with pytest.raises(InputError, match="only the seconds"):
        ratio(runs, "ostergard", "one_vertex", measure="search_nodes")
    runs.loc[1, "setting"] = "ostergard ordering=backward#0123456789"
    with pytest.raises(InputError, match="several versions"):
        ratio(runs, names[0], "ostergard")


def test_bad_input(runs):
    for call, words in [
        (lambda: ratio(runs, "otclique", LARGE), "no setting 'otclique'; it has otclique l=2, "),
        (lambda: ratio(runs, {"l": [2, 12]}, LARGE), "one setting"),
        (lambda: ratio(runs[1:3], SMALL, LARGE), "no graph has runs of both"),
        (lambda: ratio(runs, SMALL, LARGE, measure="joy"), "measure must be"),
        (lambda: ratio(runs[:0], SMALL, LARGE), "no rows"),
        (lambda: table(runs[:0]), "no rows"),
        (lambda: table("runs.csv"), "expected the DataFrame"),
        (lambda: table(runs, "html"), "format must be one of markdown, latex"),
    ]:
        with pytest.raises(InputError, match=words):
            call()


def test_a_table_counts_and_averages(runs):
    runs = runs.assign(seconds=[1e-6, 1, 1e-5, 1, 1e-4, 1], search_nodes=[100, 1, 10_000, 1, 1_000_000, 1])
    runs.loc[1, "status"] = "time limit"
    assert table(runs).splitlines()[2:] == [
        "| otclique l=2 | 3 | 0 | 0 | 3 | 0.0000100 | 10,000 |",
        "| otclique l=12 | 2 | 1 | 0 | 3 | -- | -- |",
    ]
    assert r"otclique l=2 & 3 & 0 & 0 & 3 & 0.0000100 & 10,000 \\" in table(runs, "latex").splitlines()


def test_a_name_stays_text(runs):
    name = r"[a](b) *c* <i>|`d` $e_1^2$ & 5% {~} \input #"
    runs = runs.replace({"setting": {SMALL: name}})
    cells = re.findall(r"<td[^>]*>(.*?)</td>", mistune.html(table(runs)))
    assert len(cells) == 14 and "<" not in cells[0] and unescape(cells[0]) == name
    assert table(runs, "latex").splitlines()[4].partition(" & 3")[0] == (
        r"{[}a{]}(b) {*}c{*} \textless{}i\textgreater{}\textbar{}`d` \$e\_1\textasciicircum{}2\$ \& 5\% "
        r"\{\textasciitilde{}\} \textbackslash{}input \#"
    )


def test_a_table_by_a_column(runs):
    runs = runs.assign(family=list("aaaabb"), seconds=[1, 4, 4, 16, 5, 3])
    assert table(runs, by="family").splitlines()[::2] == [
        "| family (seconds) | graphs | l=2 | l=12 |",
        "| a | 2 | **2.00** | 8.00 |",
    ]
    assert table(runs, by="instance").startswith("| instance (seconds) | l=2 | l=12 |")
    runs.loc[[0, 1, 5], "status"] = "time limit"
    assert table(runs, by="family").endswith("| a | 1 of 2 | **4.00** | 16.0 |\n| b | 1 | **5.00** | -- |\n")
    with pytest.raises(InputError, match="by must be a column"):
        table(runs, by="folder")


def test_from_folders_to_a_compiled_table(tmp_path):
    folders = [tmp_path / name for name in ("dense_1", "[50%] & #2", "sparse")]
    for seed, folder in enumerate(folders):
        folder.mkdir()
        write(generators.random(20, 0.5, seed=seed), folder / "g.clq")
    out = tmp_path / "runs.csv"
    runs = sweep(folders, alpha=[0.5, 1], out=out, workers=0)
    assert ratio(runs, "otclique alpha=1", "otclique alpha=1.0").value == 1
    for dropped in 1, 2:
        fewer = sweep(folders[dropped:], alpha=[0.5, 1.0], out=out, workers=0)
        assert fewer.seconds.tolist() == runs.seconds[2 * dropped :].tolist() and len(load(out)) == 6
    if not shutil.which("pdflatex"):
        missing("pdflatex")
    grid = sweep(folders, l=[8, 10, 12], alpha=[0.8, 1], workers=0)
    tables = table(grid, "latex", by="family") + "\n" + table(runs, "latex")
    (tmp_path / "paper.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{tables}\end{{document}}")
    subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, check=True, stdin=subprocess.DEVNULL)
    text = PdfReader(tmp_path / "paper.pdf").pages[0].extract_text()
    assert "family (ms)" in text and text.count("α=0.8") == 3 and "[50%] & #2" in text
