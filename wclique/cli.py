"""The `wclique` command. Each subcommand imports what it needs, so that `--help` is instant."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

from wclique._base.version import __version__
from wclique.commands.output import INTERRUPTED, checked_stderr, checked_stdout
from wclique.errors import Disagreement, InputError, InputWarning
from wclique.files.formats import FORMATS
from wclique.search.registry import METHODS, PROBLEM


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 for an answer, 1 when a sweep's methods disagree, 130 after Ctrl-C.

    It is 2 for bad input, and for output that cannot be written.
    """
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a label must not crash a terminal that lacks its letters
            stream.reconfigure(errors="backslashreplace")
    with checked_stderr():
        return _run(argv)


def _run(argv: Sequence[str] | None) -> int:
    try:
        with checked_stdout(), warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _complain("warning", message)
            arguments = _parser().parse_args(argv)
            module, function = arguments.run.split(":")
            return int(getattr(import_module(f"wclique.commands.{module}"), function)(arguments) or 0)
    except (InputError, OSError) as error:  # a full disk also stops temporary files and numba's cache
        _complain("error", error)
    except Disagreement as error:
        _complain("error", error)
        return 1
    except MemoryError:
        _complain("error", "out of memory; use a smaller graph or a smaller l")
    except KeyboardInterrupt:
        return INTERRUPTED
    return 2


