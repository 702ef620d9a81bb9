"""The list of assets, as the browser keeps it."""

import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

import pmcore as pm
from pmcore._workspace import Entry, Workspace, save_workspace
from pmcore.scenario.storage import scenario_link
from tests.browser.actions import answer, box, enter, fetch, open_tab
from tests.browser.harness import CHART, visit, widget

pytestmark = pytest.mark.slow

COST = "scenario-corrective_cost"
ODD_NAME = "Fan <b>'x'--> ]> &amp;"
# A real dialog can crash Chromium as its context closes, so only the event is sent.
WARNS_ON_CLOSING = "!dispatchEvent(new Event('beforeunload', {cancelable: true}))"
STORED = """async () => {
  const done = request => new Promise(resolve => request.onsuccess = () => resolve(request.result));
  const database = await done(indexedDB.open("pm-explorer"));
  const store = database.transaction("items").objectStore("items");
  return (await done(store.getAll())).join();
}"""


def asset(name):
    life = pm.Weibull(3, 5000)
    costs = {"preventive_cost": 100, "corrective_cost": 900}
    return pm.Scenario.from_scratch(life, name=name, currency="£", **costs)


def saved_file():
    work = Workspace(currency="£")
    work.assets.add([Entry(asset(ODD_NAME)), Entry(asset("Belt"))])
    return save_workspace(work)


def menu(page):
    body = page.get_by_test_id("stPopoverBody")
    if not body.is_visible():
        widget(page, "fold-my-assets").get_by_role("button").first.click()
    return body


def open_file(page, data):
    file = {"name": "mine.json", "mimeType": "application/json", "buffer": data}
    menu(page).locator("input[type=file]").set_input_files(file)


def with_two_assets(page):
    open_file(page, saved_file())
    expect(page.locator(".pm-kicker")).to_contain_text(ODD_NAME)
    page.keyboard.press("Escape")
    return page


def tab(context, url):
    page = context.new_page()
    page.goto(url)
    page.wait_for_selector(CHART, state="attached", timeout=60_000)
    return page


def wait_until_stored(page, text, present=True):
    for _ in range(100):
        if (text in page.evaluate(STORED)) == present:
            return
        page.wait_for_timeout(100)
    pytest.fail(f"{text} in the store should be {present}")


def test_the_work_is_there_in_the_next_tab_until_it_is_forgotten(browser, server):
    page = with_two_assets(visit(browser, server.url))
    enter(page, COST, "1234")
    open_tab(page, "Scenarios")
    page.get_by_label("Name of this scenario").fill("Dear")
    page.get_by_role("button", name="Keep for comparison").click()
    wait_until_stored(page, "Dear")
    said, context = answer(page).inner_text(), page.context
    page.close()

    page = tab(context, server.url)
    expect(page.locator(".pm-kicker")).to_contain_text(ODD_NAME)
    expect(box(page, COST)).to_have_value("1,234")
    expect(answer(page)).to_have_text(said)
    page.wait_for_url(re.compile("saved1.name=Dear"))
    expect(visit(browser, server.url).locator(".pm-kicker")).to_contain_text("Gearbox")

    expect(menu(page)).to_contain_text("kept in this browser, on this computer")
    menu(page).get_by_role("button", name="Forget them").click()
    wait_until_stored(page, "Belt", present=False)
    assert not page.evaluate(WARNS_ON_CLOSING)
    page.get_by_role("button", name="Undo", exact=True).click()
    wait_until_stored(page, "Belt")


def test_a_saved_file_gives_a_colleague_the_same_and_a_damaged_one_changes_nothing(browser, server):
    page = with_two_assets(visit(browser, server.url))
    before = answer(page).inner_text()
    enter(page, COST, "4321")
    expect(answer(page)).not_to_have_text(before)
    menu(page)
    data = fetch(page, "Save all to a file")

    colleague = visit(browser, server.url)
    open_file(colleague, data)
    expect(answer(colleague)).to_have_text(answer(page).inner_text())
    colleague.keyboard.press("Escape")
    expect(colleague.get_by_test_id("stPopoverBody")).to_be_hidden()
    open_file(colleague, data[:-30])
    expect(colleague.locator(".pm-error")).to_contain_text("damaged")
    expect(widget(colleague, "fold-my-assets")).to_contain_text("My assets (2)")


