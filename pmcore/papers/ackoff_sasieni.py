"""Ackoff and Sasieni's check interval for most availability, as given by Cârlan et al."""

from dataclasses import dataclass

import numpy as np

from pmcore.arrays import Values
from pmcore.criteria import Availability
from pmcore.economics import Economics, Performance, evaluate
from pmcore.forms import AMOUNT, Form, Number, ask
from pmcore.lifetimes import Exponential
from pmcore.optimum import Optimum, optimise
from pmcore.papers import shared
from pmcore.policies import FailureFinding
from pmcore.scenario import Scenario


def square_root_rule(failure_rate: Values, check_time: Values) -> Values:
    """√(2θ/λ), the first term of the root of e^λt − λt = 1 + λθ."""
    return np.sqrt(2 * check_time / failure_rate)


def exact_optimum(failure_rate: Values, check_time: Values, repair_time: Values = 0.0) -> Optimum:
    economics = Economics(check_duration=check_time, corrective_duration=repair_time)
    return optimise(FailureFinding(Exponential(failure_rate)), economics, Availability())


def rule_error(rate_times_check: Values) -> Values:
    """The share by which the rule is too long. It depends on λθ alone."""
    return square_root_rule(1, rate_times_check) / exact_optimum(1, rate_times_check).interval - 1


@dataclass(frozen=True, kw_only=True)
class AckoffSasieni(Form):
    """Ackoff and Sasieni's model.

    The defaults are the paper's pump, for which it gives no repair time.
    """

    failure_rate: float = ask(0.00023, shared.FAILURE_RATE)
    check_hours: float = ask(8.0, shared.CHECK_TIME)
    repair_hours: float = ask(
        24.0, Number("Repair time", "h", (0.1, 500), "τ: it does not move the optimum.", AMOUNT)
    )
    hours_per_day: float = ask(8.0, shared.HOURS_A_DAY)

    @property
    def rule(self) -> float:
        return float(square_root_rule(self.failure_rate, self.check_hours))

    def best(self) -> Optimum:
        return exact_optimum(self.failure_rate, self.check_hours, self.repair_hours)

    def at(self, interval: Values) -> Performance:
        times = Economics(check_duration=self.check_hours, corrective_duration=self.repair_hours)
        return evaluate(FailureFinding(Exponential(self.failure_rate)), times, interval)


def from_scenario(scenario: Scenario) -> shared.Filled[AckoffSasieni]:
    hourly = scenario.in_unit("hours")
    inputs = AckoffSasieni(
        failure_rate=1 / hourly.life.mean,
        check_hours=hourly.check_hours,
        repair_hours=hourly.corrective_hours,
        hours_per_day=shared.daily_hours(hourly),
    )
    return shared.Filled(inputs, [*shared.constant_rate_assumptions(hourly), "Costs are left out."])
