"""What the asset is, how many there are, and how much it is used."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import Range
from pmcore.forms import Choice, Form, Number, Words, added_field, ask
from pmcore.units import HOURS_A_YEAR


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


@dataclass(frozen=True, kw_only=True)
class AssetInputs(Form):
    name: str = ask("Gearbox", Words("Name", 80))
    quantity: Values = added_field(
        1.0,
        Number(
            "How many there are",
            "",
            (1, 1000),
            "Multiplies every yearly figure.",
            Range(1, 1e9, whole=True),
        ),
    )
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
    service_life: Values = added_field(
        0.0,
        Number(
            "Service life",
            "years",
            (1, 100),
            "How long the whole asset is kept. 0 takes 30 years or five mean lives, if longer.",
            Range(0, 1e6),
        ),
    )
    origin: str = added_field(
        "example", Choice("Began as", {"example": "An example", "own": "Your own description"})
    )
    assumed: str = added_field("", Words("Inputs that were assumed", 800))
    confirmed: str = added_field("", Words("Usual values that were confirmed", 800), since=3)
