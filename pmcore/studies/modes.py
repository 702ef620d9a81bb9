"""An asset's ways of failing: what each contributes, and what no interval can prevent."""

import numpy as np

from pmcore.arrays import Floats
from pmcore.criteria import Cost
from pmcore.economics import Economics
from pmcore.optimum import optimise
from pmcore.planning.timelines import _usual_timeline
from pmcore.scenario import Scenario


def breakdown_shares(s: Scenario, interval: float) -> Floats:
    """Each mode's share of the breakdowns at an interval.

    >>> two = Scenario(modes="2", wear_out=1, mean_life=1000, mode2_life=3000)
    >>> breakdown_shares(two, 500).round(3).tolist()
    [0.75, 0.25]
    """
    if s.modes != "1" and np.isfinite(interval):
        failures = _usual_timeline(s.policy)(s.policy, interval)._failures_by_mode()
        if failures is not None:
            return _as_shares(failures)
    end = s.service_span if np.isinf(interval) else max(interval / s.restoration, s.life.oldest)
    ages = np.unique(np.append(end * np.linspace(0, 1, 4000) ** 3, min(interval, end)))
    at_risk = s.policy.at_risk((ages[1:] + ages[:-1]) / 2, interval)
    hazards = [np.minimum(life.cumulative_hazard(ages), 1e100) for life in s.mode_lives]
    return _as_shares(np.diff(hazards) @ at_risk)


def _as_shares(counts: Floats) -> Floats:
    return counts / (counts.sum() or 1.0)


def fewest_breakdowns(s: Scenario) -> float:
    """The fewest breakdowns a year that any interval gives, whatever it costs."""
    best = optimise(s.served, Economics(corrective_cost=1), Cost())
    return float(s.a_year(best.performance.failure_rate))
