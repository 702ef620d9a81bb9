"""Cucu and Dumitru: how often to check a vehicle at each stage of its life.

The paper's optimum does not follow from its model, so the recommended intervals are ours.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.criteria import Availability
from pmcore.economics import Economics, evaluate
from pmcore.errors import InputError, Range
from pmcore.forms import AMOUNT, WORKING_CHANCE, Form, Number, ask
from pmcore.job_calendar import MOST_JOBS
from pmcore.lifetimes import Exponential
from pmcore.lifetimes.families import FAMILIES, wear_out_of
from pmcore.optimum import optimise
from pmcore.papers import shared
from pmcore.policies import FailureFinding
from pmcore.scenario import Scenario
from pmcore.scenario.inputs import HOURS_A_YEAR
from pmcore.text import exact, figure

STAGE_NAMES = ("Run-in", "First life", "Second life", "Ageing")
PAPER_ADVICE = (1.5, 6.0, 6.0, 1.0)
"""Months between checks; for run-in the paper says "less than" this."""


def _count(label: str, help: str) -> Number:
    return Number(label, "", (0, 80), help, Range(0, 1e9, whole=True), 1)


class Decisions(NamedTuple):
    """Equations (2) to (5)."""

    true: float
    false: float
    repair: float
    drive_on: float


@dataclass(frozen=True, kw_only=True)
class Stage(Form):
    end: float = ask(
        0.5,
        Number("Stage ends at", "years", (0.5, 30), "The vehicle's age.", Range(0.01, 100), 0.5),
    )
    failed: float = ask(2.0, _count("Checks that found it failed", "n₁"))
    failing: float = ask(3.0, _count("Checks with a failure near", "n₂: due before the next."))
    sound: float = ask(3.0, _count("Checks with none near", "n₃"))
    judgement: float = ask(
        0.7, Number("Chance of a right call", "", (0.3, 1), "p₂ = 1 − p₃", WORKING_CHANCE, 0.01)
    )
    shape: float = ask(
        0.75, Number("Strength of wear-out", "", (0.3, 4), "β", Range(0.1, 20), 0.01)
    )
    rate: float = ask(
        0.13,
        Number("Failure scale", "", (0.01, 3), "λ in Z = βλτ^(β−1), τ in years.", Range(1e-30)),
    )

    @property
    def checks(self) -> float:
        return self.failed + self.failing + self.sound

    @property
    def repairs(self) -> float:
        return self.failed + (self.failing + self.sound) * self.judgement

    def cases(self) -> tuple[float, ...]:
        """The share of checks that end in each of the paper's situations S1 to S5."""
        right, wrong = self.judgement, 1 - self.judgement
        counts = (
            self.failing * right,
            self.failing * wrong,
            self.sound * wrong,
            self.sound * right,
        )
        return tuple(count / self.checks for count in (self.failed, *counts))

    def decisions(self) -> Decisions:
        s1, s2, s3, s4, s5 = self.cases()
        repair = self.repairs / self.checks
        return Decisions(s1 + s2 + s5, s3 + s4, repair, 1 - repair)

    def intensity(self, years: Values) -> Values:
        """Equation (10): failures a year."""
        return self.shape * self.rate * years ** (self.shape - 1)


STAGES = (
    Stage(),
    Stage(end=5, failed=2, failing=32, sound=20, judgement=0.8, shape=0.98, rate=0.143),
    Stage(end=10, failed=4, failing=28, sound=28, judgement=0.75, shape=1.04, rate=0.142),
    Stage(end=13, failed=15, failing=18, sound=3, judgement=0.66, shape=1.79, rate=0.072),
)


@dataclass(frozen=True, kw_only=True)
class Vehicle(Form):
    hours_per_month: float = ask(
        160.0, Number("Running hours a month", "h", (10, 730), "In use.", Range(1e-5, 744))
    )
    km_per_month: float = ask(2000.0, Number("Distance a month", "km", (100, 5e4), "In use."))
    check_hours: float = ask(2.0, replace(shared.CHECK_TIME, help="t_ptc: each check."))
    repair_working_hours: float = ask(
        24.0,
        Number("Work lost to a repair", "h", (1, 200), "Needed or not; for our model.", AMOUNT),
    )
    repair_hours: float = ask(
        72.0, Number("Repair time by the clock", "h", (2, 500), "t_rc: for the paper's equations.")
    )
    service_hours: float = ask(6.0, Number("Service time", "h", (1, 100), "t_pm", AMOUNT))
    services: float = ask(1.0, Number("Services a year", "", (0, 12), "r, a year.", AMOUNT, 1))
    waiting_days: float = ask(
        3.0,
        Number("Days a year waiting", "", (0, 60), "T_d: for parts or staff.", Range(0, 365), 1),
    )


