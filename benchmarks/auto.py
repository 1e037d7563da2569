"""`auto` against Cliquer, the authors' OTClique and WLMC on every instance of peers.csv; writes a table and a plot."""

import json
import os
import sys
import tempfile
import timeit
from itertools import product
from math import inf
from pathlib import Path
from statistics import geometric_mean, median

import networkx as nx

import wclique
from benchmarks import peers
from benchmarks.common import fastest, load, new_parser, rows, verdict
from benchmarks.peers import Timing

LIMIT = 10
REPORT_SEED = 1  # auto was tuned on seed 0
FILES = {
    "auction": "auctions/{}.grf.gz",
    "code": "codes/{}.wclq.gz",
    "dimacs": "dimacs/{}.clq.gz",
    "kidney": "kidney/{}.wclq.gz",
    "ref": "ref/ref-{}.clq.gz",
}
SHORTEST_COMPARED = 0.05  # seconds; a ratio of shorter times is noise


def instances(folder):
    optima = {
        (row["file"], row["weights"]): row["optimum"]
        for row in rows(folder / "expected.csv")
        if row["problem"] == "clique"
    }
    for row in rows(folder / "peers.csv"):
        kind, name = row["instance"].split("-", 1)
        if kind == "random":
            n, density = name.split("-")
            yield row["instance"], wclique.generators.random(int(n), float(density), seed=REPORT_SEED), None
        else:
            key = FILES[kind].format(name), "mod200" if kind == "dimacs" else "file"
            yield row["instance"], load(folder / key[0], key[1]), int(optima[key])


def whole_process(dimacs):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "graph.clq")).write_text(dimacs)
        output, seconds, failure = peers.run_process(
            [sys.executable, "-m", "wclique", "solve", str(path), "--json"], 100
        )
    assert not failure and json.loads(output)["optimal"]
    return seconds


def run_peers(arguments, graph, dimacs):
    """OTClique gets the best of three l, and its 32-bit version wherever the weights allow."""
    timings = {}
    wide = graph.weight(graph.labels) >= 2**31
    if program := (arguments.otclique64 if wide else arguments.otclique):
        best = Timing(failure="timeout")
        for l in ("20", "14", "25"):
            run = peers.run_peer("otclique", program, dimacs, l, limit=min(LIMIT, best.process + 0.05))
            best = min(best, run, key=lambda timing: timing.solving)
        timings["OTClique"] = best
    for name in ("Cliquer", "WLMC"):
        if program := getattr(arguments, name.lower()):
            timings[name] = peers.run_peer(name.lower(), program, dimacs, limit=LIMIT)
    return timings


def cell_of(timing):
    if timing.failure:
        return timing.failure
    if timing.process < inf:
        return f"{timing.solving:.3g} ({timing.process:.2f})"
    return f"{timing.solving:.3g}"


def race(arguments):
    table = []
    times = {}
    ratios = []
    speedups = {}
    missed = []
    for name, graph, optimum in instances(arguments.instances):
        dimacs = peers.as_dimacs(graph)
        ours = fastest(graph, time_limit=arguments.patience)
        theirs = run_peers(arguments, graph, dimacs)
        answers = {timing.weight for timing in theirs.values()} | {optimum, ours.weight if ours.optimal else None}
        assert len(answers - {None}) == 1 and wclique.verify(graph, ours.vertices) == ours.weight, (name, answers)
        seconds = ours.seconds if ours.optimal else inf
        best = min((each.solving for each in theirs.values()), default=inf)
        if SHORTEST_COMPARED <= best < inf:
            ratios.append(seconds / best)
        if seconds > LIMIT and best < inf:
            missed.append(name)
        if 1 < seconds < inf:
            speedups[name] = seconds / fastest(graph, threads=2).seconds
        timings = {"auto": Timing(ours.weight, seconds, whole_process(dimacs) if seconds < LIMIT else inf)} | theirs
        cells = [cell_of(timing) for timing in timings.values()]
        ratio = f"{seconds / best:.2f}" if SHORTEST_COMPARED <= best < inf else ""
        table.append("| " + " | ".join([name, ours.plan.options["path"], *cells, ratio]) + " |")
        print(table[-1], flush=True)
        for solver, timing in timings.items():
            times.setdefault(solver, []).append(timing.solving)
    header = ["| " + " | ".join(["instance", "path", *times, "ratio"]) + " |", "|---" * (len(times) + 3) + "|"]
    arguments.out.mkdir(parents=True, exist_ok=True)
    (arguments.out / "auto.md").write_text("\n".join([*header, *table, ""]))
    cactus = {
        solver: {rank: max(0.01, seconds) for rank, seconds in enumerate(sorted(each), start=1) if seconds <= LIMIT}
        for solver, each in times.items()
    }
    title = f"Instances solved within {LIMIT} s: lower and further right is better"
    picture = wclique.views.lines(cactus, x="instances solved", y="seconds (0.01 or more)", title=title, log=True)
    (arguments.out / "cactus.png").write_bytes(picture.png())
    if ratios:
        verdict(f"our time over the best peer's, geometric mean of {len(ratios)}", geometric_mean(ratios), at_most=0.8)
        verdict("worst ratio", max(ratios), at_most=3)
    verdict(f"instances that only a peer finishes {missed}", len(missed), at_most=0)
    return speedups


def threads(speedups):
    for n, density in ((220, 0.9), (420, 0.7), (1000, 0.5)):
        graph = wclique.generators.random(n, density, seed=REPORT_SEED)
        speedups[graph.name] = fastest(graph).seconds / fastest(graph, threads=2).seconds
    print({name: round(speedup, 2) for name, speedup in speedups.items()})
    verdict("speed-up on two threads, geometric mean", geometric_mean(speedups.values()), at_least=1.6)


def small_calls():
    for n, density in product((10, 12, 20, 30, 50), (0.1, 0.3, 0.5, 0.8)):
        graphs = [wclique.generators.random(n, density, seed=seed).to_networkx() for seed in range(20, 40)]
        ours, theirs = (
            median(min(timeit.repeat(lambda G=G, call=call: call(G), number=5, repeat=5)) / 5 for G in graphs)
            for call in (wclique.max_weight_clique, nx.max_weight_clique)
        )
        verdict(
            f"{n} vertices at density {density}: {ours * 1e6:.0f} µs over networkx's {theirs * 1e6:.0f}",
            ours / theirs,
            at_most=1,
        )


def start_up():
    dimacs = peers.as_dimacs(wclique.examples.by_hand())
    verdict("seconds for `wclique solve` on a small file", median(whole_process(dimacs) for _ in range(5)), at_most=2.5)
    with tempfile.TemporaryDirectory() as empty:
        os.environ["NUMBA_CACHE_DIR"] = os.environ["XDG_CACHE_HOME"] = empty
        print(f"cold start, compiling included: {whole_process(dimacs):.1f} s")


if __name__ == "__main__":
    parser = new_parser(__doc__)
    peers.add_options(parser, "cliquer", "otclique", "otclique64", "wlmc")
    parser.add_argument("--out", type=Path, default=Path("build/benchmarks"), help="default: %(default)s")
    parser.add_argument("--patience", type=float, default=60, help="seconds that auto may take; default: %(default)s")
    threads(race(parser.parse_args()))
    small_calls()
    start_up()
