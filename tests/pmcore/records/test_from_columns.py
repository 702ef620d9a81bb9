"""Records made from an analyst's own columns, with the faults that those have."""

import numpy as np
import pandas as pd
import pytest

import pmcore as pm

AGES = [100, 200, 300, 400]
HIDDEN = [False, True, False, False]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"ages": pd.Series([*range(1, 500), "n/a"])}, r"not 'n/a'\. .* position 499,"),
        ({"ages": pd.Series(["100", "200", "?", "400"])}, r"not '\?'\. .* position 2,"),
        ({"ages": pd.Series([1, np.nan], index=[7, 8])}, "Each age .* position 1,"),
        ({"ages": pd.Series([1, 2, None], dtype="Int64")}, "Each age .* position 2,"),
        ({"ages": [-5, 1]}, "not −5.* position 0,"),
        ({"count": [1, 1, 1, 0.5]}, "Each count .* position 3,"),
        ({"entry": [0, 0, np.nan, 0]}, "Each entry age .* position 2,"),
        ({"ages": pd.Series(pd.to_timedelta(AGES, unit="D"))}, "Divide durations"),
        ({"ages": pd.Series(pd.to_datetime(["2020-01-01"], utc=True))}, "not a date"),
        ({"ages": np.ma.array(AGES, mask=HIDDEN)}, "Each age .* position 1,"),
        ({"failed": np.ma.array([1, 1, 0, 1], mask=HIDDEN)}, "Fill any blanks"),
    ],
)
def test_a_refusal_points_at_the_cell(given, message):
    with pytest.raises(pm.InputError, match=message):
        pm.Records.from_ages(**{"ages": AGES} | given)


def test_a_masked_array_that_hides_nothing_is_read():
    records = pm.Records.from_ages(np.ma.array(AGES), np.ma.array([1, 1, 0, 1]))
    assert pm.fit(records, pm.Exponential).life.rate == pytest.approx(3 / 1000)


@pytest.mark.parametrize("lines", [[1, 2, 2, 3], [1, 2, 2, np.nan]])
def test_a_numbered_group_is_found_by_its_number(lines):
    records = pm.Records.from_ages(AGES, group=pd.Series(lines))
    assert records.of_group(2).lower.tolist() == [200, 300]
    with pytest.raises(pm.InputError, match="no group 4"):
        records.of_group(4)


def test_a_family_given_by_name_is_told_how_to_give_it():
    with pytest.raises(pm.InputError, match=r"fit\(records, pm.Lognormal\), not 'Lognormal'"):
        pm.fit(pm.Records.from_ages(AGES), "Lognormal")
