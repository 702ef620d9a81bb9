"""Every way of choosing the interval, scored on one yardstick."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from pmcore.arrays import Values
from pmcore.criteria import Criterion
from pmcore.decision import LEVEL as LEVEL
from pmcore.decision import Decision, decide
from pmcore.economics import Economics, Performance
from pmcore.errors import InputError
from pmcore.optimum import Optimum, Verdict, verdict_of
from pmcore.papers.rules import Schedule, published_rules
from pmcore.planning.uneven import _can_be_uneven
from pmcore.policies import Cycle
from pmcore.scenario import Scenario
from pmcore.scenario._uneven import uneven_schedule
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.provenance import stake_is_open
from pmcore.sheets import Sheet, to_frame
from pmcore.text import calendar_time, counted, figure

if TYPE_CHECKING:
    import pandas

_NO_PRICES = {"name": "", "today": 1.0} | dict.fromkeys(
    ("check_cost", "preventive_cost", "corrective_cost", "downtime_cost"), 0.0
)
FUTILE = "It does not wear out, so renewing it cannot make it more reliable."
_STAKE_UNSAID = "Say how much of the time it must work, or that only money is at stake."


@dataclass(frozen=True)
class Option:
    """One row of the comparison. Money, downtime and breakdowns are per year."""

    key: str
    label: str
    interval: float = np.nan
    """0 is continuous, infinity is never, and NaN is no answer; `note` then says why."""
    cost: float = np.nan
    availability: float = np.nan
    downtime_hours: float = np.nan
    breakdowns: float = np.nan
    reliability: float = np.nan
    saving: float = np.nan
    note: str = ""
    optimum: Optimum | None = field(default=None, repr=False)
    schedule: Schedule | None = field(default=None, repr=False)
    """The ages at the jobs of an uneven plan, whose `interval` is then the first wait."""
    hidden_hours: float = 0.0
    """The part of the downtime that is spent failed and unnoticed."""
    result: Performance | None = field(default=None, repr=False, compare=False)

    @property
    def stopped_hours(self) -> float:
        return max(self.downtime_hours - self.hidden_hours, 0.0)

    @property
    def band(self) -> tuple[float, float] | None:
        return self.optimum.band if self.optimum and not np.isnan(self.interval) else None

    @property
    def periodic(self) -> bool:
        return 0 < self.interval < np.inf


@dataclass(frozen=True)
class _WorstRegret(Criterion):
    """The largest ratio of a criterion's loss to its own best."""

    bests: tuple[tuple[Criterion, float], ...]
    smooth: ClassVar = False

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        ratios = [each.loss(interval, cycle, economics) / best for each, best in self.bests]
        return np.max(ratios, axis=0)


def _require_scenario(name: str, given: object) -> None:
    if not isinstance(given, Scenario):
        raise InputError(f"{name} needs a Scenario, not {given!r:.80}.")


def _service_years(s: Scenario) -> str:
    """The service life in years, or in a smaller unit if it is under one."""
    years = s.service_span / s.use
    return counted(float(f"{years:.3g}"), "year") if years >= 1 else calendar_time(years)


def comparable(reference: Scenario, s: Scenario) -> bool:
    """Whether the plan for `s` can be set against today's practice in the reference."""
    alike = KINDS[reference.practised].behaviour == KINDS[s.kind].behaviour
    return alike and reference.currency == s.currency


def renewal_is_futile(s: Scenario, criterion: Criterion) -> bool:
    wanted = KINDS[s.kind].needs_wear_out and criterion.least_reliability
    return bool(wanted and not s.gains_by_renewal)


@lru_cache(maxsize=64)
def _unpriced_optimum(unpriced: Scenario, goal: str) -> Optimum:
    """The optimum of a goal that ignores prices. It is cached, since most sliders move a price."""
    return unpriced.advice(goal)


