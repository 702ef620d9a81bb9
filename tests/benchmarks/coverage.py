"""How often the 90 % ranges hold the truth.

python -m tests.benchmarks.coverage [RUNS]
"""

import sys
from typing import NamedTuple

import numpy as np

import pmcore as pm
from pmcore.studies.uncertainty import Decision, draw_lives

UNITS = 30


class Coverage(NamedTuple):
    interval: float
    saving: float
    censored: float


def _hits(truth, records):
    fitted = pm.fit(records, pm.Weibull)
    decision = Decision(truth, fitted.life, draw_lives(fitted))
    saving = truth.cost_today - truth.yearly(truth.at(decision.best.interval)).cost
    (low, high), (least, most) = decision.interval_range, decision.saving_range
    censored = records.suspensions / len(records.lower)
    return low <= truth.best().interval <= high, least <= saving <= most, censored


def measure(runs, seed=0):
    """The gearbox, Weibull shape 2.5, with each unit watched for a random time."""
    rng, hits = np.random.default_rng(seed), []
    for _ in range(runs):
        ages, watched = 8000 * rng.weibull(2.5, UNITS), rng.uniform(2000, 19_000, UNITS)
        records = pm.Records(np.minimum(ages, watched), np.where(ages < watched, ages, np.inf))
        hits.append(_hits(pm.Scenario(), records))
    return Coverage(*np.mean(hits, axis=0).tolist())


def measure_as_old(runs, seed=0):
    """The same gearbox patched up: five machines from new, with about 25 breakdowns in all."""
    rng, hits = np.random.default_rng(seed), []
    for _ in range(runs):
        rows = ["unit,age,status"]
        for unit, end in enumerate(rng.uniform(10_000, 20_000, 5)):
            ages = 8000 * rng.exponential(size=60).cumsum() ** (1 / 2.5)
            rows += [*(f"U{unit},{age:.2f},1" for age in ages[ages < end]), f"U{unit},{end:.2f},0"]
        records = pm.read_records("\n".join(rows).encode(), repairs="as_old", from_new=True)
        hits.append(_hits(pm.Scenario(kind="minimal"), records))
    return Coverage(*np.mean(hits, axis=0).tolist())


def measure_carried(runs, failures, seed=0):
    """The share of samples in which the saving's range that a scenario carries holds the truth.

    The gearbox is watched until this many of half as many units again have failed. A sample whose
    best fit is today's practice has no saving to give a range for, and is not counted.
    """
    rng, truth, hits = np.random.default_rng(seed), pm.Scenario(), []
    for _ in range(runs):
        ages = np.sort(truth.life.quantile(rng.uniform(size=failures + failures // 2)))
        end = ages[failures - 1]
        records = pm.Records(np.minimum(ages, end), np.where(ages <= end, ages, np.inf))
        decision = pm.decide(truth.with_records(records))
        low, high = decision.saving_range
        if low < high:
            saving = truth.cost_today - truth.yearly(truth.scored(decision.best_fit)).cost
            hits.append(low <= saving <= high)
    return float(np.mean(hits)), len(hits)


if __name__ == "__main__":
    runs = int(sys.argv[1]) if sys.argv[1:] else 2000
    for failures in (5, 10, 30):
        share, counted = measure_carried(runs, failures)
        print(f"Carried, {failures} failures: {share:.1%} of {counted} (target 85 to 95 %)")
    print("Lives:", measure(runs), "As old:", measure_as_old(runs), sep="\n")
