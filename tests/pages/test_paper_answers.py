"""What each published model's answer says, and that it stays true as the inputs change."""

import math
import re

import numpy as np
import pytest

from tests.pages.driver import Visitor


def test_ackoff_speaks_of_the_papers_pump_until_it_is_filled_from_the_scenario():
    visitor = Visitor("ackoff-sasieni")
    assert "cooling-water pump" in visitor.text
    assert "the checks stop it too long, at 8 h each" in visitor.text
    assert "at 3 h each" in visitor.type("ackoff-check_hours", 3).text
    filled = visitor.click("Fill from the scenario").text
    assert "Check it every" in filled
    assert "pump" not in filled
    instant = visitor.click("Reset to the example").type("ackoff-check_hours", 0).text
    assert "Check the pump as often as you can." in instant
    assert "the checks stop it" not in instant


def test_asturio_gives_the_two_prices_that_it_weighs():
    visitor = Visitor("asturio-baldin")
    assert "a check costs $120 and an hour broken costs $1,500" in visitor.text
    assert "It keeps running while you check it." in visitor.text
    assert "a check costs $900" in visitor.type("asturio-check_cost", 900).text
    free = visitor.type("asturio-check_cost", 0).text
    assert "a check is free" in free
    assert "That costs least" not in free


def test_wear_checks_weigh_breakdowns_against_stops():
    visitor = Visitor("erp-rbm")
    # Left alone it fails at λF(λW + λ)/(λW + λF). Checks every t take b(1 − e^−st)/t off that.
    assert "against 9.6 with no checks" in visitor.text
    prevented = 0.152 * -math.expm1(-0.005 * 248) / 248 / 0.00096
    assert f"prevents {100 * prevented:.0f} % of its breakdowns." in visitor.text
    left = float(re.search(r"Breakdowns in 10,000 h (\S+) against", visitor.text)[1])
    assert left == pytest.approx(9.6 * (1 - prevented), abs=0.02)
    assert "if a breakdown is as bad as 20 planned stops" in visitor.text
    assert "each counted as 20 planned stops" in str(visitor.charts)
    mild = visitor.type("erp-breakdown_weight", 7.8).text
    assert "Do not check the belt" in mild
    assert "at least 7.89 planned stops to prevent one breakdown" in mild
    assert "only as bad as 7.8 planned stops" in mild
    assert "That prevents" not in mild
    assert "That prevents" in visitor.type("erp-breakdown_weight", 8).text


def test_the_sensor_keeps_to_its_tab_which_says_why_it_is_not_advised():
    visitor, unpriced = Visitor("erp-rbm"), "its price is not in the model"
    assert "sensor" not in f"{visitor.text} {visitor.charts}"
    assert unpriced in visitor.tab("A sensor").text
    # Per 1,000 h a sensor makes 1 + 0.2 w stops, and no checks 0.96 w. They cross at w = 1.32.
    assert unpriced in visitor.type("erp-breakdown_weight", 1.4).text
    useless = visitor.type("erp-breakdown_weight", 1.3).text
    assert "it would save no stops" in useless
    assert unpriced not in useless


def test_constant_error_leads_with_its_purpose_and_says_why_the_waits_grow():
    visitor = Visitor("constant-error")
    assert "on a test bench" in visitor.text
    assert "To learn the life of the samples" in visitor.text
    # The paper's Table 4 has waits of 3,379 and 4,827 h.
    assert f"each wait is {100 * (4827 / 3379 - 1):.0f} % longer" in visitor.text
    assert "the exact day matters less in a long life" in visitor.text
    assert "within 30 % if it is over 11 months" in visitor.text
    assert "2 11,263 469 3,379 141" in visitor.tab("Coefficients").text


def test_constant_error_counts_the_checks_that_it_spares_as_a_simulation_does():
    lives, steps = np.random.default_rng(1).exponential(26_280, 200_000), np.arange(200)
    growing, even = (
        1 + np.searchsorted(ages, lives).mean() for ages in (7884 / 0.7**steps, 7884 + 3379 * steps)
    )
    visitor = Visitor("constant-error")
    assert f"{growing:.1f} against {even:.1f} at a fixed interval" in visitor.text
    assert f"with {100 * (1 - growing / even):.0f} % fewer checks" in visitor.text
    assert "fewer checks" not in visitor.type("constant-error", 0.9).text


def test_constant_error_warns_of_unnoticed_failures_for_the_users_own_asset():
    visitor, warning = Visitor("constant-error"), "A failure goes unnoticed for"
    assert warning not in visitor.text
    assert warning in visitor.click("Fill from the scenario").text
    assert "test bench" not in visitor.text


