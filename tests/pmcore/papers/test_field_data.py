import numpy as np
import pytest
from scipy import stats

import pmcore as pm
from pmcore.papers import field_simulation
from pmcore.papers.field_data import Failures, corrected_interval, warnings

AGES = np.array([7.4, 8.3, 9.1, 9.4, 10.0, 10.1, 10.6, 10.7, 10.8, 11.0, 11.3, 11.4])
DATA = Failures(AGES, 100)
SHARES = np.arange(1, 13) / 100


def test_example():
    intervals = [corrected_interval(3.1e-5, 0.74, target) for target in (0.90, 0.95)]
    assert np.round(intervals, 3).tolist() == [10.917, 9.981]


def test_points_on_the_papers_curve_give_its_coefficients_and_density():
    a0, a1 = Failures(np.log(SHARES / 3.1e-5) / 0.74, 100).coefficients()
    assert (a0, a1) == pytest.approx((3.1e-5, 0.74))
    assert f"{a0 * a1:.1e}" == "2.3e-05"


def test_closed_forms_hold_and_the_printed_normal_equation_does_not():
    logs, total, squares = np.log(SHARES), AGES.sum(), AGES @ AGES
    log_a0 = (logs.sum() * squares - AGES @ logs * total) / (12 * squares - total**2)
    a1 = (AGES @ logs - log_a0 * total) / squares
    assert DATA.coefficients() == pytest.approx((np.exp(log_a0), a1))
    assert log_a0 * total * total + a1 * squares != pytest.approx(AGES @ logs, rel=0.5)


def test_rivals_and_adequacy():
    exponential, quadratic, normal = DATA.curves("normal")
    assert quadratic.failed_by(AGES) == pytest.approx(np.polyval(np.polyfit(AGES, SHARES, 2), AGES))
    line = stats.linregress(AGES, stats.norm.ppf(SHARES))
    assert normal.age_at(0.5) == pytest.approx(-line.intercept / line.slope)
    for curve in (exponential, quadratic, normal):
        assert curve.failed_by(curve.age_at(0.1)) == pytest.approx(0.1)
    assert (DATA.flaws(quadratic), DATA.flaws(exponential)) == (["falls"], [])

    misses = np.exp(np.polyval(np.polyfit(AGES, np.log(SHARES), 1), AGES)) - SHARES
    assert DATA.adequacy(exponential) == pytest.approx(
        (
            SHARES.var(ddof=1) / (misses @ misses / 9),
            stats.f.ppf(0.95, 11, 9),
            np.mean(np.abs(misses) / (1 - SHARES)),
            abs(misses[9]) / 0.90,
            abs(misses[4]) / 0.95,
        )
    )


def test_the_papers_critical_value_is_not_the_one_for_its_20_points():
    twenty = Failures(np.arange(1.0, 21), 100)
    assert round(twenty.adequacy(twenty.curves("normal")[0]).critical, 2) == 2.24


def test_warnings():
    assert warnings(0.9, 10.9, DATA) == []
    found = " ".join(warnings(0.9, 99, Failures(AGES[:5], 10)))
    assert all(word in found for word in ("beyond the data", "50 %", "are few"))
    records = pm.Records([5, 9, 3, 20], [5, 9, np.inf, np.inf], [1, 1, 4, 30])
    assert "4 units had not reached" in warnings(0.9, 6, Failures.from_records(records))[-1]


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Failures(AGES, 5), "more failures"),
        (lambda: Failures([4, 4, 4], 50), "equal"),
        (lambda: Failures([4], 50), "two"),
        (lambda: Failures([4, -1], 50), "above 0"),
        (lambda: corrected_interval(1e-4, 0, 0.9), "A₁"),
        (lambda: corrected_interval(0.2, 1, 0.9), "starts at 20 %"),
    ],
)
def test_refusals(attempt, cause):
    with pytest.raises(pm.InputError, match=cause):
        attempt()


def test_the_simulations_weibull_fit_is_the_general_one():
    quick = field_simulation.censored_weibull(AGES[:, None], 100)
    records = pm.Records([*AGES, AGES[-1]], [*AGES, np.inf], [1] * 12 + [88])
    life = pm.fit(records).life
    assert (quick.shape[0], quick.scale[0]) == pytest.approx((life.shape, life.scale), rel=1e-5)


def test_simulation_is_seeded_and_near_the_binomial_limit():
    trials = list(field_simulation.simulate())
    assert trials == list(field_simulation.simulate())
    assert len(trials) == field_simulation.TRIALS
    for trial in trials:
        # Reading the share off 100 units directly would miss by this much.
        direct = np.sqrt(trial.target * (1 - trial.target) / 100)
        assert 0.7 * direct < trial.miss < 1.1 * direct
