"""What is due, whether it can wait, the budget and the spares, in words and tables."""

import math
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from pages.present import advice, doubt_text, phrasing, protection_text
from pages.present.cells import measured
from pages.present.markup import Figure
from pages.present.phrasing import money, risk
from pmcore import Scenario
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.provenance import doubts, stake_is_open
from pmcore.studies.outlook import AssetOutlook, age_question
from pmcore.text import calendar_time, counted, figure, percent

_LONG_JOBS = 0.05
_ROUNDING = 1 + 1e-6
_UNPRICED_WORK = {"check_cost": "checks", "corrective_cost": "repairs"}
_PRICED_BY = {"Breakdowns": "corrective_cost", "Downtime": "downtime_cost"}
_PRICED_BY |= {"Failed unnoticed": "downtime_cost"}
_ASSUMED_UNTIL_SET = ("tolerated_risk",)


class Answer(NamedTuple):
    headline: str
    rest: str
    figures: list[Figure]


def is_a_set(s: Scenario) -> bool:
    return bool(KINDS[s.kind].hides_failures and s.installed > 1)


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
    if count == total == 2:
        return "both"
    return f"all {total:,}" if count == total else f"{int(count):,} of the {total:,}"


def _on_its_records(ahead: AssetOutlook, averaged: str) -> str:
    """A further sentence on the failures behind a figure. Empty if the life was typed."""
    said = doubt_text.rests_on(ahead.scenario)
    return said and f" {said[:-1]}, and {averaged} for the doubt that this leaves."


def what_is_due(ahead: AssetOutlook, today: date) -> str:
    said = _next_job(ahead, today)
    if ahead.decision.action == "unsure":
        return f"Until the records can tell, {said[0].lower()}{said[1:]}"
    return said


def _next_job(ahead: AssetOutlook, today: date) -> str:
    s, units = ahead.scenario, ahead.units
    verb = KINDS[s.kind].verb
    if math.isinf(ahead.interval) and s.target_inputs and s.allows(math.inf):
        return protection_text.NO_TESTS_NEEDED
    if math.isinf(ahead.interval):
        return "Plan no work, and budget for breakdowns."
    if math.isinf(ahead.due) and ahead._is_left_alone.any():
        return (
            f"Plan no more work: too little service life is left to repay the {KINDS[s.kind].job}."
        )
    if math.isinf(ahead.due):
        return "Plan no more work: the service life ends before the next job."
    which = _some_of(ahead, units.counts[ahead.waits == ahead.due].sum())
    if not ahead.overdue:
        wait, day = phrasing.interval(ahead.due, s.symbol), _day(ahead, ahead.due, today)
        soon = 365 * ahead.due < s.use
        return f"{verb} {which} {'today' if soon else f'in {wait}, on {day}'}."
    if ahead.late_by <= 1e-6 * ahead.interval:
        return f"{verb} {which} now: the job is due."
    latest = "the latest" if len(units.ages) > 1 else "each" if units.total > 1 else "it"
    return f"{verb} {which} now: {latest} is {phrasing.interval(ahead.late_by, s.symbol)} overdue."


def _its_target(s: Scenario) -> str:
    return f"{percent(1 - s.dead_share_allowed, 6)} of the time"


def _binding_limit(s: Scenario) -> str:
    """Which limit sets the longest interval: the "target", the "longest" itself or the "floors"."""
    if s.longest and s.latest_allowed * _ROUNDING >= s.longest:
        return "longest"
    protective = s.target_inputs and s.latest_allowed * (1 + 1e-4) >= s.longest_protective
    return "target" if protective else "floors"


def _reason(ahead: AssetOutlook) -> str:
    """Why the plan is what it is, as the end of a sentence."""
    s, decision = ahead.scenario, ahead.decision
    if ahead.interval * (1 + 1e-4) >= s.latest_allowed < math.inf:
        if _binding_limit(s) == "target":
            return f"so that it works {_its_target(s)}"
        return "the longest that your limits allow"
    if decision.action == "unsure":
        return "since the records cannot tell whether a change pays"
    if decision.action != "change":
        return "since no change is clearly better"
    if s.schedule == "none" or decision.uneven:
        return "as you chose"
    if math.isinf(ahead.interval):
        return "since none would clearly help"
    return f"for the {GOALS[s.usable_goal].label.lower()}"