@pytest.mark.parametrize(
    ("name", "value", "ages", "unit"),
    [
        ("error", 0.05, "1.8, 1.89, 1.99, 2.1 and 2.21", "months"),
        ("error", 0.9, "2.7, 27 and 270", "years"),
        ("mean_life", 100, "30, 43, 61, 87 and 120", "running hours"),
        ("hours_per_day", 1, "22, 31, 44, 63 and 90", "years"),
    ],
)
def test_constant_error_speaks_in_one_unit_and_tells_its_checks_apart(name, value, ages, unit):
    visitor = Visitor("constant-error").type(f"constant-{name}", value)
    assert f"To learn the life of the samples, check at {ages} {unit}, and so on" in visitor.text
    assert set(re.findall(r"\d (h|days|months|years|running hours)\b", visitor.text)) == {unit}
    chart = visitor.charts[0]
    assert chart["layout"]["xaxis"]["title"]["text"] == "Months from the start"
    waits, checks = chart["data"]
    assert all(label.endswith(unit) for label in waits["text"])
    given = {"mean_life": 26_280, "error": 0.3, "hours_per_day": 24} | {name: value}
    first = given["error"] * given["mean_life"] / given["hours_per_day"] * 12 / 365
    assert checks["x"][0] == pytest.approx(first, rel=1e-4)
    assert np.divide(waits["x"], checks["x"]) == pytest.approx([1, *[given["error"]] * 5], abs=1e-4)


def test_defects_set_an_inspections_stop_against_a_breakdowns():
    visitor = Visitor("defect-accumulation")
    assert "An illustration: a stone crusher" in visitor.text
    assert "Inspect the crusher for 9 h every" in visitor.text
    assert "9 h with 6 h to search and 3 h of routine work" in visitor.text
    assert "a breakdown stops it for 60 h" in visitor.text
    quick = visitor.type("defects-repair_hours", 1).text
    assert "Do not inspect the crusher" in quick
    assert "An inspection takes" not in quick


def test_the_vehicles_old_age_is_blamed_only_when_it_fails_more():
    visitor, blame = Visitor("vehicle-stages"), "In old age it fails more often"
    assert blame in visitor.text
    assert blame not in visitor.choose("stage", "stage4").type("stage4-mean", 50).text


def test_field_data_answers_between_its_two_ages_and_keeps_statistics_in_a_tab():
    visitor = Visitor("field-data")
    assert "Service each truck every 10,900 km." in visitor.text
    assert "A₀" not in visitor.text
    assert "Fisher" not in visitor.text
    visitor.type("field-by-20", 30).type("field-by-1", 10)
    assert float(visitor.widget("text_input", "type-field-by-20").value) == pytest.approx(30)
    interval = 10 + 20 * math.log(10) / math.log(20)
    assert f"every {round(1000 * interval, -2):,.0f} km" in visitor.text
    assert f"sooner, at 22,800 km {20 ** ((0.9 * interval - 10) / 20):.2f} %" in visitor.text
    assert f"later, at 27,900 km {20 ** ((1.1 * interval - 10) / 20):.1f} %" in visitor.text
    assert "Fisher" in visitor.tab("Three fits").text
    assert "1 in 5 has failed must be later" in visitor.type("field-by-20", 5).text
    assert "must be later" not in visitor.type("field-by-20", 40).text


def test_each_of_field_datas_two_ages_slides_only_as_far_as_the_other():
    visitor = Visitor("field-data").type("field-by-20", 30).type("field-by-1", 10)
    early, late = (
        [float(age) for age in visitor.widget("select_slider", f"slide-field-by-{share}").options]
        for share in (1, 20)
    )
    assert 0 < min(early) < 10 < max(early) < 30
    assert 10 < min(late) < 11


def test_field_data_does_not_call_the_users_own_units_trucks():
    assert "truck" not in Visitor("field-data").choose("field-source", "ages").text


def test_field_data_gives_no_figure_beyond_what_the_paper_tried():
    visitor = Visitor("field-data")
    assert "As advised 10 % fail before their service" in visitor.text
    assert "A tenth later, at 12,000 km over 20 %" in visitor.text
    assert "over 20 %" not in visitor.type("field-target", 0.99).text
    assert (
        "every 9.98 hours" in visitor.type("field-target", 0.95).choose("field-unit", "hours").text
    )


@pytest.mark.parametrize("path", ["asturio-baldin", "erp-rbm", "field-data"])
def test_no_curve_runs_off_the_top_of_the_main_chart(path):
    chart = Visitor(path).charts[0]
    stacked = sum(np.array(trace["y"]) for trace in chart["data"] if "stackgroup" in trace)
    highest = max(np.max(stacked), *(max(trace["y"]) for trace in chart["data"]))
    assert highest < chart["layout"]["yaxis"]["range"][1]


def test_a_link_names_the_machine_that_its_page_named():
    visitor = Visitor("erp-rbm").click("Fill from the scenario")
    reopened = Visitor("erp-rbm", visitor.link).text
    assert "RBM) · Gearbox" in reopened
    assert "belt" not in reopened
    earlier = {name: text for name, text in visitor.link.items() if "-filled" not in name}
    assert "drive belt" in Visitor("erp-rbm", earlier).text
    assert "drive belt" in Visitor("erp-rbm", visitor.click("Reset to the example").link).text
