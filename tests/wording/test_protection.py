"""What is said of a protective device, against the closed form for failures at random."""

import math
import re

import pytest
from scipy import optimize

import pmcore as pm
from pages.present import advice, phrasing, prices, protection_text
from pmcore.scenario.provenance import doubts
from pmcore.studies.comparison import Comparison

LIFE = 1095
DAYS = {"hour": 1 / 24, "day": 1, "week": 7, "month": 365 / 12, "year": 365}


def pump(**inputs):
    usual = {"kind": "hidden", "unit": "days", "mean_life": LIFE, "wear_out": 1}
    target = {} if "stake" in inputs else {"must_work": 0.98}
    return pm.Scenario.from_scratch(**usual | target | inputs)


def works(days):
    return -math.expm1(-days / LIFE) * LIFE / days


def said(s):
    return " ".join(advice.recommendation(Comparison(s)))


@pytest.mark.parametrize("share", [0.6, 0.85, 0.9, 0.95, 0.98, 0.9863, 0.99, 0.999, 0.9995])
def test_the_headline_is_never_rounded_up_past_the_target(share):
    count, unit = re.match(r"Test every (\d+ )?(\w+?)s?,", said(pump(must_work=share))).groups()
    days = int(count or 1) * DAYS[unit]
    assert works(days) >= share > works(days / 0.89)


@pytest.mark.parametrize(
    "inputs", [{}, {"installed": 3, "needed": 2, "wear_out": 2}, {"longest": 30}]
)
def test_the_chart_and_the_table_put_the_target_at_the_same_interval(inputs):
    s = pump(check_cost=100, downtime_cost=50, **inputs)
    assert s.latest_allowed == pytest.approx(Comparison(s).by_goal("protection").interval, rel=1e-4)


def test_a_limit_that_is_rounded_up_says_so():
    assert works(44.4) < 0.98
    assert "is just under 44.4 days." in said(pump())
    assert works(113) > 0.95
    assert "is 113 days." in said(pump(must_work=0.95))


def test_no_test_is_advised_only_if_the_target_is_met_without():
    assert 0.05 < works(30 * 365) < 0.2
    loose = said(pump(stake="demands", demand_years=95, tolerated_years=100))
    assert loose.startswith("It meets the target with no tests at all, so check the target.")
    assert said(pump(stake="demands", demand_years=80, tolerated_years=100)).startswith("Test ev")


def test_a_rare_disaster_is_turned_into_a_share():
    text = said(pump(stake="demands", demand_years=10, tolerated_years=1000))
    assert "Test every 3 weeks, so that the disaster comes only once in 1,000 years." in text
    assert "once in 10 years, so it must work 99 % of the time" in text


def test_today_is_said_to_miss_the_target_only_if_it_does():
    late, kept = (" ".join(advice.notes(Comparison(pump(today=days)))) for days in (180, 44))
    assert f"misses the target: it works {100 * works(180):.2f} % of the time" in late
    assert "misses" not in kept
    assert said(pump(today=44)).startswith("Keep 44 days between tests.")


def test_the_target_has_a_price_only_where_it_binds():
    def cost(days):
        return 100 * 365 / days + 8760 * 0.5 * (1 - works(days))

    least = optimize.minimize_scalar(cost, bounds=(10, 1000)).fun
    binding = Comparison(pump(check_cost=100, downtime_cost=0.5))
    price = re.search(r"Keeping to the target adds \$(\d+)", " ".join(prices.prices(binding)))
    assert float(price[1]) == pytest.approx(cost(44.39) - least, rel=0.03)
    slack = said(pump(check_cost=100, downtime_cost=50))
    assert "target costs" not in slack
    assert "That gives the lowest cost" in slack
    assert "against a target of 98 %" in slack


def test_each_remedy_that_is_named_reaches_the_target():
    slow = {"corrective_hours": 400, "check_hours": 1, "detection": 0.5}
    text = said(pump(**slow))
    assert text.startswith("No interval makes it work 98 % of the time.")
    assert "a second unit" in text
    hours = float(re.search(r"a quicker repair \(([\d.]+) h", text)[1])
    assert said(pump(**slow | {"corrective_hours": hours})).startswith("Test every")
    assert said(pump(**slow | {"corrective_hours": 1.3 * hours})).startswith("No interval")


def test_one_more_unit_changes_the_interval_and_the_cost():
    text = protection_text.one_more_unit(Comparison(pump(check_cost=100)))
    assert "every 225 days instead of every 44.4 days" in text
    costs = re.search(r"\$(\d+) a year instead of \$(\d+)", text).groups()
    # The service life ends with no test, which saves up to one in fifty.
    by_hand = [2 * 100 * 365 / 225, 100 * 365 / 44.39]
    assert list(map(float, costs)) == pytest.approx(by_hand, rel=0.025)
    assert "10 % of failures (assumed)" in text


def test_one_value_in_common_with_an_example_is_a_coincidence():
    own = {"name": "Mine", "mean_life": 777, "wear_out": 2.1, "today": 500, "hours_per_year": 4100}
    own |= {"preventive_cost": 41, "preventive_hours": 3, "corrective_cost": 221}
    own |= {"corrective_hours": 7, "downtime_cost": 10}
    assert not doubts(pm.Scenario(**own)).inherited
    from_lamps = pm.Scenario(**own | {"preventive_cost": 40, "corrective_cost": 220})
    assert doubts(from_lamps).example == "High-bay lamps"


def test_an_interval_reads_well_in_any_unit():
    assert phrasing.interval(1, "months") == "1 month"
    assert phrasing.interval(1.5, "months") == "1.5 months"
    assert phrasing.interval(0.0594, "years") == "3.1 weeks"
