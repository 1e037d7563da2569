"""`wclique compile`: fill the cache of machine code by running everything once on tiny graphs.

The work is shared out among other processes, one for each core. That also keeps numba out of JupyterLab's server.
"""

import io
import os
import subprocess
import sys
import threading
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import psutil
from loky import cpu_count

import wclique
from wclique._base.interrupts import follow_parent
from wclique._base.resources import usable_memory
from wclique.errors import InputError

_LINE_WIDTH = 72  # enough to cover the previous line of progress
_NICEST = 19
_BYTES_PER_PROCESS = 700_000_000
_DONE = "step done"
_HEAVIEST = (9, 2**8, 2**16, 2**32)  # each width of table entry has its own machine code


def compile_all(arguments: Namespace | None = None) -> None:
    print("Compiling takes a minute or two the first time, and a few seconds after that.", flush=True)
    if not _compile(list(_STEPS), shows_errors=True):
        raise InputError("compiling failed")
    end_progress("Everything is compiled.")


def compile_first_lesson() -> bool:
    """Whether it worked."""
    return _compile(list(_STEPS)[:_FOR_THE_FIRST_LESSON])


def compile_the_rest() -> bool:
    """At the lowest priority, since the user is at work by now."""
    return _compile(list(_STEPS)[_FOR_THE_FIRST_LESSON:], in_background=True)


def show_progress(line: str) -> None:
    """A terminal gets one line that changes, so that what stands above it stays in sight."""
    sys.stdout.write(f"  {line}".ljust(_LINE_WIDTH) + "\r" if sys.stdout.isatty() else f"  {line}\n")
    sys.stdout.flush()


def end_progress(line: str) -> None:
    print(line.ljust(_LINE_WIDTH) if sys.stdout.isatty() else line, flush=True)


def _compile(titles: list[str], *, in_background: bool = False, shows_errors: bool = False) -> bool:
    waiting = enumerate(titles, 1)
    finished = []

    def hand_out() -> None:
        # Without -P, a folder called wclique in the current one would be compiled in place of the installed package.
        command = [sys.executable, "-P", "-m", __name__, str(os.getpid())]
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with suppress(OSError, psutil.Error), subprocess.Popen(command, text=True, **pipes) as process:
            assert process.stdin and process.stdout
            if in_background:
                psutil.Process(process.pid).nice(psutil.IDLE_PRIORITY_CLASS if psutil.WINDOWS else _NICEST)
            for number, title in waiting:
                show_progress(f"compiling {number} of {len(titles)}: {title}")
                print(title, file=process.stdin, flush=True)
                output = []
                while (line := process.stdout.readline()) and line.strip() != _DONE:
                    output.append(line)
                if not line:
                    print(*output if shows_errors else (), sep="", end="", file=sys.stderr)
                    return
                finished.append(title)

    cores = cpu_count() - in_background
    count = max(1, min(cores, len(titles), usable_memory() // _BYTES_PER_PROCESS))
    threads = [threading.Thread(target=hand_out, daemon=True) for _ in range(count)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return len(finished) == len(titles)


def _otclique() -> None:
    graph = wclique.examples.by_hand()
    wclique.solve(graph, method="otclique", trace=True)
    wclique.solve(graph, method="otclique", trace=True, node_limit=1)  # for the bounds of a running search
    wclique.solve(graph, method="carraghan-pardalos", ordering="input", trace=True)


def _pictures() -> None:
    """The explorer tells the time left, for which it guesses c[] by local searches on parts of the graph."""
    graph = wclique.examples.by_hand()
    wclique.views.graph(graph).png()  # builds matplotlib's font cache
    wclique.solve(graph.subgraph(graph.labels[:5]), method="mnts", moves=9)


def _methods(*families: str) -> None:
    for method in wclique.methods():
        if method.family not in families:
            continue
        graph = wclique.examples.by_hand() if method.weighted else wclique.examples.by_hand().with_weights("unit")
        for problem in method.problems:
            wclique.solve(graph, method=method.name, problem=problem, time_limit=0.02)
        for option in method.options if method.family else ():  # the choices of mip need other packages
            for choice in option.choices:
                chosen: dict[str, Any] = {"problem": method.problems[0], option.name: choice}
                wclique.solve(graph, method=method.name, node_limit=9, **chosen)


def _ancestors() -> None:
    wclique.read(io.BytesIO(b"e 1 2\n" * 1000))
    for graph in _graphs_of_each_width():
        wclique.solve(graph, method="otclique", node_limit=1)
    _methods("otclique")


def _recoloring() -> None:
    _methods("recoloring")
    wclique.colorings.wfcp(wclique.examples.by_hand())
    for method in "tomita-seki", "yamaguchi-masuda", "balas-xue":
        graph = wclique.generators.random(9, 0.6, weights=(1, 1))
        wclique.views.node_bound(wclique.solve(graph, method=method, trace=True))


def _auto() -> None:
    from wclique.auto.orders import large_classes_first
    from wclique.search.bitsets import bit_matrix
    from wclique.search.orderings import as_given

    graph = wclique.examples.by_hand()
    for path in "neighborhoods", "sparse", "unaided":
        wclique.solve(graph, path=path)
        wclique.solve(graph, path=path, node_limit=1)
    large_classes_first(bit_matrix(graph, as_given(graph).vertices))
    with_conflicts = wclique.generators.random(14, 0.7, weights=(1, 1), seed=35)
    wclique.views.node_bound(wclique.solve(with_conflicts, method="auto", trace=True))
    wclique.solve(graph, path="dolls")
    for graph in _graphs_of_each_width():
        wclique.solve(graph, path="tables", threads=2)


def _linear() -> None:
    wclique.solve(wclique.examples.by_hand(), path="linear")


def _edge_weights() -> None:
    graph = wclique.generators.random(70, 0.9).with_edge_weights("mod200")
    wclique.solve(graph, problem="edge-clique")  # which outlasts its probe
    wclique.solve(graph, problem="edge-clique", node_limit=1)


def _reductions() -> None:
    """The rules leave so much of this graph that it is branched on."""
    graph = wclique.generators.random(400, 0.02)
    wclique.solve(graph, problem="independent-set", node_limit=20)
    wclique.views.reductions(wclique.examples.by_hand())


def _questions() -> None:
    wclique.solve_all(wclique.generators.random(100, 0.8), top=2)  # which lasts until its local search
    endless = wclique.generators.random(300, 0.9, weights=(1, 1))
    wclique.estimate(endless, method="carraghan-pardalos", budget=0.05)
    wclique.estimate(endless.with_edge_weights("mod200"), problem="edge-clique", method="ewclique", budget=0.05)


def _graphs_of_each_width() -> Iterator["wclique.Graph"]:
    return (wclique.examples.by_hand().with_weights({9: heaviest}) for heaviest in _HEAVIEST)


# They must reach every signature that a lesson uses, or students wait. The early lessons' steps come first.
_STEPS: dict[str, Callable[[], None]] = {
    "OTClique": _otclique,
    "the explorer": _pictures,
    "the ancestors of OTClique": _ancestors,
    "the default method": _auto,
    "coloring at every node": _recoloring,
    "the other methods": partial(_methods, "ewclique", "local", "cover", ""),
    "reductions": _reductions,
    "the linear bound": _linear,
    "weights on the edges": _edge_weights,
    "lists and estimates": _questions,
}
_FOR_THE_FIRST_LESSON = 2

if __name__ == "__main__":
    follow_parent(int(sys.argv[1]))
    warnings.simplefilter("ignore")
    for asked in sys.stdin:
        _STEPS[asked.strip()]()
        print(f"\n{_DONE}", flush=True)
