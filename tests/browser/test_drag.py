"""While a slider is held."""

import pytest
from playwright.sync_api import expect

import pmcore as pm
from pmcore.scenario.storage import VERSION
from pmcore.text import figure
from tests.browser.actions import CHART_DATA, answer, box, drawn
from tests.browser.harness import CHART, grab, thumb, visit
from tests.browser.sliders import DISTINCT_PAGES, SLIDERS, opening

pytestmark = pytest.mark.slow

AXES = "['xaxis', 'yaxis'].map(n => document.querySelector('.pm-plot')._fullLayout[n].range)"
SLIDER = "slide-scenario-corrective_cost"


def settled(browser, url, **options):
    page = visit(browser, url, **options)
    page.wait_for_selector("[data-test-script-state=notRunning] .pm-run", state="attached")
    page.wait_for_url(f"**/*v={VERSION}*")
    return page


@pytest.mark.parametrize("path", DISTINCT_PAGES)
def test_the_answer_and_the_chart_follow_the_hand(browser, server, path):
    page = settled(browser, opening(server, path))
    head = page.locator(".pm-head").first
    text, chart, axes, link = head.text_content(), drawn(page), page.evaluate(AXES), page.url
    grab(page, f"slide-{SLIDERS[path]}", 7)
    expect(head).not_to_have_text(text)
    page.wait_for_function(f"old => {CHART_DATA} !== old", arg=chart)
    assert (page.evaluate(AXES), page.url) == (axes, link)
    page.mouse.up()
    expect(page.locator(".pm-preview, [data-pm-waits]")).to_have_count(0)
    expect(head).not_to_have_text(text)
    assert page.url != link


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
    start, chart = thumb(page, SLIDER).bounding_box(), drawn(page)
    grab(page, SLIDER, 20)
    expect(answer(page)).not_to_contain_text("4,660")
    page.mouse.move(start["x"] + start["width"] / 2, start["y"] + start["height"] / 2)
    page.mouse.up()
    expect(page.locator(".pm-preview, [data-pm-waits]")).to_have_count(0)
    assert drawn(page) == chart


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
