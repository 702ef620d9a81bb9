"""While a slider is held."""

from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy.ndimage import maximum_filter, minimum_filter

import pmcore as pm
from pmcore.scenario.storage import VERSION
from pmcore.text import figure
from tests.browser.actions import answer, box, drawn
from tests.browser.harness import CHART, grab, thumb, visit, widget
from tests.browser.sliders import DISTINCT_PAGES, SLIDERS, opening

pytestmark = pytest.mark.slow

AXES = "['xaxis', 'yaxis'].map(n => document.querySelector('.pm-plot')._fullLayout[n].range)"
SLIDER = "slide-scenario-corrective_cost"
PICTURE = """[...document.querySelector('.pm-plot').querySelectorAll('.trace path, text')]
  .map(e => e.getAttribute('d') + e.getAttribute('transform') + e.textContent).join()"""
WORDS = """[...document.querySelector('.pm-plot').querySelectorAll('text')]
  .filter(e => !e.closest('[display=none]')).map(e => e.textContent).sort()"""
PLOT = "document.querySelector('.pm-plot').pmPlot"
# Pages whose charts have, among them, every kind of thing that is moved.
MOVED_PAGES = [
    "compare",
    "age-replacement",
    "outlook",
    "strategies",
    "sensitivity",
    "vehicle-stages",
]


def settled(browser, url, **options):
    page = visit(browser, url, **options)
    page.wait_for_selector("[data-test-script-state=notRunning] .pm-run", state="attached")
    page.wait_for_url(f"**/*v={VERSION}*")
    return page


@pytest.mark.parametrize("path", DISTINCT_PAGES)
def test_the_answer_and_the_chart_follow_the_hand(browser, server, path):
    page = settled(browser, opening(server, path))
    head = page.locator(".pm-head").first
    text, chart = head.text_content(), page.evaluate(PICTURE)
    axes, link = page.evaluate(AXES), page.url
    grab(page, f"slide-{SLIDERS[path]}", 7)
    expect(head).not_to_have_text(text)
    page.wait_for_function(f"old => {PICTURE} !== old", arg=chart)
    assert (page.evaluate(AXES), page.url) == (axes, link)
    page.mouse.up()
    expect(page.locator(".pm-preview, [data-pm-waits]")).to_have_count(0)
    expect(head).not_to_have_text(text)
    assert page.url != link


def nudge(page, key, pixels):
    """Moves a held slider, and waits until the chart shows the preview of its new position."""
    page.evaluate(f"window.last = {PLOT}.previewed")
    at = thumb(page, key).bounding_box()
    page.mouse.move(at["x"] + at["width"] / 2 + pixels, at["y"] + at["height"] / 2)
    page.wait_for_function(f"{PLOT}.previewed !== last")
    page.wait_for_timeout(400)


def photograph(page):
    picture = Image.open(BytesIO(page.locator(".pm-plot").first.screenshot()))
    return np.asarray(picture.convert("L"), dtype=int), page.evaluate(WORDS)


def stray_pixels(one, other):
    """Counts the pixels of either picture that have nothing like them nearby in the other."""
    return sum(
        np.sum((a > maximum_filter(b, 5) + 12) & (a > 250) | (a < minimum_filter(b, 5) - 70))
        for a, b in ((one, other), (other, one))
    )


@pytest.mark.parametrize("path", MOVED_PAGES)
def test_a_moved_chart_looks_as_plotly_would_draw_it(browser, server, path):
    page, key = settled(browser, opening(server, path)), f"slide-{SLIDERS[path]}"
    grab(page, key, 4)
    page.wait_for_function(f"{PLOT}.previewed")
    for _ in range(5):
        before, _ = photograph(page)
        nudge(page, key, 6)
        if page.evaluate(f"{PLOT}.drawing.originals.size"):
            break
    else:
        pytest.fail("The chart was laid out afresh at every step.")
    moved, words = photograph(page)
    page.evaluate(f"p = {PLOT}; Plotly.purge(p.element); p.drawing = undefined; p.draw()")
    exact, exact_words = photograph(page)
    assert words == exact_words
    assert stray_pixels(moved, exact) <= 10 < stray_pixels(before, exact)


@pytest.mark.parametrize("path", ["compare", "age-replacement", "strategies", "sensitivity"])
def test_a_chart_moved_far_looks_as_plotly_would_draw_it(browser, server, path):
    """At one end a trace is gone, at the other an axis has given way. Colours change between."""
    page = settled(browser, opening(server, path))
    grab(page, SLIDER, 4)
    page.wait_for_function(f"{PLOT}.previewed")
    for pixels in (-200, 300):
        nudge(page, SLIDER, pixels)
        expect(page.locator("[data-pm-fetching]")).to_have_count(0)
        moved, words = photograph(page)
        page.evaluate(f"p = {PLOT}; Plotly.purge(p.element); p.drawing = undefined; p.draw()")
        exact, exact_words = photograph(page)
        assert words == exact_words
        # Plotly shifts the y title beside longer ticks, and draws no bar under a pixel thin.
        assert stray_pixels(moved[:, 35:], exact[:, 35:]) <= 25


