from dataclasses import replace

import numpy as np
import pytest

import pmcore as pm
from pmcore.fleet.register import read_register, with_shared_goals
from pmcore.fleet.samples import EXAMPLE, TEMPLATE
from pmcore.fleet.totals import PLANNER_DAYS, Fleet
from pmcore.records.samples import SAMPLES
from pmcore.scenario.kinds import GOALS
from pmcore.sheets import to_csv, to_xlsx

ASSETS = read_register(to_csv(EXAMPLE)).assets
HEADER = "Asset;Qty;Policy;Shape;Scale;Planned cost;Breakdown cost;Interval\n"


@pytest.mark.parametrize("goal", GOALS)
def test_each_row_is_its_own_scenario(goal):
    shared = pm.Scenario(goal=goal, target=0.9, breakdown_weight=30, discount_percent=8)
    fleet = Fleet(ASSETS, shared)
    assert len(ASSETS) == len(EXAMPLE.rows)
    for row, asset in enumerate(ASSETS):
        alone = with_shared_goals(asset, shared)
        decision = pm.decide(alone)
        if decision.action == "cannot":
            assert (fleet.findings[row], fleet.savings(fleet.best)[row]) == ("No answer", 0)
            continue
        wanted = decision.interval, *decision.best.band, asset.quantity * decision.saving
        got = fleet.best.interval[row], *fleet.bands[:, row], fleet.savings(fleet.best)[row]
        assert got == pytest.approx(wanted, rel=1e-4)


def test_findings_ranking_and_totals():
    rows = [("a", 2.5, 200), ("b", 2.5, 500), ("c", 2.5, 900), ("d", 1, 500), ("e", 1, "never")]
    content = HEADER + "".join(f"{n};2;age;{shape};1000;1;5;{today}\n" for n, shape, today in rows)
    fleet = Fleet(read_register(content.encode()).assets, pm.Scenario())
    assert fleet.findings == ["Too often", "About right", "Too rarely", "Needless", "About right"]
    assert (np.diff(fleet.savings(fleet.best)[fleet.ranking]) <= 0).all()
    rates = 2 * 0.00346204 + fleet.assets[1].scenario.at(500).cost_rate + 2 * 0.005
    assert fleet.totals_sheet.rows[1][1] == pytest.approx(2 * 8760 * rates)


@pytest.mark.parametrize("goal", ["cost", "availability"])
def test_snapping_takes_the_best_interval_not_the_nearest(goal):
    fleet, days = Fleet(ASSETS, pm.Scenario(goal=goal)), np.array(list(PLANNER_DAYS.values()))
    snapped = fleet.snapped(days.tolist())
    for row, asset in enumerate(ASSETS):
        options = days / 365 * asset.scenario.use
        results = asset.scenario.at(options)
        losses = results.cost_rate if goal == "cost" else results.unavailability
        if asset.scenario.target_inputs:
            losses = np.where(results.availability >= asset.scenario.must_work, losses, np.inf)
        chosen = options[np.argmin(losses)]
        rounds = fleet.decision.action[row] == "change" and fleet.best.interval[row] < np.inf
        assert snapped.interval[row] == (chosen if rounds else fleet.best.interval[row])


def test_availability_has_no_answer_where_no_job_takes_time():
    assets = read_register((HEADER + "a;1;age;3;1000;1;5;500\n").encode()).assets
    assert Fleet(assets, pm.Scenario(goal="availability")).findings == ["No answer"]


def test_snapping_never_breaks_a_reliability_target():
    fleet = Fleet(ASSETS, pm.Scenario(goal="reliability"))
    snapped = fleet.snapped([365 / 4, 365])
    assert (snapped.interval <= fleet.best.interval).all()
    assert 0 < snapped.answered.sum() < len(ASSETS)


def test_bad_rows_are_listed_while_the_others_count():
    rows = "ok;1;Age replacement;2,5;1.000;1;5;9\nx;1;magic;2;9;1;5;9\ny;0;age;2;9;1;5;9\n"
    rows += "z;1;age;2;9;lots;5;9\nv;1;age;2;;1;5;9\nw;1;age;2;9;1;;9\nu;1;minimal;2;9;1;5;\n"
    register = read_register((HEADER + rows).encode())
    assert [a.scenario.life.scale for a in register.assets] == [pytest.approx(1000)]
    causes = ["'magic'", "quantity", "'lots'", "'scale'", "Cost of a breakdown", "today's interval"]
    assert [reject.row for reject in register.rejects] == [3, 4, 5, 6, 7, 8]
    assert all(
        cause in reject.reason for cause, reject in zip(causes, register.rejects, strict=True)
    )
    assert "cost of downtime 0" in " ".join(register.notes)


def test_a_stated_unit_is_used_or_refused_and_never_ignored():
    header = "Asset,Description,Kind,Shape,Scale (months),Planned cost,Breakdown cost,Interval\n"
    register = read_register((header + "A,x,age,2,30,1,5,12\nB,y,age,2,30,1,5,900 h\n").encode())
    assert register.assets[0].scenario.unit == "months"
    assert register.assets[1].scenario.today == pytest.approx(900 / 730)
    slow = header.replace("Interval", "Planned time (minutes)") + "A,x,age,2,30,1,5,45\n"
    assert read_register(slow.encode()).assets[0].scenario.preventive_hours == 0.75


def test_grouped_records_fill_in_the_lives():
    records = pm.read_records(to_csv(SAMPLES["Three components: groups"]()))
    content = (HEADER + "pump seal;1;age;;;1;5;900\nValve;1;age;;;1;5;900\n").encode()
    register = read_register(content, records)
    fitted = pm.fit(records.of_group("Pump seal")).life
    assert register.assets[0].scenario.life.scale == pytest.approx(fitted.scale)
    assert "no life" in register.rejects[0].reason
    assert "in days" in read_register(content, replace(records, unit="days")).rejects[0].reason


def test_the_template_reads_and_long_runs_report_progress():
    (asset,) = read_register(to_xlsx([TEMPLATE])).assets
    reports = []
    best = Fleet([asset] * 600, pm.Scenario(), reports.append).best
    assert best.interval == pytest.approx(asset.scenario.best().interval)
    assert reports == [250 / 600, 500 / 600, 1]
