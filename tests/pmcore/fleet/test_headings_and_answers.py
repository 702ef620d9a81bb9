"""Registers under other people's headings, and what a user says about them."""

import pytest

import pmcore as pm
from pmcore.fleet._answers import HEADINGS
from pmcore.fleet._questions import completed, proved, questions, speaks_for_itself
from pmcore.fleet.columns import heading
from pmcore.fleet.editing import as_sheet, with_edits
from pmcore.fleet.register import read_register, read_rows, register_of
from pmcore.sheets import to_csv, to_xlsx

COSTS = {"preventive_cost": 100, "corrective_cost": 900}


def read(header, row, **arguments):
    return read_register(f"{header}\n{row}\n".encode(), **{"for_all": COSTS} | arguments)


def scenario(header, row, **arguments):
    found = read(header, row, **arguments)
    assert not found.rejects
    return found.assets[0].scenario


@pytest.mark.parametrize(
    ("column", "field"),
    [
        ("Component", "name"),
        ("tag", "name"),
        ("Characteristic life (h)", "scale"),
        ("weibull_eta_days", "scale"),
        ("η", "scale"),
        ("Weibull β", "shape"),
        ("unplanned_cost_usd", "corrective_cost"),
        ("Failure rate (per year)", "rate"),
        ("Mode 2 life (years)", "mode2_life"),
        *((text, None) for text in ("alpha", "lambda", "Life", "Cost", "Failure time", "Betas")),
    ],
)
def test_a_heading_is_known_only_where_it_proves_its_field(column, field):
    found = heading(column)
    assert (found and found.field) == field


def test_every_field_is_known_by_its_name_and_by_its_label():
    for field, label in HEADINGS.items():
        assert heading(label).field == field
        # A planner's "Schedule" holds intervals, and not the plan to follow.
        assert heading(field) is None if field == "schedule" else heading(field).field == field


@pytest.mark.parametrize("field", sorted(pm.Scenario.declared().keys() - HEADINGS.keys()))
def test_a_field_that_a_fleet_has_no_use_for_is_named(field):
    assert read(f"name,beta,eta,{field}", "A,2,900,x").unused_inputs == (field,)


def test_further_modes_and_a_discount_rate_are_read():
    header = "name,mean_life,wear_out,mode2_life,mode3_life,mode3_wear_out,discount_percent"
    s = scenario(header, "A,5000,3.5,12000,9000,2,8%")
    assert (s.modes, s.mode2_life, s.mode3_wear_out, s.discount_percent) == ("3", 12000, 2, 8)


def test_without_name_and_kind_rows_are_numbered_and_replaced_at_an_age():
    found = read("beta,eta", "2,900")
    assert (found.assets[0].scenario.name, found.assets[0].scenario.kind) == ("Row 2", "age")
    assert "It is taken as 'Replace at an age'." in " ".join(found.notes)


@pytest.mark.parametrize(
    ("columns", "cells", "kind"),
    [
        ("Restoration factor,Interval", "0.5,400", "minimal"),
        ("Warning time,Check cost", "50,5", "condition"),
        ("False alarm,Check cost", "0.1,5", "hidden"),
        ("Repair time,Check cost", "4,0", "age"),
    ],
)
def test_columns_can_prove_another_kind(columns, cells, kind):
    assert scenario(f"beta,eta,{columns}", f"2,900,{cells}").kind == kind


def test_columns_that_suit_two_kinds_prove_neither():
    (reject,) = read("beta,eta,P-F interval,Check cost", "2,900,50,5").rejects
    assert "'Inspect for early defects' or 'Replace on condition'" in reject.reason


def test_a_failure_rate_is_constant_unless_a_wear_out_is_given():
    header = "tag,Failure rate (per 1000 h)"
    assert "does not rise with age" in " ".join(read(header, "A,2").notes)
    s = scenario(header, "A,2", for_all=COSTS | {"wear_out": 3})
    assert (s.family, s.mean_life, s.wear_out) == ("weibull", pytest.approx(500), 3)
    assert "above 0" in read(header, "A,0").rejects[0].reason


def test_a_mean_beside_parameters_must_agree_with_them():
    assert scenario("beta,eta,MTTF", "2,1000,886").life.scale == pytest.approx(1000)
    assert "whose mean is 886" in read("beta,eta,MTTF", "2,1000,700").rejects[0].reason


