"""Maintenance intervals by cost, availability, stops or reliability. See docs/pmcore.md."""

from pmcore.criteria import (
    Availability,
    Cost,
    PresentValue,
    ProtectionTarget,
    ReliabilityTarget,
    Stops,
)
from pmcore.decision import Decision, decide
from pmcore.economics import Economics, Performance, evaluate
from pmcore.errors import InputError
from pmcore.fitting.fits import Fit, fit, rank_families
from pmcore.fitting.plant_review import Review, review
from pmcore.fitting.trends import Trend, trend
from pmcore.fleet.budget import share_budget
from pmcore.fleet.register import read_register
from pmcore.fleet.shutdowns import share_shutdowns
from pmcore.fleet.totals import Fleet
from pmcore.lifetimes import (
    Competing,
    Exponential,
    Gamma,
    Lognormal,
    Mixture,
    Normal,
    Weibull,
    weibull_through,
)
from pmcore.moved import keep_released_imports
from pmcore.optimum import Optimum, Verdict, optimise
from pmcore.planning import outlook, postpone, spares, uneven_checks
from pmcore.policies import (
    AgeReplacement,
    BlockReplacement,
    DelayTime,
    FailureFinding,
    MinimalRepair,
    OnCondition,
    Redundant,
    WearInspection,
)
from pmcore.records import Records, read_records
from pmcore.scenario import Scenario
from pmcore.scenario.storage import load_scenario, save_scenario
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook
from pmcore.studies.strategies import Strategies

keep_released_imports()

__all__ = [
    "AgeReplacement",
    "AssetOutlook",
    "Availability",
    "BlockReplacement",
    "Comparison",
    "Competing",
    "Cost",
    "Decision",
    "DelayTime",
    "Economics",
    "Exponential",
    "FailureFinding",
    "Fit",
    "Fleet",
    "Gamma",
    "InputError",
    "Lognormal",
    "MinimalRepair",
    "Mixture",
    "Normal",
    "OnCondition",
    "Optimum",
    "Performance",
    "PresentValue",
    "ProtectionTarget",
    "Records",
    "Redundant",
    "ReliabilityTarget",
    "Review",
    "Scenario",
    "Stops",
    "Strategies",
    "Trend",
    "Verdict",
    "WearInspection",
    "Weibull",
    "decide",
    "evaluate",
    "fit",
    "load_scenario",
    "optimise",
    "outlook",
    "postpone",
    "rank_families",
    "read_records",
    "read_register",
    "review",
    "save_scenario",
    "share_budget",
    "share_shutdowns",
    "spares",
    "trend",
    "uneven_checks",
    "weibull_through",
]