def test_an_axis_gives_way_to_a_curve_without_a_new_layout(browser, server):
    page = settled(browser, server.url)
    ticks = page.locator(".pm-plot .ytick text")
    assert ticks.all_text_contents()[-1] == "20,000"
    before, start = drawn(page), thumb(page, SLIDER).bounding_box()
    thumb(page, SLIDER).hover()
    page.wait_for_selector(".st-key-drag-box .stText", state="attached")
    grab(page, SLIDER, 300)
    held = widget(page, SLIDER).locator("input").get_attribute("aria-valuetext")
    scenario = pm.Scenario(corrective_cost=float(held.replace(",", "")))
    expect(page.locator(".pm-preview")).to_contain_text(figure(scenario.best().interval))
    top = float(ticks.all_text_contents()[-1].replace(",", ""))
    assert top > pm.decide(scenario).cost > 20_000
    assert drawn(page) == before
    page.mouse.move(start["x"] + start["width"] / 2 - 3, start["y"])
    expect(ticks.last).to_have_text("20,000")


def hold_at_the_right_end(page):
    grab(page, SLIDER, 300)
    page.wait_for_function(f"{PLOT}.previewed")
    expect(page.locator("[data-pm-fetching]")).to_have_count(0)
    page.wait_for_timeout(400)


@pytest.mark.parametrize("path", ["outlook", "sensitivity"])
def test_no_bar_is_cut_off_while_a_slider_is_held(browser, server, path):
    page = settled(browser, opening(server, path))
    hold_at_the_right_end(page)
    width = page.evaluate(f"{PLOT}.element._fullLayout.xaxis._length")
    boxes = page.locator(".pm-plot .barlayer .point path").evaluate_all(
        "bars => bars.map(bar => bar.getBBox()).map(box => [box.x + box.width, box.y])"
    )
    rights, tops = np.transpose(boxes)
    assert width / 4 < rights.max() <= width
    assert tops.min() >= 0


def test_an_answer_that_leaves_the_held_chart_keeps_a_label_at_its_edge(browser, server):
    page = settled(browser, server.url)
    hold_at_the_right_end(page)
    expect(page.locator(".pm-plot .annotation-text").filter(has_text="← Lowest")).to_be_visible()
    page.mouse.up()
    expect(page.locator(".pm-plot .annotation-text").filter(has_text="←")).to_have_count(0)


def test_a_chart_is_redrawn_if_plotly_is_not_as_expected(browser, server):
    page = settled(browser, server.url)
    grab(page, SLIDER, 4)
    page.wait_for_function(f"{PLOT}.previewed")
    page.evaluate(f"{PLOT}.element._fullLayout.xaxis.r2p = undefined")
    before = drawn(page)
    nudge(page, SLIDER, 6)
    assert drawn(page) != before


def test_the_box_follows_a_held_slider(browser, server):
    page = settled(browser, server.url)
    grab(page, SLIDER, 20)
    held = widget(page, SLIDER).locator("input").get_attribute("aria-valuetext")
    assert held != "6,000"
    expect(page.locator("[data-pm-held]")).to_have_attribute("data-pm-held", held)
    page.mouse.up()
    expect(page.locator("[data-pm-held]")).to_have_count(0)
    expect(box(page, "scenario-corrective_cost")).to_have_value(held)


def test_the_old_chart_does_not_return_between_a_preview_and_the_exact_one(browser, server):
    page = settled(browser, server.url)
    page.evaluate(f"""() => {{
      window.laidOut = [];
      {PLOT}.element.on('plotly_react', ({{data}}) => laidOut.push(String(data[0].y)));
    }}""")
    for pixels in (12, 12, 12):
        old = page.evaluate(f"String({PLOT}.element.data[0].y)")
        grab(page, SLIDER, pixels)
        page.wait_for_function(f"{PLOT}.previewed")
        page.evaluate("laidOut = []")
        page.mouse.up()
        page.wait_for_function(f"!{PLOT}.frame && laidOut.length")
        page.wait_for_timeout(400)
        assert old not in page.evaluate("laidOut")