def test_everyday_headings_give_way_to_ours_and_are_named():
    header = "Component,Name,Shape,Scale,Characteristic life,Failure rate"
    found = read(header, "x,A,2,900,5,7")
    s = found.assets[0].scenario
    assert (s.name, s.life.scale) == ("A", pytest.approx(900))
    assert found.unused_inputs == ("Characteristic life", "Failure rate")


def test_a_known_column_that_no_row_uses_is_named_but_an_identifier_is_not():
    found = read(
        "Serial no,kind,beta,eta,mode2_wear_out,pf_interval,Verteilung", "7,age,2,9,3,5,gamma"
    )
    assert found.unused_inputs == ("mode2_wear_out", "pf_interval", "Verteilung")
    assert "look like inputs but are not used: 'mode2_wear_out'" in " ".join(found.notes)


def test_no_cost_is_taken_from_an_example_and_the_files_own_comes_first():
    assert "Cost of a breakdown" in read("beta,eta", "2,900", for_all={}).rejects[0].reason
    found = read("beta,eta,Planned cost", "2,900,7")
    assert found.assets[0].scenario.preventive_cost == 7
    assert "the answer for all rows is not used" in " ".join(found.notes)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"for_all": {"price": 1}}, "no field 'price'"),
        ({"for_all": {"preventive_cost": "5 km"}}, "not in a unit that suits it"),
        ({"for_all": {"preventive_cost": -1}}, "0 or more"),
        ({"for_all": {"kind": "magic"}}, "'magic' is not"),
        ({"columns": {"name": "Tag"}}, "no column 'Tag'"),
        ({"columns": {"name": "eta", "scale": "eta"}}, "matched twice"),
    ],
)
def test_a_bad_answer_is_refused_by_name(arguments, cause):
    with pytest.raises(pm.InputError, match=cause):
        read("beta,eta", "2,900", **arguments)


@pytest.mark.parametrize(
    "data",
    [b"alpha,beta\n900,2\n", b"pm cost,planned cost\n1,2\n", b"Unit,Units\nBoiler 1,pcs\n"],
)
def test_nothing_is_filled_in_where_the_file_gives_grounds_for_doubt(data):
    assert proved(read_rows(data)).holds == {}


def test_only_a_complete_register_goes_without_questions():
    header, row = (
        ["tag", "kind", "beta", "eta_days", "pm_cost", "cm_cost"],
        ["A", "age", "2", "9", "1", "5"],
    )

    def clear(header, row):
        return speaks_for_itself(read_rows(f"{','.join(header)}\n{','.join(row)}\n".encode()))

    assert clear(header, row)
    assert not clear([name.removesuffix("_days") for name in header], row)
    for gone in range(len(header)):
        assert not clear(header[:gone] + header[gone + 1 :], row[:gone] + row[gone + 1 :])


@pytest.mark.parametrize("write", [to_csv, lambda sheet: to_xlsx([sheet])])
def test_answers_survive_editing_and_downloading(write):
    table = read_rows(b"beta;eta;MTTR\n2,5;40.000;90\n3,5;60.000;30\n")
    answers = proved(table)
    answers.for_all = {"kind": "block", "unit": "km", **COSTS, "today": "1.125 years"}
    asked = questions(table, answers)
    assert (asked.blank(answers), asked.unitless) == (["use_per_year", "hours_per_year"], ["MTTR"])
    answers.for_all |= {"use_per_year": "20,000", "hours_per_year": "1500"}
    answers.units["MTTR"] = "minutes"
    done = completed(table, answers, questions(table, answers))
    edited = with_edits(done, {1: {"Cost of a breakdown": "950"}}, deleted=[0])
    again = read_rows(write(as_sheet(edited)))
    assert speaks_for_itself(again)
    (s,) = [asset.scenario for asset in register_of(again).assets]
    assert (s.name, s.kind, s.unit, s.corrective_cost) == ("Row 3", "block", "km", 950)
    assert (s.life.scale, s.today, s.corrective_hours) == pytest.approx((60_000, 22_500, 0.5))


def test_unused_inputs_with_known_headings_come_first_and_codes_are_left_out():
    found = read("Power,Model,beta,eta,mode2_wear_out", "55 kW,U20,2,900,3")
    assert found.unused_inputs == ("mode2_wear_out", "Power")


def test_a_mean_life_of_nothing_is_refused_in_plain_words():
    assert read("MTBF,beta", "0,2").rejects[0].reason == "Its mean life must be above 0."
