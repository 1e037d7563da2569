"""The tuner's recommendation, in words and as code."""

from html import escape

from wclique.experiments.tuning import Tuning
from wclique.search.registry import name_of
from wclique.views.toolkit.remarks import resting_on
from wclique.widgets.toolkit.method_picker import spelled


def advice_html(tuning: Tuning) -> str:
    verdict, _, evidence = tuning.message.partition("\n")
    if callable(bound := tuning.setting.get("bound")):
        evidence += " " + resting_on([name_of(bound)])
    code = f"wclique.solve(graph, {spelled(tuning.setting)})"
    return f'<div role="status"><b>{escape(verdict)}</b> {escape(evidence)} <code>{escape(code)}</code></div>'
