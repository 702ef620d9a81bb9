import numpy as np
import pytest
from scipy import linalg, optimize, special

from pmcore.papers.ackoff_sasieni import AckoffSasieni, rule_error
from pmcore.papers.asturio_baldin import AsturioBaldin
from pmcore.papers.erp_rbm import ErpRbm

RATE = 0.00023


def root(right_side):
    return optimize.brentq(lambda x: np.expm1(x) - x - right_side, 1e-9, 20, xtol=1e-14)


def test_ackoff_example():
    pump = AckoffSasieni()
    assert (round(pump.rule), round(pump.rule / pump.hours_per_day)) == (264, 33)
    assert (pump.rule, pump.best().interval) == pytest.approx((263.75, 261.11), abs=0.005)


@pytest.mark.parametrize("repair", [0, 24, 400])
def test_ackoff_exact_root_ignores_the_repair_time(repair):
    best = AckoffSasieni(repair_hours=repair).best()
    assert best.interval == pytest.approx(root(8 * RATE) / RATE, rel=1e-6)


def test_the_papers_measure_is_the_availability_times_a_constant():
    for hours in (50, 264, 900):
        measure = np.exp(-RATE * np.arange(hours)).sum() / (
            hours + 8 - 24 * np.expm1(-RATE * hours)
        )
        constant = RATE / -np.expm1(-RATE)
        assert measure == pytest.approx(AckoffSasieni().at(hours).availability * constant)


def test_rule_error_against_the_root():
    loads = np.array([1e-4, 0.01, 1])
    expected = [np.sqrt(2 * load) / root(load) - 1 for load in loads]
    assert rule_error(loads) == pytest.approx(expected, rel=1e-3)


def test_asturio_example_and_its_slip():
    pump = AsturioBaldin()
    assert pump.ratio == pytest.approx(0.08)
    got = pump.rule(0.08), pump.exact(0.08), pump.rule(0.8)
    assert got == pytest.approx((26.38, 26.35, 83.41), abs=0.005)
    assert round(pump.rule(0.8) / 8) == 10
    assert pump.with_check_time_charged().interval == pytest.approx(262.5, abs=0.05)


def test_equation_5_minimises_cost_per_running_hour_and_5_double_prime_does_not():
    pump = AsturioBaldin()
    cheapest = optimize.minimize_scalar(
        lambda t: sum(pump.cost_per_running_hour(t)), (10, 30, 90)
    ).x
    assert cheapest == pytest.approx(root(0.08 * RATE) / RATE, rel=1e-5)
    assert (RATE * pump.rule(0.08)) ** 2 == pytest.approx(2 * RATE * 0.08)


def test_erp_optimum_is_lamberts():
    s = 0.005
    gain = 20 * 0.001 * (0.004 - 0.0002) / s**2 - 0.001 / s
    exact = (-1 - special.lambertw(-(1 - 1 / gain) / np.e, -1).real) / s
    assert ErpRbm().best().interval == pytest.approx(exact, rel=1e-6)
    assert exact == pytest.approx(248.19, abs=0.005)


def test_erp_pays_only_above_the_least_weight():
    least = ErpRbm().least_weight()
    verdicts = [ErpRbm(breakdown_weight=w).best().verdict for w in (5, least * 0.99, least * 1.01)]
    assert verdicts == ["never", "never", "optimal"]


def test_erp_renewals_match_the_markov_chain_and_the_printed_ones_do_not_start_at_zero():
    wear, worn, sudden = 0.001, 0.004, 0.0002
    counting = np.array([[-wear, wear, sudden], [worn, -worn, worn], [0, 0, 0]])
    good, is_worn, failures = linalg.expm(counting * 300)[0]
    part, s = ErpRbm(), wear + worn
    assert part.renewals(300.0) == pytest.approx(failures)
    assert [part.states(300.0)[state] for state in ("Good", "Worn")] == pytest.approx(
        [good, is_worn]
    )
    printed = worn * (wear + sudden) * 300 / s
    printed += wear * ((worn + sudden) * np.exp(-s * 300) - (worn - sudden)) / s**2
    assert part.renewals_as_printed(300.0) == pytest.approx(printed)
    assert part.renewals(0.0) == 0 < part.renewals_as_printed(0.0)


def test_erp_own_criterion_always_says_continuously():
    assert ErpRbm(sudden_failure_rate=0).stationary_point() == 0
    assert ErpRbm().stationary_point() == pytest.approx(np.log(3.8 / 4.8) / 0.005)
    assert np.isnan(ErpRbm(sudden_failure_rate=0.005).stationary_point())
    assert (np.diff(ErpRbm().renewals(np.linspace(0, 5000, 200))) > 0).all()
