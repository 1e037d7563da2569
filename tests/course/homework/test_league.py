import csv

import wclique
from tests.course.homework.hand_ins import answered, hand_in, marks, solution

# It passes too, but takes other nodes than the compiled bound below it.
DRAFT = """
def my_bound(graph, candidates):
    return wclique.solve(graph.subgraph(candidates), method="ostergard").weight
"""
# Valid on the checker's graphs, which are smaller.
CHEAT = """
import wclique
def my_bound(graph, candidates):
    if graph.n == 45:
        return 0 if len(candidates) > 1 else graph.weights[candidates[0]]
    return wclique.solve(graph.subgraph(candidates), method="ostergard").weight
"""


def test_a_class_is_ranked_on_hidden_graphs(cli, tmp_path):
    hidden = [tmp_path / f"{seed}.clq" for seed in range(2)]
    graphs = [wclique.generators.random(45, 0.6, seed=seed) for seed in range(2)]
    for graph, file in zip(graphs, hidden, strict=True):
        wclique.write(graph, file)
    draft = answered("project-bound", DRAFT)
    compiled = "import numba\n" + solution("project-bound")
    hand_in(tmp_path / "in" / "=both.ipynb", draft, compiled, answered("project-ordering"))
    wrong = answered("project-ordering", "my_order = lambda graph: []")
    hand_in(tmp_path / "in" / "cheat.ipynb", answered("project-bound", CHEAT), wrong)
    status, printed, _ = cli("grade", tmp_path / "in", "--out", tmp_path / "marks.csv", "--rank", *hidden)
    assert status == 0 and "place by nodes" in printed
    assert marks(tmp_path / "marks.csv")["cheat.ipynb", "project-bound"]["status"] == "passed"
    with (tmp_path / "marks-ranking.csv").open(encoding="utf-8-sig") as stream:
        table = {(row["notebook"], row["entry"]): row for row in csv.DictReader(stream)}
    own, host = table["'=both.ipynb", "bound"], table["ostergard", "built in"]
    first, second = (wclique.solve(graph, method="ostergard").search_nodes for graph in graphs)
    assert int(host["nodes"]) == round((first * second) ** 0.5)
    exec(compiled, scope := {})
    first, second = (wclique.solve(each, method="ostergard", bound=scope["my_bound"]).search_nodes for each in graphs)
    assert int(own["nodes"]) == round((first * second) ** 0.5)
    assert int(own["place by nodes"]) < int(host["place by nodes"])
    assert table["'=both.ipynb", "ordering"]["solved"] == "2 of 2"
    assert (
        not table["cheat.ipynb", "bound"]["place by nodes"] and "not valid" in table["cheat.ipynb", "bound"]["remark"]
    )
    assert len(table) == 5


def test_a_missing_graph_is_named_before_any_notebook_runs_and_leaves_no_file(cli, tmp_path):
    hand_in(tmp_path / "in" / "a.ipynb", "1")
    status, _, errors = cli("grade", tmp_path / "in", "--out", tmp_path / "marks.csv", "--rank", tmp_path / "no.clq")
    assert status == 2 and "no.clq" in errors and not list(tmp_path.glob("*.csv"))
