"""The presenter of the local searches."""

from wclique.algorithms.kernels.local_search import LocalPlan
from wclique.views.families.plain import PlainPresenter


class Presenter(PlainPresenter):
    plan: LocalPlan

    @property
    def on_complement(self) -> bool:
        return self.plan.on_complement
