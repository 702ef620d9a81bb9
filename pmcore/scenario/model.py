"""One asset as a manager describes it, and its translation into the engine's terms."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any, NamedTuple, Self

import numpy as np

from pmcore.arrays import Values, batch_shape, leading, plain
from pmcore.criteria import Cost, Criterion, ReliabilityTarget, _WithinFloors
from pmcore.economics import Economics, Performance, cycle_at, evaluate
from pmcore.errors import InputError
from pmcore.lifetimes import Competing, Exponential, Lifetime, Mixture, Weibull
from pmcore.lifetimes.families import FAMILIES, family_of, wear_out_of
from pmcore.optimum import Optimum, optimise
from pmcore.policies import UNBOUNDED, InService, Policy
from pmcore.policies.base import LIVES_TO_SETTLE
from pmcore.records.reader import read_ages
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.relevant_inputs import MODES, RelevantInputs
from pmcore.text import exact

USUAL_SERVICE_YEARS = 30
_CLEARLY_FEWER = 0.95
_ROUNDING = 1e-9
_NEVER_TAKEN_AS_GIVEN = ("tolerated_risk", "stock_chance", "ages_are")


class Yearly(NamedTuple):
    cost: Values
    downtime_hours: Values
    breakdowns: Values


@dataclass(frozen=True, kw_only=True)
class Scenario(RelevantInputs):
    """An asset, its costs and its maintenance today. Ages are in `unit`; job times in hours.

    Any number may be an array, which is how sensitivity and fleets are computed.

    `best` and `at` are long-run results. `advice` and `scored` keep to the service life.

    >>> [round(Scenario().advice(goal).interval) for goal in Scenario().goals]
    [4659, 2975, 3944, 2438]
    """

    @property
    def today_interval(self) -> Values:
        return self.today if self.today_plan == "interval" else np.inf

    @cached_property
    def life(self) -> Lifetime:
        first, *others = self.mode_lives
        return Competing([first, *others]) if others else first

    @cached_property
    def mode_lives(self) -> list[Lifetime]:
        others = (
            FAMILIES["weibull"].life(getattr(self, mean), getattr(self, wear_out))
            for _, mean, wear_out in self.mode_fields[1:]
        )
        return [self._first_life(), *others]

    def _first_life(self) -> Lifetime:
        if self.family == "mixture":
            wearing = FAMILIES["weibull"].life(self.mean_life, self.wear_out)
            return Mixture(self.wear_share, wearing, Exponential(1 / self.random_life))
        return self._single_life(self.family, self.mean_life, "wear_out")

    @cached_property
    def delay(self) -> Lifetime:
        return self._single_life(self.pf_family, self.pf_interval, "pf_regularity")

    def _single_life(self, key: str, mean: Values, strength: str) -> Lifetime:
        family, wear_out = FAMILIES[key], getattr(self, strength)
        if family.wear_out:
            label = self.declared()[strength].label
            family.wear_out.check(f"With a {key} distribution, {label.lower()}", wear_out)
        return family.life(mean, wear_out)

    @cached_property
    def policy(self) -> Policy:
        return KINDS[self.kind].policy(self, self.life)

    @cached_property
    def service_span(self) -> Values:
        """The service life, in the scenario's unit."""
        usual = np.maximum(USUAL_SERVICE_YEARS * self.use, LIVES_TO_SETTLE * self.life.mean)
        return plain(np.where(self.service_life > 0, self.service_life * self.use, usual))

    @cached_property
    def served(self) -> InService:
        return InService(self.policy, self.service_span, self.longest)

    @property
    def discount_rate(self) -> Values:
        """Continuous, per unit of age."""
        return np.log1p(self.discount_percent / 100) / self.use

    @cached_property
    def economics(self) -> Economics:
        hour = self.use / self.hours_per_year
        return Economics(
            check_cost=self.check_cost,
            check_duration=self.check_hours * hour,
            preventive_cost=self.preventive_cost,
            preventive_duration=self.preventive_hours * hour,
            corrective_cost=self.corrective_cost,
            corrective_duration=self.corrective_hours * hour,
            downtime_cost=self.downtime_cost / hour,
        )

    @cached_property
    def floors(self) -> Cost:
        """The least reliability and availability, as the criterion that keeps to them."""
        return Cost(self.min_reliability, self.min_availability)

    def criterion(self, goal: str) -> Criterion:
        """The goal's criterion. The floors, if any are set, bind it."""
        return self.floors if goal == "cost" else self._within_floors(GOALS[goal].criterion(self))

    def _within_floors(self, criterion: Criterion) -> Criterion:
        return _WithinFloors(criterion, self.floors) if self.floors.has_floors else criterion

    def best(self, goal: str | None = None) -> Optimum:
        """The long-run optimum, whatever the service life. Floors bind only the choice by cost."""
        goal = goal or self.goal
        criterion = self.floors if goal == "cost" else GOALS[goal].criterion(self)
        return optimise(self.policy, self.economics, criterion)

    def allows(self, interval: Values) -> Values:
        """Whether an interval keeps to every limit: the longest allowed, and the floors."""
        interval, (longest, may_stop) = self.reached(interval), self.served.limits
        allowed = may_stop | (interval <= longest * (1 + _ROUNDING))
        if self.floors.has_floors:
            cycle = cycle_at(self.served, interval)
            allowed = allowed & (self.floors.shortfall(cycle, self.economics) <= _ROUNDING)
        return plain(allowed & ~np.isnan(interval))

    @cached_property
    def latest_allowed(self) -> Values:
        """The longest interval within every limit: infinite if there is no end, NaN if none is."""
        if not self.floors.has_floors:
            longest, may_stop = self.served.limits
            return plain(np.where(may_stop, np.inf, longest))
        fewest_visits = _WithinFloors(ReliabilityTarget(1e-300), self.floors)
        latest = optimise(self.served, self.economics, fewest_visits).interval
        return plain(np.where(self.allows(np.inf), np.inf, latest))

    def price_of_limits(self, interval: Values) -> Values:
        """What the limits add to the yearly cost, at this interval. It is never a gain."""
        free = replace(self, longest=0.0, min_reliability=0.0, min_availability=0.0)
        unbound = free.advice(self.usable_goal)
        price = self.yearly(self.scored(interval)).cost - free.yearly(unbound.performance).cost
        return plain(np.where(self.allows(unbound.interval), 0.0, np.fmax(price, 0)))

    def score(self, goal: str, interval: Values) -> Values:
        """The goal's loss at an interval. It is infinite where a limit or a target is missed."""
        interval, criterion = self.reached(interval), GOALS[goal].criterion(self)
        cycle = cycle_at(criterion.seeing(self.served), interval)
        met = self.allows(interval) & (criterion.shortfall(cycle, self.economics) <= _ROUNDING)
        return plain(np.where(met, criterion.loss(interval, cycle, self.economics), np.inf))

    def advice(self, goal: str | None = None) -> Optimum:
        """The best interval within the service life and every limit."""
        goal = goal or self.goal
        best = self.advice_by(self.criterion(goal))
        if GOALS[goal].needs and np.any(self.min_availability):
            # A discounted availability is not quite the one that the floor is about.
            outside = ~(self.allows(best.interval) | np.isnan(best.interval))
            if np.any(outside):
                within = np.where(outside, self.advice("cost").interval, best.interval)
                return best._moved_to(within, self.served)
        return best

    def advice_by(self, criterion: Criterion) -> Optimum:
        best = optimise(self.served, self.economics, criterion)
        if not (KINDS[self.kind].needs_wear_out and np.any(criterion.least_reliability)):
            return best
        # A short interval meets any target on paper, but only wear-out makes that worth anything.
        binds = best.performance.reliability < criterion.least_reliability + 1e-6
        futile = binds & (best.interval < self.served.limits.longest) & ~self.gains_by_renewal
        return best.refused_where(futile, self.served) if np.any(futile) else best

    @cached_property
    def gains_by_renewal(self) -> Values:
        """Whether some interval has clearly fewer failures than no maintenance."""
        shares = leading(np.array([1e-3, 0.03, 0.2, 0.5, 0.9]), len(batch_shape(self.served)))
        cycles = [self.served.cycle(part.quantile(shares)) for part in self.life.parts]
        least = reduce(np.minimum, ((each.failures / each.uptime).min(axis=0) for each in cycles))
        idle = self.served.cycle_if_never()
        return np.less(least, _CLEARLY_FEWER * idle.failures / idle.uptime)

    def scored(self, interval: Values) -> Performance:
        """How an interval performs over the service life. One beyond that is no maintenance."""
        return evaluate(self.served, self.economics, self.reached(interval))

    def reached(self, interval: Values) -> Values:
        return plain(np.where(interval > self.service_span * (1 + _ROUNDING), np.inf, interval))

    def indifferent(self, goal: str) -> Values:
        """Whether the goal has nothing to lose at all, as availability when no job takes time."""
        typical = self.policy.clock.mean
        return (
            GOALS[goal].criterion(self).loss(typical, self.policy.cycle(typical), self.economics)
            == 0
        )

    def at(self, interval: Values) -> Performance:
        return evaluate(self.policy, self.economics, interval)

    def yearly(self, performance: Performance) -> Yearly:
        """For all the units. The downtime includes the `hidden_hours`."""
        return Yearly(
            self.a_year(performance.cost_rate),
            performance.unavailability * self.hours_per_year * self.quantity,
            self.a_year(performance.failure_rate),
        )

    def a_year(self, rate: Values) -> Values:
        return rate * self.use * self.quantity

    def share_of_year(self, hours: Values) -> Values:
        """Of all the units' running hours."""
        return hours / (self.hours_per_year * self.quantity)

    def hidden_hours(self, performance: Performance) -> Values:
        """Spent failed and unnoticed in a year."""
        share = performance.rate_of(performance.cycle.hidden_downtime)
        return share * self.hours_per_year * self.quantity

    @property
    def fails_without_limit(self) -> Values:
        """Whether, left alone, it fails ever more often, so that it has no long-run cost."""
        return self.policy.cycle_if_never().failures >= UNBOUNDED

    @property
    def practised(self) -> str:
        """Today's kind of maintenance."""
        return self.kind if self.today_kind == "same" else self.today_kind

    @property
    def suits_today(self) -> bool:
        """Whether the plan takes the asset to fail as today's practice does."""
        return KINDS[self.kind].behaviour == KINDS[self.practised].behaviour

    @property
    def todays_job_inputs(self) -> tuple[str, ...]:
        planned = self.suits_today and self.today_plan == "interval"
        return self.viewed_as(self.practised).job_inputs if planned else ()

    def viewed_as(self, kind: str) -> Self:
        """Under another kind of maintenance, with today's practice as it was."""
        if kind == self.kind:
            return self
        today_kind = "same" if kind == self.practised else self.practised
        return replace(self, kind=kind, today_kind=today_kind, schedule="best")

    @cached_property
    def today_result(self) -> Performance:
        return self.viewed_as(self.practised).scored(self.today_interval)

    @property
    def cost_today(self) -> Values:
        """A year; NaN where today's practice assumes other failures than the plan does."""
        return self.yearly(self.today_result).cost * (1 if self.suits_today else np.nan)

    def edited(self, name: str, value: Any) -> Self:
        if name == "kind":
            return self.viewed_as(self.declared()[name].check(name, value))
        changed = super().edited(name, value).given([name])
        if name in _NEVER_TAKEN_AS_GIVEN:
            return changed.confirming([name])
        if name == "modes":
            return changed._with_stand_ins(self)
        if (
            name == "unit"
            and self.origin == "own"
            and value != self.unit
            and value in ("km", "cycles")
        ):
            return changed.assuming(["use_per_year"])
        return changed

    def _with_stand_ins(self, before: "Scenario") -> Self:
        """A way of failing that was just added starts rare beside the first, and as assumed."""
        new = [name for _, name, _ in self.mode_fields[len(before.mode_fields) :]]
        return self.having(dict.fromkeys(new, float(f"{4 * self.mean_life:.1g}"))).assuming(new)

    def assuming(self, names: Iterable[str]) -> Self:
        return replace(self, assumed=" ".join(dict.fromkeys([*self.assumed.split(), *names])))

    def given(self, names: Container[str]) -> Self:
        """With these inputs no longer counted as assumed."""
        assumed = " ".join(name for name in self.assumed.split() if name not in names)
        return self if assumed == self.assumed else replace(self, assumed=assumed)

    def confirming(self, names: Iterable[str]) -> Self:
        """With the user's word that these inputs are right, even at their usual values."""
        return replace(self, confirmed=" ".join(dict.fromkeys([*self.confirmed.split(), *names])))

    def is_confirmed(self, name: str) -> bool:
        """Whether the user has set an input that would otherwise only be its usual value."""
        usual = self.__dataclass_fields__[name].default
        return name in self.confirmed.split() or bool(np.any(getattr(self, name) != usual))

    def check(self) -> None:
        """Refuse values that are each valid, but impossible together."""
        unit = UNITS[self.unit]
        self.number("use_per_year").check("use_per_year", self.use)
        if self.hours_per_year > unit.most_hours * self.use:
            raise InputError(
                f"{exact(self.hours_per_year)} running hours do not fit into {exact(self.use)} "
                f"{unit.symbol} a year. Lower the running hours or raise the use."
            )
        _ = self.policy, read_ages(self.ages)

    def with_life(self, life: Lifetime) -> Self:
        """The scenario with a life of one of the single families, or with competing Weibulls."""
        if not isinstance(life, Competing):
            return self._with_first_life(life, modes="1")
        first, *others = life.lives
        if len(life.lives) > len(MODES) or not all(isinstance(each, Weibull) for each in others):
            raise InputError(
                "A scenario holds up to three ways of failing, the later ones Weibull."
            )
        values: dict[str, Any] = {}
        for (_, mean, wear_out), each in zip(MODES[1:], others, strict=False):
            values |= {mean: each.mean, wear_out: wear_out_of(each)}
        return self._with_first_life(first, modes=str(len(life.lives)), **values)

    def with_first_mode(self, life: Lifetime) -> Self:
        """Any other ways of failing stay."""
        return self._with_first_life(life)

    def _with_first_life(self, life: Lifetime, **others: Any) -> Self:
        key = family_of(life)
        if np.any(life.mean > self.number("mean_life").valid.high):
            raise InputError(
                f"This {FAMILIES[key].label} life has a mean too long to plan with: hardly any "
                "unit would ever fail. If it was fitted, try another family, or assume a shape."
            )
        wear_out, valid = wear_out_of(life), FAMILIES[key].wear_out
        if key == "normal" and valid:
            # A centre of almost zero lands a hair below the rounded bound.
            wear_out = np.maximum(wear_out, valid.low)
        values = {"family": key, "mean_life": life.mean, "wear_out": wear_out, **others}
        return self.having(values).given(values)
