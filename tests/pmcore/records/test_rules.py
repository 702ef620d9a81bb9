"""Logs read by rule, and the evidence that needs no language."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest

import pmcore as pm
from pmcore.records.history import Event
from tests.pmcore.records.test_exports_as_they_come import DAYS, GAPS, csv, failure_ages

KINDS = ["Z2", "Z1", "Z3", "Z1", "Z2"]
CODED = csv("Stroj,Den,Druh", *(("K", day, kind) for day, kind in zip(DAYS, KINDS, strict=True)))
POINTED = {"asset": "Stroj", "date": "Den"}


def lives(records):
    return sorted(zip(records.lower.tolist(), np.isfinite(records.upper).tolist(), strict=True))


def test_rows_that_match_neither_rule_renew_nothing():
    rules = {"breakdowns": {"Druh": ["z1"]}, "renewals": {"Druh": ["Z2"]}}
    records = pm.read_records(CODED, columns=POINTED, **rules)
    assert lives(records) == [(100, True), (250, False), (300, True)]
    assert "A breakdown (2 rows): 'Druh' is 'z1'." in records.notes


def test_the_rest_is_whatever_the_other_rule_leaves():
    records = pm.read_records(CODED, columns=POINTED, breakdowns="rest", renewals={"Druh": ["Z2"]})
    assert lives(records) == [(70, True), (100, True), (230, True), (250, False)]


@pytest.mark.parametrize("seed", range(5))
def test_rules_give_the_lives_that_were_simulated(seed):
    rng = np.random.default_rng(seed)
    rows, expected = [], []
    for machine in range(4):
        day = date(2020, 1, 1)
        rows.append((machine, day, "B", "ok", "Výměna ložiska"))
        for life in rng.integers(3, 90, 8).tolist():
            failed, middle = bool(rng.random() < 0.6), day + timedelta(life // 2)
            day += timedelta(life)
            rows += [(machine, middle, "A", "storno", "x"), (machine, middle, "B", "ok", "mazání")]
            rows.append((machine, day, "A" if failed else "B", "ok", "VÝMĚNA těsnění"))
            expected.append((life, failed))
    records = pm.read_records(
        csv("a,b,c,d,e", *(rows[i] for i in rng.permutation(len(rows)))),
        columns={"asset": "a", "date": "b"},
        only={"d": ["OK"]},
        breakdowns={"c": ["A"]},
        renewals={"c": ["B"], "e": {"contains": ["výměna"]}},
    )
    assert lives(records) == sorted(expected)


def test_unplanned_does_not_contain_planned():
    notes = ["Planned job", "Unplanned stop", "non-planned", "as planned", "Belt tore"]
    data = csv("Machine,Date,Note", *(("K", *row) for row in zip(DAYS, notes, strict=True)))
    records = pm.read_records(data, renewals={"Note": {"contains": ["planned"]}}, breakdowns="rest")
    assert failure_ages(records) == [100, 230, 250]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"breakdowns": {"Typ": ["Z1"]}}, "no column 'Typ'"),
        ({"breakdowns": "all"}, "must map a column"),
        ({"breakdowns": {"Druh": {"has": ["Z"]}}}, "contains"),
        ({"breakdowns": "rest", "renewals": "rest"}, "Only one"),
        ({"breakdowns": "rest", "only": {"Druh": ["Z9"]}}, "No row is left"),
        ({"breakdowns": "rest", "statuses": {"Z1": "failure"}}, "not both"),
        ({"statuses": {"PM01": "failure"}}, "No column has 'PM01'"),
        ({}, "'Druh' may say otherwise"),
    ],
)
def test_a_rule_that_cannot_apply_is_refused(arguments, message):
    with pytest.raises(pm.InputError, match=message):
        pm.read_records(CODED, columns=POINTED, **arguments)


def test_words_find_the_column_that_holds_them():
    rows = (("K", day, "Breakdown", kind) for day, kind in zip(DAYS, KINDS, strict=True))
    words = {"Z1": "failure", "Z2": "suspension", "Z3": "ignore"}
    records = pm.read_records(csv("Machine,Date,Type,Xy", *rows), statuses=words)
    assert failure_ages(records) == [100, 300]


def test_planned_work_in_a_note_is_a_ground_for_doubt():
    def log(note):
        notes = ["Belt tore", "Motor hot", note, "Chain broke", "Leak"]
        return csv(
            "Machine,Date,Operator comments", *(("K", *r) for r in zip(DAYS, notes, strict=True))
        )

    with pytest.raises(pm.InputError, match="Operator comments"):
        pm.read_records(log("Planned overhaul"))
    assert failure_ages(pm.read_records(log("Unplanned stop"))) == GAPS


@pytest.mark.parametrize("month", ["{:%m}", "{:%b}"])
def test_a_date_in_three_columns(month):
    data = csv("D,M,Y", *((day.day, month.format(day), day.year) for day in DAYS))
    records = pm.read_records(data, columns={"date": ["Y", "M", "D"]}, breakdowns="rest")
    assert failure_ages(records) == GAPS


@pytest.mark.parametrize("placeholder", ["1970-01-01", "1900-01-01", "9999-12-31", "1988-08-08"])
def test_a_date_far_from_all_others_is_left_out(placeholder):
    days = [*DAYS, DAYS[-1] + timedelta(9), placeholder]
    records = pm.read_records(csv("Failure date", *zip(days)), as_of="2024-01-01")
    assert failure_ages(records) == [9, *GAPS]
    assert any("placeholder" in note for note in records.notes)


def test_old_dates_that_are_real_stay():
    sparse = [f"{year}-03-01" for year in (1972, 1991, 2003, 2009, 2015, 2020)]
    assert pm.read_records(csv("Failure date", *zip(sparse))).failures == 5
    rows = [("1990-01-01", "Install"), *((day, "Breakdown") for day in [*DAYS, "2023-01-01"])]
    assert pm.read_records(csv("Date,Type", *rows)).failures == 6


def test_placeholders_among_installed_and_removed_dates():
    rows = ("2020-01-01", "2020-03-01"), ("1900-01-01", "2020-05-01"), ("2020-12-01", "9999-12-31")
    records = pm.read_records(csv("Installed,Removed", *rows), as_of="2020-12-31")
    assert lives(records) == [(30, False), (60, True)]


def test_an_unreadable_date_is_refused_unless_it_may_be_left_out():
    data = csv("Failure date", *zip([*DAYS, "soon"]))
    with pytest.raises(pm.InputError, match=r"Row 7.*'soon' is not a date"):
        pm.read_records(data)
    assert failure_ages(pm.read_records(data, undated="leave_out")) == GAPS


@pytest.mark.parametrize(("end", "told"), [("{}", {}), ("{:%H:%M}", {"end": "Bis"})])
def test_a_stoppage_split_at_a_shift_change_is_one(end, told):
    rows = []
    for day in DAYS:
        hours = [
            datetime(day.year, day.month, day.day) + timedelta(hours=h) for h in (17, 22, 30, 32)
        ]
        rows += [("K", hours[n], end.format(hours[n + 1]), 100) for n in range(3)]
    data = csv("Machine,Von,Bis,Cost", *rows)
    records = pm.read_records(data, columns={"date": "Von"} | told, breakdowns="rest")
    assert failure_ages(records) == pytest.approx(GAPS)
    assert records.history.mean_spending(Event.BREAKDOWN) == pytest.approx((300, 15))


@pytest.mark.parametrize(
    ("header", "cell"), [("Repair group", "Red{}"), ("Group", "Shift {}"), ("Team", "T-{}")]
)
def test_a_crew_is_no_part(header, cell):
    rows = (("K", day, "Breakdown", cell.format(n % 2)) for n, day in enumerate(DAYS))
    assert failure_ages(pm.read_records(csv(f"Machine,Date,Type,{header}", *rows))) == GAPS


def test_a_person_is_no_machine():
    rows = ((700 + 3 * n, day, "AB"[n % 2] * 4) for n, day in enumerate(DAYS))
    with pytest.raises(pm.InputError, match="'valve_no' may name several"):
        pm.read_records(csv("valve_no,failure_date,reported_to", *rows))


@pytest.mark.parametrize(
    ("header", "cell", "currency"), [("Cost", "£1,574", "£"), ("Kosten in Euro", "1574", "EUR")]
)
def test_costs_come_with_their_currency(header, cell, currency):
    rows = "".join(f"{day}\tBreakdown\t{cell}\n" for day in DAYS)
    history = pm.read_records(f"Date\tType\t{header}\n{rows}".encode()).history
    assert history.mean_spending(Event.BREAKDOWN)[0] == 1574
    assert history.spending.currency == currency


def test_cost_and_downtime_can_be_pointed_at():
    data = csv("Den,Cena,Prostoj (min)", *((day, 40, 90) for day in DAYS))
    columns = {"date": "Den", "cost": "Cena", "downtime": "Prostoj (min)"}
    history = pm.read_records(data, columns=columns, breakdowns="rest").history
    assert history.mean_spending(Event.BREAKDOWN) == (40, 1.5)


@pytest.mark.parametrize(
    ("header", "ages"),
    [("Den,x,Od,t1,y", [10]), ("x,Od,Den,t1,y", [10.25]), ("x,Den,Od,t1,t2", [10.25])],
)
def test_a_time_of_day_goes_only_with_its_own_date(header, ages):
    cells = {"Den": ("2024-01-01", "2024-01-11"), "Od": ("2023-05-01", "2023-06-01")}
    cells |= {"t1": ("06:00", "12:00"), "t2": ("01:00", "02:00"), "x": "aa", "y": "bb"}
    data = csv(header, *zip(*map(cells.get, header.split(",")), strict=True))
    records = pm.read_records(data, columns={"date": "Den", "asset": None}, breakdowns="rest")
    assert failure_ages(records) == pytest.approx(ages)
