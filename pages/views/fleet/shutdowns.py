"""Which jobs share a line's stops."""

import math
from dataclasses import dataclass
from functools import partial

from pages.kit import controls, page, state
from pages.present import fleet_text, phrasing
from pages.present.charts.fleet_charts import stops_chart
from pages.present.markup import Figure, Row
from pages.views.fleet.plant import EDIT, READ, TAKE, Pinned, Plant, common_tab
from pages.views.fleet.register import add_columns
from pages.views.scenario import takeaway
from pmcore import plan
from pmcore.fleet.plant import Line, lines_of, lines_sheet, stop_dates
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
    return phrasing.interval(round(365 * years, 0 if 365 * years > 10 else 2), "days")


def _lines(fleet: Fleet, register: Register, name: str = "lines") -> list[Line]:
    return state.remembered(
        name, register, partial(lines_of, fleet, register.lines, register.stop_costs)
    )


def sidebar(plant: Plant) -> None:
    names, shown = {name: name for name in plant.register.stop_costs}, state.form("stops", Shown())
    if len(names) > 1:
        options = {"": "The one that saves most"} | names
        controls.select(
            "line",
            "Line",
            options,
            shown.line * (shown.line in names),
            partial(state.edit, "stops", "line"),
        )
    takeaway.plan_dates("Start date", beside=False)


def _no_lines(plant: Plant) -> None:
    page.answer(
        "Name the lines that stop together.",
        "Give each row its line or area, and one row of each line the cost of a stop.",
        [],
        plant.upload.name,
    )
    controls.button("Add those two columns", add_columns, plant.table, "line", "stop_cost")
    common_tab(plant, EDIT)


def _answer(plant: Plant, line: Line, lines: list[Line]) -> None:
    money, stops = partial(phrasing.money, currency=plant.fleet.shared.currency), line.stops
    headline = f"Plan no stop of '{line.name}'."
    rest = f"At {money(line.stop_cost)} a stop, its jobs would cost more than they save."
    if stops.base < math.inf:
        each, later = (
            int((stops.multiples == 1).sum()),
            int((stops.multiples[stops.multiples > 1] < math.inf).sum()),
        )
        headline = f"Stop '{line.name}' every {_days(stops.base)}."
        rest = f"Do {counted(each, 'job')} at every stop" + f", and {later} at only some" * bool(
            later
        )
        effect = phrasing.adds_or_saves(-line.saving, money(abs(line.saving)))
        shared = f"That {effect} a year over stopping for each job."
        rest += f". {shared if line.saving else 'There is nothing to gain by sharing stops.'}"
    total, pinned, detail = (
        sum(each.saving for each in lines),
        state.memory(Pinned),
        counted(len(lines), "line"),
    )
    if pinned.fleet and pinned.register:
        before = sum(each.saving for each in _lines(pinned.fleet, pinned.register, "pinned lines"))
        detail = f"{phrasing.signed(money(round(total - before, 2)))} on baseline"
    figures = [
        Figure("Cost a year, sharing stops", money(stops.cost_rate)),
        Figure("Stopping for each job", money(stops.separate_cost_rate)),
        Figure("Cost of one stop", money(line.stop_cost)),
        Figure("Saving a year, all lines", money(total), detail),
    ]
    notes = fleet_text.not_counted(plant.register)
    if unpriced := sorted(set(plant.register.lines.values()) - plant.register.stop_costs.keys()):
        notes.append(f"No cost of a stop is given for {listing(map(repr, unpriced[:5]))}.")
    page.answer(headline, rest, figures, plant.upload.name, notes)


def _jobs_tab(fleet: Fleet, line: Line) -> None:
    rows = []
    for multiple, row in sorted(zip(line.stops.multiples.tolist(), line.rows, strict=True))[
        :_MOST_SHOWN
    ]:
        s, years = fleet.assets[row].scenario, multiple * line.stops.base
        when = _NTH.get(multiple, f"one stop in {multiple:.0f}")
        intervals = (
            phrasing.interval(each, s.symbol) for each in (years * s.use, s.today_interval)
        )
        rows.append(Row([s.name, KINDS[s.kind].verb, when, *intervals]))
    note = "A part is replaced whatever its age. No protective device is tested less than today."
    page.table(["Asset", "Job", "At", "Which is every", "Today"], rows, note, words=3)


def _take_away(fleet: Fleet, lines: list[Line]) -> None:
    start, years = takeaway.chosen_dates()
    stopping = (line for line in lines if line.stops.base <= years)
    jobs = sorted(
        (job for line in stopping for job in stop_dates(fleet, line, start, years)),
        key=lambda job: job.day,
    )
    sheets = [lines_sheet(fleet, lines), plan.plan_sheet(jobs, "years")]
    controls.download("Shutdowns of all lines (xlsx)", partial(to_xlsx, sheets), "shutdowns.xlsx")
    if jobs:
        takeaway.job_downloads(jobs, "years")


def results(plant: Plant) -> None:
    fleet = plant.fleet
    with page.progress("Planning the stops") as fleet.progress:
        lines = _lines(fleet, plant.register)
    if not lines:
        _no_lines(plant)
        return
    line = next(
        (each for each in lines if each.name == state.form("stops", Shown()).line), lines[0]
    )
    _answer(plant, line, lines)
    page.draw(stops_chart(fleet, line, *takeaway.chosen_dates()))
    with page.tabs("The jobs", "All lines", EDIT, READ, TAKE) as tab:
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
            common_tab(plant, tab)
