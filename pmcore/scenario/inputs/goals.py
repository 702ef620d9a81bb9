"""What the interval is chosen by, and the limits that it must keep to."""

from dataclasses import dataclass

from pmcore.arrays import Values
from pmcore.errors import BELOW_ONE, OPEN_SHARE, Range
from pmcore.forms import AMOUNT, Choice, Form, Number, added_field, ask
from pmcore.scenario.kinds import GOALS


def _floor(label: str, help: str) -> Number:
    return Number(label, "", (0.5, 0.9999), f"{help} 0 sets no floor.", BELOW_ONE, near_one=True)


@dataclass(frozen=True, kw_only=True)
class GoalInputs(Form):
    goal: str = ask("cost", Choice("Choose by", {key: goal.label for key, goal in GOALS.items()}))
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
    discount_percent: Values = added_field(
        0.0,
        Number(
            "Discount rate",
            "% a year",
            (0, 20),
            "Finance's rate. Once it is set, the lowest present value joins the criteria.",
            Range(0, 100),
            0.5,
        ),
    )
    longest: Values = added_field(
        0.0,
        Number(
            "Longest allowed interval",
            "{unit}",
            (100, 2e5),
            "Set by law, insurer or warranty. 0 sets no limit.",
            AMOUNT,
        ),
    )
    min_reliability: Values = ask(
        0.0, _floor("Least reliability", "The chance of no failure in an interval.")
    )
    min_availability: Values = ask(0.0, _floor("Least availability", "The share of time it is up."))
