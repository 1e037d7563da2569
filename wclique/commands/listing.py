"""`wclique methods`."""

import json
from argparse import Namespace

from wclique.solver.registry import methods


def list_methods(arguments: Namespace) -> None:
    if arguments.json:
        fields = ("name", "problems", "exact", "weighted", "traced", "summary", "source")
        listed = [
            {name: getattr(method, name) for name in fields}
            | {
                "options": [
                    {key: getattr(each, key) for key in ("name", "default", "range", "help")} for each in method.options
                ]
            }
            for method in methods()
        ]
        print(json.dumps(listed, indent=1))
        return
    for method in methods():
        traits = [
            "exact" if method.exact else "heuristic",
            *["unweighted"] * (not method.weighted),
            *method.problems,
        ]
        print(f"{method.name} ({', '.join(traits)})\n    {method.summary}\n    from {method.source}")
        for option in method.options:
            default = "" if option.default is None else f"; default {option.default}"
            print(f"    {option.name}: {option.help} ({option.range}{default})")
