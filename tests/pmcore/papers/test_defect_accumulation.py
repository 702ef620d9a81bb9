import numpy as np
import pytest
from scipy import integrate, stats

from pmcore import InputError
from pmcore.papers.defect_accumulation import DefectAccumulation, MeasuredWear


def test_example():
    model = DefectAccumulation()
    best, _ = model.best()
    assert (round(best.search_hours, 2), round(best.period, 1)) == (6.04, 639.8)
    assert round(best.performance.availability, 5) == 0.97614
    assert round(model.at(np.inf, 1).availability, 5) == 0.95238


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"law": "planned"},
        {"law": "planned", "full_search": 25, "routine_hours": 0.5},
        {"search_rate": 0.1, "routine_hours": 1},
        {"search_rate": 9, "repair_hours": 400, "spread": 60},
    ],
    ids=str,
)
def test_nothing_on_the_surface_beats_the_joint_optima(changes):
    model = DefectAccumulation(**changes)
    surface = model.at(np.geomspace(50, 3000, 120), np.geomspace(0.3, 40, 90)[:, None])
    by_uptime, by_cost = model.best()
    assert by_uptime.performance.unavailability <= surface.unavailability.min() * (1 + 1e-6)
    assert by_cost.performance.cost_rate <= surface.cost_rate.min() * (1 + 1e-6)


def test_corrected_equations_9_and_10():
    def density(t):
        return 0.8 * stats.norm.pdf(t, 1000, 200) / stats.norm.cdf(5) + 1e-4 * np.exp(-t / 2000)

    life, remaining = (
        DefectAccumulation().life,
        integrate.quad(density, 900, 60_000, points=[2000])[0],
    )
    assert life.survival(900) == pytest.approx(remaining)
    assert life.hazard(900) == pytest.approx(density(900) / remaining)
    as_printed = 0.8 * stats.norm.cdf(-5) / stats.norm.cdf(5) + 0.2
    assert (life.survival(0), round(as_printed, 3)) == (1, 0.2)


def test_detection_laws():
    model, hours = DefectAccumulation(), np.array([0, 3, 6, 9])
    assert model.detection(hours) == pytest.approx(1 - np.exp(-hours / 2))
    assert model.detection(hours, "planned") == pytest.approx([0, 0.475, 0.95, 0.95])


def test_falling_and_rising_parameters():
    assert MeasuredWear().reserves()[:4] == pytest.approx((0.003, 8, 2, 2 / 0.003))
    rising = MeasuredWear(initial=2, reading=3, reading_age=100, action=7, critical=10)
    assert rising.reserves() == pytest.approx((-0.01, 8, 3, 300, 500, 800))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"critical": 15}, "critical level .* below"),
        ({"reading": 13}, "critical level .* above"),
        ({"action": 3}, "between"),
        ({"reading": 12}, "no drift"),
    ],
)
def test_impossible_levels(changes, cause):
    with pytest.raises(InputError, match=cause):
        MeasuredWear(**changes).reserves()
