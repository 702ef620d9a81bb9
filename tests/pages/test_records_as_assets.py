"""Records start an asset of their own, and are still there after Save and Open."""

import json
from datetime import date, timedelta

import pytest

import pmcore as pm
from pmcore._workspace import Entry, Workspace, save_workspace
from tests.pages.driver import Visitor
from tests.pages.test_data_pages import RECORDS, priced, with_log, with_records

PUMP = pm.Scenario.from_scratch(
    name="Fire pump", mean_life=9000, wear_out=2, preventive_cost=77, corrective_cost=999, today=50
)
GROUPS = b"Component,Hours,Status\n" + b"".join(
    b"%s,%d,%s\n" % (part, age * scale, status)
    for part, scale in ((b"Seal", 1), (b"Belt", 10))
    for age, status in ((500, b"F"), (700, b"F"), (800, b"F"), (950, b"F"), (600, b"S"))
)


def work(visitor):
    return visitor.app.session_state["visit"].work


def opening(saved):
    visitor = Visitor("your-data")
    visitor.app.session_state["fold-my-assets"] = True
    visitor.run().app.session_state["fold-my-assets"] = True
    visitor.upload("assets-file", saved, "mine.json").app.session_state["fold-my-assets"] = False
    return visitor.run()


def with_pump(pump=PUMP):
    mine = Workspace()
    mine.assets.add([Entry(pump)])
    return opening(save_workspace(mine))


def test_new_records_inherit_nothing_and_change_nothing():
    visitor = with_pump().upload("records-file", RECORDS, "presses.csv")
    assert "What do a planned job and a breakdown cost?" in visitor.text
    priced(visitor)
    assert [entry.scenario for entry in work(visitor).assets] == [PUMP]
    pump, new = (entry.scenario for entry in work(visitor.click("Add to my assets")).assets)
    assert pump == PUMP
    assert (new.name, new.unit, new.today_plan, new.downtime_cost) == ("presses", "km", "none", 0)
    assert (new.preventive_cost, new.corrective_cost) == (500, 6000)


def test_attaching_keeps_the_costs_and_can_be_undone():
    visitor = with_pump().upload("records-file", RECORDS)
    (before,) = work(visitor).assets
    (after,) = work(visitor.choose("attach", before.key)).assets
    assert after.scenario.mean_life == pytest.approx(pm.fit(pm.read_records(RECORDS)).life.mean)
    assert after.scenario.preventive_cost == 77
    assert list(work(visitor.click("Undo")).assets) == [before]
    assert "a new asset" in visitor.text


def test_an_example_neither_uses_nor_changes_the_open_asset():
    visitor = with_pump().unfold().choose("records-example", "Belts: installed and removed dates")
    assert "90 % range" in visitor.text
    assert "costs of Fire pump" not in visitor.text
    assert [entry.scenario for entry in work(visitor).assets] == [PUMP]
    assert not work(visitor).records


@pytest.mark.parametrize("added", [False, True])
def test_a_colleague_sees_the_same_screen(added):
    visitor = with_log("Pumps: a work-order log")
    day = visitor.widget("date_input", "as-of-asked")
    day.set_value(day.value + timedelta(40))
    priced(visitor.run().choose("fit-family", "assumed")).type("assumed-shape", 3.5)
    if added:
        visitor.click("Add to my assets").run()
    assert "90 % range" in visitor.text
    assert opening(save_workspace(work(visitor))).text == visitor.run().text


def test_each_asset_has_its_own_group_on_every_page():
    visitor = with_records(GROUPS)
    for group in (0, 1):
        priced(visitor.choose("group", group)).click("Add to my assets")
    keys = {entry.group: entry.key for entry in work(visitor).assets}
    for part, age in (("Seal", "600"), ("Belt", "6000")):
        visitor.go("your-data").choose("my-asset", keys[part])
        assert f"with the costs of {part}" in visitor.text
        visitor.go("outlook").click("Use the 1 unit still running in your records")
        assert visitor.link["ages"] == age


def test_a_replaced_file_is_dropped_and_an_answer_does_not_send_the_file_again():
    visitor = with_records(GROUPS).upload("records-file", RECORDS)
    assert [file.data for file in work(visitor).records.values() if file.data] == [RECORDS]
    pending = visitor.app.session_state["visit"].storage.pending
    pending.clear()
    visitor.run()
    assert not pending
    priced(visitor)
    assert [json.loads(text)["data"] for _, text in pending.values()] == [""]


@pytest.mark.parametrize(
    "damage",
    [
        {"table": {"header_row": "x"}},
        {"choices": {"columns": 3}},
        {"choices": {"as_of": "soon"}},
        {"reading": []},
        {"groups": {"": {"asset": {"preventive_cost": -1}}}},
    ],
)
def test_damaged_answers_get_a_message(damage):
    saved = json.loads(save_workspace(work(with_records(RECORDS))))
    (item,) = (item for name, item in saved["items"].items() if name.endswith(".answers"))
    item["answers"] |= damage
    visitor = Visitor("your-data")
    work(visitor).take(saved["items"])
    assert "are damaged, so it is read afresh" in visitor.run().text
    assert "6 failures and 2 still running" in visitor.text


def test_two_assets_of_one_name_are_told_apart_in_the_attach_menu():
    visitor = with_pump()
    assets = work(visitor).assets
    (key,) = assets.add([Entry(PUMP.edited("name", "Other"))])
    assets.edit(key, PUMP)
    menu = visitor.upload("records-file", RECORDS).widget("selectbox", "attach")
    assert menu.options == ["Fire pump", "Fire pump · 2"]


@pytest.mark.parametrize("given", [0, 12])
def test_an_attached_repair_log_is_not_carried_far_ahead_unless_the_user_says_so(given):
    days = [310, 570, 590, 615, 630, 655, 670, 690]
    rows = [f"P1,{date(2020, 1, 1) + timedelta(day)},breakdown" for day in days]
    log = "\n".join(["Asset,Date,Event", "P1,2020-01-01,installed", *rows]).encode()
    visitor = with_pump(PUMP.having({"today_plan": "none", "service_life": given}))
    visitor.upload("records-file", log).click("Read it this way")
    (before,) = work(visitor).assets
    (after,) = work(visitor.choose("attach", before.key)).assets
    assert after.scenario.kind == "minimal"
    assert ("service_life" in after.scenario.assumed.split()) == (not given)
    assert after.scenario.service_life == given if given else after.scenario.service_life < 4
