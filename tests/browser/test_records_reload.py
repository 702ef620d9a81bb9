"""Records, and the answers about them, are still there after a reload and in a new tab."""

from playwright.sync_api import expect

from tests.browser.harness import visit, widget
from tests.pages.test_data_pages import RECORDS


def test_records_survive_a_reload_and_a_closed_tab(browser, server, tmp_path):
    url = f"{server.url.rstrip('/')}/your-data"
    page = visit(browser, url)
    file = {"name": "presses.csv", "mimeType": "text/csv", "buffer": RECORDS}
    page.locator("input[type=file]").first.set_input_files(file)
    head = page.locator(".pm-head")
    for name, text, question in (
        ("preventive_cost", "500", "a planned job and a breakdown cost?"),
        ("corrective_cost", "6000", "What does a breakdown cost?"),
    ):
        expect(head).to_contain_text(question, timeout=30_000)
        page.screenshot(path=tmp_path / "asked.png")
        widget(page, f"new-{name}").locator("input").fill(text)
        page.keyboard.press("Enter")
    expect(head).to_contain_text("90 % range", timeout=30_000)
    before = head.text_content()
    page.wait_for_timeout(1500)
    page.reload()
    expect(head).to_have_text(before, timeout=30_000)
    page.screenshot(path=tmp_path / "reloaded.png")

    page.get_by_role("button", name="Add to my assets").click()
    expect(head).to_contain_text("with the costs of presses", timeout=30_000)
    before = head.text_content()
    page.wait_for_timeout(1500)
    tab = page.context.new_page()
    page.close()
    tab.goto(url)
    expect(tab.locator(".pm-head")).to_have_text(before, timeout=30_000)
