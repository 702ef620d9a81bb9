import re

import numpy as np
import pytest

import pmcore as pm
from pmcore.fitting import group_fits
from pmcore.fleet.register import read_register
from pmcore.sheets import Sheet, to_csv
from tests.pmcore.tables.test_workbooks import xlsx

PLAIN = {
    "name": ("Name", "Pump"),
    "kind": ("Kind", "age"),
    "unit": ("Unit", "hours"),
    "mean_life": ("Mean life", 9000),
    "wear_out": ("Strength of wear-out", 3),
    "preventive_cost": ("Planned cost", 100),
    "corrective_cost": ("Breakdown cost", 900),
}


def register(records=None, **changes):
    header, row = zip(*filter(None, (PLAIN | changes).values()), strict=True)
    return read_register(to_csv(Sheet("Register", header, [row])), records)


def scenario(records=None, **changes):
    found = register(records, **changes)
    assert not found.rejects
    return found.assets[0].scenario


@pytest.mark.parametrize(
    ("field", "column", "cell", "expected"),
    [
        ("mean_life", "Mean life (yr)", 2, 17_520),
        ("mean_life", "mean_life_years", 2, 17_520),
        ("mean_life", "MTBFWeeks", 2, 336),
        ("mean_life", "Mean life [1,000 h]", 2, 2000),
        ("mean_life", "Mean life (hundreds of hours)", 2, 200),
        ("mean_life", "Mean life (MTBF)", 2, 2),
        ("today", "Today's interval in months", 2, 1460),
        ("today", "Interval (days)", "1.5 yr", 13_140),
        ("preventive_hours", "Planned job time (min)", 45, 0.75),
        ("preventive_hours", "plannedMinutes", 45, 0.75),
        ("preventive_hours", "Planned time", "4:30", 4.5),
        ("corrective_hours", "breakdown_days", 2, 48),
        ("corrective_cost", "Breakdown cost (k$)", 2, 2000),
        ("corrective_cost", "Breakdown cost (k$)", "$2k", 2000),
        ("corrective_cost", "Breakdown cost (£'000s)", 2, 2000),
        ("corrective_cost", "breakdown_cost_keur", 2, 2000),
        ("corrective_cost", "Breakdown cost €m", 2, 2e6),
        ("corrective_cost", "Breakdown cost (parts and labour)", "EUR 2,500.5", 2500.5),
        ("downtime_cost", "Cost of downtime (per day)", 48, 2),
        ("downtime_cost", "downtimeCostPerMinute", 2, 120),
        ("downtime_cost", "Cost of downtime (thousand USD/year)", 876, 100),
        ("hours_per_year", "Running hours a year (h/day)", 8, 2920),
        ("success", "success_pct", 90, 0.9),
        ("success", "Chance a visit works (%)", "90 %", 0.9),
        ("success", "Chance a visit works (0-1)", 0.9, 0.9),
    ],
)
def test_units_are_converted(field, column, cell, expected):
    assert getattr(scenario(**{field: (column, cell)}), field) == pytest.approx(expected)


def test_a_year_is_the_rows_own_use():
    hours = ("Running hours a year", 2000)
    assert scenario(hours=hours, today=("Interval (years)", 2)).today == 4000
    life, use = ("Mean life (miles)", 1000), ("Use a year (km per month)", 500)
    truck = scenario(unit=None, mean_life=life, hours=hours, use=use, today=("Interval", "2 y"))
    assert (truck.unit, truck.mean_life, truck.today) == ("km", pytest.approx(1609.344), 12_000)


def test_bare_ages_follow_the_row():
    for changes in ({"unit": ("Unit", "years")}, {"unit": None, "mean_life": ("MTBF (yr)", 9)}):
        found = scenario(today=("Interval", 2), **changes)
        assert (found.unit, found.today) == ("months", 24)
    mixed = {"mean_life": ("MTBF (yr)", 9), "delay": ("P-F interval (days)", 9)}
    assert "no unit" in register(unit=None, today=("Interval", 2), **mixed).rejects[0].reason


