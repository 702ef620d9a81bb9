"""Makarova, Makarov and Zakharov: correcting a service interval from the failures before it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from pmcore.arrays import Floats, Values
from pmcore.errors import POSITIVE, InputError, Range
from pmcore.forms import Choice, Form, Number, ask
from pmcore.papers.shared import Filled
from pmcore.records import Records
from pmcore.scenario import Scenario
from pmcore.text import counted, figure, percent

LAWS = {"weibull": "Weibull", "normal": "Normal", "lognormal": "Lognormal"}
STUDIED_SHARE = 0.2
FEW_FAILURES = 10
_MOST_FAILURES = 1_000_000


@dataclass(frozen=True, kw_only=True)
class FieldData(Form):
    a0: float = ask(
        3.1e-5, Number("Coefficient A₀", "", (1e-8, 0.1), "F = A₀·exp(A₁·age).", POSITIVE)
    )
    a1: float = ask(0.74, Number("Coefficient A₁", "", (0.01, 10), "Per unit of age.", POSITIVE))
    target: float = ask(0.9, Scenario.declared()["target"])
    units: float = ask(
        100.0,
        Number("Units in service", "", (10, 1e4), "N: failed or not.", Range(1, 1e12, whole=True)),
    )
    unit: str = ask(
        "thousand km",
        Choice(
            "Ages are counted in",
            {unit: unit for unit in ("thousand km", "km", "hours", "days", "months", "cycles")},
            "A label only. The paper does not state its unit.",
        ),
    )
    law: str = ask("weibull", Choice("Rival distribution", LAWS))


class Curve(NamedTuple):
    """A model of the share failed by each age, and its inverse."""

    name: str
    failed_by: Callable[[Values], Values]
    age_at: Callable[[Values], Values]
    parameters: int = 2


class Adequacy(NamedTuple):
    fisher: float
    """Total over residual variance; the model is adequate above `critical`."""
    critical: float
    mean_deviation: float
    error_at_90: float
    error_at_95: float


def exponential_curve(log_a0: Values, a1: Values) -> Curve:
    return Curve(
        "Exponential model",
        lambda age: np.exp(np.minimum(log_a0 + a1 * age, 700)),
        lambda share: (np.log(share) - log_a0) / a1,
    )


def corrected_interval(a0: float, a1: float, reliability: float) -> float:
    """The age at which the curve reaches the allowed share of failures.

    >>> round(corrected_interval(3.1e-5, 0.74, 0.90), 3)
    10.917
    """
    if a1 <= 0:
        raise InputError(f"A₁ must be above 0, not {figure(a1)}: failures can only accumulate.")
    if a0 >= 1 - reliability:
        raise InputError(
            f"The curve starts at {percent(a0)} failed (A₀), so no interval reaches a reliability "
            f"of {figure(reliability, 6)}. Lower the target."
        )
    return float(exponential_curve(math.log(a0), a1).age_at(1 - reliability))


def curve_through(one_in_100: float, one_in_10: float) -> dict[str, float]:
    """The coefficients of the curve on which those shares have failed by those ages."""
    if not one_in_100 * 1.004 < one_in_10:
        raise InputError("The age by which 1 in 10 has failed must be above that for 1 in 100.")
    a1 = math.log(10) / (one_in_10 - one_in_100)
    return {"a0": 0.01 * math.exp(-a1 * one_in_100), "a1": a1}


def _line(x: Values, y: Values) -> tuple[Values, Values]:
    """The least-squares intercept and slope along the first axis."""
    centred = x - x.mean(axis=0)
    slope = (centred * y).sum(axis=0) / (centred**2).sum(axis=0)
    return y.mean(axis=0) - slope * x.mean(axis=0), slope


def fit_exponential(ages: Values, shares: Values) -> Curve:
    return exponential_curve(*_line(ages, np.log(shares)))


def fit_quadratic(ages: Values, shares: Values) -> Curve:
    centre, width = ages.mean(axis=0), ages.std(axis=0)
    powers = np.moveaxis(((ages - centre) / width)[..., None] ** np.arange(3), 0, -2)
    c, b, a = np.moveaxis(np.linalg.pinv(powers) @ shares.ravel(), -1, 0)

    def failed_by(age: Values) -> Values:
        x = (age - centre) / width
        return c + x * (b + a * x)

    @np.errstate(invalid="ignore", divide="ignore")
    def age_at(share: Values) -> Values:
        # The root on the rising branch, in the form that survives a = 0.
        age = centre + width * 2 * (share - c) / (b + np.sqrt(b * b + 4 * a * (share - c)))
        return np.where(np.isfinite(age) & (age > 0), age, np.nan)

    return Curve("Quadratic model", failed_by, age_at, 3)


def fit_distribution(ages: Values, shares: Values, law: str) -> Curve:
    """A straight line through the same points on the law's probability paper."""
    stretch: Callable[[Values], Values] = np.positive if law == "normal" else np.log
    unstretch: Callable[[Values], Values] = np.positive if law == "normal" else np.exp

    def score(share: Values) -> Values:
        return np.log(-np.log1p(-share)) if law == "weibull" else special.ndtri(share)

    def failed_by(age: Values) -> Values:
        z = np.minimum(intercept + slope * stretch(age), 50)
        return -np.expm1(-np.exp(z)) if law == "weibull" else special.ndtr(z)

    # When every unit has failed the last share is 1, which lies off the paper.
    intercept, slope = _line(stretch(ages), score(np.minimum(shares, 1 - shares.min() / 2)))
    return Curve(
        f"{LAWS[law]} distribution",
        failed_by,
        lambda share: unstretch((score(share) - intercept) / slope),
    )


