"""Sweeps over graphs and settings, a tuner, and the papers' claims put to the test."""

from wclique.errors import Disagreement
from wclique.experiments.findings import Finding, claims, rerun
from wclique.experiments.instances import generated
from wclique.experiments.reports import Ratio, ratio, table
from wclique.experiments.rows import load
from wclique.experiments.sweeping import sweep
from wclique.experiments.tuning import Tuning, tune

__all__ = [
    "Disagreement",
    "Finding",
    "Ratio",
    "Tuning",
    "claims",
    "generated",
    "load",
    "ratio",
    "rerun",
    "sweep",
    "table",
    "tune",
]
