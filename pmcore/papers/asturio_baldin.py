"""Asturio and Baldin's check interval for least cost, as given by Cârlan et al."""

from dataclasses import dataclass, replace

from pmcore.arrays import Values
from pmcore.criteria import Cost
from pmcore.economics import Economics, evaluate
from pmcore.errors import InputError
from pmcore.forms import AMOUNT, Form, Number, ask
from pmcore.lifetimes import Exponential
from pmcore.optimum import Optimum, optimise
from pmcore.papers import shared
from pmcore.papers.ackoff_sasieni import exact_optimum, square_root_rule
from pmcore.policies import FailureFinding
from pmcore.scenario import Scenario

USUAL_RATIOS = (0.05, 0.15)
PRINTED_SLIP = 10
"""The paper's example takes 120/1500 to be 0.8."""


@dataclass(frozen=True, kw_only=True)
class AsturioBaldin(Form):
    failure_rate: float = ask(0.00023, shared.FAILURE_RATE)
    check_cost: float = ask(
        120.0, Number("Cost of a check", "{currency}", (1, 1e5), "Cp: each check.", AMOUNT)
    )
    downtime_cost: float = ask(1500.0, shared.DOWNTIME_COST)
    check_hours: float = ask(8.0, replace(shared.CHECK_TIME, help="θ: the paper leaves it out."))
    hours_per_day: float = ask(8.0, shared.HOURS_A_DAY)

    @property
    def ratio(self) -> float:
        """k: the hours of downtime that cost as much as one check."""
        return self.check_cost / self.downtime_cost

    def rule(self, ratio: Values) -> Values:
        return square_root_rule(self.failure_rate, ratio)

    def exact(self, ratio: Values) -> Values:
        """The root of equation (5): Ackoff and Sasieni's problem with k in place of θ."""
        return exact_optimum(self.failure_rate, ratio).interval

    def cost_per_running_hour(self, interval: Values) -> tuple[Values, Values]:
        """What the checks cost, and what the hidden failures cost."""
        cycle = evaluate(self._policy, Economics(), interval).cycle
        checks = self.check_cost * cycle.checks / cycle.uptime
        return checks, self.downtime_cost * cycle.hidden_downtime / cycle.uptime

    def with_check_time_charged(self) -> Optimum:
        economics = Economics(
            check_cost=self.check_cost,
            check_duration=self.check_hours,
            downtime_cost=self.downtime_cost,
        )
        return optimise(self._policy, economics, Cost())

    @property
    def _policy(self) -> FailureFinding:
        return FailureFinding(Exponential(self.failure_rate))


def from_scenario(scenario: Scenario) -> shared.Filled[AsturioBaldin]:
    hourly = scenario.in_unit("hours")
    if not hourly.downtime_cost:
        raise InputError("This model needs a cost of downtime, and the scenario's is 0.")
    inputs = AsturioBaldin(
        failure_rate=1 / hourly.life.mean,
        check_cost=hourly.check_cost,
        downtime_cost=hourly.downtime_cost,
        check_hours=hourly.check_hours,
        hours_per_day=shared.daily_hours(hourly),
    )
    notes = [*shared.constant_rate_assumptions(hourly), "The repair's cost and time are left out."]
    return shared.Filled(inputs, notes)
