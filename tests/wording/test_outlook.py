"""What is due, whether it can wait and the spares all follow the units' ages."""

import math
import re
from datetime import date, timedelta

import pytest
from scipy import stats

import pmcore as pm
from pages.present import outlook_text
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook
from tests.wording.by_hand import BEST, LEAST, assert_says, labelled, seal, survival, valve, year_of

DAY = date(2027, 1, 1)


def ahead_of(**inputs):
    return AssetOutlook(Comparison(seal(**inputs).confirming(["ages_are"])))


def test_a_job_is_to_come_or_overdue():
    day = DAY + timedelta(hours=BEST - 100)
    said = outlook_text.what_is_due(ahead_of(age=100), DAY)
    assert_says(said, f"Replace it in # h, on {day.day} January 2027.", BEST - 100)
    said = outlook_text.what_is_due(ahead_of(age=800), DAY)
    assert_says(said, "Replace it now: it is # h overdue.", 800 - BEST)
    assert outlook_text.what_is_due(ahead_of(age=BEST - 5), DAY) == "Replace it today."


def test_only_the_units_past_their_age_are_overdue():
    said = outlook_text.what_is_due(ahead_of(ages_are="listed", ages="90 600 800", quantity=3), DAY)
    assert_says(said, "Replace 2 of the 3 now: the latest is # h overdue.", 800 - BEST)


@pytest.mark.parametrize(
    ("accepted", "side", "verdict"),
    [(0.2, "within", "It can wait for the shutdown"), (0.1, "above", "Do not wait for the")],
)
def test_the_risk_of_waiting_is_within_or_above_what_is_accepted(accepted, side, verdict):
    risk = 100 * (1 - survival(300 + 240) / survival(300))
    answer = outlook_text.waiting(ahead_of(age=300, shutdown_days=10, tolerated_risk=accepted), DAY)
    assert answer.headline.startswith(verdict)
    wording = f"it runs a # % risk of a breakdown, {side} the # %"
    assert_says(answer.rest, wording, risk, 100 * accepted)
    days = max(d for d in range(30) if survival(300 + 24 * d) / survival(300) >= 1 - accepted)
    assert_says(labelled(answer.figures), "within # %: # January", 100 * accepted, 1 + days)


@pytest.mark.parametrize(("age", "verb"), [(100, "saves"), (800, "costs")])
@pytest.mark.parametrize("accepted", [0.01, 0.5])
def test_waiting_saves_or_costs_and_may_pull_against_the_risk(age, verb, accepted):
    # Each hour of waiting risks the breakdown's extra cost, and puts off the cycles that follow.
    risk = 1 - survival(age + 240) / survival(age)
    hours = sum(survival(age + hour + 0.5) for hour in range(240)) / survival(age)
    extra = (500 - 100) * risk - hours * LEAST / 8760
    assert (extra > 0) == (verb == "costs")
    answer = outlook_text.waiting(ahead_of(age=age, shutdown_days=10, tolerated_risk=accepted), DAY)
    assert_says(answer.rest, f"average, waiting {verb} $#", abs(extra), rel=0.03)
    assert f"Waiting {verb}:" in labelled(answer.figures)
    apart = (verb, accepted) in (("saves", 0.01), ("costs", 0.5))
    assert ("risk and money pull apart" in answer.rest) == apart
    assert ("Yet on average" in answer.rest) == apart


@pytest.mark.parametrize(("days", "beyond"), [(2, False), (10, True)])
def test_a_shutdown_beyond_the_longest_allowed_interval_is_too_late(days, beyond):
    ahead = ahead_of(age=300, longest=400, shutdown_days=days, tolerated_risk=0.5)
    answer = outlook_text.waiting(ahead, DAY)
    assert ("The shutdown is beyond the longest allowed interval." in answer.rest) == beyond
    assert answer.headline.startswith("Do not wait" if beyond else "It can wait")
    assert "Latest date within your limits: 5 January 2027" in labelled(answer.figures)


