"""Strategies and sensitivity for a protective device, with a target and with its stake unsaid."""

from dataclasses import replace

import numpy as np
import pytest

import pmcore as pm
from pmcore.studies.sensitivity import Study, grid, sweep, sweep_values
from tests.pmcore.test_protection import PRICED, PUMP, interval_for

PAIR = replace(PUMP, installed=2)
DEMANDS = replace(PUMP, stake="demands", demand_years=10, tolerated_years=13)
STANDBY = replace(PUMP, stake="standby", tolerated_years=20)
UNSAID = replace(PRICED, stake="unsaid")


def test_the_target_is_varied_and_the_counts_are_not():
    for names in (Study(PAIR).names, pm.Strategies(PAIR).inputs):
        assert {"must_work", "common_cause"} <= set(names)
        assert not {"installed", "needed", "check_cost"} & set(names)
    (swing,) = (each for each in Study(PUMP).tornado if each.name == "must_work")
    assert swing.interval == pytest.approx([interval_for(0.024), interval_for(0.016)], rel=1e-4)


@pytest.mark.parametrize("s", [PUMP, PRICED, PAIR, DEMANDS, STANDBY])
def test_every_study_agrees_with_the_decision(s):
    decision, found, study = pm.decide(s), pm.Strategies(s), Study(s)
    assert found.winner.strategy.key == "hidden"
    assert found.advised.interval == pytest.approx(decision.interval)
    assert found.winner.option.interval == pytest.approx(decision.interval)
    assert study.base.interval == pytest.approx(decision.interval)
    name = s.target_inputs[-1]
    xs, ys = sweep_values(s, name, count=5), sweep_values(s, "mean_life", count=5)
    assert grid(s, name, xs, "mean_life", ys).interval[2, 2] == pytest.approx(
        decision.interval, rel=1e-3
    )
    assert found.mapped[found.winners(name, xs, "mean_life", ys)[2, 2]].key == "hidden"
    assert ("cost" in sweep(s, name, xs)) == (s is PRICED)
    assert len(study.break_even()) == len(study.names)
    assert not np.isnan(study.all_uncertain(32).intervals).any()


def test_not_testing_wins_only_once_money_is_said_to_be_all():
    assert pm.Strategies(replace(UNSAID, stake="money")).winner.strategy.key == "none"
    found = pm.Strategies(UNSAID)
    assert (found.winner.strategy.key, found.winner.option.interval) == ("hidden", 30)
    assert found.adopted.decision.basis == "stake"
    with pytest.raises(pm.InputError, match="only money is at stake"):
        _ = pm.Strategies(replace(UNSAID, today_plan="none")).winner


def test_no_input_turns_an_unsaid_stake_into_not_testing():
    dear = replace(UNSAID, downtime_cost=0.05, today=3000)
    assert "none" in [t.winner.key for t in pm.Strategies(replace(dear, stake="money")).turns()]
    assert "none" not in [t.winner.key for t in pm.Strategies(dear).turns()]
