import numpy as np
import pytest
from scipy import stats

import pmcore as pm
from pmcore.studies.uncertainty import Decision, draw_lives, middle_range
from tests.benchmarks.coverage import measure


def decide(shape, size, scenario=None):
    ages = 8000 * np.random.default_rng(2).weibull(shape, size)
    fitted = pm.fit(pm.Records(ages, ages))
    return Decision(scenario or pm.Scenario(), fitted.life, draw_lives(fitted))


@pytest.mark.slow
def test_the_range_covers_the_truth_nine_times_in_ten():
    coverage = measure(500)
    assert 0.27 < coverage.censored < 0.33
    assert 0.85 <= coverage.interval <= 0.95
    assert 0.85 <= coverage.saving <= 0.95


@pytest.mark.parametrize("failures", [2, 30, 900])
def test_exponential_draws_give_the_chi_squared_interval(failures):
    ages = np.random.default_rng(1).exponential(50, failures)
    rates = draw_lives(pm.fit(pm.Records(ages, ages), pm.Exponential), draws=6000).rate
    shares = stats.chi2.cdf(2 * ages.sum() * middle_range(rates), 2 * failures)
    assert shares == pytest.approx([0.05, 0.95], abs=0.012)


def test_the_same_records_give_the_same_answer():
    assert decide(2.5, 20).intervals.tolist() == decide(2.5, 20).intervals.tolist()


def test_the_chance_of_paying_follows_the_evidence():
    assert decide(4, 60).chance_it_pays == 1
    assert decide(0.6, 60).chance_it_pays == 0
    doubtful = decide(1.1, 12)
    assert 0.1 < doubtful.chance_it_pays < 0.95
    assert doubtful.interval_range[1] == np.inf


@pytest.mark.parametrize("kind", ["age", "block", "minimal", "hidden", "defects"])
def test_least_expected_cost_beats_a_grid(kind):
    decision = decide(2.5, 12, pm.Scenario(kind=kind))
    grid = decision.best.interval * np.geomspace(0.3, 3, 60)
    least = decision.costs(decision.least_expected_cost).mean()
    assert least <= decision.costs(grid).mean(axis=1).min() * (1 + 1e-9)
