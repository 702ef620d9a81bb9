from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from pmcore import InputError
from pmcore.papers.vehicle_stages import PAPER_ADVICE, STAGES, Vehicle, VehicleLife

LIFE = VehicleLife(Vehicle())


def test_decision_probabilities():
    assert [round(s.decisions().true, 3) for s in STAGES] == [0.775, 0.807, 0.767, 0.802]
    assert [s.checks for s in STAGES] == [8, 54, 60, 36]
    for stage in STAGES:
        true, false, repair, drive_on = stage.decisions()
        assert (true + false, repair + drive_on, sum(stage.cases())) == pytest.approx((1, 1, 1))
        assert repair == pytest.approx(true)


def test_equation_14_as_printed():
    assert LIFE.equation_14(LIFE.ages()).round(2).tolist() == [5.26, 5.28, 4.75, 1.07]


def test_equation_14_changes_with_the_time_unit():
    in_days = VehicleLife(Vehicle(repair_hours=3, check_hours=2 / 24))
    assert (in_days.equation_14(LIFE.ages()) < 0.9 * LIFE.equation_14(LIFE.ages())).all()


def test_the_papers_downtime_only_rises_with_more_checks():
    totals = [
        sum(
            VehicleLife(Vehicle(), [replace(s, sound=n) for s in STAGES])
            .recorded_downtime()
            .values()
        )
        for n in (0, 10, 20)
    ]
    assert totals[2] - totals[1] == pytest.approx(totals[1] - totals[0])
    assert (totals[1] > totals[0]).all()


def test_downtime_split_by_hand():
    split = {cause: hours[1] for cause, hours in LIFE.recorded_downtime().items()}
    assert split == pytest.approx(
        {"Repairs": 43.6 * 72, "Waiting": 324, "Checks": 108, "Services": 27}
    )
    assert LIFE.recorded_availability()[1] == pytest.approx(1 - 3598.2 / (4.5 * 8760))


def test_recommended_intervals():
    assert LIFE.plan.round(2).tolist() == [2.32, 2.22, 2.11, 0.91]
    rate, right = 1.79 * 0.072 * 11.5**0.79 / 1920, 0.66

    def downtime(t):
        passed = 1 / np.expm1(rate * t)
        return (passed + 1 / right) * (t + 2) + 24 * (1 - right) * passed

    assert 160 * LIFE.plan[3] == pytest.approx(
        optimize.minimize_scalar(downtime, (50, 150, 500)).x, rel=1e-5
    )
    for other in ((1,) * 4, PAPER_ADVICE):
        assert (LIFE.downtime_hours(LIFE.plan) < LIFE.downtime_hours(other)).all()


def test_dated_checks_follow_each_stage():
    ages = LIFE.check_ages()
    gaps = 12 * np.diff(ages)
    assert gaps[(ages[1:] > 1) & (ages[1:] < 5)] == pytest.approx(LIFE.plan[1])
    assert gaps[ages[1:] > 10.2] == pytest.approx(LIFE.plan[3])
    assert 13 - LIFE.plan[3] / 12 < ages[-1] <= 13


def test_impossible_stages():
    with pytest.raises(InputError, match="First life must end after"):
        VehicleLife(Vehicle(), [replace(STAGES[0], end=6), *STAGES[1:]])
    with pytest.raises(InputError, match="Run-in has no checks"):
        VehicleLife(Vehicle(), [replace(STAGES[0], failed=0, failing=0, sound=0), *STAGES[1:]])
