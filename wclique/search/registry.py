"""Every method by name. The command line, the menus, the docs and the tests all read this table."""

import re
from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from wclique._base.parameters import Option
from wclique.errors import InputError, quoted
from wclique.search.method import (
    ALL_PROBLEMS,
    BALAS_XUE,
    COMPARISON,
    IMPROVEMENTS,
    OSTERGARD,
    THESIS,
    VERTEX_PROBLEMS,
    Method,
    Program,
)

# Each is a function from a graph and the largest size of a class to an `Order`.
ORDERINGS = {
    "otclique": "search.orderings:otclique_order",
    "vctable": "search.orderings:vctable_order",
    "kumlander": "search.orderings:kumlander_order",
    "ostergard": "search.orderings:ostergard_order",
    "degree-coloring": "search.orderings:degree_coloring_order",
    "degeneracy": "search.orderings:degeneracy_order",
    "input": "search.orderings:input_order",
}
PROBLEM = Option("problem", str, "", choices=ALL_PROBLEMS)


def _ordering(default: str | None) -> Option:
    description = "the vertex order: a name, a list v_1..v_n, or a function from the graph to such a list"
    return Option("ordering", str, description, default, choices=tuple(ORDERINGS), takes_code=True)


def _local(name: str, summary: str, authors: str) -> Method:
    options = (
        Option("neighborhood", str, "the structure; by default from the density", choices=("hash", "list", "matrix")),
        SEED,
        Option("moves", int, "stop after this many; by default 100,000, unless there is a time limit", low=0),
        Option("target", float, "stop at a solution this good", low=-(2**63), high=2**63),
    )
    source = f"{authors}, over the structures of {THESIS}, chapter 5"
    return Method(
        name,
        summary,
        source,
        f"algorithms.{name}:{name}",
        options,
        ALL_PROBLEMS,
        exact=False,
        traced=False,
        family="local",
        native=VERTEX_PROBLEMS,
        records_moves=True,
    )


def _cover(name: str, summary: str, section: str, function: str, *options: Option) -> Method:
    return Method(
        name,
        summary,
        f"{THESIS}, section {section}",
        f"algorithms.{function}",
        options,
        exact=False,
        traced=False,
        family="cover",
        native=("independent-set", "cover"),
        records_moves=PERMUTATION in options,
    )


L = Option("l", int, "the most vertices in a block; a table has up to 2^l entries", low=1, high=30)
ALPHA = Option("alpha", float, "c[i] is computed for i up to ⌊αn⌋", low=0, high=1)
BOUND = Option("bound", object, "your own bound: a function, plain or compiled by numba", takes_code=True)
THREADS = Option("threads", int, "how many threads share the search", 1, low=1, high=256)
SEED = Option("seed", int, "for its random choices", 0, low=0)
CLEAN_UP = Option("clean_up", bool, "DW: then drop needless vertices, the heaviest first", True)
PERMUTATION = replace(
    _ordering("two-heap"),
    name="permutation",
    help="the order of elimination: a name, a list, or a function from the graph to a list",
    choices=("two-heap", "input"),
)

