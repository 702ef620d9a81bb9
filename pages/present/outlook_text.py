"""What is due, whether it can wait, the budget and the spares, in words and tables."""

import math
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from pages.present import advice, phrasing
from pages.present.markup import Figure
from pages.present.phrasing import interval, money, risk
from pmcore import Scenario
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.provenance import doubts
from pmcore.studies.outlook import AssetOutlook, age_question
from pmcore.text import counted, figure, percent

_LONG_JOBS = 0.05
_ASSUMED_UNTIL_SET = ("tolerated_risk",)


class Answer(NamedTuple):
    headline: str
    rest: str
    figures: list[Figure]


def _day(ahead: AssetOutlook, wait: float, today: date) -> str:
    return phrasing.day_after(365 * wait / ahead.scenario.use, today)


def which_units(s: Scenario) -> Answer:
    """The question that comes before any date, where one age is given for several units."""
    return Answer(
        age_question(s),
        "One age is entered, and there are several units. The dates, the budget and the spares "
        "all rest on which is meant.",
        [],
    )


def _some_of(ahead: AssetOutlook, count: float) -> str:
    total = int(ahead.scenario.quantity)
    if ahead.others_up_to:
        return "the one whose age is known"
    if total == 1:
        return "it"
    return f"all {total:,}" if count == total else f"{int(count):,} of the {total:,}"


def what_is_due(ahead: AssetOutlook, today: date) -> str:
    s, units = ahead.scenario, ahead.units
    verb = KINDS[s.kind].verb
    if math.isinf(ahead.interval):
        return "Plan no work, and budget for breakdowns."
    if math.isinf(ahead.due):
        return "Plan no more work: the service life ends before the next job."
    which = _some_of(ahead, units.counts[ahead.waits == ahead.due].sum())
    if not ahead.overdue:
        wait, day = interval(ahead.due, s.symbol), _day(ahead, ahead.due, today)
        soon = 365 * ahead.due < s.use
        return f"{verb} {which} {'today' if soon else f'in {wait}, on {day}'}."
    if ahead.late_by <= 1e-6 * ahead.interval:
        return f"{verb} {which} now: the job is due."
    latest = "the latest" if len(units.ages) > 1 else "each" if units.total > 1 else "it"
    return f"{verb} {which} now: {latest} is {interval(ahead.late_by, s.symbol)} overdue."


def _the_plan(ahead: AssetOutlook) -> str:
    """The decision in a sentence, with the yearly cost that the other pages give."""
    s, decision = ahead.scenario, ahead.decision
    every = f"every {interval(ahead.interval, s.symbol)}"
    if decision.uneven:
        plan = f"The plan is uneven tests, the first at {interval(ahead.interval, s.symbol)}"
    elif decision.action == "change":
        plan = f"The plan is {every if ahead.interval < math.inf else 'no planned work'}"
    else:
        plan = "Today's practice stands" + (f", {every}" if ahead.interval < math.inf else "")
    return f"{plan}, at {phrasing.cost(decision.cost, s.currency)} a year on average."


def budget(ahead: AssetOutlook, today: date) -> Answer:
    s, plan, now = ahead.scenario, ahead.plan, ahead.today
    cash, years = plan.planned_cost + plan.breakdown_cost, counted(s.horizon, "year")
    first_year = phrasing.cost(cash[0], s.currency)
    rest = f"{_the_plan(ahead)} Budget {first_year} of cash for the next 12 months."
    rate = f"at {figure(s.discount_percent)} %" if s.discount_percent else "not discounted"
    figures = [
        Figure(f"Cash over {years}", phrasing.cost(cash.sum(), s.currency)),
        Figure("Value of lost output", money(plan.downtime_cost.sum(), s.currency)),
        Figure("Present value of both", money(plan.present_value, s.currency), rate),
    ]
    if now and now is not plan:
        saving = round(now.present_value - plan.present_value, 2)
        label = "Present value saved" if saving >= 0 else "Present value added"
        against = f"against today's {money(now.present_value, s.currency)}"
        figures.append(Figure(label, money(abs(saving), s.currency), against))
        if saving < 0 < ahead.decision.saving:
            yearly = money(ahead.decision.saving, s.currency)
            rest += (
                f" Over just {years} from the present age it costs more than today's practice, "
                f"but over the asset's life it saves {yearly} a year."
            )
    return Answer(what_is_due(ahead, today), rest, figures)


