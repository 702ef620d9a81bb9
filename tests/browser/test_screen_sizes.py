"""On a phone, and on a projector."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import answer
from tests.browser.harness import visit
from tests.browser.sliders import DISTINCT_PAGES, opening

pytestmark = pytest.mark.slow

COLLISIONS = """() => {
  const plot = document.querySelector('.pm-plot'), frame = plot.getBoundingClientRect();
  const labels = [...plot.querySelectorAll('text')].filter(label => label.textContent.trim())
    .map(label => [label.textContent, label.getBoundingClientRect()]);
  const apart = (a, b) => a.right < b.left + 1 || b.right < a.left + 1
    || a.bottom < b.top + 4 || b.bottom < a.top + 4;
  return labels.flatMap(([text, box], n) => [
    ...labels.slice(0, n).filter(([, other]) => !apart(box, other)).map(([other]) => [text, other]),
    ...(box.left < frame.left - 2 || box.right > frame.right + 2 ? [[text, 'the edge']] : []),
  ]);
}"""


@pytest.mark.parametrize("path", DISTINCT_PAGES)
def test_no_labels_collide_on_a_phone(browser, server, path):
    page = visit(browser, opening(server, path), viewport={"width": 390, "height": 844})
    page.evaluate("document.fonts.ready")
    assert page.evaluate(COLLISIONS) == []


def test_presenting_enlarges_the_answer_and_the_chart_within_the_screen(browser, server):
    page = visit(browser, server.url, viewport={"width": 1920, "height": 1080})
    chart = page.locator(".pm-plot").first
    line, tall = answer(page).bounding_box()["width"], chart.bounding_box()["height"]
    page.get_by_text("Present", exact=True).click()
    page.wait_for_function(f"document.querySelector('.pm-plot')?.offsetHeight > {1.3 * tall}")
    assert answer(page).bounding_box()["width"] > 1.4 * line
    expect(chart).to_be_in_viewport(ratio=1)


def test_presenting_enlarges_the_sliders_labels(browser, server):
    page = visit(browser, server.url)
    label = page.locator('[class*="st-key-slide-"] [data-testid="stWidgetLabel"] p').first
    size = "label => parseFloat(getComputedStyle(label).fontSize)"
    before = label.evaluate(size)
    page.get_by_text("Present", exact=True).click()
    expect(label).not_to_have_css("font-size", f"{before:g}px")
    assert label.evaluate(size) > 1.3 * before


def test_the_home_charts_labels_keep_their_pointers_on_a_phone(browser, server):
    page = visit(browser, server.url, viewport={"width": 390, "height": 844})
    pointers = page.locator(".pm-plot .annotation-arrow-g > path:first-child")
    opacities = pointers.evaluate_all("all => all.map(line => line.style.strokeOpacity)")
    assert len(opacities) >= 4
    assert set(opacities) == {"1"}
