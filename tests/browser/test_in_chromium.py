import io
import re
import sys
from dataclasses import replace
from itertools import pairwise
from urllib.parse import urlsplit

import icalendar
import psutil
import pypdf
import pytest
from playwright.sync_api import expect

import pmcore as pm
from pages.kit.navigation import TITLES
from pmcore.scenario.examples import EXAMPLES
from tests.browser.actions import (
    CHART_DATA,
    address,
    answer,
    box,
    drawn,
    enter,
    fetch,
    open_tab,
    sheets_of,
    switch,
)
from tests.browser.harness import CHART, serve, slide, visit, widget

pytestmark = pytest.mark.slow

NAME = "=1+1 <b>Pump</b> ($) ($/h) *x* -> -- :material/home: www.a.example"


def test_deep_link_first_then_a_slider_then_a_page_switch(browser):
    with serve() as fresh:
        page = visit(browser, f"{fresh.url}/block-replacement")
        expect(page.locator(".pm-kicker")).to_contain_text("Block replacement")
        assert "Page not found" not in page.content()
        before, chart = answer(page).inner_text(), drawn(page)
        slide(page, "slide-scenario-corrective_cost", 25)
        expect(answer(page)).not_to_have_text(before)
        expect(box(page, "scenario-corrective_cost")).not_to_have_value("220")
        page.wait_for_function(f"old => ![undefined, old].includes({CHART_DATA})", arg=chart)
        value = box(page, "scenario-corrective_cost").input_value()
        switch(page, "Decide", "Compare criteria")
        expect(box(page, "scenario-corrective_cost")).to_have_value(value)
        expect(widget(page, "slide-scenario-corrective_cost")).to_contain_text(value)
        page.wait_for_url(re.compile(f"corrective_cost={value.replace(',', '')}&"))


def test_a_link_opens_in_a_fresh_browser_on_a_restarted_server(browser, server):
    page = visit(browser, f"{server.url}/ackoff-sasieni")
    enter(page, "ackoff-check_hours", "3")
    expect(answer(page)).to_contain_text("161")
    expect(page.locator(".annotation-text").first).to_contain_text("161")
    link = urlsplit(page.url)
    with serve() as restarted:
        other = visit(browser, f"{restarted.url}{link.path}?{link.query}")
        expect(answer(other)).to_have_text(answer(page).inner_text())
        assert drawn(other) == drawn(page)


def test_back_undoes_a_change(browser, server):
    page = visit(browser, server.url)
    for cost in ("9000", "12000"):
        enter(page, "scenario-corrective_cost", cost)
    page.go_back()
    expect(box(page, "scenario-corrective_cost")).to_have_value("9,000")


def test_pinned_baseline(browser, server):
    page = visit(browser, server.url)
    page.get_by_role("button", name="Pin as baseline").click()
    expect(page.locator(".pm-info")).to_contain_text("nothing has changed yet")
    enter(page, "scenario-corrective_cost", "9000")
    expect(page.locator(".pm-info")).to_contain_text("$9,000, not $6,000")
    expect(page.locator(".pm-figures")).to_contain_text("on baseline")
    expect(page.locator(".js-plotly-plot .js-line")).to_have_count(6)
    page.get_by_role("button", name="Reset").click()
    expect(box(page, "scenario-corrective_cost")).to_have_value("6,000")
    expect(answer(page)).to_contain_text("4,660")


