"""The fleet's savings view, in which each row follows its own decision."""

import numpy as np
import streamlit as st

from pages.kit import controls, my_assets, page, state
from pages.kit.navigation import HOME
from pages.present import fleet_doubt, fleet_targets, fleet_text, phrasing, protection_text
from pages.present.cells import number
from pages.present.charts.fleet_charts import savings_chart
from pages.present.markup import Row
from pages.views.fleet import goals, rounding, stakes
from pages.views.fleet.listing import rows_table
from pages.views.fleet.open_register import (
    READ,
    TAKE,
    OpenRegister,
    Pinned,
    name_the_what_if,
    reading_tab,
)
from pages.views.scenario.takeaway import table_downloads
from pmcore.fleet.totals import Fleet
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.text import counted, listing

_WRONG = {
    "Too rarely": "maintained too rarely",
    "Too often": "too often",
    "Needless": "needlessly",
    "Other kind": "in another way than planned",
}
_NOT_COUNTED = "No saving is counted there, and the table says which way they lean."
_BOTH_TIMES = "Least downtime counts time failed unnoticed too, so it stops for more tests."


def sidebar(opened: OpenRegister) -> None:
    sliders = goals.sliders(opened.mine)
    if idle := fleet_text.idle_goal_inputs(opened.fleet, sliders):
        page.say(idle, "faint")


def _headline(opened: OpenRegister, fleet: Fleet) -> str:
    actions, unanswered = fleet.decision.action, int((~fleet.best.answered).sum())
    if changes := [row for row in fleet.ranking if actions[row] == "change"]:
        # A broken limit is reported before any saving.
        first = next((row for row in changes if fleet.breaks_limits_today[row]), changes[0])
        name, count = fleet.assets[first].scenario.name, counted(len(changes), "interval")
        if len(fleet_targets.forced(fleet)) > 1:
            return f"Change {count}: {fleet_targets.must_change(fleet)}"
        if fleet.savings(fleet.best)[first] > 0 and not fleet._unpriced[first]:
            return (
                f"Change {count}, starting with '{name}': {fleet_text.first_change(fleet, first)}."
            )
        if fleet.breaks_limits_today[first]:
            aim = "target" if fleet._has_target[first] else "limits"
            return f"Change {count}: '{name}' must change to keep to its {aim}."
        return f"Change {count}."
    if unanswered and (fleet._stake_open | fleet.best.answered).all():
        waiting = fleet_text.named_rows(fleet, np.flatnonzero(~fleet.best.answered).tolist())
        if "limits" not in fleet.decision.basis:
            return f"Say what is at stake for {waiting}."
    if unanswered == len(fleet.assets):
        return "No row can be advised on yet."
    if opened.register.rejects:
        bad = counted(len(opened.register.rejects), "row")
        return f"Correct the {bad} left out. No other row is advised to change."
    if unsure := int(fleet._unsure.sum()):
        return f"Change nothing yet: the records cannot tell for {counted(unsure, 'asset')}."
    if unanswered:
        return f"Look into the {counted(unanswered, 'row')} with no answer, and keep the rest."
    return "Keep today's intervals: none is far from its best."


def _effect(fleet: Fleet, goals_differ: bool = False) -> str:
    if "change" not in fleet.decision.action:
        return "Nothing changes, so nothing is saved."
    saving = float(fleet.savings(fleet.best).sum())
    effect = phrasing.adds_or_saves(-saving, phrasing.money(abs(saving), fleet.shared.currency))
    counts = [f"{n:,} {words}" for key, words in _WRONG.items() if (n := fleet.findings.count(key))]
    found = f"Of {counted(len(fleet.assets), 'asset type')}: {listing(counts)}."
    if fleet._unpriced[fleet.decision.action == "change"].all():
        return f"Their targets set the intervals. {found}"
    changes = int((fleet.decision.action == "change").sum())
    total = (
        f"{'That' if changes == 1 else f'The whole plan of {changes:,} changes'} {effect} a year."
    )
    if fleet._by_target_alone[fleet.decision.action == "change"].all():
        return f"Their targets set the intervals. {total} {found}"
    if fleet_targets.forced(fleet):
        return f"{total} That includes what the targets force. {found}"
    if fleet.shared.goal == "cost" and not goals_differ:
        return f"{total} {found}"
    aim = "each asset's own criterion" if goals_differ else GOALS[fleet.shared.goal].noun
    return f"{total} The intervals are chosen for {aim}. {found}"


def _answer(opened: OpenRegister, fleet: Fleet, at_risk: dict[int, str]) -> None:
    notes = fleet_targets.out_of_reach(fleet)
    notes += fleet_text.not_counted(opened.register) + fleet_text.no_answer(fleet)
    notes += fleet_doubt.cannot_tell(fleet, _NOT_COUNTED)
    notes += fleet_text.safety(fleet, at_risk) + fleet_text.broken_limits(fleet, fleet.best)
    notes += fleet_text.without_today(opened.register)
    if not opened.goals_differ:
        notes += fleet_text.chosen_by_cost(fleet)
    notes += fleet_text.unpriced(fleet)
    if fleet.shared.goal == "availability" and fleet.protective.any():
        notes.append(_BOTH_TIMES)
    then = state.memory(Pinned).fleet
    best, today = (fleet_text.totals(fleet, plan) for plan in (fleet.best, fleet.today))
    figures = fleet_text.figures(
        fleet, best, today, fleet_text.totals(then, then.best) if then else None
    )
    rest = f"{_effect(fleet, opened.goals_differ)} {fleet_doubt.total_range(fleet)}".strip()
    page.answer(_headline(opened, fleet), rest, figures, opened.title, notes)


