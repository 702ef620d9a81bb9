import pytest

import pmcore as pm
from pmcore.scenario.interview import Interview
from pmcore.scenario.provenance import bearing_inputs, doubts

LIFE = {"early": 120_000, "half": 190_000}


@pytest.mark.parametrize(
    ("answers", "kind"),
    [
        ({"noticed": False}, "hidden"),
        ({"as_new": False}, "minimal"),
        ({"warns": True}, "age"),
        ({"warns": True, "numbers": LIFE | {"pf_interval": 500}}, "condition"),
        ({"today_kind": "block", "numbers": LIFE | {"today": 500}}, "block"),
    ],
)
def test_every_input_is_given_or_listed_as_assumed(answers, kind):
    told = Interview(**{"numbers": LIFE} | answers)
    s = told.scenario()
    neutral = {"success": 1, "restoration": 1, "false_alarm": 0, "pf_family": "weibull"}
    neutral["installed"] = 1
    given = {*told.numbers, *s.life_inputs, "today_plan"}
    assert s.kind == kind
    for name in set(bearing_inputs(s)) - given - set(doubts(s).assumed):
        assert getattr(s, name) == neutral[name]


def test_the_quantity_multiplies_every_yearly_figure():
    one, many = pm.Scenario(), pm.Scenario(quantity=60)
    assert many.yearly(many.at(4000)) == pytest.approx([60 * v for v in one.yearly(one.at(4000))])


def test_a_missing_life_is_asked_for():
    with pytest.raises(pm.InputError, match="both ages"):
        Interview(numbers={"early": 5}).scenario()
