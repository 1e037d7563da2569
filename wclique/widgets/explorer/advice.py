"""The library's messages advise flags and arguments. In the explorer they must name its controls instead."""

_CONTROLS = {
    "give --format edges": 'set "format" to edges',
    "pass --columns": 'set "columns" to',
    " (in Python, columns=)": "",
    "give --encoding": 'set "encoding"',
    "give another --encoding": 'set another "encoding"',
    "edge-clique uses them": "the method ewclique uses them",
    "set tables=False too": 'switch "tables" off too',
    "use pls or mnts": "the methods pls and mnts can do it, but have no tree to explore",
}


def for_controls(message: str) -> str:
    for advice, control in _CONTROLS.items():
        message = message.replace(advice, control)
    return message
