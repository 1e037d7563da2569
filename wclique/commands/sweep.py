"""`wclique sweep`."""

import logging
import sys
from argparse import Namespace
from contextlib import suppress
from functools import partial
from math import isfinite
from typing import Any

from wclique.commands.shared.arguments import read_graph, reading_options
from wclique.commands.shared.grids import grids_of
from wclique.errors import InputError, quoted
from wclique.experiments.grid import listed_in
from wclique.experiments.instances import Instance, from_files, generated
from wclique.experiments.rows import FINISHED
from wclique.experiments.summary import costs, has_best_weight, typical
from wclique.experiments.sweeping import sweep

_USUAL_READING = {"weights": "file", "loops": "keep"}


def sweep_files(arguments: Namespace) -> None:
    graphs = [each for file in arguments.files for each in from_files(file, partial(read_graph, arguments))]
    graphs += [each for spec in arguments.generate for each in _generated(spec, arguments.seeds)]
    if not graphs:
        raise InputError("a sweep needs graphs: name files, or use --generate")
    if arguments.generate and not arguments.files:
        for flag, given in (reading_options(arguments) | {"complement": arguments.complement}).items():
            if (given or None) != _USUAL_READING.get(flag):
                raise InputError(f"--{flag.replace('_', '-')} is for files, and this sweep has generated graphs only")
    if arguments.workers is not None and arguments.scheduler:
        raise InputError("give either --workers or --scheduler, not both")
    if arguments.scheduler:
        logging.disable(logging.ERROR)  # Dask logs pages of tracebacks for what we report in a line
    names = ("problem", "time_limit", "repeats", "out", "workers", "scheduler")
    try:
        runs = sweep(graphs, method=grids_of(arguments), **{name: getattr(arguments, name) for name in names})
    except KeyboardInterrupt:
        print(f"wclique: stopped; the same command resumes from {arguments.out}", file=sys.stderr)
        raise
    print(_summary(runs), f"{len(runs):,} rows in {arguments.out}", sep="\n")


def _generated(spec: str, seeds: int) -> list[Instance]:
    generator, *words = spec.split() or [""]
    parameters: dict[str, Any] = {}
    for word in words:
        name, equals, text = word.partition("=")
        if not equals or name in ("seeds", "generator"):
            raise InputError(f'--generate takes a text like "random n=100,150 density=0.8", not {quoted(spec)}')
        if name.endswith("weights"):
            parameters[name] = tuple(map(_number, text.split("..")))
            if len(parameters[name]) != 2:
                raise InputError(f"{name} must be a range like 1..10, not {quoted(text)}")
        else:
            parameters[name] = [_number(each) for each in listed_in(name, text)]
    return generated(generator, seeds=seeds, **parameters)


def _number(text: str) -> Any:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text  # the generator names what is wrong with it


def _summary(runs: Any) -> str:
    seconds = typical(costs(runs, "seconds"))
    nodes = typical(costs(runs, "search_nodes"))
    at_best = has_best_weight(runs).groupby(runs.setting).sum()
    width = max(map(len, ["setting", *seconds.index]))
    lines = [
        f"{'setting':{width}}  finished  stopped  failed  best weight    seconds          nodes  (geometric means)"
    ]
    for setting, status in runs.groupby("setting", sort=False).status:
        finished = status.isin(FINISHED).sum()
        failed = (status == "failed").sum()
        means = f"{seconds[setting]:11.3g}{nodes[setting]:15,.0f}" if isfinite(seconds[setting]) else ""
        lines.append(
            f"{setting:{width}}{finished:10}{len(status) - finished - failed:9}{failed:8}{at_best[setting]:13}{means}"
        )
    return "\n".join(lines)