def _the_plan(ahead: AssetOutlook) -> str:
    """The decision and its reason."""
    s, decision = ahead.scenario, ahead.decision
    every = f"every {phrasing.interval(ahead.interval, s.symbol)}"
    exact, changes = "", decision.action == "change" and ahead.interval < math.inf
    if changes and protection_text.sets_the_interval(s, ahead.interval):
        every = f"every {protection_text.rounded_down(ahead.interval, s)}"
        exact = f" {protection_text.figures_are_for(s)}"
    if decision.uneven:
        plan = (
            f"The plan is uneven tests, the first at {phrasing.interval(ahead.interval, s.symbol)}"
        )
    elif decision.action == "change":
        plan = f"The plan is {every if ahead.interval < math.inf else 'no planned work'}"
    else:
        plan = "Today's practice stands" + (" for now" if decision.action == "unsure" else "")
        plan += f", {every}" if ahead.interval < math.inf else ""
    return f"{plan}, {_reason(ahead)}.{exact}"


def _why_then(ahead: AssetOutlook) -> str:
    """Sets the age of the unit that is due first against the plan, which together give the date."""
    s, plan, ages = ahead.scenario, _the_plan(ahead), ahead.units.ages
    kind = KINDS[s.kind]
    if math.isinf(ahead.due):
        return plan
    since = float(ahead.since_last_job[ahead.waits == ahead.due].max())
    who = "The first due" if len(ages) > 1 else "Each" if ahead.units.total > 1 else "It"
    state = f"is {phrasing.interval(since, s.symbol)} old"
    if not since:
        state = "is new"
    elif ahead.timeline.falls_due is None or kind.patches_up or not kind.renews_at_visits:
        state = f"has gone {phrasing.interval(since, s.symbol)} with no {kind.job}"
    return f"{who} {state}, and {plan[0].lower()}{plan[1:]}"


def _work_figures(ahead: AssetOutlook) -> list[Figure]:
    s = ahead.scenario
    years, detail = counted(s.horizon, "year"), "counted by the unit" if is_a_set(s) else ""
    return [
        Figure(f"{name} over {years}", figure(round(counts.sum(), 4)), detail)
        for name, counts in ahead._count_columns().items()
    ]


def _plan_figures(ahead: AssetOutlook) -> list[Figure]:
    """What the plan costs over the budget's years, with the parts that add up to it."""
    s, plan = ahead.scenario, ahead.plan
    cash = round(float((plan.planned_cost + plan.breakdown_cost).sum()), 2)
    lost = float(plan.downtime_cost.sum())
    lacking = " or ".join(work for name, work in _UNPRICED_WORK.items() if name in ahead._unpriced)
    parts = {"cash": cash} if cash or not lacking else {}
    if "downtime_cost" not in ahead._unpriced:
        parts["lost output"] = lost
    if not parts:
        return []
    summed = " + ".join(f"{money(amount, s.currency)} {name}" for name, amount in parts.items())
    details = [summed if len(parts) > 1 else f"in {next(iter(parts))}"]
    if lacking:
        details.append(f"with no price for {lacking}")
    label = f"This plan over {counted(s.horizon, 'year')}"
    figures = [Figure(label, money(cash + lost, s.currency), ", ".join(details))]
    if s.discount_percent:
        rate = f"at {figure(s.discount_percent)} %"
        figures.append(Figure("Its present value", money(plan.present_value, s.currency), rate))
    return figures


