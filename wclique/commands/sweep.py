"""`wclique sweep` and `wclique tune`."""

import json
import logging
import sys
from argparse import Namespace
from contextlib import suppress
from functools import partial
from math import isfinite
from pathlib import Path
from typing import Any

from wclique._base.outputs import as_cell
from wclique.commands.arguments import option_texts, read_graph, reading_options
from wclique.commands.output import new_file
from wclique.errors import InputError, quoted
from wclique.experiments.instances import Instance, from_files, generated
from wclique.experiments.rows import FINISHED
from wclique.experiments.settings import listed_in
from wclique.experiments.summary import costs, has_best_weight, typical
from wclique.experiments.sweeping import sweep
from wclique.experiments.tuning import Tuning, tune
from wclique.search.method import option_of, takes
from wclique.search.registry import choose_method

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
    print(_summary(runs), f"This sweep has {len(runs):,} rows in {arguments.out}", sep="\n")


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


# `wclique tune`.


def tune_files(arguments: Namespace) -> None:
    graphs = [each for file in arguments.files for each in from_files(file, partial(read_graph, arguments))]
    usual = "ewclique" if arguments.problem == "edge-clique" else "otclique"
    grids = grids_of(arguments, usual)
    out = None if arguments.out is None else Path(arguments.out).expanduser()
    if out:
        with new_file(out):  # a trial, so that no budget is spent on runs that cannot be saved
            pass
        out.unlink()
    names = ("budget", "against", "problem", "measure")
    tuned = tune(graphs, method=grids, **{name: getattr(arguments, name) for name in names})
    if out:
        with new_file(out) as stream:
            stream.write(_as_csv(tuned))
    print(_as_json(tuned) if arguments.json else tuned.message)


def _as_csv(tuned: Tuning) -> bytes:
    cells = tuned.runs.astype(object).map(lambda value: as_cell(value) if isinstance(value, str) else value)
    return bytes(cells.to_csv(index=False, lineterminator="\n").encode())


def _as_json(tuned: Tuning) -> str:
    def number(value: float) -> float | None:
        """JSON has neither infinity nor NaN."""
        return value if isfinite(value) else None

    return json.dumps(
        {
            "setting": tuned.setting,
            "gain": number(tuned.gain),
            "interval": [number(end) for end in tuned.interval],
            "significant": tuned.significant,
            "challenger": tuned.challenger,
            "default": tuned.default,
            "message": tuned.message,
        }
    )


# From flags with several values to the methods and grids of a sweep.


def grids_of(arguments: Namespace, usual_method: str | None = None) -> list[dict[str, Any]]:
    """Each method reads the values of its own options."""
    texts = option_texts(arguments, accumulate=True)
    names: list[Any] = [usual_method] if arguments.method is None else listed_in("--method", ",".join(arguments.method))
    methods = [choose_method(name, arguments.problem, texts) for name in names]
    for name in texts:
        if not any(takes(method, name) for method in methods):
            option_of(methods[0], name)  # raises the error that lists its options
    grids = []
    for method in methods:
        grid: dict[str, Any] = {"method": method.name}
        for name, text in texts.items():
            if takes(method, name):
                grid[name] = [option_of(method, name).parse(word) for word in listed_in(name, text)]
        grids.append(grid)
    return grids
