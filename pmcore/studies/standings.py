"""Several scenarios, compared by what they cost a year."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pmcore.decision import _today_stands
from pmcore.scenario import Scenario
from pmcore.studies.comparison import Comparison, comparable


class Entry(NamedTuple):
    name: str
    comparison: Comparison
    ranked: bool
    """False if it has no answer, or its failures or its currency are not the reference's."""

    @property
    def cost(self) -> float:
        return self.comparison.advised.cost


class OldPlan(NamedTuple):
    """How one scenario's plan does under another's inputs."""

    interval: float
    """The old plan's interval, in the unit of the new inputs."""
    holds: bool
    """Whether it keeps to the limits, and is level with the best."""
    allowed: bool
    cost: float
    extra_cost: float
    """The yearly cost of the old plan, less that of the decision for the new inputs."""


def old_plan(earlier: Comparison, later: Comparison) -> OldPlan | None:
    """Score the earlier plan under the later inputs.

    The result is None if either has no advice, if the earlier plan has no even interval, or if the
    two assume different failures.
    """
    then, before, now, after = earlier.scenario, earlier.decision, later.scenario, later.decision
    if "cannot" in (before.action, after.action) or before.uneven or not before.interval:
        return None
    interval = before.interval * (1 if then.unit == now.unit else now.use / then.use)
    practice: dict[str, object] = {"today_kind": before.followed.kind, "today_plan": "none"}
    if math.isfinite(interval):
        practice |= {"today_plan": "interval", "today": interval}
    kept = now.having(practice)
    if not kept.suits_today:
        return None
    allowed = bool(kept.viewed_as(kept.practised).allows(interval))
    cost = kept.cost_today
    best = later.recommended
    holds = _today_stands(kept, best.optimum.loss if best.optimum else 0.0, best.cost)
    return OldPlan(interval, bool(holds), allowed, cost, cost - after.cost)


class Standings:
    """Several scenarios, each under its own decision. Those comparable with the first are ranked.

    >>> better = Scenario(mean_life=9937, preventive_cost=3250, corrective_cost=6750)
    >>> standings = Standings([("Present", Scenario()), ("Better", better)])
    >>> [(each.name, round(each.cost, -1)) for each in standings.ranking]
    [('Better', 8230.0), ('Present', 10050.0)]
    """

    def __init__(
        self,
        named: Sequence[tuple[str, Scenario]],
        compare: Callable[[Scenario], Comparison] = Comparison,
    ) -> None:
        """`compare` may hand back comparisons that are already worked out."""
        self.reference_name, self.reference = named[0]
        self.entries = []
        for name, scenario in named:
            comparison = compare(scenario)
            ranked = comparable(self.reference, scenario) and math.isfinite(comparison.advised.cost)
            self.entries.append(Entry(name, comparison, ranked))

    @property
    def ranking(self) -> list[Entry]:
        """The entries that can be ranked, the cheapest first."""
        return sorted((each for each in self.entries if each.ranked), key=lambda each: each.cost)
