"""What the director is handed: a brief on one page, and a chart's picture."""

import io
from dataclasses import replace

import pypdf
import pytest

from pages.present import advice
from pages.present.brief import decision_brief
from pmcore import Scenario
from pmcore.scenario.examples import EXAMPLES
from pmcore.studies.comparison import Comparison
from pmcore.studies.sensitivity import Study
from pmcore.studies.standings import Standings
from tests.browser.actions import address, enter, fetch
from tests.browser.harness import visit
from tests.pages.test_doubt_pages import FEW
from tests.pages.test_protective_device import pump

pytestmark = pytest.mark.slow
DEAR = Scenario(currency="£", downtime_cost=1200)
ASKED = "What if: Cost of downtime at £400/h, not £1,200/h."
CASES = {
    "plain": (Scenario(), None),
    "baseline": (replace(DEAR, downtime_cost=400), DEAR),
    "protective": (pump(must_work=0.98, today=180, corrective_cost=900), None),
    "doubt": (FEW, None),
    "crowded": (replace(FEW, name="A long name " * 5), EXAMPLES["gearbox"]),
}


def printed(page, paper):
    sheets = pypdf.PdfReader(io.BytesIO(page.pdf(format=paper))).pages
    return ["".join(sheet.extract_text().split()) for sheet in sheets]


@pytest.mark.parametrize("case", CASES)
def test_the_brief_prints_on_one_page_with_its_warnings(browser, tmp_path, case):
    s, then = CASES[case]
    comparison = Comparison(s)
    study = Study(s) if comparison._speaks_of_money else None
    others = then and Standings([("Baseline", then), ("On screen", s)], Comparison)
    brief = decision_brief(comparison, study, others, baseline=then and Comparison(then))
    (tmp_path / "brief.html").write_bytes(brief)
    page = browser.new_context(offline=True).new_page()
    page.goto((tmp_path / "brief.html").as_uri())
    page.evaluate("window.drawn")
    wanted = [*advice.notes(comparison), *([ASKED] if case == "baseline" else [])]
    for paper in ("A4", "Letter"):
        (only,) = printed(page, paper)
        for text in wanted:
            assert "".join(text.split()) in only.replace("ﬁ", "fi").replace("ﬂ", "fl")
    page.get_by_label("With the annex").check()
    assert printed(page, "Letter")[1].startswith("Annex")


def test_the_picture_and_the_brief_name_the_what_if(browser, server):
    page = visit(browser, address(server, "", DEAR, tab="Take away"))
    page.get_by_role("button", name="Pin as baseline").click()
    page.get_by_role("button", name="Unpin").wait_for()
    assert b"What if" not in fetch(page, "as SVG")
    enter(page, "scenario-downtime_cost", "400")
    page.wait_for_selector(".pm-what-if")
    assert ASKED in fetch(page, "as SVG").decode()
    assert ASKED in fetch(page, "Decision brief (HTML)").decode()
