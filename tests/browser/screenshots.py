"""Take the manual's pictures again.

python -m tests.browser.screenshots
"""

import io

from PIL import Image

from tests.browser.harness import ROOT, chromium, grab, serve, thumb, visit, widget

IMAGES = ROOT / "docs/images"
PAGES = {
    "strategies": "strategies",
    "waiting": "outlook?view=Can+it+wait%3F",
    "budget": "fleet?view=A+budget+cut",
}
SLIDER = "slide-scenario-corrective_cost"


def picture(page, width):
    page.wait_for_timeout(600)
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB").crop((0, 0, 1366, 690))
    return image.resize((width, width * 690 // 1366), Image.LANCZOS).quantize(
        method=Image.FASTOCTREE
    )


def drag(page):
    at = thumb(page, SLIDER).bounding_box()
    grab(page, SLIDER, 1)
    frames = []
    for shift in range(-14, 23, 3):
        page.mouse.move(at["x"] + at["width"] / 2 + shift, at["y"] + at["height"] / 2)
        frames.append(picture(page, 900))
    first, *rest = frames + frames[-2:0:-1]
    first.save(IMAGES / "drag.gif", save_all=True, append_images=rest, duration=180, loop=0)


def review(page):
    page.get_by_text("Paste, examples and template").click()
    widget(page, "records-example").locator("input").click()
    page.get_by_role("option", name="A plant").click()
    page.get_by_text("of the cost of breakdowns").first.wait_for()
    page.wait_for_selector(".pm-plot .barlayer .point")
    picture(page, 1100).save(IMAGES / "review.png")


def main():
    with serve() as server, chromium() as browser:
        drag(visit(browser, server.url))
        review(visit(browser, f"{server.url}/your-data"))
        for name, path in PAGES.items():
            picture(visit(browser, f"{server.url}/{path}"), 1100).save(IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