def _open(opened: OpenRegister, row: int) -> None:
    if opened.keys is None:
        state.load(opened.fleet.scenario_of(row))
    elif opened.keys[row] in my_assets.assets():
        my_assets.open_asset(opened.keys[row])
        if goals.tried():
            state.tell("This asset follows its own criterion here, not the one tried on Fleet.")
    state.go_to(HOME)


def _assets_tab(opened: OpenRegister, chances: dict[int, str]) -> None:
    fleet = opened.fleet
    savings, currency = fleet.savings(fleet.best), fleet.shared.currency

    def row_of(row: int) -> Row:
        asset, s = fleet.assets[row], fleet.assets[row].scenario
        cells = [s.name, KINDS[s.kind].label, fleet.findings[row], number(asset.quantity, 9)]
        today = phrasing.interval(s.today_interval, s.symbol)
        cells.append(today)
        if not fleet.best.answered[row]:
            notes = [fleet.reason(row), fleet_text.protection(fleet, fleet.best, row)]
            return Row(cells, note=" ".join(filter(None, notes)))
        if fleet.decision.basis[row] == "today":
            cells.append(today.shown_as("as today", remark="as today"))
        else:
            cells.append(fleet_text.planned(fleet, fleet.best, row))
        cells += [
            "" if fleet._unsure[row] else phrasing.span(fleet.bands[:, row], s.symbol),
            fleet_text.NOT_PRICED
            if fleet._unpriced[row]
            else phrasing.money(savings[row], currency),
        ]
        notes = [fleet.reason(row), fleet_text.row_note(chances, row)]
        if fleet._has_target[row]:
            notes.append(fleet_text.protection(fleet, fleet.best, row))
            notes.append(fleet_targets.row_note(fleet, row))
        if (price := fleet.price_of_limits[row]) >= 0.01:
            notes.append(f"Its limits cost {phrasing.money(price, currency)} a year.")
        if asset.fitted:
            notes.append("Life from your records.")
        notes.append(fleet_doubt.row_note(fleet, row))
        return Row(cells, note=" ".join(filter(None, notes)))

    header = ["Asset", "Kind", "Finding", "Units", "Today", "Plan", "Band", "Saving a year"]
    orders = {
        "Saving": -np.argsort(fleet.ranking).astype(float),
        "Cost today": fleet.today.cost,
        "Breakdowns today": fleet.today.breakdowns,
        "Units": fleet.quantities,
    }
    shown = rows_table(fleet, header, row_of, orders, fleet.findings, words=3)
    if price_of_limits := fleet_text.price_of_limits(fleet):
        page.say(price_of_limits, "faint")
    names = {
        row: f"{fleet.assets[row].scenario.name} (row {fleet.assets[row].row})" for row in shown
    }
    label = "Open a row on the Compare criteria page"
    controls.select("open-row", label, names, None, lambda row: _open(opened, row))


def _totals_tab(opened: OpenRegister) -> None:
    fleet = opened.under_one_goal
    totals = fleet.totals_sheet
    rows = [
        Row(
            [
                label,
                *(fleet_text.total_money(fleet, each) for each in (cost, saving)),
                *map(number, rest),
            ],
            key,
            chosen=key == fleet.shared.goal and not opened.goals_differ,
        )
        for key, (label, cost, saving, *rest) in zip(
            ["today", *fleet.shared.offered_goals], totals.rows, strict=True
        )
    ]
    note = "Cost decides where a criterion does not apply. A row with no answer stays as it is."
    page.table(totals.header, rows, f"{note} {_BOTH_TIMES}" if fleet.protective.any() else note)


def results(opened: OpenRegister) -> None:
    fleet = opened.fleet
    with page.progress("Solving the rows") as fleet.progress:
        chances = fleet_text.dead_chances(fleet, fleet.best)
        # A device that still meets its target is worth a remark. One with none gets a warning.
        within_target = {row: said for row, said in chances.items() if fleet._has_target[row]}
        at_risk = {row: said for row, said in chances.items() if row not in within_target}
        _answer(opened, fleet, at_risk)
        if np.any(fleet.best.answered & ~fleet._unpriced):
            page.draw(savings_chart(fleet))
        name_the_what_if(opened)
        stakes.question(opened)
        if fleet._has_target.any():
            remarks = [*fleet_text.safety(fleet, within_target), protection_text.NO_SIL]
            page.say(" ".join(remarks), "faint")
        with page.tabs("Assets", "Totals by criterion", "Planner's intervals", READ, TAKE) as tab:
            if tab == "Assets":
                _assets_tab(opened, chances)
            elif tab == "Totals by criterion":
                _totals_tab(opened)
            elif tab == "Planner's intervals":
                rounding.tab(fleet)
            elif tab == TAKE:
                rows, totals = (
                    fleet.results_sheet(rounding.snapped_if_any(fleet)),
                    opened.under_one_goal.totals_sheet,
                )
                with st.container(horizontal=True):
                    table_downloads("fleet", lambda: rows, lambda: totals, opened.rejects_sheet)
            else:
                reading_tab(opened)
