"""The shared scenario across sliders, pages, links and files."""

from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import pmcore as pm
from pages.kit.navigation import TITLES
from pages.present.phrasing import interval
from tests.pages.driver import Visitor, name_of


def sliders(visitor):
    return {name_of(s).removeprefix("slide-scenario-") for s in visitor.app.select_slider}


def test_only_the_sliders_that_matter_are_shown():
    visitor = Visitor()
    assert "check_cost" not in sliders(visitor)
    visitor.choose("scenario-kind", "hidden")
    assert {"check_cost", "preventive_cost", "breakdown_weight"} & sliders(visitor) == {
        "check_cost"
    }
    assert "Makes no sense here" in visitor.text
    assert "preventive_cost" in sliders(visitor.type("scenario-false_alarm", 0.1))


def test_a_typed_value_widens_the_slider_and_survives_a_page_switch():
    visitor = (
        Visitor().type("scenario-corrective_cost", "25,000,000").go("erp-rbm").go("minimal-repair")
    )
    slider = visitor.widget("select_slider", "slide-scenario-corrective_cost")
    assert slider.value == slider.options[-1] == "25,000,000"


@pytest.mark.parametrize("text", ["lots", "-5", "", "nan", "1e999"])
def test_a_bad_typed_value_is_named_and_loses_nothing(text):
    visitor = Visitor().type("scenario-corrective_cost", 9000)
    visitor.widget("text_input", "type-scenario-corrective_cost").set_value(text).run()
    assert "Cost of a breakdown must be" in visitor.errors[0]
    assert visitor.link["corrective_cost"] == "9000"


@pytest.mark.parametrize("family", ["lognormal", "gamma", "normal", "exponential", "mixture"])
def test_every_family(family):
    visitor = Visitor().unfold().choose("scenario-family", family)
    assert (
        f"Lowest cost {interval(pm.Scenario(family=family).best().interval, 'h')}" in visitor.text
    )


def test_a_life_can_be_entered_by_its_parameters():
    visitor = Visitor().unfold().choose("life-way", "weibull")
    assert "shape 3, scale 1,000 h" in visitor.type("life-shape", 3).type("life-scale", 1000).text
    visitor.unfold().choose("life-way", "estimates").type("life-half", "190k")
    assert "shape 4.1, scale 208,000 h" in visitor.type("life-early", "120k").text


def test_changing_the_unit_keeps_the_asset():
    text = Visitor().unfold().choose("scenario-unit", "days").text
    assert "Replace every 194 days" in text
    assert "Cost a year $10,100" in text


def test_never_and_slight_gains_come_with_reasons():
    assert "hardly wears out" in Visitor().example("board").text
    visitor = (
        Visitor().type("scenario-wear_out", 1.2).unfold().choose("scenario-today_plan", "none")
    )
    assert "Do not replace it on a schedule. The best interval" in visitor.text


def test_baseline():
    visitor = Visitor().click("Pin as baseline").type("scenario-corrective_cost", 9000)
    assert "What if: Cost of a breakdown at $9,000, not $6,000." in visitor.text
    assert "+$1,2" in visitor.text
    assert "Baseline" in {trace["name"] for trace in visitor.charts[0]["data"]}
    for path in ("sensitivity", "failure-finding"):
        assert "$9,000, not $6,000" in visitor.go(path).text
    assert visitor.click("Reset").link["corrective_cost"] == "6000"


@pytest.mark.parametrize("path", ["compare", "sensitivity", "age-replacement"])
def test_every_chart_keeps_the_baseline(path):
    visitor = Visitor().click("Pin as baseline").type("scenario-corrective_cost", 9000).go(path)
    for label in visitor.tabs:
        for chart in visitor.tab(label).validate_charts().charts:
            assert "Baseline" in str(chart), label


def test_an_unchanged_baseline_marks_the_ends_of_the_tornados_bars():
    visitor = Visitor("sensitivity").click("Pin as baseline").unfold().choose("scenario-unit", "km")
    tornado = visitor.tab("Tornado").charts[1]
    lower, higher, ticks, *_ = tornado["data"]
    ends = dict(
        zip(ticks["y"][::2], zip(ticks["x"][::2], ticks["x"][1::2], strict=True), strict=True)
    )
    names = tornado["layout"]["yaxis"]["ticktext"]
    for row, *bars in zip(lower["y"], lower["x"], higher["x"], strict=True):
        if names[int(row)].startswith(("Cost", "Mean life")):
            assert ends[row] == pytest.approx(bars, abs=1e-3)