@dataclass(frozen=True)
class Failures:
    """The ages of the units that failed, out of `units` in service."""

    ages: Floats
    units: float
    left_early: int = 0
    """Units not watched up to the last failure age, which the method cannot allow for."""

    def __post_init__(self) -> None:
        ages = np.sort(np.atleast_1d(POSITIVE.check("Each failure age", self.ages)))
        object.__setattr__(self, "ages", ages)
        if len(ages) > self.units:
            raise InputError(
                f"There are more failures ({len(ages):,}) than units in service "
                f"({self.units:,.0f}). Raise the number of units."
            )
        if len(ages) < 2:
            raise InputError("At least two failure ages are needed to fit a slope.")
        if ages[0] == ages[-1]:
            raise InputError("All the failure ages are equal, so no slope can be fitted.")

    @classmethod
    def from_records(cls, records: Records) -> "Failures":
        failed, running = records.lower == records.upper, np.isinf(records.upper)
        if records.entry.any() or not (failed | running).all():
            raise InputError(
                "This method needs exact failure ages of units watched from new, but the records "
                "have entry ages or failures found at a check. The Your data page can use them."
            )
        if records.failures > _MOST_FAILURES:
            raise InputError(f"This method takes at most {_MOST_FAILURES:,} failures.")
        ages = np.repeat(records.lower[failed], records.count[failed].astype(int))
        early = records.count[running & (records.lower < ages.max(initial=0))].sum()
        return cls(ages, records.failures + records.suspensions, int(early))

    @property
    def shares(self) -> Floats:
        return np.arange(1.0, len(self.ages) + 1) / self.units

    def coefficients(self) -> tuple[float, float]:
        log_a0, a1 = _line(self.ages, np.log(self.shares))
        if log_a0 < -700:
            raise InputError("The failure ages are too close together to fit a slope.")
        return math.exp(log_a0), float(a1)

    def curves(self, law: str) -> list[Curve]:
        points = self.ages, self.shares
        quadratic = [fit_quadratic(*points)] if len(np.unique(self.ages)) > 2 else []
        return [fit_exponential(*points), *quadratic, fit_distribution(*points, law)]

    def adequacy(self, curve: Curve) -> Adequacy:
        shares, count = self.shares, len(self.ages)
        misses = curve.failed_by(self.ages) - shares
        freedom = count - curve.parameters - 1
        fisher = critical = math.nan
        if freedom > 0:
            fisher = shares.var(ddof=1) * freedom / max(misses @ misses, 1e-300)
            critical = special.fdtri(count - 1, freedom, 0.95)

        def error_at(reliability: float) -> float:
            share = round(1 - reliability, 12)
            age = np.interp(share, shares, self.ages, left=np.nan, right=np.nan)
            return float(abs(curve.failed_by(age) - share) / reliability)

        alive = shares < 1
        deviation = np.mean(np.abs(misses[alive]) / (1 - shares[alive]))
        return Adequacy(fisher, critical, float(deviation), error_at(0.90), error_at(0.95))

    def flaws(self, curve: Curve) -> list[str]:
        """Where a curve makes no physical sense between age zero and the last failure."""
        values = curve.failed_by(np.linspace(1e-6, 1, 400) * self.ages[-1])
        found = {"falls": (np.diff(values) < -1e-12).any(), "goes negative": values.min() < -1e-12}
        return [flaw for flaw, present in found.items() if present]


def warnings(target: float, interval: float, failures: Failures | None) -> list[str]:
    found = []
    share = max(round(1 - target, 12), failures.shares[-1] if failures else 0)
    if share > STUDIED_SHARE:
        found.append(
            f"This takes the curve to {percent(share)} failed; the paper tried it only up to "
            f"{percent(STUDIED_SHARE)}."
        )
    if not failures:
        return found
    first, last = failures.ages[[0, -1]]
    if not first <= interval <= last:
        found.append(f"The answer lies beyond the data, {figure(first)} to {figure(last)}.")
    if len(failures.ages) < FEW_FAILURES:
        found.append(f"{len(failures.ages)} failures are few, so the answer is rough.")
    if failures.left_early:
        found.append(
            f"{counted(failures.left_early, 'unit')} had not reached the last failure age. The "
            "method counts them as survivors, which makes its interval too long."
        )
    return found


def conversion(scenario: Scenario, unit: str) -> float | None:
    """How many of the scenario's units make one of this page's."""
    if unit == "thousand km":
        return 1000.0 if scenario.unit == "km" else None
    return scenario.per(unit)


def onto_scenario(scenario: Scenario, failures: Failures, unit: str) -> Scenario:
    """The scenario with the curve through these failures, or without it if the units cannot be
    converted.
    """
    (a0, a1), factor = failures.coefficients(), conversion(scenario, unit)
    return scenario.having(
        {"field_a0": a0 if factor else 0.0, "field_a1": a1 / factor if factor else 0.0}
    )


def from_scenario(scenario: Scenario) -> Filled[FieldData]:
    ages = scenario.life.quantile(np.arange(1, 21) / 100)
    a0, a1 = Failures(ages, 100).coefficients()
    inputs = FieldData(a0=a0, a1=a1, target=scenario.target, unit=scenario.unit)
    notes = [
        "The scenario has a life and no failure ages, so the curve is fitted to the ages by which "
        "1 %, 2 %, … 20 % would have failed.",
        "Costs and job times play no part.",
    ]
    return Filled(inputs, notes)
