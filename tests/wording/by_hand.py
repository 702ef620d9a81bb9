"""A synthetic seal and a synthetic valve, their figures worked out without pmcore, and a way to
read the figures out of a sentence."""

import math
import re
from typing import NamedTuple

import pytest
from scipy import integrate, optimize

import pmcore as pm

YEAR, SCALE, SHAPE = 8760, 1000, 2.5
MEAN_LIFE = SCALE * math.gamma(1 + 1 / SHAPE)
SEAL = {
    "mean_life": MEAN_LIFE,
    "wear_out": SHAPE,
    "preventive_cost": 100,
    "corrective_cost": 500,
    "preventive_hours": 0,
    "corrective_hours": 0,
    "downtime_cost": 0,
    "today": 900,
}
VALVE_LIFE = 50_000
VALVE = SEAL | {
    "kind": "hidden",
    "stake": "money",
    "family": "exponential",
    "mean_life": VALVE_LIFE,
    "check_cost": 100,
    "check_hours": 0,
    "detection": 1,
    "downtime_cost": 10,
}
"""Its best test interval is about sqrt(2 × 100 × 50,000 / 10) = 1,000 h."""


def seal(**inputs):
    return pm.Scenario(**SEAL | inputs)


def valve(**inputs):
    return pm.Scenario(**VALVE | inputs)


def survival(age):
    return math.exp(-((age / SCALE) ** SHAPE))


class Year(NamedTuple):
    cost: float
    breakdowns: float
    downtime: float
    planned_cost: float


def year_of(interval, **inputs):
    """A year of replacing the seal at an age, by the renewal-reward theorem."""
    given, lasts = SEAL | inputs, survival(interval)
    stopped = lasts * given["preventive_hours"] + (1 - lasts) * given["corrective_hours"]
    planned = lasts * given["preventive_cost"]
    cost = planned + (1 - lasts) * given["corrective_cost"] + stopped * given["downtime_cost"]
    cycles = YEAR / (integrate.quad(survival, 0, min(interval, 10 * SCALE))[0] + stopped)
    return Year(cost * cycles, (1 - lasts) * cycles, stopped * cycles, planned * cycles)


def best_for(figure="cost", **inputs):
    def loss(interval):
        return getattr(year_of(interval, **inputs), figure)

    return optimize.minimize_scalar(loss, bounds=(10, 2500), method="bounded").x


BEST = best_for()
LEAST = year_of(BEST).cost


def percent_dead(interval):
    """The share of the time for which the valve has failed unnoticed."""
    tests_a_life = VALVE_LIFE / interval
    return 100 * (1 + tests_a_life * math.expm1(-1 / tests_a_life))


def assert_says(text, wording, *figures, rel=0.006):
    """The text has this wording, with these figures for its # signs, to three digits by default."""
    text = text if isinstance(text, str) else " ".join(text)
    found = re.search(re.escape(wording).replace(r"\#", r"(\d+(?:,\d{3})*(?:\.\d+)?)"), text)
    assert found, f"{wording!r} is not in {text!r}"
    read = [float(each.replace(",", "")) for each in found.groups()]
    assert read == pytest.approx(figures, rel=rel), f"{figures} are not those of {text!r}"


def labelled(figures):
    return " ".join(f"{each.label}: {each.value} {each.detail}".strip() + ";" for each in figures)
