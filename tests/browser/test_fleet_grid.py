"""The grid of a long list, in Chromium."""

import csv
import io

import pytest
from playwright.sync_api import expect

from tests.browser.harness import visit

pytestmark = pytest.mark.slow


def test_edits_far_down_keep_their_place_and_outlast_a_reload(browser, server, tmp_path):
    rows = "".join(f"Belt {n},1,age,2.5,1000,1,5\n" for n in range(1000))
    data = f"Name,Quantity,Kind,Shape,Scale (h),PM cost,Breakdown cost\n{rows}Odd,x,age,2,9,1,5\n"
    page = visit(browser, f"{server.url}/fleet")
    file = {"name": "r.csv", "mimeType": "", "buffer": data.encode()}
    page.locator("input[type=file]").first.set_input_files(file)
    expect(page.get_by_text("added 1,000 assets")).to_be_visible(timeout=60_000)
    expect(page.locator(".pm-head")).to_contain_text("Belt", timeout=60_000)
    page.screenshot(path=tmp_path / "answer.png")
    page.get_by_role("radio", name="Edit the register").click()
    expect(page.locator(".pm-head")).to_contain_text("Correct 1 row", timeout=30_000)
    grid = page.get_by_test_id("stDataFrame").locator(".dvn-scroller")

    def type_down(*texts):
        grid.click(position={"x": 215, "y": 52}, delay=50)
        for text in texts:
            page.wait_for_timeout(300)
            page.keyboard.press("Enter")
            page.locator("#portal textarea").fill(text)
            page.keyboard.press("Enter")

    page.wait_for_timeout(1500)
    grid.hover()
    page.screenshot(path=tmp_path / "grid.png")
    expect(page.get_by_role("button", name="Download as CSV")).to_be_hidden()
    type_down("7")
    expect(page.locator(".pm-head")).to_contain_text("1,001 assets", timeout=30_000)
    grid.evaluate("grid => grid.scrollTop = 33 * 701")
    page.wait_for_timeout(300)
    type_down("11", "12", "13")
    expect(page.get_by_role("button", name="Belt 702")).to_be_visible(timeout=30_000)
    assert grid.evaluate("grid => grid.scrollTop") == 33 * 701
    page.wait_for_timeout(1500)
    page.reload()
    expect(page.locator(".pm-head")).to_contain_text("1,001 assets", timeout=60_000)
    with page.expect_download() as download:
        page.get_by_role("button", name="Register (CSV)").click()
    text = download.value.path().read_text("utf-8-sig")
    changed = {r["Name"]: r["Quantity"] for r in csv.DictReader(io.StringIO(text))}
    changed = {name: quantity for name, quantity in changed.items() if quantity != "1"}
    assert changed == {"Odd": "7", "Belt 700": "11", "Belt 701": "12", "Belt 702": "13"}
