"""The units' present ages, and what is needed to plan from today onward."""

from dataclasses import dataclass

from pmcore.arrays import Values
from pmcore.errors import OPEN_SHARE, Range
from pmcore.forms import AMOUNT, Choice, Form, Number, Words, added_field

MOST_YEARS = 50
MOST_AGES = 2000


@dataclass(frozen=True, kw_only=True)
class OutlookInputs(Form):
    ages_are: str = added_field(
        "same",
        Choice(
            "The units' ages",
            {"same": "All the same", "spread": "Evenly spread", "listed": "From a list"}
            | {"one": "Only one unit's is known"},
        ),
    )
    age: Values = added_field(
        0.0,
        Number("Present age", "{unit}", (50, 1e5), "Since the last renewal or overhaul.", AMOUNT),
    )
    ages: str = added_field("", Words("The ages", 14 * MOST_AGES))
    horizon: Values = added_field(
        5.0,
        Number(
            "Years to budget",
            "",
            (1, 30),
            f"At most {MOST_YEARS}.",
            Range(1, MOST_YEARS, whole=True),
            1,
        ),
    )
    shutdown_days: Values = added_field(
        91.25,
        Number(
            "Next shutdown in",
            "days",
            (1, 1500),
            "Calendar days from today.",
            Range(0, 365 * MOST_YEARS),
        ),
    )
    tolerated_risk: Values = added_field(
        0.1,
        Number(
            "Risk you accept",
            "",
            (0.01, 0.5),
            "The chance of a breakdown while you wait.",
            OPEN_SHARE,
            0.01,
        ),
    )
    lead_days: Values = added_field(
        60.0,
        Number(
            "Supplier's lead time",
            "days",
            (1, 730),
            "From order to delivery.",
            Range(0, 365 * MOST_YEARS),
        ),
    )
    stock_chance: Values = added_field(
        0.95,
        Number(
            "Chance that the stock lasts",
            "",
            (0.5, 0.999),
            "Of not running out before a delivery.",
            Range(0.01, 0.9999),
            near_one=True,
        ),
    )