def budget(ahead: AssetOutlook, today: date) -> Answer:
    s, plan, now = ahead.scenario, ahead.plan, ahead.today
    headline, rest = what_is_due(ahead, today), _why_then(ahead)
    if not ahead._has_prices:
        rest = f"{rest} {doubt_text.rests_on(s)}".strip()
        return Answer(headline, f"{rest} For a budget, give its costs.", _work_figures(ahead))
    cash, years = plan.planned_cost + plan.breakdown_cost, counted(s.horizon, "year")
    if cash[0] >= 0.01:
        rest += f" Budget {money(cash[0], s.currency)} of cash for the next 12 months."
    if cash[0] >= 0.01 and (lost := plan.downtime_cost[0]) >= 0.01:
        rest += f" Lost output adds {money(lost, s.currency)}."
    figures = _plan_figures(ahead)
    saving = round(now.present_value - plan.present_value, 2) if now else 0
    # A difference within the lattice's own error is no saving.
    if now and abs(saving) > 1e-4 * now.present_value:
        change = "saved" if saving > 0 else "added"
        labels = f"Today's practice over {years}", f"{change.title()} over {years}"
        if s.discount_percent:
            labels = "Present value of today's practice", f"Present value {change}"
        for label, amount in zip(labels, (now.present_value, abs(saving)), strict=True):
            figures.append(Figure(label, money(amount, s.currency)))
        if saving < 0 < ahead.decision.saving:
            yearly = money(ahead.decision.saving, s.currency)
            rest += (
                f" Over just {years} from the present age it costs more than today's practice, "
                f"but over the asset's life it saves {yearly} a year."
            )
    return Answer(headline, rest + _on_its_records(ahead, "the ranges allow"), figures)


def _last_visits(ahead: AssetOutlook) -> str:
    """When the last tests or checks are taken to have been made."""
    s, since, ages = ahead.scenario, ahead.since_last_job, ahead.units.ages
    job = KINDS[s.kind].job
    if (since == ages).all():
        return f"By today's practice, there has been no {job} since the last renewal."
    least, most = figure(since.min()), figure(since.max())
    ago = (
        phrasing.interval(since.max(), s.symbol)
        if least == most
        else f"{least} to {most} {s.symbol}"
    )
    last = f"{job} was" if ahead.units.total == 1 else f"{job}s were"
    said = f"By today's interval, the last {last} {ago} ago."
    if late := ahead.units.counts[(ages > s.latest_allowed) & (since < ages)].sum():
        which = _some_of(ahead, late)
        said += f" If not, {KINDS[s.kind].verb.lower()} {which} now: that age is past your limit."
    return said


def _about_the_start(ahead: AssetOutlook) -> list[str]:
    """Lists the assumptions made about the units' ages and past jobs."""
    s, lines = ahead.scenario, []
    if ahead.others_up_to:
        lines.append(
            "Dates and waiting are for the one unit. For the budget and the spares, the others' "
            "ages are taken as evenly spread up to "
            f"{phrasing.interval(ahead.others_up_to, s.symbol)}."
        )
    if s.ages_are == "same" and not s.age and s.origin == "own":
        lines.append("It is taken as new: set its present age in the sidebar.")
    if not ahead.oldest:
        return lines
    if ahead.timeline.falls_due is None and ahead.interval < math.inf:
        lines.append(_last_visits(ahead))
    if is_a_set(s):
        lines.append("The present age of a set is taken as the time since its last test.")
    if (dropped := ahead.units.counts[ahead._is_left_alone].sum()) and ahead.due < math.inf:
        which = _some_of(ahead, dropped)
        lines.append(f"For {which}, too little service life is left to repay the overdue job.")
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
    if (decision := ahead.decision).action == "unsure":
        lines.append(
            f"The plan is not settled: this follows today's practice until the records can tell. "
            f"{doubt_text.lean(s, decision)} {doubt_text.to_settle(decision.failures_to_settle)}"
        )
    if (share := s.share_of_year(ahead.option.stopped_hours)) > _LONG_JOBS:
        lines.append(f"Jobs take {percent(share, 2)} of the time, so this budget is too high.")
    if s.horizon * s.use > ahead.life_left * (1 + 1e-9) and "shutdown_days" not in asked:
        left = calendar_time(ahead.life_left / s.use)
        lines.append(f"The service life ends in about {left}; nothing is counted after it.")
    lines += _about_the_start(ahead)
    found, dates = doubts(s), [name for name in ("shutdown_days", "lead_days") if name in asked]
    unset = [n for n in dates if s.origin == "own" and getattr(s, n) == s.added()[n]]
    unset += [n for n in _ASSUMED_UNTIL_SET if n in asked and not s.is_confirmed(n)]
    return lines + advice.guesses(s, found._replace(assumed=unset + found.assumed))


