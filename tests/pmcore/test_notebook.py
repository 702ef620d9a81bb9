"""What an analyst tries first, from `import pmcore as pm` alone."""

import ast
import doctest
import inspect
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.typing import ArrayLike
from scipy import stats

import pmcore as pm

AGES, FAILED = [120, 310, 450, 770, 900], [1, 1, 0, 1, 0]
PARTS = pd.DataFrame(
    {"Name": ["Belt", "Seal"], "Shape": [2.5, 1], "Scale": 1000}
    | {"Planned cost": 1, "Breakdown cost": 5}
)


@pytest.mark.parametrize("name", pm.__all__)
def test_every_public_name_is_documented_with_an_example(name):
    public = getattr(pm, name)
    text = inspect.cleandoc(public.__doc__)
    sections = {line for line in text.splitlines() if f"{line}\n{'-' * len(line)}\n" in text}
    assert "Examples" in sections
    assert doctest.DocTestParser().get_examples(text), "pytest runs these as doctests"
    if inspect.isclass(public):
        assert sections & {"Parameters", "Attributes"}
    else:
        assert {"Parameters", "Returns"} <= sections
        assert [each for each in inspect.signature(public).parameters if each not in text] == []


@pytest.mark.parametrize(
    "name", [n for n in pm.__all__ if hasattr(getattr(pm, n), "ranges")] + ["Records"]
)
def test_a_constructor_is_declared_to_type_checkers_as_it_runs(name):
    public = getattr(pm, name)
    actual = inspect.signature(public).parameters
    nodes = ast.walk(ast.parse(inspect.getsource(public)))
    declared = next((n.args for n in nodes if getattr(n, "name", "") == "__init__"), None)
    if declared is None:
        assert not public.ranges
        return
    arguments = {
        each.arg: ast.unparse(each.annotation) for each in declared.args[1:] + declared.kwonlyargs
    }
    assert list(arguments) == list(actual)
    optional = [each for each in actual.values() if each.default is not each.empty]
    assert len(declared.defaults + declared.kw_defaults) == len(optional)
    assert "Any" not in arguments.values()
    for number in getattr(public, "ranges", ()):
        assert arguments[number].startswith("ArrayLike")
        assert actual[number].annotation == ArrayLike


def test_the_readmes_example_runs():
    result = doctest.testfile(str(Path(__file__).parents[2] / "README.md"), module_relative=False)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("dtype", [int, float, bool, "boolean", "Int64", object])
def test_columns_are_fitted_as_scipy_fits_them(dtype):
    table = pd.DataFrame({"age": AGES, "failed": FAILED}, index=[9, 3, 5, 1, 7])
    life = pm.fit(pm.Records.from_ages(table.age, failed=table.failed.astype(dtype))).life
    data = stats.CensoredData.right_censored(AGES, np.logical_not(FAILED))
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert (life.shape, life.scale) == pytest.approx((shape, scale), rel=1e-3)


def test_counts_entries_and_groups():
    groups = pd.Series(["A", "A", None, 7, 7])
    records = pm.Records.from_ages(AGES, FAILED, count=2, entry=100, group=groups, unit="days")
    assert records.groups == ["", "7", "A"]
    assert repr(records.of_group("A")) == "Records(failures=4, suspensions=0, unit='days')"
    assert pm.fit(records, pm.Exponential).life.rate == pytest.approx(3 / (sum(AGES) - 500))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"failed": ["F", "S"]}, "not 'F'"),
        ({"failed": [1, 2]}, "not 2"),
        ({"failed": [1, np.nan]}, "not nan"),
        ({"failed": pd.Series([True, None], dtype="boolean")}, "not <NA>"),
        ({"failed": [1, 0, 1]}, "'failed' has 3 values for 2 ages"),
        ({"ages": [5, np.nan]}, "Each age"),
        ({"ages": [5, -1]}, "Each age"),
        ({"ages": []}, "at least one age"),
        ({"ages": [[1, 2], [3, 4]]}, "one list or column"),
        ({"ages": [0, 5]}, "failure at age 0"),
        ({"entry": [0, 30]}, "age 20 is below its entry"),
        ({"count": [1, 0.5]}, "Each count"),
    ],
)
def test_bad_columns_are_named(given, message):
    with pytest.raises(pm.InputError, match=message):
        pm.Records.from_ages(**{"ages": [10, 20]} | given)


def test_a_fleet_from_a_frame_inherits_nothing_from_the_example():
    found = pm.Fleet(PARTS).to_frame().set_index("Name")
    assert found["Best interval"].to_dict() == pytest.approx({"Belt": 493.05, "Seal": np.inf}, 1e-4)
    assert found.loc["Seal", "Cost a year at best"] == pytest.approx(5 * 8760 / 1000)


def test_a_fleet_leaves_out_a_row_only_when_asked():
    table = PARTS.assign(Scale=[1000, -3])
    with pytest.raises(pm.InputError, match=r"1 row cannot be used.*Seal"):
        pm.Fleet(table)
    assert repr(pm.Fleet(pm.read_register(table))).startswith("Fleet(1 row, 1 left out")


@pytest.mark.parametrize("wrong", ["parts.csv", [{"Name": "Belt"}], [pm.Scenario()], 3, None])
def test_a_fleet_of_something_else_is_refused(wrong):
    with pytest.raises(pm.InputError):
        pm.Fleet(wrong)


def test_lives_take_lists():
    weibull, normal = pm.Weibull(2, 100), pm.Normal(100, 30)
    lives = [pm.Exponential(0.01), pm.Gamma(2, 50), pm.Lognormal(100, 1), weibull, normal]
    for life in [*lives, pm.Mixture(0.3, weibull, normal), pm.Competing([weibull, normal])]:
        ages = life.quantile([0.1, 0.5]).tolist()
        assert life.failed_by(ages) == pytest.approx([0.1, 0.5])
        assert life.hazard(ages) == pytest.approx(life.density(ages) / life.survival(ages))


def test_results_have_a_short_repr_however_large():
    prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    many = pm.optimise(pm.AgeReplacement(pm.Weibull(np.linspace(1, 4, 500), 1)), prices, pm.Cost())
    tasks = [(pm.MinimalRepair(pm.Weibull(2, scale)), prices) for scale in range(1, 9)]
    records = pm.Records.from_ages(np.arange(1, 500))
    history = pm.read_records(b"Hours\n9\n15\n19\n21\n23\n", repairs="as_old", from_new=True)
    results = [many, many.performance, records, pm.fit(records), pm.rank_families(records)]
    results += [pm.trend(history), pm.read_register(PARTS), pm.Fleet(PARTS)]
    for result in [*results, pm.share_budget(tasks, 3), pm.share_shutdowns(tasks, 1)]:
        assert repr(result).startswith(f"{type(result).__name__}(")
        assert len(repr(result)) < 260
        assert "\n" not in repr(result)


def test_a_high_availability_is_not_shown_as_perfect():
    policy, prices = pm.AgeReplacement(pm.Exponential(1e-6)), pm.Economics(corrective_duration=20)
    assert "availability=0.99998," in repr(pm.evaluate(policy, prices, np.inf))
