"""A bound written in plain Python, run inside the kernel's own source."""

import inspect
from collections import deque
from collections.abc import Callable
from decimal import Decimal
from enum import Enum
from functools import cached_property
from math import floor
from numbers import Real
from typing import Any

import numba
import numpy as np

from wclique._base.alarm import BrokenOff
from wclique._base.arrays import Array, Ints
from wclique._base.compiling import interpreted
from wclique._base.resources import require_memory
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.algorithms.kernels.expand import Instance, run_steps
from wclique.algorithms.kernels.fixed_order import FixedOrderSearch
from wclique.errors import InputError, InvalidBound, in_the_line, quoted
from wclique.search.bitsets import WORD_BITS, bit_matrix, members_of, words_for
from wclique.search.plan import Plan
from wclique.search.search import GRACE_SECONDS, Job

_WORK_PER_SLICE = 50  # a handful of calls
_CLAIMS_KEPT = 5000
_MOST_LISTED = 12  # vertices in a message
Bound = Callable[..., Any]
FLOAT_SLACK = 1e-12  # a float sum can fall just short of the exact one
SCRATCH_ROWS = 4


class PythonBoundSearch(FixedOrderSearch):
    """No run can prove a bound valid. But it can catch one that is below a clique which it has in hand."""

    condition = "if your bound is valid"

    def __init__(self, job: Job, plan: FixedPlan) -> None:
        super().__init__(job, plan)
        self.caller = Caller(job.options["bound"], plan)
        self._limits = job.limits
        self._weights: list[int] = plan.w.tolist()
        self._neighbors = [int.from_bytes(row.tobytes(), "little") for row in self.caller.neighbors]  # as bits
        self._search: Any = None
        self._claims: deque[tuple[set[int], Any]] = deque(maxlen=_CLAIMS_KEPT)  # sets, with what the bound said

    def advance(self) -> bool:
        self._search = self._search or interpreted(run_steps, bound_of=self._bound_of)
        return bool(self._search(self.instance, self.stack, self.tally, self.log, min(self.work, _WORK_PER_SLICE)))

    def upper_bound(self) -> int:
        """From the coloring, which holds whatever the user's bound says."""
        return int(self.plan.class_maxima.sum())

    def check_condition(self, members: Ints) -> None:
        """Every part of the answer is a clique, so no bound on a set that holds the part may be below its weight."""
        clique = self.plan.index_of[members].tolist()
        for candidates, value in self._claims:
            self._check(candidates, value, [v for v in clique if v in candidates])

    def examine(self, candidates: list[int], value: Any) -> None:
        """Hold what the bound said against the cliques at hand among the candidates."""
        inside = set(candidates)
        self._claims.append((inside, value))
        best = self.best_clique[: self.tally.best_size].tolist()
        self._check(inside, value, [v for v in best if v in inside])
        self._check(inside, value, self._greedy_clique(candidates))

    def _bound_of(self, instance: Instance, words: Array, top: int) -> int:
        if self._limits.seconds_overdue > GRACE_SECONDS:
            raise BrokenOff
        candidates = members_of(np.ascontiguousarray(words[: top + 1])).tolist()
        if not candidates:
            return 0
        value = self.caller.ask(candidates)
        self.examine(candidates, value)
        return self.caller.in_units(value)

    def _greedy_clique(self, candidates: list[int]) -> list[int]:
        clique = []
        common = -1  # all bits
        for v in sorted(candidates, key=self._weights.__getitem__, reverse=True):
            if common >> v & 1:
                clique.append(v)
                common &= self._neighbors[v]
        return clique

    def _check(self, candidates: set[int], value: Any, clique: list[int]) -> None:
        weight = sum(self._weights[v] for v in clique)
        if clique and self.caller.in_units(value) < weight:
            as_given = self.plan.scale.text(weight) if self.caller.shape is Shape.LABELS else weight
            raise InvalidBound(
                f"your bound is not valid: it says {value} for the candidates {self._listed(sorted(candidates))}, "
                f"but among them the clique {self._listed(sorted(clique))} weighs {as_given}",
                self.caller.labels(sorted(clique)),
            )

    def _listed(self, vertices: list[int]) -> str:
        names = [quoted(label) for label in self.caller.labels(vertices[:_MOST_LISTED])]
        if len(vertices) > _MOST_LISTED:
            names.append(f"and {len(vertices) - _MOST_LISTED} more")
        return f"[{', '.join(names)}]"


