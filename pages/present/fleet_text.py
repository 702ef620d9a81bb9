"""A fleet's plans, and the questions about its register, in words."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from itertools import compress

import numpy as np

from pages.present import cells, phrasing, protection_text
from pages.present.markup import Figure
from pmcore.fleet._answers import HEADINGS, Answers
from pmcore.fleet._questions import Questions
from pmcore.fleet.register import Register
from pmcore.fleet.totals import Fleet, Plan
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.tables.cells import Cell, Share, as_text
from pmcore.tables.table import Table
from pmcore.text import counted, figure, listing, percent

NOT_PRICED = cells.Cell("not priced", remark="not priced")
_MOST_NAMED = 4
_NOTICED = 0.01
_FLOORS = {"min_reliability": "least reliability", "min_availability": "least availability"}
_QUESTIONS = {
    "wear_out": "When do they fail?",
    "unit": "Lives and intervals are in",
    "today": "Today's interval, such as 6 months",
    "downtime_cost": "Cost of downtime (per h)",
    "preventive_hours": "Planned job time (h)",
    "corrective_hours": "Breakdown time (h)",
    "check_hours": "Check time (h)",
    "service_life": "Service life (years)",
    "pf_interval": "P-F interval, such as 6 weeks",
    "must_work": "Share of the time a protective device must work, such as 98 %",
}
_IF_LEFT_BLANK = {
    "today": "no maintenance today",
    "hours_per_year": "all year",
    "quantity": "1",
    "detection": "1",
    "downtime_cost": "0, but tests for hidden failures need it or a target",
    "must_work": "asked beside the advice",
    "service_life": "needed without today's interval",
}


def column_sample(table: Table, column: str) -> str:
    """A column's heading over its first few different values, as HTML of two lines."""
    values = list(dict.fromkeys(_brief(cell) for cell in table.sample(column)))[:4]
    line = (
        "display:block;overflow:hidden;text-overflow:ellipsis;white-space:nowrap;line-height:1.25"
    )
    name, sample = escape(column[:200]), escape(" · ".join(values) or "empty")
    return (
        f'<strong style="{line}" title="{name}">{name}</strong>'
        f'<span class="pm-faint" style="{line}" title="{sample}">{sample}</span>'
    )


def _brief(cell: Cell) -> str:
    if isinstance(cell, Share):
        return f"{figure(100 * cell, 6)} %"
    if isinstance(cell, float):
        return figure(cell, 6)
    # A long tail of decimals would crowd out the other values.
    return re.sub(r"^(\d+[.,]\d*?[1-9]\d{3})\d{3,}$", r"\1…", as_text(cell)[:60])


def question_for_all(name: str, use_unit: str) -> str:
    if name == "use_per_year":
        return f"Use a year ({use_unit})"
    return _QUESTIONS.get(name, HEADINGS[name])


def if_left_blank(name: str) -> str:
    return f"Blank: {_IF_LEFT_BLANK.get(name, '0')}"


def still_to_say(asked: Questions, answers: Answers) -> str:
    """Tells the visitor the next thing that they must answer before there can be advice."""
    if asked.lacks_life:
        return (
            "Choose the column with the mean life, the Weibull scale or the failure rate. If there "
            "is none, load records on Your data, and each row takes the life of its group."
        )
    if asked.unitless:
        return f"Say which unit '{asked.unitless[0]}' is in."
    return f"{counted(len(asked.blank(answers)), 'answer')} still to give above."


def trial(register: Register, rows: int) -> str:
    """Says how many of the first rows can be used, quoting one so that a wrong unit is noticed."""
    tried = len(register.assets) + len(register.rejects)
    among = counted(rows, "row") if tried == rows else f"the first {tried} rows"
    sentences = [f"{len(register.assets)} of {among} can be used."]
    if register.assets:
        s = register.assets[0].scenario
        life = phrasing.interval(s.mean_life, s.symbol)
        sentences.append(f"'{s.name}' has a mean life of {life}.")
    if register.rejects:
        sentences.append(_first_reject(register))
    return " ".join(sentences)


def not_counted(register: Register) -> list[str]:
    """Lists the rows that were left out, and the unused columns that look like inputs."""
    return left_out(register) + unused_inputs(register)


