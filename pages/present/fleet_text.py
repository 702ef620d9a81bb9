"""A fleet's plans in words."""

from collections.abc import Callable
from functools import partial

import numpy as np

from pages.present import phrasing
from pages.present.markup import Figure
from pmcore.fleet.register import Register
from pmcore.fleet.totals import Fleet, Plan
from pmcore.text import counted, figure


def left_out(register: Register) -> list[str]:
    if not register.rejects:
        return []
    row, name, reason = register.rejects[0]
    reason = reason.removeprefix(f"Row {row}, ")
    first = f"Row {row} ({name or 'no name'}) is left out. {reason[:1].upper()}{reason[1:]}"
    more = f" 'Edit the register' lists all {len(register.rejects):,} such rows."
    return [first + more * (len(register.rejects) > 1)]


def dead_chances(fleet: Fleet, plan: Plan) -> dict[int, str]:
    """For each protective device that would be tested less often, the largest rise first."""
    rows = np.flatnonzero(fleet.tested_less(plan))
    if not len(rows):
        return {}
    before, after = fleet.dead_share(fleet.today), fleet.dead_share(plan)
    return {
        int(row): f"chance of being dead when needed goes from {phrasing.risk(before[row])} to "
        f"{phrasing.risk(after[row])}"
        for row in rows[np.argsort((before - after)[rows])]
    }


def row_note(chances: dict[int, str], row: int) -> str:
    return f"Its {chances[row]}." if row in chances else ""


def safety(fleet: Fleet, chances: dict[int, str]) -> list[str]:
    if not chances:
        return []
    row, change = next(iter(chances.items()))
    others = f" The table has {counted(len(chances) - 1, 'more such row')}." * (len(chances) > 1)
    s = fleet.assets[row].scenario
    unpriced = " That time is priced at nothing: give its cost of downtime." * (not s.downtime_cost)
    return [f"'{s.name}' would be tested less often: its {change}.{unpriced}{others}"]


def totals(fleet: Fleet, plan: Plan) -> dict[str, float]:
    hidden = float(fleet.hidden_hours(plan).sum())
    return {
        "Cost a year": float(plan.cost.sum()),
        "Breakdowns a year": float(plan.breakdowns.sum()),
        "Downtime a year": max(float(plan.downtime_hours.sum()) - hidden, 0),
        "Failed unnoticed a year": hidden,
    }


def figures(
    fleet: Fleet, now: dict[str, float], today: dict[str, float], pinned: dict[str, float] | None
) -> list[Figure]:
    def hours(value: float) -> str:
        return f"{figure(value)} h"

    looks: list[Callable[[float], str]] = [
        partial(phrasing.money, currency=fleet.shared.currency),
        figure,
        hours,
        hours,
    ]
    found = []
    for (label, value), look in zip(now.items(), looks, strict=True):
        detail = f"today {look(today[label])}"
        if pinned:
            detail = f"{phrasing.signed(look(round(value - pinned[label], 6)))} on baseline"
        found.append(Figure(label, look(value), detail))
    return found if fleet.protective.any() else found[:-1]
