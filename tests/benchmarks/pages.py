"""Slider step and server start, against a bare page under the same settings.

python -m tests.benchmarks.pages [WORD ...]   (only the cases whose name has a WORD)
"""

import sys
import time
from dataclasses import replace
from statistics import median
from urllib.parse import urlencode

from pages.kit.navigation import MENU
from pmcore.examples import EXAMPLES
from pmcore.kinds import KINDS
from pmcore.storage import scenario_link
from tests.browser.harness import chromium, grab, serve, visit

BARE = "tests/benchmarks/bare_page.py"
STEPS = 15
OWN_SLIDERS = {
    "fleet": "scenario-target",
    "ackoff-sasieni": "ackoff-failure_rate",
    "asturio-baldin": "asturio-failure_rate",
    "erp-rbm": "erp-wear_rate",
    "constant-error": "constant-mean_life",
    "defect-accumulation": "defects-repair_hours",
    "vehicle-stages": "vehicle-check_hours",
    "field-data": "field-a1",
}
# From the mouse's release to the frame after the main chart has been drawn with other data.
STOPWATCH = """() => {
  const drawn = () => {
    const chart = document.querySelector('.js-plotly-plot');
    return chart?.querySelector('.trace') ? JSON.stringify(chart.data) : null;
  };
  const before = drawn();
  window.elapsed = new Promise((done, fail) => addEventListener('pointerup', () => {
    const start = performance.now();
    const look = () => {
      if (![before, null].includes(drawn())) setTimeout(() => done(performance.now() - start));
      else if (performance.now() - start > 20000) fail('the chart did not change');
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  }, {once: true, capture: true}));
}"""


def cases():
    by_kind = {s.kind: s for s in reversed(EXAMPLES.values()) if s is not EXAMPLES["pump"]}
    for path in ("", "sensitivity", "your-data"):
        for kind in KINDS:
            yield f"{path or 'home'}, {kind}", path, by_kind[kind], "scenario-corrective_cost"
    for path, kind in zip(MENU["Policies"], KINDS, strict=True):
        yield path, path, by_kind[kind], "scenario-corrective_cost"
    for path, slider in OWN_SLIDERS.items():
        yield path, path, replace(by_kind["age"], goal="reliability"), slider


def step(page, key, number):
    page.bring_to_front()
    # Out and back by unequal amounts, so that no value comes twice running.
    grab(page, key, 9 if number % 4 < 2 else -7)
    page.wait_for_timeout(100)
    page.evaluate(STOPWATCH)
    page.mouse.up()
    elapsed = page.evaluate("window.elapsed")
    page.wait_for_timeout(150)
    return elapsed


def slider_steps(browser, words):
    print("| Slider step | Ours (ms) | Bare (ms) | Ratio |\n|---|---|---|---|")
    with serve() as ours, serve(script=BARE) as bare:
        for name, path, scenario, key in cases():
            if words and not any(word in name for word in words):
                continue
            page = visit(browser, f"{ours.url}/{path}?{urlencode(scenario_link(scenario))}")
            yardstick = visit(browser, bare.url)
            page.wait_for_timeout(500)
            pairs = [
                (step(page, f"slide-{key}", n), step(yardstick, "slope", n)) for n in range(STEPS)
            ]
            a, b = map(median, zip(*pairs, strict=True))
            print(f"| {name} | {a:.0f} | {b:.0f} | {a / b:.2f} |", flush=True)
            page.context.close()
            yardstick.context.close()


def start_up(browser, script):
    start = time.perf_counter()
    with serve(script=script) as server:
        page = visit(browser, server.url)
        elapsed = time.perf_counter() - start
        page.context.close()
    return elapsed


def main(words):
    with chromium() as browser:
        slider_steps(browser, words)
        if not words or "start" in words:
            pairs = [(start_up(browser, "app.py"), start_up(browser, BARE)) for _ in range(7)]
            a, b = map(median, zip(*pairs, strict=True))
            print(f"\nServer start to first chart: {a:.2f} s, bare {b:.2f} s, ratio {a / b:.2f}")


if __name__ == "__main__":
    main(sys.argv[1:])
