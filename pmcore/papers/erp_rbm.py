"""Periodic checks for wear (ERP) against continuous monitoring (RBM), from Cârlan et al."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Values
from pmcore.criteria import Stops
from pmcore.economics import Economics, evaluate
from pmcore.forms import AMOUNT, Form, Number, ask
from pmcore.optimum import Optimum, optimise
from pmcore.papers.shared import Filled
from pmcore.policies import WearInspection
from pmcore.scenario import Scenario
from pmcore.text import figure


class Rates(NamedTuple):
    """Events per running hour."""

    checks: Values
    renewals: Values
    breakdowns: Values
    stops: Values


@dataclass(frozen=True, kw_only=True)
class ErpRbm(Form):
    """The paper gives no figures, so the defaults are synthetic."""

    wear_rate: float = ask(
        0.001, Number("Rate of becoming worn", "per h", (1e-5, 0.1), "λW: from good to worn.")
    )
    worn_failure_rate: float = ask(
        0.004, Number("Failure rate once worn", "per h", (1e-5, 0.1), "λF: from worn to failed.")
    )
    sudden_failure_rate: float = ask(
        0.0002,
        Number("Rate of sudden failures", "per h", (1e-6, 0.01), "λ: with no warning.", AMOUNT),
    )
    breakdown_weight: float = ask(20.0, Scenario.declared()["breakdown_weight"])

    @property
    def policy(self) -> WearInspection:
        return WearInspection(self.wear_rate, self.worn_failure_rate, self.sudden_failure_rate)

    def best(self) -> Optimum:
        return optimise(self.policy, Economics(), Stops(self.breakdown_weight))

    def rates(self, interval: Values) -> Rates:
        cycle = evaluate(self.policy, Economics(), interval).cycle
        stops = Stops(self.breakdown_weight).loss(interval, cycle, Economics())
        counts = (cycle.checks, cycle.preventive_jobs, cycle.failures)
        checks, renewals, breakdowns = (count / cycle.uptime for count in counts)
        return Rates(checks, renewals, breakdowns, stops)

    def monitored(self) -> Rates:
        """The rates under RBM, where a sensor watches and so nothing stops for a check."""
        _, renewals, breakdowns, _ = self.rates(0)
        return Rates(0.0, renewals, breakdowns, renewals + self.breakdown_weight * breakdowns)

    def states(self, time: Values) -> dict[str, Values]:
        """The chance of each state with no checks, a failure being renewed at once."""
        cycle = self.policy.cycle(time)
        return {
            "Good": 1 - cycle.preventive_jobs,
            "Worn": cycle.preventive_jobs,
            "Has failed at least once": 1 - cycle.reliability,
        }

    def renewals(self, time: Values) -> Values:
        """The expected renewals H(t), by the corrected form of equation (7)."""
        return self.policy.cycle(time).failures

    def renewals_as_printed(self, time: Values) -> Values:
        """Equation (7), whose middle term has λF + λ for λF − λ."""
        total = self.wear_rate + self.worn_failure_rate
        slip = 2 * self.wear_rate * self.sudden_failure_rate / total**2
        return self.renewals(time) + slip * np.exp(-total * time)

    def stationary_point(self) -> float:
        """Equation (10) corrected: where H′ = 0. Never positive; NaN where there is none."""
        wear, worn, sudden = self.wear_rate, self.worn_failure_rate, self.sudden_failure_rate
        ratio = wear * (worn - sudden) / (worn * (wear + sudden))
        return math.log(ratio) / (wear + worn) if ratio > 0 else math.nan

    def least_weight(self) -> float:
        """The breakdown weight above which checks pay, from G = wb − λW/s > 1."""
        total = self.wear_rate + self.worn_failure_rate
        b = self.wear_rate * (self.worn_failure_rate - self.sudden_failure_rate) / total**2
        return (1 + self.wear_rate / total) / b if b > 0 else math.inf


def from_scenario(scenario: Scenario) -> Filled[ErpRbm]:
    hourly = scenario.in_unit("hours")
    inputs = ErpRbm(
        wear_rate=1 / hourly.life.mean,
        worn_failure_rate=1 / hourly.pf_interval,
        sudden_failure_rate=0,
        breakdown_weight=hourly.breakdown_weight,
    )
    notes = [
        f"Wear sets in at random, once in {figure(hourly.life.mean)} h: the scenario's mean life.",
        f"A worn part fails at random, after {figure(hourly.pf_interval)} h on average: "
        + ("its P-F interval." if "pf_interval" in hourly.job_inputs else "a stand-in; set yours."),
        "No failure comes without warning, and every check sees the wear.",
    ]
    return Filled(inputs, notes)
