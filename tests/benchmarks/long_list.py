"""A list of 20,000 assets: a slider step against one asset, a reload, and files at the limits.

python -m tests.benchmarks.long_list [steps] [files]
"""

import json
import multiprocessing
import resource
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

from pmcore import InputError, Scenario
from pmcore._workspace import Entry, Workspace, load_workspace, save_workspace
from pmcore._workspace.files import FORMAT, LARGEST_FILE
from pmcore.fleet.register import MOST_ASSETS
from pmcore.scenario.storage import VERSION, scenario_link
from tests.benchmarks.pages import STEPS, step
from tests.browser.harness import chromium, serve, visit, widget

SLIDER = "slide-scenario-corrective_cost"
STORED_ASSETS = """async () => {
  const done = request => new Promise(resolve => request.onsuccess = () => resolve(request.result));
  const database = await done(indexedDB.open("pm-explorer"));
  const store = database.transaction("items").objectStore("items");
  return done(store.count(IDBKeyRange.bound("asset/", "asset0")));
}"""


def saved_list(count):
    work, s = Workspace(), Scenario()
    work.assets.add(Entry(replace(s, name=f"Pump {n}", mean_life=7000 + n)) for n in range(count))
    return save_workspace(work)


def reloaded_with(browser, server, count):
    page, label = visit(browser, server.url), f"My assets ({count:,})"
    page.set_default_timeout(120_000)
    file = {"name": "list.json", "mimeType": "application/json", "buffer": saved_list(count)}
    widget(page, "fold-my-assets").get_by_role("button").first.click()
    start = time.perf_counter()
    page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name=label).wait_for()
    opened = time.perf_counter()
    while page.evaluate(STORED_ASSETS) != count:
        if time.perf_counter() > opened + 120:
            raise RuntimeError("The assets did not reach the browser's store.")
        page.wait_for_timeout(200)
    stored = time.perf_counter()
    page.reload()
    page.get_by_role("button", name=label).wait_for()
    seconds = opened - start, stored - opened, time.perf_counter() - stored
    print(f"| {count:,} | " + " | ".join(f"{each:.1f}" for each in seconds) + " |", flush=True)
    page.wait_for_timeout(2000)
    return page


def steps():
    print("| Assets | Open (s) | Then stored (s) | Back after a reload (s) |\n|---|---|---|---|")
    with chromium() as browser, serve() as server:
        pages = [reloaded_with(browser, server, count) for count in (1, MOST_ASSETS)]
        pairs = [[step(page, SLIDER, number) for page in pages] for number in range(STEPS)]
    one, many = map(median, zip(*pairs, strict=True))
    print(f"\nSlider step: {many:.0f} ms, with one asset {one:.0f} ms, ratio {many / one:.2f}\n")


def _file(items):
    content = {"format": FORMAT, "version": VERSION, "items": items}
    return json.dumps(content, separators=(",", ":"), ensure_ascii=False).encode()


def _assets(count, **fields):
    item = {"scenario": scenario_link(Scenario()) | fields, "place": 1}
    return {f"asset/{number}": item for number in range(count)}


FILES = {
    "20,000 assets": lambda: _file(_assets(MOST_ASSETS)),
    "20,001 assets": lambda: _file(_assets(MOST_ASSETS + 1)),
    "20,000 with ages, the last damaged": lambda: _file(
        _assets(MOST_ASSETS - 1, ages="1234 " * 340) | {"asset/last": {}}
    ),
    "1,800 with the longest ages": lambda: _file(_assets(1800, ages="1 " * 14_000)),
    "over 50 MB": lambda: b" " * (LARGEST_FILE + 1),
    "50 MB of brackets": lambda: b"[" * LARGEST_FILE,
    "50 MB of digits": lambda: b"1" * LARGEST_FILE,
    "50 MB of wide text": lambda: _file({"chosen": "\U0001f527" + "a" * (LARGEST_FILE - 200)}),
    "2,900,000 empty items": lambda: _file(dict.fromkeys(map(str, range(2_900_000)))),
    "140,000 empty records files": lambda: _file(
        {f"records/{n}": {"name": "", "data": "", "answers": {}} for n in range(140_000)}
    ),
}


def _open(name, path):
    data, start = path.read_bytes(), time.perf_counter()
    try:
        outcome = f"opens with {len(load_workspace(data).assets):,} assets"
    except InputError as error:
        outcome = str(error)
    seconds, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF)
    print(f"| {name} | {seconds:.1f} | {usage.ru_maxrss / 1024:.0f} | {outcome} |", flush=True)


def files():
    print("| File | Seconds | Peak MB | Outcome |\n|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "list.json"
        for name, build in FILES.items():
            path.write_bytes(build())
            process = multiprocessing.get_context("spawn").Process(target=_open, args=(name, path))
            process.start()
            process.join()


if __name__ == "__main__":
    for part in (steps, files):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