_METHODS = [
    Method(
        "auto",
        "the fastest that we can make: chooses its search from the graph, and says why",
        "this project",
        "auto.strategy:auto",
        (
            THREADS,
            SEED,
            Option(
                "path",
                str,
                "force one of its searches",
                choices=("sparse", "neighborhoods", "tables", "dolls", "linear", "reductions", "unaided"),
            ),
        ),
        problems=ALL_PROBLEMS,
        family="auto",
        native=VERTEX_PROBLEMS,
    ),
    Method(
        "otclique",
        "optimal tables over blocks of at most l vertices, and c[i] up to ⌊αn⌋",
        f"{THESIS}, section 2.3",
        "algorithms.otclique:otclique",
        (L, ALPHA, _ordering("otclique"), BOUND),
        family="otclique",
    ),
    Method(
        "carraghan-pardalos",
        "prunes on the total weight of the candidates",
        f"{COMPARISON}, section 2",
        "algorithms.ostergard:carraghan_pardalos",
        (_ordering("degeneracy"), BOUND),
        family="otclique",
    ),
    Method(
        "ostergard",
        "adds c[i], the optimum of the first i vertices; the heaviest vertex is v_n",
        OSTERGARD,
        "algorithms.ostergard:ostergard",
        (_ordering("ostergard"), BOUND),
        family="otclique",
    ),
    Method(
        "ostergard-kumlander",
        "Östergård's search in the order of a greedy coloring that ignores the weights",
        f"{IMPROVEMENTS}, section II-D",
        "algorithms.ostergard:ostergard",
        (_ordering("degree-coloring"), BOUND),
        family="otclique",
    ),
    Method(
        "kumlander",
        "one fixed coloring as the bound, and c[] per color class",
        f"{IMPROVEMENTS}, section II-B",
        "algorithms.kumlander:kumlander",
        (_ordering("kumlander"), BOUND),
        family="otclique",
    ),
    Method(
        "kumlander-improved",
        "kumlander with four changes, each of which can be switched off",
        f"{IMPROVEMENTS}, section III",
        "algorithms.kumlander:kumlander_improved",
        (
            Option("new_order", bool, "break ties by the neighbors' weight, and branch heaviest first", True),
            Option("c_per_vertex", bool, "c[] for each vertex, not each class", True),
            Option("class_cap", bool, "limit the size of a class, by density", True),
            Option("tables", bool, "look the bound up in tables; needs class_cap", True),
            _ordering(None),
            BOUND,
        ),
        family="otclique",
    ),
    Method(
        "vctable",
        "the coloring bound from packed tables, and c[i]",
        f"{THESIS}, section 2.2",
        "algorithms.vctable:vctable",
        (L, _ordering("vctable"), BOUND),
        family="otclique",
    ),
    Method(
        "vcolor-bt-u",
        "counts the classes of one fixed coloring, with c[] per class",
        f"{COMPARISON}, section 3.2",
        "algorithms.kumlander:kumlander",
        (_ordering("degree-coloring"), BOUND),
        weighted=False,
        family="otclique",
    ),
    Method(
        "tomita-seki",
        "colors the candidates anew at every node",
        f"{COMPARISON}, section 3.1",
        "algorithms.tomita_seki:tomita_seki",
        weighted=False,
        family="recoloring",
    ),
    Method(
        "yamaguchi-masuda",
        "at every node, the longest path in an acyclic orientation of the candidates",
        f"{THESIS}, section 3.3.2",
        "algorithms.yamaguchi_masuda:yamaguchi_masuda",
        family="recoloring",
    ),
    Method(
        "balas-xue",
        "at every node, a heuristic clique and a fractional coloring",
        BALAS_XUE,
        "algorithms.balas_xue:balas_xue",
        (Option("bound", str, "integer stops at the first coloring", "fractional", choices=("fractional", "integer")),),
        family="recoloring",
    ),
    Method(
        "ewclique",
        "edge weights: c[i] for the edges among candidates, and a longest path for those to the clique",
        f"{THESIS}, section 3.4",
        "algorithms.ewclique:ewclique",
        (_ordering(None),),
        problems=("edge-clique",),
        family="ewclique",
    ),
    Method(
        "mip",
        "an integer program, handed to HiGHS or SCIP",
        f"{THESIS}, sections 2.4 and 3.2",
        "algorithms.mip:IntegerProgramSearch",
        (
            Option("formulation", str, "for edge weights; by default MIP", choices=("QP", "IP", "MIP")),
            Option("renumber", bool, "for edge weights: number the vertices class by class", True),
            Option("solver", str, "by default HiGHS, and SCIP for the QP", choices=("highs", "scip")),
            THREADS,
        ),
        problems=ALL_PROBLEMS,
        traced=False,
        native=VERTEX_PROBLEMS,
    ),
    _local("pls", "phased local search", "Pullan, 2008"),
    _local("mnts", "multi-neighborhood tabu search", "Wu, Hao and Glover, 2012"),
    _cover(
        "greedy-elimination",
        "drops from a cover each vertex that is not needed",
        "4.2",
        "greedy_elimination:greedy_elimination",
        PERMUTATION,
    ),
    _cover(
        "rge",
        "greedy elimination from several starting points",
        "4.3.2",
        "greedy_elimination:greedy_elimination",
        PERMUTATION,
        Option("l_r", int, "rotations", 64, low=1),
    ),
    _cover(
        "bge",
        "greedy elimination that branches on its first decisions",
        "4.3.3",
        "greedy_elimination:greedy_elimination",
        PERMUTATION,
        Option("l_b", int, "the depth of branching", 8, low=0, high=30),
    ),
    _cover(
        "clarkson",
        "a cover within twice the optimum, by least weight per edge",
        "4.4",
        "approximations:clarkson",
        CLEAN_UP,
    ),
    _cover(
        "bar-yehuda-even",
        "a cover within twice the optimum, by paying for edges",
        "4.4",
        "approximations:bar_yehuda_even",
        CLEAN_UP,
    ),
    _cover(
        "pitt", "a cover within twice the optimum on average, by chance", "4.4", "approximations:pitt", CLEAN_UP, SEED
    ),
]
METHODS = {method.name: method for method in _METHODS}


