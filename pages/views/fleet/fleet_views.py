"""The fleet page's chart and tables."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.kit.navigation import HOME, script
from pages.present import phrasing
from pages.present.charts.chart import Chart, axis, listed
from pages.present.markup import Figure, Row
from pages.present.palette import GREY, RED, SKY, VIOLET
from pmcore import InputError
from pmcore.fleet.register import Register, with_shared_goals
from pmcore.fleet.totals import PLANNER_DAYS, Fleet, Plan
from pmcore.forms import Form, Words, ask
from pmcore.records.reader import read_ages
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.sheets import Sheet
from pmcore.text import calendar_time, counted, figure, listing

_PLANNER_NAMES = {round(days, 6): name for name, days in PLANNER_DAYS.items()} | {np.inf: "never"}
_MOST_BARS = 20
_MOST_ROWS = 200
_FINDINGS = {
    "Too rarely": RED,
    "Too often": SKY,
    "Needless": VIOLET,
    "About right": GREY,
    "No answer": GREY,
}


@dataclass(frozen=True, kw_only=True)
class Planner(Form):
    named: str = ask("weekly monthly quarterly yearly", Words("Planner's intervals", 80))
    own: str = ask("", Words("Your own, in days", 200, "Such as: 14 730 1095"))


@dataclass
class _Opened:
    row: bool = False


def left_out(fleet: Fleet, register: Register) -> str:
    parts = []
    if register.rejects:
        parts.append(f"The totals leave out {counted(len(register.rejects), 'bad row')}.")
    if kept := int((~fleet.best.answered).sum()):
        parts.append(f"For {counted(kept, 'row')} there is no answer, so today's interval stays.")
    return " ".join(parts)


def headline(fleet: Fleet, register: Register) -> None:
    currency, saving = fleet.shared.currency, float(fleet.savings(fleet.best).sum())
    verb = "saves" if saving >= 0 else "adds"
    wrong = {
        "Too rarely": "maintained too rarely",
        "Too often": "too often",
        "Needless": "needlessly",
    }
    counts = listing(f"{fleet.findings.count(key):,} {words}" for key, words in wrong.items())
    hours = fleet.best.downtime_hours.sum() - fleet.today.downtime_hours.sum()
    downtime = f"Downtime {'rises' if hours > 0 else 'falls'} by {figure(abs(hours))} h a year."
    page.answer(
        f"Choosing by {GOALS[fleet.shared.goal].noun} {verb} "
        f"{phrasing.money(abs(saving), currency)} a year.",
        f"{downtime} Of {counted(len(fleet.assets), 'asset type')}: {counts}. "
        f"{left_out(fleet, register)}",
        [
            Figure("Units", figure(fleet.quantities.sum(), 9)),
            *(
                Figure(
                    label,
                    show(getattr(fleet.best, name).sum()),
                    f"today {show(getattr(fleet.today, name).sum())}",
                )
                for label, name, show in (
                    ("Cost a year", "cost", partial(phrasing.money, currency=currency)),
                    ("Downtime hours a year", "downtime_hours", partial(figure)),
                    ("Breakdowns a year", "breakdowns", partial(figure)),
                )
            ),
        ],
        state.visit().uploads["register"].name,
    )


def pareto_chart(fleet: Fleet) -> Chart:
    savings, top = fleet.savings(fleet.best), fleet.ranking[:_MOST_BARS]
    title = f"The {len(top)} largest savings" if len(fleet.assets) > len(top) else ""
    chart = Chart(title, f"Saving a year ({fleet.shared.currency})")
    names = [fleet.assets[row].scenario.name for row in top]
    short = [name if len(name) < 25 else f"{name[:23]}…" for name in names]
    chart.layout["xaxis"] |= {"tickvals": list(range(len(top))), "ticktext": listed(short)}
    for finding, colour in _FINDINGS.items():
        if places := [place for place, row in enumerate(top) if fleet.findings[row] == finding]:
            hover = {"hovertext": listed([names[place] for place in places]), "hoverinfo": "text+y"}
            chart.bars(finding, places, savings[top][places], colour, width=0.75, **hover)
    gains = np.maximum(savings, 0)
    if 0 < gains.sum() < np.inf:
        running = 100 * gains[top].cumsum() / gains.sum()
        chart.line(
            "Cumulative share",
            range(len(top)),
            running,
            GREY,
            yaxis="y2",
            mode="lines+markers",
            hoverinfo="y",
        )
        side = {
            "overlaying": "y",
            "side": "right",
            "showgrid": False,
            "tickmode": "linear",
            "dtick": 25,
        }
        chart.layout["yaxis2"] = axis("Share of all savings (%)", (0, 104)) | side
    slanted = len(top) > 5
    chart.layout["xaxis"]["tickangle"] = 25 * slanted
    chart.layout["margin"] |= {"l": 95, "r": 70, "b": 48 + 30 * slanted + 20 * bool(title)}
    chart.layout["barmode"] = "overlay"
    chart.layout["xaxis"]["range"] = [-0.6, len(top) - 0.4]
    return chart


def _cut_note(fleet: Fleet) -> str:
    return (
        f"The first {_MOST_ROWS} rows; the export has all."
        if len(fleet.assets) > _MOST_ROWS
        else ""
    )


def assets_tab(fleet: Fleet) -> None:
    savings, rows = fleet.savings(fleet.best), []
    for row in fleet.ranking[:_MOST_ROWS]:
        asset, s = fleet.assets[row], fleet.assets[row].scenario
        cells = [s.name, KINDS[s.kind].label, fleet.findings[row], figure(asset.quantity, 9)]
        cells.append(phrasing.interval(s.today_interval, s.symbol))
        if fleet.best.answered[row]:
            cells.append(phrasing.interval(fleet.best.interval[row], s.symbol))
            cells.append(phrasing.span(fleet.bands[:, row], s.symbol))
            cells.append(phrasing.money(savings[row], fleet.shared.currency))
            rows.append(Row(cells, note="Life from your records" * asset.fitted))
        else:
            rows.append(Row(cells, note="This criterion has no answer here."))
    header = ["Asset", "Kind", "Finding", "Units", "Today", "Best", "Band", "Saving a year"]
    page.table(header, rows, _cut_note(fleet), words=3)

    def remember(row: int) -> None:
        state.load(with_shared_goals(fleet.assets[row], fleet.shared))
        state.memory(_Opened).row = True

    names = {
        row: f"{fleet.assets[row].scenario.name} (row {fleet.assets[row].row})"
        for row in fleet.ranking
    }
    controls.select("open-row", "Open a row on the Compare criteria page", names, None, remember)


def follow_opened_row() -> None:
    if (opened := state.memory(_Opened)).row:
        opened.row = False
        st.switch_page(script(HOME))


def totals_tab(fleet: Fleet, register: Register) -> None:
    totals, currency = fleet.totals_sheet, fleet.shared.currency
    keys = ["today", *GOALS]
    rows = [
        Row(
            [
                label,
                phrasing.money(cost, currency),
                phrasing.money(saving, currency),
                *map(figure, rest),
            ],
            key,
            chosen=key == fleet.shared.goal,
        )
        for key, (label, cost, saving, *rest) in zip(keys, totals.rows, strict=True)
    ]
    note = "A row for which a criterion has no answer, or makes no sense, keeps today's interval."
    page.table(totals.header, rows, f"{note} {left_out(fleet, register)}")


def planner_days() -> list[float]:
    planner = state.form("planner", Planner())
    if unknown := set(planner.named.split()) - PLANNER_DAYS.keys():
        state.edit("planner", "named", Planner.named)
        raise InputError(
            f"The planner's intervals (planner.named) cannot include {listing(map(repr, unknown))}."
        )
    return [*(PLANNER_DAYS[name] for name in planner.named.split()), *read_ages(planner.own)]


def snap_tab(fleet: Fleet) -> None:
    named = [
        name for name in state.form("planner", Planner()).named.split() if name in PLANNER_DAYS
    ]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        binding = bound(
            "planner-named", named, lambda names: state.edit("planner", "named", " ".join(names))
        )
        st.pills(
            "Planner's intervals",
            list(PLANNER_DAYS),
            selection_mode="multi",
            default=named,
            **binding,
        )
        controls.fields("planner", ["own"])
    snapped, currency = fleet.snapped(planner_days()), fleet.shared.currency
    extra = fleet.savings(fleet.best) - fleet.savings(snapped)
    page.say(
        "Rounding changes the fleet's cost by "
        f"{phrasing.signed(phrasing.money(extra.sum(), currency))} a year. Each row takes "
        "whichever does best on the criterion, not the nearest."
    )
    rows = []
    for row in np.argsort(-extra, kind="stable")[:_MOST_ROWS].tolist():
        s, best, chosen = (
            fleet.assets[row].scenario,
            fleet.best.interval[row],
            snapped.interval[row],
        )
        exact = calendar_time(best / s.use) if 0 < best < np.inf else phrasing.interval(best, "")
        if not fleet.best.answered[row]:
            rows.append(Row([s.name], note="This criterion has no answer here."))
        elif not snapped.answered[row]:
            rows.append(
                Row([s.name, exact], note="None of these meets its target, so it keeps its own.")
            )
        else:
            days = round(365 * chosen / s.use, 6)
            planned = _PLANNER_NAMES.get(days, f"every {figure(days, 6)} days")
            rows.append(
                Row(
                    [
                        s.name,
                        exact,
                        planned,
                        phrasing.interval(chosen, s.symbol),
                        phrasing.money(round(extra[row], 2), currency),
                    ]
                )
            )
    page.table(
        ["Asset", "Best", "Rounded to", "Which is", "Rounding costs a year"], rows, _cut_note(fleet)
    )


def snapped_if_any(fleet: Fleet) -> Plan | None:
    days = planner_days()
    return fleet.snapped(days) if days else None


def rejects_sheet(register: Register) -> Sheet:
    return Sheet("Left out", ["Row", "Name", "Reason"], register.rejects)