def taken_in(file: str, added: int, updated: int) -> str:
    """Says what reading a register has done to the user's list."""
    done = [f"added {counted(added, 'asset')} to your list"] if added else []
    if updated:
        done.append(f"updated {counted(updated, 'asset')} that you had under the same name")
    return f"{file} {listing(done)}."


def without_today(register: Register) -> list[str]:
    if any(asset.scenario.today_plan == "interval" for asset in register.assets):
        return []
    return ["No row gives today's interval, so the saving is against no maintenance at all."]


def unused_inputs(register: Register) -> list[str]:
    columns = register.unused_inputs
    if not columns:
        return []
    names = [f"'{column:.40}'" for column in columns[:_MOST_NAMED]]
    if len(columns) > _MOST_NAMED:
        names.append(f"{len(columns) - _MOST_NAMED:,} more")
    noun = "columns" if len(columns) > 1 else "column"
    return [f"This answer does not use the {noun} {listing(names)}. See 'What was read'."]


def _first_reject(register: Register) -> str:
    row, name, reason = register.rejects[0]
    reason = reason.removeprefix(f"Row {row}, ")
    which = f"Row {row}" if name == f"Row {row}" else f"Row {row} ({name or 'no name'})"
    return f"{which} is left out. {reason[:1].upper()}{reason[1:]}"


def left_out(register: Register) -> list[str]:
    if not register.rejects:
        return []
    words = _first_reject(register)
    if len(register.rejects) > 1:
        words += f" 'Edit the register' lists all {len(register.rejects):,} such rows."
    return [words]


def named_rows(fleet: Fleet, rows: Sequence[int]) -> str:
    names = [f"'{fleet.assets[row].scenario.name}'" for row in rows[:_MOST_NAMED]]
    if len(rows) > _MOST_NAMED:
        names.append(f"{len(rows) - _MOST_NAMED:,} more")
    return listing(names)


def beyond_reach(fleet: Fleet) -> np.ndarray:
    """The rows with a target that no interval meets. They have a note of their own."""
    return np.asarray(fleet._has_target & (fleet.decision.basis == "limits"))


def no_answer(fleet: Fleet) -> list[str]:
    """The rows on which nothing can be advised, with the reason for the first."""
    rows = np.flatnonzero(~fleet.best.answered & ~beyond_reach(fleet)).tolist()
    if not rows:
        return []
    words = f"There is no advice for {named_rows(fleet, rows[:1])}. {fleet.reason(rows[0])}"
    if len(rows) > 1:
        words += f" Nor is there for {named_rows(fleet, rows[1:])}: the table says why."
    return [words]


def stake_question(fleet: Fleet, rows: Sequence[int]) -> str:
    they = "they are" if len(rows) > 1 else "it is"
    return (
        f"How much of the time must {named_rows(fleet, rows)} work? Until you say, {they} not "
        "tested less often on cost alone. Your answer goes into the register."
    )


def protection(fleet: Fleet, plan: Plan, row: int) -> str:
    """Says how much of the time a protective device works under a plan, beside any target."""
    if not fleet.protective[row]:
        return ""
    s = fleet.assets[row].scenario
    today, planned = (nearly_always(share_down(fleet, each, row)) for each in (fleet.today, plan))
    words = f"It works {today} of the time"
    if plan.interval[row] != fleet.today.interval[row]:
        words += f" today and {planned} on the plan"
    if s.target_inputs:
        words += f", against a target of {nearly_always(s.dead_share_allowed)}"
    return f"{words}."


def share_down(fleet: Fleet, plan: Plan, row: int) -> float:
    hours = fleet.assets[row].scenario.hours_per_year * fleet.quantities[row]
    return float(plan.downtime_hours[row] / hours)


def nearly_always(down: float) -> str:
    """The share of the time that is left, with the share that is lost good to three figures."""
    return f"{100 - float(f'{100 * down:.3g}'):.10g} %"


def unpriced(fleet: Fleet) -> list[str]:
    rows = np.flatnonzero(fleet._unpriced).tolist()
    if not rows or fleet._unpriced.all():
        return []
    return [f"No cost of a test is given for {named_rows(fleet, rows)}, so the totals lack it."]


