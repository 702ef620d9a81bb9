"""The budget slider on 1,000 rows, and how time and memory grow to 20,000.

python -m tests.benchmarks.fleet

Given a commit, it sets the CPU time of 20,000 rows against the same in that commit instead.

python -m tests.benchmarks.fleet COMMIT
"""

import json
import subprocess
import sys
import tempfile
import time
import tracemalloc

import numpy as np
from pmcore.fleet.plant import Budget, lines_of

import pmcore as pm
from pmcore.fleet.register import read_register
from pmcore.fleet.samples import EXAMPLE
from pmcore.fleet.totals import Fleet
from pmcore.sheets import to_csv
from tests.benchmarks.pages import BARE, beside_the_bare_page
from tests.browser.harness import ROOT, chromium, serve, visit
from tests.browser.sliders import opening

# What the page's three questions ask of pmcore, by names that earlier commits have too.
TIMED = """
import json, sys, time, pmcore as pm
from pmcore.fleet.plant import Budget, lines_of
from pmcore.fleet.register import read_register
from pmcore.fleet.totals import Fleet
data, laps = sys.stdin.buffer.read(), [time.process_time()]
read = read_register(data)
laps.append(time.process_time())
fleet = Fleet(read.assets, pm.Scenario())
fleet.findings, fleet.ranking, fleet.bands, fleet.price_of_limits
for plan in fleet.best, fleet.today:
    fleet.dead_share(plan), fleet.stopped_hours(plan)
laps.append(time.process_time())
budget = Budget(fleet)
budget.within(0.8 * budget.today)
laps.append(time.process_time())
lines_of(fleet, read.lines, read.stop_costs)
laps.append(time.process_time())
print(json.dumps([b - a for a, b in zip(laps, laps[1:])] + [laps[-1] - laps[0]]))
"""
STAGES = ("Reading", "Savings", "Budget", "Shutdowns", "All")


def register(count):
    """The example's rows, each with its life and costs scattered, in lines of up to 15."""
    rng, rows = np.random.default_rng(0), []
    for number in range(count):
        row = dict(zip(EXAMPLE.header, EXAMPLE.rows[number % len(EXAMPLE.rows)], strict=True))
        for name in ("Mean life", "Cost of a breakdown"):
            row[name] = round(row[name] * rng.uniform(0.6, 1.6), 1)
        row["Name"] += f" {number}"
        row["Line"] = row["Line"] and f"{row['Line']} {number // 50}"
        rows.append(list(row.values()))
    return to_csv(EXAMPLE._replace(rows=rows))


def everything(data):
    read = read_register(data)
    fleet = Fleet(read.assets, pm.Scenario())
    budget = Budget(fleet)
    budget.within(0.8 * budget.today)
    lines_of(fleet, read.lines, read.stop_costs)


def growth():
    print("| Rows | Seconds | Time a row | Peak MB | Memory a row |\n|---|---|---|---|---|")
    first = None
    for count in (1000, 5000, 20_000):
        data, start = register(count), time.perf_counter()
        everything(data)
        seconds = time.perf_counter() - start
        tracemalloc.start()
        everything(data)
        peak = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        first = first or (seconds / count, peak / count)
        each = seconds / count / first[0], peak / count / first[1]
        print(
            f"| {count:,} | {seconds:.1f} | {each[0]:.2f} | {peak:.0f} | {each[1]:.2f} |",
            flush=True,
        )


def budget_step():
    with chromium() as browser, serve() as ours, serve(script=BARE) as bare:
        page = visit(browser, opening(ours, "fleet"))
        file = {"name": "plant.csv", "mimeType": "", "buffer": register(1000)}
        page.locator("input[type=file]").set_input_files(file)
        page.locator(".pm-kicker", has_text="plant.csv").wait_for(timeout=120_000)
        page.wait_for_timeout(1500)
        timed = beside_the_bare_page(page, "budget-share", visit(browser, bare.url))
        print(f"Budget step on 1,000 rows, ours (ms) | bare (ms) | ratio: {timed}", flush=True)


def against(commit, rounds=5):
    data = register(20_000)
    with tempfile.TemporaryDirectory() as earlier:
        archive = subprocess.check_output(["git", "archive", commit, "pmcore"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive, check=True)
        timed = [
            [
                json.loads(
                    subprocess.check_output([sys.executable, "-c", TIMED], cwd=each, input=data)
                )
                for each in (ROOT, earlier)
            ]
            for _ in range(rounds)
        ]
    print(f"| 20,000 rows | CPU seconds now | At {commit} | Ratio |\n|---|---|---|---|")
    for place, stage in enumerate(STAGES):
        # Other work on the machine only ever adds time, so the least is the truest.
        now, then = (min(pair[side][place] for pair in timed) for side in (0, 1))
        print(f"| {stage} | {now:.2f} | {then:.2f} | {now / then:.2f} |")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        against(sys.argv[1])
    else:
        budget_step()
        growth()
