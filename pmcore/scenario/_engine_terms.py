"""A scenario in the engine's terms: its life, policy and economics, and its yearly figures."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Values, plain
from pmcore.economics import Economics, Performance, evaluate
from pmcore.errors import InputError
from pmcore.lifetimes import Competing, Exponential, Lifetime, Mixture
from pmcore.lifetimes.families import FAMILIES
from pmcore.policies import UNBOUNDED, Policy
from pmcore.policies.base import LIVES_TO_SETTLE
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.relevant_inputs import RelevantInputs
from pmcore.text import figure

USUAL_SERVICE_YEARS = 30


class Yearly(NamedTuple):
    cost: Values
    downtime_hours: Values
    breakdowns: Values


class InEngineTerms(RelevantInputs):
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

    @property
    def discount_rate(self) -> Values:
        """The continuous discount rate for each unit of age."""
        return np.log1p(self.discount_percent / 100) / self.use

    @property
    def years_between_demands(self) -> Values:
        """A standby is called on whenever its duty unit, which has the same life, fails."""
        return self.life.mean / self.use if self.stake == "standby" else self.demand_years

    @cached_property
    def dead_share_allowed(self) -> Values:
        """The share of the time for which a protective device may be dead. 0 with no target."""
        if not self.target_inputs:
            return 0.0
        if "must_work" in self.target_inputs:
            return 1 - self.must_work
        demands, tolerated = np.broadcast_arrays(self.years_between_demands, self.tolerated_years)
        if np.any(met := demands >= tolerated):
            raise InputError(
                f"It is called on once in {figure(demands[met].flat[0])} years, so even a dead one "
                f"would keep the disaster to once in {figure(tolerated[met].flat[0])}. Tolerate it "
                "less often, or say that only money is at stake."
            )
        return plain(demands / tolerated)

    @cached_property
    def economics(self) -> Economics:
        hour = self.use / self.hours_per_year
        # While a spare unit stands in, a job on another unit stops nothing.
        stopped = (
            hour * np.logical_not(self.has_spare_unit) if np.any(self.has_spare_unit) else hour
        )
        return Economics(
            check_cost=self.check_cost,
            check_duration=self.check_hours * stopped,
            preventive_cost=self.preventive_cost,
            preventive_duration=self.preventive_hours * stopped,
            corrective_cost=self.corrective_cost,
            corrective_duration=self.corrective_hours * stopped,
            downtime_cost=self.downtime_cost / hour,
        )

    def at(self, interval: Values) -> Performance:
        """How an interval performs in the long run, whatever the service life."""
        return evaluate(self.policy, self.economics, interval)

    def yearly(self, performance: Performance) -> Yearly:
        """The yearly figures of all the units. The downtime includes time failed unnoticed."""
        return Yearly(
            self.a_year(performance.cost_rate),
            performance.unavailability * self.hours_per_year * self.quantity,
            self.a_year(performance.failure_rate),
        )

    def a_year(self, rate: Values) -> Values:
        """A rate for each unit of age, as an amount a year for all the units."""
        return rate * self.use * self.quantity

    def share_of_year(self, hours: Values) -> Values:
        """These hours as a share of all the units' running hours in a year."""
        return hours / (self.hours_per_year * self.quantity)

    def hidden_hours(self, performance: Performance) -> Values:
        """The hours a year that the units spend failed and unnoticed."""
        share = performance.rate_of(performance.cycle.hidden_downtime)
        return share * self.hours_per_year * self.quantity

    @property
    def fails_without_limit(self) -> Values:
        """Whether, left alone, it fails ever more often, so that it has no long-run cost."""
        return self.policy.cycle_if_never().failures >= UNBOUNDED
