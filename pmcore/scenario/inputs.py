"""The basic inputs of a scenario, with label, unit, range and help. The defaults are a gearbox."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import BELOW_ONE, OPEN_SHARE, SHARE, Range
from pmcore.forms import AMOUNT, WORKING_CHANCE, Choice, Form, Number, Words, ask
from pmcore.lifetimes import Weibull
from pmcore.lifetimes.families import FAMILIES, WEAR_OUT
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.tables.measures import HOURS_A_YEAR as HOURS_A_YEAR


class Unit(NamedTuple):
    symbol: str
    usual_use: float
    """Units a year, assumed on a change to this unit."""
    use_span: tuple[float, float]
    most_use: float = 1e15
    most_hours: float = np.inf


UNITS = {
    "hours": Unit("h", HOURS_A_YEAR, (100, HOURS_A_YEAR)),
    "days": Unit("days", 365, (10, 365), 366, 24),
    "months": Unit("months", 12, (1, 12), 12, 744),
    "km": Unit("km", 24_000, (1e3, 5e5)),
    "cycles": Unit("cycles", 100_000, (100, 1e8)),
}
_SINGLE_FAMILIES = {key: family.label for key, family in FAMILIES.items()}


def _time(label: str, help: str) -> Number:
    return Number(label, "{unit}", (100, 2e5), help)


def _money(label: str, help: str, least: float) -> Number:
    return Number(label, "{currency}", (least, 1e4 * least), help, AMOUNT)


def _hours(label: str, help: str) -> Number:
    return Number(label, "h", (0.1, 500), help, AMOUNT)


def _chance(label: str, help: str) -> Number:
    return Number(label, "", (0.05, 1), help, WORKING_CHANCE, 0.01)


def _floor(label: str, help: str) -> Number:
    return Number(label, "", (0.5, 0.9999), f"{help} 0 sets no floor.", BELOW_ONE, near_one=True)


@dataclass(frozen=True, kw_only=True)
class ScenarioInputs(Form):
    name: str = ask("Gearbox", Words("Name", 80))
    kind: str = ask("age", Choice("Kind of maintenance", {k: v.label for k, v in KINDS.items()}))
    goal: str = ask("cost", Choice("Choose by", {key: goal.label for key, goal in GOALS.items()}))
    unit: str = ask(
        "hours",
        Choice(
            "Ages are counted in",
            {unit: unit for unit in UNITS},
            "A change converts every age, so the asset stays the same. Job times stay in hours.",
        ),
    )
    currency: str = ask("$", Words("Currency sign", 12, "A label only: nothing is converted."))
    hours_per_year: Values = ask(
        HOURS_A_YEAR,
        Number(
            "Running hours a year",
            "h",
            UNITS["hours"].use_span,
            "The hours for which it is wanted, downtime included. All year is 8,760.",
            Range(1e-3, 8784),
        ),
    )
    use_per_year: Values = ask(
        HOURS_A_YEAR,
        Number("Use a year", "{unit}", (1, 1e6), "Turns an interval into calendar time."),
    )

    family: str = ask(
        "weibull",
        Choice(
            "Life distribution",
            {**_SINGLE_FAMILIES, "mixture": "Two sorts of part: some wear, some fail at random"},
            "Weibull suits most parts. Exponential means failures at random.",
        ),
    )
    mean_life: Values = ask(
        Weibull(2.5, 8000).mean, _time("Mean life", "μ: the average age at failure if left alone.")
    )
    wear_out: Values = ask(
        2.5,
        Number(
            "Strength of wear-out",
            "",
            (0.5, 10),
            "The Weibull shape β: under 1 early failures, 1 random, 2 steady wear, 4 sharp wear.",
            WEAR_OUT,
            0.1,
        ),
    )
    wear_share: Values = ask(
        0.8, Number("Share that wears out", "", (0, 1), "The rest fail at random.", SHARE, 0.01)
    )
    random_life: Values = ask(
        5000.0, _time("Mean life of the rest", "For the parts that fail at random.")
    )
    pf_interval: Values = ask(
        1000.0,
        _time("P-F interval", "The mean time from a detectable defect (P) to the failure (F)."),
    )
    pf_regularity: Values = ask(
        2.0,
        Number(
            "Regularity of the P-F interval",
            "",
            (0.5, 10),
            "Its Weibull shape: at 1 it varies wildly, at 10 it is nearly always the same.",
            WEAR_OUT,
            0.1,
        ),
    )
    pf_family: str = ask("weibull", Choice("P-F distribution", _SINGLE_FAMILIES))

    check_cost: Values = ask(100.0, _money("Cost of a check", "Each test or inspection.", 1))
    check_hours: Values = ask(
        0.5, _hours("Check time", "Downtime for each check; 0 if it runs on.")
    )
    preventive_cost: Values = ask(
        2500.0, _money("Cost of a planned job", "Cp: parts and labour, without the downtime.", 10)
    )
    preventive_hours: Values = ask(4.0, _hours("Planned job time", "Downtime for each such job."))
    corrective_cost: Values = ask(
        6000.0,
        _money("Cost of a breakdown", "Cf: parts, labour and damage, without the downtime.", 50),
    )
    corrective_hours: Values = ask(
        36.0, _hours("Breakdown time", "Downtime for each failure once known, waiting included.")
    )
    downtime_cost: Values = ask(
        150.0,
        Number(
            "Cost of downtime",
            "{currency}/h",
            (1, 1e4),
            "Cd: lost output, or the risk run, for each hour down, planned or not.",
            AMOUNT,
        ),
    )
    success: Values = ask(
        1.0, _chance("Chance a visit works", "p: a visit that misses changes nothing.")
    )
    detection: Values = ask(
        0.9, _chance("Chance a check finds it", "p: the chance of seeing a fault that is there.")
    )
    false_alarm: Values = ask(
        0.0,
        Number(
            "Chance of a false alarm", "", (0, 0.5), "A sound part is then repaired.", SHARE, 0.01
        ),
    )

    today_plan: str = ask(
        "interval",
        Choice("Today's practice", {"interval": "A fixed interval", "none": "No maintenance"}),
    )
    today: Values = ask(HOURS_A_YEAR, _time("Today's interval", "Savings are counted from this."))
    breakdown_weight: Values = ask(
        5.0,
        Number(
            "Stops that a breakdown counts as",
            "",
            (1, 200),
            "w: how many planned stops are as disruptive as one breakdown.",
            AMOUNT,
        ),
    )
    target: Values = ask(
        0.95,
        Number(
            "Reliability target",
            "",
            (0.5, 0.9999),
            "R: the chance that a new part gets through one interval without a failure.",
            OPEN_SHARE,
            near_one=True,
        ),
    )
    min_reliability: Values = ask(
        0.0, _floor("Least reliability", "The chance of no failure in an interval.")
    )
    min_availability: Values = ask(0.0, _floor("Least availability", "The share of time it is up."))

    tolerated_unavailability: Values = ask(
        0.02,
        Number(
            "Tolerated unavailability",
            "",
            (0.0001, 0.2),
            "For the RCM rule: the share of time for which a failure may lie hidden.",
            OPEN_SHARE,
        ),
    )
    relative_error: Values = ask(
        0.3,
        Number(
            "Relative error allowed",
            "",
            (0.05, 0.9),
            "ε: how far off, as a share of its age, the time of a failure may be placed.",
            Range(0.001, 1, open_high=True),
            0.01,
        ),
    )
    # The field-data curve, kept here so that a link carries its row without the records.
    field_a0: Values = ask(
        0.0, Number("Field-data A₀", "", (1e-8, 0.1), "0 until failure ages are given.", AMOUNT)
    )
    field_a1: Values = ask(
        0.0, Number("Field-data A₁", "per {unit}", (1e-6, 1), "The slope of ln F.", AMOUNT)
    )
