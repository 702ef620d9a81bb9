"""What the published rules need besides."""

from dataclasses import dataclass

from pmcore.arrays import Values
from pmcore.errors import OPEN_SHARE, Range
from pmcore.forms import AMOUNT, Form, Number, ask


@dataclass(frozen=True, kw_only=True)
class RuleInputs(Form):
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
