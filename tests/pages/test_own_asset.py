"""From a manager's own asset to an answer."""

import math

import pytest

import pmcore as pm
from pmcore.scenario.storage import scenario_link
from tests.pages.driver import Visitor

BETTER = {"mean_life": 9937, "preventive_cost": 3250, "corrective_cost": 6750}


def opened(path="compare", **inputs):
    return Visitor(path, scenario_link(pm.Scenario(**inputs)))


def vans_described():
    visitor = Visitor("strategies").click("Describe my asset").pick("guide-unit", "km")
    visitor.fill(
        guide_name="Belt", guide_quantity=60, guide_use_per_year="35k", guide_currency="EUR"
    )
    return visitor.click("Next")


def vans():
    visitor = vans_described().fill(guide_early="120,000", guide_half="190k").click("Next")
    visitor.pick("guide-today_kind", "Replace at an age")
    visitor.fill(guide_preventive_cost=400, guide_corrective_cost=3500, guide_today="100k")
    return visitor.click("Show the answer")


def test_the_vans_keep_their_interval():
    text = vans().text
    assert "Keep 100,000 km between replacements." in text
    assert "The best, 95,800 km, would save only EUR 33 of about EUR 11,700 a year." in text
    assert "Assumed: planned job time 0, breakdown time 0 and cost of downtime 0." in text
    assert "example" not in text


def test_a_bad_answer_is_named_and_nothing_is_lost():
    visitor = vans_described().fill(guide_early="soon", guide_half="190k").click("Next")
    assert "One in ten fails by must be a number" in visitor.errors[0]
    assert visitor.click("Back").widget("text_input", "guide-use_per_year").value == "35k"
    assert visitor.click("Next").widget("text_input", "guide-half").value == "190k"
    assert visitor.fill(guide_early="200k").click("Next").errors
    assert "step 2 of 3" in visitor.text


def test_the_life_can_come_from_records():
    records = b"Kilometers\n96700\n129120\n152200\n163150\n194300\n217520\n"
    visitor = vans_described().pick("guide-way", "My failure records").click("Load my records")
    visitor.upload("records-file", records).click("Use this life, and go on").click("Next")
    visitor.fill(guide_preventive_cost=400, guide_corrective_cost=3500).click("Show the answer")
    assert float(visitor.link["mean_life"]) == pytest.approx(
        pm.fit(pm.read_records(records), pm.Weibull).life.mean, rel=0.03
    )


def test_no_warning_time_is_assumed():
    visitor = vans().go("on-condition")
    assert "How long before a failure does it give warning?" in visitor.text
    assert not visitor.charts
    assert "On condition is not judged" in visitor.go("strategies").text
    visitor.fill(unknown_pf_interval="30,000").fill(unknown_check_cost=10)
    assert "Replace it on condition" in visitor.text
    visitor.click("On condition").go("compare")
    assert (visitor.link["kind"], visitor.link["today_kind"]) == ("condition", "age")


def test_a_renamed_example_names_its_leftovers():
    assert "Still the" not in opened(wear_out=3).text
    assert (
        "Still the gearbox example's: mean life, cost of a" in opened(name="Mine", wear_out=3).text
    )


@pytest.mark.parametrize("how", ["Pin as baseline", "Keep for comparison"])
def test_scenarios_are_compared_by_their_cost(how):
    visitor = Visitor().tab("Scenarios").click(how)
    for name, value in BETTER.items():
        visitor.type(f"scenario-{name}", value)
    assert "'Gearbox (on screen)' is the cheapest, at $8,230 a year: $1,830 less" in visitor.text
    assert "Cost a year $10,100 $8,230" in visitor.text


def test_a_pin_leaves_the_saving_like_for_like():
    visitor = Visitor().click("Pin as baseline").type("scenario-downtime_cost", 20)
    assert "Saving a year $523 against today" in visitor.text
    assert "The baseline's plan, every 4,660 h, no longer holds" in visitor.text
    kept = pm.Scenario(downtime_cost=20, today=4659.3)
    extra = kept.cost_today - pm.decide(kept).cost
    assert f"${extra:.0f} more than this answer" in visitor.text
    assert "'On screen' is the cheapest" in visitor.text
    assert "every 4,660 h, still holds" in visitor.type("scenario-downtime_cost", 170).text
    assert "'Baseline' is the cheapest" in visitor.text
    assert "it would break your limits" in visitor.unfold().type("scenario-longest", 3000).text


def test_a_policy_that_does_not_suit_claims_no_saving():
    text = Visitor().type("scenario-wear_out", 3).go("failure-finding").text
    assert "No saving is claimed" in text
    assert "Saving a year –" in text


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"kind": "minimal", "wear_out": 0.9}, "Cost a year $10,200"),
        ({"kind": "minimal", "family": "lognormal"}, "Overhaul every 3,5"),
        (
            {"kind": "minimal", "wear_out": 1.002, "today_plan": "none"},
            "No overhaul pays within its service life",
        ),
        ({"goal": "reliability", "wear_out": 0.7}, "Replacing it cannot make it more reliable."),
        ({"goal": "reliability", "wear_out": 1}, "A better part, a standby"),
        ({"longest": 3000}, "That is the longest allowed. That limit costs $1,"),
        (
            {"kind": "hidden", "stake": "money", "today": 10},
            "its chance of being dead when needed goes from",
        ),
        ({"discount_percent": 8}, "Lowest present value 4,6"),
    ],
)
def test_what_the_page_says(inputs, said):
    assert said in opened(**inputs).text


