import numpy as np
import pytest
from scipy import integrate, special

import pmcore as pm
from tests.pmcore.cases import LIVES, scipy_value

AGES = np.array([0.01, 5, 60, 100, 180, 400])
each_life = pytest.mark.parametrize("life", LIVES, ids=repr)


@each_life
def test_curves_match_scipy(life):
    survival, density = scipy_value(life, "sf", AGES), scipy_value(life, "pdf", AGES)
    assert life.survival(AGES) == pytest.approx(survival, rel=1e-9)
    assert life.failed_by(AGES) == pytest.approx(scipy_value(life, "cdf", AGES), rel=1e-8, abs=0)
    assert life.density(AGES) == pytest.approx(density, rel=1e-9)
    assert life.hazard(AGES) == pytest.approx(density / survival, rel=1e-8)


@each_life
def test_uptime_is_the_integral_of_survival(life):
    for age in AGES:
        lost = integrate.quad(lambda x: scipy_value(life, "cdf", x), 0, age, epsabs=0)[0]
        assert life.uptime(age) == pytest.approx(age - lost, rel=1e-8)
        assert life.lost_time(age) == pytest.approx(lost, rel=1e-6, abs=0)


@each_life
def test_moments_and_quantiles(life):
    mean, square = scipy_value(life, "mean"), scipy_value(life, "moment", 2)
    assert life.mean == pytest.approx(mean)
    assert life.variation == pytest.approx(np.sqrt(square / mean**2 - 1))
    shares = np.array([0.001, 0.3, 0.99])
    assert scipy_value(life, "cdf", life.quantile(shares)) == pytest.approx(shares)


def test_gamma_hazard_holds_where_survival_underflows():
    x, k = np.array([100.0, 700, 5000]), np.arange(5)[:, None]
    erlang = x - np.log((x**k / special.factorial(k)).sum(axis=0))
    assert pm.Gamma(5, 1).cumulative_hazard(x) == pytest.approx(erlang, rel=1e-12)


@pytest.mark.parametrize("bad", [-1, np.nan, np.inf, "2", None, [1, -1]])
@pytest.mark.parametrize(
    "build",
    [
        pm.Exponential,
        lambda x: pm.Weibull(x, 1),
        lambda x: pm.Weibull(1, x),
        lambda x: pm.Lognormal(1, x),
        lambda x: pm.Gamma(x, 1),
        lambda x: pm.Normal(x, 1),
        lambda x: pm.Mixture(x, LIVES[0], LIVES[1]),
        lambda x: pm.Mixture(0.5, x, LIVES[1]),
        lambda x: pm.AgeReplacement(LIVES[0], x),
        lambda x: pm.FailureFinding(LIVES[0], false_alarm=x),
        lambda x: pm.DelayTime(x, LIVES[0]),
        lambda x: pm.WearInspection(1, 1, x),
        lambda x: pm.Economics(downtime_cost=x),
        pm.MinimalRepair,
        pm.Stops,
        pm.ReliabilityTarget,
    ],
)
def test_bad_parameters_are_refused(build, bad):
    with pytest.raises(pm.InputError, match="must be"):
        build(bad)


def test_messages_name_the_value():
    with pytest.raises(pm.InputError, match=r"detection .* at most 1, not 1\.2"):
        pm.FailureFinding(LIVES[0], detection=1.2)
    with pytest.raises(pm.InputError, match="do not broadcast"):
        pm.Weibull([1, 2], [1, 2, 3])
    for interval in (-1, np.nan):
        with pytest.raises(pm.InputError, match="interval"):
            pm.evaluate(pm.MinimalRepair(LIVES[0]), pm.Economics(), interval)
