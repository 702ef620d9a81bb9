"""Protective devices are tested to a target, and never less often on cost alone."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

import pmcore as pm
from pmcore.scenario.provenance import doubts
from pmcore.studies.comparison import Comparison
from pmcore.studies.protection import remedies, with_one_more_unit

PUMP = pm.Scenario.from_scratch(
    pm.Exponential(1 / 1095), kind="hidden", unit="days", must_work=0.98
)
PRICED = replace(PUMP, check_cost=300, downtime_cost=0.01, today_plan="interval", today=30)


def interval_for(dead_share):
    return 1095 * optimize.brentq(lambda x: 1 + np.expm1(-x) / x - dead_share, 1e-9, 50)


@pytest.mark.parametrize(
    ("inputs", "dead_share"),
    [
        ({}, 0.02),
        ({"stake": "demands", "demand_years": 20, "tolerated_years": 4000}, 0.005),
        ({"stake": "standby", "tolerated_years": 300}, 0.01),
    ],
)
def test_each_way_of_stating_the_target_needs_no_costs(inputs, dead_share):
    decision = pm.decide(replace(PUMP, **inputs))
    assert decision.action == "change"
    assert decision.interval == pytest.approx(interval_for(dead_share), rel=1e-4)


def test_the_target_is_a_limit_for_every_criterion():
    options = [o for o in Comparison(PRICED).options if o.optimum and o.periodic]
    assert {"cost", "protection"} <= {option.key for option in options}
    assert max(option.interval for option in options) <= interval_for(0.02) * (1 + 1e-6)
    assert PRICED.latest_allowed == pytest.approx(44.4, abs=0.05)
    assert pm.decide(replace(PRICED, today=45)).action == "change"
    assert pm.decide(replace(PRICED, schedule="none")).interval < 44.5


def test_repairs_count_against_the_target():
    slow = replace(PUMP, corrective_hours=240)
    interval = pm.decide(slow).interval
    assert interval < 30
    assert slow.at(interval).availability == pytest.approx(0.98)


@pytest.mark.parametrize(
    ("inputs", "action"),
    [
        ({}, "cannot"),
        ({"today_plan": "none"}, "cannot"),
        ({"stake": "money"}, "change"),
        ({"downtime_cost": 500}, "change"),
        ({"longest": 30}, "keep"),
    ],
)
def test_fewer_tests_on_cost_alone_need_the_users_word(inputs, action):
    assert pm.decide(replace(PRICED, **{"stake": "unsaid"} | inputs)).action == action


def test_a_target_out_of_reach_has_remedies_that_work():
    s = replace(PUMP, corrective_hours=900, check_hours=1, detection=0.9)
    assert pm.decide(s).action == "cannot"
    found = dict(remedies(s))
    assert found.keys() == {"corrective_hours", "installed"}
    for name, value in found.items():
        assert pm.decide(s.having({name: value})).action == "change"
    assert (
        pm.decide(replace(s, corrective_hours=1.2 * found["corrective_hours"])).action == "cannot"
    )


def test_a_second_pump_lengthens_the_interval_and_its_common_cause_is_assumed():
    assert with_one_more_unit(PUMP).interval == pytest.approx(225, abs=0.5)
    pair = PUMP.edited("installed", 2)
    assert "common_cause" in doubts(pair).assumed
    assert "common_cause" not in doubts(pair.edited("common_cause", 0.1)).assumed


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"needed": 2}, "2 units must work, but only 1"),
        ({"installed": 9}, "at most 8"),
        ({"must_work": 1}, "target of 100 % cannot"),
        ({"must_work": 0}, "target of 0 % cannot"),
        ({"must_work": 0.02}, "Did you mean 98 %"),
        ({"stake": "demands", "demand_years": 50, "tolerated_years": 20}, "even a dead one"),
    ],
)
def test_an_impossible_set_or_target_is_explained(inputs, cause):
    with pytest.raises(pm.InputError, match=cause):
        replace(PUMP, **inputs).check()
