"""What each published model's answer says, and that it stays true as the inputs change."""

import math

import pytest

from tests.pages.driver import Visitor


def test_ackoff_speaks_of_the_papers_pump_until_it_is_filled_from_the_scenario():
    visitor = Visitor("ackoff-sasieni")
    assert "cooling-water pump" in visitor.text
    assert "the checks stop it too long" in visitor.text
    filled = visitor.click("Fill from the scenario").text
    assert "Check it every" in filled
    assert "pump" not in filled
    instant = visitor.click("Reset to the example").type("ackoff-check_hours", 0).text
    assert "Check the pump as often as you can." in instant
    assert "the checks stop it" not in instant


def test_asturio_gives_the_two_prices_that_it_weighs():
    visitor = Visitor("asturio-baldin")
    assert "at $120 each; less often, it lies broken too long, at $1,500 an hour" in visitor.text
    assert "at $900 each" in visitor.type("asturio-check_cost", 900).text
    free = visitor.type("asturio-check_cost", 0).text
    assert "a check is free" in free
    assert "too many checks" not in free


def test_wear_checks_name_the_sensor_only_where_it_would_disrupt_less():
    visitor, sensor = Visitor("erp-rbm"), "A sensor would disrupt less, but is not priced"
    # Left alone it fails at λF(λW + λ)/(λW + λF), which is 0.96 per 1,000 h.
    assert "Breakdowns with no checks 0.96" in visitor.text
    assert "outweigh the stops" in visitor.text
    assert sensor in visitor.text
    # Per 1,000 h a sensor makes 1 + 0.2 w stops, and no checks 0.96 w.
    mild = visitor.type("erp-breakdown_weight", 5).text
    assert "Do not check the belt" in mild
    assert "worse than 7.89 planned stops" in mild
    assert sensor in mild
    assert sensor not in visitor.type("erp-breakdown_weight", 1).text


def test_constant_error_leads_with_its_purpose_and_its_waits_do_grow():
    visitor = Visitor("constant-error")
    assert "To learn how long the system lasts, check it" in visitor.text
    for error, growth in ((0.05, "5.26 %"), (0.9, "900 %")):
        text = visitor.type("constant-error", error).text
        assert f"to within {100 * error:.0f} % of its age" in text
        assert f"Each later wait grows by {growth}" in text


def test_defects_set_an_inspections_stop_against_a_breakdowns():
    visitor = Visitor("defect-accumulation")
    assert "An illustration: a stone crusher" in visitor.text
    # The search of 6 h comes on top of 3 h of routine work.
    assert "an inspection stops it for 9 h in all" in visitor.text
    assert "a breakdown stops it for 60 h" in visitor.text
    quick = visitor.type("defects-repair_hours", 1).text
    assert "Do not inspect the crusher" in quick
    assert "an inspection stops it" not in quick


def test_the_vehicles_old_age_is_blamed_only_when_it_fails_more():
    visitor, blame = Visitor("vehicle-stages"), "In old age it fails more often"
    assert blame in visitor.text
    assert blame not in visitor.choose("stage", "stage4").type("stage4-mean", 50).text


def test_field_data_answers_between_its_two_ages_and_keeps_statistics_in_a_tab():
    visitor = Visitor("field-data")
    assert "Service each truck every 10.9 thousand km." in visitor.text
    assert "A₀" not in visitor.text
    assert "Fisher" not in visitor.text
    visitor.type("field-by-20", 30).type("field-by-1", 10)
    assert float(visitor.widget("text_input", "type-field-by-20").value) == pytest.approx(30)
    interval = 10 + 20 * math.log(10) / math.log(20)
    assert f"every {interval:.1f} thousand km" in visitor.text
    assert f"a tenth sooner {20 ** ((0.9 * interval - 10) / 20):.2f} %" in visitor.text
    assert "Fisher" in visitor.tab("Three fits").text
    assert "1 in 5 has failed must be later" in visitor.type("field-by-20", 5).text


def test_field_data_does_not_call_the_users_own_units_trucks():
    assert "truck" not in Visitor("field-data").choose("field-source", "ages").text
