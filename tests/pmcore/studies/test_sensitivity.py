from dataclasses import replace

import numpy as np
import pytest

import pmcore as pm
from pmcore.scenario.examples import EXAMPLES
from pmcore.studies import sensitivity
from pmcore.studies.sensitivity import Study

GEARBOX = pm.Scenario()
CASES = [replace(s, goal=goal) for s in EXAMPLES.values() for goal in s.goals]
CASES = [s for s in CASES if s.advice().verdict != "infeasible"]


@pytest.mark.parametrize("scenario", CASES, ids=lambda s: f"{s.name[:9]}-{s.goal}")
def test_the_tornado_is_each_scenario_solved_alone(scenario):
    study = Study(scenario, {"mean_life": 0.5})
    for swing in study.tornado:
        assert swing.value[0] <= getattr(scenario, swing.name) <= swing.value[1]
        for end in (0, 1):
            alone = scenario.edited(swing.name, float(swing.value[end]))
            alone.check()
            best = alone.advice()
            expected = best.interval, alone.yearly(best.performance).cost
            assert (swing.interval[end], swing.cost[end]) == pytest.approx(expected, rel=1e-4)
            if scenario.goal == "cost":
                kept = alone.yearly(alone.scored(study.base.interval)).cost
                assert swing.regret[end] == pytest.approx(kept / expected[1] - 1, abs=1e-6)


def test_swings_stay_valid():
    swings = {w.name: w.value.tolist() for w in Study(replace(GEARBOX, goal="reliability")).tornado}
    assert swings["success"] == [0.8, 1]
    assert swings["target"] == pytest.approx([0.94, 0.96])
    assert swings["corrective_cost"] == [4800, 7200]


def test_break_even_values_are_where_the_decision_changes():
    study, checked = Study(GEARBOX), 0
    for name, leaves, stops in study.break_even():
        for side, outwards in enumerate((0.995, 1.005)):
            if not np.isnan(leaves[side]):
                edges = GEARBOX.edited(name, leaves[side]).best().band
                assert min(abs(edge / study.base.interval - 1) for edge in edges) < 1e-3
                checked += 1
            if not np.isnan(stops[side]):
                around = GEARBOX.edited(name, stops[side] * np.array([outwards, 1 / outwards]))
                assert around.best().verdict.tolist() == ["never", "optimal"]
                checked += 1
    assert checked > 10


def test_heat_map_and_sweep():
    shapes, costs = np.array([0.9, 2.5]), np.array([1000.0, 2500, 20_000])
    intervals = sensitivity.grid(GEARBOX, "preventive_cost", costs, "wear_out", shapes).interval
    assert np.isinf(intervals).tolist() == [[True] * 3, [False, False, True]]
    swept = sensitivity.sweep(GEARBOX, "preventive_cost", costs)
    assert [round(result.interval[1]) for result in swept.values()] == [4659, 2975, 3944, 2438]
    assert swept["cost"].interval == pytest.approx(intervals[1])


def test_all_uncertain_against_a_closed_form():
    # With only the life in doubt, the reliability interval is proportional to it.
    scenario = replace(GEARBOX, goal="reliability")
    swings = dict.fromkeys(sensitivity.varied_inputs(scenario), 0.0) | {"mean_life": 0.3}
    spread = Study(scenario, swings).all_uncertain()
    assert np.quantile(spread.intervals, [0.05, 0.95]) == pytest.approx(
        [2438 * 0.73, 2438 * 1.27], rel=3e-3
    )
    assert spread.intervals.tolist() == Study(scenario, swings).all_uncertain().intervals.tolist()


def test_the_chance_of_beating_today():
    assert Study(GEARBOX).all_uncertain().chance_of_beating_today > 0.95
    assert 0.3 < Study(replace(GEARBOX, today=4800)).all_uncertain().chance_of_beating_today < 0.7


def test_a_senseless_goal_is_refused():
    with pytest.raises(pm.InputError, match="no sense"):
        Study(replace(EXAMPLES["pump"], goal="stops"))