def total_money(fleet: Fleet, amount: float) -> str:
    return NOT_PRICED if fleet._unpriced.all() else phrasing.money(amount, fleet.shared.currency)


def broken_limits(fleet: Fleet, plan: Plan) -> list[str]:
    """Names the rows whose practice today breaks a limit, and so must change at any cost."""
    rows = np.flatnonzero(fleet.breaks_limits_today & plan.answered).tolist()
    return [f"Today's practice breaks a limit for {named_rows(fleet, rows)}."] if rows else []


def _binding_limits(fleet: Fleet, rows: list[int]) -> str:
    """Names the limits of these rows. One that is at its longest interval counts for that alone."""
    longest = fleet.column("longest")[rows]
    at_longest = (longest > 0) & (fleet.best.interval[rows] * (1 + 1e-3) >= longest)
    others = {words: fleet.column(name)[rows] > 0 for name, words in _FLOORS.items()}
    others["protection target"] = fleet._has_target[rows]
    by_longest = at_longest | ~np.any([*others.values()], axis=0)
    named = ["longest allowed interval"] if by_longest.any() else []
    return listing(named + [words for words, has in others.items() if has[~by_longest].any()])


def price_of_limits(fleet: Fleet) -> str:
    """Says what the limits add to the plan's cost. It is empty if they add nothing."""
    prices = fleet.price_of_limits
    if not (price := float(prices.sum())) >= 0.01:
        return ""
    rows = [row for row in np.argsort(-prices).tolist() if prices[row] > 1e-9 * price]
    return (
        f"Keeping {named_rows(fleet, rows)} to {'their' if len(rows) > 1 else 'its'} "
        f"{_binding_limits(fleet, rows)} costs {phrasing.money(price, fleet.shared.currency)} "
        "a year. The plan's figures already include that."
    )


def chosen_by_cost(fleet: Fleet) -> list[str]:
    rows = np.flatnonzero(fleet.chosen_by_cost_instead).tolist()
    if not rows:
        return []
    if GOALS[fleet.shared.goal].discounted and fleet.shared.goal not in fleet.shared.offered_goals:
        return ["With no discount rate, the rows go by their cost a year."]
    return [f"This criterion does not apply to {named_rows(fleet, rows)}, so cost decides there."]


def idle_goal_inputs(fleet: Fleet, shown: Sequence[str]) -> str:
    """Says which of the visible sliders do not affect the answer, and what they do affect."""
    s, sentences = fleet.shared, []

    def labels(names: Sequence[str]) -> str:
        return listing(f"'{s.declared()[name].label}'" for name in names)

    own = [name for name in shown if all(name in asset.gives for asset in fleet.assets)]
    if elsewhere := [name for name in shown if name not in (*own, *GOALS[s.goal].inputs)]:
        verb = "change" if len(elsewhere) > 1 else "changes"
        sentences.append(f"{labels(elsewhere)} now {verb} only 'Totals by criterion'.")
    if own:
        sentences.append(f"Every row gives its own {labels(own)}, so the slider changes nothing.")
    return " ".join(sentences)


def goes_by_cost(fleet: Fleet) -> list[str]:
    if fleet.shared.goal == "cost":
        return []
    return [f"This plan goes by cost, and not by {GOALS[fleet.shared.goal].noun}."]


def planned(fleet: Fleet, plan: Plan, row: int) -> str:
    """A row's interval under a plan."""
    words = phrasing.interval(plan.interval[row], fleet.assets[row].scenario.symbol)
    if fleet.is_uneven(plan, row):
        return words.shown_as(f"uneven, first at {words}", remark="uneven; this is the first wait")
    return words


def dead_chances(fleet: Fleet, plan: Plan) -> dict[int, str]:
    """Says, for each protective device tested less often, how its chance of being dead changes.

    The result is keyed by row, with the largest rise first.
    """
    rows = np.flatnonzero(fleet.tested_less(plan))
    if not len(rows):
        return {}
    before, after = fleet.dead_share(fleet.today), fleet.dead_share(plan)
    return {
        int(row): f"chance of being dead when needed goes from {phrasing.risk(before[row])} to "
        f"{phrasing.risk(after[row])}"
        for row in rows[np.argsort((before - after)[rows])]
    }


