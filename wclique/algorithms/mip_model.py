"""The integer programs of Shimizu (2018), sections 2.4 and 3.2."""

import os
from dataclasses import dataclass, replace
from math import comb, inf
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from wclique._base.alarm import check_alarm
from wclique._base.arrays import Array, Ints
from wclique._base.outputs import require_ours
from wclique.algorithms.mip_solvers import Effort, Program, relaxation
from wclique.errors import InputError
from wclique.graphs.graph import Graph, reordered
from wclique.search.bounds import strengths
from wclique.search.orderings import colored, ranked

MAX_CONFLICTS = 5_000_000
_MARK = "\\ The objective is the weight times"  # the comment that our LP files start with


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """Maximize objective · x + x · quadratic · x, subject to matrix · x ≤ limits and x ≥ 0.

    Attributes
    ----------
    vertices : tuple
        The labels that x1, x2, ... stand for.
    variables : list of str
    objective, limits : arrays
    matrix : SciPy sparse array
    quadratic : SciPy sparse array, or None if the model is linear
    binary : array of bool
        Which variables are 0 or 1; the others are continuous.
    scale : int
        The objective counts weights times this, so that its coefficients are whole, unless they would be huge.
    """

    vertices: tuple[Any, ...]
    variables: list[str]
    objective: Array
    matrix: Any
    limits: Array
    binary: Array
    scale: int
    quadratic: Any = None

    def __repr__(self) -> str:
        return f"<Model: {size_of(self)}>"

    def relaxation(self) -> float:
        """The LP bound: the optimum when the binary variables may take fractions."""
        if self.quadratic is not None:
            raise InputError("the QP has no linear relaxation; ask for the IP or the MIP")
        if not self.variables:
            return 0.0
        x = relaxation(Program(self.objective, self.matrix, self.limits, self.binary, None), Effort(inf)).x
        if x is None:
            raise InputError("HiGHS found no optimum of the relaxation; round the weights to fewer digits")
        return float(self.objective @ x) / self.scale

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save it in the CPLEX LP format. An existing file is replaced only if it is empty or a model that we wrote."""
        names = self.variables
        rows = self.matrix.tocsr()

        def terms(coefficients: Array, columns: Array) -> list[str]:
            return [f"  {value:+.17g} {names[k]}" for value, k in zip(coefficients, columns, strict=True)]

        lines = [f"{_MARK} {self.scale}.", "Maximize", " weight:"]
        lines += terms(self.objective, np.arange(len(names)))
        if self.quadratic is not None and self.quadratic.nnz:
            pairs = zip(self.quadratic.data, *self.quadratic.coords, strict=True)
            lines += ["  + [", *(f"  {2 * value:+.17g} {names[i]} * {names[j]}" for value, i, j in pairs), "  ] / 2"]
        lines.append("Subject To")
        for row, limit in enumerate(self.limits):
            part = slice(rows.indptr[row], rows.indptr[row + 1])
            lines += [f" c{row + 1}:", *terms(rows.data[part], rows.indices[part]), f"  <= {limit:.0f}"]
        lines += [
            "Binaries",
            *(f" {name}" for name, binary in zip(names, self.binary, strict=True) if binary),
            "End",
            "",
        ]
        try:
            require_ours(Path(path), _MARK.encode(), "a model")
            Path(path).write_text("\n".join(lines))
        except OSError as error:
            raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def size_of(model: Model) -> str:
    return f"{len(model.variables):,} variables ({model.binary.sum():,} binary), {len(model.limits):,} constraints"


def build(graph: Graph, problem: str, formulation: str | None, renumber: bool, divisor: int = 1) -> tuple[Model, Ints]:
    """The model, and for each of x1..xn its position in the graph. A cover's model is that of an independent set."""
    order = np.arange(graph.n)
    if problem != "edge-clique":
        if formulation not in (None, "IP"):
            raise InputError(f"the {formulation} is for edge weights; with vertex weights the formulation is IP")
        return _choosing_vertices(graph, problem, graph.w / divisor), order
    _check_conflicts(graph)
    if renumber:
        order = colored(graph, ranked(-strengths(graph)), graph.n + 1, "strength").vertices[::-1]
        graph = reordered(graph, order)
    model = _choosing_vertices(graph, problem, np.zeros(graph.n))
    tails, heads, forward = graph.edge_arrays()
    w = graph.usable_edge_weights().units[forward] / divisor
    edges = sparse.coo_array((w, (tails, heads)), shape=(graph.n, graph.n))
    check_alarm()
    if formulation == "QP":
        return replace(model, quadratic=edges), order
    return (_with_edge_variables if formulation == "IP" else _with_vertex_sums)(model, edges), order


