"""Awkward files beside their plain twins: at most twice the time, and linear growth.

python -m tests.benchmarks.reading [--scale 0.1] [comment dates register name columns stray]
"""

import argparse
import io
import subprocess
import sys
import time
import tracemalloc
import zipfile
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

import numpy as np
import xlsxwriter
import xlwt

import pmcore as pm
from pmcore.fleet.register import read_register
from pmcore.records.meaning.vocabulary import familiarity
from pmcore.tables.table import read_table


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


def show_twins(keys, scale):
    print("| Input | Time | Plain twin | Ratio | Growth from a tenth |\n|---|---|---|---|---|")
    memory = ""
    for key in keys:
        build, size, label = CASES[key]
        size = round(size * scale)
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


def wide_file(columns):
    """Twenty lives, beside columns of readings."""
    readings = np.random.default_rng(0).uniform(1, 1000, (20, columns - 1)).round(1)
    header = ",".join(["Status", "Hours", *(f"Sensor {n}" for n in range(columns - 2))])
    return lines(header, (f"F,{','.join(map(str, row))}" for row in readings))


def show_columns(columns):
    print(f"\n| Reader | {columns:,} columns | {columns // 8:,} columns | Growth (8× is linear) |")
    print("|---|---|---|---|")
    files = wide_file(columns), wide_file(columns // 8)
    readers = {"read_table": partial(read_table, familiarity=familiarity)}
    for label, read in (readers | {"read_records": pm.read_records}).items():
        wide, narrow = least_seconds(*(partial(read, data) for data in files))
        print(f"| {label} | {wide:.2f} s | {narrow:.2f} s | {wide / narrow:.1f}× |")


def with_stray_cell(kind, count, stray=True):
    """Lives, and one cell at XFD1220, or in the last cell that an xls file has."""
    rows = [("Hours", "Status"), *((100 + 37 * n, "F") for n in range(count))]
    data = io.BytesIO()
    if kind == "ods":
        with zipfile.ZipFile(data, "w") as archive:
            archive.writestr("content.xml", ods_content(rows, stray))
        return data.getvalue()
    book = xlwt.Workbook() if kind == "xls" else xlsxwriter.Workbook(data, {"in_memory": True})
    sheet = book.add_sheet("Data") if kind == "xls" else book.add_worksheet()
    for down, across in np.ndindex(len(rows), 2):
        sheet.write(down, across, rows[down][across])
    if stray:
        sheet.write(*((65_535, 255) if kind == "xls" else (1219, 16_383)), "x")
    if kind == "xls":
        book.save(data)
    else:
        book.close()
    return data.getvalue()


def ods_content(rows, stray):
    cell = "<table:table-cell><text:p>{}</text:p></table:table-cell>".format
    row = "<table:table-row>{}</table:table-row>".format
    body = "".join(row("".join(map(cell, cells))) for cells in rows)
    if stray:
        body += f'<table:table-row table:number-rows-repeated="{1219 - len(rows)}"/>'
        body += row('<table:table-cell table:number-columns-repeated="16383"/>' + cell("x"))
    return f'<table:table table:name="Data">{body}</table:table>'


WAYS_IN = {
    "read_records": "import pmcore as pm; pm.read_records(data)",
    "the page": """
from pages.kit.visit import Upload
from pages.views.records.reading import surveyed
from pmcore.tables.table import sheet_names
assert sheet_names(data) and surveyed(Upload("file", data)).records
""",
}


def process_megabytes(data, way_in):
    """The peak of a new process, on Linux. Unlike tracemalloc, it counts what calamine takes."""
    script = (
        f"import sys; data = sys.stdin.buffer.read()\n{WAYS_IN[way_in]}\n"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True, cwd=root)
    assert done.returncode == 0, done.stderr.decode()
    return int(done.stdout) / 1024


def show_stray_cell():
    print("\n| Six rows in | Through | Peak with a stray cell | Without |\n|---|---|---|---|")
    for kind in ("xlsx", "ods", "xls"):
        for way_in in WAYS_IN:
            stray, plain = (
                process_megabytes(with_stray_cell(kind, 6, far), way_in) for far in (True, False)
            )
            print(f"| {kind} | {way_in} | {stray:.0f} MB | {plain:.0f} MB |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    cases = [*CASES, "columns", "stray"]
    parser.add_argument("cases", nargs="*", default=cases, help=", ".join(cases))
    parser.add_argument("--scale", type=float, default=1.0, help="a share of the full sizes")
    arguments = parser.parse_args()
    if twins := [key for key in arguments.cases if key not in ("columns", "stray")]:
        show_twins(twins, arguments.scale)
    if "columns" in arguments.cases:
        show_columns(round(8000 * arguments.scale))
    if "stray" in arguments.cases:
        show_stray_cell()


if __name__ == "__main__":
    main()