def budget_caption(ahead: AssetOutlook) -> str:
    if not ahead._has_prices:
        return ""
    said = (
        "Cash is planned work and breakdowns. The amounts are means, and a year's total under this "
        "plan falls within its range about nine times in ten."
    )
    if (ahead.plan.cost_range[1] < 0.999 * ahead.plan.cost).any():
        said += (
            " Where a range lies below its mean, a failure is too rare to fall within the range, "
            "but dear enough to raise the mean."
        )
    return said


def budget_table(ahead: AssetOutlook) -> tuple[list[str], list[list[str]]]:
    s, plan = ahead.scenario, ahead.plan
    if not ahead._has_prices:
        counts = ahead._count_columns()
        years = enumerate(zip(*counts.values(), strict=True), 1)
        return ["Year", *counts], [
            [str(year), *(measured(figure(round(n, 4)), n) for n in row)] for year, row in years
        ]
    columns = ahead.budget_columns()
    cells = {
        title: [money(v, s.currency, decimals=2) for v in values]
        for title, values in columns.items()
        if _PRICED_BY.get(title) not in ahead._unpriced
    }
    cells["90 % range"] = [
        phrasing.money_span(ends, s.currency, decimals=2) for ends in plan.cost_range.T
    ]
    if ahead.today:
        cells["Today's practice"] = [money(v, s.currency, decimals=2) for v in ahead.today.cost]
    rows = zip(*cells.values(), strict=True)
    return ["Year", *cells], [[str(year), *row] for year, row in enumerate(rows, 1)]


def _are(ahead: AssetOutlook, count: float) -> str:
    return f"{_some_of(ahead, count)} {'is' if count == 1 else 'are'}"


def _waiting_verdict(ahead: AssetOutlook, today: date) -> str:
    s, within = ahead.scenario, ahead.act_within
    if within < math.inf:
        when = f"by {_day(ahead, within, today)}" if 365 * within >= s.use else "now"
        count = ahead.overdue or ahead.at_stake.total
        which = _some_of(ahead, count)
        when = "now" if ahead.overdue else when
        return f"Do not wait for the shutdown: {KINDS[s.kind].verb.lower()} {which} {when}."
    if ahead.risk(ahead.shutdown) <= s.tolerated_risk:
        late = ahead.overdue and ahead.late_by > 1e-6 * ahead.interval
        though = f", though {_are(ahead, ahead.overdue)} overdue" if late else ""
        return f"It can wait for the shutdown on {_day(ahead, ahead.shutdown, today)}{though}."
    if math.isinf(ahead.due):
        return "There is nothing to bring forward: the plan leaves it alone."
    if ahead.acting_now_helps:
        return "Keep to the plan: even acting now would leave more risk than you accept."
    return "There is nothing to bring forward: acting now would not lower the risk."


def _wait_ends(ahead: AssetOutlook) -> tuple[float, str]:
    """For how long the risk of waiting runs, and what ends it."""
    retired = ahead.life_left + ahead.oldest - ahead.units.ages[0]
    if ahead.shutdown <= retired:
        return ahead.shutdown, "the shutdown"
    return retired, "the end of the service life"


def _waiting_risk(ahead: AssetOutlook) -> str:
    s, wait = ahead.scenario, ahead.shutdown
    chance, several = float(ahead.risk(wait)), ahead.units.total > 1
    hidden, expected = KINDS[s.kind].hides_failures, ahead.expected_failures(wait)
    said = f"{'a' if risk(chance)[0].isdigit() else 'an'} {risk(chance)} risk"
    exposed, end = _wait_ends(ahead)
    if is_a_set(s):
        who = f"at least one of the {int(s.quantity):,} sets" if several else "the whole set"
        text = f"By {end}, there is {said} that {who} is out of action unnoticed"
    elif hidden:
        who = f"at least one of the {int(s.quantity):,}" if several else "it"
        text = f"By {end}, there is {said} that {who} has failed unnoticed"
    else:
        who = f"the {int(s.quantity):,} run" if several else "it runs"
        event = "at least one breakdown" if several else "a breakdown"
        text = f"In the {phrasing.interval(exposed, s.symbol)} to {end}, {who} {said} of {event}"
    if several:
        text += f" ({figure(round(expected, 4))} expected)"
    side = "within" if chance <= s.tolerated_risk else "above"
    whose = "you accept" if s.is_confirmed("tolerated_risk") else "taken as acceptable"
    return f"{text}, {side} the {percent(s.tolerated_risk)} {whose}."


