"""Take the manual's screenshots again.

python -m tests.browser.screenshots
"""

from tests.browser.actions import box, open_tab
from tests.browser.harness import ROOT, chromium, serve, visit


def shoot(page, name, **options):
    page.mouse.move(700, 5)
    page.wait_for_timeout(2000)
    page.screenshot(path=ROOT / f"docs/images/{name}.png", **options)


def main():
    with serve() as server, chromium() as browser:
        page = visit(browser, server.url)
        shoot(page, "compare")
        page.get_by_role("button", name="Pin as baseline").click()
        page.wait_for_selector(".pm-info")
        typed = box(page, "scenario-corrective_cost")
        typed.fill("12000")
        typed.blur()
        shoot(page, "baseline")
        shoot(visit(browser, f"{server.url}/sensitivity"), "sensitivity")
        page = visit(browser, server.url, viewport={"width": 1366, "height": 1300})
        open_tab(page, "The price of each")
        shoot(page, "price", clip={"x": 320, "y": 632, "width": 1046, "height": 640})


if __name__ == "__main__":
    main()
