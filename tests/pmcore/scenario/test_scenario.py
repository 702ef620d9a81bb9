import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pmcore as pm
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario import storage
from pmcore.scenario.examples import EXAMPLES, OPENINGS
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.kinds import KINDS
from tests.pmcore.cases import LIVES

FIXTURES = Path(__file__).parents[2] / "fixtures"


def test_there_is_an_example_of_each_kind_and_one_that_does_not_pay():
    assert {s.kind for s in OPENINGS.values() if s.best().verdict == "optimal"} == set(KINDS)
    assert EXAMPLES["board"].best().verdict == "never"


def test_job_hours_are_converted_by_the_use():
    truck = EXAMPLES["truck"]
    breakdowns = (100_000 / truck.life.scale) ** 2.2
    down, running = 16 + 30 * breakdowns, 100_000 / 48
    cycles = 2500 / (running + down)
    expected = (cycles * (4000 + 3000 * breakdowns + 90 * down), cycles * down, cycles * breakdowns)
    assert truck.yearly(truck.at(100_000)) == pytest.approx(expected)


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("scenario", EXAMPLES.values(), ids=EXAMPLES)
def test_a_change_of_unit_leaves_the_asset_the_same(scenario, unit):
    other = scenario.in_unit(unit)
    other.check()
    before, after = scenario.best(), other.best()
    assert after.interval / other.use == pytest.approx(before.interval / scenario.use, rel=1e-6)
    assert other.yearly(after.performance) == pytest.approx(
        scenario.yearly(before.performance), rel=1e-6
    )
    assert other.cost_today == pytest.approx(scenario.cost_today)


@given(st.sampled_from(list(FAMILIES)[:-1]), st.floats(1e-3, 1e9), st.floats(1.4, 100))
def test_every_family_takes_the_mean_and_the_weibulls_spread(family, mean, wear_out):
    life = pm.Scenario(family=family, mean_life=mean, wear_out=wear_out).life
    assert (life.mean, life.variation) == pytest.approx((mean, pm.Weibull(wear_out, 1).variation))


@pytest.mark.parametrize("life", LIVES[:-1], ids=repr)
def test_a_life_survives_the_trip_through_a_scenario(life):
    kept = pm.Scenario().with_life(life).life
    assert (type(kept), list(kept.parameters())) == (
        type(life),
        pytest.approx(list(life.parameters())),
    )


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"family": "normal", "wear_out": 1}, "normal distribution"),
        ({"unit": "days", "use_per_year": 100}, "do not fit"),
        ({"unit": "months", "use_per_year": 13}, "Use a year"),
    ],
)
def test_values_that_are_impossible_together(values, cause):
    with pytest.raises(pm.InputError, match=cause):
        pm.Scenario(**values).check()


@given(st.text(st.characters(min_codepoint=32, codec="utf-8"), max_size=80), st.floats(1e-9, 1e12))
def test_files_and_links_keep_every_value(name, mean):
    scenario = pm.Scenario(name=name, mean_life=mean)
    assert pm.load_scenario(pm.save_scenario(scenario)) == scenario
    assert storage.scenario_from_link(storage.scenario_link(scenario)) == scenario


def test_version_1_file_and_link_open_whole():
    data = (FIXTURES / "scenario-v1.json").read_bytes()
    link = dict(parse_qsl((FIXTURES / "link-v1.txt").read_text().strip().partition("?")[2]))
    scenario = pm.load_scenario(data)
    assert scenario.values().items() >= json.loads(data)["scenario"].items()
    assert storage.scenario_from_link(link) == scenario
    assert round(scenario.best().interval) == 4659


@pytest.mark.parametrize("version", [2, 3])
def test_later_files_and_links_open_whole(version):
    data = (FIXTURES / f"scenario-v{version}.json").read_bytes()
    address = (FIXTURES / f"link-v{version}.txt").read_text().strip()
    link = dict(parse_qsl(address.partition("?")[2]))
    scenario = pm.load_scenario(data)
    assert scenario.values().items() >= json.loads(data)["scenario"].items()
    assert storage.scenario_from_link(link) == scenario


@pytest.mark.parametrize("version", [2, 3])
def test_what_a_link_means_by_leaving_a_field_out_never_changes(version):
    meant = json.loads((FIXTURES / f"left-out-v{version}.json").read_text())
    assert pm.Scenario.added().items() >= meant.items()


def altered(top=None, **values):
    content = json.loads(pm.save_scenario(pm.Scenario()))
    content["scenario"] = {k: v for k, v in (content["scenario"] | values).items() if v is not None}
    return json.dumps(content | (top or {})).encode()


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (altered()[:-20], "line 1"),
        (b"\xff\xfe\xfd", "JSON"),
        (b"[" * 100_000, "JSON"),
        (b"[1]", "'format'"),
        (altered({"version": 4}), "version 4"),
        (altered({"version": "1"}), "'version'"),
        (altered({"scenario": []}), "'scenario'"),
        (altered(mean_life=None), "'mean_life'"),
        (altered(mean_life=-1), "mean_life"),
        (altered(mean_life=10**400), "mean_life"),
        (altered(mean_life=[1, 2]), "mean_life"),
        (altered(target=True), "target"),
        (altered(target=float("nan")), "target"),
        (altered(kind=["age"]), "kind"),
        (altered(colour="red"), "'colour'"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_bad_file_names_the_field(data, named):
    with pytest.raises(pm.InputError, match=named):
        pm.load_scenario(data)
