"""A template, and synthetic records in each layout, drawn from known lives with a fixed seed."""

from collections.abc import Callable
from datetime import date, timedelta
from functools import cache
from typing import Any

import numpy as np

from pmcore.records.reading import Marks, Reading
from pmcore.sheets import Sheet

AS_OF = date(2025, 6, 30)
TEMPLATE = Sheet(
    "Records",
    ["Hours", "Status", "Count", "Entry age", "Group"],
    [
        [4200, "Failed", 1, 0, "Gearbox"],
        [6900, "Failed", 1, 0, "Gearbox"],
        [9100, "Failed", 1, 2000, "Gearbox"],
        [7500, "Running", 3, 0, "Gearbox"],
    ],
)


def _ages() -> Sheet:
    rng = np.random.default_rng(4)
    lives, watched = 8000 * rng.weibull(2.5, 40), rng.uniform(3000, 14_000, 40)
    rows = [
        [f"GB-{number:02}", round(min(life, end)), "Failed" if life < end else "Running"]
        for number, (life, end) in enumerate(zip(lives, watched, strict=True), 1)
    ]
    return Sheet("Records", ["Serial", "Hours", "Status"], rows)


def _groups() -> Sheet:
    rng = np.random.default_rng(2)
    lives = {"Conveyor gearbox": (2.5, 8000), "Pump seal": (3, 5000), "Control board": (1, 30_000)}
    rows = [
        [group, round(min(life, 1.2 * scale)), "Failed" if life < 1.2 * scale else "Running"]
        for group, (shape, scale) in lives.items()
        for life in scale * rng.weibull(shape, 30)
    ]
    return Sheet("Records", ["Component", "Hours", "Status"], rows)


def _bounds() -> Sheet:
    checks = np.ceil(20 * np.random.default_rng(3).weibull(2.2, 80) / 3).astype(int)
    found = np.bincount(np.minimum(checks, 9), minlength=10).tolist()
    rows = [[3 * n - 3, 3 * n if n < 9 else None, found[n]] for n in range(1, 10) if found[n]]
    return Sheet("Records", ["Lower (months)", "Upper (months)", "Count"], rows)


def _dates() -> Sheet:
    rng = np.random.default_rng(4)
    rows = []
    for life, ago in zip(
        400 * rng.weibull(3, 35), rng.integers(100, 900, 35).tolist(), strict=True
    ):
        installed = AS_OF - timedelta(ago)
        rows.append([installed, installed + timedelta(round(life)) if life < ago else None])
    return Sheet("Records", ["Installed", "Removed"], rows)


def _log() -> Sheet:
    rng = np.random.default_rng(5)
    rows = []
    for number in range(1, 7):
        day, work = date(2020, number, 10), "Install"
        while day < AS_OF:
            rows.append((f"P-{number}", day, work))
            life = 1 + round(330 * rng.weibull(2.8))
            day, work = day + timedelta(min(life, 365)), "Breakdown" if life < 365 else "Preventive"
    return Sheet("Records", ["Asset", "Date", "Work type"], sorted(rows, key=lambda row: row[1]))


def _orders() -> Sheet:
    """Each repair renews the fan, and one that lasts 500 days is renewed as planned."""
    rng = np.random.default_rng(6)
    rows: list[list[Any]] = []
    for number in range(1, 9):
        day = date(2019, number, 5)
        while day < AS_OF:
            life = 1 + round(420 * rng.weibull(3))
            work, cost, hours = ("Corrective", 3600, 14) if life < 500 else ("Preventive", 700, 3)
            day, share = day + timedelta(min(life, 500)), rng.uniform(0.7, 1.3)
            rows.append(
                [f"FAN-{number}", day, work, "Closed", round(cost * share), round(hours * share)]
            )
    rows = sorted((row for row in rows if row[1] < AS_OF), key=lambda row: str(row[1]))
    header = ["Order", "Equipment", "Start date", "Work type", "Status", "Cost ($)", "Downtime (h)"]
    return Sheet("Records", header, [[f"WO-{7001 + n}", *row] for n, row in enumerate(rows)])


