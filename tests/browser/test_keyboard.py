"""With a keyboard, and with a screen reader."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import answer, box, enter
from tests.browser.harness import grab, visit, widget

pytestmark = pytest.mark.slow
KEY = "scenario-corrective_cost"


def test_the_focus_stays_in_place(browser, server):
    page = visit(browser, server.url)
    # A shortened amount is written out in full, so its box is replaced.
    box(page, KEY).fill("9k")
    page.keyboard.press("Enter")
    expect(box(page, KEY)).to_have_value("9,000")
    expect(box(page, KEY)).to_be_focused()
    slider = widget(page, f"slide-{KEY}").get_by_role("slider")
    slider.focus()
    for _ in range(2):
        before = box(page, KEY).input_value()
        page.keyboard.press("ArrowRight")
        expect(box(page, KEY)).not_to_have_value(before)
        expect(slider).to_be_focused()
    page.get_by_role("button", name="Pin as baseline").focus()
    for label in ("Unpin", "Pin as baseline"):
        page.keyboard.press("Enter")
        expect(page.get_by_role("button", name=label)).to_be_focused()


def test_one_live_region_says_each_answer_and_is_silent_in_a_drag(browser, server):
    page = visit(browser, server.url)
    region, first = page.locator(".pm-spoken[role=status]"), answer(page).text_content()
    expect(region).to_contain_text(first)
    region.evaluate("""region => {
      window.said = [];
      new MutationObserver(() => said.push(region.textContent)).observe(region, {childList: true});
    }""")
    grab(page, f"slide-{KEY}", 40)
    expect(page.locator(".pm-preview")).to_be_visible()
    page.wait_for_timeout(1000)
    assert page.evaluate("said") == []
    page.mouse.up()
    page.wait_for_function("said.length === 1")
    assert first not in page.evaluate("said[0]")
    enter(page, KEY, "7000")
    page.wait_for_function("said.length === 2")
    assert answer(page).text_content() in page.evaluate("said[1]")


def test_sliders_are_named_as_they_are_labelled(browser, server):
    page = visit(browser, server.url)
    expect(page.get_by_role("slider", name="Cost of a breakdown ($)")).to_have_count(1)
    expect(page.get_by_role("slider", name=re.compile(r"\\"))).to_have_count(0)
