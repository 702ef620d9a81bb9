"""The shared shutdowns of a register's production lines, with intervals in years."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.fleet._batches import Batch
from pmcore.fleet._limited import calendar_batches, empty_curves, limited_curves
from pmcore.fleet.curves import Curves
from pmcore.fleet.shutdowns import SharedShutdowns, best_stops
from pmcore.fleet.totals import Fleet
from pmcore.job_calendar import Job, dated_jobs, even_ages
from pmcore.scenario.kinds import KINDS
from pmcore.sheets import Sheet

_FEW_ROWS = 60
_NO_FIT = "No shared stop keeps it within its limits."
_MOST_TRIES = 8
_TOKEN_PRICE = 1e-9
_NEAR_TODAY = 1.25
"""A job whose records cannot tell moves by at most this factor, to meet a stop."""


class Line(NamedTuple):
    name: str
    rows: list[int]
    stop_cost: float
    stops: SharedShutdowns

    @property
    def saving(self) -> float:
        saving = self.stops.separate_cost_rate - self.stops.cost_rate
        # The cost of separate stops is read from tables, which are no finer than this.
        return saving if abs(saving) > 1e-3 * self.stops.cost_rate else 0.0


def lines_of(fleet: Fleet, lines: Mapping[int, str], stop_costs: Mapping[str, float]) -> list[Line]:
    """Plan shared stops for each line that has a cost of a stop, the largest saving first.

    Every job keeps to its limits, and no device is tested less than today. A job that cannot keep
    to them on any calendar is left out of its line's costs, and its multiple is NaN. A job whose
    records cannot tell stays near today's interval.
    """
    members: dict[str, list[int]] = {}
    for place, asset in enumerate(fleet.assets):
        if (name := lines.get(asset.row, "")) in stop_costs:
            members.setdefault(name, []).append(place)
    wanted = np.isin(
        np.arange(len(fleet.assets)), [row for rows in members.values() for row in rows]
    )
    batches = calendar_batches(fleet, wanted & (fleet._decision_under("cost").basis != "limits"))
    curves, found = _calendar_curves(fleet, batches), {}
    for _ in range(_MOST_TRIES):
        for done, (name, rows) in enumerate(members.items()):
            found[name] = Line(name, rows, stop_costs[name], _stops(curves, rows, stop_costs[name]))
            if fleet.progress and done % 100 == 99:
                fleet.progress(done / len(members))
        years = np.full(len(fleet.assets), np.nan)
        for line in found.values():
            years[line.rows] = line.stops.multiples * line.stops.base
        costs = _costs_at(batches, years)
        # A floor can fail between two tabulated intervals that meet it. Its line tries again.
        broken = np.isinf(costs)
        for row in np.flatnonzero(broken):
            nearest = np.abs(np.log(curves.intervals[:-1, row] / years[row])).argmin()
            curves.cost[nearest, row] = np.inf
        members = {name: rows for name, rows in members.items() if broken[rows].any()}
        if not members:
            break
    exact = (_costing(line, costs[line.rows]) for line in found.values())
    return sorted(exact, key=lambda line: -line.saving)


def _calendar_curves(fleet: Fleet, batches: Sequence[Batch]) -> Curves:
    tables, today = empty_curves(fleet), fleet.allowed_today
    longest = np.where(fleet.protective, today, np.inf)
    unsure = fleet._decision_under("cost").action == "unsure"
    for done, (rows, batch) in enumerate(batches):
        by_target = fleet._by_target_alone[rows].any()
        wished = batch.latest_allowed if by_target else batch.advice("cost").interval
        best = np.where(unsure[rows], today[rows], np.minimum(wished, longest[rows]))
        tables[:, :, rows] = limited_curves(batch, best, today[rows], longest[rows])
        if fleet.progress and len(fleet.assets) > _FEW_ROWS:
            fleet.progress(done / len(batches))
    intervals, _, cost = tables
    # Where tests have no price, every interval within the target ties. The fewest tests then win.
    cost[:, fleet._by_target_alone] += _TOKEN_PRICE / intervals[:, fleet._by_target_alone]
    # A device that is untested today is not left so on cost alone, while its stake is not said.
    cost[-1, fleet._stake_open] = np.inf
    years = today / fleet.column("use")
    near = (intervals >= years / _NEAR_TODAY) & (intervals <= years * _NEAR_TODAY)
    cost[~near & unsure & (near & np.isfinite(cost)).any(axis=0)] = np.inf
    return Curves(*tables)


def _stops(curves: Curves, rows: list[int], stop_cost: float) -> SharedShutdowns:
    """The best stops for those of a line's jobs that have an interval within their limits."""
    own, multiples = curves.of(rows), np.full(len(rows), np.nan)
    if not (possible := np.isfinite(own.cost).any(axis=0)).any():
        return SharedShutdowns(np.nan, multiples, np.nan, np.nan)
    stops = best_stops(own.of(possible), stop_cost)
    multiples[possible] = stops.multiples
    return replace(stops, multiples=multiples)


def _costs_at(batches: Sequence[Batch], years: Floats) -> Floats:
    """Each row's cost a year. It is infinite where a limit is broken, and 0 with no interval."""
    costs = np.zeros(len(years))
    for rows, batch in batches:
        planned = ~np.isnan(years[rows])
        interval = np.where(planned, years[rows] * batch.use, np.inf)
        cost = np.where(batch.allows(interval), batch.yearly(batch.scored(interval)).cost, np.inf)
        costs[rows] = np.where(planned, cost, 0)
    return costs


def _costing(line: Line, costs: Floats) -> Line:
    """The line with its jobs' exact costs, or with no stops if one still breaks a limit."""
    stops = replace(line.stops, cost_rate=line.stop_cost / line.stops.base + float(costs.sum()))
    if np.isinf(stops.cost_rate):
        stops = replace(stops, base=np.nan, multiples=np.nan * stops.multiples, cost_rate=np.nan)
    return line._replace(stops=stops)


def lines_sheet(fleet: Fleet, lines: Sequence[Line]) -> Sheet:
    header = [
        "Line",
        "Name",
        "Months between stops",
        "Done at every so many stops",
        "Line's saving a year",
        "Remark",
    ]
    rows = []
    for line in lines:
        for row, multiple in zip(line.rows, line.stops.multiples.tolist(), strict=True):
            name, remark = fleet.assets[row].scenario.name, _NO_FIT if np.isnan(multiple) else ""
            rows.append([line.name, name, 12 * line.stops.base, multiple, line.saving, remark])
    return Sheet("Shutdowns", header, rows)


def stop_dates(fleet: Fleet, line: Line, start: date, years: float) -> list[Job]:
    """Each stop, named with the jobs that are done at it."""
    if np.isnan(line.stops.base):
        raise InputError(f"No shared stops of '{line.name}' keep its jobs within their limits.")
    if line.stops.base > years:
        raise InputError(f"'{line.name}' has no stop within the plan. Plan for more years.")
    stops = dated_jobs(even_ages(line.stops.base, years), 1, start, years, "Stop", line.name)
    assets = [fleet.assets[row].scenario for row in line.rows]
    titles = [f"{KINDS[s.kind].verb.lower()} {s.name}" for s in assets]

    def due(number: int) -> str:
        pairs = zip(titles, line.stops.multiples.tolist(), strict=True)
        return "; ".join(title for title, multiple in pairs if number % multiple == 0)

    return [stop._replace(title=f"Stop {line.name}: {due(stop.number)}") for stop in stops]
