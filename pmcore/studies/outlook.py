"""A scenario from today onward: what is due, whether it can wait, the budget and the spares."""

import math
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from pmcore.arrays import Floats, Values, plain
from pmcore.errors import InputError
from pmcore.job_calendar import Job, _whole_days, dated_jobs, even_ages
from pmcore.lifetimes import Weibull
from pmcore.planning import Outlook
from pmcore.planning._ahead import Ahead
from pmcore.planning._breakdown_stock import WorstLeadTime, worst_lead_time
from pmcore.planning._delay_cost import DelayCost, delay_cost
from pmcore.planning._exposure import Exposure, LikelyExposure, over_all_lives
from pmcore.planning._last_jobs import without_futile_jobs
from pmcore.planning._likely import Case, aheads, chances_given_age, thinned
from pmcore.planning._start import Start
from pmcore.planning.budget import _priced
from pmcore.planning.stock import Demand
from pmcore.planning.timelines import Timeline, _timeline_from, _UnevenTimeline, _usual_timeline
from pmcore.planning.units import Units, units_of
from pmcore.planning.waiting import _longest_within
from pmcore.policies._from_new import LAST_DAYS, few_fit
from pmcore.records.reader import read_ages
from pmcore.scenario import Scenario
from pmcore.scenario.inputs import MOST_YEARS
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.provenance import stake_is_open
from pmcore.sheets import Sheet, to_frame
from pmcore.studies.comparison import Comparison, Option, _require_scenario
from pmcore.text import counted, figure

if TYPE_CHECKING:
    import pandas

_MOST_SPREAD = 1000
_FEW_AGES = 8
_CLEARLY_LOWER = 0.95
_ROUNDING = 1 + 1e-6


def age_question(s: Scenario) -> str:
    """The question to ask before one age is taken for several units, or "" if there is none."""
    if s.quantity == 1 or not s.age or s.is_confirmed("ages_are"):
        return ""
    return f"Is {figure(s.age)} {s.symbol} the age of all {int(s.quantity):,}?"


def _only_one_is_known(s: Scenario) -> bool:
    return bool(s.ages_are == "one" and s.quantity > 1)


def _evenly(oldest: float, units: float) -> Floats:
    count = int(min(units, _MOST_SPREAD))
    return np.asarray(oldest * np.arange(1, count + 1) / count)


def present_ages(s: Scenario) -> Floats:
    """The units' ages. Where only one unit's is known, that is the only one given."""
    if s.ages_are == "listed":
        if not len(ages := read_ages(s.ages)):
            raise InputError("The list of ages is empty. Paste the units' present ages.")
        return ages
    return _evenly(s.age, s.quantity) if s.ages_are == "spread" else np.array([s.age])


def _timeline_of(s: Scenario, interval: Any) -> Timeline[Any]:
    """The timeline that the scenario's kind names, or else its policy's usual one."""
    return _timeline_from(KINDS[s.kind].timeline or _usual_timeline(s.policy), s.policy, interval)


def _known_units(s: Scenario, timeline: Timeline[Any]) -> Units:
    if question := age_question(s):
        raise InputError(
            f"{question} Say on Outlook whether it is the age of all of them, of only one, or of "
            "the oldest in an even spread. The dates and the budget rest on that."
        )
    return units_of(timeline, present_ages(s), 1 if _only_one_is_known(s) else s.quantity)


def _start_of(s: Scenario, interval: float, units: Units) -> Start:
    """The interval used so far, and the end of the service life if that bears on the plan."""
    practice = float(s.today_interval) if s.practised == s.kind else math.inf
    if not (s.service_life or s.served.from_new):
        return Start(practice)
    span = float(s.service_span)
    if units.ages[-1] >= span:
        raise InputError(
            f"An age of {figure(units.ages[-1])} {s.symbol} is at or past the end of the service "
            f"life, {figure(span / s.use)} years. Check the age, or lengthen the service life."
        )
    # The decision counts no job in the last days either, but a limit holds to the very end.
    spared = few_fit(span, interval) and math.isinf(s.latest_allowed)
    start = Start(practice, span, span - (LAST_DAYS * span if spared else s.use / 365))
    if s.latest_allowed < math.inf or not GOALS[s.usable_goal].priced:
        return start
    return without_futile_jobs(start, _timeline_of(s, interval), units.ages, s.economics)


