"""The walk with which the user guide opens gives the figures that the guide prints."""

import re

from pmcore.records import samples
from pmcore.sheets import to_csv
from tests.pages.driver import ROOT
from tests.pages.test_data_pages import with_records

GUIDE = (ROOT / "docs/guide.md").read_text("utf-8")


def point_at(visitor, question, start):
    box = visitor.widget("selectbox", question)
    box.select_index(next(n for n, text in enumerate(box.options) if text.startswith(start)))
    return visitor.run()


def test_the_walk_ends_in_the_printed_plan():
    visitor = with_records(to_csv(samples.SAMPLES["A plant: five unlike parts, with costs"]()))
    point_at(visitor, "log-group", "Part").mark("work-preventive", "renewals")
    point_at(visitor, "log-kept", "No row").click("Read it this way")
    assert re.search(r"seal causes \d+ % of the cost", GUIDE)[0] in visitor.text

    plan = visitor.fill(all_preventive_cost=600).click("Add 4 to my assets").text
    assert re.search(r"saves about (\S+ a year)", GUIDE)[1] in plan
    rows = re.findall(r"^   \| ([A-Z]\w+ \w+) \| ([^|]+) \| ([^|,]+)[ ,]", GUIDE, re.MULTILINE)
    assert len(rows) == 4
    for part, today, advised in rows:
        assert part in plan
        assert f"{today} {advised}" in plan
