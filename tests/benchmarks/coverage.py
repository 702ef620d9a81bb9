"""How often the 90 % ranges hold the truth.

python -m tests.benchmarks.coverage [RUNS]
"""

import sys
from typing import NamedTuple

import numpy as np

import pmcore as pm
from pmcore.uncertainty import Decision, draw_lives

UNITS = 30


class Coverage(NamedTuple):
    interval: float
    saving: float
    censored: float


def measure(runs, seed=0):
    """The gearbox, Weibull shape 2.5, with each unit watched for a random time."""
    truth, rng = pm.Scenario(), np.random.default_rng(seed)
    best, hits = truth.best().interval, []
    for _ in range(runs):
        ages, watched = 8000 * rng.weibull(2.5, UNITS), rng.uniform(2000, 19_000, UNITS)
        records = pm.Records(np.minimum(ages, watched), np.where(ages < watched, ages, np.inf))
        fitted = pm.fit(records, pm.Weibull)
        decision = Decision(truth, fitted.life, draw_lives(fitted))
        saving = truth.cost_today - truth.yearly(truth.at(decision.best.interval)).cost
        (low, high), (least, most) = decision.interval_range, decision.saving_range
        hits.append((low <= best <= high, least <= saving <= most, records.suspensions / UNITS))
    return Coverage(*np.mean(hits, axis=0).tolist())


if __name__ == "__main__":
    print(measure(int(sys.argv[1]) if sys.argv[1:] else 2000))
