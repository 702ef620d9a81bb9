"""Awkward files beside their plain twins: at most twice the time, and linear growth.

python -m tests.benchmarks.reading [--scale 0.1] [comment dates register name]
"""

import argparse
import time
import tracemalloc
from datetime import datetime, timedelta
from functools import partial

import numpy as np

import pmcore as pm
from pmcore.fleet.register import read_register


def lines(header, rows):
    return "\n".join([header, *rows, ""]).encode()


def comment(size, awkward):
    ages = np.random.default_rng(0).weibull(2.5, size) * 1000 + 1
    remark = '"Seal worn,\nreplaced"' if awkward else '"Seal worn, replaced"'
    rows = (f"{age:.1f},{'FFS'[n % 3]},{remark}" for n, age in enumerate(ages))
    return partial(pm.read_records, lines("Hours,Status,Comment", rows))


def dates(size, awkward):
    """Fifty jobs an asset, on different days."""
    rng, form = np.random.default_rng(0), "%d/%m/%Y %H:%M" if awkward else "%Y-%m-%d"
    days = rng.uniform(2, 100, (size // 50, 50)).cumsum(axis=1).ravel()
    rows = (
        f"Pump {n // 50},"
        f"{datetime(2005, 1, 1) + timedelta(day):{form}},{'Failure' if n % 3 else 'Preventive'}"
        for n, day in enumerate(days)
    )
    return partial(pm.read_records, lines("Asset,Date,Work type", rows), as_of="2020-01-01")


def name(size, awkward):
    """Ages beside an asset's name, which the reader compares from row to row."""
    ages = np.random.default_rng(0).weibull(2.5, size) * 1000 + 1
    names = ["P" * 2000 if awkward else "P", *(f"Pump {n // 50}" for n in range(1, size))]
    rows = (f"{names[n]},{age:.1f},{'FFS'[n % 3]}" for n, age in enumerate(ages))
    return partial(pm.read_records, lines("Asset,Hours,Status", rows))


def register(size, awkward):
    """The twin has its lives given, and reads the same records."""
    ages = np.random.default_rng(0).weibull(2.5, 20 * size) * 1000 + 1
    rows = (f"{age:.1f},{'FFS'[n % 3]},Type {n // 20}" for n, age in enumerate(ages))
    records = lines("Hours,Status,Group", rows)
    life = "," if awkward else "2.5,1000"
    assets = lines(
        "Name,Kind,Shape,Scale,Planned cost,Breakdown cost",
        (f"Type {n},age,{life},100,900" for n in range(size)),
    )

    def work():
        assert len(read_register(assets, pm.read_records(records)).assets) == size

    return work


CASES = {
    "comment": (comment, 50_000, "rows with a two-line comment"),
    "dates": (dates, 100_000, "log rows dated dd/mm/yyyy HH:MM"),
    "register": (register, 2_000, "groups fitted for a register"),
    "name": (name, 100_000, "rows with one name of 2,000 characters"),
}


def least_seconds(*works):
    """Taken in turns, so that a busy spell slows them all."""
    times = np.empty((3, len(works)))
    for turn, index in np.ndindex(times.shape):
        start = time.perf_counter()
        works[index]()
        times[turn, index] = time.perf_counter() - start
    return times.min(axis=0)


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--scale", type=float, default=1.0, help="a share of the full sizes")
    arguments = parser.parse_args()
    print("| Input | Time | Plain twin | Ratio | Growth from a tenth |\n|---|---|---|---|---|")
    memory = ""
    for key in arguments.cases:
        build, size, label = CASES[key]
        size = round(size * arguments.scale)
        works = build(size, True), build(size, False), build(size // 10, True)
        awkward, plain, tenth = least_seconds(*works)
        print(
            f"| {size:,} {label} | {awkward:.2f} s | {plain:.2f} s | {awkward / plain:.2f} "
            f"| {awkward / tenth:.1f}× |"
        )
        if key == "name":
            long, short = map(peak_megabytes, works[:2])
            memory = (
                f"\nPeak memory allocated: {long:.0f} MB with the long name, {short:.0f} without."
            )
    print(memory)


if __name__ == "__main__":
    main()
