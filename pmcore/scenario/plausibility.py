"""Whether a life from records can be squared with what else is known of the asset."""

import math

from pmcore.scenario.model import Scenario
from pmcore.text import figure

_FEW_REPAIR_TIMES = 5
_SHARE_OF_TODAY = 1 / 20


def conflicts(scenario: Scenario, repair_hours: float = math.nan) -> list[str]:
    """Why the scenario's life looks like a misreading. A log's own `repair_hours` come first.

    >>> conflicts(Scenario()), len(conflicts(Scenario(mean_life=54)))
    ([], 2)
    """
    s, found = scenario, []
    repair_hours = s.corrective_hours if math.isnan(repair_hours) else repair_hours
    life_hours = s.life.mean * s.hours_per_year / s.use
    if life_hours <= _FEW_REPAIR_TIMES * repair_hours:
        times = figure(life_hours / repair_hours, 2)
        found.append(f"is only {times} times the {figure(repair_hours)} h that a repair takes")
    if s.life.mean <= _SHARE_OF_TODAY * s.today_interval < math.inf:
        lives = figure(s.today / s.life.mean, 2)
        found.append(f"fits {lives} times into today's interval of {figure(s.today)} {s.symbol}")
    return found
