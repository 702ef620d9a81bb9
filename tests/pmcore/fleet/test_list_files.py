"""Registers read into the user's list, edited there, and downloaded again."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

from pmcore import decide, read_register
from pmcore._workspace import AssetList, Entry, Workspace, load_workspace, save_workspace
from pmcore._workspace._list_files import merged, read_entries, register_csv, register_xlsx
from pmcore._workspace._listed import edited, entry_from
from pmcore.fleet import samples
from pmcore.fleet.register import read_rows
from pmcore.scenario.examples import EXAMPLES
from pmcore.sheets import to_csv

FIXTURES = Path(__file__).parents[2] / "fixtures"
NAMES = ["4006381333931", "007", "=1+1", "-5", "Pump, no. 2", 'The "big" one', "1.500", "Насос"]


def read(data):
    return read_entries(read_rows(data))


def listed(data, assets=None):
    assets = AssetList() if assets is None else assets
    assets.apply(merged(assets, read(data), "$"))
    return assets


def facts(entry):
    s = entry.scenario
    values = s.values() | {"line": entry.line, "stop_cost": entry.stop_cost, "currency": ""}
    return values | {n: " ".join(sorted(getattr(s, n).split())) for n in ("assumed", "confirmed")}


def closely(values):
    return {n: pytest.approx(v, rel=1e-14) if type(v) is float else v for n, v in values.items()}


def assert_reads_back(entries, write, currency):
    back = read(write(entries, currency))
    assert (back.drafts, back.currencies) == ([], [currency])
    for before, after in zip(entries, back.entries, strict=True):
        assert facts(after) == closely(facts(before))


@pytest.mark.parametrize("write", [register_csv, register_xlsx])
@pytest.mark.parametrize("seed", range(12))
def test_whatever_is_downloaded_reads_back_the_same(write, seed):
    draw = random.Random(seed)
    lines = ["Name;Kind;Mean life;Wear_out;PM cost;Breakdown cost;Breakdown time;Target;Line"]
    lives = [draw.randrange(1001, 9999) for _ in NAMES]
    for name, life in zip(draw.sample(NAMES, len(NAMES)), lives, strict=True):
        cost = f"£{draw.randrange(1001, 9999) / 1000:.4f}".replace(".", ",")
        quoted = name.replace('"', '""')
        cells = [f'"{quoted}"', draw.choice(["age", "block"]), f"{life / 1000:.3f}", "2,5", cost]
        cells += ["£900", "3:00", draw.choice(["95%", "99,5 %"]), draw.choice(["", "A", "12"])]
        lines.append(";".join(cells))
    first = read("\n".join(lines).encode())
    assert first.currencies == ["£"]
    assert [e.scenario.mean_life for e in first.entries] == lives
    assert {e.scenario.corrective_hours for e in first.entries} == {3}
    assert {round(e.scenario.target, 9) for e in first.entries} <= {0.95, 0.995}
    others = read(to_csv(samples.EXAMPLE)).entries
    for s in draw.sample(list(EXAMPLES.values()), 3):
        s = replace(s, age=draw.random(), goal="stops", mean_life=s.mean_life * (1 + draw.random()))
        others.append(Entry(s.assuming(draw.sample(["wear_out", "corrective_cost", "age"], 2))))
    entries = first.entries + draw.sample(others, 6)
    assert_reads_back(entries, write, draw.choice(["£", "kr", "$"]))


def test_a_row_has_one_answer_in_the_file_in_the_list_alone_and_once_stored():
    data = to_csv(samples.EXAMPLE)
    in_file, assets = decide(read_register(data)), listed(data)
    stored = load_workspace(save_workspace(Workspace(assets))).assets
    assert decide(stored.as_register()).interval == pytest.approx(in_file.interval)
    assert [decide(e.scenario).interval for e in stored] == pytest.approx(in_file.interval)
    assert stored.as_register().stop_costs == {"Conveyor": 3000, "Utilities": 1200}


def test_a_row_knows_what_it_never_gave_and_has_none_of_the_gearbox():
    (entry,) = listed(b"Name,Shape,Scale,PM cost,Breakdown cost\nBelt,2,100,1,5\n")
    s = entry.scenario
    assert {"check_cost", "downtime_cost", "corrective_hours", "target"} <= set(s.assumed.split())
    assert not {"preventive_cost", "wear_out"} & set(s.assumed.split())
    assert (s.check_cost, s.downtime_cost, s.pf_interval, s.today) == (0, 0, 8.9, 89)


def test_reading_again_updates_even_rows_that_share_a_name():
    data = b"Name,Shape,Scale,PM cost,Breakdown cost\nA,2,100,1,5\nA,2,100,1,6\nA (2),2,100,1,7\n"
    assets = listed(data)
    key = next(iter(assets)).key
    assets.update(key, replace(assets[key].scenario, goal="stops", age=40))
    listed(data.replace(b"1,5", b"1,9"), assets)
    costs = {e.scenario.name: e.scenario.corrective_cost for e in assets}
    assert (len(assets), costs) == (3, {"A": 9, "A (3)": 6, "A (2)": 7})
    assert (assets[key].scenario.goal, assets[key].scenario.age) == ("stops", 40)


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_edit_changes_nothing_but_its_cell(example):
    s = replace(EXAMPLES[example], age=3, goal="stops").assuming(["mean_life", "corrective_cost"])
    entry = Entry(s, "A", 5.0, "file", "group")
    wanted = replace(entry, scenario=s.edited("corrective_cost", 2000))
    assert edited(entry, {"corrective_cost": "2k"}) == wanted


def test_a_row_left_out_keeps_the_units_of_its_columns():
    data = b"Name;Shape;Scale (days);PM cost (k$);Breakdown cost\nA;x;1.200;1,5;9000\nB;2,5;1;1;5\n"
    (draft,) = read(data).drafts
    s = entry_from({**draft.typed, "shape": "1"}).scenario
    assert (s.unit, s.mean_life, s.preventive_cost) == ("days", pytest.approx(1200), 1500)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_register_of_the_earlier_release_opens_whole(kind):
    then = json.loads((FIXTURES / "register-3a27bf9.json").read_text())
    assets = listed((FIXTURES / f"register-3a27bf9.{kind}").read_bytes())
    for entry, row in zip(assets, then["rows"], strict=True):
        assert {name: facts(entry)[name] for name in row} == closely(row)
    assert assets.as_register().stop_costs == then["stop_costs"]
