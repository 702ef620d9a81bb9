from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import pmcore as pm
from pmcore.scenario.examples import EXAMPLES
from pmcore.studies.comparison import Comparison
from pmcore.studies.modes import breakdown_shares, fewest_breakdowns
from pmcore.studies.outlook import jobs_ahead
from pmcore.studies.strategies import Strategies
from pmcore.studies.tabulated import tabulated

GEARBOX = pm.Scenario()


def winner(**inputs):
    return Strategies(replace(GEARBOX, **inputs)).winner.strategy.key


@pytest.mark.parametrize(
    ("example", "keys"),
    [
        ("truck", ["none", "minimal"]),
        ("generator", ["none", "hidden", "uneven"]),
        ("fan", ["none", "defects"]),
    ],
)
def test_unlike_failures_are_never_ranked_together(example, keys):
    assert [each.key for each in Strategies(EXAMPLES[example]).all] == keys


def test_of_two_that_are_level_the_simpler_wins():
    dear = replace(GEARBOX, corrective_cost=300_000, ruled_out="condition")
    assert Strategies(dear).winner.strategy.key == "age", "the present strategy stays"
    found = Strategies(replace(dear, schedule="none"))
    assert (found.winner.strategy.key, found.runner_up.strategy.key) == ("block", "age")
    assert found.runner_up.loss < found.winner.loss < 1.02 * found.runner_up.loss


def test_the_winner_changes_where_it_is_said_to():
    found = Strategies(GEARBOX)
    price = found.dearest_check
    assert (winner(check_cost=0.98 * price), winner(check_cost=1.02 * price)) == (
        "condition",
        "age",
    )
    for name, value, taker in found.turns()[:4]:
        beyond = 1.06 if value > getattr(GEARBOX, name) else 1 / 1.06
        assert winner(**{name: value / beyond}) == "condition"
        assert winner(**{name: value * beyond}) == taker.key


def test_the_map_agrees_with_each_cell_solved_alone():
    found, checks, shapes = Strategies(GEARBOX), np.array([20.0, 2000]), np.array([1.0, 2.5, 8])
    places = found.winners("check_cost", checks, "wear_out", shapes)
    alone = [[winner(check_cost=c, wear_out=w) for c in checks] for w in shapes]
    assert [[found.mapped[place].key for place in row] for row in places] == alone


def test_modes_shares_against_a_simulation_and_the_random_mode_is_the_floor():
    s, rng = replace(GEARBOX, modes="2", mode2_life=20_000), np.random.default_rng(1)
    lives = np.stack([8000 * rng.weibull(2.5, 400_000), rng.exponential(20_000, 400_000)])
    first = lives.argmin(axis=0)[lives.min(axis=0) < 4000]
    assert breakdown_shares(s, 4000)[1] == pytest.approx(first.mean(), abs=0.005)
    assert fewest_breakdowns(s) == pytest.approx(8760 / 20_000, rel=1e-3)


def test_a_tabulated_policy_gives_the_policys_own_costs():
    rng = np.random.default_rng(2)
    life = pm.Weibull(rng.uniform(1.5, 4, 30), rng.uniform(6000, 9000, 30))
    policy, intervals = pm.AgeReplacement(life, 0.1), np.geomspace(50, 50_000, 23)[:, None]
    table = tabulated(policy)
    assert table is not policy
    read, exact = (pm.evaluate(each, GEARBOX.economics, intervals) for each in (table, policy))
    assert read.cost_rate == pytest.approx(exact.cost_rate, rel=2e-3)


def test_the_calendar_starts_from_the_present_ages():
    s = replace(GEARBOX, quantity=2, ages_are="listed", ages="4000 5000")
    jobs = jobs_ahead(s, Comparison(s).advised, date(2027, 1, 1), 0.4)
    assert [(str(job.day), job.title[-15:]) for job in jobs] == [
        ("2027-01-01", "w aged 5,000 h)"),
        ("2027-01-28", "w aged 4,000 h)"),
    ]


def test_an_asset_kept_on_condition_is_judged_on_the_figures_that_other_pages_use():
    fan = pm.Scenario(name="My fan", kind="condition", mean_life=9000)
    assert Strategies(fan).unknown == []
    assert Strategies(fan.viewed_as("age")).unknown == ["pf_interval", "check_cost"]
    assert Strategies(fan.assuming(["pf_interval"])).unknown == ["pf_interval"]