# The three forms in which a user may write a bound, and calling any of them from Python.


class Shape(Enum):
    LABELS = "(graph, candidates)"
    ARRAYS = "(weights, adjacent, candidates)"
    BITS = "(weights, neighbors, candidates, scratch)"


class Unanswered(InputError):
    """The bound returned `...`, as an exercise's stub does."""


def source_of(bound: Bound) -> Bound:
    """The plain Python behind a compiled function."""
    source: Bound = bound.py_func if numba.extending.is_jitted(bound) else bound
    return source


def shape_of(bound: Bound) -> Shape:
    """The parameters without a default tell."""
    try:
        parameters = inspect.signature(source_of(bound)).parameters.values()
    except ValueError:  # it is written in C
        return Shape.LABELS
    needed = [each for each in parameters if each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD]
    if len(needed) in (3, 4):
        return Shape.ARRAYS if len(needed) == 3 else Shape.BITS
    if numba.extending.is_jitted(bound):
        raise InputError(f"a compiled bound takes {Shape.ARRAYS.value}, or for bit sets {Shape.BITS.value}")
    return Shape.LABELS


class Caller:
    """Hands a bound its arguments. Vertex v is v_(v+1) of the numbering."""

    def __init__(self, bound: Bound, plan: Plan) -> None:
        self.bound = bound
        self.shape = shape_of(bound)
        self.plan = plan
        self.weights = plan.w.copy()  # so that a bound which writes to it does not harm the search
        self.total = int(plan.w.sum())
        self.scratch = np.zeros((SCRATCH_ROWS, plan.graph.n), np.int64)
        self._labels = [plan.graph.labels[v] for v in plan.vertices.tolist()]

    @cached_property
    def neighbors(self) -> Array:
        """[v]: a bit set. Signed words, because numba turns a mix of signed and unsigned ones into floats."""
        return bit_matrix(self.plan.graph, self.plan.index_of).view(np.int64)

    @cached_property
    def adjacency(self) -> Array:
        """The second argument of the forms on arrays."""
        if self.shape is Shape.BITS:
            return self.neighbors.copy()
        n = self.plan.graph.n
        require_memory(n * n, f"the matrix for your bound, on {n:,} vertices,", "write it on bit sets")
        return np.unpackbits(self.neighbors.view(np.uint8), axis=1, count=n, bitorder="little").view(np.bool_)

    def ask(self, candidates: list[int], function: Bound | None = None) -> Any:
        """What the bound says, or `function` in its place."""
        function = function or self.bound
        if self.shape is Shape.LABELS:
            value = function(self.plan.graph, self.labels(candidates))
        else:
            value = self._ask_on_arrays(function, np.array(candidates, np.int64))
        if isinstance(value, bool) or not isinstance(value, Real | Decimal) or value != value:
            kind = Unanswered if value is ... else InputError
            raise kind(f"a bound must return a number, but yours returned {quoted(value)}")
        return value

    def _ask_on_arrays(self, function: Bound, candidates: Ints) -> Any:
        rest = (candidates,) if self.shape is Shape.ARRAYS else (self._as_words(candidates), self.scratch)
        try:
            with np.errstate(over="ignore"):  # `word - 1` wraps around, as it does in machine code
                value = function(self.weights, self.adjacency, *rest)
        except (InputError, NotImplementedError):
            raise
        except Exception as error:
            raise InputError(f"your bound raised {type(error).__name__}: {error}{in_the_line(error)}") from None
        self.check_weights()
        return value

    @staticmethod
    def _as_words(candidates: Ints) -> Ints:
        inside = np.zeros(words_for(int(candidates.max()) + 1) * WORD_BITS, np.bool_)
        inside[candidates] = True
        return np.packbits(inside, bitorder="little").view(np.int64)

    def check_weights(self) -> None:
        if not np.array_equal(self.weights, self.plan.w):
            raise InputError("your bound changed `weights`, which the next call needs; let it work on a copy")

    def in_units(self, value: Any) -> int:
        """Rounded down, and kept between 0 and the total weight, so that infinities fit a machine word."""
        units = value.item() if isinstance(value, np.generic) else value
        if self.shape is Shape.LABELS:  # the other forms are given units
            units *= 10**self.plan.scale.decimals
        if isinstance(units, float):
            units *= 1 + FLOAT_SLACK
        return floor(min(max(units, 0), self.total))

    def labels(self, vertices: list[int]) -> list[Any]:
        return [self._labels[v] for v in vertices]
