"""A slider step redraws the results in place, whichever slider or tab drew them last."""

import re

import pytest
from playwright.sync_api import expect

import pmcore as pm
from pmcore.text import figure
from tests.browser.actions import address, answer, box, enter, fetch, open_tab, sheets_of
from tests.browser.harness import CHART, serve, visit


def best(**inputs):
    return pm.Scenario(**inputs).best().interval


def test_the_chart_is_changed_in_place_and_follows_the_window(browser, server):
    page = visit(browser, server.url)
    chart = page.locator(".js-plotly-plot").element_handle()
    enter(page, "scenario-corrective_cost", "9000")
    expect(page.locator(".annotation-text").first).to_contain_text(
        f"{best(corrective_cost=9000):,.0f}"
    )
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
