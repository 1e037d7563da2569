"""The `wclique` command. Each subcommand imports what it needs, so that `--help` is instant."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from wclique import __version__
from wclique.errors import InputError, InputWarning
from wclique.graphs.formats.names import FORMATS
from wclique.solver.registry import METHODS, PROBLEM


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 for an answer, 2 for bad input, 130 after Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a label must not crash a terminal that lacks its letters
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _complain("warning", message)
            arguments = _parser().parse_args(argv)
            module, function = arguments.run.split(":")
            return int(getattr(import_module(f"wclique.commands.{module}"), function)(arguments) or 0)
    except InputError as error:
        _complain("error", error)
    except MemoryError:
        _complain("error", "out of memory; use a smaller graph or a smaller l")
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return 2


def _complain(kind: str, message: object) -> None:
    print(f"wclique: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="wclique", description="Maximum weight cliques: solve, learn and tune.")
    parser.add_argument("--version", action="version", version=f"wclique {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, run: str, summary: str) -> Any:
        subparser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        subparser.set_defaults(run=run)
        return subparser.add_argument

    add = command("solve", "solving:solve_file", "Solve the graph in a file.")
    add("file", metavar="FILE", help="a graph file, or - for standard input")
    add("--method", metavar="M", help=f"one of {', '.join(METHODS)}")
    add("-l", metavar="L", help="the most vertices in a block, 1 to 30 (default: chosen from the graph)")
    add("--alpha", metavar="A", help="compute c[i] for i up to floor(A n), 0 to 1")
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="any option of the method")
    add("--threads", metavar="T", help="for auto: how many threads search (default: 1)")
    add("--seed", metavar="S", help="for the methods that use random numbers")
    add("--time-limit", metavar="S", type=float, help="stop after S seconds with the best so far")
    add("--problem", default="clique", choices=PROBLEM.choices, help="default: clique")
    add("--complement", action="store_true", help="solve the problem on the complement of the graph")
    add("--format", choices=FORMATS, metavar="F", help=f"one of {', '.join(FORMATS)} (default: recognized)")
    add("--vertex-weights", metavar="TABLE", help="a second table, with a vertex and its weight in each row")
    add(
        "--weights",
        choices=("file", "unit", "mod200"),
        default="file",
        help="mod200: vertex i weighs i mod 200 + 1",
    )
    add("--json", action="store_true", help="print one JSON object")

    add = command("methods", "listing:list_methods", "List the methods and their options.")
    add("--json", action="store_true", help="print a JSON list")

    add = command("lab", "lab:open_lab", "Copy the lessons to a folder, keeping your edits, and open JupyterLab.")
    add("dir", metavar="DIR", nargs="?", default="wclique-lessons", help="default: %(default)s")
    add("--no-browser", action="store_true", help="only print the address")
    add("--port", type=int, help="the port to serve on")
    add("--copy-only", action="store_true", help="copy the lessons and stop")

    command("compile", "warmup:compile_all", "Compile everything now, so that no lesson has to wait.")
    return parser
