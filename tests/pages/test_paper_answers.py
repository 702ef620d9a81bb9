"""What each published model's answer says, and that it stays true as the inputs change."""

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
