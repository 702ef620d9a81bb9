"""The kind of maintenance that is planned, and what is done today."""

from dataclasses import dataclass

from pmcore.arrays import Values
from pmcore.forms import Choice, Form, Words, added_field, ask
from pmcore.scenario.inputs._ages import age_input
from pmcore.scenario.kinds import KINDS
from pmcore.units import HOURS_A_YEAR


@dataclass(frozen=True, kw_only=True)
class PracticeInputs(Form):
    kind: str = ask("age", Choice("Kind of maintenance", {k: v.label for k, v in KINDS.items()}))
    schedule: str = added_field(
        "best",
        Choice(
            "Plan to follow",
            {"best": "The best interval", "none": "No planned work", "uneven": "Uneven tests"},
        ),
    )
    ruled_out: str = added_field("", Words("Strategies ruled out", 80))
    today_plan: str = ask(
        "interval",
        Choice("Today's practice", {"interval": "A fixed interval", "none": "No maintenance"}),
    )
    today_kind: str = added_field(
        "same",
        Choice(
            "Today's kind of maintenance",
            {"same": "The same as the plan's"} | {key: kind.label for key, kind in KINDS.items()},
        ),
    )
    today: Values = ask(
        HOURS_A_YEAR, age_input("Today's interval", "Savings are counted from this.")
    )
