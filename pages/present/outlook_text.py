"""What is due, whether it can wait, the budget and the spares, in words and tables."""

import math
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from pages.present import advice, phrasing
from pages.present.markup import Figure
from pages.present.phrasing import interval, money, risk
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.provenance import doubts
from pmcore.studies.outlook import Onward
from pmcore.text import counted, figure, percent

_LONG_JOBS = 0.05


class Answer(NamedTuple):
    headline: str
    rest: str
    figures: list[Figure]


def _day(onward: Onward, wait: float, today: date) -> str:
    return phrasing.day_after(365 * wait / onward.scenario.use, today)


def what_is_due(onward: Onward, today: date) -> str:
    s, units = onward.scenario, onward.units
    kind, total = KINDS[s.kind], int(units.total)
    if math.isinf(onward.interval):
        return "Plan no work, and budget for breakdowns."
    first = int(units.counts[onward.waits == onward.due].sum())
    which = (
        "it"
        if total == 1
        else f"all {total:,}"
        if first == total
        else f"{first:,} of the {total:,}"
    )
    if not onward.overdue:
        wait, day = interval(onward.due, s.symbol), _day(onward, onward.due, today)
        soon = 365 * onward.due < s.use
        return f"{kind.verb} {which} {'today' if soon else f'in {wait}, on {day}'}."
    if (late := onward.oldest - onward.interval) <= 0:
        return f"{kind.verb} {which} now: the job is due."
    latest = "the oldest" if len(units.ages) > 1 else "each" if total > 1 else "it"
    return f"{kind.verb} {which} now: {latest} is {interval(late, s.symbol)} overdue."


def budget(onward: Onward, today: date) -> Answer:
    s, plan, now = onward.scenario, onward.plan, onward.today
    cash, years = plan.planned_cost + plan.breakdown_cost, counted(s.horizon, "year")
    every = f"The plan is every {interval(onward.interval, s.symbol)}. " * onward.option.periodic
    rest = f"{every}Budget {phrasing.cost(cash[0], s.currency)} of cash for the next 12 months."
    rate = f"at {figure(s.discount_percent)} %" if s.discount_percent else "not discounted"
    figures = [
        Figure(f"Cash over {years}", phrasing.cost(cash.sum(), s.currency)),
        Figure("Value of lost output", money(plan.downtime_cost.sum(), s.currency)),
        Figure("Present value of both", money(plan.present_value, s.currency), rate),
    ]
    if now:
        saving = money(round(now.present_value - plan.present_value, 2), s.currency)
        against = f"against today's {money(now.present_value, s.currency)}"
        figures.append(Figure("Present value saved", saving, against))
    return Answer(what_is_due(onward, today), rest, figures)


def notes(onward: Onward, asked: Sequence[str] = ()) -> list[str]:
    """`asked` are the inputs of the question at hand."""
    s, comparison = onward.scenario, onward.comparison
    lines = advice.against_today(s, onward.option, comparison.today)
    if comparison.advised.schedule:
        lines.append("Uneven tests are budgeted as the best even ones.")
    if (share := s.share_of_year(onward.option.stopped_hours)) > _LONG_JOBS:
        lines.append(f"Jobs take {percent(share, 2)} of the time, so this budget is too high.")
    if s.horizon * s.use > s.service_span:
        lines.append("The budget runs past the service life.")
    if s.ages_are == "same" and not s.age and s.origin == "own":
        lines.append("It is taken as new: set its present age in the sidebar.")
    found, dates = doubts(s), {"shutdown_days", "lead_days"} & set(asked)
    unset = [n for n in dates if s.origin == "own" and getattr(s, n) == s.added()[n]]
    return lines + advice.guesses(s, found._replace(assumed=unset + found.assumed))


