import numpy as np
import pytest
from scipy import optimize

import pmcore as pm
from tests.pmcore.cases import random_problem

LIFE = pm.Weibull(2.5, 1000)
MONEY = pm.Economics(preventive_cost=1, corrective_cost=5)


def scores(policy, economics, criterion, intervals):
    return criterion.score(intervals, policy.cycle(intervals), economics)


@pytest.mark.parametrize(
    ("policy", "interval"),
    [(pm.AgeReplacement, 493.047), (pm.BlockReplacement, 478.41), (pm.MinimalRepair, 446.66)],
)
def test_textbook_optima(policy, interval):
    assert pm.optimise(policy(LIFE), MONEY, pm.Cost()).interval == pytest.approx(interval, abs=5e-3)


@pytest.mark.parametrize("shape", [1.001, 1.2, 3, 40])
@pytest.mark.parametrize("ratio", [1e-3, 1, 1e4, 1e12])
def test_minimal_repair_closed_form_however_far_from_the_mean_life(shape, ratio):
    economics = pm.Economics(preventive_cost=1, corrective_cost=ratio)
    best = pm.optimise(pm.MinimalRepair(pm.Weibull(shape, 7)), economics, pm.Cost())
    assert best.interval == pytest.approx(7 * (ratio * (shape - 1)) ** (-1 / shape), rel=1e-5)


@pytest.mark.parametrize("seed", range(150))
def test_no_interval_on_a_dense_grid_beats_the_optimum(seed):
    problem = random_problem(seed)
    best = pm.optimise(*problem)
    grid = problem[0].clock.mean * np.geomspace(1e-4, 1e3, 2500)
    on_grid = scores(*problem, grid)
    if best.verdict == "infeasible":
        assert np.isinf(on_grid).all()
        return
    assert on_grid.min() >= best.loss * (1 - 2e-6)
    low, high = best.band
    assert low <= best.interval <= high
    assert (on_grid[(grid > low) & (grid < high)] <= best.loss * 1.0505).all()
    for edge, outwards in ((low, 0.999), (high, 1.001)):
        if 0 < edge < np.inf:
            assert scores(*problem, edge * outwards) > best.loss * 1.05


@pytest.mark.parametrize("seed", range(200, 260))
def test_time_unit_and_currency_change_nothing(seed):
    first = pm.optimise(*random_problem(seed))
    second = pm.optimise(*random_problem(seed, time=3600, money=1e-4))
    assert second.verdict == first.verdict
    in_hours = np.array([second.interval, *second.band]) / 3600
    assert in_hours == pytest.approx([first.interval, *first.band], rel=1e-5, nan_ok=True)
    cost = second.performance.cost_rate * 3600 / 1e-4
    assert cost == pytest.approx(first.performance.cost_rate, rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("seed", [*range(300, 337), 350, 375, 657])
def test_arrays_give_what_scalars_give(seed):
    problem = random_problem(seed, size=(2, 2))
    together = pm.optimise(*problem)
    for at in np.ndindex(2, 2):
        alone = pm.optimise(*(part.map_arrays(lambda a, at=at: float(a[at])) for part in problem))
        assert together.verdict[at] == alone.verdict
        got = together.interval, *together.band, together.performance.cost_rate
        want = alone.interval, *alone.band, alone.performance.cost_rate
        assert [a[at] for a in got] == pytest.approx(want, rel=1e-4, nan_ok=True)


def test_parameters_broadcast_against_each_other():
    policy = pm.BlockReplacement(pm.Weibull([[2], [3]], 1000))
    economics = pm.Economics(preventive_cost=1, corrective_cost=[4, 5, 9])
    assert pm.optimise(policy, economics, pm.Cost()).band[0].shape == (2, 3)
    assert pm.evaluate(policy, economics, 500).reliability.shape == (2, 3)
    low, _ = pm.optimise(pm.AgeReplacement(LIFE), MONEY, pm.Cost(), tolerance=[0.05, 0.5]).band
    assert low[0] == pytest.approx(374.66, abs=0.01)
    assert low[1] < low[0]


def test_never_has_the_performance_of_running_to_failure():
    best = pm.optimise(pm.AgeReplacement(pm.Exponential(0.01)), MONEY, pm.Cost())
    assert (best.verdict, best.interval, best.band[1]) == ("never", np.inf, np.inf)
    assert (best.performance.cost_rate, best.performance.reliability) == (pytest.approx(0.05), 0)


def test_continuous_has_the_limit_as_its_performance():
    economics = pm.Economics(check_cost=1, corrective_duration=5)
    best = pm.optimise(pm.FailureFinding(pm.Exponential(0.01)), economics, pm.Availability())
    assert (best.verdict, best.interval, best.performance.cost_rate) == ("continuous", 0, np.inf)
    assert best.performance.availability == pytest.approx(100 / 105)


def test_a_floor_is_met_even_where_its_window_is_tiny():
    policy = pm.AgeReplacement(LIFE)
    economics = pm.Economics(
        preventive_cost=1, corrective_cost=2, preventive_duration=1, corrective_duration=20
    )
    peak = pm.optimise(policy, economics, pm.Availability()).performance.availability
    floored = pm.optimise(policy, economics, pm.Cost(min_availability=peak - 1e-9))
    edge = optimize.brentq(
        lambda t: pm.evaluate(policy, economics, t).availability - peak + 1e-9, 262.5, 400
    )
    assert floored.interval == pytest.approx(edge, rel=1e-7)
    beyond = pm.optimise(policy, economics, pm.Cost(min_availability=peak + 1e-9))
    assert beyond.verdict == "infeasible"
    assert np.isnan([beyond.interval, *beyond.band, beyond.performance.cost_rate]).all()


@pytest.mark.parametrize("shape", [9, 14, 25])
@pytest.mark.parametrize("preventive_cost", [0.95, 1.1, 1.3])
def test_the_band_of_never_starts_beyond_the_last_high_ripple(shape, preventive_cost):
    policy = pm.BlockReplacement(pm.Weibull(shape, 100))
    economics = pm.Economics(preventive_cost=preventive_cost, corrective_cost=1)
    best = pm.optimise(policy, economics, pm.Cost())
    grid = np.linspace(100, 6000, 20_000)
    too_dear = grid[scores(policy, economics, pm.Cost(), grid) > 1.05 * best.loss]
    assert (best.verdict, best.band[1]) == ("never", np.inf)
    assert best.band[0] == pytest.approx(too_dear.max(), abs=0.3)


@pytest.mark.parametrize("seed", range(400, 424))
def test_a_large_batch_gives_what_scalars_give(seed):
    """Many assets at once are searched in another way than a few."""
    problem = random_problem(seed, size=30)
    together = pm.optimise(*problem)
    for at in (0, 13, 29):
        alone = pm.optimise(*(part.map_arrays(lambda a, at=at: float(a[at])) for part in problem))
        got = [values[at] for values in (together.interval, together.loss, *together.band)]
        assert got == pytest.approx([alone.interval, alone.loss, *alone.band], 1e-4, nan_ok=True)