def _complain(kind: str, message: object) -> None:
    with suppress(InputError):  # if standard error is full as well, the exit status has to do
        print(f"wclique: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="wclique", description="Maximum weight cliques: solve, learn and tune.")
    parser.add_argument("--version", action="version", version=f"wclique {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, run: str, summary: str) -> Any:
        subparser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        subparser.set_defaults(run=run)
        return subparser.add_argument

    add = command("solve", "solve:solve_file", "Solve the graph in a file.")
    add("file", metavar="FILE", help="a graph file, or - for standard input")
    _add_method(add)
    add("--threads", metavar="T", help="for auto: how many threads search (default: 1)")
    add("--seed", metavar="S", help="for the methods that use random numbers")
    add("--time-limit", metavar="S", type=float, help="stop after S seconds with the best so far")
    add("--include", metavar="V,V", action="append", default=[], help="vertices that must be in the answer")
    add("--exclude", metavar="V,V", action="append", default=[], help="vertices that must not")
    add("--start", metavar="V,V", action="append", default=[], help="a solution that you know")
    add("--max-size", metavar="K", type=int, help="choose at most K vertices")
    add("--target", metavar="W", help="stop at a solution this good")
    add("--all", action="store_true", help="list every optimum")
    add("--top", metavar="K", type=int, help="list the K best maximal solutions")
    add("--at-least", metavar="W", help="list the maximal solutions that weigh at least W")
    add("--at-most", metavar="W", help="list the minimal covers that weigh at most W")
    add("--max-solutions", metavar="N", type=int, help="the most that a list may have (default: 100000)")
    add("--estimate", action="store_true", help="only tell how long it would take, from a second of probing")
    _add_reading(add)
    add("--json", action="store_true", help="print one JSON object")

    add = command("sweep", "sweep:sweep_files", "Run a grid of settings on graphs. Run it again to resume.")
    add("files", metavar="FILE", nargs="*", help="graph files, folders or patterns")
    add("--generate", metavar="SPEC", action="append", default=[], help='such as "random n=100,150 density=0.8"')
    add("--seeds", metavar="K", type=int, default=5, help="graphs for each generator setting (default: 5)")
    _add_method(add, several=True)
    add("--out", metavar="CSV", required=True, help="gets each row as it finishes")
    add("--time-limit", metavar="S", type=float, default=60, help="for each run (default: 60; inf for none)")
    add("--repeats", metavar="R", type=int, default=1, help="runs of each setting on each graph (default: 1)")
    add("--workers", metavar="N", type=int, help="local processes (default: what the cores and memory allow)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    _add_reading(add)

    add = command("tune", "sweep:tune_files", "Recommend a setting for graphs like these, with its gain.")
    add("files", metavar="FILE", nargs="+", help="graph files, folders or patterns; best six graphs or more")
    add("--budget", metavar="S", type=float, default=60, help="seconds for all runs together (default: 60)")
    add("--measure", metavar="M", default="seconds", help="seconds (the default), search_nodes or children")
    _add_method(add, several=True)
    add("--against", metavar="M", help="the method to beat (default: the first, with its own choices)")
    add("--out", metavar="CSV", help="a new file for the runs")
    _add_reading(add)
    add("--json", action="store_true", help="print one JSON object")

    add = command("methods", "methods:list_methods", "List the methods and their options.")
    add("--json", action="store_true", help="print a JSON list")

    add = command("lab", "lab:open_lab", "Copy the lessons to a folder, keeping your edits, and open JupyterLab.")
    add("dir", metavar="DIR", nargs="?", default="wclique-lessons", help="default: %(default)s")
    _add_serving(add)
    add("--copy-only", action="store_true", help="copy the lessons and stop")

    add = command("app", "app:open_app", "Serve the explorer as a web page, with no code in sight.")
    add("file", metavar="FILE", nargs="?", help="a graph to open with (default: a random one)")
    _add_serving(add)
    add("--host", default="127.0.0.1", help="the address to listen on (default: this machine only)")
    add("--dark", action="store_true", help="use the dark theme")

    add = command(
        "export", "export:export_page", "Write a web page that steps through a search, or a GIF of its growth."
    )
    add("file", metavar="FILE", help="a graph file, or - for standard input")
    add("--out", metavar="PAGE", required=True, help="a name that ends in .html or .gif")
    _add_method(add)
    add("--window", metavar="I", help="show the step that computes c[I], or final, instead of the start")
    add("--time-limit", metavar="S", type=float, default=5, help="for the search (default: 5)")
    _add_reading(add)

    add = command("handout", "homework:write_handout", "Write a lesson without its solutions.")
    add("lesson", metavar="LESSON", help="a lesson's number, or the path of your own notebook")
    add("--nbgrader", action="store_true", help="write a source notebook for nbgrader, which keeps your solutions")
    add("--seed", metavar="S", type=int, default=0, help="varies its random graphs (default: 0)")
    add("--out", metavar="NOTEBOOK", help="default: the lesson's name and the seed")

    add = command("grade", "homework:grade_folder", "Check handed-in notebooks, each in a confined process.")
    add("folder", metavar="FOLDER", help="searched with its subfolders")
    add("--out", metavar="CSV", required=True, help="gets a row for each notebook and exercise")
    add("--time-limit", metavar="S", type=float, default=300, help="processor time for an exercise (default: 300)")
    add("--lesson", metavar="LESSON", help="a lesson's number, or your own notebook, which is run for its rules")
    add("--gradebook", metavar="CSV", help="gets a row for each student, with the total")
    add("--feedback", metavar="FOLDER", help="a new folder, which gets a page for each notebook")
    add("--trust", action="store_true", help="where the system cannot confine the students' code, run it anyway")
    add("--rank", metavar="GRAPH", nargs="+", default=[], help="race the term projects that pass on these files")
    add("--rank-limit", metavar="S", type=float, default=10, help="processor time for one such run (default: 10)")

    add = command("exam", "exam:write_exam", "Write a different exam sheet for each student, and its key.")
    add("lessons", metavar="LESSON", type=int, nargs="+", help="of 1 to 5, 7 and 8; repeat one for more questions")
    add("--students", metavar="N", required=True, help="how many, or a file with a name on each line")
    add("--seed", metavar="S", type=int, required=True, help="gives the keys too, so choose a long secret one")
    add("--out", metavar="FOLDER", required=True, help="a new folder")

    command("compile", "compile:compile_all", "Compile everything now, so that no lesson has to wait.")
    return parser


def _add_method(add: Any, several: bool = False) -> None:
    def value(name: str) -> str:
        return f"{name},{name}" if several else name

    def flag(name: str, letter: str, summary: str) -> None:
        add(name, metavar=value(letter), help=summary, action="append" if several else "store")

    flag("--method", "M", f"of {', '.join(METHODS)}")
    flag("-l", "L", "the most vertices in a block, 1 to 30 (default: chosen from the graph)")
    flag("--alpha", "A", "compute c[i] for i up to floor(A n), 0 to 1")
    add("--set", metavar=f"NAME={value('V')}", action="append", default=[], help="any option of the method")


def _add_serving(add: Any) -> None:
    add("--no-browser", action="store_true", help="only print the link")
    add("--port", type=int, help="the port to serve on, or the next free one")


def _columns(text: str) -> tuple[str | int, ...]:
    names = tuple(name.strip() for name in text.split(","))
    return tuple(map(int, names)) if all(map(str.isdecimal, names)) else names


def _add_reading(add: Any) -> None:
    add("--problem", default="clique", choices=PROBLEM.choices, help="default: clique")
    add("--complement", action="store_true", help="solve the problem on the complement of the graph")
    add("--format", choices=FORMATS, metavar="F", help=f"one of {', '.join(FORMATS)} (default: recognized)")
    add("--columns", metavar="A,B[,W]", type=_columns, help="of an edge list: names, or positions from 1")
    add("--encoding", metavar="E", help="of the text, such as shift_jis or cp1250 (default: detected)")
    add("--loops", choices=("keep", "drop"), default="keep", help="self-loops count in covers and independent sets")
    add("--vertex-weights", metavar="TABLE", help="a second table, with a vertex and its weight in each row")
    add("--weights", choices=("file", "unit", "mod200"), default="file", help="mod200: vertex i weighs i mod 200 + 1")