def test_each_download_keeps_the_name_as_text(browser, server):
    scenario = pm.Scenario(name=NAME, currency="<i>$")
    page = visit(browser, address(server, "", scenario, tab="Take away"))
    expect(page.locator(".pm-kicker")).to_contain_text(NAME)
    expect(widget(page, "slide-scenario-downtime_cost").locator("label")).to_contain_text(
        "(<i>$/h)"
    )
    sheets = sheets_of(fetch(page, "Tables (xlsx)"))
    assert sheets["Comparison"][1][2] == pytest.approx(4659, abs=0.5)
    assert sheets["Inputs"][1] == ["Name", NAME]
    assert len(sheets["Sensitivity"]) > 5
    assert len(sheets["Budget"]) == 7
    assert NAME in fetch(page, "Table (CSV)").decode()
    assert f"Replace: {NAME}" in fetch(page, "Plan (CSV)").decode()
    events = icalendar.Calendar.from_ical(fetch(page, "Calendar (.ics)")).walk("VEVENT")
    assert [str(event["summary"]) for event in events] == [f"Replace: {NAME}"] * 9
    open_tab(page, "Scenarios")
    assert pm.load_scenario(fetch(page, "as a file")) == scenario
    page.get_by_role("button", name="Keep for comparison").click()
    expect(page.get_by_role("button", name=f"Open {NAME}")).to_be_visible()
    open_tab(page, "The price of each")
    expect(page.locator(".ytitle").last).to_have_text("Cost a year (<i>$)")


@pytest.mark.parametrize(
    ("path", "gaps"), [("constant-error", [182, 183, 365]), ("vehicle-stages", [70, 68, 67])]
)
def test_uneven_plans_download(browser, server, path, gaps):
    page = visit(browser, address(server, path, tab="Take away"))
    events = icalendar.Calendar.from_ical(fetch(page, "Calendar (.ics)")).walk("VEVENT")
    days = [event["dtstart"].dt.toordinal() for event in events]
    assert [b - a for a, b in pairwise(days[:4])] == pytest.approx(gaps, abs=1)
    assert fetch(page, "Plan (CSV)").count(b"\n") == len(events) + 1


@pytest.mark.parametrize("example", ["gearbox", "generator"])
def test_the_brief_works_offline_and_its_first_page_stands_alone(
    browser, server, tmp_path, example
):
    scenario = replace(
        EXAMPLES[example], name=f"{NAME} </script>", family="mixture", min_reliability=0.5
    )
    page = visit(browser, address(server, "", scenario, tab="Take away"))
    page.get_by_role("button", name="Pin as baseline").click()
    expect(page.locator(".pm-info")).to_contain_text("nothing has changed yet")
    (tmp_path / "brief.html").write_bytes(fetch(page, "Decision brief (HTML)"))
    brief = browser.new_context(offline=True).new_page()
    brief.goto((tmp_path / "brief.html").as_uri())
    expect(brief.locator(".chart img")).to_have_count(4)
    expect(brief.locator("h1")).to_contain_text(scenario.name)
    expect(answer(brief)).to_have_text(answer(page).inner_text())
    brief.evaluate("window.drawn")
    brief.get_by_label("With the annex").check()
    pages = pypdf.PdfReader(io.BytesIO(brief.pdf(prefer_css_page_size=True))).pages
    first, second = (each.extract_text() for each in pages[:2])
    for part in ("Against the other scenarios", "Which strategy", "How sure it is"):
        assert part in first, f"The second page begins: {second[:300]}"
    assert "The price of each choice" in second
    assert "Assumptions" in pages[-1].extract_text()


def test_one_click_prints_the_brief(browser, server):
    page = browser.new_context().new_page()
    page.add_init_script("print = () => top.printed = document.querySelectorAll('img').length")
    page.goto(address(server, tab="Take away"))
    page.get_by_role("button", name="Print the brief").click()
    page.wait_for_function("window.printed === 4")


def test_a_chart_downloads_titled_and_a_table_as_numbers(browser, server):
    page = visit(browser, f"{server.url}/ackoff-sasieni")
    assert fetch(page, "as PNG")[16:24] == (1600).to_bytes(4) + (900).to_bytes(4)
    assert b"Check the pump every 261" in fetch(page, "as SVG")
    assert re.search(r"Exact,261\.11\d+,32\.63\d+,", fetch(page, "table as CSV").decode())


