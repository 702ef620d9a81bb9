"""The user's assets are one list, apart from the examples."""

import pytest

from pages.kit.controls import literal
from tests.pages.driver import Visitor
from tests.pages.test_own_asset import vans


def listed(visitor):
    return {e.scenario.name: e.scenario for e in visitor.app.session_state["visit"].work.assets}


def in_menu(visitor):
    visitor.app.session_state["fold-my-assets"] = True
    visitor.run().app.session_state["fold-my-assets"] = True
    return visitor


def pick(visitor, name):
    entries = visitor.app.session_state["visit"].work.assets
    return visitor.choose("my-asset", next(e.key for e in entries if e.scenario.name == name))


@pytest.fixture
def owner():
    return vans().go("compare")


def test_examples_never_enter_the_list_unasked():
    visitor = Visitor().example("pump").type("scenario-corrective_cost", 99)
    assert not listed(visitor)
    in_menu(visitor).click(next(b.label for b in visitor.app.button if "my assets" in b.label))
    assert [each.corrective_cost for each in listed(visitor).values()] == [99]


def test_an_example_leaves_the_described_asset_as_it_was(owner):
    owner.type("scenario-corrective_cost", 5000)
    assert not owner.app.pills
    owner.choose("example-menu", "pump").type("scenario-corrective_cost", 1)
    assert {name: each.corrective_cost for name, each in listed(owner).items()} == {"Belt": 5000}
    assert pick(owner, "Belt").link["corrective_cost"] == "5000"


def test_rename_copy_remove_and_undo(owner):
    in_menu(owner).click("Copy").type("scenario-corrective_cost", 7000)
    in_menu(owner).widget("text_input", "asset-name").set_value("Old belt")
    costs = {name: each.corrective_cost for name, each in listed(owner.run()).items()}
    assert costs == {"Belt": 3500, "Old belt": 7000}
    in_menu(owner).click("Remove")
    assert list(listed(owner)) == ["Belt"] == [owner.link["name"]]
    assert owner.click("Undo").link["corrective_cost"] == "7000"


def test_reset_never_puts_another_assets_baseline_in_its_place(owner):
    owner.choose("example-menu", "pump").click("Pin as baseline")
    pick(owner, "Belt").type("scenario-corrective_cost", 5000).click("Reset")
    assert {name: each.corrective_cost for name, each in listed(owner).items()} == {"Belt": 3500}


def test_keeping_a_what_if_does_not_rename_the_asset(owner):
    owner.tab("Scenarios").app.text_input(key="keep-name").set_value("Dear parts")
    owner.click("Keep for comparison")
    assert list(listed(owner)) == ["Belt"]
    assert owner.link["saved1.name"] == "Dear parts"


def test_another_currency_is_never_taken_over_silently(owner):
    owner.choose("example-menu", "pump")
    in_menu(owner).click(next(b.label for b in owner.app.button if "my assets" in b.label))
    assert "Your list is in EUR, and what you added was in" in owner.text


def test_undo_takes_back_only_what_it_names(owner):
    in_menu(owner).widget("text_input", "asset-name").set_value("Old belt")
    owner.run().type("scenario-corrective_cost", 5000).type("scenario-preventive_cost", 500)
    in_menu(owner).click(literal("Undo: Changed 'Old belt'"))
    assert {name: each.corrective_cost for name, each in listed(owner).items()} == {
        "Old belt": 3500
    }
    owner.type("scenario-corrective_cost", 6000).click("Reset").click("Undo")
    assert listed(owner)["Old belt"].corrective_cost == 6000


def test_another_asset_is_described_in_the_currency_of_the_list(owner):
    owner.choose("example-menu", "pump").click("Describe another")
    assert owner.widget("text_input", "guide-currency").value == "EUR"


def test_a_baseline_is_set_aside_while_another_asset_is_open(owner):
    owner.click("Pin as baseline").type("scenario-corrective_cost", 5000)
    in_menu(owner).click("Copy").type("scenario-corrective_cost", 9000)
    assert "The baseline's plan" not in owner.text
    assert "What if" not in owner.text
    assert not [name for name in owner.link if name.startswith("baseline.")]
    assert "at 5,000 EUR, not 3,500 EUR" in pick(owner, "Belt").text


def test_a_renamed_asset_keeps_its_baseline(owner):
    owner.click("Pin as baseline").type("scenario-corrective_cost", 5000)
    in_menu(owner).widget("text_input", "asset-name").set_value("Old belt")
    assert "The baseline's plan" in owner.run().text
    assert listed(owner.click("Reset"))["Old belt"].corrective_cost == 3500
