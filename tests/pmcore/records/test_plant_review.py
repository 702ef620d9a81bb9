"""A plant's review, and the assets made from it, on synthetic logs with known lives."""

import math
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import pmcore as pm
from pmcore._workspace import AssetList, Workspace, load_workspace, save_workspace
from pmcore._workspace._from_records import new_asset
from pmcore._workspace._from_review import assets_from, lacking, left_out, updated
from pmcore.fitting.plant_review import pools_by_prefix
from pmcore.records.samples import AS_OF, SAMPLES
from pmcore.sheets import Sheet, to_csv

PLANT = SAMPLES["A plant: five unlike parts, with costs"]()
ANSWERS = {"preventive_cost": 500}
HEADER = "Asset,Part,Date,Work type,Cost,Downtime (h)"
COLUMNS = {"asset": "Asset", "group": "Part", "date": "Date"}


def plant(until=AS_OF, site="", **options):
    rows = [[row[0], site + row[1], *row[2:]] for row in PLANT.rows if row[3] < until]
    data = to_csv(Sheet("Records", PLANT.header, rows))
    return pm.review(pm.read_records(data, columns={"group": "Part"}, as_of=until), **options)


def log(jobs, days):
    """From rows of an asset, its part, a day's number, the work, its cost and its hours."""
    start = date(2000, 1, 1)
    rows = (f"{a},{p},{start + timedelta(int(d))},{w},{c},{h}" for a, p, d, w, c, h in jobs)
    data = "\n".join([HEADER, *rows]).encode()
    return pm.read_records(data, columns=COLUMNS, as_of=start + timedelta(days))


def machines(failure_days, count, days):
    jobs = []
    for number in range(count):
        jobs.append((f"M{number}", "Part", 0, "Install", "", ""))
        jobs += [(f"M{number}", "Part", d, "Breakdown", 900, 5) for d in failure_days() if d < days]
    return jobs


def by_group(entries):
    return {entry.group: entry.scenario for entry in entries}


def test_the_totals_of_a_small_log():
    records = log(
        [
            ("A", "Seal", 0, "Inspection", 25, 0),
            ("B", "Seal", 10, "Breakdown", 100, 2),
            ("B", "Seal", 10, "Breakdown", 50, 3),
            ("B", "Seal", 50, "Breakdown", 200, 5),
            ("C", "Seal", 60, "Install", 70, 1),
            ("B", "Belt", 30, "Breakdown", 40, 1),
        ],
        100,
    )
    belt, seal = pm.review(records).rows
    assert (seal.units, seal.breakdowns, seal.cost, seal.downtime, seal.mttr) == (3, 2, 350, 8, 4)
    assert (seal.mtbf, belt.mtbf) == ((100 + 100 + 40) / 2, 100)
    assert math.isnan(seal.shape)
    assert seal.finding == "too few failures to tell"
    machine = pm.review(records, "asset").rows[1]
    assert (machine.name, machine.units, machine.breakdowns, machine.mtbf) == ("B", 1, 3, 100 / 3)


@pytest.mark.parametrize("checked_every", [0, 20])
def test_findings_agree_with_each_fits_own_bounds(checked_every):
    rng = np.random.default_rng(1)
    cases = [(shape, size) for shape in (0.6, 1, 1.5, 3) for size in (6, 12, 50)]
    ages = np.concatenate([100 * rng.weibull(shape, size) for shape, size in cases])
    groups = [f"{shape} {size}" for shape, size in cases for _ in range(size)]
    lower = ages - ages % checked_every if checked_every else ages
    review = pm.review(pm.Records(lower, lower + checked_every, group=groups))
    for row in review.rows:
        fit = pm.fit(review.records_of(row.name))
        low, high = fit.bounds()["shape"]
        unclear = "fails at random" if high < 2 else "too few failures to tell"
        clear = "wears out" if low > 1 else "fails soon after a job"
        assert row.finding == (unclear if low < 1 < high else clear)
        assert (row.shape, row.scale) == pytest.approx((fit.life.shape, fit.life.scale), rel=1e-3)
    assert len({row.finding for row in review.rows}) == 4


def test_random_failures_seldom_get_another_finding():
    rng = np.random.default_rng(2)
    jobs = machines(lambda: 1 + rng.exponential(200, 80).cumsum(), 400, 7000)
    findings = [row.finding for row in pm.review(log(jobs, 7000), "asset").rows]
    assert 0.88 < findings.count("fails at random") / 400 < 0.96


def test_repaired_machines_get_worse_and_are_planned_as_such():
    rng = np.random.default_rng(3)
    jobs = machines(lambda: 700 * rng.exponential(size=60).cumsum() ** (1 / 2.4), 6, 2000)
    review = pm.review(log(jobs, 2000))
    assert (review.rows[0].finding, review.rows[0].trend) == ("getting worse", "rising")
    asset = assets_from(review, ANSWERS, "k")[0].scenario
    assert isinstance(asset.policy, pm.MinimalRepair)
    assert asset.wear_out == pytest.approx(2.4, rel=0.2)
    assert asset.ages == "; ".join(6 * ["2000"])


