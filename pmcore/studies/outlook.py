"""A scenario from today onward: what is due, whether it can wait, the budget and the spares."""

import math
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values, plain
from pmcore.errors import InputError
from pmcore.plan import Job, dated_jobs, even_ages
from pmcore.planning import Outlook, outlook, postpone
from pmcore.planning.courses import Course, course_of
from pmcore.planning.stock import Demand, demand
from pmcore.planning.units import units_of
from pmcore.planning.waiting import longest_wait
from pmcore.policies import AgeReplacement
from pmcore.records.reader import read_ages
from pmcore.scenario import Scenario
from pmcore.scenario.further import MOST_YEARS
from pmcore.scenario.kinds import KINDS
from pmcore.sheets import Sheet
from pmcore.studies.comparison import Comparison, Option
from pmcore.text import figure

_MOST_SPREAD = 1000


def present_ages(s: Scenario) -> Floats:
    if s.ages_are == "listed":
        if not len(ages := read_ages(s.ages)):
            raise InputError("The list of ages is empty. Paste the units' present ages.")
        return ages
    if s.ages_are == "spread":
        count = int(min(s.quantity, _MOST_SPREAD))
        return np.asarray(s.age * np.arange(1, count + 1) / count)
    return np.array([s.age])


def jobs_ahead(s: Scenario, option: Option, start: date, years: float) -> list[Job]:
    """An option's dated jobs from the units' present ages, if none fails meanwhile."""
    course, end = course_of(s.policy, option.interval), years * s.use
    ages, counts = units_of(course, present_ages(s), s.quantity)
    runs = []
    for age, first in zip(ages, np.ravel(course.first_visit(ages)), strict=True):
        if option.schedule:
            waits = option.schedule(age + end) - age
            runs.append(waits[waits > 0])
        else:
            runs.append(even_ages(option.interval, end, first))
    order = np.argsort(waits := np.concatenate(runs), kind="stable")
    jobs = dated_jobs(waits[order], s.use, start, years, KINDS[s.kind].verb, s.name)
    if len(ages) == 1:
        return jobs
    groups = np.repeat(np.arange(len(ages)), [len(run) for run in runs])[order]
    return [
        job._replace(
            title=f"{job.title} ({figure(counts[n])} now aged {figure(ages[n])} {s.symbol})"
        )
        for job, n in zip(jobs, groups, strict=False)
    ]


class Onward:
    """Under the advised plan. Uneven tests are budgeted as the best even ones.

    >>> onward = Onward(Comparison(Scenario(age=4000)))
    >>> round(onward.due), round(onward.risk(2190), 3), round(onward.extra_cost(2190))
    (659, 0.295, -141)
    """

    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.scenario = comparison, comparison.scenario
        s, advised = self.scenario, comparison.advised
        self.option = comparison.by_goal("cost") if advised.schedule else advised
        self.interval = self.option.interval
        if math.isnan(self.interval):
            raise InputError(f"There is no plan to look ahead with. {self.option.note}")
        if not self.interval:
            raise InputError(
                "As entered, the more often the better, so there are no dates to plan with. "
                "Check what each visit costs and takes."
            )
        self.course: Course[Any] = course_of(s.policy, self.interval)
        self.ages = present_ages(s)
        self.units = units_of(self.course, self.ages, s.quantity)
        self.oldest = float(self.units.ages[-1])

    @cached_property
    def waits(self) -> Floats:
        """Until the next job of the units of each age."""
        return np.asarray(self.course.first_visit(self.units.ages))

    @property
    def due(self) -> float:
        return float(self.waits.min())

    @property
    def overdue(self) -> int:
        return int(self.units.counts[self.waits == 0].sum())

    def _budget(self, s: Scenario, interval: float) -> Outlook:
        ends = s.use * np.arange(1, s.horizon + 1)
        return outlook(
            s.policy, s.economics, interval, ends, self.ages, s.discount_rate, s.quantity
        )

    @cached_property
    def plan(self) -> Outlook:
        return self._budget(self.scenario, self.interval)

    @cached_property
    def today(self) -> Outlook | None:
        """None where today's practice assumes other failures, or is mostly spent on repairs."""
        s = self.scenario
        if not s.suits_today or s.share_of_year(self.comparison.today.stopped_hours) > 0.5:
            return None
        if self.option is self.comparison.today:
            return self.plan
        return self._budget(s.viewed_as(s.practised), s.reached(s.today_interval))

    def cost_parts(self, budget: Outlook) -> dict[str, Floats]:
        """The first two are cash, and the others the value of what is lost."""
        hidden = budget.hidden_downtime * self.scenario.economics.downtime_cost
        return {
            "Planned work": budget.planned_cost,
            "Breakdowns": budget.breakdown_cost,
            "Downtime": np.maximum(budget.downtime_cost - hidden, 0),
        } | ({"Failed unnoticed": hidden} if hidden.any() else {})

    def budget_columns(self) -> dict[str, Floats]:
        """The plan's parts year by year, with the cash after its two parts, and the total."""
        plan = self.plan
        parts = list(self.cost_parts(plan).items())
        cash = ("Cash", plan.planned_cost + plan.breakdown_cost)
        return dict([*parts[:2], cash, *parts[2:], ("Total", plan.cost)])

    def to_sheet(self) -> Sheet:
        """The budget, a row a year."""
        plan, (low, high) = self.plan, self.plan.cost_range
        columns = self.budget_columns() | {"90 % range from": low, "90 % range to": high}
        if self.today:
            columns["Today's practice"] = self.today.cost
        currency = f" ({self.scenario.currency})" * bool(self.scenario.currency)
        header = ["Year", *(title + currency for title in columns), "Parts"]
        table = np.column_stack([*columns.values(), plan.failures + plan.preventive_jobs])
        rows: list[list[Any]] = [[year, *row] for year, row in enumerate(table.tolist(), 1)]
        values = {
            "Total": plan.present_value,
            "Today's practice": self.today and self.today.present_value,
        }
        rows.append(["Present value", *(values.get(title) for title in columns), None])
        return Sheet("Budget", header, rows)

    @property
    def shutdown(self) -> float:
        """The wait until it, in the scenario's unit."""
        return float(self.scenario.shutdown_days / 365 * self.scenario.use)

    def risk(self, wait: Values) -> Values:
        """For the oldest unit, if nothing is done meanwhile."""
        return plain(self.course.risk(self.oldest, wait))

    def extra_cost(self, wait: Values) -> Values:
        """Of replacing the oldest unit at a later shutdown, over now; NaN for other kinds."""
        s = self.scenario
        if not isinstance(s.policy, AgeReplacement):
            return np.nan * wait
        return postpone(s.policy, s.economics, self.oldest, wait, at_shutdown=True).extra_cost

    @cached_property
    def longest_wait(self) -> float:
        """Within the risk that is accepted, the service life and the longest allowed interval."""
        s = self.scenario
        most = min(MOST_YEARS * s.use, s.service_span, self.allowed_wait)
        return longest_wait(self.course, self.oldest, s.tolerated_risk, most)

    @property
    def allowed_wait(self) -> float:
        """Until the oldest unit reaches the longest allowed interval."""
        if not self.scenario.longest:
            return math.inf
        since = self.oldest if self.course.falls_due is not None else self.oldest % self.interval
        return float(max(self.scenario.longest - since, 0))

    @cached_property
    def demand(self) -> Demand:
        """For parts, within the supplier's lead time."""
        s = self.scenario
        return demand(s.policy, self.interval, s.lead_days / 365 * s.use, s.quantity, self.ages)