def methods() -> tuple[Method, ...]:
    """All methods, with their problems and options."""
    return tuple(METHODS.values())


def choose_method(name: object, problem: str, options: Mapping[str, Any]) -> Method:
    """The named method, or else auto; or the thesis's if there are `options` of its own, or a trace."""
    if name is None:
        name = _default_method(problem, options)
    method = find_method(name)
    if PROBLEM.check(problem) not in method.problems:
        fitting = ", ".join(each.name for each in _METHODS if problem in each.problems)
        raise InputError(
            f"{method.name} is for the problem {' or '.join(method.problems)}; for {problem} use {fitting}"
        )
    return method


def _default_method(problem: str, options: Mapping[str, Any]) -> str:
    asked = {option for option, value in options.items() if value is not None}
    if problem == "edge-clique":
        return "ewclique" if asked & {"ordering", "trace"} else "auto"
    return "otclique" if asked & {"l", "alpha", "ordering", "bound", "trace"} else "auto"


def find_method(name: object) -> Method:
    """A name, or a solver of the user's own."""
    if is_own_solver(name):
        return _own_method(name)
    if isinstance(name, str) and name.lower() in METHODS:
        return METHODS[name.lower()]
    close = get_close_matches(str(name), METHODS, n=1)
    hint = f"did you mean {close[0]}?" if close else f"the methods are {', '.join(METHODS)}"
    raise InputError(f"there is no method {quoted(name)}; {hint}")


def is_own_solver(method: object) -> bool:
    return callable(method) or isinstance(method, Program)


def name_of(own: Any) -> str:
    """One word for a user's function or program."""
    if isinstance(own, Program):
        name = own.name
    else:
        function = getattr(own, "func", own)  # of a functools.partial
        name = str(getattr(function, "__name__", type(function).__name__))
    return re.sub(r"[\s=#<>]+", "-", name).strip("-") or "own"


def _own_method(solver: Any) -> Method:
    name = name_of(solver)
    if name.lower() in METHODS:
        name = f"own-{name}"
    function = "algorithms.own_solver:" + ("ProgramSearch" if isinstance(solver, Program) else "FunctionSearch")
    return Method(
        name,
        "your own solver",
        "",
        function,
        problems=ALL_PROBLEMS,
        exact=False,
        traced=False,
        native=VERTEX_PROBLEMS,
        arguments=(name, solver),
    )