def jobs_ahead(s: Scenario, option: Option, start: date, years: float) -> list[Job]:
    """An option's dated jobs from the units' present ages, if none fails meanwhile."""
    if not 0 < option.interval < math.inf:
        raise InputError("This choice has no interval, so there are no dates to list.")
    s = s.viewed_as(s.practised) if option.key == "today" else s
    timeline, end = _timeline_of(s, option.interval), years * s.use
    ages, counts = units = _known_units(s, timeline)
    if option.schedule:
        timeline = _UnevenTimeline(
            timeline.policy, timeline.interval, option.schedule(ages[-1] + end)
        )
    today = _start_of(s, option.interval, units)
    if np.isinf(today.next_job(timeline, ages)).all():
        raise InputError("No job falls due before the service life ends.")
    runs = []
    for age, first in zip(ages, today.first_wait(timeline, ages), strict=True):
        if option.schedule:
            count = timeline._visits_within(age, first, end)
            waits = timeline._wait_for(age, first, np.arange(count))
        else:
            waits = even_ages(option.interval, min(end, today.last_job - age), first)
            waits = np.append(waits[:1], waits[1:][age + waits[1:] <= today.last_repeat])
        runs.append(np.maximum(waits[age + waits <= today.last_job], 0))
    order = np.argsort(waits := np.concatenate(runs), kind="stable")
    jobs = dated_jobs(waits[order], s.use, start, years, KINDS[s.kind].verb, s.name)
    if len(ages) == 1 and not _only_one_is_known(s):
        return jobs
    groups = np.repeat(np.arange(len(ages)), [len(run) for run in runs])[order]
    return [
        job._replace(
            title=f"{job.title} ({figure(counts[n])} now aged {figure(ages[n])} {s.symbol})"
        )
        for job, n in zip(jobs, groups, strict=False)
    ]


