"""Whether a protective device's money figures are known at all."""

import numpy as np

from pmcore.arrays import Values
from pmcore.scenario.model import Scenario


def is_unpriced(s: Scenario) -> Values:
    """Whether it has a target and no price, so that a cost of 0 only means "not known"."""
    needless_repairs = s.preventive_cost * s.false_alarm
    prices = s.check_cost + s.corrective_cost + s.downtime_cost + needless_repairs
    return bool(s.target_inputs) & np.equal(prices, 0)