def test_previews_fetched_ahead_are_dropped_when_an_input_changes(browser, server):
    page = settled(browser, server.url)
    thumb(page, SLIDER).hover()
    page.wait_for_timeout(1500)
    box(page, "scenario-mean_life").fill("20000")
    box(page, "scenario-mean_life").press("Enter")
    expect(answer(page)).not_to_contain_text("4,660")
    grab(page, SLIDER, 6)
    held = widget(page, SLIDER).locator("input").get_attribute("aria-valuetext")
    scenario = pm.Scenario(mean_life=20_000, corrective_cost=float(held.replace(",", "")))
    expect(page.locator(".pm-preview")).to_contain_text(figure(scenario.best().interval))


def test_a_click_while_steps_are_fetched_ahead_takes_no_value_from_them(browser, server):
    page = settled(browser, f"{server.url}/strategies")
    thumb(page, SLIDER).hover()
    page.wait_for_selector(".st-key-drag-box .stText", state="attached")
    page.get_by_role("button", name="Pin as baseline").click()
    page.wait_for_url("**baseline.name**")
    assert "baseline.corrective_cost" not in page.url
    expect(box(page, "scenario-corrective_cost")).to_have_value("6,000")


def test_the_place_of_the_chart_is_kept_while_it_loads(browser, server):
    page, held_up = browser.new_context(viewport={"width": 1366, "height": 768}).new_page(), []
    page.route("**/plot.js", lambda route: held_up.append(route))
    page.goto(server.url)
    page.wait_for_selector("[data-test-script-state=notRunning] .pm-run", state="attached")
    # The tabs and the font load late too, and each moves the table a little.
    expect(page.get_by_role("radio", name="All choices")).to_be_visible()
    page.evaluate("document.fonts.ready")
    table = page.locator(".pm-table").first
    top = table.bounding_box()["y"]
    while not held_up:
        page.wait_for_timeout(50)
    held_up[0].continue_()
    drawn(page)
    assert table.bounding_box()["y"] == pytest.approx(top, abs=10)


def test_a_drag_ends_on_the_exact_result_and_is_one_step_back(browser, server):
    page = settled(browser, server.url)
    steps = page.evaluate("history.length")
    grab(page, SLIDER, 10)
    expect(page.locator("[data-pm-waits] .pm-table")).to_have_count(1)
    for x in (150, 60, 170, 90, 160):
        page.mouse.move(x, thumb(page, SLIDER).bounding_box()["y"], steps=6)
    page.mouse.up()
    expect(box(page, "scenario-corrective_cost")).not_to_have_value("6,000")
    expect(page.locator(".pm-preview")).to_have_count(0)
    cost = float(box(page, "scenario-corrective_cost").input_value().replace(",", ""))
    expect(answer(page)).to_contain_text(figure(pm.Scenario(corrective_cost=cost).best().interval))
    assert page.evaluate("history.length") == steps + 1
    page.go_back()
    expect(answer(page)).to_contain_text("4,660")


def test_a_drag_that_comes_back_leaves_no_trace(browser, server):
    page = settled(browser, server.url)
    start, chart = thumb(page, SLIDER).bounding_box(), (drawn(page), page.evaluate(PICTURE))
    grab(page, SLIDER, 20)
    expect(answer(page)).not_to_contain_text("4,660")
    page.mouse.move(start["x"] + start["width"] / 2, start["y"] + start["height"] / 2)
    page.mouse.up()
    expect(page.locator(".pm-preview, [data-pm-waits]")).to_have_count(0)
    assert (drawn(page), page.evaluate(PICTURE)) == chart


def test_a_finger_drags_too(browser, server):
    page = settled(browser, server.url, has_touch=True)
    at, touch = thumb(page, SLIDER).bounding_box(), page.context.new_cdp_session(page)
    for kind, shift in (("touchStart", 5), ("touchMove", 25), ("touchMove", 30)):
        points = [{"x": at["x"] + shift, "y": at["y"] + 5}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(answer(page)).not_to_contain_text("4,660")
    expect(box(page, "scenario-corrective_cost")).to_have_value("6,000")


def test_the_browser_keeps_plotly(browser, server):
    fetched = "performance.getEntriesByType('resource').find(e => e.name.includes('plotly.min'))"
    page = settled(browser, server.url)
    assert page.evaluate(f"{fetched}.transferSize") > 1e6
    page.reload()
    page.wait_for_selector(CHART, state="attached")
    assert page.evaluate(f"{fetched}.transferSize") == 0


def test_a_release_that_coincides_with_a_report_is_not_lost(browser, server):
    page = settled(browser, server.url)
    for number in range(16):
        before = box(page, "scenario-corrective_cost").input_value()
        grab(page, SLIDER, 20 if number % 2 else -20)
        page.wait_for_timeout(10 + 4 * number)
        page.mouse.up()
        expect(box(page, "scenario-corrective_cost")).not_to_have_value(before)
        expect(page.locator(".pm-preview")).to_have_count(0)
