"""Auctions beside HiGHS and, if ortools is installed, CP-SAT. Each gets one row for each good, and one thread."""

import json
import subprocess
import sys
import time
from argparse import ArgumentParser
from collections import defaultdict
from statistics import geometric_mean

from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_array

import wclique
from benchmarks import bids
from benchmarks.common import fastest, verdict
from wclique.graphs.graph import changed

CASES = [
    (bids.uniform, 250, 70, 3),
    (bids.uniform, 400, 100, 3),
    (bids.uniform, 300, 100, 5),
    (bids.uniform, 500, 100, 10),
    (bids.decay, 500, 100, 0.75),
    (bids.decay, 1200, 200, 0.55),
    (bids.regions, 500, 144, 0.85),
    (bids.regions, 1000, 256, 0.9),
    (bids.arbitrary, 300, 100, 0.85),
    (bids.paths, 500, 150, 5),
    (bids.paths, 1000, 256, 5),
    (bids.matching, 1000, 256, 3),
    (bids.scheduling, 1000, 256, 10),
]
LARGE_CASES = [
    (bids.decay, 3000, 1000, 0.55),
    (bids.decay, 2000, 2000, 0.55),
    (bids.decay, 6000, 256, 0.6),
    (bids.uniform, 2000, 4000, 3),
    (bids.scheduling, 5000, 512, 10),
    (bids.paths, 3000, 512, 5),
    (bids.matching, 4000, 1024, 3),
]
FLOOR = 0.05  # seconds
# In a process of its own, since ortools brings another HiGHS than SciPy's.
CP_SAT = """
import json, sys
from ortools.sat.python import cp_model
w, rows, limit = json.load(sys.stdin)
model = cp_model.CpModel()
x = [model.new_bool_var("") for _ in w]
for row in rows:
    model.add_at_most_one(x[v] for v in row)
model.maximize(cp_model.LinearExpr.weighted_sum(x, w))
solver = cp_model.CpSolver()
solver.parameters.num_workers = 1
solver.parameters.linearization_level = 2
solver.parameters.max_time_in_seconds = limit
proved = solver.solve(model) == cp_model.OPTIMAL
print(json.dumps([solver.wall_time, proved, round(solver.objective_value)]))
"""


def highs(w, rows, limit):
    matrix = lil_array((len(rows), len(w)))
    for number, row in enumerate(rows):
        matrix[number, row] = 1
    constraints = LinearConstraint(matrix.tocsr(), ub=1)
    options = {"mip_rel_gap": 0, "time_limit": limit}
    began = time.perf_counter()
    found = milp(-w, integrality=1, bounds=Bounds(0, 1), constraints=constraints, options=options)
    return time.perf_counter() - began, found.success, 0 if found.x is None else int(w[found.x > 0.5].sum())


def cp_sat(python, w, rows, limit):
    given = json.dumps([w.tolist(), rows, limit]).encode()
    return json.loads(subprocess.run([python, "-c", CP_SAT], input=given, stdout=subprocess.PIPE, check=True).stdout)


def ours(graph, limit):
    result = fastest(graph, repeats=1, time_limit=limit)
    return result.seconds, result.optimal, int(graph.w[graph.positions(result.vertices)].sum())


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--ortools", metavar="PYTHON", help="a Python that has ortools")
    parser.add_argument("--seed", type=int, default=100, help="auto was tuned on seeds below 10")
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--large", action="store_true", help="thousands of bids")
    arguments = parser.parse_args()
    limit = arguments.limit
    table = []
    for distribution, *sizes in LARGE_CASES if arguments.large else CASES:
        offers = bids.auction(distribution, *sizes, arguments.seed)
        graph = wclique.auctions.graph(offers)
        bidders = defaultdict(list)
        for v, (_, goods) in offers.items():
            for good in goods:
                bidders[good].append(v)
        rows = sorted(row for row in bidders.values() if len(row) > 1)
        runs = {"auto": ours(graph, limit), "graph only": ours(changed(graph, goods=()), limit)}
        runs["HiGHS"] = highs(graph.w, rows, limit)
        if arguments.ortools:
            runs["CP-SAT"] = cp_sat(arguments.ortools, graph.w, rows, limit)
        best = max(weight for *_, weight in runs.values())
        if any(proved and weight < best for _, proved, weight in runs.values()):
            sys.exit(f"the solvers disagree: {runs}")
        cells = [
            f"{name} {seconds:.3f}" if proved else f"{name} stopped, {1 - weight / best:.1%} low"
            for name, (seconds, proved, weight) in runs.items()
        ]
        print(distribution.__name__, *sizes, "|", " | ".join(cells), flush=True)
        table.append({name: max(FLOOR, seconds) if proved else limit for name, (seconds, proved, _) in runs.items()})
    for name in table[0]:
        print(f"{name} proves {sum(row[name] < limit for row in table)} of {len(table)}")
    for name in ("auto", "graph only"):
        for peer in list(table[0])[2:]:
            ratios = [row[name] / row[peer] for row in table]
            verdict(f"{name} over {peer}, mean {geometric_mean(ratios):.2f}, worst", max(ratios), at_most=2)


if __name__ == "__main__":
    main()
