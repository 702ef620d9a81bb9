"""What a visitor does and sees, for the browser tests."""

import io
import re
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import pmcore as pm
from pmcore.scenario.storage import scenario_link
from tests.browser.harness import CHART, widget

expect.set_options(timeout=30_000)
CHART_DATA = "JSON.stringify(document.querySelector('.js-plotly-plot')?.data)"


def address(server, path="", scenario=None, **extra):
    return f"{server.url}/{path}?{urlencode(scenario_link(scenario or pm.Scenario()) | extra)}"


def answer(page):
    return page.locator(".pm-answer strong").first


def box(page, key):
    return widget(page, f"type-{key}").locator("input")


def enter(page, key, text):
    box(page, key).fill(text)
    box(page, key).press("Enter")
    # The link's version may be the same number.
    page.wait_for_url(re.compile(rf"(?<!\bv)={text}(&|$)"))


def drawn(page):
    page.wait_for_selector(CHART, state="attached")
    return page.evaluate(CHART_DATA)


def switch(page, section, title):
    page.get_by_test_id("stTopNavSection").filter(has_text=section).click()
    page.get_by_test_id("stTopNavPopover").get_by_text(title).click()
    expect(page.locator(".pm-kicker")).to_contain_text(title)


def fetch(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return Path(download.value.path()).read_bytes()


def sheets_of(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def open_tab(page, label):
    page.get_by_role("radio", name=label).click()
