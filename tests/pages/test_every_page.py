import pytest

from pages.kit.navigation import MENU, TITLES
from pmcore.scenario.examples import EXAMPLES
from pmcore.scenario.kinds import KINDS
from tests.pages.driver import Visitor, name_of

PAPERS = list(MENU["Published models"])
OPENINGS = {
    "compare": ["Replace every 4,660 h", "4,659 h", "2,975 h", "3,944 h", "2,438 h", "scale 8,000"],
    "ackoff-sasieni": ["264 h 33 working days", "261 h 32.6 working days"],
    "asturio-baldin": ["every 26.3 h", "83.4 h"],
    "erp-rbm": ["every 248 h", "monitor continuously"],
    "constant-error": ["7,884, 11,263, 16,090 h", "33.3 %"],
    "defect-accumulation": ["every 640 h, and search for 6.04 h", "97.614 %", "95.238 %"],
    "vehicle-stages": ["2.32, 2.22, 2.11 and 0.91 months", "5.26 5.28 4.75 1.07"],
    "field-data": ["0.90 10.9", "0.95 9.98"],
}


@pytest.mark.parametrize("path", OPENINGS)
def test_opens_on_the_worked_example(path):
    text = Visitor(path).text
    for expected in OPENINGS[path]:
        assert expected in text


@pytest.mark.parametrize("path", TITLES)
def test_every_tab_and_the_method_draw_valid_charts(path):
    visitor = Visitor(path)
    assert visitor.charts
    for label in visitor.tabs:
        assert not visitor.tab(label).validate_charts().errors
    assert len(visitor.unfold().app.markdown[-1].value) > 200


@pytest.mark.parametrize("example", EXAMPLES)
@pytest.mark.parametrize("path", TITLES)
def test_every_example(path, example):
    visitor = Visitor().example(example).go(path)
    if path in PAPERS:
        assert "Filled from" in visitor.click("Fill from the scenario").text
    for label in visitor.tabs:
        visitor.tab(label)
        assert visitor.charts


def slide_to_both_ends(visitor):
    keys = [name_of(slider) for slider in visitor.unfold().app.select_slider]
    assert keys
    for key in keys:
        start = visitor.unfold().widget("select_slider", key).value
        for end in (0, -1):
            slider = visitor.unfold().widget("select_slider", key)
            slider.set_value(slider.options[end])
            visitor.run()
            assert visitor.charts or visitor.errors
        visitor.unfold().type(key.removeprefix("slide-"), start)


@pytest.mark.parametrize("path", [path for path in TITLES if path != "compare"])
def test_both_ends_of_every_slider(path):
    slide_to_both_ends(Visitor(path))


@pytest.mark.parametrize("kind", KINDS)
def test_both_ends_of_every_slider_for_each_kind(kind):
    slide_to_both_ends(Visitor().choose("scenario-kind", kind))


@pytest.mark.parametrize("path", PAPERS)
def test_reset_brings_back_the_example(path):
    visitor = Visitor(path)
    opening = visitor.text
    assert visitor.click("Fill from the scenario").text != opening
    assert visitor.click("Reset to the example").text == opening
