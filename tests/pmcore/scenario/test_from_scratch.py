"""An asset that inherits nothing."""

import pytest

import pmcore as pm

LIFE = pm.Weibull(2.5, 1000)


def test_it_has_the_textbooks_optimum_and_no_downtime():
    belt = pm.Scenario.from_scratch(LIFE, preventive_cost=1, corrective_cost=5)
    decision = pm.decide(belt)
    assert decision.interval == pytest.approx(493.047, rel=1e-5)
    assert decision.today_cost == pytest.approx(5 * 8760 / LIFE.mean)


@pytest.mark.parametrize(("unit", "use"), [("days", 365), ("months", 12), ("km", 24_000)])
def test_each_unit_has_its_usual_use(unit, use):
    belt = pm.Scenario.from_scratch(
        LIFE, unit=unit, preventive_cost=1, corrective_cost=5, today=493
    )
    belt.check()
    assert pm.decide(belt).cost == pytest.approx(0.00346204 * use, rel=1e-5)


def test_a_cost_that_was_never_given_brings_no_advice():
    assert pm.decide(pm.Scenario.from_scratch(LIFE, corrective_cost=5)).action == "cannot"


@pytest.mark.parametrize(
    ("inputs", "named"), [({"mean_life": 5}, "wear_out"), ({"life": LIFE, "cost": 1}, "'cost'")]
)
def test_what_is_lacking_or_unknown_is_named(inputs, named):
    with pytest.raises(pm.InputError, match=named):
        pm.Scenario.from_scratch(**inputs)