def _patched() -> Sheet:
    """Breakdowns follow a power law of the hours run: a repair takes nothing off the age."""
    rng = np.random.default_rng(7)
    rows: list[list[object]] = []
    for number in range(1, 7):
        name, end = f"K-{number}", int(rng.integers(14_000, 22_000))
        ages = 7000 * rng.exponential(size=60).cumsum() ** (1 / 2.4)
        rows += [[name, 0, "Install"], *([name, round(a), "Breakdown"] for a in ages[ages < end])]
        rows.append([name, end, "Reading"])
    return Sheet("Records", ["Machine", "Meter (h)", "Event"], rows)


def _plant() -> Sheet:
    """Unlike parts, of which some wear out, one fails at random, and one has hardly failed."""
    rng = np.random.default_rng(11)
    # The tag, the units, the shape, the scale, the planned age, and each job's cost and hours.
    parts = {
        "Mixer seal": ("MX", 14, 3.2, 380, 480, (5200, 12), (650, 3)),
        "Conveyor bearing": ("CV", 20, 2.6, 760, np.inf, (3100, 8), (0, 0)),
        "Level sensor": ("LT", 16, 1.0, 700, 365, (1400, 4), (800, 2)),
        "Blower belt": ("BL", 18, 5.0, 420, 270, (1100, 4), (240, 1)),
        "Dosing valve": ("DV", 3, 2.0, 2500, np.inf, (600, 2), (0, 0)),
    }
    rows: list[list[Any]] = []
    for part, (tag, units, shape, scale, planned, repair, job) in parts.items():
        for number in range(101, 101 + units):
            day = date(2020, 7, 1) + timedelta(int(rng.integers(60)))
            rows.append([f"{tag}-{number}", part, day, "Install", None, None])
            while True:
                life = 1 + round(scale * rng.weibull(shape))
                due = planned + int(rng.integers(-10, 11))
                if (day := day + timedelta(min(life, due))) >= AS_OF:
                    break
                work, (cost, hours) = ("Corrective", repair) if life < due else ("Preventive", job)
                share = rng.uniform(0.7, 1.3)
                spent = round(cost * share), round(hours * share, 1)
                rows.append([f"{tag}-{number}", part, day, work, *spent])
    rows.sort(key=lambda row: str(row[2]))
    header = ["Order", "Equipment", "Part", "Start date", "Work type", "Cost ($)", "Downtime (h)"]
    return Sheet("Records", header, [[f"WO-{20001 + n}", *row] for n, row in enumerate(rows)])


@cache
def _readings() -> list[Reading]:
    """The readings of the sample logs, which are synthetic, so that the meaning of each row is
    known.
    """
    marks = {"install": "installs", "preventive": "renewals", "reading": "neither"}
    work = Marks(marks | dict.fromkeys(("breakdown", "corrective"), "breakdowns"))
    logs = (
        (_log, "Work type", {"asset": "Asset", "date": "Date"}),
        (_orders, "Work type", {"asset": "Equipment", "date": "Start date"}),
        (_patched, "Event", {"asset": "Machine", "meter": "Meter (h)"}),
        (_plant, "Work type", {"asset": "Equipment", "date": "Start date", "group": "Part"}),
    )
    return [
        Reading({"group": None} | columns, {by: work}, {}, headers=tuple(sheet().header))
        for sheet, by, columns in logs
    ]


SAMPLES: dict[str, Callable[[], Sheet]] = {
    "Gearboxes: one age a row": _ages,
    "Three components: groups": _groups,
    "Tubes: found failed at checks": _bounds,
    "Belts: installed and removed dates": _dates,
    "Pumps: a work-order log": _log,
    "Fans: orders, each repair as new": _orders,
    "Compressors: repaired, and getting worse": _patched,
    "A plant: five unlike parts, with costs": _plant,
}
