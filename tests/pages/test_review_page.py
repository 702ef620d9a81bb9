"""Where does it hurt? A synthetic plant's export, from the upload to a plan and a month on."""

import json
from collections import Counter
from datetime import date, timedelta

import numpy as np
import pytest

import pmcore as pm
from pages.present import review_text
from pages.present.charts.review_chart import ranked_chart
from pmcore._workspace import save_workspace
from tests.pages.test_data_pages import with_records
from tests.pages.test_records_as_assets import opening, work

START, END = date(2019, 1, 1), date(2024, 1, 1)
# Tag, units, shape, scale, planned interval, a breakdown's cost and its hours.
PARTS = {
    "Seal": ("PU", 10, 3.5, 400, 420, 6000, 12),
    "Bearing": ("FA", 10, 3, 800, None, 3000, 8),
    "Printer": ("PR", 4, 1, 60, None, 100, 1),
    "Hose": ("HO", 1, 12, 800, None, 500, 2),
}


def orders(end=END, parts=PARTS, site=""):
    rows = []
    for part, (tag, units, shape, scale, planned, cost, hours) in parts.items():
        for unit in range(units):
            rng, day = np.random.default_rng([*tag.encode(), unit]), START + timedelta(unit)
            job = ("Install", "", "")
            while day < end:
                rows.append((f"{tag}-{site}{unit + 1}", part, day, *job))
                life = 1 + round(scale * rng.weibull(shape))
                renewed = planned and life > planned
                day += timedelta(planned if renewed else life)
                job = ("Overhaul", 700, 3) if renewed else ("Breakdown", cost, hours)
    return sorted(rows, key=lambda row: row[2])


def export(rows):
    header = "Equipment,Component,Date,Work type,Cost (EUR),Downtime (h)"
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def plant(rows=None):
    return with_records(export(rows or orders())).click("Read it this way")


def bars(visitor):
    (chart,) = visitor.validate_charts().charts
    return dict(zip(chart["layout"]["yaxis"]["ticktext"], chart["data"][0]["x"], strict=True))


def assets(visitor):
    return {entry.scenario.name: entry.scenario for entry in work(visitor).assets}


def planned():
    return plant().fill(all_preventive_cost=250).click("Add 3 to my assets")


def open_row(visitor, name):
    return visitor.choose("group", visitor.widget("selectbox", "group").options.index(name) - 1)


@pytest.mark.parametrize(
    ("measure", "column", "words"),
    [
        ("cost", 4, "the cost of breakdowns"),
        ("downtime", 5, "the downtime"),
        ("breakdowns", None, "the breakdowns"),
    ],
)
def test_the_headline_and_the_bars_are_the_logs_own_sums(measure, column, words):
    losses = Counter()
    for row in orders():
        losses[row[1]] += (row[column] if column else 1) if row[3] == "Breakdown" else 0
    visitor = plant().mark("review-measure", measure)
    assert list(bars(visitor).items()) == losses.most_common()
    ((worst, loss),) = losses.most_common(1)
    assert f"{worst} causes {100 * loss / losses.total():.0f} % of {words}." in visitor.text


def test_unlike_parts_get_no_pooled_advice_even_by_machine():
    visitor = plant()
    for way in ("part", "machine"):
        visitor.mark("review-by", way)
        assert "differ, so each is judged by its own records" in visitor.text
        assert "All together" not in visitor.widget("selectbox", "group").options
        assert "Advice for all together" not in [each.label for each in visitor.app.button]
    assert len(bars(visitor)) == 10


def test_alike_machines_are_advised_on_together_and_can_still_be_ranked():
    visitor = plant(orders(parts={"Seal": PARTS["Seal"]}))
    assert "Replace every" in visitor.text
    assert "no clear difference" in visitor.click("Where does it hurt?").text
    assert "Replace every" in visitor.click("Advice for all together").text


def test_a_row_opens_with_the_inputs_that_it_would_be_added_with():
    visitor = open_row(plant().fill(all_preventive_cost=250), "Seal")
    assert "Seal, a new asset" in visitor.text
    boxes = ("preventive_cost", "today", "quantity")
    assert [visitor.widget("text_input", f"new-{n}").value for n in boxes] == ["700", "420", "10"]
    visitor.fill(new_today=300).click("Back to the review").click("Add 3 to my assets")
    assert assets(visitor)["Seal"].today == 300


