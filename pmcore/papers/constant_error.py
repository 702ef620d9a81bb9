"""Kondić and Horvat's schedule, which places any failure to within a fixed share of its age."""

import math
from dataclasses import dataclass

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.economics import Economics, Performance
from pmcore.errors import Range
from pmcore.forms import Choice, Form, Number, added_field, ask
from pmcore.lifetimes import Exponential
from pmcore.lifetimes.families import FAMILIES, WEAR_OUT, wear_out_of
from pmcore.papers import shared
from pmcore.planning import UnevenChecks, uneven_checks
from pmcore.policies import UNBOUNDED, Cycle, FailureFinding
from pmcore.scenario import Scenario

_ROUNDING_DAYS = {"weeks": 7, "months": 365 / 12, "quarters": 365 / 4, "half-years": 365 / 2}


def coefficient(error: Values, number: Values) -> Values:
    """K(i): the age at check i, in mean lives."""
    return error / (1 - error) ** (number - 1)


def gap_coefficient(error: Values, number: Values) -> Values:
    """K*(i): the wait before check i, in mean lives, from the second check on."""
    return error * coefficient(error, number)


def ages_until(mean_life: float, error: float, end: float) -> Floats:
    """The ages at the checks, up to the first that is beyond `end`."""
    count = math.log(max(end / (error * mean_life), 1)) / -math.log1p(-error)
    ages: Floats = mean_life * coefficient(error, np.arange(1.0, count + 2))
    return ages


def relative_errors(ages: Floats) -> Floats:
    """Equation (3) at each check after the first."""
    return np.diff(ages) / ages[1:]


def schedule_cycle(policy: FailureFinding, mean_life: float, error: float) -> Cycle:
    """The schedule under a real life and real checks. It starts again after each repair."""
    life, miss = policy.life, 1 - policy.detection
    end = max(float(part.quantile(1 - 1e-15)) for part in life.parts)
    ages = np.append(0.0, ages_until(mean_life, error, end))
    survival = life.survival(ages)
    overlooked = np.zeros(len(ages))
    for i in range(1, len(ages)):
        overlooked[i] = miss * (overlooked[i - 1] + survival[i - 1] - survival[i])
    unfinished = survival + overlooked
    # Beyond the life only overlooked failures are left, in a geometric series of growing gaps.
    growth = miss / (1 - error)
    tail = overlooked[-1] * ages[-1] * error / (1 - error)
    length = np.diff(ages) @ unfinished[:-1] + (tail / (1 - growth) if growth < 1 else UNBOUNDED)
    checks = unfinished[:-1].sum() + overlooked[-1] / (1 - miss)
    needless = policy.false_alarm * survival[1:].sum()
    return Cycle(life.mean, length - life.mean, checks, needless, 1.0, survival[1])


@dataclass(frozen=True, kw_only=True)
class ConstantError(Form):
    mean_life: float = ask(
        26_280.0, Number("Mean life", "h", (100, 1e6), "m₀: the assumed mean time to failure.")
    )
    error: float = ask(0.3, Scenario.declared()["relative_error"])
    checks: float = ask(
        10.0,
        Number("Checks to list", "", (3, 30), "The plan goes on.", Range(2, 100, whole=True), 1),
    )
    rounding: str = ask(
        "half-years",
        Choice(
            "Round the gaps to",
            {key: f"whole {key}" for key in _ROUNDING_DAYS},
            "The paper's Table 5 uses half-years.",
        ),
    )
    hours_per_day: float = ask(24.0, shared.HOURS_A_DAY)
    wear_out: float = added_field(1.0, Scenario.declared()["wear_out"])
    check_cost: float = added_field(500.0, Scenario.declared()["check_cost"])
    downtime_cost: float = added_field(
        1.0, Number("Cost of an hour failed unnoticed", "{currency}", (0.01, 1000), "The risk run.")
    )

    def ages(self) -> Floats:
        numbers = np.arange(1.0, self.checks + 1)
        # Ages that no calendar will see are dropped before they overflow.
        numbers = numbers[(numbers <= 3) | ((1 - numbers) * math.log1p(-self.error) < 25)]
        ages: Floats = self.mean_life * coefficient(self.error, numbers)
        return ages

    def rounded_ages(self) -> Floats:
        return self._rounded(self.ages())

    def rounded_until(self, end: float) -> Floats:
        # Rounding may shorten a gap by a third, so more exact ages are needed than reach the end.
        return self._rounded(ages_until(self.mean_life, self.error, 2 * end))

    def _rounded(self, ages: Floats) -> Floats:
        step = _ROUNDING_DAYS[self.rounding] * self.hours_per_day
        gaps = np.diff(ages, prepend=0.0)
        return np.cumsum(np.maximum(np.round(gaps / step), 1) * step)

    def score(self) -> Cycle:
        """Score the schedule for random failures with the assumed mean, and perfect checks."""
        return schedule_cycle(self._policy, self.mean_life, self.error)

    def evenly_spaced(self) -> tuple[float, Cycle]:
        """The even interval that makes as many checks in a life, and its cycle."""
        checks = max(self.score().checks, 1 + 1e-12)
        interval = -self.mean_life * math.log1p(-1 / checks)
        return interval, self._policy.cycle(interval)

    def _checks_with_even_waits(self) -> float:
        """The mean number of checks in a life, at a fixed interval after the first check.

        The interval is the schedule's second wait. Any longer one would exceed the allowed error.
        """
        first, wait = coefficient(self.error, 1), gap_coefficient(self.error, 2)
        return 1 + math.exp(-first) / -math.expm1(-wait)

    def beside_the_cheapest(self) -> tuple[Performance, UnevenChecks]:
        """This schedule and the cheapest uneven one, under the given wear-out and prices."""
        policy = FailureFinding(FAMILIES["weibull"].life(self.mean_life, self.wear_out))
        prices = Economics(check_cost=self.check_cost, downtime_cost=self.downtime_cost)
        own = prices.performance(schedule_cycle(policy, self.mean_life, self.error))
        return own, uneven_checks(policy, prices)

    @property
    def _policy(self) -> FailureFinding:
        return FailureFinding(Exponential(1 / self.mean_life))


def from_scenario(scenario: Scenario) -> shared.Filled[ConstantError]:
    inputs = ConstantError(
        mean_life=scenario.in_unit("hours").life.mean,
        error=scenario.relative_error,
        rounding="months",
        hours_per_day=shared.daily_hours(scenario),
        wear_out=float(np.clip(wear_out_of(scenario.life), WEAR_OUT.low, WEAR_OUT.high)),
        check_cost=scenario.check_cost,
        downtime_cost=scenario.downtime_cost or ConstantError.downtime_cost,
    )
    notes = [
        "The schedule rests on the mean life alone. Wear-out and costs serve only to price it.",
        "The running hours are spread evenly over 365 days, and gaps are rounded to months.",
    ]
    return shared.Filled(inputs, notes)
