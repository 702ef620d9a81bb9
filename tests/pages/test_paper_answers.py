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
