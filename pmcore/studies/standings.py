"""Several scenarios, compared by what they cost a year."""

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
    """Each scenario under its own decision. Only those like the first are ranked.

    >>> better = Scenario(mean_life=9937, preventive_cost=3250, corrective_cost=6750)
    >>> standings = Standings([("Present", Scenario()), ("Better", better)])
    >>> [(each.name, round(each.cost, -1)) for each in standings.ranking]
    [('Better', 8230.0), ('Present', 10050.0)]
    """

    def __init__(self, named: Sequence[tuple[str, Scenario]]) -> None:
        self.reference_name, self.reference = named[0]
        self.entries = []
        for name, scenario in named:
            comparison = Comparison(scenario)
            ranked = comparable(self.reference, scenario) and math.isfinite(comparison.advised.cost)
            self.entries.append(Entry(name, comparison, ranked))

    @property
    def ranking(self) -> list[Entry]:
        """The cheapest first."""
        return sorted((each for each in self.entries if each.ranked), key=lambda each: each.cost)
