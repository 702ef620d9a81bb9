"""What the published models have in common."""

from typing import Generic, NamedTuple, TypeVar

from pmcore.errors import Range
from pmcore.forms import AMOUNT, Number
from pmcore.scenario import Scenario
from pmcore.text import figure

Inputs = TypeVar("Inputs")

FAILURE_RATE = Number(
    "Failure rate", "per h", (1e-6, 0.01), "λ: one over the mean running hours between failures."
)
HOURS_A_DAY = Number(
    "Running hours a day", "h", (1, 24), "Turns hours into days.", Range(0, 24, open_low=True), 0.5
)
CHECK_TIME = Number("Check time", "h", (0.1, 100), "θ: downtime for each check.", AMOUNT)
DOWNTIME_COST = Number("Cost of downtime", "{currency}/h", (1, 1e5), "Cd: for each hour down.")


class Filled(NamedTuple, Generic[Inputs]):
    """A model's inputs taken from the shared scenario, and what had to be assumed."""

    inputs: Inputs
    assumptions: list[str]


def daily_hours(scenario: Scenario) -> float:
    return min(float(scenario.hours_per_year) / 365, 24.0)


def constant_rate_assumptions(in_hours: Scenario) -> list[str]:
    mean = figure(in_hours.life.mean)
    notes = [
        f"Failures are taken to stay hidden and to come at random, one in {mean} running hours"
        + ("." if in_hours.family == "exponential" else ", whatever the wear-out."),
        "The running hours are spread evenly over 365 days.",
    ]
    if "detection" not in in_hours.job_inputs:
        notes.append("The scenario has no checks, so their time and cost are stand-ins: set yours.")
    elif in_hours.detection < 1 or in_hours.false_alarm > 0:
        notes.append("Every check is taken to be right, though the scenario's are not.")
    return notes
