import pytest

from pages.kit.navigation import MENU, TITLES
from pmcore.scenario.examples import EXAMPLES
from pmcore.scenario.kinds import KINDS
from tests.pages.driver import Visitor, name_of

PAPERS = list(MENU["Published models"])
STUDIES = ("compare", "strategies", "sensitivity", "outlook")
OPENINGS = {
    "compare": ["Replace every 4,660 h", "2,980 h", "3,940 h", "2,440 h", "scale 8,000"],
    "strategies": ["on condition: check every 657 h", "$8,180", "$10,100", "$10,800", "$14,000"],
    "sensitivity": ["Replace every 4,660 h, about 6.4 months. The plan holds even if one of"],
    "outlook": ["Replace it in 659 h, on "],
    # 41.0 days in the long run. Thirty years from new hold 1.6 % fewer failures, which adds 0.8 %.
    "failure-finding": ["Standby generator", "Test every 41.3 days"],
    "on-condition": ["Check every 657 h"],
    "ackoff-sasieni": ["Check the pump every 261 h, about 33 working days.", "rule 264 h 33"],
    "asturio-baldin": ["every 26.3 h", "83.4 h"],
    "erp-rbm": ["every 248 h", "monitor continuously"],
    "constant-error": ["at 11, 15, 22, 31 and 45 months", "2 15.4 months 4.63 months"],
    "defect-accumulation": ["for 9 h every 640 h", "2.39 %", "4.76 %"],
    "vehicle-stages": ["about every two months, and monthly after year ten", "5.26 5.28 4.75 1.07"],
    "field-data": ["1 in 10 may fail 10,900 km", "1 in 20 may fail 9,980 km"],
}


@pytest.mark.parametrize("path", OPENINGS)
def test_opens_on_the_worked_example(path):
    text = Visitor(path).text
    for expected in OPENINGS[path]:
        assert expected in text


@pytest.mark.parametrize("path", TITLES)
@pytest.mark.slow
def test_every_tab_and_the_method_draw_valid_charts(path):
    visitor = Visitor(path)
    for _ in visitor.each_view():
        assert visitor.validate_charts().charts or shows_the_grid(visitor)
        for label in visitor.tabs:
            assert not visitor.tab(label).validate_charts().errors
    assert len(visitor.unfold().app.markdown[-1].value) > 200


def shows_the_grid(visitor):
    return visitor.link.get("view") == "Edit the register"


def examples_for(path):
    """A study has code for each kind of maintenance, so it meets every example that it does not
    open on. The other pages take two examples each, in turn."""
    names = list(EXAMPLES)
    if path in STUDIES:
        return names[1:]
    turn = 2 * list(TITLES).index(path)
    return [names[(turn + step) % len(names)] for step in (0, 1)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "example"),
    [(path, example) for path in TITLES if path != "fleet" for example in examples_for(path)],
)
def test_every_example(path, example):
    visitor = Visitor().example(example).go(path)
    if path in PAPERS:
        assert "Filled from" in visitor.click("Fill from the scenario").text
    for _ in visitor.each_view():
        assert visitor.charts
    for label in visitor.tabs:
        assert visitor.tab(label).charts


def sliders_of(visitor):
    return [name_of(slider) for slider in visitor.unfold().app.select_slider]


def slide_to_both_ends(visitor, done=()):
    keys = sliders_of(visitor)
    assert keys
    for key in (key for key in keys if key not in done):
        start = visitor.widget("select_slider", key).value
        for end in (0, -1):
            slider = visitor.widget("select_slider", key)
            slider.set_value(slider.options[end])
            visitor.unfold()
            assert visitor.charts or visitor.errors or "Does it really last" in visitor.text
        visitor.widget("text_input", key.replace("slide-", "type-", 1)).set_value(str(start))
        visitor.unfold()
    return keys


@pytest.fixture(scope="module")
def shared_sliders():
    return sliders_of(Visitor())


@pytest.mark.slow
@pytest.mark.parametrize("path", [path for path in TITLES if path != "compare"])
def test_both_ends_of_each_pages_own_sliders(path, shared_sliders):
    # The home page moves the shared sliders for each kind, and test_no_absurd_answer takes them to
    # their ends for Strategies and Outlook. Nothing else does so for Sensitivity or the fleet.
    done = [] if path in ("sensitivity", "fleet") else list(shared_sliders)
    for visitor in Visitor(path).each_view():
        if not shows_the_grid(visitor):
            done += slide_to_both_ends(visitor, done)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_both_ends_of_every_slider_for_each_kind(kind):
    slide_to_both_ends(Visitor().choose("scenario-kind", kind))


@pytest.mark.parametrize("path", PAPERS)
def test_reset_brings_back_the_example(path):
    visitor = Visitor(path)
    opening = visitor.text
    assert visitor.click("Fill from the scenario").text != opening
    assert visitor.click("Reset to the example").text == opening