def test_the_budget_saves_against_today_or_adds_to_it():
    for inputs, label, change in [
        ({"today": 900}, "saved", year_of(900).cost - LEAST),
        ({"today": 500, "longest": 200}, "added", year_of(200).cost - year_of(500).cost),
    ]:
        answer = outlook_text.budget(ahead_of(**inputs), DAY)
        assert_says(
            labelled(answer.figures), f"{label.title()} over # years: $#", 5, 5 * change, rel=0.03
        )
        assert "costs more than today's practice" not in answer.rest


@pytest.mark.parametrize(
    ("limit", "sign"), [({"today": 900}, 1), ({"today": 500, "longest": 200}, -1)]
)
def test_the_budgets_tiles_add_up_and_its_sentence_gives_the_first_year(limit, sign):
    ahead = ahead_of(downtime_cost=50, corrective_hours=9, **limit)
    answer = outlook_text.budget(ahead, DAY)
    total, cash, lost, today, change = (
        float(amount.replace(",", ""))
        for amount in re.findall(r"\$([\d,]+)", labelled(answer.figures))
    )
    assert lost > 0.01 * total
    assert cash + lost == pytest.approx(total, rel=0.005)
    assert total + sign * change == pytest.approx(today, rel=0.015)
    said = re.search(r"Budget \$([\d,]+) of cash .* Lost output adds \$([\d,]+)\.", answer.rest)
    first_year = sum(float(amount.replace(",", "")) for amount in said.groups())
    assert first_year == pytest.approx(ahead.plan.cost[0], rel=0.005)


@pytest.mark.parametrize("age", [1500, 2000])
def test_older_units_need_more_spares(age):
    # Left alone, units this old fail faster now than they ever will again as a group.
    chance = 1 - survival(age + 48) / survival(age)
    ahead = ahead_of(age=age, quantity=40, lead_days=2, schedule="none", horizon=1)
    answer = outlook_text.spares(ahead)
    assert_says(answer.headline, "Keep # spares in stock.", stats.binom.ppf(0.95, 40, chance))
    assert_says(labelled(answer.figures), "Breakdowns in that time: #", 40 * chance, rel=0.02)


def test_one_impossible_age_among_several_is_refused():
    with pytest.raises(pm.InputError, match="9,000 is all but impossible"):
        ahead_of(ages_are="listed", ages="100 9000", quantity=2)


def test_several_units_share_a_risk_and_only_those_due_are_priced():
    ahead = ahead_of(ages_are="listed", ages="10 450", quantity=2, shutdown_days=5)
    answer = outlook_text.waiting(ahead, DAY)
    risk = 100 * (1 - survival(130) / survival(10) * survival(570) / survival(450))
    assert_says(answer.rest, "the 2 run a # % risk of at least one breakdown", risk)
    assert "against acting now on the 1 due by then;" in labelled(answer.figures)
    assert "Chance of a breakdown:" in labelled(answer.figures)
    assert "against acting now;" in labelled(outlook_text.waiting(ahead_of(age=450), DAY).figures)


def test_a_test_today_leaves_only_the_risk_of_what_it_misses_and_what_follows():
    s = valve(mean_life=5000, detection=0.8, today=2000, age=1500, shutdown_days=10)
    ahead, dead, lasts = AssetOutlook(Comparison(s)), 1 - math.exp(-0.3), math.exp(-240 / 5000)
    figures = labelled(outlook_text.waiting(ahead, DAY).figures)
    assert_says(figures, "Chance of an unnoticed failure: # %", 100 * (1 - (1 - dead) * lasts))
    assert ahead.risk_after_acting_now == pytest.approx(1 - (1 - 0.2 * dead) * lasts)