class AssetOutlook:
    """The years ahead under the decision for an asset: next job, budget, risk and spares.

    It starts from the units' present ages, and looks ahead for the scenario's `horizon` in years.
    For a life from records, the risks, the spares and the budget's ranges average over the likely
    lives, and all the units share the one that is true. The budget's means are the best fit's.

    Parameters
    ----------
    comparison : Scenario or Comparison
        The asset. A `Comparison` that is already worked out is reused.

    Attributes
    ----------
    plan : Outlook
        The expected counts and costs of each year, for all the units. `to_frame` gives a table.
    today : Outlook or None
        The same under today's practice, if that can be compared.
    due : float
        The wait until the next job, in the scenario's unit.
    demand : Demand
        The parts that breakdowns need in the worst lead time. See its `stock` method.
    scenario : Scenario
        The asset under the kind of maintenance that the decision follows.
    units : Units
        The units whose ages are known.

    Raises
    ------
    InputError
        If there is no plan to follow, or several units have one age and `ages_are` was not given.

    Examples
    --------
    >>> import pmcore as pm
    >>> ahead = pm.AssetOutlook(pm.Scenario(age=4000, horizon=3))
    >>> ahead
    <AssetOutlook: 3 years, next job in 659 h>
    >>> ahead.to_frame()["Total"].round(-2).tolist()
    [10600.0, 10300.0, 10200.0]
    >>> round(ahead.risk(2190), 3), round(ahead.extra_cost(2190))
    (0.295, -141)
    """

    def __init__(self, comparison: Comparison | Scenario) -> None:
        if not isinstance(comparison, Comparison):
            _require_scenario("AssetOutlook", comparison)
            comparison = Comparison(comparison)
        self.comparison, self.decision = comparison, comparison.decision
        self.option, self.interval = comparison.advised, float(self.decision.interval)
        if self.decision.basis == "stake":
            raise InputError(
                "There is no plan to look ahead with until you say how much of the time it must "
                "work, or that only money is at stake."
            )
        if self.decision.action == "cannot":
            raise InputError(f"There is no plan to look ahead with. {self.option.note}")
        if not self.interval:
            raise InputError(
                "As entered, the more often the better, so there are no dates to plan with. "
                "Check what each visit costs and takes."
            )
        self.scenario = s = self.decision.followed
        self.timeline: Timeline[Any] = _timeline_of(s, self.interval)
        if uneven := self.decision.uneven:
            self.timeline = _UnevenTimeline(self.timeline.policy, self.interval, uneven.times)
        self.ages, self.units = present_ages(s), _known_units(s, self.timeline)
        self.oldest = float(self.units.ages[-1])
        self._start = _start_of(s, self.interval, self.units)

    def __repr__(self) -> str:
        s = self.scenario
        if math.isinf(self.due):
            job = "no job to come"
        else:
            job = f"next job in {figure(self.due)} {s.symbol}" if self.due else "a job is due now"
        return f"<AssetOutlook: {counted(int(s.horizon), 'year')}, {job}>"

    @cached_property
    def others_up_to(self) -> float:
        """The age up to which units of unknown age are taken to be evenly spread.

        0 if all are known.
        """
        s = self.scenario
        if not _only_one_is_known(s):
            return 0.0
        today = _timeline_of(s.viewed_as(s.practised), s.today_interval)
        renewed = today.interval if today.falls_due is not None else math.inf
        return float(min(renewed, s.life.mean, s.service_span))

    @cached_property
    def _fleet(self) -> Units:
        if not self.others_up_to:
            return self.units
        others = self.scenario.quantity - 1
        ages = _evenly(self.others_up_to, others)
        spread = units_of(self.timeline, ages - ages[0] / 2, others)
        ages, places = np.unique(np.append(spread.ages, self.oldest), return_inverse=True)
        return Units(ages, np.bincount(places, np.append(spread.counts, 1)).astype(float))

    @cached_property
    def since_last_job(self) -> Floats:
        """The time since the last job under today's practice, for the units of each age."""
        ages = self.units.ages
        return np.asarray(ages - self._start.last_visit(self.timeline, ages))

    @cached_property
    def waits(self) -> Floats:
        """The wait until the next job, for the units of each age.

        Infinite where none is to come.
        """
        return self._start.next_job(self.timeline, self.units.ages)

    @property
    def due(self) -> float:
        return float(self.waits.min())

    @property
    def overdue(self) -> int:
        return int(self.units.counts[self.waits == 0].sum())

    @property
    def late_by(self) -> float:
        """How far the latest unit is past its job. Below zero if none is."""
        ages = self.units.ages
        late = ages - self.timeline._next_after(ages - self.since_last_job)
        return float(np.where(self._is_left_alone, -np.inf, late).max())

    @property
    def _is_left_alone(self) -> Any:
        """For the units of each age, whether an overdue job is dropped as too late to pay."""
        return self.units.ages >= self._start.left_alone_from

    @property
    def _unpriced(self) -> list[str]:
        """The prices that bear on the budget, and that are zero only because none was given."""
        s, assumed = self.scenario, self.scenario.assumed.split()
        names = ["check_cost", "corrective_cost", "downtime_cost"]
        return [n for n in names if n in s.job_inputs and n in assumed and not getattr(s, n)]

    @property
    def _has_prices(self) -> bool:
        return not self._unpriced or bool(self.plan.cost.any())

    def _count_columns(self) -> dict[str, Floats]:
        """The yearly work, which stands in for the budget where no price is given."""
        plan, job = self.plan, KINDS[self.scenario.kind].job.capitalize()
        if not plan.checks.any():
            return {f"{job}s": plan.preventive_jobs, "Repairs": plan.failures}
        return {f"{job}s": plan.checks, "Repairs": plan.failures + plan.preventive_jobs}

    @property
    def life_left(self) -> float:
        """The service life that the oldest unit has left. Infinite if none bears on the plan."""
        return self._start.span - self.oldest

    def next_date(self, start: date) -> date | None:
        """The day of the next job, which is the calendar's first. None if no job is to come."""
        days = _whole_days(self.due, self.scenario.use)
        return start + timedelta(days=float(days)) if days <= (date.max - start).days else None

    @property
    def _year_ends(self) -> Floats:
        return np.asarray(self.scenario.use * np.arange(1, self.scenario.horizon + 1))

    @cached_property
    def _ahead(self) -> Ahead:
        return Ahead(self.timeline, self._fleet, self._year_ends, self._start)

    @cached_property
    def _lives(self) -> Weibull | None:
        """The likely lives, as one with arrays. None if the life does not come from records."""
        s = self.scenario
        lives = None if s.failures_seen is None else s.likely_lives.life
        return lives if isinstance(lives, Weibull) else None

    @cached_property
    def _chances(self) -> Floats:
        """The chance of each likely life. Listed ages are taken to be among the records."""
        s = self.scenario
        survival = np.asarray(s.likely_lives.life.survival(self.oldest))
        return chances_given_age(self.timeline, survival, s.ages_are != "listed")

    def _cases(self, failures: Floats) -> list[Case]:
        """A few of the likely lives, which span these numbers of failures."""
        lives, cases = self.scenario.likely_lives, []
        for chance, place in thinned(self._chances, np.nan_to_num(failures, posinf=1e100)):
            life = {n: float(getattr(lives, n)[place]) for n in ("mean_life", "wear_out")}
            policy = _timeline_of(lives.having(life), self.interval).policy
            cases.append(Case(chance, replace(self.timeline, policy=policy)))
        return cases

    def _first_failures(self, lives: Weibull, wait: float) -> Floats:
        """For each life, one unit's expected failures in a wait, until one renews it."""
        ages, counts = self._fleet._at_most(_FEW_AGES)
        hazard = lives.cumulative_hazard
        hazards = np.asarray(hazard(ages[:, None] + wait) - hazard(ages[:, None]))
        each = hazards if self.timeline._risk_survives_repair else -np.expm1(-hazards)
        return np.asarray(np.average(each, axis=0, weights=counts))

    @cached_property
    def _cases_for_the_years(self) -> list[Case]:
        if self._lives is None:
            return [Case(1.0, self.timeline)]
        s, lives, horizon = self.scenario, self._lives, self._year_ends[-1]
        renewed = math.inf if self.timeline.falls_due is None else self.due
        first = float(min(horizon, renewed, s.life.mean))
        # A rough rate will do to order the lives, and scoring the plan for each would be slow.
        cycle = horizon if self.timeline.falls_due is None else min(horizon, self.interval)
        if self.timeline._risk_survives_repair:
            rate = lives.cumulative_hazard(cycle) / cycle
        else:
            rate = lives.failed_by(cycle) / np.minimum(cycle, lives.mean)
        return self._cases(self._first_failures(lives, first) + rate * (horizon - first))

    @cached_property
    def _cases_for_waiting(self) -> list[Case]:
        if self._lives is None:
            return [Case(1.0, self.timeline)]
        # The shutdown's date does not choose the lives, or moving it would move the latest date.
        wait = float(min(self.interval, self.scenario.life.mean / 4))
        return self._cases(self._first_failures(self._lives, wait))

    @cached_property
    def _likely_plans(self) -> list[tuple[float, Outlook]]:
        """The undiscounted budget for each of a few lives, with its chance."""
        cases, fleet, ends = self._cases_for_the_years, self._fleet, self._year_ends
        return [
            (chance, _priced(timeline, fleet, self.scenario.economics, ends, 0, ahead, self._start))
            for (chance, timeline), ahead in zip(
                cases, aheads(cases, fleet, ends, self._start), strict=True
            )
        ]

    @property
    def _yearly_breakdowns(self) -> float:
        """The mean over the budget's years, and over the likely lives."""
        plans = [(1.0, self.plan)] if self._lives is None else self._likely_plans
        return float(sum(chance * plan.failures.mean() for chance, plan in plans))

    @cached_property
    def plan(self) -> Outlook:
        s, ends = self.scenario, self._year_ends
        plan = _priced(
            self.timeline, self._fleet, s.economics, ends, s.discount_rate, self._ahead, self._start
        )
        if self._lives is None:
            return plan
        return replace(plan, _likely=partial(getattr, self, "_likely_plans"))

    @cached_property
    def today(self) -> Outlook | None:
        """The budget under today's practice.

        It is None if that practice assumes other failures than the plan, or leaves the asset
        stopped for over half the year.
        """
        s, ends = self.scenario, self._year_ends
        if not s.suits_today or s.share_of_year(self.comparison.today.stopped_hours) > 0.5:
            return None
        if self.decision.action != "change":
            return self.plan
        now, interval = s.viewed_as(s.practised), float(s.reached(s.today_interval))
        timeline, start = _timeline_of(now, interval), _start_of(now, interval, self.units)
        if start.span != self._start.span:
            # Both must stop on the same day, or the comparison would be of unlike spans.
            start = replace(start, span=self._start.span, last_job=self._start.last_job)
        ahead = Ahead(timeline, self._fleet, ends, start)
        return _priced(timeline, self._fleet, s.economics, ends, s.discount_rate, ahead, start)

    def cost_parts(self, budget: Outlook) -> dict[str, Floats]:
        """The yearly cost by its parts. The first two are cash, and the others are lost time."""
        hidden = budget.hidden_downtime * self.scenario.economics.downtime_cost
        return {
            "Planned work": budget.planned_cost,
            "Breakdowns": budget.breakdown_cost,
            "Downtime": np.maximum(budget.downtime_cost - hidden, 0),
        } | ({"Failed unnoticed": hidden} if hidden.any() else {})

    def budget_columns(self) -> dict[str, Floats]:
        """The plan's yearly cost by its parts, with a subtotal of the cash and a total."""
        plan = self.plan
        parts = list(self.cost_parts(plan).items())
        cash = ("Cash", plan.planned_cost + plan.breakdown_cost)
        return dict([*parts[:2], cash, *parts[2:], ("Total", plan.cost)])

    def _cost_columns(self) -> dict[str, Floats]:
        """The `budget_columns`, the range of the total, and the cost of today's practice."""
        low, high = self.plan.cost_range
        columns = self.budget_columns() | {"90 % range from": low, "90 % range to": high}
        if self.today:
            columns["Today's practice"] = self.today.cost
        return columns

    def to_sheet(self) -> Sheet:
        """The budget, with a row for each year and a last row of present values.

        Where no price is given, it counts the work instead.
        """
        if not self._has_prices:
            counts = self._count_columns()
            years = enumerate(np.column_stack(list(counts.values())).tolist(), 1)
            return Sheet("Budget", ["Year", *counts], [[year, *row] for year, row in years])
        plan, columns = self.plan, self._cost_columns()
        currency = f" ({self.scenario.currency})" if self.scenario.currency else ""
        header = ["Year", *(title + currency for title in columns), "Parts"]
        table = np.column_stack([*columns.values(), plan.failures + plan.preventive_jobs])
        rows: list[list[Any]] = [[year, *row] for year, row in enumerate(table.tolist(), 1)]
        values = {
            "Total": plan.present_value,
            "Today's practice": self.today and self.today.present_value,
        }
        rows.append(["Present value", *(values.get(title) for title in columns), None])
        return Sheet("Budget", header, rows)

    def to_frame(self) -> "pandas.DataFrame":
        """The budget as a table with a row for each year.

        Returns
        -------
        pandas.DataFrame
            The expected costs and counts for all the units, as unrounded floats. "Cash" is planned
            work plus breakdowns, and "Total" adds the value of lost time. Nothing is discounted;
            see `plan.present_value` for that.
        """
        plan = self.plan
        columns = self._cost_columns() | {
            "Number of planned jobs": plan.preventive_jobs,
            "Number of checks": plan.checks,
            "Number of breakdowns": plan.failures,
        }
        table = np.column_stack(list(columns.values())).tolist()
        rows = [[year, *row] for year, row in enumerate(table, 1)]
        return to_frame(Sheet("Budget", ["Year", *columns], rows))

    @property
    def shutdown(self) -> float:
        """The wait until the next shutdown, in the scenario's unit."""
        return float(self.scenario.shutdown_days / 365 * self.scenario.use)

    def _exposure_of(self, units: Units, done: bool = False) -> Exposure:
        timeline, start = self.timeline, self._start
        if self._lives is None:
            return Exposure(timeline, start, units, done)
        if whole := over_all_lives(timeline, start, units, done, self._lives, self._chances):
            return whole
        chances, timelines = zip(*self._cases_for_waiting, strict=True)
        return LikelyExposure(
            [Exposure(t, start, units, done) for t in timelines], np.array(chances)
        )

    @cached_property
    def _exposure(self) -> Exposure:
        return self._exposure_of(self.units)

    def risk(self, wait: Values) -> Values:
        """The chance that at least one unit fails, if nothing is done meanwhile.

        For a hidden failure, it is the chance that one is dead by then.
        """
        return plain(self._exposure.risk(wait))

    def expected_failures(self, wait: float) -> float:
        """The expected failures of all the units during the wait, if nothing is done meanwhile."""
        return self._exposure.expected(wait)

    @cached_property
    def _is_at_stake(self) -> Any:
        return self.waits <= max(self.shutdown, self.due)

    @cached_property
    def at_stake(self) -> Units:
        """The units whose job falls due by the shutdown, or else those that are due first."""
        return Units(*(each[self._is_at_stake] for each in self.units))

    @cached_property
    def _delay_costs(self) -> list[tuple[float, DelayCost]]:
        s = self.scenario
        return [
            (chance, delay_cost(timeline, self._start, self.at_stake, s.economics, s.discount_rate))
            for chance, timeline in self._cases_for_waiting
        ]

    def extra_cost(self, wait: Values) -> Values:
        """The discounted extra cost of doing the jobs `at_stake` at a later shutdown, and not now.

        NaN where the plan has no job to move, or the service life ends before the shutdown.
        """
        if math.isinf(self.due):
            return np.nan * wait
        extra = sum(chance * cost.of(wait) for chance, cost in self._delay_costs)
        return plain(np.where(wait < self.life_left, extra, np.nan))

    @cached_property
    def _after_acting_now(self) -> Exposure:
        return self._exposure_of(self.at_stake, done=True)

    @cached_property
    def acting_now_helps(self) -> bool:
        """Whether the plan has a job that, done today, would clearly lower the risk of the wait."""
        if math.isinf(self.due):
            return False
        left = self._exposure_of(self.at_stake).expected(self.shutdown)
        return self._after_acting_now.expected(self.shutdown) < _CLEARLY_LOWER * left

    @cached_property
    def risk_after_acting_now(self) -> float:
        """The chance that any unit fails before the shutdown, if the jobs `at_stake` are done
        today.
        """
        if self._is_at_stake.all():
            return float(self._after_acting_now.risk(self.shutdown))
        rest = Units(*(each[~self._is_at_stake] for each in self.units))
        return self._after_acting_now.risk_with(self._exposure_of(rest), self.shutdown)

    @property
    def _longest_sought(self) -> float:
        s = self.scenario
        return float(min(MOST_YEARS * s.use, s.service_span, self.life_left, self.allowed_wait))

    @cached_property
    def longest_wait(self) -> float:
        """The longest wait within the accepted risk, the service life and every limit."""
        accepted = self.scenario.tolerated_risk
        return _longest_within(self._exposure.risk, accepted, self._longest_sought)

    @cached_property
    def allowed_wait(self) -> float:
        """The wait until the first unit reaches the longest interval that the limits allow.

        A test for a hidden failure is not put off at all until what is at stake has been said.
        """
        return self.due if self._waits_for_the_stake else self._wait_within_limits

    @property
    def _waits_for_the_stake(self) -> bool:
        return stake_is_open(self.scenario) and self.due * _ROUNDING < self._wait_within_limits

    @cached_property
    def _wait_within_limits(self) -> float:
        waits = np.maximum(self.scenario.latest_allowed - self.since_last_job, 0)
        in_service = self.units.ages + waits < self._start.span / _ROUNDING
        return float(np.where(in_service, waits, np.inf).min())

    @cached_property
    def act_within(self) -> float:
        """The wait within which to act instead of at the shutdown. Infinite if there is no need.

        There is none where the risk is accepted, or where no job is worth bringing forward.
        """
        wait, accepted = self.shutdown, self.scenario.tolerated_risk
        limit = self.allowed_wait if wait > self.allowed_wait * _ROUNDING else math.inf
        if self.risk(wait) <= accepted or math.isinf(self.due):
            return limit
        if self.overdue:
            return 0.0
        if self.acting_now_helps and self.risk_after_acting_now <= accepted:
            return self.longest_wait
        # No one job meets the risk, so the plan's own date stands unless a unit alone is too risky.
        if self.due * _ROUNDING >= wait:
            return limit
        alone = _longest_within(self._exposure.worst_risk, accepted, self._longest_sought)
        return max(self.longest_wait, min(self.due, alone if self.acting_now_helps else math.inf))

    @cached_property
    def _worst_lead_time(self) -> WorstLeadTime:
        s = self.scenario
        horizon, lead = s.horizon * s.use, s.lead_days / 365 * s.use
        cases, ends = self._cases_for_the_years, self._year_ends
        if self._lives is None and lead <= horizon:
            counts = [self._ahead]
        else:
            ends = np.array([lead]) if lead > horizon else ends
            counts = aheads(cases, self._fleet, ends, self._start)
        return worst_lead_time(cases, counts, self._start, self._fleet, horizon, lead)

    @property
    def demand(self) -> Demand:
        """The demand for parts after breakdowns, in the worst lead time of the budget's years."""
        return self._worst_lead_time.demand

    @property
    def worst_lead_time_begins(self) -> float:
        """The wait until the lead time in which most breakdowns are expected."""
        return self._worst_lead_time.begins