def test_a_renamed_asset_goes_on_taking_edits(browser, server):
    page = with_two_assets(visit(browser, server.url))
    name = menu(page).get_by_label("Name", exact=True)
    name.fill("Kiln fan")
    name.press("Enter")
    expect(widget(page, "my-asset").locator("input")).to_have_value("Kiln fan")
    page.keyboard.press("Escape")
    enter(page, COST, "6666")
    wait_until_stored(page, '"6666"')
    expect(page.locator(".pm-kicker")).to_contain_text("Kiln fan")


def test_a_link_harms_nothing_even_if_it_names_my_asset(browser, server):
    page = with_two_assets(visit(browser, server.url))
    wait_until_stored(page, "Belt")
    key = re.search(r"asset=(\w+)", page.evaluate("location.search"))[1]
    theirs = scenario_link(asset(ODD_NAME).having({"corrective_cost": 777})) | {"asset": key}
    page.goto(f"{server.url}/?{urlencode(theirs)}")
    expect(page.locator(".pm-info")).to_contain_text("unchanged in your list", timeout=30_000)
    enter(page, COST, "888")
    page.wait_for_url(re.compile("corrective_cost=888"))
    page.go_back()
    expect(box(page, COST)).to_have_value("777")
    assert page.evaluate(STORED).count('"corrective_cost":"900"') == 2


def test_a_second_tab_follows_and_says_so(browser, server):
    first = with_two_assets(visit(browser, server.url))
    wait_until_stored(first, "Belt")
    second = tab(first.context, server.url)
    expect(box(second, COST)).to_have_value("900")
    enter(second, COST, "1500")
    expect(first.locator(".st-key-notices")).to_contain_text("changed in another tab")
    expect(box(first, COST)).to_have_value("1,500")


def test_a_tab_that_missed_a_change_keeps_both_versions(browser, server):
    context = browser.new_context()
    context.add_init_script("BroadcastChannel.prototype.postMessage = () => {}")
    first = with_two_assets(tab(context, server.url))
    wait_until_stored(first, "Belt")
    second = tab(context, server.url)
    expect(box(second, COST)).to_have_value("900")
    enter(second, COST, "1500")
    wait_until_stored(second, '"1500"')
    enter(first, COST, "2500")
    expect(first.locator(".st-key-notices")).to_contain_text("changed in another tab too")
    wait_until_stored(first, '"2500"')
    wait_until_stored(first, '"1500"')


@pytest.mark.parametrize(
    ("call", "error", "said"),
    [
        ("IDBFactory.prototype.open", "SecurityError", "does not let the page keep"),
        ("IDBObjectStore.prototype.put", "QuotaExceededError", "run out of room"),
    ],
)
def test_a_browser_that_cannot_store_says_so_and_warns_on_closing(
    browser, server, call, error, said
):
    context = browser.new_context()
    context.add_init_script(f"{call} = () => {{ throw new DOMException('', '{error}') }}")
    page = with_two_assets(tab(context, server.url))
    expect(page.locator(".st-key-notices")).to_contain_text(said)
    runs = page.locator(".pm-run").get_attribute("data-run")
    page.wait_for_timeout(1500)
    assert int(page.locator(".pm-run").get_attribute("data-run")) <= int(runs) + 1
    assert page.evaluate(WARNS_ON_CLOSING)


def test_back_on_another_asset_leaves_the_baseline_pinned(browser, server):
    page = with_two_assets(visit(browser, server.url))
    page.get_by_role("button", name="Pin as baseline").click()
    enter(page, COST, "1234")
    page.wait_for_url(re.compile("baseline.corrective_cost=900"))
    menu(page).get_by_role("button", name="Copy").click()
    page.wait_for_url(lambda url: "baseline." not in url)
    page.keyboard.press("Escape")
    enter(page, COST, "4321")
    page.wait_for_url(re.compile("corrective_cost=4321"))
    page.go_back()
    expect(box(page, COST)).to_have_value("1,234")
    wait_until_stored(page, "4321", present=False)
    # The second asset has that cost, and so has the baseline.
    assert page.evaluate(STORED).count('"corrective_cost":"900"') == 2
