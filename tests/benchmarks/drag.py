"""Redraws a second while a slider is held, beside the steps a second of a bare page.

python -m tests.benchmarks.drag [WORD ...]   (only the pages whose path has a WORD)
"""

import sys
import time
from itertools import cycle
from statistics import median

from tests.benchmarks.pages import BARE, step
from tests.browser.harness import chromium, grab, serve, thumb, visit
from tests.browser.sliders import SLIDERS, opening

SECONDS, ROUNDS = 2, 3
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


def redraws_a_second(page, key):
    page.bring_to_front()
    grab(page, key, 3)
    at = thumb(page, key).bounding_box()
    shifts = cycle([*range(0, 20, 2), *range(20, -14, -2), *range(-14, 0, 2)])
    page.evaluate("redraws = 0")
    start = time.perf_counter()
    while time.perf_counter() - start < SECONDS:
        page.mouse.move(at["x"] + at["width"] / 2 + next(shifts), at["y"] + 5)
    rate = page.evaluate("redraws") / (time.perf_counter() - start)
    page.mouse.move(at["x"] + at["width"] / 2 - 3, at["y"] + 5)
    page.mouse.up()
    page.wait_for_timeout(700)
    return rate


def main(words):
    print("| Page | Redraws a second | Bare steps a second | Ratio |\n|---|---|---|---|")
    with chromium() as browser, serve() as ours, serve(script=BARE) as bare:
        yardstick = visit(browser, bare.url)
        for path, slider in SLIDERS.items():
            if words and not any(word in path for word in words):
                continue
            page, rates, steps = visit(browser, opening(ours, path)), [], []
            page.wait_for_timeout(800)
            page.evaluate(COUNTER)
            for _ in range(ROUNDS):
                rates.append(redraws_a_second(page, f"slide-{slider}"))
                steps += [step(yardstick, "slope", n) for n in range(4)]
            a, b = median(rates), 1000 / median(steps)
            print(f"| {path} | {a:.1f} | {b:.1f} | {a / b:.2f} |", flush=True)
            page.context.close()


if __name__ == "__main__":
    main(sys.argv[1:])
