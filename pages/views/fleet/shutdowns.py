"""Which jobs share a line's stops."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from pages.kit import controls, page, state
from pages.present import fleet_doubt, fleet_text, phrasing
from pages.present.cells import measured
from pages.present.charts.fleet_charts import stops_chart
from pages.present.markup import Figure, Row
from pages.views.fleet import stakes
from pages.views.fleet.grid import add_columns
from pages.views.fleet.open_register import (
    READ,
    TAKE,
    OpenRegister,
    Pinned,
    go_to_grid,
    name_the_what_if,
    reading_tab,
)
from pages.views.scenario import takeaway
from pmcore import job_calendar
from pmcore.fleet.lines import _NO_FIT, Line, lines_of, lines_sheet, stop_dates
from pmcore.fleet.register import Register
from pmcore.fleet.totals import Fleet
from pmcore.forms import Form, Words, ask
from pmcore.scenario.kinds import KINDS
from pmcore.sheets import to_xlsx
from pmcore.text import counted, listing

_NTH = {1: "every stop", 2: "every second stop", 3: "every third stop", math.inf: "never"}
_MOST_SHOWN = 200


@dataclass(frozen=True, kw_only=True)
class Shown(Form):
    line: str = ask("", Words("Line", 1000))


def _days(years: float) -> str:
    days = 365 * years
    shown = phrasing.interval(round(days, 0 if days > 10 else 2), "days")
    return measured(shown, days, "days")


def _lines(fleet: Fleet, register: Register, name: str = "lines") -> list[Line]:
    return state.remembered(
        name,
        (register, fleet.shared),
        partial(lines_of, fleet, register.lines, register.stop_costs),
    )


def sidebar(opened: OpenRegister) -> None:
    names, shown = {name: name for name in opened.register.stop_costs}, state.form("stops", Shown())
    if len(names) > 1:
        options = {"": "The one that saves most"} | names
        controls.select(
            "line",
            "Line",
            options,
            shown.line if shown.line in names else "",
            partial(state.edit, "stops", "line"),
        )
    takeaway.plan_dates("Start date", beside=False)


def _add_line_columns() -> None:
    add_columns("line", "stop_cost")
    go_to_grid()


def _no_lines(opened: OpenRegister) -> None:
    page.answer(
        "Name the lines that stop together.",
        "Give each row its line or area, and one row of each line the cost of a stop.",
        [],
        opened.title,
    )
    controls.button("Add those two columns", _add_line_columns)


def _advice(line: Line, currency: str) -> tuple[str, str]:
    money, stops = partial(phrasing.money, currency=currency), line.stops
    if math.isnan(stops.base):
        return (
            f"No shared stops of '{line.name}' fit.",
            "No calendar keeps its jobs within their limits. Plan them apart, or ease a limit.",
        )
    if math.isinf(stops.base):
        return (
            f"Plan no stop of '{line.name}'.",
            f"At {money(line.stop_cost)} a stop, its jobs would cost more than they save.",
        )
    jobs = f"Do {counted(int((stops.multiples == 1).sum()), 'job')} at every stop"
    if later := int(((stops.multiples > 1) & (stops.multiples < math.inf)).sum()):
        jobs += f", and {later} at only some"
    effect = phrasing.adds_or_saves(-line.saving, money(abs(line.saving)))
    shared = f"That {effect} a year over stopping for each job."
    return (
        f"Stop '{line.name}' every {_days(stops.base)}.",
        f"{jobs}. {shared if line.saving else 'There is nothing to gain by sharing stops.'}",
    )


def _cost_of(lines: list[Line]) -> float:
    return sum(line.stops.cost_rate for line in lines if not math.isnan(line.stops.base))


def _answer(opened: OpenRegister, line: Line, lines: list[Line]) -> None:
    fleet, stops, pinned = opened.fleet, line.stops, state.memory(Pinned)
    money = partial(phrasing.money, currency=fleet.shared.currency)
    saving, total = sum(each.saving for each in lines), _cost_of(lines)
    detail = f"sharing {phrasing.adds_or_saves(-saving, money(abs(saving)))}"
    if pinned.fleet and pinned.register:
        before = _cost_of(_lines(pinned.fleet, pinned.register, "pinned lines"))
        detail = f"{phrasing.signed(money(round(total - before, 2)))} on baseline"
    figures = [
        Figure("Cost a year, sharing stops", money(stops.cost_rate)),
        Figure("Stopping for each job", money(stops.separate_cost_rate)),
        Figure("Cost of one stop", money(line.stop_cost)),
        Figure("Cost a year, all lines", money(total), detail),
    ]
    notes = fleet_text.not_counted(opened.register) + fleet_text.goes_by_cost(fleet)
    notes += fleet_text.unpriced(fleet)
    notes += fleet_doubt.cannot_tell(fleet, "Such a job stays near today's interval.", "cost")
    unfit = [
        row
        for each in lines
        for row, multiple in zip(each.rows, each.stops.multiples.tolist(), strict=True)
        if math.isnan(multiple)
    ]
    if unfit:
        names = fleet_text.named_rows(fleet, unfit)
        notes.append(f"No shared stop meets the limits of {names}. These costs leave that out.")
    if unpriced := sorted(set(opened.register.lines.values()) - opened.register.stop_costs.keys()):
        notes.append(f"No cost of a stop is given for {listing(map(repr, unpriced[:5]))}.")
    page.answer(*_advice(line, fleet.shared.currency), figures, opened.title, notes)


def _jobs_tab(fleet: Fleet, line: Line) -> None:
    rows = []
    for place in np.argsort(line.stops.multiples, kind="stable")[:_MOST_SHOWN]:
        s, multiple = fleet.assets[line.rows[place]].scenario, float(line.stops.multiples[place])
        if math.isnan(multiple):
            rows.append(Row([s.name, KINDS[s.kind].verb], note=_NO_FIT))
            continue
        years = multiple * line.stops.base
        when = _NTH.get(multiple, f"one stop in {multiple:.0f}")
        intervals = (
            phrasing.interval(each, s.symbol) for each in (years * s.use, s.today_interval)
        )
        rows.append(Row([s.name, KINDS[s.kind].verb, when, *intervals]))
    note = (
        "A part is replaced whatever its age. Every job keeps to its limits, and no protective "
        "device is tested less than today."
    )
    page.table(["Asset", "Job", "At", "Which is every", "Today"], rows, note, words=3)


def _take_away(fleet: Fleet, lines: list[Line]) -> None:
    start, years = takeaway.chosen_dates()
    stopping = (line for line in lines if line.stops.base <= years)
    jobs = sorted(
        (job for line in stopping for job in stop_dates(fleet, line, start, years)),
        key=lambda job: job.day,
    )
    sheets = [lines_sheet(fleet, lines), job_calendar.plan_sheet(jobs, "years")]
    controls.download("Shutdowns of all lines (xlsx)", partial(to_xlsx, sheets), "shutdowns.xlsx")
    if jobs:
        takeaway.job_downloads(jobs, "years")


def _changed_lines(opened: OpenRegister) -> list[str]:
    """Lists how the lines and the costs of their stops differ from the baseline's."""
    then, now = state.memory(Pinned).register or opened.register, opened.register
    money = partial(phrasing.money, currency=opened.currency)
    changes = [
        f"a stop of '{line}' at {money(cost)}, not {money(before)}"
        for line, cost in now.stop_costs.items()
        if (before := then.stop_costs.get(line, 0)) != cost
    ]
    return changes + (["other jobs on the lines"] if then.lines != now.lines else [])


def results(opened: OpenRegister) -> None:
    fleet = opened.fleet
    with page.progress("Planning the stops") as fleet.progress:
        lines = _lines(fleet, opened.register)
    if not lines:
        _no_lines(opened)
        return
    line = next(
        (each for each in lines if each.name == state.form("stops", Shown()).line), lines[0]
    )
    _answer(opened, line, lines)
    if not math.isnan(line.stops.base):
        page.draw(stops_chart(fleet, line, *takeaway.chosen_dates()))
    name_the_what_if(opened, _changed_lines(opened))
    stakes.question(opened)
    with page.tabs("The jobs", "All lines", READ, TAKE) as tab:
        if tab == "The jobs":
            _jobs_tab(fleet, line)
        elif tab == "All lines":
            rows = [
                [
                    each.name,
                    _days(each.stops.base),
                    str(len(each.rows)),
                    phrasing.money(each.saving, fleet.shared.currency),
                ]
                for each in lines[:_MOST_SHOWN]
            ]
            page.table(["Line", "Stops every", "Jobs", "Saving a year"], rows)
        elif tab == TAKE:
            _take_away(fleet, lines)
        else:
            reading_tab(opened)
