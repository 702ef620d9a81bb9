"""Fleet, Strategies and Sensitivity for protective devices."""

import re

import pytest

from pmcore import Scenario
from pmcore.scenario.storage import scenario_link
from tests.pages.driver import Visitor

OLD = b"Name,Kind,Unit,Shape,Scale,Cost of a check,Breakdown cost,Cost of downtime,Interval\n"
OLD += b"Pump,hidden,days,1,1095,300,500,0.05,30\nAlarm,hidden,days,1,1095,300,500,0.05,30\n"
PRICED = {"check_cost": 300, "corrective_cost": 500, "downtime_cost": 0.05}


def pump(**inputs):
    own = {"name": "Fire pump", "kind": "hidden", "unit": "days", "today": 30}
    life = {"family": "exponential", "mean_life": 1095}
    return scenario_link(Scenario.from_scratch(**own | life | inputs))


def with_register(data):
    return Visitor("fleet").upload("register-file", data)


def test_an_old_register_is_asked_and_answers_row_by_row():
    visitor = with_register(OLD)
    assert "Say what is at stake for 'Pump' and 'Alarm'." in visitor.text
    assert "It works 98.64 % of the time." in visitor.text
    assert visitor.choose("stake-rows", 1).fill(stake_target="100 %").errors
    text = visitor.fill(stake_target="98 %").text
    assert "44.4 days" in text
    assert "How much of the time must 'Alarm' work?" in text
    text = visitor.click("Only money is at stake").text
    assert "Change 2 intervals" in text
    assert "How much of the time must" not in text


@pytest.mark.parametrize("view", ["Where are the savings?", "A budget cut"])
def test_one_answer_does_for_all_rows(view):
    visitor = with_register(OLD).view(view).fill(stake_target="98")
    assert "How much of the time must" not in visitor.text
    assert visitor.view("Where are the savings?").text.count("against a target of 98 %") == 2


def test_a_register_without_prices_shows_no_money():
    visitor = with_register(b"Name,Kind,Unit,Shape,Scale,must_work\nPump,hidden,days,1,1095,98\n")
    assert "'Pump' must change to keep to its target" in visitor.text
    for tab in ("Assets", "Totals by criterion", "Planner's intervals"):
        assert "$" not in visitor.tab(tab).text
    assert "$" not in visitor.view("A budget cut").text


def test_the_headline_starts_only_with_a_row_that_saves():
    header = b"Name,Kind,Shape,Scale (h),Planned cost,Breakdown cost,Interval (h),Longest (h)\n"
    text = with_register(header + b"Rope,age,2.5,1000,1,5,500,100\n").text
    assert "Change 1 interval: 'Rope' must change to keep to its limits." in text
    text = with_register(header + b"Rope,age,2.5,1000,1,5,2000,600\n").text
    assert "Change 1 interval, starting with 'Rope': replace it every 493 h, not 2,000 h." in text


@pytest.mark.parametrize("path", ["strategies", "sensitivity"])
@pytest.mark.parametrize(("installed", "interval"), [(1, "44.4 days"), (2, "225 days")])
def test_a_target_without_prices_shows_its_interval_and_no_money(path, installed, interval):
    visitor = Visitor(path, pump(must_work=0.98, installed=installed))
    assert interval in visitor.text
    for tab in visitor.tabs:
        assert not visitor.tab(tab).validate_charts().errors
        assert "$" not in visitor.text, tab


@pytest.mark.parametrize("path", ["strategies", "sensitivity"])
def test_an_unsaid_stake_is_asked_first(path):
    visitor = Visitor(path, pump(**PRICED))
    assert not visitor.charts
    assert visitor.click("Only money is at stake").charts


@pytest.mark.parametrize("path", ["strategies", "sensitivity"])
def test_a_target_out_of_reach_says_what_the_home_page_says(path):
    link = pump(**PRICED, must_work=0.98, corrective_hours=900)
    headline = re.search(r"(No interval makes .*? do not count\)\.)", Visitor(link=link).text)[1]
    assert "repair" in headline
    assert headline in Visitor(path, link).text


def test_of_the_inputs_that_miss_the_target_the_worst_is_named():
    # One test in five missing the fault stretches the dead time by half, a shorter life by less.
    text = Visitor("sensitivity", pump(must_work=0.98)).text
    assert "Go and check the chance a check finds it. If it is really 0.8," in text


def test_the_range_beside_a_first_wait_is_labelled_as_even():
    wearing = PRICED | {"family": "weibull", "wear_out": 3, "downtime_cost": 5}
    wearing |= {"stake": "money"}
    text = Visitor("sensitivity", pump(**wearing, schedule="uneven")).text
    assert "The plan's first wait" in text
    assert "Best even interval if one estimate is off" in text
    assert "Best interval if one estimate is off" in Visitor("sensitivity", pump(**wearing)).text
