"""No job is ordered that the rest of the service life cannot repay, and ranges hold still."""

import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import pmcore as pm
from pages.present import outlook_text
from pmcore.studies.outlook import jobs_ahead

DAY = date(2027, 1, 1)
PRESS = pm.Scenario(
    kind="minimal",
    mean_life=3000,
    wear_out=1.8,
    preventive_cost=180_000,
    preventive_hours=200,
    corrective_cost=15_000,
    corrective_hours=20,
    downtime_cost=400,
    service_life=5,
    hours_per_year=6000,
    today=18_000,
)
OVERHAUL, BREAKDOWN = 260_000, 23_000


def failures(age):
    return (age * math.gamma(1 + 1 / 1.8) / 3000) ** 1.8


@pytest.mark.parametrize("age", [16_000, 24_000, 25_500, 26_500, 29_000])
def test_an_overdue_overhaul_is_done_only_if_it_is_the_cheaper_way_to_the_end(age):
    ahead = pm.AssetOutlook(replace(PRESS, age=age))
    done = OVERHAUL + BREAKDOWN * failures(30_000 - age)
    left = BREAKDOWN * (failures(30_000) - failures(age))
    assert ahead.due == (0 if done < left else math.inf)
    assert ahead.plan.cost.sum() == pytest.approx(min(done, left), rel=0.005)
    assert ("too little service life" in outlook_text.what_is_due(ahead, DAY)) == (left < done)


def test_a_limit_holds_to_the_end():
    assert pm.AssetOutlook(replace(PRESS, age=29_000, longest=15_000)).due == 0


def test_a_late_overhaul_is_not_followed_by_one_in_the_last_weeks():
    s = replace(PRESS, service_life=7.5, age=29_500)
    ahead = pm.AssetOutlook(s)
    assert s.age + ahead.interval < 0.995 * 45_000
    assert ahead.plan.cost.sum() == pytest.approx(
        OVERHAUL + BREAKDOWN * failures(15_500), rel=0.005
    )
    assert len(jobs_ahead(s, ahead.option, DAY, 5)) == 1


@pytest.mark.parametrize("kind", ["age", "block"])
def test_an_overdue_part_is_not_replaced_in_the_last_days(kind):
    s = pm.Scenario(kind=kind, service_life=2)
    assert pm.AssetOutlook(replace(s, age=12_000)).due == 0
    ahead = pm.AssetOutlook(replace(s, age=17_400))
    assert ahead.due == math.inf
    assert not ahead.plan.preventive_jobs.any()
    chance = 1 - s.life.survival(17_520) / s.life.survival(17_400)
    assert ahead.plan.failures.sum() == pytest.approx(chance, rel=0.02)


def test_only_the_units_near_their_end_are_left_alone():
    ahead = pm.AssetOutlook(replace(PRESS, ages_are="listed", ages="16000 29000", quantity=2))
    assert (
        outlook_text.what_is_due(ahead, DAY)
        == "Overhaul 1 of the 2 now: the latest is 1,000 h overdue."
    )
    assert "For 1 of the 2, too little" in " ".join(outlook_text.notes(ahead))


def test_the_risk_of_a_wait_stops_with_the_service_life():
    ahead = pm.AssetOutlook(replace(PRESS, age=29_900))
    assert ahead.risk(ahead.shutdown) == pytest.approx(
        -math.expm1(failures(29_900) - failures(30_000))
    )
    assert "In the 100 h to the end of the service life" in outlook_text.waiting(ahead, DAY).rest


@pytest.mark.parametrize("chance", [0.046, 0.05, 0.054])
def test_like_years_have_one_range(chance):
    s = pm.Scenario(family="exponential", mean_life=-8760 / math.log1p(-chance), horizon=20)
    low, high = pm.AssetOutlook(s).plan.cost_range
    assert np.ptp(low) == np.ptp(high) == 0
