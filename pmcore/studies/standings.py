"""Several scenarios against one reference."""

import math
from collections.abc import Sequence
from typing import NamedTuple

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


class Standings:
    """Every saving is counted from today's practice in the first scenario.

    >>> better = Scenario(mean_life=9937, preventive_cost=3250, corrective_cost=6750)
    >>> standings = Standings([("Present", Scenario()), ("Better", better)])
    >>> [(each.name, round(each.comparison.advised.saving, -1)) for each in standings.ranking]
    [('Better', 3900.0), ('Present', 2070.0)]
    """

    def __init__(self, named: Sequence[tuple[str, Scenario]]) -> None:
        self.reference_name, self.reference = named[0]
        self.entries = []
        for name, scenario in named:
            comparison = Comparison(scenario, self.reference)
            ranked = comparable(self.reference, scenario) and math.isfinite(comparison.advised.cost)
            self.entries.append(Entry(name, comparison, ranked))

    @property
    def ranking(self) -> list[Entry]:
        """The cheapest first."""
        return sorted((each for each in self.entries if each.ranked), key=lambda each: each.cost)