def budget_table(onward: Onward) -> tuple[list[str], list[list[str]]]:
    s, plan = onward.scenario, onward.plan
    columns = onward.budget_columns()
    cells = {
        title: [money(round(v, 2), s.currency) for v in values] for title, values in columns.items()
    }
    cells["90 % range"] = [
        phrasing.money_span(np.round(ends, 2), s.currency) for ends in plan.cost_range.T
    ]
    if onward.today:
        cells["Today's practice"] = [money(round(v, 2), s.currency) for v in onward.today.cost]
    rows = zip(*cells.values(), strict=True)
    return ["Year", *cells], [[str(year), *row] for year, row in enumerate(rows, 1)]


def waiting(onward: Onward, today: date) -> Answer:
    s, wait, latest = onward.scenario, onward.shutdown, onward.longest_wait
    chance, extra = float(onward.risk(wait)), float(onward.extra_cost(wait))
    kind, accepted = KINDS[s.kind], percent(s.tolerated_risk)
    it = (
        "the oldest"
        if len(onward.units.ages) > 1
        else "each one"
        if onward.units.total > 1
        else "it"
    )
    event = "an unnoticed failure" if kind.behaviour == "hidden" else "a breakdown"
    rest = f"In the {figure(wait)} {s.symbol} to the shutdown, {it} runs "
    rest += f"{'a' if risk(chance)[0].isdigit() else 'an'} {risk(chance)} risk of {event}"
    rest += f", {'within' if chance <= s.tolerated_risk else 'above'} the {accepted} you accept."
    figures = [Figure(f"Chance of {event}", risk(chance), "before the shutdown")]
    if not math.isnan(extra):
        verb, amount = "saves" if extra < 0 else "costs", money(round(abs(extra), 2), s.currency)
        apart = bool(round(extra, 2)) and (extra < 0) == (chance > s.tolerated_risk)
        rest += f" {'Yet on' if apart else 'On'} average, waiting {verb} {amount}"
        rest += ": risk and money pull apart." if apart else "."
        figures.append(Figure(f"Waiting {verb}", amount, "on average, against acting now"))
    by = _day(onward, latest, today)
    headline = f"It can wait for the shutdown on {_day(onward, wait, today)}."
    if wait > onward.allowed_wait:
        rest += " The shutdown is beyond the longest allowed interval."
    if wait > min(latest, onward.allowed_wait) * (1 + 1e-6):
        when = f"by {by}" if latest and not onward.overdue else "now"
        headline = f"Do not wait for the shutdown: {kind.verb.lower()} {it} {when}."
        if kind.needs_wear_out and not s.gains_by_renewal and wait <= onward.allowed_wait:
            headline = "Have a spare ready: renewing it early would not lower the risk."
    elif onward.overdue:
        rest += " By the plan, it is already due."
    figures.append(Figure(f"Latest date within {accepted}", by))
    if onward.option.periodic:
        figures.append(
            Figure(f"Next {kind.job} due", _day(onward, onward.due, today) if onward.due else "now")
        )
    return Answer(headline, rest, figures)


def spares(onward: Onward) -> Answer:
    s, plan, demand = onward.scenario, onward.plan, onward.demand
    stock = demand.stock(s.stock_chance)
    covered = float(np.interp(stock, demand.stocks, demand.covered))
    lead = counted(s.lead_days, "day")
    backlog = f" It includes the {onward.overdue:,} due now, so look again once those are done."
    backlog *= bool(onward.overdue)
    failures, jobs = plan.failures.mean(), plan.preventive_jobs.mean()
    return Answer(
        f"Keep {counted(stock, 'spare')} in stock." if stock else "Keep no spare in stock for now.",
        f"That covers breakdowns and planned jobs in the {lead} from today to a delivery, with at "
        f"least the {percent(s.stock_chance, 4)} chance that you ask for.{backlog}",
        [
            Figure("Parts a year", figure(failures + jobs), "on average"),
            Figure("Of those, for breakdowns", figure(failures)),
            Figure("Needed before a delivery", figure(round(demand.mean, 5)), "on average"),
            Figure("Chance that the stock lasts", risk(covered)),
        ],
    )
