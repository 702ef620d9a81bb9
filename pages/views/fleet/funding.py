"""A budget for planned work: where a cut hurts least."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.present import cells, fleet_doubt, fleet_text, phrasing
from pages.present.charts.fleet_charts import budget_chart
from pages.present.markup import Row
from pages.views.fleet import stakes
from pages.views.fleet.listing import rows_table
from pages.views.fleet.open_register import (
    EDIT,
    READ,
    TAKE,
    OpenRegister,
    Pinned,
    go_to_grid,
    name_the_what_if,
    reading_tab,
)
from pages.views.scenario.takeaway import table_downloads
from pmcore.errors import Range
from pmcore.fleet.budget_cut import Budget, Cut
from pmcore.fleet.totals import Fleet
from pmcore.forms import AMOUNT, Choice, Form, Number, ask
from pmcore.text import counted, figure, listing

KEY = "budget"
_STEP = 1000
_BY = Choice("Set the budget as", {"share": "A share of today's", "money": "Money"})


@dataclass(frozen=True, kw_only=True)
class Funding(Form):
    by: str = ask("share", _BY)
    share: float = ask(
        80.0,
        Number(
            "Planned spending",
            "% of today's",
            (0, 200),
            "Checks and planned jobs.",
            Range(0, 1e6),
            2,
        ),
    )
    money: float = ask(
        0.0,
        Number(
            "Planned spending a year", "{currency}", (1e3, 1e7), "Checks and planned jobs.", AMOUNT
        ),
    )
    devices: str = ask(
        "kept",
        Choice(
            "Tests of protective devices", {"kept": "Stay as they are", "freed": "May change too"}
        ),
    )

    def amount(self, today: float) -> float:
        return self.money if self.by == "money" else today * self.share / 100


def _budget(fleet: Fleet, funding: Funding, name: str = "budget") -> Budget:
    freed = funding.devices == "freed"
    return state.remembered(name, (id(fleet), freed), partial(Budget, fleet, freed))


def sidebar(opened: OpenRegister) -> None:
    funding, today = state.form(KEY, Funding()), float(opened.fleet.planned_today.sum())

    def switch(by: str) -> None:
        now = state.form(KEY, Funding())
        amount = now.amount(today)
        share = min(round(100 * amount / today), 1e6) if today else now.share
        state.store(KEY, replace(now, by=by, share=share, money=float(f"{amount:.3g}")))

    if not today and funding.by == "share":
        switch("money")
    by = controls.value_of(KEY, "by")
    controls.select("budget-by", _BY.label, _BY.options, by, switch)
    number = funding.number(by)
    if by == "money" and today:
        number = replace(number, span=(today / 20, today * 2))
    controls.slider(
        f"{KEY}-{by}", number, partial(controls.value_of, KEY, by), partial(state.edit, KEY, by)
    )
    if opened.fleet.protective.any():
        controls.fields(KEY, ["devices"])


def _advice(budget: Budget, cut: Cut, asked: float) -> tuple[str, str]:
    fleet = budget.fleet
    money = partial(phrasing.money, currency=fleet.shared.currency)
    nouns = {"Stretch": "interval", "Shorten": "interval", "Stop": "job", "Start": "job"}
    nouns["Switch"] = "job"
    counts = {how: cut.moves.count(how) for how in nouns}
    moves = listing(f"{how.lower()} {counted(n, nouns[how])}" for how, n in counts.items() if n)
    headline = f"Spend {money(cut.spending)} a year: {moves or 'keep every interval'}."
    cost, today = cut.plan.cost.sum(), fleet.today.cost.sum()
    effect = phrasing.adds_or_saves(cost - today, money(abs(cost - today)))
    rest = f"Against today that {effect} a year in all"
    extra = cut.alike.cost.sum() - cost
    rest += f"; changing every row alike would cost {money(extra)} more." if extra > 0 else "."
    if asked < budget.least * (1 - 1e-9):
        limits = ("longest", "min_reliability", "min_availability")
        needs = {
            "the protected tests": budget.protected.any(),
            "the rows' own limits": any(fleet.column(name).any() for name in limits),
            "the protection targets": budget.freed and fleet._has_target.any(),
            "the tests whose stake is not said": budget.freed and fleet._stake_open.any(),
            "the rows whose records cannot tell": budget._unsure.any(),
            "the rows with no answer": not cut.plan.answered.all(),
        }
        covered = listing(what for what, needed in needs.items() if needed) or "what cannot be cut"
        return f"Raise the budget to at least {money(budget.least)} a year.", (
            f"That covers only {covered}. The total is then {money(cost)} a year, "
            f"against {money(today)} today; the best budget is {money(budget.best)}."
        )
    if asked >= budget.best:
        if asked > 1.01 * cut.spending:
            rest += f" The best plan needs less than your budget of {money(asked)}."
        return headline, f"{rest} More budget than that buys nothing."
    if cut.spending < 0.95 * asked:
        rest += f" The rest of your {money(asked)} is too little for the next job that would pay."
    worth = round(float(budget.total_at(asked) - budget.total_at(asked + _STEP)), 2)
    return headline, f"{rest} The next {money(_STEP)} of budget would save {money(worth)} net."


def _changes_tab(fleet: Fleet, budget: Budget, cut: Cut, chances: dict[int, str]) -> None:
    plan, today = cut.plan, fleet.today
    extra = {
        "Added cost": plan.cost - today.cost,
        "Added breakdowns": plan.breakdowns - today.breakdowns,
        "Added downtime": fleet.stopped_hours(plan) - fleet.stopped_hours(today),
    }

    def row_of(row: int) -> Row:
        s, (cost, breakdowns, hours) = (
            fleet.assets[row].scenario,
            (each[row] for each in extra.values()),
        )
        ends = (
            phrasing.interval(today.interval[row], s.symbol),
            fleet_text.planned(fleet, plan, row),
        )
        changes = (
            phrasing.money(cost, fleet.shared.currency, decimals=2),
            cells.measured(figure(round(breakdowns, 6), 2), breakdowns),
            cells.measured(f"{figure(round(hours, 3), 2)} h", hours, "h"),
        )
        note = fleet_text.row_note(chances, row)
        if not plan.answered[row]:
            note = budget.reason(row)
        elif budget.protected[row]:
            note = "A protective device."
        elif budget._unsure[row]:
            note = "Its records cannot tell yet, so it stays as it is."
        elif fleet._has_target[row]:
            note = fleet_text.protection(fleet, plan, row)
        added: list[str] = [*map(phrasing.signed, changes)]
        if fleet._unpriced[row]:
            added[0] = fleet_text.NOT_PRICED
        return Row([s.name, cut.moves[row], *ends, *added], note=note)

    header = ["Asset", "Change", "Today", "Within the budget", "Cost a year", "Breakdowns a year"]
    rows_table(fleet, [*header, "Downtime a year"], row_of, extra, cut.moves, words=2)


def _against_alike(fleet: Fleet, cut: Cut) -> None:
    plans = {
        "Today": fleet.today,
        "Where it does most good": cut.plan,
        "Every row alike": cut.alike,
    }
    totals = {name: fleet_text.totals(fleet, plan) for name, plan in plans.items()}
    shown = {name: fleet_text.figures(fleet, each, each, None) for name, each in totals.items()}
    rows = [[name, *(each.value for each in figures)] for name, figures in shown.items()]
    page.table(["Spent", *(each.label for each in shown["Today"])], rows)


def _changed_funding(
    budget: Budget, now: Funding, baseline: Budget | None, then: object
) -> list[str]:
    """Lists how the budget that is asked for differs from the baseline's."""
    if not (baseline and isinstance(then, Funding)):
        return []
    money = partial(phrasing.money, currency=budget.fleet.shared.currency)
    new, old = money(now.amount(budget.today)), money(then.amount(baseline.today))
    changes = [f"a budget of {new} a year, not {old}"] if new != old else []
    if now.devices != then.devices:
        changes.append(f"tests of protective devices {'may' if budget.freed else 'may not'} change")
    return changes


