"""What is at stake in a row for a protective device, from whichever columns it fills."""

from collections.abc import Mapping
from typing import Any

from pmcore.errors import InputError
from pmcore.fleet.columns import LABELS
from pmcore.scenario.inputs.protection import STAKE_INPUTS, ProtectionInputs
from pmcore.text import percent

PROTECTION_FIELDS = frozenset(ProtectionInputs.declared())
TARGET_FIELDS = frozenset(name for names in STAKE_INPUTS.values() for name in names)
PRICES = ("check_cost", "corrective_cost", "preventive_cost")
"""The prices that a row with a target may leave blank, although other rows need them."""
_SURELY_A_SLIP = 0.01


def checked_target(share: float) -> float:
    """Refuse a share of the time that cannot be a target."""
    if not 0 < share < 1:
        raise InputError(
            f"A target of {percent(share)} cannot be planned for. Give a share of the time above "
            "0 and below 100 %, such as 98 %."
        )
    if share <= _SURELY_A_SLIP:
        raise InputError(
            f"A target of {percent(share)} would let it be dead nearly always. Give the share of "
            "the time for which it must work, such as 98 %."
        )
    return share


def stake_of(given: Mapping[str, Any]) -> str:
    """The stake that a row states, or that its target's columns imply."""
    stake, filled = str(given.get("stake", "unsaid")), sorted(given.keys() & TARGET_FIELDS)
    if "must_work" in given:
        checked_target(given["must_work"])
    if stake == "money" and filled:
        raise InputError(
            f"It says that only money is at stake, but gives '{LABELS[filled[0]]}'. Keep one of "
            "the two."
        )
    if stake != "unsaid" or not filled:
        return stake
    if "must_work" not in given:
        return "demands"
    if others := [name for name in filled if name != "must_work"]:
        raise InputError(
            f"It gives both '{LABELS['must_work']}' and '{LABELS[others[0]]}'. Keep one of the two."
        )
    return "target"