def _about_the_start(ahead: AssetOutlook) -> list[str]:
    """Lists the assumptions made about the units' ages and past jobs."""
    s, lines = ahead.scenario, []
    if ahead.others_up_to:
        lines.append(
            "Dates and waiting are for the one unit. For the budget and the spares, the others' "
            f"ages are taken as evenly spread up to {interval(ahead.others_up_to, s.symbol)}."
        )
    if s.ages_are == "same" and not s.age and s.origin == "own":
        lines.append("It is taken as new: set its present age in the sidebar.")
    if not ahead.oldest:
        return lines
    if ahead.timeline.falls_due is None and ahead.interval < math.inf:
        job, since = KINDS[s.kind].job, ahead.since_last_job
        if (since == ahead.units.ages).all():
            lines.append(f"By today's practice, there has been no {job} since the last renewal.")
        elif len(since) == 1:
            ago = interval(since[0], s.symbol)
            lines.append(f"By today's interval, the last {job} was {ago} ago.")
    if "restoration" in s.job_inputs and s.restoration < 1:
        lines.append("It is taken to have been as new when its present age began.")
    random = (s.family == "exponential" or s.wear_out == 1) and s.modes == "1"
    if math.isinf(ahead.interval) and random and not KINDS[s.kind].hides_failures:
        lines.append("It fails at random, so its age does not change its risk.")
    return lines


def notes(ahead: AssetOutlook, asked: Sequence[str] = ()) -> list[str]:
    """Lists what to check before acting. `asked` names the inputs of the question being shown."""
    s, comparison = ahead.scenario, ahead.comparison
    lines = advice.against_today(s, ahead.option, comparison.today)
    if (share := s.share_of_year(ahead.option.stopped_hours)) > _LONG_JOBS:
        lines.append(f"Jobs take {percent(share, 2)} of the time, so this budget is too high.")
    if s.horizon * s.use > ahead.life_left * (1 + 1e-9) and "shutdown_days" not in asked:
        years = figure(ahead.life_left / s.use)
        lines.append(f"The service life ends within {years} years; nothing is counted after it.")
    lines += _about_the_start(ahead)
    found, dates = doubts(s), [name for name in ("shutdown_days", "lead_days") if name in asked]
    unset = [n for n in dates if s.origin == "own" and getattr(s, n) == s.added()[n]]
    unset += [n for n in _ASSUMED_UNTIL_SET if n in asked and not s.is_confirmed(n)]
    return lines + advice.guesses(s, found._replace(assumed=unset + found.assumed))


def budget_table(ahead: AssetOutlook) -> tuple[list[str], list[list[str]]]:
    s, plan = ahead.scenario, ahead.plan
    columns = ahead.budget_columns()
    cells = {
        title: [money(v, s.currency, decimals=2) for v in values]
        for title, values in columns.items()
    }
    cells["90 % range"] = [
        phrasing.money_span(ends, s.currency, decimals=2) for ends in plan.cost_range.T
    ]
    if ahead.today:
        cells["Today's practice"] = [money(v, s.currency, decimals=2) for v in ahead.today.cost]
    rows = zip(*cells.values(), strict=True)
    return ["Year", *cells], [[str(year), *row] for year, row in enumerate(rows, 1)]


def _waiting_verdict(ahead: AssetOutlook, today: date) -> str:
    s, within = ahead.scenario, ahead.act_within
    if within < math.inf:
        when = f"by {_day(ahead, within, today)}" if 365 * within >= s.use else "now"
        count = ahead.overdue or ahead.at_stake.total
        which = _some_of(ahead, count)
        when = "now" if ahead.overdue else when
        return f"Do not wait for the shutdown: {KINDS[s.kind].verb.lower()} {which} {when}."
    if ahead.risk(ahead.shutdown) <= s.tolerated_risk:
        return f"It can wait for the shutdown on {_day(ahead, ahead.shutdown, today)}."
    if math.isinf(ahead.due):
        return "There is nothing to bring forward: the plan leaves it alone."
    if ahead.acting_now_helps:
        return "Keep to the plan: even acting now would leave more risk than you accept."
    return "There is nothing to bring forward: acting now would not lower the risk."


def _waiting_risk(ahead: AssetOutlook) -> str:
    s, wait = ahead.scenario, ahead.shutdown
    chance, several = float(ahead.risk(wait)), ahead.units.total > 1
    hidden, expected = KINDS[s.kind].hides_failures, ahead.expected_failures(wait)
    said = f"{'a' if risk(chance)[0].isdigit() else 'an'} {risk(chance)} risk"
    if hidden:
        who = f"at least one of the {int(s.quantity):,}" if several else "it"
        text = f"By the shutdown, there is {said} that {who} has failed unnoticed"
    else:
        who = f"the {int(s.quantity):,} run" if several else "it runs"
        event = "at least one breakdown" if several else "a breakdown"
        text = f"In the {figure(wait)} {s.symbol} to the shutdown, {who} {said} of {event}"
    if several:
        text += f" ({figure(round(expected, 4))} expected)"
    side = "within" if chance <= s.tolerated_risk else "above"
    whose = "you accept" if s.is_confirmed("tolerated_risk") else "taken as acceptable"
    return f"{text}, {side} the {percent(s.tolerated_risk)} {whose}."


