"""A presenter for each family of methods, and the pictures that only that family has.

A family's presenter is the class `Presenter` of the module here that is named like the method's `family`.
"""

from functools import cache
from importlib import import_module
from importlib.util import find_spec

from wclique.search.result import Result
from wclique.views.families.plain import PlainPresenter


def presenter_of(result: Result) -> PlainPresenter:
    return _presenter_class(result.family)(result)


@cache
def _presenter_class(family: str | None) -> type[PlainPresenter]:
    module = f"{__name__}.{family}"
    if family is None or find_spec(module) is None:
        return PlainPresenter
    return getattr(import_module(module), "Presenter", PlainPresenter)
