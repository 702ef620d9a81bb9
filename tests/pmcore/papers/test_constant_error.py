import numpy as np
import pytest

import pmcore as pm
from pmcore.papers import constant_error as model
from tests.pmcore.cases import draw

# Kondić and Horvat's Tables 1 to 3: K from i = 1, and the K* column as printed.
TABLES = {
    0.1: (
        "0.1000 0.1111 0.1235 0.1372 0.1524 0.1694 0.1882 0.2091 0.2323 0.2581 0.2868 0.3187 "
        "0.3541 0.3934 0.4371",
        "0.0111 0.0123 0.0137 0.0152 0.0169 0.0188 0.0209 0.0232 0.0258 0.0287 0.0319 0.0354 "
        "0.0393 0.0437",
    ),
    0.2: (
        "0.2000 0.2500 0.3125 0.3906 0.4883 0.6104 0.7629 0.9537 1.1921 1.4901 1.8626 2.3283 "
        "2.9104 3.6380 4.5475",
        "0.0500 0.0625 0.0781 0.0977 0.1221 0.1526 0.1907 0.2384 0.2980 0.3725 0.4657 0.5821 "
        "0.7276 0.9095",
    ),
    0.3: (
        "0.3000 0.4286 0.6122 0.8746 1.2495 1.7850 2.5500 3.6428 5.2040 7.4343 10.6204 15.1720 "
        "21.6743 30.9633 44.2332",
        # Its first seven values stand one row too high: they belong to i = 2 to 8.
        "0.1286 0.1837 0.2624 0.3748 0.5355 0.7650 1.0928 1.5612 2.2303 3.1861 4.5516 6.5023 "
        "9.2890 13.2700",
    ),
}


def numbers(text):
    return [float(word) for word in text.split()]


@pytest.mark.parametrize("error", TABLES)
def test_tables_1_to_3(error):
    ages, gaps = map(numbers, TABLES[error])
    assert model.coefficient(error, np.arange(1, 16)) == pytest.approx(ages, abs=5.1e-5)
    assert model.gap_coefficient(error, np.arange(2, 16)) == pytest.approx(gaps, abs=5.1e-5)


def test_table_4():
    ages = model.ConstantError().ages()
    hours = "7884 11263 16090 22985 32836 46909 67013 95733 136761 195373"
    days = "328.50 469.29 670.41 957.73 1368.18 1954.54 2792.20 3988.86 5698.38 8140.54"
    gap_hours = "3379 4827 6896 9851 14073 20104 28720 41028 58612"
    gap_days = "140.79 201.12 287.32 410.45 586.36 837.66 1196.66 1709.51 2442.16"
    assert np.round(ages).tolist() == numbers(hours)
    assert np.round(np.diff(ages)).tolist() == numbers(gap_hours)
    assert ages / 24 == pytest.approx(numbers(days), abs=0.0051)
    assert np.diff(ages) / 24 == pytest.approx(numbers(gap_days), abs=0.0051)
    assert round(26280 * model.gap_coefficient(0.3, 1)) == 2365 != ages[0]
    assert model.relative_errors(ages) == pytest.approx(0.3)


def test_table_5_and_its_true_error():
    rounded = model.ConstantError(checks=4).rounded_ages()
    assert np.diff(rounded, prepend=0) / 730 == pytest.approx([12, 6, 6, 12])
    assert model.relative_errors(rounded).max() == pytest.approx(1 / 3)


def test_score_for_an_exponential_life():
    score = model.ConstantError().score()
    assert (round(score.checks, 3), round(score.hidden_downtime, 1)) == (3.916, 6196.5)


def test_score_with_fallible_checks_matches_a_simulation():
    rng, life = np.random.default_rng(1), pm.Weibull(2, 100)
    ages = 0.2 * 90 / 0.8 ** np.arange(200)
    failure = draw(life, 200_000, rng)
    healthy = np.searchsorted(ages, failure)
    checks = healthy + rng.geometric(0.7, len(failure))
    cycle = model.schedule_cycle(pm.FailureFinding(life, 0.7, 0.1), 90, 0.2)
    simulated = checks.mean(), (ages[checks - 1] - failure).mean(), 0.1 * healthy.mean()
    got = cycle.checks, cycle.hidden_downtime, cycle.preventive_jobs
    assert got == pytest.approx(simulated, rel=0.01)


def test_gaps_that_outgrow_detection_leave_it_down_for_good():
    cycle = model.schedule_cycle(pm.FailureFinding(pm.Exponential(1), 0.25), 1, 0.3)
    assert pm.Economics().performance(cycle).availability == 0


@pytest.mark.parametrize("error", [0, 1])
def test_impossible_errors(error):
    with pytest.raises(pm.InputError, match="Relative error"):
        model.ConstantError(error=error)