@pytest.mark.parametrize(
    ("path", "tab"), [("compare", "The price of each"), ("sensitivity", "Sweep")]
)
def test_criteria_are_named_on_the_chart_itself(path, tab):
    labels = {note["text"] for note in Visitor(path).tab(tab).charts[1]["layout"]["annotations"]}
    assert labels >= {"Lowest cost", "Least downtime", "Fewest stops", "Reliability target"}


def test_a_baseline_in_another_unit_keeps_its_own():
    text = Visitor().click("Pin as baseline").unfold().choose("scenario-unit", "km").text
    assert "Today's interval at 24,000 km, not 8,760 h" in text


def test_four_named_scenarios():
    visitor = Visitor().tab("Scenarios")
    for number in range(5):
        visitor.type("scenario-wear_out", 2 + number).tab("Scenarios")
        visitor.app.text_input(key="keep-name").set_value(f"Plan {number}")
        visitor.click("Keep for comparison")
    assert "At most 4" in visitor.errors[0]
    assert "Strength of wear-out 2 3 4 5" in visitor.tab("Scenarios").text
    assert "Plan 0 Plan 1 Plan 2 Plan 3" in Visitor(link=visitor.link).text


@pytest.mark.parametrize("path", TITLES)
def test_the_link_gives_the_same_page(path):
    first = (
        Visitor().example("fan").click("Pin as baseline").type("scenario-mean_life", 9000).go(path)
    )
    slider = first.app.select_slider[0]
    slider.set_value(slider.options[len(slider.options) // 2 + 1])
    first.run()
    second = Visitor(path, first.link)
    assert (second.text, second.charts) == (first.text, first.charts)


def test_version_1_link():
    address = (Path(__file__).parents[1] / "fixtures/link-v1.txt").read_text().strip()
    visitor = Visitor("erp-rbm", dict(parse_qsl(address.partition("?")[2])))
    assert visitor.widget("text_input", "type-erp-mean-wear_rate").value == "500"
    assert "€6,000, not €9,000" in visitor.go("compare").text
    assert "Spare" in visitor.tab("Scenarios").text


@pytest.mark.parametrize(
    ("change", "named"),
    [({"today": "soon"}, "today"), ({"v": "9"}, "version 9"), ({"kind": "x"}, "kind")],
)
def test_a_bad_link_names_the_field(change, named):
    visitor = Visitor(link=Visitor().example("fan").link | change)
    assert named in visitor.errors[0]
    assert "Gearbox" in visitor.text


def test_scenario_files():
    visitor = Visitor().example("fan").tab("Scenarios")
    assert "damaged" in visitor.upload("scenario-file", b"{oops").errors[0]
    assert visitor.link["name"] == "Fan bearing"
    visitor.tab("Scenarios").upload("scenario-file", pm.save_scenario(pm.Scenario(name="Mine")))
    assert visitor.link["name"] == "Mine"


def test_impossible_paper_input_keeps_the_sliders():
    visitor = Visitor("defect-accumulation").view("A measured parameter").type("wear-critical", 15)
    assert "critical level" in visitor.errors[0]
    assert visitor.widget("text_input", "type-wear-critical").value == "15"


@pytest.mark.parametrize(
    ("path", "tab", "shown"),
    [
        ("sensitivity", "Drag", "more than you need to"),
        ("defect-accumulation", "A measured parameter", "Measure the lining at least every 667 h"),
    ],
)
def test_a_link_to_a_tab_that_has_moved_still_opens(path, tab, shown):
    address = (Path(__file__).parents[1] / "fixtures/link-v1.txt").read_text().strip()
    visitor = Visitor(path, dict(parse_qsl(address.partition("?")[2])) | {"tab": tab})
    assert shown in visitor.text
    assert not visitor.errors


def test_the_interval_to_try_is_marked_only_once_it_has_been_moved():
    visitor = Visitor("age-replacement")
    assert "What if" not in str(visitor.charts)
    assert "What if: 700 h" in str(visitor.type("try", 700).charts)