def test_the_shutdowns_download(browser, server):
    page = visit(browser, address(server, "fleet", view="Shared shutdowns", tab="Take away"))
    sheets = sheets_of(fetch(page, "Shutdowns of all lines"))
    events = icalendar.Calendar.from_ical(fetch(page, "Calendar (.ics)")).walk("VEVENT")
    assert [str(event["summary"]) for event in events] == [row[3] for row in sheets["Plan"][1:]]
    assert {row[0] for row in sheets["Shutdowns"][1:]} == {"Conveyor", "Utilities"}


def test_fleet_upload_and_downloads(browser, server):
    page = visit(browser, address(server, "fleet", tab="Take away"))
    page.get_by_text("Paste, examples and template").click()
    assert "Register" in sheets_of(fetch(page, "Template (xlsx)"))
    register = fetch(page, "Template (CSV)").replace(b"Conveyor gearbox", b"<b>Pump</b> $1$")
    page.locator("input[type=file]").set_input_files(
        {"name": "r.csv", "mimeType": "", "buffer": register}
    )
    expect(page.locator(".ytick text")).to_have_text(["<b>Pump</b> $1$"])
    assert sheets_of(fetch(page, "Tables (xlsx)"))["Assets"][1][:3] == [1, "<b>Pump</b> $1$", 12]
    assert b"<b>Pump</b> $1$" in fetch(page, "Table (CSV)")


def test_a_large_upload_stays_in_memory_and_with_its_visitor(browser, tmp_path):
    # Python's audit hook reports every file that the server opens for writing.
    spy = (
        "import os, sys; from streamlit.web import cli; log = open(sys.argv.pop(1), 'w', "
        "buffering=1);sys.addaudithook(lambda e, a: e == 'open' and a[2] & (os.O_WRONLY | "
        "os.O_RDWR) and print(a[0], file=log)); cli.main()"
    )
    command = [sys.executable, "-B", "-c", spy, str(tmp_path / "writes"), "run", "app.py"]
    data = b"Hours,Note\n" + b"".join(
        b"%d,%s\n" % (1000 + n, b"x" * 900 + b"%d" % n) for n in range(3000)
    )
    with serve(command) as spied:
        page = visit(browser, f"{spied.url}/your-data")
        before = (tmp_path / "writes").read_text()
        page.locator("input[type=file]").set_input_files(
            {"name": "mine.csv", "mimeType": "", "buffer": data}
        )
        expect(page.locator(".pm-info")).to_contain_text("mine.csv: 3,000 failures")
        assert (tmp_path / "writes").read_text() == before
        expect(visit(browser, page.url).locator(".pm-info")).to_contain_text("synthetic")


@pytest.mark.parametrize("path", TITLES)
def test_answer_and_chart_fit_the_first_screen_with_nothing_from_outside(browser, server, path):
    page, hosts = browser.new_context(viewport={"width": 1366, "height": 768}).new_page(), set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    page.goto(f"{server.url}/{path.replace('compare', '')}")
    page.wait_for_selector(CHART, state="attached")
    expect(answer(page)).to_be_in_viewport(ratio=1)
    expect(page.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=1)
    page.get_by_text("Method", exact=True).click()
    expect(page.get_by_test_id("stExpanderDetails").last.locator("p").first).to_be_visible()
    expect(page.locator(".katex-error")).to_have_count(0)
    expect(page.get_by_test_id("stExpanderDetails").last).not_to_contain_text("$")
    assert hosts <= {"localhost", None}


def test_the_server_listens_on_loopback_only(server):
    sockets = psutil.Process(server.pid).net_connections()
    addresses = {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN}
    assert addresses
    assert addresses <= {"127.0.0.1", "::1"}


def test_the_sensitivity_workbook_holds_the_break_even_values(browser, server):
    page = visit(browser, address(server, "sensitivity", tab="Take away"))
    rows = {row[0]: row[1:] for row in sheets_of(fetch(page, "Tables (xlsx)"))["Break-even"]}
    now, below, *_ = rows["Mean life (h)"]
    chosen = pm.Scenario(mean_life=now).best().interval
    assert pm.Scenario(mean_life=below).best().band[1] == pytest.approx(chosen, rel=1e-3)
