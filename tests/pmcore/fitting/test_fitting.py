import numpy as np
import pytest
from scipy import optimize, stats

import pmcore as pm
from pmcore.fitting.fits import NoFitError
from pmcore.fitting.group_fits import GroupFits
from pmcore.fitting.survival_curve import kaplan_meier
from pmcore.studies.uncertainty import draw_lives
from tests.pmcore.cases import draw, scipy_twin

TRUTHS = [
    pm.Exponential(0.01),
    pm.Weibull(2.5, 100),
    pm.Lognormal(100, 0.5),
    pm.Gamma(3.5, 30),
    pm.Normal(100, 45),
]
INF = np.inf


def messy_records(life, size=300, seed=0):
    """Exact, right, left and interval censored rows, with counts and entry ages."""
    rng = np.random.default_rng(seed)
    age, entry = draw(life, size, rng), np.where(rng.random(size) < 0.3, 20.0, 0.0)
    end, checked = rng.uniform(80, 250, size) // 40 * 40, rng.random(size) < 0.4
    lower = np.where(age > end, end, np.where(checked, np.maximum(age // 40 * 40, entry), age))
    upper = np.where(age > end, INF, np.where(checked, age // 40 * 40 + 40, age))
    seen = age > entry
    return pm.Records(lower[seen], upper[seen], rng.integers(1, 3, size)[seen], entry[seen])


def scipy_log_likelihood(life, records):
    law, lower, upper = scipy_twin(life), records.lower, records.upper
    chance = np.where(lower == upper, law.pdf(lower), law.sf(lower) - law.sf(upper))
    return np.log(chance / law.sf(records.entry)) @ records.count


@pytest.mark.parametrize("truth", TRUTHS, ids=repr)
def test_fit_is_the_maximum_of_scipys_likelihood(truth):
    records, family = messy_records(truth), type(truth)
    result = optimize.minimize(
        lambda logs: -scipy_log_likelihood(family(*np.exp(logs)), records),
        np.log(list(truth.parameters())),
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-10},
    )
    found, k, n = pm.fit(records, family), len(result.x), records.count.sum()
    assert list(found.life.parameters()) == pytest.approx(np.exp(result.x), rel=1e-5)
    assert found.aicc == pytest.approx(2 * result.fun + 2 * k + 2 * k * (k + 1) / (n - k - 1))


@pytest.mark.parametrize("truth", TRUTHS, ids=repr)
@pytest.mark.parametrize("factor", [1e-9, 1e12])
def test_the_time_scale_changes_nothing(truth, factor):
    records = messy_records(truth, 40)
    plain = pm.fit(records, type(truth)).life
    scaled = pm.fit(records.in_unit("", factor), type(truth)).life.rescaled(1 / factor)
    assert list(scaled.parameters()) == pytest.approx(list(plain.parameters()), rel=1e-5)


@pytest.mark.parametrize("shape", [0.3, 1, 8, 120])
@pytest.mark.parametrize("size", [3, 50, 20_000])
def test_weibull_solves_its_likelihood_equation(shape, size):
    ages = np.random.default_rng(size).weibull(shape, size)
    logs = np.log(ages / ages.max())
    exact = optimize.brentq(
        lambda b: np.average(logs, weights=np.exp(b * logs)) - 1 / b - logs.mean(), 0.05, 900
    )
    assert pm.fit(pm.Records(ages, ages)).life.shape == pytest.approx(exact, rel=1e-5)


@pytest.mark.parametrize("truth", TRUTHS[1:], ids=repr)
def test_plenty_of_records_rank_the_true_family_first(truth):
    ranking = pm.rank_families(messy_records(truth, 6000))
    assert type(ranking.fits[0].life) is type(truth)
    few = truth.quantile(np.linspace(0.05, 0.95, 10))
    assert len(pm.rank_families(pm.Records(few, few)).plausible) > 2


def test_one_family_failing_does_not_stop_the_rest():
    ranking = pm.rank_families(messy_records(pm.Weibull(0.5, 100)))
    assert (list(ranking.refusals), len(ranking.fits)) == (["Normal"], 4)


@pytest.mark.parametrize(
    ("lower", "upper", "cause", "failures"),
    [
        ([300, 400], [INF, INF], "no failure", 1),
        ([40, 40, 40], [40, 40, 40], "at one age", 3),
        ([300, 900], [INF, 900], "greatest age", 1),
    ],
)
def test_where_no_fit_exists_a_shape_can_be_assumed(lower, upper, cause, failures):
    records = pm.Records(lower, upper)
    for attempt in (pm.fit, pm.rank_families):
        with pytest.raises(pm.InputError, match=cause):
            attempt(records)
    scale = np.sqrt(np.square(lower).sum() / failures)
    assert pm.fit(records, shape=2).life.scale == pytest.approx(scale)


def test_a_single_check_cannot_give_a_shape():
    with pytest.raises(pm.InputError, match="ssume a shape"):
        pm.fit(pm.Records([0, 50], [50, INF], [10, 30]))


def test_kaplan_meier_matches_scipy():
    rng = np.random.default_rng(1)
    ages, running = rng.integers(1, 30, 80).astype(float), rng.random(80) < 0.4
    steps = kaplan_meier(pm.Records(ages, np.where(running, INF, ages)))
    expected = stats.ecdf(stats.CensoredData.right_censored(ages, running)).sf
    assert steps.survival == pytest.approx(expected.evaluate(steps.ages))


def test_survival_curve_allows_for_entry_ages_and_checks():
    late = kaplan_meier(pm.Records([2, 5, 6, 7], [2, 5, INF, INF], entry=[0, 0, 3, 3]))
    assert late.survival == pytest.approx([1 / 2, 1 / 3])
    truth = pm.Weibull(2.5, 100)
    steps = kaplan_meier(messy_records(truth, 20_000)).thinned()
    assert len(steps.ages) <= 300
    assert steps.survival == pytest.approx(truth.survival(steps.ages), abs=0.02)


def assert_is_a_peak(records, family):
    found = pm.fit(records, family)
    logs = np.log(list(found.life.parameters()))
    assert scipy_log_likelihood(found.life, records) == pytest.approx(found.log_likelihood)
    result = optimize.minimize(
        lambda p: -scipy_log_likelihood(family(*np.exp(p)), records),
        logs,
        method="Nelder-Mead",
        options={"initial_simplex": np.vstack([logs, logs + 1e-6 * np.eye(len(logs))])},
    )
    assert -result.fun < found.log_likelihood + 1e-4
    assert np.isfinite(list(draw_lives(found, 40).parameters())).all()


@pytest.mark.parametrize("family", [type(truth) for truth in TRUTHS[:4]])
@pytest.mark.parametrize(("failures", "running"), [(2, 900), (12, 8000), (40, 100_000)])
def test_a_few_early_failures_among_many_survivors_have_a_peak(family, failures, running):
    ages = np.geomspace(1, 500, failures)
    counts = [1] * failures + [running]
    assert_is_a_peak(pm.Records([*ages, 1500], [*ages, INF], counts), family)


@pytest.mark.parametrize("family", [type(truth) for truth in TRUTHS[1:]])
def test_nearly_equal_ages_have_a_peak(family):
    ages = 5000 + np.array([0, 0.5, 1, 1.2, 2])
    assert pm.fit(pm.Records(ages, ages), family).life.mean == pytest.approx(5001, abs=0.2)


def test_late_entries_can_leave_a_likelihood_without_a_peak():
    records = pm.Records([10.1, 10.2, 900], [10.1, 10.2, INF], entry=10)
    with pytest.raises(NoFitError, match="rising"):
        pm.fit(records)


@pytest.mark.parametrize("shape", [0.6, 1, 3])
@pytest.mark.parametrize("size", [6, 300, 5000])
def test_a_history_read_as_old_gives_the_power_law_estimate(shape, size):
    ages = np.sort(np.random.default_rng(size).random(size) ** (1 / shape)) * 900
    ages[2] = ages[1]
    records = pm.Records([*ages, 900], [*ages, INF], entry=[0, *ages])
    exact = size / np.log(900 / ages).sum()
    life = pm.fit(records).life
    assert (life.shape, life.scale) == pytest.approx((exact, 900 / size ** (1 / exact)), rel=1e-4)
    assert pm.rank_families(records).fits


def test_units_that_were_each_watched_briefly():
    rng = np.random.default_rng(0)
    entry = rng.uniform(1, 300, 3000)
    age = 100 * ((entry / 100) ** 2.5 + rng.exponential(size=3000)) ** 0.4
    lower = np.minimum(age, entry + 0.5)
    assert_is_a_peak(pm.Records(lower, np.where(age > lower, INF, age), entry=entry), pm.Weibull)


def test_groups_fitted_at_once_are_as_if_fitted_one_by_one():
    parts = [messy_records(pm.Weibull(0.6 + n / 6, 100), 4 + n, n) for n in range(24)]
    parts += [
        pm.Records([300, 400], [INF, INF]),
        pm.Records([40, 40], [40, 40]),
        pm.Records([0, 50], [50, INF], [10, 30]),
        pm.Records([10.1, 10.2, 900], [10.1, 10.2, INF], entry=10),
        pm.Records([5, 8, 8, 9], [5, 8, 8, INF], entry=[0, 5, 8, 8]),
        pm.Records([0, 1, 70, 1500], [INF, 1, 70, INF], [1, 1, 1, 900]),
    ]
    fields = ("lower", "upper", "count", "entry")
    names = [str(n) for n, part in enumerate(parts) for _ in part.lower]
    fits = GroupFits(
        pm.Records(*(np.concatenate([getattr(p, f) for p in parts]) for f in fields), names)
    )
    for number, part in enumerate(parts):
        try:
            expected = list(pm.fit(part).life.parameters())
        except NoFitError:
            with pytest.raises(NoFitError):
                fits.life(str(number))
        else:
            assert list(fits.life(str(number)).parameters()) == pytest.approx(expected, rel=1e-3)


def test_a_life_too_long_to_plan_with_says_so():
    with pytest.raises(pm.InputError, match="too long to plan with"):
        pm.Scenario().with_life(pm.Weibull(0.17, 1e18))
