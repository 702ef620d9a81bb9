"""What is at stake in a row for a protective device, from whichever columns it fills."""

from collections.abc import Mapping
from typing import Any

from pmcore.errors import InputError
from pmcore.fleet.columns import LABELS
from pmcore.scenario.inputs.protection import STAKE_INPUTS, ProtectionInputs

PROTECTION_FIELDS = frozenset(ProtectionInputs.declared())
TARGET_FIELDS = frozenset(name for names in STAKE_INPUTS.values() for name in names)
PRICES = ("check_cost", "corrective_cost", "preventive_cost")
"""The prices that a row with a target may leave blank, although other rows need them."""


def checked_target(share: float) -> float:
    """Refuse a share of the time that cannot be a target."""
    return float(ProtectionInputs.declared()["must_work"].check("must_work", share))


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