@dataclass(frozen=True)
class VehicleLife:
    vehicle: Vehicle
    stages: Sequence[Stage] = STAGES

    def __post_init__(self) -> None:
        for name, start, stage in zip(STAGE_NAMES, self.starts, self.stages, strict=True):
            if stage.end <= start:
                raise InputError(
                    f"{name} must end after the stage before it, which ends at {exact(start)} "
                    f"years, not at {exact(stage.end)}."
                )
            if not stage.checks:
                raise InputError(f"{name} has no checks: one of its three counts must be above 0.")

    @property
    def ends(self) -> Floats:
        return np.array([stage.end for stage in self.stages])

    @property
    def starts(self) -> Floats:
        return np.append(0.0, self.ends[:-1])

    def ages(self, shares: Values = 0.5) -> Values:
        """Ages part of the way through each stage, stages along the last axis."""
        return self.starts + np.multiply.outer(shares, self.ends - self.starts)

    def intensity(self, ages: Values) -> Values:
        return np.stack([s.intensity(ages[..., i]) for i, s in enumerate(self.stages)], axis=-1)

    def equation_14(self, ages: Values) -> Values:
        """As printed, with ages in years and times in hours."""
        repair = self.vehicle.repair_hours
        load = self.intensity(ages) * repair
        return repair * (load - self.vehicle.check_hours) / (load * (load + 1))

    def _problem(self, ages: Values) -> tuple[FailureFinding, Economics]:
        vehicle, right = self.vehicle, np.array([stage.judgement for stage in self.stages])
        life = Exponential(self.intensity(ages) / (12 * vehicle.hours_per_month))
        repair = vehicle.repair_working_hours
        return FailureFinding(life, right, 1 - right), Economics(
            check_duration=vehicle.check_hours,
            preventive_duration=repair,
            corrective_duration=repair,
        )

    def best_months(self, ages: Values) -> Values:
        best = optimise(*self._problem(ages), Availability())
        return best.interval / self.vehicle.hours_per_month

    @cached_property
    def plan(self) -> Floats:
        """Months between checks in each stage: the optimum at its midpoint."""
        return np.asarray(self.best_months(self.ages()))

    def downtime_hours(self, months: Values) -> Values:
        """The working hours lost in each stage, at the failure rate of its midpoint."""
        monthly = self.vehicle.hours_per_month
        lost = evaluate(*self._problem(self.ages()), np.multiply(months, monthly)).unavailability
        return lost * 12 * monthly * (self.ends - self.starts)

    def recorded_downtime(self) -> dict[str, Floats]:
        """Equation (7): the clock hours lost in each stage, by cause."""
        vehicle, years = self.vehicle, self.ends - self.starts
        return {
            "Repairs": np.array([s.repairs for s in self.stages]) * vehicle.repair_hours,
            "Waiting": years * vehicle.waiting_days * 24,
            "Checks": np.array([s.checks for s in self.stages]) * vehicle.check_hours,
            "Services": years * vehicle.services * vehicle.service_hours,
        }

    def recorded_availability(self) -> Values:
        """Equation (6). NaN where the downtime entered is longer than the stage."""
        lost = sum(self.recorded_downtime().values()) / (HOURS_A_YEAR * (self.ends - self.starts))
        return np.where(lost <= 1, 1 - lost, np.nan)

    def check_ages(self) -> Floats:
        """The age in years at each check. A check also falls due on entering a shorter stage."""
        ages = [0.0]
        for start, end, months in zip(self.starts, self.ends, self.plan, strict=True):
            if months == 0 or len(ages) + (end - start) * 12 / months > MOST_JOBS:
                raise InputError(f"The plan has over {MOST_JOBS:,} checks, too many to list.")
            due = max(ages[-1] + months / 12, start)
            if due <= end:
                ages.extend(np.arange(due, end + 1e-9, months / 12))
        return np.array(ages[1:])


def from_scenario(scenario: Scenario) -> shared.Filled[tuple[Form, ...]]:
    shape = min(max(wear_out_of(scenario.life), 0.1), 20)
    years = scenario.life.mean / scenario.use
    scale = FAMILIES["weibull"].life(years, shape).quantile(1 - np.exp(-1))
    in_km = scenario.unit == "km"
    vehicle = Vehicle(
        hours_per_month=scenario.hours_per_year / 12,
        km_per_month=scenario.use / 12 if in_km else Vehicle.km_per_month,
        check_hours=scenario.check_hours,
        repair_working_hours=scenario.corrective_hours,
        repair_hours=max(scenario.corrective_hours * HOURS_A_YEAR / scenario.hours_per_year, 1e-3),
    )
    stages = [
        replace(stage, shape=shape, rate=scale**-shape, judgement=scenario.detection)
        for stage in STAGES
    ]
    notes = [
        f"All four stages follow one Weibull life with a mean of {figure(years)} years, and a "
        "repair leaves the age as it was.",
        "False alarms are taken to be as common as misses."
        + ("" if "detection" in scenario.job_inputs else " The checks' figures are stand-ins."),
        "The stages' ends and counts, services and waiting"
        + (" are the paper's." if in_km else ", and the distance a month, are the paper's."),
    ]
    return shared.Filled((vehicle, *stages), notes)