def row_note(chances: dict[int, str], row: int) -> str:
    return f"Its {chances[row]}." if row in chances else ""


def safety(fleet: Fleet, chances: dict[int, str]) -> list[str]:
    if not chances:
        return []
    row, change = next(iter(chances.items()))
    s = fleet.assets[row].scenario
    words = f"'{s.name}' would be tested less often: its {change}."
    if s.target_inputs:
        words = (
            f"'{s.name}' would be tested less often, and stays within its target: its {change}, "
            f"and the target allows {percent(s.dead_share_allowed)}."
        )
    elif not s.downtime_cost:
        words += " That time is priced at nothing: give its cost of downtime."
    if len(chances) > 1:
        words += f" The table has {counted(len(chances) - 1, 'more such row')}."
    return [words]


def first_change(fleet: Fleet, row: int) -> str:
    """Says what a row changes to, as the end of a sentence that has named it."""
    s, interval = fleet.assets[row].scenario, fleet.best.interval[row]
    kind = KINDS[s.kind]
    if np.isinf(interval):
        return f"stop its planned {kind.job}s"
    every: str = phrasing.interval(interval, s.symbol)
    if fleet.is_uneven(fleet.best, row):
        return f"{kind.verb.lower()} it at uneven intervals, first at {every}"
    if fleet._has_target[row] and protection_text.sets_the_interval(s, interval):
        every = protection_text.rounded_down(interval, s)
    elif s.practised == s.kind and np.isfinite(today := fleet.today.interval[row]):
        every += f", not {phrasing.interval(today, s.symbol)}"
    return f"{kind.verb.lower()} it every {every}"


def what_suffers(fleet: Fleet, plan: Plan) -> str:
    """Names the rows that a plan gives more breakdowns than today, the worst first."""
    added = plan.breakdowns - fleet.today.breakdowns
    rows = np.flatnonzero(added > _NOTICED * fleet.today.breakdowns)
    if not len(rows):
        return "No asset breaks down noticeably more often."
    names = named_rows(fleet, rows[np.argsort(-added[rows])].tolist())
    verb = "breaks" if len(rows) == 1 else "break"
    more = figure(added[rows].sum(), 2)
    return f"{names} {verb} down more often than today: {more} more a year."


def totals(fleet: Fleet, plan: Plan) -> dict[str, float]:
    hidden = float(fleet.hidden_hours(plan).sum())
    on_duty = float((fleet.column("hours_per_year") * fleet.quantities)[fleet.protective].sum())
    return {
        "Cost a year": float(plan.cost.sum()),
        "Breakdowns a year": float(plan.breakdowns.sum()),
        "Downtime a year": max(float(plan.downtime_hours.sum()) - hidden, 0),
        "Protective devices working": 100 * (1 - hidden / on_duty) if on_duty else 100.0,
    }


def _percentage(value: float) -> str:
    """A percentage, with more decimals where it would otherwise round to 100."""
    return cells.measured(f"{round(value, 2 if value < 99.99 else 6) + 0:.9g} %", value, "%")


def _has_job_times(fleet: Fleet) -> bool:
    """Whether any row says how long a job takes. If none does, the downtime is not known."""
    return any(
        np.any(getattr(batch, name))
        for _, batch in fleet.batches
        for name in (*batch.job_inputs, *batch.todays_job_inputs)
        if name.endswith("_hours")
    )


def figures(
    fleet: Fleet, now: dict[str, float], today: dict[str, float], pinned: dict[str, float] | None
) -> list[Figure]:
    looks: list[Callable[[float], str]] = [
        partial(phrasing.money, currency=fleet.shared.currency),
        cells.number,
        cells.hours,
        _percentage,
    ]
    found = []
    for (label, value), look in zip(now.items(), looks, strict=True):
        detail = f"today {look(today[label])}"
        if pinned:
            detail = f"{phrasing.signed(look(round(value - pinned[label], 6)))} on baseline"
        found.append(Figure(label, look(value), detail))
    found[-1] = found[-1]._replace(detail=f"of the time; {found[-1].detail}")
    known = (not fleet._unpriced.all(), True, _has_job_times(fleet), fleet.protective.any())
    return list(compress(found, known))
