import json
import random
from pathlib import Path

import pytest

import pmcore as pm
from pmcore._workspace import (
    AssetList,
    Entry,
    RecordsFile,
    Workspace,
    files,
    load_workspace,
    save_workspace,
)
from pmcore.scenario.examples import EXAMPLES

FIXTURES = Path(__file__).parents[2] / "fixtures"


def names(assets):
    return [entry.scenario.name for entry in assets]


def full_workspace():
    work = Workspace(currency="£", kept=[EXAMPLES["pump"]], baseline=EXAMPLES["board"])
    odd = pm.Scenario(name='=1+1 "<b>ü', mean_life=0.1 + 0.2, today=1e-3 / 3)
    keys = work.assets.add(
        [*map(Entry, EXAMPLES.values()), Entry(odd, "Line 1", 0.0, "log", "Seal")]
    )
    work.chosen = keys[2]
    work.records["log"] = RecordsFile("log.xlsx", bytes(range(256)), {"confirmed": True})
    return work


def test_a_saved_file_opens_as_it_was():
    work = full_workspace()
    opened = load_workspace(save_workspace(work))
    assert list(opened.assets) == list(work.assets)
    for name in ("currency", "chosen", "baseline", "kept", "records"):
        assert getattr(opened, name) == getattr(work, name)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_scenario_file_of_any_version_is_a_list_of_one(version):
    data = (FIXTURES / f"scenario-v{version}.json").read_bytes()
    assert [entry.scenario for entry in load_workspace(data).assets] == [pm.load_scenario(data)]


def test_undo_takes_back_any_run_of_changes():
    chance = random.Random(1)
    assets = AssetList()
    assets.add([Entry(pm.Scenario(name=name)) for name in "abc"])
    history = []
    for step in range(20):
        history.append(list(assets))
        key = chance.choice(list(assets)).key
        change = chance.choice(["rename", "copy", "remove"][: 2 + (len(assets) > 1)])
        if change == "rename":
            assets.rename(key, f"name {step}")
        else:
            assets.copy(key) if change == "copy" else assets.remove([key])
        assert list(assets) != history[-1]
    while history:
        assets.undo()
        assert list(assets) == history.pop()


def test_equal_names_are_told_apart():
    assets = AssetList()
    assets.add([Entry(pm.Scenario(name="Fan")) for _ in range(3)])
    assert names(assets) == ["Fan", "Fan (2)", "Fan (3)"]


def _edited(change):
    content = json.loads(save_workspace(full_workspace()))
    change(content)
    return json.dumps(content).encode()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (save_workspace(full_workspace())[:-40], "damaged or not JSON"),
        (_edited(lambda c: c.update(version=99)), "format version 99"),
        (_edited(lambda c: c.update(items=[])), "has no items"),
        (_edited(lambda c: c["items"].update(kept=7)), "'kept' is damaged"),
        (_edited(lambda c: c["items"].update({"asset/x": {"place": 1}})), "'asset/x' is damaged"),
        (_edited(lambda c: c["items"]["records/log"].update(data="?")), "'records/log' is damaged"),
        (b"[]", "not a file that PM Explorer saved"),
        (b"[" * 400_000, "holds more than"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(pm.InputError, match=cause):
        load_workspace(data)


def test_a_file_that_could_not_be_opened_again_is_not_written(monkeypatch):
    data = save_workspace(full_workspace())
    monkeypatch.setattr(files, "LARGEST_FILE", len(data) - 1)
    for refused in (lambda: save_workspace(full_workspace()), lambda: load_workspace(data)):
        with pytest.raises(pm.InputError, match="over 50 MB"):
            refused()


def test_a_damaged_item_changes_nothing():
    work = full_workspace()
    first = next(iter(work.assets))
    with pytest.raises(pm.InputError):
        work.take({f"asset/{first.key}": None, "currency": 7})
    assert first.key in work.assets