def test_a_failure_rate_is_converted():
    life = {"mean_life": None, "family": ("Distribution", "exponential")}
    assert scenario(rate=("Rate (per year)", 2), **life).mean_life == pytest.approx(4380)
    assert scenario(rate=("Rate (/10^6 h)", 2), **life).mean_life == pytest.approx(5e5)


@pytest.mark.parametrize(
    ("field", "column"),
    [
        ("mean_life", "Mean life (fortnights)"),
        ("mean_life", "Mean life (m)"),
        ("today", "interval_shifts"),
        ("downtime_cost", "downtime_cost_per_shift"),
        ("downtime_cost", "Cost of downtime (per km)"),
        ("preventive_cost", "Planned cost (per year)"),
        ("preventive_cost", "Planned cost (%)"),
        ("preventive_hours", "Planned time (km)"),
    ],
)
def test_an_unknown_or_unsuitable_unit_is_never_dropped(field, column):
    with pytest.raises(pm.InputError, match=re.escape(column)):
        register(**{field: (column, 5)})


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"today": ("Interval", "5 shifts")}, "'Interval': '5 shifts'"),
        ({"today": ("Interval", "5-10")}, "not a number"),
        ({"today": ("Interval", "(5)")}, "not a number"),
        ({"today": ("Interval", "5 km")}, "in km, not hours"),
        ({"today": ("Interval (1000 h)", "5 h")}, "multiple"),
        ({"a": ("Check cost (EUR)", 5), "b": ("Downtime cost (USD/h)", 5)}, "EUR and USD"),
    ],
)
def test_a_row_with_units_that_cannot_be_squared_is_left_out(changes, cause):
    assert cause in register(**changes).rejects[0].reason


def test_a_column_that_only_starts_like_an_input_is_not_taken_for_it():
    found = register(a=("Interval notes", "ask Ann"), b=("Planned cost 2019", 5))
    assert found.assets[0].scenario.preventive_cost == 100
    assert found.unused_inputs == ("Planned cost 2019",)
    assert "Columns not used: 'Interval notes'." in found.notes


def test_workbook_cells():
    def fill(book):
        sheet, (header, row) = book.add_worksheet(), zip(*PLAIN.values(), strict=True)
        sheet.write_row(0, 0, [*header, "Success (%)", "Planned time (min)", "Downtime cost", "X"])
        for down in range(1, 6):
            sheet.write_row(down, 0, row)
        sheet.write(1, 7, 0.9, book.add_format({"num_format": "0%"}))
        sheet.write(1, 8, 0.125, book.add_format({"num_format": "[h]:mm"}))
        sheet.write_formula(1, 10, "=NA()", None, "#N/A")
        sheet.write(2, 7, 80)
        sheet.write_formula(3, 9, "=NA()", None, "#N/A")
        sheet.write_formula(4, 9, "=A1", None, "")
        sheet.write_formula(5, 0, "=A1", None, "#REF!")

    found = read_register(xlsx(fill))
    inputs = [(a.scenario.success, a.scenario.preventive_hours) for a in found.assets]
    assert inputs == [(0.9, 3), (0.8, 0)]
    places = [
        "Row 4, column 'Downtime cost'",
        "Row 5, column 'Downtime cost'",
        "Row 6, column 'Name'",
    ]
    assert [reject.reason.partition(":")[0] for reject in found.rejects] == places


def test_lives_from_records_are_fitted_at_once_and_keep_their_unit(monkeypatch):
    monkeypatch.setattr(group_fits, "fit", None)
    lower, upper = [200, 400, 0, 900, 700], [200, 500, 300, np.inf, 700]
    records = pm.Records(lower, upper, [1, 2, 1, 3, 1], [0, 100, 0, 0, 50], "Pump", unit="hours")
    found = scenario(records, unit=None, mean_life=None, today=("Interval (yr)", 1))
    assert (found.unit, found.today) == ("hours", 8760)
    assert found.mean_life == pytest.approx(pm.fit(records).life.mean, rel=1e-5)