def _waiting_money(ahead: AssetOutlook) -> tuple[str, list[Figure]]:
    s, wait = ahead.scenario, ahead.shutdown
    if math.isnan(extra := float(ahead.extra_cost(wait))):
        each = s.corrective_cost + s.corrective_hours * s.downtime_cost
        amount = money(round(ahead.expected_failures(wait) * each, 2), s.currency)
        text = f" Putting those failures right costs {amount} on average."
        if s.discount_percent:
            text += " The discount rate does not bear on that."
        return text, [Figure("Failures meanwhile cost", amount, "on average")]
    verb, amount = "saves" if extra < 0 else "costs", money(round(abs(extra), 2), s.currency)
    apart = bool(round(extra, 2)) and (extra < 0) == (ahead.risk(wait) > s.tolerated_risk)
    text = f" {'Yet on' if apart else 'On'} average, waiting {verb} {amount}"
    text += ": risk and money pull apart." if apart else "."
    against = "on average, against acting now"
    if ahead.at_stake.total < ahead.units.total:
        against += f" on {_some_of(ahead, ahead.at_stake.total)}"
    return text, [Figure(f"Waiting {verb}", amount, against)]


def waiting(ahead: AssetOutlook, today: date) -> Answer:
    s, wait, kind = ahead.scenario, ahead.shutdown, KINDS[ahead.scenario.kind]
    event = "an unnoticed failure" if kind.hides_failures else "a breakdown"
    priced, amounts = _waiting_money(ahead)
    rest = _waiting_risk(ahead) + priced
    if wait > ahead.allowed_wait * (1 + 1e-6):
        own = s.longest and s.latest_allowed >= s.longest * (1 - 1e-6)
        limit = "the longest allowed interval" if own else "the longest that your floors allow"
        rest += f" The shutdown is beyond {limit}."
    elif math.isinf(ahead.act_within) and ahead.due < wait:
        due = "already due" if ahead.overdue else "due before then"
        rest += f" By the plan, it is {due}."
    if ahead.longest_wait * (1 + 1e-6) < ahead.act_within < math.inf:
        rest += " No one date keeps that many units within the risk, so have spares ready."
    latest = f"Latest date within {percent(s.tolerated_risk)}"
    if ahead.longest_wait >= ahead.allowed_wait:
        latest = "Latest date within your limits"
    figures = [
        Figure(f"Chance of {event}", risk(float(ahead.risk(wait))), "before the shutdown"),
        *amounts,
        Figure(latest, _day(ahead, ahead.longest_wait, today) if ahead.longest_wait else "now"),
    ]
    if ahead.due < math.inf:
        due = _day(ahead, ahead.due, today) if ahead.due else "now"
        figures.append(Figure(f"Next {kind.job} due", due))
    return Answer(_waiting_verdict(ahead, today), rest, figures)


def spares(ahead: AssetOutlook) -> Answer:
    s, plan, demand = ahead.scenario, ahead.plan, ahead.demand
    stock = demand.stock(s.stock_chance)
    covered = float(np.interp(stock, demand.stocks, demand.covered))
    rest = (
        f"That covers breakdowns in the worst {counted(s.lead_days, 'day')} of the next "
        f"{counted(s.horizon, 'year')}, with at least the {percent(s.stock_chance, 4)} chance that "
        "you ask for."
    )
    figures = [
        Figure("Breakdowns in that time", figure(round(demand.mean, 5)), "on average"),
        Figure("Chance that the stock lasts", risk(covered)),
        Figure("Parts a year for breakdowns", figure(plan.failures.mean()), "on average"),
    ]
    if jobs := plan.preventive_jobs.mean():
        if plan.checks.any():
            job = KINDS[s.kind].job
            rest += f" Parts for what the {job}s call for are extra, and cannot be ordered by date."
        else:
            rest += " Order the parts for planned jobs by their dates."
        figures.append(Figure("Parts a year for planned jobs", figure(jobs), "not in this stock"))
    return Answer(
        f"Keep {counted(stock, 'spare')} in stock." if stock else "Keep no spare in stock.",
        rest,
        figures,
    )
