"""What the inputs that are ages have in common."""

from pmcore.forms import Number


def age_input(label: str, help: str) -> Number:
    """An age or an interval, which is counted in the scenario's unit."""
    return Number(label, "{unit}", (100, 2e5), help)
