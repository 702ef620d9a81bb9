"""Where are the savings? Each row at its own best interval."""

from dataclasses import replace

import streamlit as st

from pages.kit import controls, page, state
from pages.kit.navigation import HOME
from pages.present import fleet_text, phrasing
from pages.present.charts.fleet_charts import savings_chart
from pages.present.markup import Row
from pages.views.fleet import planner
from pages.views.fleet.listing import rows_table
from pages.views.fleet.plant import EDIT, READ, TAKE, Pinned, Plant, common_tab
from pages.views.scenario.takeaway import table_downloads
from pmcore.fleet.register import with_shared_goals
from pmcore.fleet.totals import Fleet
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.text import counted, figure, listing

_WRONG = {"Too rarely": "maintained too rarely", "Too often": "too often", "Needless": "needlessly"}
_BOTH_TIMES = "Least downtime counts time failed unnoticed too, so it stops for more tests."


def sidebar(_: Plant) -> None:
    discount = ["discount_percent"] * (state.scenario().goal == "value")
    controls.fields(state.SCENARIO, ["goal", "target", "breakdown_weight", *discount])


def _answer(plant: Plant, fleet: Fleet, chances: dict[int, str]) -> None:
    currency, saving = fleet.shared.currency, float(fleet.savings(fleet.best).sum())
    counts = [f"{n:,} {words}" for key, words in _WRONG.items() if (n := fleet.findings.count(key))]
    off = [row for row in fleet.ranking if fleet.findings[row] not in ("About right", "No answer")]
    headline = "Keep today's intervals: none is far from its best."
    if plant.register.rejects:
        bad = counted(len(plant.register.rejects), "row")
        headline = f"Correct the {bad} left out. The rest are about right."
    if off:
        first = fleet.assets[off[0]].scenario.name
        headline = f"Change {counted(len(off), 'interval')}, starting with '{first}'."
    effect = phrasing.adds_or_saves(-saving, phrasing.money(abs(saving), currency))
    goal = GOALS[fleet.shared.goal].noun
    rest = f"With every row at its best for {goal}, the fleet {effect} a year."
    rest += f" Of {counted(len(fleet.assets), 'asset type')}: {listing(counts)}." * bool(counts)
    notes = fleet_text.not_counted(plant.register) + fleet_text.safety(fleet, chances)
    notes += fleet_text.without_today(plant.register)
    if fleet.shared.goal == "availability" and fleet.protective.any():
        notes.append(_BOTH_TIMES)
    if price := float(fleet.price_of_limits.sum()):
        notes.append(
            f"The longest allowed intervals cost {phrasing.money(price, currency)} a year."
        )
    if kept := int((~fleet.best.answered).sum()):
        notes.append(f"For {counted(kept, 'row')} there is no answer, so today's interval stays.")
    then = state.memory(Pinned).fleet
    best, today = (fleet_text.totals(fleet, plan) for plan in (fleet.best, fleet.today))
    figures = fleet_text.figures(
        fleet, best, today, fleet_text.totals(then, then.best) if then else None
    )
    page.answer(headline, rest, figures, plant.upload.name, notes)


def _open(fleet: Fleet, row: int) -> None:
    asset = fleet.assets[row]
    state.load(replace(with_shared_goals(asset, fleet.shared), quantity=asset.quantity))
    state.go_to(HOME)


def _assets_tab(fleet: Fleet, chances: dict[int, str]) -> None:
    savings, currency = fleet.savings(fleet.best), fleet.shared.currency

    def row_of(row: int) -> Row:
        asset, s = fleet.assets[row], fleet.assets[row].scenario
        cells = [s.name, KINDS[s.kind].label, fleet.findings[row], figure(asset.quantity, 9)]
        cells.append(phrasing.interval(s.today_interval, s.symbol))
        if not fleet.best.answered[row]:
            return Row(cells, note="This criterion has no answer here.")
        cells.append(phrasing.interval(fleet.best.interval[row], s.symbol))
        cells += [
            phrasing.span(fleet.bands[:, row], s.symbol),
            phrasing.money(savings[row], currency),
        ]
        price = fleet.price_of_limits[row]
        limit = f"Its limit costs {phrasing.money(price, currency)} a year." * bool(price)
        notes = (fleet_text.row_note(chances, row), limit, "Life from your records." * asset.fitted)
        return Row(cells, note=" ".join(filter(None, notes)))

    header = ["Asset", "Kind", "Finding", "Units", "Today", "Best", "Band", "Saving a year"]
    orders = {
        "Saving": savings,
        "Cost today": fleet.today.cost,
        "Breakdowns today": fleet.today.breakdowns,
        "Units": fleet.quantities,
    }
    shown = rows_table(fleet, header, row_of, orders, fleet.findings, words=3)
    names = {
        row: f"{fleet.assets[row].scenario.name} (row {fleet.assets[row].row})" for row in shown
    }
    label = "Open a row on the Compare criteria page"
    controls.select("open-row", label, names, None, lambda row: _open(fleet, row))


def _totals_tab(fleet: Fleet) -> None:
    totals, currency = fleet.totals_sheet, fleet.shared.currency
    rows = [
        Row(
            [
                label,
                *(phrasing.money(each, currency) for each in (cost, saving)),
                *map(figure, rest),
            ],
            key,
            chosen=key == fleet.shared.goal,
        )
        for key, (label, cost, saving, *rest) in zip(
            ["today", *fleet.shared.offered_goals], totals.rows, strict=True
        )
    ]
    note = "A row for which a criterion has no answer, or makes no sense, keeps today's interval."
    page.table(totals.header, rows, f"{note} {_BOTH_TIMES * bool(fleet.protective.any())}")


def results(plant: Plant) -> None:
    fleet = plant.fleet
    with page.progress("Solving the rows") as fleet.progress:
        chances = fleet_text.dead_chances(fleet, fleet.best)
        _answer(plant, fleet, chances)
        page.draw(savings_chart(fleet))
        with page.tabs(
            "Assets", EDIT, "Totals by criterion", "Planner's intervals", READ, TAKE
        ) as tab:
            if tab == "Assets":
                _assets_tab(fleet, chances)
            elif tab == "Totals by criterion":
                _totals_tab(fleet)
            elif tab == "Planner's intervals":
                planner.tab(fleet)
            elif tab == TAKE:
                rows, totals = (
                    fleet.results_sheet(planner.snapped_if_any(fleet)),
                    fleet.totals_sheet,
                )
                with st.container(horizontal=True):
                    table_downloads("fleet", lambda: rows, lambda: totals, plant.rejects_sheet)
            else:
                common_tab(plant, tab)
