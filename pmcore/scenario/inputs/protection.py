"""For a protective device: how much of the time it must work, and how many units back it up."""

from dataclasses import dataclass
from typing import Any

from pmcore.arrays import Values
from pmcore.errors import BELOW_ONE, InputError, Range, as_numbers
from pmcore.forms import Choice, Form, Number, added_field
from pmcore.policies.redundant import MOST_INSTALLED, UNIT_COUNT
from pmcore.text import percent

STAKES = {
    "unsaid": "Not said yet",
    "target": "A share of the time is required",
    "demands": "It guards against a rare disaster",
    "standby": "It is the standby of a like duty unit",
    "money": "Only money is at stake",
}
STAKE_INPUTS = {
    "target": ("must_work",),
    "demands": ("demand_years", "tolerated_years"),
    "standby": ("tolerated_years",),
}
"""The inputs that give the target, for each way of stating it."""


@dataclass(frozen=True)
class _TargetRange(Range):
    """The shares of the time that can be a target. A low one is a slip for the share dead."""

    def check(self, name: str, value: Any) -> Any:
        shares = as_numbers(name, value)
        for share in shares[~self.holds(shares)][:1].tolist():
            if 0 < share < self.low:
                raise InputError(
                    f"A target of {percent(share, 6)} would let it be dead most of the time. "
                    f"Did you mean {percent(1 - share, 9)}?"
                )
            if abs(share) < float("inf"):
                raise InputError(
                    f"A target of {percent(share, 6)} cannot be planned for. Give a share of the "
                    f"time of at least {percent(self.low)} and below 100 %, such as 98 %."
                )
        return super().check(name, value)


_TARGET_SHARE = _TargetRange(0.5, 1, open_high=True)


def _count(label: str, help: str) -> Number:
    return Number(label, "", (1, MOST_INSTALLED), help, UNIT_COUNT, 1)


@dataclass(frozen=True, kw_only=True)
class ProtectionInputs(Form):
    stake: str = added_field(
        "unsaid",
        Choice(
            "How much of the time must it work?",
            STAKES,
            "Tests are not made rarer on cost alone until you say that only money is at stake.",
        ),
        since=3,
    )
    must_work: Values = added_field(
        0.98,
        Number(
            "Share of the time it must work",
            "",
            (0.8, 0.9999),
            "Time failed unnoticed counts against it. So does time under test or repair, unless a "
            "spare unit stands in.",
            _TARGET_SHARE,
            near_one=True,
        ),
        since=3,
    )
    demand_years: Values = added_field(
        10.0,
        Number("It is called on once in", "years", (0.1, 1000), "On average."),
        since=3,
    )
    tolerated_years: Values = added_field(
        1000.0,
        Number(
            "The disaster may come once in",
            "years",
            (10, 1e6),
            "The disaster is a demand that finds it dead.",
        ),
        since=3,
    )
    installed: Values = added_field(
        1.0,
        _count(
            "Units installed",
            "They back each other up. All are tested in one round, and worked on one at a time.",
        ),
        since=3,
    )
    needed: Values = added_field(
        1.0, _count("Units that must work", "One of two for a pair, or two of three."), since=3
    )
    common_cause: Values = added_field(
        0.1,
        Number(
            "Share of failures with a common cause",
            "",
            (0, 0.5),
            "β: such a failure takes all the units at once.",
            BELOW_ONE,
            0.01,
        ),
        since=3,
    )
