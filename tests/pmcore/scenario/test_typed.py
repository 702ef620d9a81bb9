import pytest

import pmcore as pm
from pmcore.scenario.examples import EXAMPLES
from pmcore.scenario.typed import read_typed


def read(name, text, s=EXAMPLES["gearbox"]):
    return read_typed(text, s.number(name), 1000, s)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("mean_life", "+40%", 1400),
        ("mean_life", "−10 %", 900),
        ("mean_life", "x2", 2000),
        ("mean_life", "12k", 12_000),
        ("mean_life", "6 months", 4380),
        ("corrective_hours", "2 days", 48),
        ("corrective_hours", "90 min", 1.5),
        ("corrective_cost", "$1.2M", 1.2e6),
        ("target", "95 %", 0.95),
        ("service_life", "18 months", 1.5),
    ],
)
def test_what_is_meant(name, text, value):
    assert read(name, text).value == pytest.approx(value)


def test_months_are_calendar_time_for_an_asset_that_runs_part_time():
    assert read("today", "6 months", EXAMPLES["truck"]).value == 60_000
    assert read("today", "6 months", EXAMPLES["lamps"]).value == 3000


def test_a_number_that_reads_two_ways_gives_both():
    assert read("mean_life", "3.500")[:2] == (3500, 3.5)
    assert read("wear_out", "3.500").value == 3.5
    assert read("mean_life", "3.5").other is None


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("mean_life", "40%"),
        ("mean_life", "5 km"),
        ("corrective_cost", "3 days"),
        ("today", "-150%"),
    ],
)
def test_what_cannot_be_meant_is_refused(name, text):
    with pytest.raises(pm.InputError, match=pm.Scenario().number(name).label):
        read(name, text)
