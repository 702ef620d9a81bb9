"""Krstić et al.: how defects build up, and how the chance of finding them grows with the search.

The paper says that a best period exists. Finding it, with the best search time, is our step.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Values
from pmcore.criteria import Cost
from pmcore.economics import Economics, Performance, evaluate
from pmcore.errors import BELOW_ONE, SHARE, InputError, Range
from pmcore.forms import AMOUNT, Choice, Form, Number, ask
from pmcore.lifetimes import Exponential, Mixture, Normal
from pmcore.optimum import optimise
from pmcore.papers import shared
from pmcore.policies import AgeReplacement
from pmcore.scenario import Scenario
from pmcore.search import pick, vertex
from pmcore.text import exact, figure

LAWS = {"random": "At random", "planned": "To a plan"}
# Search times to try, in the law's own time scale. Brief ones are costly to sum, and rarely win.
_SEARCHES = {"random": (0.7, 1.4, 2.8, 5.6, 11.2, 22.4), "planned": (0.5, 0.7, 0.85, 1.0)}
_BRIEF_SEARCHES = (0.01, 0.03, 0.09, 0.25)


class Visit(NamedTuple):
    """The best period and search time together."""

    period: float
    search_hours: float
    detection: float
    performance: Performance
    briefest: bool
    """Whether ever shorter searches, made more often, kept doing better."""


def _money(label: str, unit: str, help: str) -> Number:
    return Number(label, unit, (1, 1e5), help, AMOUNT)


@dataclass(frozen=True, kw_only=True)
class DefectAccumulation(Form):
    """The paper gives no figures, so the defaults are synthetic."""

    preventable: float = ask(
        0.8,
        Number(
            "Share of failures from wear",
            "",
            (0, 1),
            "A: only these can be prevented.",
            SHARE,
            0.01,
        ),
    )
    wear_age: float = ask(
        1000.0, Number("Typical age at wear-out", "h", (100, 1e5), "T_sr: the normal's centre.")
    )
    spread: float = ask(200.0, Number("Spread of that age", "h", (20, 2e4), "σ of the normal."))
    failure_rate: float = ask(0.0005, replace(shared.FAILURE_RATE, label="Rate of the rest"))
    law: str = ask("random", Choice("The search goes", LAWS, "Equation (15) or (16)."))
    search_rate: float = ask(
        0.5, Number("Rate of finding", "per h", (0.05, 10), "ν: for a search at random.")
    )
    full_search: float = ask(
        6.0, Number("Time for a full search", "h", (0.5, 100), "T_p0: for a search to a plan.")
    )
    oversight: float = ask(
        0.05,
        Number(
            "Share missed even then", "", (0, 0.5), "δ: for a search to a plan.", BELOW_ONE, 0.01
        ),
    )
    routine_hours: float = ask(
        3.0, Number("Routine work per inspection", "h", (0.1, 100), "Besides the search.", AMOUNT)
    )
    repair_hours: float = ask(
        60.0, Number("Repair time", "h", (1, 500), "Downtime for each failure.", AMOUNT)
    )
    visit_cost: float = ask(
        900.0, _money("Cost of an inspection", "{currency}", "Besides the search.")
    )
    search_cost: float = ask(80.0, _money("Cost of searching", "{currency}/h", "Labour and tools."))
    repair_cost: float = ask(3000.0, _money("Cost of a repair", "{currency}", "Each failure."))
    downtime_cost: float = ask(50.0, replace(shared.DOWNTIME_COST, valid=AMOUNT))

    @property
    def life(self) -> Mixture:
        """Equation (9), with the argument of Φ the right way round."""
        wear = Normal(self.wear_age, self.spread)
        return Mixture(self.preventable, wear, Exponential(self.failure_rate))

    def detection(self, search: Values, law: str | None = None) -> Values:
        if (law or self.law) == "random":
            return -np.expm1(-self.search_rate * search)
        return (1 - self.oversight) * np.minimum(search / self.full_search, 1)

    def _problem(self, search: Values, money: Values = 1.0) -> tuple[AgeReplacement, Economics]:
        """The policy and its prices.

        With `money` 0 only downtime costs, which maximises availability.
        """
        economics = Economics(
            preventive_cost=money * (self.visit_cost + self.search_cost * search),
            preventive_duration=self.routine_hours + search,
            corrective_cost=money * self.repair_cost,
            corrective_duration=self.repair_hours,
            downtime_cost=money * self.downtime_cost + 1 - money,
        )
        return AgeReplacement(self.life, self.detection(search)), economics

    def at(self, period: Values, search: Values) -> Performance:
        return evaluate(*self._problem(search), period)

    def best(self) -> tuple[Visit, Visit]:
        """The best period and search time, first for availability and then for cost."""

        def profile(log_search: Values) -> Values:
            return optimise(*self._problem(np.exp(log_search), np.array([0.0, 1.0])), Cost())

        scale = 1 / self.search_rate if self.law == "random" else self.full_search
        tried = np.log(scale * np.array(_SEARCHES[self.law]))[:, None] + np.zeros(2)
        first = profile(tried)
        losses = first.loss
        if (np.isfinite(first.interval[0]) & (losses.argmin(axis=0) == 0)).any():
            brief = np.log(scale * np.array(_BRIEF_SEARCHES))[:, None] + np.zeros(2)
            tried, losses = np.vstack([brief, tried]), np.vstack([profile(brief).loss, losses])
        row, around = losses.argmin(axis=0), np.array([[-1], [0], [1]])
        rows = np.clip(row, 1, len(tried) - 2) + around
        found = vertex(pick(tried, rows), pick(losses, rows))
        found = np.where(row == rows[1], found, pick(tried, row))
        for step in (0.2, 0.02):
            for _ in range(8):
                near = np.clip(found, tried[0] + step, tried[-1] - step) + step * around
                losses = profile(near).loss
                lowest, between = pick(near, losses.argmin(axis=0)), vertex(near, losses)
                walking = (between == near[1]) & (np.abs(lowest - found) > 1e-9)
                found = np.where(between == near[1], lowest, between)
                if not (walking & (np.ptp(losses, axis=0) > 1e-9 * losses[1])).any():
                    break
        periods = profile(found).interval
        by_availability, by_cost = (
            Visit(
                period,
                search,
                float(self.detection(search)),
                self.at(period, search),
                search < 0.0101 * scale,
            )
            for period, search in zip(periods.tolist(), np.exp(found).tolist(), strict=True)
        )
        return by_availability, by_cost


def _level(label: str, help: str) -> Number:
    return Number(label, "", (0, 20), help, Range(-1e15, 1e15), 0.1)


class Reserves(NamedTuple):
    drift: float
    """K: the fall per hour; negative for a parameter that rises."""
    total: float
    preventive: float
    safe_period: float
    hours_to_action: float
    hours_to_failure: float


@dataclass(frozen=True, kw_only=True)
class MeasuredWear(Form):
    """A measured parameter, such as a lining's thickness, that drifts steadily towards failure."""

    initial: float = ask(12.0, _level("Reading when new", "α₀"))
    reading: float = ask(10.5, _level("Later reading", "α(t)"))
    reading_age: float = ask(500.0, Number("Age at that reading", "h", (10, 1e5), "t"))
    action: float = ask(6.0, _level("Level at which to act", "α_pr: the preventive level."))
    critical: float = ask(4.0, _level("Level at which it fails", "α_cr: the critical level."))

    def reserves(self) -> Reserves:
        """Equations (4) and (5)."""
        drift = (self.initial - self.reading) / self.reading_age
        total, preventive = self.initial - self.critical, self.action - self.critical
        if drift == 0:
            raise InputError("The later reading equals the one when new, so no drift can be seen.")
        if total * drift <= 0:
            way, side = ("falls", "below") if drift > 0 else ("rises", "above")
            raise InputError(
                f"The reading {way}, so the critical level ({exact(self.critical)}) must lie "
                f"{side} the initial one ({exact(self.initial)})."
            )
        if not 0 < preventive / total < 1:
            raise InputError(
                f"The level at which to act ({exact(self.action)}) must lie between the initial "
                f"level ({exact(self.initial)}) and the critical one ({exact(self.critical)})."
            )
        to_action = (total - preventive) / drift
        return Reserves(
            drift, abs(total), abs(preventive), preventive / drift, to_action, total / drift
        )


def from_scenario(scenario: Scenario) -> shared.Filled[DefectAccumulation]:
    hourly = scenario.in_unit("hours")
    wear, mixed = hourly.life.parts[0], hourly.family == "mixture"
    share = hourly.wear_share if mixed else float(hourly.wear_out > 1)
    if hourly.family == "exponential":
        share = 0.0
    spread = wear.mean * wear.variation
    inputs = DefectAccumulation(
        preventable=share,
        wear_age=wear.mean,
        spread=spread,
        failure_rate=1 / (hourly.random_life if mixed else wear.mean),
        routine_hours=hourly.preventive_hours,
        repair_hours=hourly.corrective_hours,
        visit_cost=hourly.preventive_cost,
        repair_cost=hourly.corrective_cost,
        downtime_cost=hourly.downtime_cost,
    )
    notes = [
        f"Wear-out is taken as normal, around {figure(wear.mean)} h with a spread of "
        f"{figure(spread)} h, and causes {math.floor(100 * share + 0.5)} % of failures.",
        "The planned job is the routine work. The scenario says nothing of the search, its cost "
        "or a measured parameter, so those are the example's.",
    ]
    return shared.Filled(inputs, notes)
