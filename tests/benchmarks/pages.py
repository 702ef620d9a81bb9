"""Slider step and server start, against a bare page under the same settings.

python -m tests.benchmarks.pages [WORD ...]   (only the cases whose name has a WORD)
"""

import sys
import time
from dataclasses import replace
from itertools import product
from statistics import median
from typing import NamedTuple
from urllib.parse import urlencode

from pmcore import Records, Scenario
from pmcore.scenario.examples import OPENINGS
from pmcore.scenario.storage import scenario_link
from tests.browser.harness import chromium, grab, serve, visit

BARE = "tests/benchmarks/bare_page.py"
STEPS = 13
# What makes the engine work hardest: the kind of maintenance, and the inputs changed.
HARD = {
    "poor detection": ("defects", {"detection": 0.1}),
    "visits that mostly miss": ("age", {"success": 0.1}),
}
# Synthetic ages at failure, too few to settle the gearbox's interval.
FEW_FAILURES = [2900, 4400, 5200, 6100, 7300, 8200, 9900, 12_400]
SETS = {"alone": {}, "2 of 3": {"installed": 3, "needed": 2}}
# From the mouse's release to the frame after the page's last chart has been drawn with other data.
# Ours must be the exact result: the preview that a held slider gave does not count.
STOPWATCH = """() => {
  // Below Your data's first chart are those of the fit, which no cost changes.
  const last = location.pathname.endsWith('your-data') ? 0 : -1;
  const chart = () => [...document.querySelectorAll('.js-plotly-plot')].at(last);
  const data = () => chart()?.querySelector('.trace, .hm') && JSON.stringify(chart().data);
  const picture = () => chart().innerHTML;
  const [oldData, oldPicture] = [data(), picture()];
  const exact = chart().pmPlot?.content;
  const redrawn = () => exact ? chart().pmPlot.content !== exact
    : data() && data() !== oldData && picture() !== oldPicture;
  window.elapsed = new Promise((done, fail) => addEventListener('pointerup', () => {
    const start = performance.now();
    const look = () => {
      if (redrawn()) setTimeout(() => done(performance.now() - start));
      else if (performance.now() - start > 20000) fail('the chart did not change');
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  }, {once: true, capture: true}));
}"""


class Case(NamedTuple):
    name: str
    path: str
    scenario: Scenario
    slider: str = "scenario-corrective_cost"
    tab: str = ""

    @property
    def address(self):
        link = scenario_link(self.scenario) | ({"tab": self.tab} if self.tab else {})
        return f"{self.path}?{urlencode(link)}"


def cases():
    for path, kind in product(("", "strategies", "sensitivity", "outlook"), ("age", "condition")):
        yield Case(f"{path or 'home'}, {kind}", path, OPENINGS[kind])
    for kind in ("age", "condition"):
        many = replace(OPENINGS[kind], quantity=1000, ages_are="spread", age=4000)
        yield Case(f"outlook, {kind}, 1,000 units", "outlook", many)
    for path, kind in product(("", "strategies"), ("age", "block")):
        fitted = Scenario(kind=kind, today=4000).with_records(Records(FEW_FAILURES, FEW_FAILURES))
        yield Case(f"{path or 'home'}, {kind}, with doubt", path, fitted)
    yield Case("on-condition", "on-condition", OPENINGS["condition"])
    for path, (name, units) in product(("", "failure-finding"), SETS.items()):
        guarded = replace(OPENINGS["hidden"], stake="target", must_work=0.98, **units)
        yield Case(f"{path or 'home'}, target, {name}", path, guarded, "scenario-mean_life")
    for name, (kind, inputs) in HARD.items():
        yield Case(f"your-data, {name}", "your-data", replace(OPENINGS[kind], **inputs))
    yield Case("sensitivity, heat map", "sensitivity", Scenario(), "scenario-mean_life", "Heat map")


def step(page, key, number):
    page.bring_to_front()
    # Out and back by unequal amounts, so that no value comes twice running.
    grab(page, key, 9 if number % 4 < 2 else -7)
    page.wait_for_timeout(400)
    page.evaluate(STOPWATCH)
    page.mouse.up()
    elapsed = page.evaluate("window.elapsed")
    page.wait_for_timeout(150)
    return elapsed


def beside_the_bare_page(page, slider, yardstick):
    pairs = [(step(page, f"slide-{slider}", n), step(yardstick, "slope", n)) for n in range(STEPS)]
    ours, bare = map(median, zip(*pairs, strict=True))
    return f"{ours:.0f} | {bare:.0f} | {ours / bare:.2f}"


def slider_steps(browser, words):
    print("| Slider step | Ours (ms) | Bare (ms) | Ratio |\n|---|---|---|---|")
    with serve() as ours, serve(script=BARE) as bare:
        for case in cases():
            if words and not any(word in case.name for word in words):
                continue
            page, yardstick = visit(browser, f"{ours.url}/{case.address}"), visit(browser, bare.url)
            page.locator(".js-plotly-plot").nth(1 if case.tab else 0).scroll_into_view_if_needed()
            page.wait_for_timeout(500)
            timed = beside_the_bare_page(page, case.slider, yardstick)
            print(f"| {case.name} | {timed} |", flush=True)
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
