"""Words for numbers, vertices and settings."""

from numpy import format_float_positional

from wclique.search.plan import Plan
from wclique.search.result import Result

_ROUNDS_TO_A_SECOND = 0.9995
_LONGEST_LABEL = 30
_LONGEST_IN_FULL = 6  # characters
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def clipped(text: object, length: int) -> str:
    text = " ".join(str(text).split())
    return text if len(text) <= length else text[: length - 1] + "…"


def named(letter: str, number: int) -> str:
    return letter + str(number).translate(_SUBSCRIPTS)


def vertex_key(i: int) -> str:
    """What the regions of vᵢ stand for."""
    return f"v{i}"


def vertex(plan: Plan, i: int) -> str:
    """The user's label of vᵢ."""
    return clipped(plan.graph.labels[plan.vertices[i - 1]], _LONGEST_LABEL)


def vertex_with_index(plan: Plan, i: int) -> str:
    return f"{vertex(plan, i)} ({named('v', i)})"


def weighed(weight: float, bound: float, best: float, outcome: str, bound_name: str = "bound") -> str:
    """The comparison that decides a node, as in "clique 9 + bound 6 ≤ best 16: prunes"."""
    sign = "≤" if outcome.startswith("prunes") else ">"
    term = f"bound {number(bound)}" if bound_name == "bound" else f"{bound_name} ({number(bound)})"
    return f"clique {number(weight)} + {term} {sign} best {number(best)}: {outcome}"


def braced(names: list[str], most: int) -> str:
    if len(names) > most:
        names = [*names[: most - 2], "…", names[-1]]
    return "{" + ", ".join(names) + "}" if names else "∅"


def number(value: float) -> str:
    """A weight in full, without the noise of float sums."""
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def node_span(start: int, stop: int) -> str:
    return f"Node {start:,}" if stop == start + 1 else f"Nodes {start:,} to {stop - 1:,}"


def share(part: float, whole: float) -> str:
    """Never rounded to nothing or to everything."""
    text = f"{part / whole:.0%}"
    if text == "0%" and part:
        return "under 1%"
    return "over 99%" if text == "100%" and part < whole else text


def change(new: float, old: float) -> str:
    """Such as "12% fewer than" or "3.5 times as many as"."""
    if new == old:
        return "as many as"
    if new >= 2 * old:
        return f"{ratio(new / old)} times as many as"
    return f"{share(abs(new - old), old)} {'more' if new > old else 'fewer'} than"


def ratio(value: float) -> str:
    """Three digits, and never an exponent."""
    return format_float_positional(value, 3, fractional=False, trim="-") if value < 1000 else f"{value:,.0f}"


def added_up(values: list[float], most: int = 6) -> str:
    terms = list(map(brief, values)) or ["0"]
    return " + ".join(terms if len(terms) <= most else [*terms[: most - 2], "…", terms[-1]])


def brief(value: float) -> str:
    """A weight for a narrow place: in full if that is short, and else rounded."""
    return number(value) if len(number(value)) <= _LONGEST_IN_FULL else short(value)


def counted(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}{'es' if noun.endswith(('s', 'ch')) else 's'}"


def duration(seconds: float) -> str:
    return f"{ratio(seconds * 1000)} ms" if seconds < _ROUNDS_TO_A_SECOND else f"{ratio(seconds)} s"


def cost(measure: str, value: float) -> str:
    return duration(value) if measure.endswith("seconds") else short(round(value), 1e3)


def graphs_used(used: int, of: int) -> str:
    return counted(used, "graph") if used == of else f"{used:,} of {counted(of, 'graph')}"


def so_far(result: Result) -> str:
    return "" if result.stopped == "finished" else " so far"


def short(value: float, thousands_from: float = 1e4) -> str:
    if abs(value) >= 999.5e12:  # past the letters that people know
        return f"{value:.3g}".replace("e+", "e")
    for size, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (thousands_from, "k")):
        if abs(value) >= 0.9995 * size:  # what would be rounded up to 1,000 takes the next letter
            return f"{value / (1e3 if suffix == 'k' else size):.3g}{suffix}"
    return f"{value:.4g}"
