"""Redraws while a slider is swept, against the values that a bare page's slider passes through.

On a page just opened, the pointer reaches the slider, and presses it 0.3 s later. It then sweeps to
one end of the track, to the other, and back to where it began, in three seconds. Each sweep
follows one of the bare page, so that both meet the machine at the same speed.

python -m tests.benchmarks.drag [WORD ...]   (only the pages whose path has a WORD)
"""

import sys
import time

import numpy as np
import psutil

from tests.benchmarks.pages import BARE
from tests.browser.harness import chromium, serve, thumb, visit, widget
from tests.browser.sliders import SLIDERS, opening

SECONDS, REACH_MS, TARGET, ROUNDS = 3, 300, 0.6, 3
# Counts the frames in which the slider has a new value, and those in which the chart looks new.
COUNTER = """slider => {
  const input = slider.querySelector('input[type=range]');
  const chart = document.querySelector('.js-plotly-plot');
  const picture = () => [...chart.querySelectorAll('.trace path, .shapelayer path, text')]
    .map(e => e.getAttribute('d') + e.getAttribute('transform') + e.textContent).join();
  let value = input.value, shown = picture();
  window.counts = {values: 0, redraws: 0, layouts: 0};
  chart.on('plotly_react', () => counts.layouts++);
  const look = () => {
    if (value !== (value = input.value)) counts.values++;
    if (shown !== (shown = picture())) counts.redraws++;
    requestAnimationFrame(look);
  };
  look();
}"""


def sweep(browser, url, key):
    """Opens a page and sweeps its slider. Returns the counts of values, redraws and layouts."""
    page = visit(browser, url)
    page.wait_for_selector("[data-test-script-state=notRunning]")
    page.wait_for_timeout(300)
    thumb(page, key).scroll_into_view_if_needed()
    at, track = thumb(page, key).bounding_box(), widget(page, key).bounding_box()
    x, y = at["x"] + at["width"] / 2, at["y"] + at["height"] / 2
    turns = [x, track["x"] + track["width"], track["x"], x]
    travelled = np.cumsum([0, *np.abs(np.diff(turns))])
    widget(page, key).evaluate(COUNTER)
    # Playwright's own mouse runs scripts in the page around each move of a held button, and waits
    # for them. That slows the hand more than the page does, so the moves are sent as plain input.
    devtools, held = page.context.new_cdp_session(page), {"button": "left", "buttons": 1, "y": y}
    page.mouse.move(x, y)
    page.wait_for_timeout(REACH_MS)
    page.mouse.down()
    start = time.perf_counter()
    while (elapsed := time.perf_counter() - start) < SECONDS:
        x = float(np.interp(elapsed / SECONDS * travelled[-1], travelled, turns))
        devtools.send("Input.dispatchMouseEvent", {"type": "mouseMoved", "x": x, **held})
    counts = page.evaluate("counts")
    page.context.close()
    return counts


def main(words):
    paths = [path for path in SLIDERS if not words or any(word in path for word in words)]
    with chromium() as browser, serve() as ours, serve(script=BARE) as bare:
        before, missed = psutil.cpu_times(), []
        print("| Page | Bare page's values | Values | Redraws | Of them laid out | Against bare |")
        print("|---|---|---|---|---|---|")
        for path in paths:
            rounds = []
            for _ in range(ROUNDS):
                yardstick = sweep(browser, bare.url, "slope")["values"]
                counts = sweep(browser, opening(ours, path), f"slide-{SLIDERS[path]}")
                rounds.append([yardstick, *counts.values(), counts["redraws"] / yardstick])
            *medians, ratio = np.median(rounds, axis=0)
            cells = " | ".join(f"{each:.0f}" for each in medians)
            print(f"| {path} | {cells} | {ratio:.2f} |", flush=True)
            if ratio < TARGET:
                missed.append(path)
        print(f"\nBelow {TARGET}: {', '.join(missed) or 'none'}")
        spent = dict(zip(before._fields, np.subtract(psutil.cpu_times(), before), strict=True))
        if stolen := spent.get("steal"):
            print(f"The host took {stolen / sum(spent.values()):.0%} of this machine's time.")


if __name__ == "__main__":
    main(sys.argv[1:])
