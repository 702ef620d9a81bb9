"""Redraws a second while a slider is held, beside the steps a second of a bare page.

python -m tests.benchmarks.drag [WORD ...]   (only the pages whose path has a WORD)
"""

import sys
import time
from statistics import median

from tests.benchmarks.pages import BARE, step
from tests.browser.harness import chromium, grab, serve, thumb, visit
from tests.browser.sliders import SLIDERS, opening

ROUNDS = 3
# In pixels. The browser keeps each preview until the release, which helps the second.
MOVES = {
    "one way": range(-24, 26, 2),
    "to and fro": [*range(0, 16, 2), *range(16, -16, -2), *range(-16, 0, 2)] * 2,
}
# A redraw counts only in a frame whose chart has other data than the frame before.
COUNTER = """() => {
  const chart = document.querySelector('.pm-plot');
  let shown = chart.data, text = JSON.stringify(shown);
  window.redraws = 0;
  const look = () => {
    if (chart.data !== shown && text !== (text = JSON.stringify(shown = chart.data))) redraws++;
    requestAnimationFrame(look);
  };
  look();
}"""


def redraws_a_second(page, key, shifts):
    page.bring_to_front()
    thumb(page, key).scroll_into_view_if_needed()
    at = thumb(page, key).bounding_box()
    x, y = at["x"] + at["width"] / 2, at["y"] + at["height"] / 2
    grab(page, key, shifts[0])
    page.wait_for_timeout(300)
    page.evaluate("redraws = 0")
    start = time.perf_counter()
    for shift in shifts:
        page.mouse.move(x + shift, y)
    rate = page.evaluate("redraws") / (time.perf_counter() - start)
    page.mouse.move(x, y)
    page.mouse.up()
    page.wait_for_timeout(500)
    return rate


def main(words):
    print(f"| Page | Bare steps a second | {' | '.join(MOVES)} |\n|---|---|---|---|")
    with chromium() as browser, serve() as ours, serve(script=BARE) as bare:
        yardstick = visit(browser, bare.url)
        for path, slider in SLIDERS.items():
            if words and not any(word in path for word in words):
                continue
            page, rates, steps = visit(browser, opening(ours, path)), [], []
            page.wait_for_timeout(800)
            page.evaluate(COUNTER)
            for _ in range(ROUNDS):
                rates.append([redraws_a_second(page, f"slide-{slider}", m) for m in MOVES.values()])
                steps += [step(yardstick, "slope", n) for n in range(4)]
            bare_rate = 1000 / median(steps)
            ours_rates = map(median, zip(*rates, strict=True))
            cells = " | ".join(f"{rate:.1f} ({rate / bare_rate:.2f})" for rate in ours_rates)
            print(f"| {path} | {bare_rate:.1f} | {cells} |", flush=True)
            page.context.close()


if __name__ == "__main__":
    main(sys.argv[1:])