def results(opened: OpenRegister) -> None:
    fleet, funding, pinned = opened.fleet, state.form(KEY, Funding()), state.memory(Pinned)
    with page.progress("Pricing each row's intervals") as fleet.progress:
        budget = _budget(fleet, funding)
        cut = budget.within(asked := funding.amount(budget.today))
    baseline = before = None
    if pinned.fleet and isinstance(then := pinned.funding, Funding):
        baseline = _budget(pinned.fleet, then, "pinned budget")
        cut_then = partial(baseline.within, then.amount(baseline.today))
        before = fleet_text.totals(
            pinned.fleet, state.remembered("pinned cut", (baseline, then), cut_then).plan
        )
    chances = fleet_text.dead_chances(fleet, cut.plan)
    today = state.remembered("fleet today", budget, partial(fleet_text.totals, fleet, fleet.today))
    figures = fleet_text.figures(fleet, fleet_text.totals(fleet, cut.plan), today, before)
    notes = fleet_text.not_counted(opened.register) + fleet_text.safety(fleet, chances)
    if stuck := np.flatnonzero(~cut.plan.answered).tolist():
        notes.append(
            f"There is no advice for {fleet_text.named_rows(fleet, stuck)}: see the table."
        )
    notes += fleet_text.broken_limits(fleet, cut.plan) + fleet_text.goes_by_cost(fleet)
    if fleet._unpriced.all():
        why = "No test has a price, so there is no spending to cut. Add it to the register."
        page.answer("Give the cost of a test first.", why, [], opened.title)
        controls.button(EDIT, go_to_grid)
        return
    notes += fleet_text.unpriced(fleet)
    notes += fleet_doubt.cannot_tell(
        fleet, "What a cut would cost is unknown, so none is made.", "cost"
    )
    headline, rest = _advice(budget, cut, asked)
    if cut.spending < budget.today:
        rest += f" {fleet_text.what_suffers(fleet, cut.plan)}"
    page.answer(headline, rest, figures, opened.title, notes)
    page.draw(budget_chart(budget, cut, asked, baseline))
    name_the_what_if(opened, _changed_funding(budget, funding, baseline, pinned.funding))
    stakes.question(opened)
    with page.tabs("What changes", "Against cutting alike", READ, TAKE) as tab:
        if tab == "What changes":
            _changes_tab(fleet, budget, cut, chances)
        elif tab == "Against cutting alike":
            _against_alike(fleet, cut)
        elif tab == TAKE:
            with st.container(horizontal=True):
                table_downloads("fleet-budget", partial(budget.to_sheet, cut), opened.rejects_sheet)
        else:
            reading_tab(opened)
