"""Maintenance intervals by cost, availability, stops or reliability. See docs/pmcore.md."""

from pmcore.criteria import Availability, Cost, ReliabilityTarget, Stops
from pmcore.economics import Economics, Performance, evaluate
from pmcore.errors import InputError
from pmcore.fitting.fits import Fit, fit, rank_families
from pmcore.fitting.trends import Trend, trend
from pmcore.lifetimes import Exponential, Gamma, Lognormal, Mixture, Normal, Weibull
from pmcore.moved import keep_released_imports
from pmcore.optimum import Optimum, Verdict, optimise
from pmcore.policies import (
    AgeReplacement,
    BlockReplacement,
    DelayTime,
    FailureFinding,
    MinimalRepair,
    WearInspection,
)
from pmcore.records import Records, read_records
from pmcore.scenario import Scenario
from pmcore.scenario.storage import load_scenario, save_scenario

keep_released_imports()

__all__ = [
    "AgeReplacement",
    "Availability",
    "BlockReplacement",
    "Cost",
    "DelayTime",
    "Economics",
    "Exponential",
    "FailureFinding",
    "Fit",
    "Gamma",
    "InputError",
    "Lognormal",
    "MinimalRepair",
    "Mixture",
    "Normal",
    "Optimum",
    "Performance",
    "Records",
    "ReliabilityTarget",
    "Scenario",
    "Stops",
    "Trend",
    "Verdict",
    "WearInspection",
    "Weibull",
    "evaluate",
    "fit",
    "load_scenario",
    "optimise",
    "rank_families",
    "read_records",
    "save_scenario",
    "trend",
]