def waiting_has_a_price(ahead: AssetOutlook) -> bool:
    """Whether the cost of a wait is known. For a hidden failure, it rests on what is at stake."""
    s = ahead.scenario
    if not KINDS[s.kind].hides_failures:
        return ahead._has_prices
    return not (stake_is_open(s) or {"check_cost", "downtime_cost"} & {*ahead._unpriced})


def _beyond_the_limit(ahead: AssetOutlook) -> str:
    s = ahead.scenario
    if ahead._waits_for_the_stake:
        return "Before a test is put off, say in the sidebar how much of the time it must work."
    limit = _binding_limit(s)
    if limit == "target":
        return f"Tested that late, it would miss its target of working {_its_target(s)}."
    own = limit == "longest"
    named = "the longest allowed interval" if own else "the longest that your floors allow"
    return f"The shutdown is beyond {named}."


def _waiting_money(ahead: AssetOutlook) -> tuple[str, list[Figure]]:
    s, wait = ahead.scenario, ahead.shutdown
    if not waiting_has_a_price(ahead):
        return "", []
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
        when = "by then" if ahead.due <= wait else "first"
        against += f" on the {int(ahead.at_stake.total):,} due {when}"
    return text, [Figure(f"Waiting {verb}", amount, against)]


def waiting(ahead: AssetOutlook, today: date) -> Answer:
    s, wait, kind = ahead.scenario, ahead.shutdown, KINDS[ahead.scenario.kind]
    event = "an unnoticed failure" if kind.hides_failures else "a breakdown"
    event = "a dead set" if is_a_set(s) else event
    priced, amounts = _waiting_money(ahead)
    rest = _waiting_risk(ahead) + priced
    too_late = wait > ahead.allowed_wait * (1 + 1e-6)
    if too_late and _binding_limit(s) == "target":
        # The target settles it, and a tolerable risk or a saving would only argue against that.
        rest, amounts = _beyond_the_limit(ahead), []
        if ahead.longest_wait < ahead.allowed_wait:
            rest += f" {_waiting_risk(ahead)}"
    elif too_late:
        rest += f" {_beyond_the_limit(ahead)}"
    elif math.isinf(ahead.act_within) and ahead.due < wait:
        due = "already due" if ahead.overdue else "due before then"
        rest += f" By the plan, {_are(ahead, ahead.overdue or ahead.at_stake.total)} {due}."
    if ahead.overdue and (more := int(ahead.at_stake.total - ahead.overdue)):
        rest += f" Another {more:,} {'falls' if more == 1 else 'fall'} due by the shutdown."
    if ahead.longest_wait * (1 + 1e-6) < ahead.act_within < math.inf:
        rest += " No one date keeps that many units within the risk, so have spares ready."
    latest = f"Latest date within {percent(s.tolerated_risk)}"
    if ahead.longest_wait >= ahead.allowed_wait:
        protective = _binding_limit(s) == "target"
        latest = f"Latest date within {'the target' if protective else 'your limits'}"
    figures = [
        Figure(
            f"Chance of {event}", risk(float(ahead.risk(wait))), f"before {_wait_ends(ahead)[1]}"
        ),
        *amounts,
    ]
    # Without a job to come, or with the plan's own date as the limit, there is no second date.
    held = ahead._waits_for_the_stake and ahead.longest_wait >= ahead.allowed_wait
    if not (held or ahead._is_left_alone.all()):
        day = _day(ahead, ahead.longest_wait, today) if ahead.longest_wait else "now"
        figures.append(Figure(latest, day))
    if ahead.due < math.inf:
        due = _day(ahead, ahead.due, today) if ahead.due else "now"
        figures.append(Figure(f"Next {kind.job} due", due))
    rest += _on_its_records(ahead, "the risk allows")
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
        Figure("Parts a year for breakdowns", figure(ahead._yearly_breakdowns), "on average"),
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
        rest + _on_its_records(ahead, "the stock allows"),
        figures,
    )
