from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate

import pmcore as pm
from pmcore.papers.field_data import Failures, corrected_interval, onto_scenario
from pmcore.scenario.examples import EXAMPLES
from pmcore.studies.comparison import Comparison, renewal_rivals

GEARBOX = pm.Scenario()


def gearbox_cost(interval):
    uptime = integrate.quad(lambda t: np.exp(-((t / 8000) ** 2.5)), 0, interval)[0]
    survived = np.exp(-((interval / 8000) ** 2.5))
    down = 4 * survived + 36 * (1 - survived)
    return 8760 * (2500 * survived + 6000 * (1 - survived) + 150 * down) / (uptime + down)


def test_every_row_is_on_one_yardstick():
    for option in Comparison(GEARBOX).options:
        cost = gearbox_cost(min(option.interval, 50_000))
        assert (option.cost, option.saving) == pytest.approx(
            (cost, gearbox_cost(8760) - cost), abs=1e-3
        )


@pytest.mark.parametrize("scenario", EXAMPLES.values(), ids=EXAMPLES)
def test_no_interval_has_a_smaller_worst_loss_than_the_compromise(scenario):
    comparison = Comparison(scenario)
    grid = scenario.policy.clock.mean * np.geomspace(1e-3, 30, 3000)
    worst = np.max(list(comparison.regret(grid).values()), axis=0)
    assert max(comparison.regret(comparison.compromise.interval).values()) <= worst.min() + 1e-6


def test_floors():
    assert Comparison(GEARBOX).within_floors is None
    floored = Comparison(replace(GEARBOX, min_reliability=0.9)).recommended
    assert floored.interval == pytest.approx(8000 * (-np.log(0.9)) ** 0.4)
    assert "No interval" in Comparison(replace(GEARBOX, min_availability=0.9999)).recommended.note


def test_a_senseless_criterion_says_so():
    assert "no sense" in Comparison(EXAMPLES["pump"]).by_goal("stops").note


def test_endless_patching_is_scored_over_the_service_life():
    comparison = Comparison(replace(EXAMPLES["truck"], today_plan="none"))
    failures = (30 * 120_000 / EXAMPLES["truck"].life.scale) ** 2.2
    years = 30 + failures * 30 / 2500
    assert comparison.today.cost == pytest.approx(failures * (3000 + 30 * 90) / years)


def test_age_replacement_is_never_dearer_than_block():
    costs = {kind: c.by_goal("cost").cost for kind, c in renewal_rivals(GEARBOX).items()}
    assert costs["age"] < costs["block"] < costs["minimal"]


@pytest.mark.parametrize("unit", ["hours", "km"])
def test_published_rules(unit):
    def hours(example):
        scenario = EXAMPLES[example].in_unit(unit)
        return {o.key: o.interval / scenario.per("hours") for o in Comparison(scenario).rules}

    mean = 1 / 0.00023
    expected = {"ackoff": 263.75, "asturio": 26.375, "constant": 0.3 * mean, "rcm": 0.04 * mean}
    assert hours("pump") == pytest.approx(expected, rel=1e-4)
    wear = pm.optimise(pm.WearInspection(1 / 15_000, 1 / 1500), pm.Economics(), pm.Stops(50))
    assert hours("fan") == pytest.approx({"half-pf": 750, "erp": wear.interval})
    assert hours("gearbox") == {}


def test_rules_are_scored_under_the_real_life():
    scenario = EXAMPLES["generator"]
    rule = Comparison(scenario).rules[0]
    assert rule.cost == scenario.yearly(scenario.scored(rule.interval)).cost
    assert rule.cost != Comparison(replace(scenario, family="exponential")).rules[0].cost


def test_field_data_joins_once_ages_are_given():
    failures = Failures(np.array([80.0, 120, 150, 170, 200]), 40)
    (rule,) = Comparison(onto_scenario(GEARBOX, failures, "days")).rules
    assert rule.interval == pytest.approx(24 * corrected_interval(*failures.coefficients(), 0.95))
    assert Comparison(onto_scenario(GEARBOX, failures, "km")).rules == []
