"""Confidence bounds, against likelihoods written with scipy's distributions."""

import numpy as np
import pytest
from scipy import optimize, stats

import pmcore as pm

FROZEN = {
    pm.Weibull: lambda shape, scale: stats.weibull_min(shape, scale=scale),
    pm.Lognormal: lambda median, sigma: stats.lognorm(sigma, scale=median),
    pm.Gamma: lambda shape, scale: stats.gamma(shape, scale=scale),
    pm.Normal: lambda mu, sigma: stats.truncnorm(-mu / sigma, np.inf, mu, sigma),
}


def sample(seed, size):
    rng = np.random.default_rng(seed)
    lives, ends = 1000 * rng.weibull(2.5, size), rng.uniform(600, 2000, size)
    return np.minimum(lives, ends), lives < ends


@pytest.mark.parametrize(
    ("family", "size"), [*((family, 30) for family in FROZEN), (pm.Weibull, 5000)]
)
def test_the_profile_has_fallen_by_the_chi_squared_quantile_at_each_bound(family, size):
    ages, failed = sample(1, size)
    entry = np.where(np.arange(size) % 3, 0, ages / 2)
    fit = pm.fit(pm.Records.from_ages(ages, failed, entry=entry), family)
    bounds = fit.bounds(0.9)

    def depth(log, other, held):
        life = FROZEN[family](**held, **{other: np.exp(log)})
        seen = life.logpdf(ages[failed]).sum() + life.logsf(ages[~failed]).sum()
        return life.logsf(entry).sum() - seen

    for name, other in (list(bounds), list(bounds)[::-1]):
        assert bounds[name][0] < getattr(fit.life, name) < bounds[name][1]
        start = np.log(getattr(fit.life, other))
        for end in bounds[name]:
            found = optimize.minimize_scalar(
                depth, (start, start + 0.01), args=(other, {name: end})
            )
            fall = fit.log_likelihood + found.fun
            assert 2 * fall == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-3)


def test_bounds_hold_the_truth_about_as_often_as_they_say():
    fits = (pm.fit(pm.Records.from_ages(*sample(seed, 40))) for seed in range(80))
    found = [fit.bounds(0.8) for fit in fits]
    for name, truth in (("shape", 2.5), ("scale", 1000)):
        assert 0.7 <= np.mean([each[name][0] < truth < each[name][1] for each in found]) <= 0.9


def test_one_parameter_has_the_closed_form():
    records = pm.Records.from_ages([100, 300, 600, 1000], [1, 1, 1, 0])
    rates = np.array(pm.fit(records, pm.Exponential).bounds()["rate"])
    ratio = rates * 2000 / 3
    assert 6 * (ratio - 1 - np.log(ratio)) == pytest.approx([3.8415, 3.8415], abs=1e-3)
    frame = pm.fit(records, shape=1).to_frame()
    assert frame.loc["scale"].tolist() == pytest.approx([2000 / 3, *1 / rates[::-1]], rel=1e-4)
    assert frame.loc["shape"].isna().tolist() == [False, True, True]


def test_with_no_failure_there_is_only_a_lower_bound():
    fit = pm.fit(pm.Records.from_ages([500], failed=False, count=10), shape=2)
    low, high = fit.bounds(0.9)["scale"]
    assert stats.weibull_min(2, scale=low).sf(500) ** 10 == pytest.approx(0.05, rel=1e-4)
    assert high == np.inf


def test_a_ranking_has_each_familys_bounds_or_its_reason():
    records = pm.Records.from_ages([1, 3, 10, 60, 400, 9000], [1, 1, 1, 1, 1, 0])
    ranking = pm.rank_families(records)
    frame = ranking.to_frame(0.9)
    assert len(frame) == 5
    assert frame["AICc"].dropna().is_monotonic_increasing
    shape = frame.loc["Weibull", ["Lower 1", "Upper 1"]]
    assert tuple(shape) == pm.fit(records).bounds(0.9)["shape"]
    assert frame.loc["Normal", "Remark"] == ranking.refusals["Normal"]


@pytest.mark.parametrize("level", [95, 0, "high", [0.9, 0.95]])
def test_a_level_must_be_one_share(level):
    with pytest.raises(pm.InputError, match="confidence level"):
        pm.fit(pm.Records.from_ages([1, 2, 4])).bounds(level)