def test_typed_changes_units_and_thousands():
    visitor = Visitor().type("scenario-preventive_cost", "+40%").type("scenario-today", "6 months")
    assert (visitor.link["preventive_cost"], visitor.link["today"]) == ("3500", "4380")
    assert "'3.500' was read as 3,500 h." in visitor.type("scenario-mean_life", "3.500").text
    assert visitor.click("I meant 3.5").link["mean_life"] == "3.5"


def test_can_it_wait_says_both_the_risk_and_the_money():
    text = opened("outlook", age=4000).view("Can it wait?").text
    assert "29.5 % risk" in text
    assert "waiting saves $141: risk and money pull apart" in text


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"age": 5000}, "Replace it now: it is 341 h overdue."),
        ({"age": 6000, "quantity": 4, "ages_are": "spread"}, "Replace 1 of the 4 now"),
        ({"schedule": "none"}, "Plan no work"),
    ],
)
def test_what_is_due(inputs, said):
    assert said in opened("outlook", **inputs).text


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [("age", -5, "Present age"), ("age", "90k", "90,000"), ("horizon", 80, "50")],
)
def test_an_impossible_outlook_is_explained(name, value, cause):
    assert cause in Visitor("outlook").type(f"scenario-{name}", value).errors[0]


def test_every_strategy_ruled_out():
    visitor = opened("strategies", ruled_out="none block age condition")
    assert "No strategy is left" in visitor.errors[0]


def test_a_hidden_failure_that_was_not_priced_brings_a_question():
    visitor = Visitor().click("Describe my asset").pick("guide-noticed", "No")
    visitor.pick("guide-stake", "Only money is at stake").click("Next")
    visitor.fill(guide_early=9000, guide_half=60_000).click("Next")
    visitor.fill(guide_check_cost=150, guide_corrective_cost=900).click("Show the answer")
    for path in ("strategies", "outlook", "compare"):
        assert "dead and nobody knows?" in visitor.go(path).text
    assert "Test every" in visitor.fill(asked_downtime_cost=20).text
    visitor.click("Describe another").click("Next")
    assert not visitor.widget("text_input", "guide-early").value


def test_the_guide_does_not_take_the_synthetic_records_for_ones_own():
    visitor = vans_described().pick("guide-way", "My failure records").click("Load my records")
    assert not [each for each in visitor.app.button if each.label.startswith("Use this life")]


def test_a_wait_of_no_time_reads_well():
    text = opened("outlook", age=100, shutdown_days=0, preventive_hours=0).view("Can it wait?").text
    assert "runs an under 0.01 % risk" in text
    assert "pull apart" not in text


@pytest.mark.parametrize(
    ("stops", "hours", "said"),
    [
        ("Yes", "8", "A planned job is taken to stop production for 8 h, which loses EUR 800."),
        ("No", "0", "A planned job is taken not to stop production"),
    ],
)
def test_a_planned_job_loses_output_only_if_it_stops_production(stops, hours, said):
    visitor = vans_described().fill(guide_early="120k", guide_half="190k").click("Next")
    visitor.fill(guide_preventive_cost=400, guide_corrective_cost=3500, guide_downtime_cost=100)
    visitor.fill(guide_preventive_hours=8).pick("guide-job_stops", stops).click("Show the answer")
    assert visitor.link["preventive_hours"] == hours
    assert said in visitor.text


def boxes(visitor, *names):
    return [visitor.widget("text_input", f"type-{name}").value for name in names]


def test_a_computed_value_is_shown_rounded_and_stored_whole():
    life = "scenario-mean_life", "scenario-wear_out"
    visitor = opened(wear_out=math.e)
    assert boxes(visitor, *life) == ["7,100", "2.7"]
    link = visitor.type("scenario-preventive_cost", 900).link
    assert (float(link["mean_life"]), float(link["wear_out"])) == (pm.Scenario().mean_life, math.e)
    assert boxes(opened(mean_life=7098.11, wear_out=2.71783), *life) == ["7,098.11", "2.71783"]
    assert boxes(visitor.type(life[1], "2.7182818284"), life[1]) == ["2.7182818284"]


def test_a_reopened_link_shows_the_two_estimates():
    assert boxes(Visitor(link=vans().link), "life-early", "life-half") == ["120,000", "190,000"]


@pytest.mark.parametrize(("mean_life", "worth"), [(20, False), (60, True)])
def test_sensitivity_charts_what_its_sentence_says(mean_life, worth):
    visitor = Visitor("sensitivity").unfold().type("swing-mean_life", mean_life)
    s = pm.Scenario()
    truths = [pm.Scenario(mean_life=s.mean_life * (1 + n * mean_life / 100)) for n in (-1, 1)]
    kept = pm.decide(s).interval
    extra = max(t.at(kept).cost_rate / t.advice().performance.cost_rate - 1 for t in truths)
    chart = visitor.charts[0]
    assert chart["layout"]["yaxis"]["ticktext"][0].startswith("Mean life")
    assert chart["data"][0]["x"][0] == pytest.approx(100 * extra, rel=1e-3)
    assert f" {100 * extra:.2g} % more than you need to." in visitor.text
    assert f"Extra cost if you keep the plan {100 * extra:.2g} % at worst" in visitor.text
    assert ("Go and check the mean life." in visitor.text) == worth
    assert ("4,660 h, about 6.4 months. The plan holds even if" in visitor.text) != worth
