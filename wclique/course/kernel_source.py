"""The compiled code, for reading in a lesson."""

import inspect
from importlib import import_module
from typing import Any

from wclique._base.parameters import Option

_KERNELS = {"otclique": "expand:expand", "tomita-seki": "ranking:expand"}


def show_kernel(method: str) -> Any:
    """The source of a method's inner loop, highlighted for a notebook."""
    from IPython.display import Code

    module, name = _KERNELS[Option("method", str, "", choices=tuple(_KERNELS)).check(method)].split(":")
    function = getattr(import_module(f"wclique.algorithms.kernels.{module}"), name)
    return Code(inspect.getsource(getattr(function, "py_func", function)), language="python")
