"""The goals that an interval can be chosen by, in a manager's words."""

from collections.abc import Callable
from dataclasses import dataclass

from pmcore.criteria import (
    Availability,
    Cost,
    Criterion,
    PresentValue,
    ProtectionTarget,
    ReliabilityTarget,
    Stops,
)
from pmcore.scenario._settings import Settings


@dataclass(frozen=True)
class Goal:
    label: str
    noun: str
    loss: str
    """What grows when the goal is missed."""
    criterion: Callable[[Settings], Criterion]
    inputs: tuple[str, ...] = ()
    graded: bool = True
    """Whether any interval can be scored against the best, as opposed to passing or failing."""
    needs: str = ""
    """An input without which it is not offered."""
    discounted: bool = False
    """Whether it weights what comes later less."""
    priced: bool = True
    """Whether its best interval can depend on what the jobs and the downtime cost."""


GOALS = {
    "cost": Goal("Lowest cost", "cost", "cost", lambda _: Cost()),
    "availability": Goal(
        "Least downtime", "least downtime", "downtime", lambda _: Availability(), priced=False
    ),
    "stops": Goal(
        "Fewest stops",
        "fewest stops",
        "stops",
        lambda s: Stops(s.breakdown_weight),
        ("breakdown_weight",),
        priced=False,
    ),
    "reliability": Goal(
        "Reliability target",
        "the reliability target",
        "visits",
        lambda s: ReliabilityTarget(s.target),
        ("target",),
        graded=False,
        priced=False,
    ),
    "protection": Goal(
        "Protection target",
        "the protection target",
        "tests",
        lambda s: ProtectionTarget(s.dead_share_allowed),
        graded=False,
        needs="_has_target",
        priced=False,
    ),
    "value": Goal(
        "Lowest present value",
        "present value",
        "present value",
        lambda s: PresentValue(s.discount_rate),
        ("discount_percent",),
        needs="discount_percent",
        discounted=True,
    ),
}
