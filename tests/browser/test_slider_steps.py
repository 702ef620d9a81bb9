"""A slider step redraws the results in place, whichever slider or tab drew them last."""

import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

import pmcore as pm
from pmcore.scenario.storage import scenario_from_link
from pmcore.text import figure
from tests.browser.actions import address, answer, box, enter, fetch, open_tab, sheets_of
from tests.browser.harness import CHART, serve, slide, visit, widget

pytestmark = pytest.mark.slow


def best(**inputs):
    return pm.Scenario(**inputs).best().interval


def test_the_chart_is_changed_in_place_and_follows_the_window(browser, server):
    page = visit(browser, server.url)
    chart = page.locator(".js-plotly-plot").element_handle()
    enter(page, "scenario-corrective_cost", "9000")
    expect(page.locator(".pm-plot")).to_contain_text(figure(best(corrective_cost=9000)))
    assert chart.evaluate("chart => chart.isConnected")
    page.set_viewport_size({"width": 1100, "height": 768})
    page.wait_for_function(
        "chart => chart.clientWidth < 800 && Math.abs(chart.layout.width - chart.clientWidth) < 2",
        arg=chart,
    )


def test_sliders_and_tabs_take_turns_with_the_results(browser, server):
    page = visit(browser, server.url)
    enter(page, "scenario-corrective_cost", "9000")
    open_tab(page, "The price of each")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    enter(page, "scenario-wear_out", "3")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("shape 3,")
    open_tab(page, "Take away")
    expect(page.locator(".js-plotly-plot")).to_have_count(1)
    enter(page, "scenario-preventive_cost", "900")
    wanted = best(corrective_cost=9000, wear_out=3, preventive_cost=900)
    expect(answer(page)).to_contain_text(figure(wanted))
    assert sheets_of(fetch(page, "Tables (xlsx)"))["Comparison"][1][2] == pytest.approx(wanted)


def test_results_give_way_to_a_refusal_and_come_back(browser, server):
    scenario = pm.Scenario(min_availability=0.9973)
    page = visit(browser, address(server, "sensitivity", scenario, tab="Sweep"))
    enter(page, "scenario-corrective_hours", "500")
    expect(page.locator(".pm-error")).to_contain_text("No interval meets")
    expect(page.locator(".js-plotly-plot")).to_have_count(0)
    enter(page, "scenario-preventive_hours", "0")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    expect(page.locator(".pm-error")).to_have_count(0)


def test_steps_of_several_sliders_that_share_a_run(browser, server):
    # The break-even table keeps the server busy, so the later steps queue up together.
    page = visit(
        browser, address(server, "sensitivity", pm.Scenario(success=0.3), tab="Break-even")
    )
    inputs = {"corrective_cost": 9000, "preventive_cost": 900, "downtime_cost": 70, "wear_out": 3}
    for name, value in inputs.items():
        box(page, f"scenario-{name}").fill(str(value))
        box(page, f"scenario-{name}").press("Enter")
    expect(page.locator(".pm-figures")).to_contain_text(figure(best(success=0.3, **inputs)))
    page.wait_for_url(re.compile("wear_out=3&"))
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.get_by_test_id("stException")).to_have_count(0)
    expect(page.locator(".pm-table")).to_have_count(1)


@pytest.mark.parametrize("path", ["tools/pm", "tools/pm/fleet"])
def test_charts_load_under_a_base_path(browser, path):
    with serve(flags=["--server.baseUrlPath", "tools/pm"]) as served:
        expect(visit(browser, f"{served.url}/{path}").locator(CHART)).not_to_have_count(0)


# Lets a test hold back the server's replies, as a slow network would.
HOLD = """const Plain = WebSocket;
window.held = null;
window.WebSocket = class extends Plain {
  constructor(...given) {
    super(...given);
    this.addEventListener('message', event => {
      if (!held) return;
      event.stopImmediatePropagation();
      held.push(() => this.dispatchEvent(new MessageEvent('message', {data: event.data})));
    });
  }
};
window.release = () => { const waiting = held; held = null; waiting.forEach(send => send()); };
"""


def with_replies_held(browser, server, *actions):
    page = browser.new_context(viewport={"width": 1366, "height": 1000}).new_page()
    page.add_init_script(HOLD)
    page.goto(server.url)
    page.wait_for_selector("[data-test-script-state=notRunning] " + CHART, state="attached")
    page.evaluate("held = []")
    for action in actions:
        before = page.evaluate("held.length")
        action(page)
        page.wait_for_function(f"held.length > {before} + 8")
        page.wait_for_timeout(300)
    page.evaluate("release()")
    return page


def type_a_cost(page):
    box(page, "scenario-corrective_cost").fill("9000")
    box(page, "scenario-corrective_cost").press("Enter")


def slide_the_cost(page):
    slide(page, "slide-scenario-corrective_cost", 20)


def load_the_lamps(page):
    page.get_by_text("Lamps", exact=True).click()


@pytest.mark.parametrize("edit", [type_a_cost, slide_the_cost, load_the_lamps])
def test_a_click_before_the_reply_does_not_undo_an_edit(browser, server, edit):
    page = with_replies_held(browser, server, edit, lambda page: open_tab(page, "Scenarios"))
    page.wait_for_url(re.compile("tab=Scenarios"))
    scenario = scenario_from_link(dict(parse_qsl(urlsplit(page.url).query)))
    assert scenario.corrective_cost != pm.Scenario().corrective_cost
    expect(answer(page)).to_contain_text(figure(scenario.best().interval))
    slider = widget(page, "slide-scenario-corrective_cost")
    expect(slider).to_contain_text(f"{scenario.corrective_cost:,.0f}")


def test_the_address_follows_a_quick_step_out_and_back(browser, server):
    def type_it_back(page):
        box(page, "scenario-corrective_cost").fill("6000")
        box(page, "scenario-corrective_cost").press("Enter")

    page = with_replies_held(browser, server, type_a_cost, type_it_back)
    page.wait_for_timeout(500)
    assert "corrective_cost=6000&" in page.url


def test_a_box_keeps_the_cursor_after_enter(browser, server):
    page = visit(browser, server.url)
    enter(page, "scenario-corrective_cost", "9000")
    expect(widget(page, "slide-scenario-corrective_cost")).to_contain_text("9,000")
    expect(box(page, "scenario-corrective_cost")).to_be_focused()
