"""What is said of sets, standbys and targets that are hard to meet, on every page alike."""

from datetime import date

import pytest

import pmcore as pm
from pages.present import (
    advice,
    fleet_targets,
    fleet_text,
    outlook_text,
    protection_text,
    sensitivity_text,
    strategy_text,
    tables,
)
from pages.present.charts.protection_charts import protection_chart
from pages.present.charts.strategy_charts import strategy_bars
from pages.present.charts.tornado import tornado_chart
from pmcore.studies.protection import remedies
from pmcore.studies.sensitivity import Study
from tests.pages.driver import Visitor

DAY = date(2030, 1, 1)
RANDOM = {"kind": "hidden", "family": "exponential"}
REGISTER = b"""name,kind,unit,family,mean_life,must_work,check_cost,corrective_hours,today
Trip,hidden,days,exponential,1095,98%,100,0,180
Alarm,hidden,days,exponential,1095,99%,100,0,180
Deluge,hidden,days,exponential,730,99.9%,150,48,30
"""


def gas(**inputs):
    own = {"unit": "months", "mean_life": 60, "must_work": 0.995, "installed": 3, "needed": 2}
    return pm.Scenario.from_scratch(**RANDOM | own | inputs)


def pump(**inputs):
    own = {"unit": "days", "mean_life": 730, "stake": "standby", "tolerated_years": 100}
    jobs = {"check_hours": 1, "check_cost": 150, "corrective_hours": 48, "corrective_cost": 4000}
    return pm.Scenario.from_scratch(**RANDOM | own | jobs | inputs)


def said(s):
    return " ".join(advice.recommendation(pm.Comparison(s)))


def notes(s):
    return " ".join(advice.notes(pm.Comparison(s)))


def test_only_a_set_with_a_spare_is_said_to_ignore_job_times():
    assert "one at a time" in notes(gas())
    assert "one at a time" not in notes(gas(needed=3))
    assert "under repair" not in str(protection_chart(pm.Comparison(gas())).legend)
    assert "under repair" in str(protection_chart(pm.Comparison(pump())).legend)
    slow = gas(installed=1, needed=1, corrective_hours=900)
    assert "a second unit (if they are worked on one at a time" in said(slow)


def test_a_standby_owns_up_to_common_cause():
    # It fails once in two years, and one failure in ten is common.
    assert "about once in 20 years, however often" in notes(pump())
    assert "together is left out." in notes(pump(tolerated_years=15))
    assert "left out" not in notes(gas())
    assert len(protection_text.left_out(pump(installed=2))) == 1


def test_standbys_are_counted_without_the_duty_unit():
    assert "both are down" in said(pump())
    assert "all three are down" in said(pump(installed=2))
    assert pump().number("installed").label.startswith("Standby units")
    more = protection_text.one_more_unit(pm.Comparison(pump()))
    assert more.startswith("With a second standby, three units in all,")


def test_the_pages_name_the_round_and_the_exact_interval_alike():
    s = gas()
    outlook = outlook_text.budget(pm.AssetOutlook(s), DAY).rest
    for text in (said(s), outlook, " ".join(strategy_text.verdict(pm.Strategies(s)))):
        assert "every 3 months" in text
        assert protection_text.figures_are_for(s) in text


def test_tests_more_often_than_daily_are_not_advised():
    # One unit is dead for about half the interval over the life, so a day gives 99.954 %.
    one = {"unit": "days", "mean_life": 1095, "installed": 1, "needed": 1}
    assert said(gas(**one, must_work=0.9995)).startswith("Test every")
    strict = gas(**one, must_work=0.9996)
    assert said(strict).startswith("Testing cannot sensibly make it work 99.96 %")
    assert pm.decide(strict).action == "cannot"
    assert dict(remedies(strict)) == {"installed": 2}
    assert not remedies(gas(**one, must_work=0.9999999))
    assert 0 < strict.best("protection").interval < 1


def test_rounds_and_single_tests_are_told_apart():
    assert "each of all 3 units" in str(protection_text.figures(pm.Comparison(gas())))
    assert strategy_text.table(pm.Strategies(gas()))[0][-1] == "Single units tested a year"


def test_a_wait_beyond_the_target_gives_no_other_reason():
    answer = outlook_text.waiting(pm.AssetOutlook(pump(shutdown_days=60, downtime_cost=0.1)), DAY)
    assert answer.rest == "Tested that late, it would miss its target of working 98 % of the time."
    assert "Waiting" not in str(answer.figures)


def test_the_rule_and_the_inputs_follow_the_target():
    s = gas(installed=1, needed=1)
    rule = next(each for each in pm.Comparison(s).rules if each.key == "rcm")
    assert rule.interval == pytest.approx(2 * 0.005 * 60)
    assert "tolerated_unavailability" not in tables.input_names(s)
    assert tables.input_value(s, "goal") == "Protection target"
    assert tables.input_value(gas(check_cost=9, downtime_cost=9), "goal") == "Lowest cost"


def test_only_a_bar_that_is_cut_is_marked():
    assert str(strategy_bars(pm.Strategies(gas(today=3))).as_dict()).count("off the scale") == 1


def test_sensitivity_names_what_moves():
    assert "how rarely both may be down" in sensitivity_text.what_matters(Study(pump()))[0]
    assert "share dead ±20" in str(tornado_chart(Study(gas())).as_dict())


def test_a_fleet_names_its_targets():
    fleet = pm.Fleet(REGISTER)
    assert "Today 'Deluge' misses it" in fleet_targets.out_of_reach(fleet)[0]
    assert " % of the time today and 98" in fleet_text.protection(fleet, fleet.best, 0)
    assert fleet_text.protection(fleet, fleet.best, 0).startswith("It works 92.2")
    text = Visitor("fleet").upload("register-file", REGISTER).text
    assert "'Trip' and 'Alarm' must change to keep to their targets" in text
    assert "chosen for" not in text
    assert "Test every 6 weeks. The figures are for" in text
    assert "not a certified SIL calculation" in text