def test_jobs_that_ignore_breakdowns_are_a_calendar():
    rng, jobs = np.random.default_rng(4), []
    for name in "ABCDEFGH":
        for start in range(0, 3000, 300):
            days = start + 1 + 280 * rng.weibull(3, 5).cumsum()
            jobs.append((name, "Part", start, "Preventive", 100, 1))
            jobs += [(name, "Part", d, "Breakdown", 900, 5) for d in days[days < start + 300]]
    asset = assets_from(pm.review(log(jobs, 3000)), {}, "k")[0].scenario
    assert isinstance(asset.policy, pm.BlockReplacement)
    assert asset.today_interval == 300


def test_alike_rows_and_pools():
    rng = np.random.default_rng(5)
    scales = {"A": 100, "B": 100, "C": 100, "D": 400}
    ages = np.concatenate([scale * rng.weibull(3, 30) for scale in scales.values()])
    review = pm.review(pm.Records.from_ages(ages, group=np.repeat(list(scales), 30)))
    assert (review.alike, review.alike_rows()) == (False, ["A", "B", "C"])
    assert pm.review(pm.Records.from_ages(ages[:90], group=np.repeat(list("ABC"), 30))).alike
    shares = []
    tags = [row.name for row in plant(by="asset").rows]
    pooled = plant(by="asset", pools=pools_by_prefix(tags, 2), progress=shares.append)
    assert pooled.rows[-1].name == "MX"
    assert replace(pooled.rows[-1], name="Mixer seal") == plant().rows[-1]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_each_asset_rests_on_its_own_orders():
    review = plant()
    assert lacking(review, {}) == {"Conveyor bearing": ["preventive_cost"]}
    assert lacking(review, ANSWERS | {"downtime_cost": 9}) == {
        "Conveyor bearing": ["preventive_hours"]
    }
    assert list(left_out(review)) == ["Dosing valve"]
    assert "Conveyor bearing" not in by_group(assets_from(review, {}, "k"))
    assets = by_group(assets_from(review, ANSWERS, "k"))
    seal, bearing = assets["Mixer seal"], assets["Conveyor bearing"]
    assert (seal.corrective_cost, seal.preventive_cost) == pytest.approx((5200, 650), rel=0.15)
    assert (bearing.preventive_cost, bearing.today_interval) == (500, math.inf)
    assert (seal.quantity, seal.unit, seal.downtime_cost) == (14, "days", 0)
    assert isinstance(seal.policy, pm.AgeReplacement)
    assert seal.failures_seen == review.rows[-1].breakdowns
    assert pm.decide(seal).interval < 300 < seal.today_interval
    assert pm.decide(assets["Level sensor"]).best_fit == math.inf


def test_a_later_export_updates_what_was_not_typed():
    assets = AssetList()
    assets.add(assets_from(plant(date(2024, 6, 1)), ANSWERS, "old"))
    seal = next(entry for entry in assets if entry.group == "Mixer seal")
    belt = next(entry for entry in assets if entry.group == "Blower belt")
    assets.update(seal.key, seal.scenario.edited("corrective_cost", 9999).edited("name", "Mine"))
    assets.update(belt.key, belt.scenario.edited("mean_life", 333))
    assets = load_workspace(save_workspace(Workspace(assets))).assets
    later = assets_from(plant(), ANSWERS, "new")
    update = updated(assets, later)
    assets.apply(update.entries)
    now, fresh = by_group(assets), by_group(later)
    assert (now["Mixer seal"].corrective_cost, now["Mixer seal"].name) == (9999, "Mine")
    assert now["Mixer seal"].doubt == fresh["Mixer seal"].doubt
    assert now["Level sensor"].corrective_cost == fresh["Level sensor"].corrective_cost
    assert now["Blower belt"].mean_life == 333
    change = next(each for each in update.changes if each.name == "Mine")
    assert change.after.failures > change.before.failures
    assert change.kept == ("corrective_cost",)
    assert not update.new
    assert updated(assets, later) == ({}, [], [])
    elsewhere = assets_from(plant(site="B"), ANSWERS, "other")
    assert updated(assets, elsewhere) == ({}, [], elsewhere)


def test_a_new_asset_carries_the_doubt_of_its_fit():
    records = pm.Records.from_ages([300, 500, 800])
    fit, assumed = pm.fit(records), pm.fit(records, shape=2)
    assert new_asset(records, fit.life, {}).failures_seen is None
    assert new_asset(records, fit.life, {}, fit=fit).failures_seen == 3
    assert "wear_out" in new_asset(records, assumed.life, {}, fit=assumed).assumed


@pytest.mark.parametrize("name", SAMPLES)
def test_every_layout_can_be_reviewed(name):
    records = pm.read_records(to_csv(SAMPLES[name]()), as_of=AS_OF)
    review = pm.review(records)
    assert sum(row.breakdowns for row in review.rows) >= records.failures
    review.alike_rows()
    entries = assets_from(review, ANSWERS | {"corrective_cost": 4000}, "k")
    assert len(entries) + len(left_out(review)) == len(review.rows)


def test_records_without_a_failure():
    review = pm.review(pm.Records.from_ages([5, 9], False, group=["A", "B"]))
    assert (review.alike, review.alike_rows(), review.worst("cost")) == (True, [], ([], 0))
