"""A page goes on by itself after a restart of the server, or a long time offline."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import address, answer, box, enter, switch
from tests.browser.harness import serve, slide, thumb, visit
from tests.browser.test_my_assets import COST, menu, wait_until_stored, with_two_assets

pytestmark = pytest.mark.slow

SLIDER = f"slide-{COST}"
# A line that can go dead without either end knowing, as when a laptop sleeps, and then be cut.
LINE = """(() => {
  const Real = WebSocket, line = window.line = {dead: false, socket: null};
  window.WebSocket = class extends Real {
    constructor(url, protocols) {
      super(line.dead ? url.replace("stream", "offline") : url, protocols);
      line.socket = this;
    }
    send(data) { if (!line.dead) super.send(data); }
  };
})()"""


def visit_id(page):
    return page.locator(".pm-changes").first.get_attribute("data-visit")


def wait_for_new_visit(page, old):
    expect(page.locator(f'.pm-changes[data-visit="{old}"]')).to_have_count(0)
    expect(page.locator(".pm-changes").first).to_be_attached()


def wait_until_offline(page):
    app = page.get_by_test_id("stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")


def open_menu_and_wait(page):
    expect(menu(page).get_by_role("button", name="Copy")).to_be_visible()


def test_a_restart_loses_neither_the_open_asset_nor_a_half_described_one(browser):
    with serve() as server:
        page = with_two_assets(visit(browser, server.url))
        enter(page, COST, "1234")
        wait_until_stored(page, '"1234"')
        said = answer(page).inner_text()
        # After a full run, Streamlit sees no reason to run the page when it reconnects.
        open_menu_and_wait(page)

        outlook = visit(browser, address(server))
        switch(outlook, "Decide", "Outlook")
        guide = visit(browser, server.url)
        guide.get_by_role("button", name="Describe my asset").click()
        guide.get_by_label("What is it called?").fill("Kiln 'fan' <2>")
        guide.get_by_role("button", name="Next").click()
        expect(guide.locator(".pm-kicker")).to_contain_text("step 2")
        expect(guide.get_by_role("button", name="Back")).to_be_visible()
        visits = {each: visit_id(each) for each in (page, outlook, guide)}

    with serve(port=server.port):
        for each, old in visits.items():
            wait_for_new_visit(each, old)
        expect(outlook.locator(".pm-kicker")).to_contain_text("Outlook")

        expect(guide.locator(".pm-kicker")).to_contain_text("step 2")
        guide.get_by_role("button", name="Back").click()
        expect(guide.get_by_label("What is it called?")).to_have_value("Kiln 'fan' <2>")

        expect(page.get_by_role("button", name="My assets (2)")).to_be_visible()
        expect(box(page, COST)).to_have_value("1,234")
        expect(answer(page)).to_have_text(said)
        page.keyboard.press("Escape")
        enter(page, COST, "4321")
        expect(answer(page)).not_to_have_text(said)
        wait_until_stored(page, '"4321"')
        menu(page).get_by_role("button", name="Copy").click()
        expect(page.get_by_role("button", name="My assets (3)")).to_be_visible()


def test_what_was_done_on_a_dead_line_goes_back_once_the_server_has_forgotten_the_visit(browser):
    with serve(flags=["--server.disconnectedSessionTTL", "1"]) as server:
        page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
        page.add_init_script(LINE)
        page.goto(server.url)
        with_two_assets(page)
        wait_until_stored(page, "Belt")
        page.reload()
        page.wait_for_url(re.compile("asset="))
        expect(page.get_by_role("button", name="My assets (2)")).to_be_visible()
        expect(thumb(page, SLIDER)).to_have_text("900")
        said, old = answer(page).inner_text(), visit_id(page)
        open_menu_and_wait(page)

        page.evaluate("line.dead = true")
        menu(page).get_by_role("button", name="Remove").click()
        page.keyboard.press("Escape")
        slide(page, SLIDER, 60)
        expect(thumb(page, SLIDER)).not_to_have_text("900")
        page.evaluate("line.socket.close()")
        wait_until_offline(page)
        page.wait_for_timeout(1500)
        page.evaluate("line.dead = false")

        wait_for_new_visit(page, old)
        expect(page.get_by_role("button", name="My assets (2)")).to_be_visible()
        expect(thumb(page, SLIDER)).to_have_text("900")
        expect(box(page, COST)).to_have_value("900")
        expect(answer(page)).to_have_text(said)
        slide(page, SLIDER, 60)
        expect(box(page, COST)).not_to_have_value("900")
        expect(answer(page)).not_to_have_text(said)
