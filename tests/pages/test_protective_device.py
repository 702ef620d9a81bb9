"""From a fire pump and its target to an answer, on the pages of one asset."""

import pytest

import pmcore as pm
from pages.present.brief import decision_brief
from pages.present.palette import COLOURS
from pages.views.scenario.takeaway import _workbook
from pmcore.scenario.storage import scenario_link
from pmcore.studies.comparison import Comparison
from tests.browser.actions import sheets_of
from tests.pages.driver import Visitor

PUMP = {"kind": "hidden", "unit": "days", "mean_life": 1095, "wear_out": 1}
CHEAP_WHEN_DEAD = {"check_cost": 500, "corrective_cost": 900, "downtime_cost": 0.001, "today": 30}
QUESTION = "How much of the time must it work?"
HEADLINE = "Test every 6 weeks, so that it works 98 % of the time."
PAGES = ("compare", "failure-finding")


def pump(**inputs):
    return pm.Scenario.from_scratch(**PUMP | inputs)


def opened(path="compare", **inputs):
    return Visitor(path, scenario_link(pump(**inputs)))


def begun():
    visitor = Visitor().click("Describe my asset").pick("guide-unit", "days")
    return visitor.pick("guide-noticed", "No")


def finished(visitor):
    visitor.click("Next").pick("guide-way", "A mean life, and wear-out in words")
    visitor.fill(guide_mean_life="3 years").pick("guide-wear_out", "At random, at any age")
    return visitor.click("Next").click("Show the answer")


def cells(s):
    return sheets_of(_workbook(Comparison(s), None))


@pytest.mark.parametrize("typed", ["98 %", "98", "0.98"])
def test_the_guide_needs_a_target_and_no_costs(typed):
    visitor = finished(begun().fill(guide_must_work=typed))
    assert HEADLINE in visitor.text
    assert "44.4 days" in visitor.text
    assert "not a certified SIL calculation" in visitor.text
    assert HEADLINE in Visitor("failure-finding", visitor.link).text


def test_a_pair_assumes_its_common_cause_until_it_is_given():
    visitor = finished(begun().fill(guide_must_work="98 %", guide_installed=2))
    assert "225 days" in visitor.text
    assert "share of failures with a common cause 10 %" in visitor.text
    visitor.unfold().type("scenario-common_cause", "5 %")
    assert "share of failures with a common cause" not in visitor.text


def test_a_duty_and_standby_pair_is_entered_once():
    visitor = begun().pick("guide-stake", "It is the standby of a like duty unit")
    text = finished(visitor.fill(guide_tolerated_years=150)).text
    assert "Test every 6 weeks, so that both are down only once in 150 years." in text


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({}, "Fill in 'Share of the time it must work'"),
        ({"guide_must_work": "100 %"}, "target of 100 % cannot"),
        ({"guide_must_work": "0 %"}, "target of 0 % cannot"),
        ({"guide_must_work": "2 %"}, "Did you mean 98 %?"),
        ({"guide_must_work": "2"}, "Did you mean 98 %?"),
        ({"guide_must_work": "98", "guide_installed": 2, "guide_needed": 3}, "only 2 are"),
    ],
)
def test_the_guide_names_a_bad_answer(typed, said):
    visitor = begun().fill(**typed).click("Next")
    assert said in " ".join(visitor.errors)
    assert "step 1 of 3" in visitor.text


def test_an_empty_target_can_be_mended_in_the_sidebar():
    visitor = opened(stake="demands", demand_years=10, tolerated_years=500)
    visitor.type("scenario-tolerated_years", 5).run()
    assert "even a dead one" in visitor.errors[0]
    assert "Test every 6 weeks" in visitor.type("scenario-tolerated_years", 500).text


@pytest.mark.parametrize("path", PAGES)
def test_no_money_is_shown_where_none_was_given(path):
    visitor = opened(path, must_work=0.98, today=180, corrective_cost=900).click("Pin as baseline")
    visitor.type("scenario-must_work", 0.97)
    for tab in visitor.tabs:
        assert "$" not in visitor.tab(tab).validate_charts().text, tab
        assert "&#36;" not in str(visitor.charts)


def test_the_brief_and_the_workbook_carry_the_target_and_no_money():
    s = pump(must_work=0.98, today=180)
    brief = decision_brief(Comparison(s), None, offline=False).decode().replace("\xa0", " ")
    assert HEADLINE in brief
    assert "every 225 days instead of every 44.4 days" in brief
    assert "$0" not in brief
    sheets = cells(s)
    assert ["Share of the time it must work", 0.98] in sheets["Inputs"]
    assert ["Cost of a check ($)", "not given"] in sheets["Inputs"]
    assert dict(zip(*sheets["Decision"], strict=True))["Cost a year ($)"] == ""
    assert {row[5] for row in sheets["Comparison"][1:]} == {""}


@pytest.mark.parametrize("path", PAGES)
def test_the_chart_marks_the_target_and_today(path):
    visitor = opened(path, must_work=0.98, today=180, check_cost=100).validate_charts()
    chart = visitor.charts[0]
    curve, target = chart["data"][:2]
    for days, dead in zip(curve["x"], curve["y"], strict=True):
        assert (dead < 2) == (days < 44.39)
    assert (target["y"], target["line"]["color"]) == ([2, 2], COLOURS["protection"])
    labels = " ".join(note["text"] for note in chart["layout"]["annotations"])
    assert "Protection target<br>44.4 days · &#36;8" in labels
    assert "Today<br>180 days" in labels


@pytest.mark.parametrize("path", [*PAGES, "strategies", "sensitivity", "outlook"])
def test_every_page_asks_before_it_tests_less(path):
    visitor = opened(path, **CHEAP_WHEN_DEAD)
    for tab in visitor.tabs or [None]:
        text = (visitor.tab(tab) if tab else visitor).text
        assert QUESTION in text
        assert "Do not test" not in text
        assert "Lowest cost never" not in text
    assert QUESTION not in visitor.click("Only money is at stake").text


def test_the_question_is_answered_in_place():
    visitor = opened(**CHEAP_WHEN_DEAD)
    assert "Cost a year today" in visitor.text
    visitor.click("A share of the time is required").fill(asked_must_work="98 %")
    assert HEADLINE in visitor.text
    assert "Do not test it" in visitor.choose("scenario-stake", "money").text


def test_the_brief_and_the_workbook_ask_too():
    s = pump(**CHEAP_WHEN_DEAD)
    brief = decision_brief(Comparison(s), None, offline=False).decode()
    assert QUESTION in brief
    assert "Do not test" not in brief
    assert "Never test" not in brief
    sheets = cells(s)
    assert QUESTION in str(sheets["Decision"])
    assert not next(row for row in sheets["Comparison"] if row[0] == "Lowest cost")[1]
