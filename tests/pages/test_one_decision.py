"""Assets of every kind get the same action, interval, cost and next date wherever they appear."""

import html
import io
import math
import re
from datetime import date

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import pmcore as pm
from pages.kit.navigation import HOME
from pages.present import advice, phrasing
from pages.present.brief import decision_brief
from pages.views.scenario.takeaway import _workbook
from pmcore.fleet import Fleet
from pmcore.fleet.register import Asset
from pmcore.job_calendar import to_calendar
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.storage import scenario_link
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook, jobs_ahead
from pmcore.studies.sensitivity import Study
from pmcore.studies.strategies import Strategies
from tests.pages.driver import Visitor
from tests.pmcore.test_decision import drawn

POLICY_PAGES = {
    "age": "age-replacement",
    "block": "block-replacement",
    "minimal": "minimal-repair",
    "hidden": "failure-finding",
    "defects": "pf-inspection",
    "condition": "on-condition",
}


def assets(kind, count, seed):
    rng = np.random.default_rng([seed, list(KINDS).index(kind)])
    for _ in range(count):
        s = drawn(rng, kind)
        age = float(f"{rng.uniform(0, 0.3) * s.mean_life:.2g}")
        yield s.having({"age": age}).confirming(["ages_are"])


def next_date(s):
    return AssetOutlook(Comparison(s)).next_date(date.today())


@pytest.mark.parametrize("kind", KINDS)
def test_the_studies_and_exports_follow_the_decision(kind):
    advised = 0
    for s in assets(kind, 6, seed=1):
        decision, comparison = pm.decide(s), Comparison(s)
        wanted = (decision.action, pytest.approx(decision.interval), pytest.approx(decision.cost))
        row = Fleet([Asset(1, s.quantity, s, frozenset(s.declared()))], s).decision
        assert (row.action[0], row.interval[0], row.cost[0]) == wanted, s
        book = CalamineWorkbook.from_filelike(io.BytesIO(_workbook(comparison, None)))
        _, action, interval, cost, _, _, day, _ = book.get_sheet_by_name("Decision").to_python()[1]
        assert (action, math.inf if interval == "" else interval, cost) == wanted, s
        if decision.action == "cannot" or not decision.interval:
            continue
        advised += 1
        assert s.allows(decision.interval), s
        studied, found = Study(s).decision, Strategies(s)
        assert (studied.action, studied.interval, studied.cost) == wanted, s
        if not found.is_a_switch:
            assert (decision.action, found.advised.interval, found.advised.cost) == wanted, s
        assert (day or None) == next_date(s), s
        assert AssetOutlook(comparison).due <= s.latest_allowed * (1 + 1e-9), s
        if day:
            first = jobs_ahead(
                s, comparison.advised, date.today(), day.year - date.today().year + 1
            )
            assert f"DTSTART;VALUE=DATE:{day:%Y%m%d}".encode() in to_calendar(first[:1]), s
    assert advised > 2


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_the_pages_and_the_brief_say_the_same(kind):
    answered = (s for s in assets(kind, 20, seed=2) if pm.decide(s).action != "cannot")
    for s in (next(answered), next(answered)):
        decision, comparison = pm.decide(s), Comparison(s)
        headline = advice.recommendation(comparison)[0]
        cost = f"Cost a year {phrasing.cost(decision.cost, s.currency)}"
        interval = phrasing.interval(decision.interval, s.symbol)
        brief = decision_brief(comparison, None, offline=False).decode()
        brief = " ".join(html.unescape(re.sub("<[^>]+>", " ", brief)).split())
        visitor = Visitor(HOME, scenario_link(s))
        for text in (visitor.text, visitor.go(POLICY_PAGES[kind]).text, brief):
            assert headline in text, s
            assert cost in text, s
        assert f"{interval} " in visitor.go("sensitivity").text, s
        assert cost in visitor.text, s
        strategies = visitor.go("strategies").text
        assert cost in strategies or "The other pages still use" in strategies, s
        if (day := next_date(s)) and day != date.today():
            assert phrasing.day_after(0, day) in visitor.go("outlook").text, s
            assert phrasing.day_after(0, day) in brief, s


def test_your_data_gives_the_decision_for_the_life_that_it_hands_on():
    ages = 8000 * np.random.default_rng(5).weibull(3, 60)
    records = "\n".join(["Hours", *(f"{age:.0f}" for age in ages)]).encode()
    visitor = Visitor("your-data").upload("records-file", records)
    visitor.fill(new_preventive_cost=500).fill(new_corrective_cost=6000)
    headline = re.search(r"Replace every [^.]*\.\d? \w*", visitor.text)[0]
    assert headline in visitor.click("Add to my assets").go(HOME).text
