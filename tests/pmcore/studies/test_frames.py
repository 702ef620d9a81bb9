"""Each study of one asset comes from a scenario in one call, as a table of numbers."""

import numpy as np
import pytest

import pmcore as pm

STUDIES = [pm.Comparison, pm.Strategies, pm.AssetOutlook]
TEXTS = {"Choice", "Verdict", "Note", "Asset", "Strategy"}


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("kind", ["age", "hidden"])
def test_figures_are_numbers_and_the_repr_is_one_short_line(study, kind):
    result = study(pm.Scenario(kind=kind))
    assert set(result.to_frame().select_dtypes(exclude=["number", "bool"])) <= TEXTS
    assert len(repr(result)) < 100


@pytest.mark.parametrize("study", STUDIES)
def test_anything_but_a_scenario_is_refused(study):
    with pytest.raises(pm.InputError, match=f"{study.__name__} needs a Scenario"):
        study(pm.Weibull(2, 100))


def test_random_failures_are_budgeted_at_their_rate():
    s = pm.Scenario(family="exponential", mean_life=4380, today_plan="none", horizon=3)
    ahead = pm.AssetOutlook(s)
    table = ahead.to_frame()
    assert table["Year"].tolist() == [1, 2, 3]
    assert table["Number of breakdowns"].to_numpy() == pytest.approx(2, rel=0.01)
    assert table["Cash"].to_numpy() == pytest.approx(2 * s.corrective_cost, rel=0.01)
    assert "no job to come" in repr(ahead)
    assert "Run to failure" in repr(ahead.comparison)


def test_a_strategy_that_is_ruled_out_has_no_figures_and_cannot_be_best():
    table = pm.Strategies(pm.Scenario(ruled_out="condition")).to_frame().set_index("Strategy")
    assert np.isnan(table.loc["On condition", "Cost a year"])
    assert table.index[table["Best"]].tolist() == [table["Cost a year"].idxmin()] == ["At an age"]


def test_with_every_strategy_ruled_out_none_is_best():
    strategies = pm.Strategies(pm.Scenario(ruled_out="none block age condition"))
    assert not strategies.to_frame()["Best"].any()
    assert "none is left" in repr(strategies)