def _check_conflicts(graph: Graph) -> None:
    if comb(graph.n, 2) - graph.m > MAX_CONFLICTS:
        raise InputError(
            f"the model would have over {MAX_CONFLICTS:,} constraints, one per missing edge; use another method"
        )


def _choosing_vertices(graph: Graph, problem: str, objective: Array) -> Model:
    """x_i + x_j ≤ 1 for each pair that cannot be chosen together."""
    conflicts = graph
    if problem in ("clique", "edge-clique"):
        _check_conflicts(graph)
        conflicts = graph.complement()
    first, second, _ = conflicts.edge_arrays()
    check_alarm()
    matrix = _one_per_row(first, graph.n) + _one_per_row(second, graph.n)
    check_alarm()
    return Model(
        vertices=tuple(graph.labels),
        variables=[f"x{i + 1}" for i in range(graph.n)],
        objective=objective,
        matrix=matrix,
        limits=np.ones(len(first)),
        binary=np.ones(graph.n, np.bool_),
        scale=10 ** graph.weights_for(problem).decimals,
    )


def _with_edge_variables(model: Model, edges: Any) -> Model:
    """The IP: an edge earns its weight through y_ij, with y_ij ≤ x_i and y_ij ≤ x_j."""
    tails, heads = edges.coords
    names = [f"y{i + 1}_{j + 1}" for i, j in zip(tails.tolist(), heads.tolist(), strict=True)]
    ceilings = [_one_per_row(ends, len(model.vertices)) for ends in (tails, heads)]
    return _extended(model, names, edges.data, ceilings, binary=True)


def _with_vertex_sums(model: Model, edges: Any) -> Model:
    """The MIP: v_i earns z_i, with z_i ≤ U_i x_i, and z_i ≤ the weight from v_i to the chosen later vertices."""
    n = len(model.vertices)
    most = np.bincount(edges.coords[0], edges.data, n)
    used = np.flatnonzero(most)
    if_chosen = sparse.coo_array((most[used], (np.arange(len(used)), used)), shape=(len(used), n))
    names = [f"z{i + 1}" for i in used]
    return _extended(model, names, np.ones(len(used)), [if_chosen, edges.tocsr()[used]], binary=False)


def _extended(model: Model, names: list[str], objective: Array, ceilings: list[Any], *, binary: bool) -> Model:
    """With more variables, of which number k is at most row k of each ceiling, times x."""
    if not names:
        return model
    check_alarm()
    below = [[-ceiling, sparse.eye_array(len(names))] for ceiling in ceilings]
    return replace(
        model,
        variables=model.variables + names,
        objective=np.concatenate((model.objective, objective)),
        matrix=sparse.block_array([[model.matrix, None], *below], format="csr"),
        limits=np.concatenate((model.limits, np.zeros(len(ceilings) * len(names)))),
        binary=np.concatenate((model.binary, np.full(len(names), binary))),
    )


def _one_per_row(columns: Array, width: int) -> Any:
    return sparse.csr_array((np.ones(len(columns)), columns, np.arange(len(columns) + 1)), shape=(len(columns), width))
