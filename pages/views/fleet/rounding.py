"""The fleet's best intervals, rounded to those that a planner uses."""

from dataclasses import dataclass

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.present import fleet_text, phrasing
from pages.present.cells import calendar_time
from pages.present.markup import Row
from pages.views.fleet.listing import rows_table
from pmcore import InputError
from pmcore.fleet.totals import PLANNER_DAYS, Fleet, Plan
from pmcore.forms import Form, Words, ask
from pmcore.records.reader import read_ages
from pmcore.text import figure, listing

_NAMES = {round(days, 6): name for name, days in PLANNER_DAYS.items()} | {np.inf: "never"}


@dataclass(frozen=True, kw_only=True)
class Planner(Form):
    named: str = ask(" ".join(PLANNER_DAYS), Words("Planner's intervals", 80))
    own: str = ask("", Words("Your own, in days", 200, "Such as: 14 730 1095"))


def planner_days() -> list[float]:
    planner = state.form("planner", Planner())
    if unknown := set(planner.named.split()) - PLANNER_DAYS.keys():
        state.edit("planner", "named", Planner.named)
        raise InputError(
            f"The planner's intervals (planner.named) cannot include {listing(map(repr, unknown))}."
        )
    return [*(PLANNER_DAYS[name] for name in planner.named.split()), *read_ages(planner.own)]


def tab(fleet: Fleet) -> None:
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
    if not fleet._unpriced.all():
        page.say(
            "Rounding changes the fleet's cost by "
            f"{phrasing.signed(phrasing.money(extra.sum(), currency))} a year. A row that changes "
            "takes whichever does best on the criterion within its limits, not the nearest."
        )
    chances = fleet_text.dead_chances(fleet, snapped)

    def row_of(row: int) -> Row:
        s, best, chosen = (
            fleet.assets[row].scenario,
            fleet.best.interval[row],
            snapped.interval[row],
        )
        exact = (
            calendar_time(best / s.use) if 0 < best < np.inf else phrasing.interval(best, "days")
        )
        if not fleet.best.answered[row]:
            return Row([s.name], note=fleet.reason(row))
        if fleet._unsure[row]:
            return Row([s.name, exact], note="Its records cannot tell yet, so it stays as it is.")
        if fleet.decision.action[row] == "keep":
            return Row([s.name, exact], note="It keeps today's practice, so nothing is rounded.")
        if fleet.is_uneven(snapped, row):
            return Row([s.name], note="Its tests are uneven, so nothing is rounded.")
        if not snapped.answered[row]:
            return Row(
                [s.name, exact], note="None of these is within its limits: it keeps its own."
            )
        days = round(365 * chosen / s.use, 6)
        cells = [
            _NAMES.get(days, f"every {figure(days, 6)} days"),
            phrasing.interval(chosen, s.symbol),
        ]
        price = phrasing.money(extra[row], currency, decimals=2)
        if fleet._unpriced[row]:
            price = fleet_text.NOT_PRICED
        return Row([s.name, exact, *cells, price], note=fleet_text.row_note(chances, row))

    header = ["Asset", "Plan", "Rounded to", "Which is", "Rounding costs a year"]
    rows_table(fleet, header, row_of, {"Cost of rounding": extra}, fleet.findings)


def snapped_if_any(fleet: Fleet) -> Plan | None:
    days = planner_days()
    return fleet.snapped(days) if days else None
