"""`wclique methods`."""

import json
from argparse import Namespace
from typing import Any

from wclique.search.method import Method
from wclique.search.registry import methods

_METHOD_FIELDS = ("name", "problems", "exact", "weighted", "traced", "summary", "source")
_OPTION_FIELDS = ("name", "default", "range", "help")


def list_methods(arguments: Namespace) -> None:
    if arguments.json:
        print(json.dumps([_as_object(method) for method in methods()], indent=1))
    else:
        print("\n".join(_as_text(method) for method in methods()))


def _as_object(method: Method) -> dict[str, Any]:
    described = {name: getattr(method, name) for name in _METHOD_FIELDS}
    described["options"] = [{name: getattr(option, name) for name in _OPTION_FIELDS} for option in method.options]
    return described


def _as_text(method: Method) -> str:
    traits = ["exact" if method.exact else "heuristic"]
    if not method.weighted:
        traits.append("unweighted")
    traits += method.problems
    lines = [f"{method.name} ({', '.join(traits)})", f"    {method.summary}", f"    from {method.source}"]
    for option in method.options:
        default = "" if option.default is None else f"; default {option.default}"
        lines.append(f"    {option.name}: {option.help} ({option.range}{default})")
    return "\n".join(lines)