class Comparison:
    """The best interval under each criterion, all scored in the same yearly terms.

    Each option is worked out when it is first asked for. A saving always sets an option against
    today's practice under the same inputs.

    Parameters
    ----------
    scenario : Scenario
        One asset, with its costs and today's practice.
    reference : Scenario, optional
        Kept for the caller. It changes no figure.

    Attributes
    ----------
    decision : Decision
        What to do about the asset.
    advised : Option
        The option that the decision follows.
    today : Option
        Today's practice.
    options : list of Option
        Each criterion's optimum, a compromise, today's practice, no maintenance and the published
        rules of thumb. `to_frame` gives them as a table.

    Examples
    --------
    >>> import pmcore as pm
    >>> comparison = pm.Comparison(pm.Scenario())
    >>> comparison
    <Comparison: Replace at an age, interval 4,660 h, cost 10,100 a year>
    >>> table = comparison.to_frame().set_index("Choice")
    >>> round(table.loc["Lowest cost", "Interval (h)"])
    4659
    >>> round(comparison.by_goal("cost").saving), round(comparison.compromise.interval)
    (2074, 3696)
    """

    def __init__(self, scenario: Scenario, reference: Scenario | None = None) -> None:
        _require_scenario("Comparison", scenario)
        self.scenario = scenario
        self.reference = reference if reference and comparable(reference, scenario) else scenario
        self._by_goal: dict[str, Option] = {}
        self.reference_cost = scenario.cost_today

    def __repr__(self) -> str:
        return f"<Comparison: {self._summary}>"

    @property
    def _summary(self) -> str:
        """The decision in a few words."""
        decision, option = self.decision, self.advised
        if decision.action == "cannot":
            return "no advice"
        s = decision.followed
        if np.isinf(option.interval):
            plan = KINDS[s.kind].idle
        else:
            wait = "first wait" if option.schedule else "interval"
            plan = f"{KINDS[s.kind].label}, {wait} {figure(option.interval)} {s.symbol}"
        return f"{plan}, cost {figure(option.cost)} a year"

    @cached_property
    def decision(self) -> Decision:
        return decide(self.scenario)

    def score(
        self, key: str, label: str, interval: float, result: Performance | None = None
    ) -> Option:
        result = result or self.scenario.scored(interval)
        year = self.scenario.yearly(result)
        return Option(
            key,
            label,
            interval,
            year.cost,
            result.availability,
            year.downtime_hours,
            year.breakdowns,
            result.reliability,
            self.reference_cost - year.cost if year.cost < np.inf else np.nan,
            hidden_hours=self.scenario.hidden_hours(result),
            result=result,
        )

    def _best_option(self, key: str, label: str, best: Optimum, criterion: Criterion) -> Option:
        s, note = self.scenario, ""
        if best.verdict == Verdict.INFEASIBLE:
            note = (
                "No interval meets the floors." if s.floors.has_floors else "No interval meets it."
            )
            if s.target_inputs:
                others = " and your other limits" if s._has_other_limits else ""
                note = f"No interval meets the protection target{others}."
            note = FUTILE if renewal_is_futile(s, criterion) else note
        option = self.score(key, label, best.interval, best.performance)
        return replace(option, optimum=best, note=note)

    @cached_property
    def _unpriced(self) -> Scenario:
        unpriced = self.scenario.having(_NO_PRICES)
        if self.scenario.target_inputs:
            # No price bears on it, and finding it again would take another search.
            vars(unpriced)["longest_protective"] = self.scenario.longest_protective
        return unpriced

    def _optimum(self, goal: str) -> Optimum:
        if GOALS[goal].priced:
            return self.scenario.advice(goal)
        return _unpriced_optimum(self._unpriced, goal)._at_other_prices(self.scenario.economics)

    def by_goal(self, key: str) -> Option:
        if key not in self._by_goal:
            goal, senseless = GOALS[key], KINDS[self.scenario.kind].senseless.get(key)
            if not senseless and self.scenario.indifferent(key):
                senseless = f"as entered, there is no {goal.loss} at any interval"
            label = self.scenario.goal_label(key)
            if key == "cost" and self.scenario._costs_are_unknown:
                self._by_goal[key] = Option(key, label, note="The cost of a test is not given.")
            elif senseless:
                self._by_goal[key] = Option(key, label, note=f"Makes no sense here: {senseless}.")
            else:
                s = self.scenario
                best = (key == s.usable_goal and self.decision.best) or self._optimum(key)
                self._by_goal[key] = self._best_option(key, label, best, s.criterion(key))
        return self._by_goal[key]

    @cached_property
    def today(self) -> Option:
        s = self.scenario
        label = "Today's interval" if s.today_plan == "interval" else "Today: no maintenance"
        if not s.suits_today:
            note = f"'{KINDS[s.practised].label}' assumes other failures, so it is not compared."
            return Option("today", "Today's practice", note=note)
        option = self.score("today", label, s.reached(s.today_interval), s.today_result)
        if option.periodic and s.practised != s.kind:
            return replace(option, note=KINDS[s.practised].label)
        return option if option.periodic else replace(option, note=self.nothing.note)

    @cached_property
    def nothing(self) -> Option:
        s, option = self.scenario, self.score("nothing", "No maintenance", np.inf)
        years = f"Over {_service_years(s)} from new"
        if option.hidden_hours:
            return replace(option, note=f"{years}: it fails once, and stays down.")
        return replace(option, note=f"{years}.") if s.served.from_new else option

    @cached_property
    def best_losses(self) -> dict[str, float]:
        """The least loss of each goal that grades intervals.

        A loss of zero is left out, since no regret can be measured against it.
        """
        optima = {
            key: self.by_goal(key).optimum for key in self.scenario.goals if GOALS[key].graded
        }
        return {key: best.loss for key, best in optima.items() if best and 0 < best.loss < np.inf}

    def _loss(self, goal: str, intervals: Values) -> Values:
        s = self.scenario
        return GOALS[goal].criterion(s).loss_at(s.served, s.economics, intervals)

    def gain(self, goal: str) -> float:
        """The share of a graded goal's loss that its optimum saves, against no maintenance."""
        best, idle = self.by_goal(goal).optimum, self._loss(goal, np.inf)
        return float(1 - best.loss / idle) if best and idle else 0.0

    def regret(self, intervals: Values) -> dict[str, Values]:
        """How far each goal is from its own best at these intervals, as a share."""
        return {
            key: self._loss(key, intervals) / best - 1 for key, best in self.best_losses.items()
        }

    @cached_property
    def compromise(self) -> Option:
        """The interval whose worst relative loss on cost, availability and stops is least."""
        losses = self.best_losses.items()
        bests = tuple(
            (GOALS[key].criterion(self.scenario), best)
            for key, best in losses
            if not GOALS[key].needs
        )
        if len(bests) < 2:
            return Option("compromise", "Compromise", note="There are no two goals to weigh.")
        criterion = self.scenario._within_floors(_WorstRegret(bests))
        best = self.scenario.advice_by(criterion)
        return replace(self._best_option("compromise", "Compromise", best, criterion), optimum=None)

    @cached_property
    def within_floors(self) -> Option | None:
        """The cheapest option that meets the least reliability and availability.

        None if neither is set.
        """
        if not self.scenario.floors.has_floors:
            return None
        return replace(self.by_goal("cost"), key="floors", label="Cheapest within the floors")

    @cached_property
    def recommended(self) -> Option:
        """The optimum under the scenario's own goal, within the limits."""
        return self.by_goal(self.scenario.usable_goal)

    @cached_property
    def advised(self) -> Option:
        """The row that the decision follows. It has no interval where there is no advice."""
        basis = self.decision.basis
        if basis == "missing":
            return Option("missing", "No answer", note="An input that it rests on was never given.")
        if basis == "stake":
            return Option("stake", "No answer", note=_STAKE_UNSAID)
        if basis == "today":
            return self.today
        if basis == "none" and not np.isinf(self.recommended.interval):
            return self.nothing
        return (basis == "uneven" and self.uneven) or self.recommended

    @property
    def _speaks_of_money(self) -> bool:
        """Whether choices may be weighed by their cost: it is known, and no stake is awaited."""
        return not self.scenario._costs_are_unknown and self.decision.basis != "stake"

    @cached_property
    def price_of_limit(self) -> float:
        """What the longest allowed interval, floors and target add to the answer's yearly cost."""
        s = self.scenario
        if not (s.longest or s.floors.has_floors) or np.isnan(self.recommended.interval):
            return 0.0
        return float(s.price_of_limits(self.recommended.interval))

    @cached_property
    def uneven(self) -> Option | None:
        """The cheapest schedule of tests, for a hidden failure."""
        s, label = self.scenario, "Uneven tests"
        if not _can_be_uneven(s.policy):
            return None
        try:
            plan = self.decision.uneven or uneven_schedule(s)
        except InputError as error:
            return Option("uneven", label, note=str(error))
        option = self.score("uneven", label, float(plan.times[0]), plan.performance)
        return replace(
            option, schedule=plan.until, note="The cheapest schedule; its first wait is shown."
        )

    def allows(self, option: Option) -> bool:
        """Whether an option keeps to the limits, as every optimum does."""
        s = self.scenario
        if option.key == "uneven":
            return option.periodic
        if option.schedule:
            gaps = np.diff(option.schedule(float(s.life.quantile(0.99))), prepend=0)
            return bool(np.all(s.allows(gaps)))
        own = s.viewed_as(s.practised) if option.key == "today" else s
        return bool(own.allows(option.interval))

    @cached_property
    def rules(self) -> list[Option]:
        options, s = [], self.scenario
        if s.target_inputs:
            s = s.having({"tolerated_unavailability": s.dead_share_allowed})
        for rule in published_rules(s):
            option = Option(rule.key, rule.label)
            if not np.isnan(rule.interval):
                result = rule.cycle and self.scenario.economics.performance(rule.cycle)
                option = self.score(
                    rule.key, rule.label, self.scenario.reached(rule.interval), result
                )
            option = replace(option, note=rule.note, schedule=rule.schedule)
            if option.periodic and not self.allows(option):
                option = replace(option, note=f"{rule.note} (outside your limits)")
            options.append(option)
        return options

    @property
    def references(self) -> list[Option]:
        """The options for today's practice and for no maintenance, or just one if they are the
        same.
        """
        return [self.today] if np.isinf(self.today.interval) else [self.today, self.nothing]

    @property
    def options(self) -> list[Option]:
        goals = [self.by_goal(key) for key in self.scenario.offered_goals]
        uneven = [self.uneven] if self.uneven else []
        choices = map(self._as_offered, [*goals, self.compromise, *uneven])
        return [*choices, *self.references, *map(self._as_offered, self.rules)]

    def _as_offered(self, option: Option) -> Option:
        """The option as a table may show it, while what a hidden failure puts at stake is unsaid.

        One that would stop the tests is held back, and one that would make them rarer says so.
        """
        if not stake_is_open(self.scenario):
            return option
        if np.isinf(option.interval):
            return Option(option.key, option.label, note=_STAKE_UNSAID)
        on_cost = option.key == "uneven" or (option.key in GOALS and GOALS[option.key].priced)
        if on_cost and option.interval > self.today.interval:
            return replace(option, note="On cost alone; not advised until the stake is said.")
        return option

    def to_sheet(self) -> Sheet:
        s = self.scenario
        header = ["Choice", "Verdict"]
        header += [f"{title} ({s.symbol})" for title in ("Interval", "Band from", "Band to")]
        header += [f"Cost a year ({s.currency})", "Availability", "Downtime hours a year"]
        header += [
            "Breakdowns a year",
            "Reliability",
            f"Saving a year ({s.currency})",
            "Note",
            "Asset",
        ]
        rows, known = [], np.nan if s._costs_are_unknown else 1.0
        for o in self.options:
            verdict = str(verdict_of(o.interval)) if o.optimum or np.isinf(o.interval) else ""
            figures = [
                o.cost * known,
                o.availability,
                o.stopped_hours,
                o.breakdowns,
                o.reliability,
                o.saving * known,
            ]
            band = o.band or (np.nan, np.nan)
            rows.append(
                [
                    o.label,
                    verdict,
                    o.interval,
                    *band,
                    *figures,
                    o.note,
                    s.name,
                    s.quantity,
                    o.hidden_hours,
                ]
            )
        return Sheet("Comparison", [*header, "Units", "Hours failed unnoticed a year"], rows)

    def to_frame(self) -> "pandas.DataFrame":
        """A table with a row for each option.

        Returns
        -------
        pandas.DataFrame
            The figures are unrounded floats. An interval is infinite for no maintenance, and NaN
            where the option has no answer; its "Note" then says why.
        """
        return to_frame(self.to_sheet())


def renewal_rivals(scenario: Scenario) -> dict[str, Comparison]:
    """The same asset under each kind of maintenance that renews a worn part."""
    kinds = [key for key, kind in KINDS.items() if kind.needs_wear_out]
    return {key: Comparison(scenario.viewed_as(key)) for key in kinds}