@pytest.mark.parametrize("rate", [0, 8])
def test_a_present_value_is_shown_only_with_a_discount_rate(rate):
    figures = outlook_text.budget(ahead_of(discount_percent=rate), DAY).figures
    assert labelled(figures).lower().count("present value") == (3 if rate else 0)
    assert ("at 8 %" in [each.detail for each in figures]) == bool(rate)


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({}, "for the lowest cost"),
        ({"longest": 200}, "the longest that your limits allow"),
        ({"today": BEST}, "since no change is clearly better"),
        ({"wear_out": 1}, "since none would clearly help"),
        ({"schedule": "none"}, "as you chose"),
    ],
)
def test_the_plan_comes_with_its_reason(inputs, reason):
    assert f", {reason}. Budget $" in outlook_text.budget(ahead_of(**inputs), DAY).rest


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"age": 0}, "It is new"),
        ({"age": 100}, "It is 100 h old"),
        ({"age": 800, "quantity": 2}, "Each is 800 h old"),
        ({"ages_are": "listed", "ages": "90 300 20", "quantity": 3}, "The first due is 300 h old"),
    ],
)
def test_the_date_follows_from_the_age_and_the_interval(inputs, said):
    rest = outlook_text.budget(ahead_of(**inputs), DAY).rest
    assert_says(rest, f"{said}, and the plan is every # h", BEST)


def test_the_date_of_a_test_follows_from_the_last_one_and_no_job_needs_no_age():
    rest = outlook_text.budget(AssetOutlook(Comparison(valve(age=4300, today=2000))), DAY).rest
    assert rest.startswith("It has gone 300 h with no test, and the plan is every")
    assert outlook_text.budget(ahead_of(age=100, wear_out=1), DAY).rest.startswith("The plan is no")


def test_both_views_count_the_same_units_as_overdue():
    ages = {"ages_are": "listed", "ages": f"10 {BEST - 5} 600 700", "quantity": 4}
    ahead = ahead_of(**ages, shutdown_days=1, tolerated_risk=0.5)
    answer = outlook_text.waiting(ahead, DAY)
    assert outlook_text.what_is_due(ahead, DAY).startswith("Replace 2 of the 4 now")
    assert answer.headline.endswith("though 2 of the 4 are overdue.")
    assert "Another 1 falls due by the shutdown." in answer.rest
    assert "on the 3 due by then" in labelled(answer.figures)
    assert "overdue" not in outlook_text.waiting(ahead_of(age=10, shutdown_days=1), DAY).headline


@pytest.mark.parametrize(
    ("ages", "said"),
    [
        ("13 14", "the last tests were 1 to 2 months ago. If not, test both now"),
        ("11 13", "the last tests were 1 to 11 months ago. If not, test 1 of the 2 now"),
        ("13 13", "the last tests were 1 month ago. If not, test both now"),
        ("3 11", "there has been no test since the last renewal."),
    ],
)
def test_units_past_the_limit_are_not_silently_taken_as_tested(ages, said):
    monthly = {"unit": "months", "use_per_year": 12, "downtime_cost": 0.001, "stake": "money"}
    s = valve(**monthly, today=12, longest=12, ages_are="listed", ages=ages, quantity=2)
    assert said in " ".join(outlook_text.notes(AssetOutlook(s)))


@pytest.mark.parametrize(("life", "below"), [(1e6, True), (1e4, False)])
def test_a_range_below_its_mean_is_explained(life, below):
    ahead = ahead_of(family="exponential", mean_life=life)
    assert (ahead.plan.cost_range[1] < ahead.plan.cost).all() == below
    assert ("lies below its mean" in outlook_text.budget_caption(ahead)) == below


def test_only_what_was_left_unset_is_called_assumed():
    def noted(**inputs):
        return " ".join(outlook_text.notes(ahead_of(**inputs), ["lead_days"]))

    assert "taken as new" in noted(origin="own")
    assert "taken as new" not in noted(origin="own", age=100)
    assert "lead time 60 days" in noted(origin="own")
    assert "lead time" not in noted(origin="own", lead_days=10)
