"""Work-order exports and other files that a reader of names alone would misread."""

from datetime import date, timedelta
from functools import partial

import numpy as np
import pandas as pd
import pytest

import pmcore as pm
from pmcore.fleet.register import read_register
from pmcore.fleet.samples import EXAMPLE
from pmcore.records.history import Event
from pmcore.records.meaning.vocabulary import familiarity
from pmcore.records.samples import SAMPLES
from pmcore.records.survey import survey
from pmcore.sheets import to_csv
from pmcore.tables.table import read_table

DAYS = [date(2021, 1, 4) + timedelta(days) for days in (0, 100, 330, 400, 650)]
GAPS = [70, 100, 230, 250]


def csv(header, *rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def failure_ages(records):
    return sorted(records.upper[np.isfinite(records.upper)].tolist())


def surveyed(data, answers=None, **choices):
    return survey(partial(read_table, data, familiarity), choices, answers or {})


def asked(data):
    return [question.name for question, _ in surveyed(data).asked]


@pytest.mark.parametrize(
    ("header", "word"),
    [
        ("workOrder,assetId,startDate,workType", "Breakdown"),
        ("work_order,asset_id,start_date,work_type", "corrective"),
        ("WONUM,ASSETNUM,ACTSTART,WORKTYPE", "CM"),
        ("Auftrag,Equipment,Eckstarttermin,Auftragsart", "Störung"),
        ("Orden,Equipo,Fecha de inicio,Tipo de mantenimiento", "Correctivo"),
        ("Ordem,Equipamento,Data de início,Tipo de manutenção", "Corretiva"),
        ("Ordre,Équipement,Date de début,Type d'intervention", "Correctif"),
    ],
)
def test_a_log_in_any_usual_spelling(header, word):
    rows = [(f"W{n}{m}", f"M-{m}", day, word) for m in (1, 2) for n, day in enumerate(DAYS)]
    records = pm.read_records(csv(header, *rows))
    assert failure_ages(records) == sorted(GAPS * 2)
    assert records.history.names == ("M-1", "M-2")


def test_machine_numbers_are_no_ages():
    rows = [(number, day) for number in (54, 55, 57) for day in DAYS]
    assert failure_ages(pm.read_records(csv("Press,Date", *rows))) == sorted(GAPS * 3)


def test_machines_called_by_letters_are_no_statuses():
    rows = [(name, day) for name in "ABCF" for day in DAYS]
    assert failure_ages(pm.read_records(csv("Line,Date", *rows))) == sorted(GAPS * 4)


def test_short_spans_far_apart_are_jobs():
    rows = [("K1", f"{day} 08:00", f"{day} 14:30") for day in DAYS]
    assert failure_ages(pm.read_records(csv("Machine,Start,End", *rows))) == GAPS


def test_one_machine_with_failures_only():
    assert failure_ages(pm.read_records(csv("Failure date", *zip(DAYS)))) == GAPS


def test_orders_of_one_day_are_one_failure():
    rows = [("K1", day, "Breakdown") for day in [*DAYS, DAYS[2], DAYS[2]]]
    records = pm.read_records(csv("Asset,Date,Work type", *rows))
    assert failure_ages(records) == GAPS
    assert any("counted only once" in note for note in records.notes)


def test_cancelled_and_open_orders_are_left_out():
    rows = [("K1", day, "Breakdown", "Closed") for day in DAYS]
    rows += [
        ("K1", "2021-02-01", "Breakdown", "Cancelled"),
        ("K1", "2021-03-01", "Breakdown", "Open"),
    ]
    records = pm.read_records(csv("Asset,Date,Work type,Order status", *rows))
    assert failure_ages(records) == GAPS
    assert any("left out" in note.lower() for note in records.notes)


def test_site_codes_are_never_assumed():
    rows = [("K1", day, code) for day, code in zip(DAYS, "21121", strict=True)]
    data = csv("Equipment,Date,Order type", *((a, d, f"PM0{c}") for a, d, c in rows))
    with pytest.raises(pm.InputError, match="PM0"):
        pm.read_records(data)
    assert surveyed(data).records is None
    assert failure_ages(pm.read_records(data, statuses={"*": "worded"})) == [100, 230, 250]


def test_ages_that_rise_within_a_unit_may_be_cumulative():
    rows = [(unit, age) for unit in ("E1", "E2", "E3") for age in (120, 410, 410, 900)]
    with pytest.raises(pm.InputError):
        pm.read_records(csv("Engine,Hours", *rows))


def test_a_blank_cause_marks_a_survivor():
    data = csv("Hours,Failure cause", (300, "Seal"), (520, ""), (610, "Shaft"), (900, ""))
    assert surveyed(data).records is None
    records = surveyed(data, {"columns-cause": "Failure cause"}).records
    assert (failure_ages(records), records.suspensions) == ([300, 610], 2)


def test_the_last_good_inspection_bounds_a_failure():
    data = csv("Age,Last inspected,Status", (300, 200, "F"), (520, 400, "F"), (900, 900, "S"))
    assert surveyed(data).unanswered == ["columns-lower"]
    told = surveyed(data, {"columns-lower": "Last inspected"})
    assert told.records.lower.tolist() == [200, 400, 900]


def test_a_multiplier_in_the_header():
    assert failure_ages(pm.read_records(csv("Life (hundreds of hours)", [3], [7.5]))) == [300, 750]


def test_five_digit_ages_stay_ages():
    assert failure_ages(pm.read_records(csv("km", [44100], [45200], [43900]))) == [
        43900,
        44100,
        45200,
    ]


def test_a_line_break_inside_quotes():
    data = b'Hours,Comment\n300,"first\nsecond"\n520,"a, b\r\nc"\n'
    assert failure_ages(pm.read_records(data)) == [300, 520]


def test_a_doubtful_code_page_is_offered_with_the_names_as_each_reads():
    data = "Hours,Component\n300,泵\n520,阀门\n700,泵\n".encode("gbk")
    question = next(q for q, _ in surveyed(data).asked if q.argument == "encoding")
    chinese = next(page for page, text in question.options.items() if "阀门" in text)
    assert pm.read_records(data, encoding=chinese).groups == ["泵", "阀门"]


def test_a_data_frame_reads_like_its_file():
    sheet = SAMPLES["Pumps: a work-order log"]()
    frame = pd.DataFrame(sheet.rows, columns=sheet.header)
    assert failure_ages(pm.read_records(frame)) == failure_ages(pm.read_records(to_csv(sheet)))
    assets = read_register(pd.DataFrame(EXAMPLE.rows, columns=EXAMPLE.header)).assets
    assert [a.scenario for a in assets] == [
        a.scenario for a in read_register(to_csv(EXAMPLE)).assets
    ]


def test_a_log_gives_its_mean_costs():
    sheet = SAMPLES["Fans: orders, each repair as new"]()
    broken = np.array([row[-2:] for row in sheet.rows if "Corrective" in row])
    history = pm.read_records(to_csv(sheet)).history
    assert history.mean_spending(Event.BREAKDOWN) == pytest.approx(broken.mean(axis=0))


def test_no_question_comes_twice_or_is_answered_for_the_user():
    data = b"Ore;Stare\n1.250;defect\n2.500;bun\n1.900;defect\n"
    assert surveyed(data).unanswered == asked(data) == ["statuses-defect", "statuses-bun"]
    words = {"statuses-defect": "failure", "statuses-bun": "suspension"}
    assert surveyed(data, words).unanswered == ["decimal"]
    found = surveyed(data, words | {"decimal": ","})
    assert failure_ages(found.records) == [1250, 1900]
    assert not surveyed(data, **found.choices).asked