def test_what_the_log_lacks_is_asked_once_and_fills_only_the_gaps():
    visitor = plant()
    assert "To add Bearing and Printer, give what the log lacks: a planned job" in visitor.text
    assert "No plan for Hose: it has too few failures." in visitor.text
    assert "Add 1 to my assets" in [each.label for each in visitor.app.button]
    assert visitor.fill(all_preventive_cost="lots").errors
    visitor.fill(all_preventive_cost=250).click("Add 3 to my assets")
    assert visitor.path == "fleet"
    costs = {name: s.preventive_cost for name, s in assets(visitor).items()}
    assert costs == {"Seal": 700, "Bearing": 250, "Printer": 250}
    assert not assets(visitor.click("Undo"))


def test_rows_that_are_in_the_list_are_not_added_twice():
    visitor = plant().click("Add 1 to my assets").go("your-data").click("Back to the review")
    visitor.fill(all_preventive_cost=250).click("Add 2 to my assets")
    assert sorted(assets(visitor)) == ["Bearing", "Printer", "Seal"]
    visitor.go("your-data").click("Back to the review")
    assert visitor.click("See the plan on Fleet").path == "fleet"


def test_a_later_export_updates_the_rows_and_says_what_changed():
    visitor = planned()
    before = assets(visitor)
    visitor.go("your-data").upload("records-file", export(orders(END + timedelta(200))), "july.csv")
    after = assets(visitor.click("Update my assets"))
    assert after.keys() == before.keys()
    was, now = before["Seal"].failures_seen, after["Seal"].failures_seen
    assert now > was
    assert f"Seal: {now} failures (was {was})" in visitor.text
    assert "july.csv updated 3 assets." in visitor.text
    assert assets(visitor.click("Undo")) == before


def test_pools_by_tag_and_by_hand_are_kept_with_the_file():
    visitor = plant().mark("review-by", "machine").mark("review-measure", "breakdowns")
    visitor.unfold().choose("pool-prefix", 2)
    assert set(bars(visitor)) == {"PU", "FA", "PR", "HO-1"}
    assert "The 4 rows differ" in visitor.text
    visitor.unfold().widget("multiselect", "pool-members").set_value(["PU-1", "PU-2"])
    visitor.run().unfold().fill(pool_name="Feed pumps").unfold().click("Pool these")
    pooled = bars(visitor)
    own = [row for row in orders() if row[0] in ("PU-1", "PU-2") and row[3] == "Breakdown"]
    assert pooled["Feed pumps"] == len(own)
    assert bars(opening(save_workspace(work(visitor)))) == pooled
    assert "Feed pumps" not in bars(visitor.unfold().click("Split it again"))


def test_an_asset_keeps_its_records_when_the_rows_are_split_another_way():
    visitor = planned().go("your-data").click("Back to the review").mark("review-by", "machine")
    (seal,) = (entry for entry in work(visitor).assets if entry.group == "Seal")
    assert "on 10 assets" in visitor.choose("my-asset", seal.key).text
    assert "with the costs of Seal" in visitor.text


def test_damaged_choices_are_dropped_and_the_file_is_read_afresh():
    saved = save_workspace(work(plant().mark("review-by", "machine")))
    text = json.dumps(json.loads(saved))
    assert '"by": "machine"' in text
    assert "The 25 machines" in opening(text.encode()).text
    damaged = text.replace('"by": "machine"', '"by": "machine", "machine": 3')
    assert "The 4 parts" in opening(damaged.encode()).text


def test_a_spread_loss_is_counted_and_only_the_top_is_drawn():
    names = [f"M{number:04}" for number in range(2000)]
    review = pm.review(pm.Records.from_ages(np.arange(1, 2001), group=names))
    ranking = review_text.ranked(review, "breakdowns", "machine", "$")
    assert review_text.headline(ranking).startswith("1,001 of 2,000 machines cause 50 %")
    assert "the 10 largest of 2,000" in ranked_chart(ranking).description
    header, rows = review_text.table(ranking, 100, "h")
    assert (len(rows), "Cost" in header) == (100, False)
