"""A life from records shows its doubt wherever it is used. All the records are synthetic."""

import html
import re

import pytest

import pmcore as pm
from pages.present import advice, strategy_text, tables
from pages.present.brief import decision_brief
from pmcore.scenario.storage import scenario_link
from pmcore.studies.sensitivity import Study
from tests.pages.driver import Visitor
from tests.pages.test_data_pages import priced, with_records
from tests.pmcore.test_doubt import COSTS, sample

LOOK_RANDOM = [700, 1500, 2400, 3600, 5100, 6200, 8900, 13_500]
CONFIDENT = re.compile(r"Keep (what|[\d,]+ h)|Do not replace|Replace (it|every)|No number is worth")


def asset(records, **inputs):
    prices = COSTS | {"ruled_out": "condition"}
    life = pm.Weibull(2, 5000)
    return pm.Scenario.from_scratch(life, **prices | inputs).with_records(records)


FEW = asset(pm.Records(LOOK_RANDOM, LOOK_RANDOM))
MANY = asset(sample(60, 3, 1))


@pytest.mark.parametrize("path", ["compare", "age-replacement", "strategies", "sensitivity"])
def test_no_page_is_confident_where_the_records_cannot_tell(path):
    text = Visitor(path, scenario_link(FEW)).text
    assert "The records cannot tell yet" in text
    assert "They lean towards" in text
    assert "rests on 8 failures" in text
    assert not CONFIDENT.search(text)


@pytest.mark.parametrize("path", ["compare", "strategies", "sensitivity"])
def test_enough_failures_give_advice_with_a_range(path):
    text = Visitor(path, scenario_link(MANY)).text
    low, high = (f"${float(f'{end:.3g}'):,.0f}" for end in pm.decide(MANY).saving_range)
    assert f"90 % range {low} to {high}" in text
    assert "rests on 60 failures" in text
    assert "cannot tell" not in text


def test_a_typed_life_claims_no_records():
    assert not re.search("rests on \\d|90 % range|cannot tell", Visitor().text)


def test_the_lean_is_said_in_both_directions():
    said = set()
    for seed in range(25):
        for today in ({}, {"today": 2500}, {"today": 6000}):
            comparison = pm.Comparison(asset(sample(5, 1.4, seed), **today))
            if (decision := comparison.decision).action == "unsure":
                rest = advice.recommendation(comparison)[1]
                stays = bool(re.match("They lean towards (today's|leaving it alone)", rest))
                assert stays != decision.leans_to_change
                said.add(stays)
    assert said == {True, False}


def test_stopping_is_final_only_on_enough_failures():
    ages = [1000, 2200, 3600, 6100, 15_000]
    few = asset(pm.Records(ages, ages), today=2000)
    for said in (
        advice.recommendation(pm.Comparison(few)),
        strategy_text.verdict(pm.Strategies(few)),
    ):
        assert "pause them" in said[0]
        assert "cannot tell yet whether another interval would" in said[1]
    many = asset(sample(2000, 1, 1), today=3000)
    assert advice.recommendation(pm.Comparison(many))[0].startswith("Do not replace")


def test_the_brief_and_the_workbook_carry_it_but_never_the_raw_doubt():
    comparison = pm.Comparison(FEW)
    brief = html.unescape(decision_brief(comparison, Study(FEW), offline=False).decode())
    assert "cannot tell yet" in brief
    assert not CONFIDENT.search(brief)
    assert FEW.doubt not in brief
    assert ["The life rests on", "records with 8 failures"] in tables.inputs_sheet(FEW).rows
    _, header, (row,) = tables.decision_sheet(comparison, None)
    cells = dict(zip(header, row, strict=True))
    assert (cells["Action"], cells["Failures that the life rests on"]) == ("unsure", 8)
    assert cells["Its saving a year, 90 % range, low ($)"] == comparison.decision.saving_range[0]


def test_typing_over_the_life_says_so_once():
    visitor = Visitor("compare", scenario_link(FEW)).type("scenario-corrective_cost", 6100)
    assert not visitor.app.toast
    (toast,) = visitor.type("scenario-wear_out", 3).app.toast
    assert "fitted to 8 failures" in toast.value
    assert not visitor.type("scenario-wear_out", 3.5).app.toast
    assert "rests on 8" not in visitor.text


def as_csv(ages):
    return b"Hours,Status\n" + b"".join(b"%d,F\n" % age for age in ages)


def test_an_exponential_that_wins_on_aicc_does_not_take_the_doubt_away():
    ranking = pm.rank_families(pm.Records(LOOK_RANDOM, LOOK_RANDOM))
    assert isinstance(ranking.fits[0].life, pm.Exponential)
    visitor = priced(with_records(as_csv(LOOK_RANDOM)))
    (said,) = re.findall("The records cannot tell yet.*?settle it.", visitor.text)
    assert said in visitor.click("Add to my assets").go("compare").text


def test_an_assumed_shape_is_listed_as_assumed_on_the_other_pages():
    visitor = priced(with_records(as_csv(LOOK_RANDOM)).choose("fit-family", "assumed"))
    text = visitor.click("Add to my assets").go("compare").text
    assert re.search("Assumed: strength of wear-out 2", text)
    assert "rests on 8 failures" in text


def test_a_changed_list_of_ages_is_counted():
    then, now = (pm.Scenario(ages_are="listed", ages=" ".join(["1234"] * n)) for n in (300, 200))
    assert tables.change(then, now, "ages").endswith("300 ages → 200 ages")


def test_the_guided_start_counts_standby_units():
    visitor = Visitor().click("Describe my asset").pick("guide-noticed", "No")
    standby = pm.Scenario().input("stake").options["standby"]
    labels = [box.label for box in visitor.pick("guide-stake", standby).app.text_input]
    assert any("besides the duty unit" in label for label in labels)
    assert not any("Units installed" in label for label in labels)


def test_the_guided_start_carries_the_doubt():
    visitor = Visitor().click("Describe my asset").click("Next")
    visitor.pick("guide-way", "My failure records").click("Load my records")
    visitor.upload("records-file", as_csv(LOOK_RANDOM)).click("Use this life, and go on")
    visitor.click("Next").fill(guide_preventive_cost=1000, guide_corrective_cost=6000)
    assert "rests on 8 failures" in visitor.click("Show the answer").text
