"""Every row has the decision that it has alone, and no plan for the fleet breaks a limit."""

from dataclasses import replace

import numpy as np
import pytest

import pmcore as pm
from pmcore.fleet import editing, samples
from pmcore.fleet.budget_cut import Budget
from pmcore.fleet.lines import lines_of
from pmcore.fleet.register import Asset, Register, read_register, read_rows
from pmcore.fleet.shutdowns import on_a_calendar
from pmcore.fleet.totals import PLANNER_DAYS, Fleet
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.sheets import to_csv, to_xlsx

HEADER = "Name,Kind,Shape,Scale,Planned cost,Breakdown cost,Interval"
ROPE = f"{HEADER},Least reliability,Line,Cost of a stop\n"
ROPE += (
    "Hoist rope,age,3,20000,4000,6000,5000,0.98,Crane,500\nBelt,age,3,4000,100,900,2000,,Crane,\n"
)


def drawn(rng, kind):
    """An asset of that kind, often with limits, floors or a short service life."""

    def between(low, high):
        return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.4g}")

    def sometimes(chance, value, otherwise=0.0):
        return value if rng.random() < chance else otherwise

    life, job = between(3000, 60_000), between(100, 5000)
    others = [key for key in KINDS if KINDS[key].behaviour == KINDS[kind].behaviour and key != kind]
    s = pm.Scenario(
        name="Drawn",
        origin="own",
        kind=kind,
        stake="money",
        quantity=int(rng.integers(1, 20)),
        mean_life=life,
        wear_out=sometimes(0.85, between(1.3, 4), 1.0),
        modes=sometimes(0.2, "2", "1"),
        mode2_life=4 * life,
        mode2_warns=sometimes(0.5, "no", "yes"),
        pf_interval=life * between(0.05, 0.3),
        check_cost=job * between(0.02, 0.3),
        preventive_cost=job,
        corrective_cost=job * between(1.2, 15),
        downtime_cost=between(1, 100),
        success=sometimes(0.3, 0.8, 1.0),
        restoration=sometimes(0.3, 0.7, 1.0),
        today=life * between(0.05, 1.2),
        today_plan=sometimes(0.15, "none", "interval"),
        today_kind=sometimes(0.25, str(rng.choice(others or ["same"])), "same"),
        schedule=sometimes(0.2, "uneven" if kind == "hidden" else "none", "best"),
        longest=sometimes(0.35, life * between(0.05, 1)),
        min_reliability=sometimes(0.35, 1 - between(0.01, 0.3)),
        min_availability=sometimes(0.3, 1 - between(0.001, 0.03)),
        service_life=sometimes(0.5, life / 8760 * between(0.7, 4)),
    )
    if s.today_plan == "none" and not s.service_life:
        s = replace(s, service_life=25)
    return s.in_unit(sometimes(0.3, "months", "hours"))


def drawn_fleet(seed):
    rng = np.random.default_rng(seed)
    scenarios = [drawn(rng, kind) for kind in KINDS for _ in range(4)]
    return scenarios, [Asset(n, s.quantity, s, frozenset()) for n, s in enumerate(scenarios)]


def assert_same(many, row, one, scale=1.0):
    assert many.action[row] == one.action
    got = many.interval[row] * scale, many.cost[row], many.today_cost[row]
    assert got == pytest.approx((one.interval, one.cost, one.today_cost), rel=2e-3)


def keeps_to_limits(s, interval, policy=None):
    """From the engine's own figures, and not from the scenario's rule."""
    interval = interval if interval <= s.service_span * (1 + 1e-9) else np.inf
    result = pm.evaluate(policy or s.served, s.economics, interval)
    return (
        (interval <= s.longest * (1 + 1e-6) or not 0 < s.longest < s.service_span)
        and result.reliability >= s.min_reliability - 1e-6
        and result.availability >= s.min_availability - 1e-6
    )


@pytest.mark.parametrize(("seed", "goal"), list(enumerate(GOALS)))
def test_each_row_has_the_decision_of_the_opened_row(seed, goal):
    shared = pm.Scenario(goal=goal, target=0.9, breakdown_weight=20, discount_percent=8)
    fleet = Fleet(drawn_fleet(seed)[1], shared)
    sheet = {row["Row"]: row for row in fleet.to_frame().to_dict("records")}
    for row in range(len(fleet.assets)):
        one = pm.decide(fleet.scenario_of(row))
        assert_same(fleet.decision, row, one)
        got = fleet.best.interval[row], fleet.best.cost[row], sheet[row]["Saving a year"]
        assert got == pytest.approx((one.interval, one.cost, one.saving), 2e-3, 1e-4 * one.cost)
        assert sheet[row]["Action"] == one.action
        assert (fleet.findings[row] == "About right") == (one.action == "keep")
        assert one.action != "cannot" or fleet.reason(row)
    assert (fleet.price_of_limits >= 0).all()


def test_a_register_keeps_its_rows_own_goals_and_missing_inputs_apart():
    valve = pm.Scenario(kind="hidden", origin="own", assumed="downtime_cost")
    scenarios = [pm.Scenario(goal=goal) for goal in GOALS]
    scenarios += [pm.Scenario(goal="value", discount_percent=9), valve]
    scenarios += [replace(valve, downtime_cost=0)]
    assets = [Asset(n, 1, s, frozenset()) for n, s in enumerate(scenarios)]
    decision = pm.decide(Register(assets, [], []))
    for row, s in enumerate(scenarios):
        assert_same(decision, row, pm.decide(s))
    assert decision.action[-2:].tolist() == ["change", "cannot"]


@pytest.mark.parametrize(("seed", "write"), [(10, to_csv), (11, lambda sheet: to_xlsx([sheet]))])
def test_a_scenario_added_as_a_row_and_downloaded_keeps_its_decision(seed, write):
    scenarios, table = drawn_fleet(seed)[0], editing.tidied(read_rows(to_csv(samples.TEMPLATE)))
    for s in scenarios:
        table = editing.with_scenario(table, s)
    register = read_register(write(editing.as_sheet(editing.tidied(table))))
    assert not register.rejects
    decision = pm.decide(register)
    for row, s in enumerate(scenarios, 1):
        assert_same(decision, row, pm.decide(s), s.use / register.assets[row].scenario.use)


@pytest.mark.parametrize("seed", range(20, 24))
def test_no_cut_shutdown_or_rounding_breaks_a_limit(seed):
    scenarios, assets = drawn_fleet(seed)
    fleet = Fleet(assets, pm.Scenario())
    rounded = fleet.snapped(list(PLANNER_DAYS.values()))
    plans = [fleet.best, rounded._replace(answered=fleet.best.answered)]
    for budget in Budget(fleet), Budget(fleet, freed=True):
        for share in 0, 0.3, 0.7:
            cut = budget.within(asked := budget.least + share * (budget.best - budget.least))
            assert cut.spending <= asked * (1 + 1e-9)
            plans += [cut.plan, cut.alike]
    for plan in plans:
        assert (plan.answered == (fleet.decision.action != "cannot")).all()
        for row in np.flatnonzero(plan.answered):
            s, as_today = scenarios[row], plan.cost[row] == fleet.today.cost[row]
            followed = s.viewed_as(s.practised) if as_today else s
            if fleet.decision.basis[row] == "uneven" and plan.cost[row] == fleet.best.cost[row]:
                assert plan.interval[row] <= s.latest_allowed * (1 + 1e-6)
            else:
                assert keeps_to_limits(followed, plan.interval[row])
    places = {row: f"Line {row % 6}" for row in range(len(assets))}
    placed = 0
    for line in lines_of(fleet, places, dict.fromkeys(places.values(), 2000.0)):
        for row, multiple in zip(line.rows, line.stops.multiples, strict=True):
            if not np.isnan(multiple):
                s, placed = scenarios[row], placed + 1
                interval = multiple * line.stops.base * s.use
                assert keeps_to_limits(s, interval, on_a_calendar(s.served))
    assert placed > 0.7 * fleet.best.answered.sum()


@pytest.mark.parametrize("seed", [30, 31])
def test_with_budget_to_spare_every_row_follows_its_decision(seed):
    fleet = Fleet(drawn_fleet(seed)[1], pm.Scenario())
    plan = Budget(fleet, freed=True).within(1e12).plan
    assert plan.interval == pytest.approx(fleet.decision.interval)
    assert plan.cost == pytest.approx(fleet.decision.cost)


def test_a_row_near_its_best_keeps_today_and_saves_nothing_and_one_past_that_changes():
    rows = "Far,age,2.5,1000,1000,5000,630\nNear,age,2.5,1000,1000,5000,540\n"
    fleet = Fleet(read_register(f"{HEADER}\n{rows}".encode()).assets, pm.Scenario())
    assert fleet.findings == ["Too rarely", "About right"]
    assert fleet.best.interval == pytest.approx([493.047, 540], rel=1e-5)
    assert fleet.savings(fleet.best)[1] == 0
    assert fleet.snapped([7, 30]).interval[1] == 540


def test_the_hoist_rope_goes_no_further_than_its_floor():
    register = read_register(ROPE.encode())
    fleet, latest = Fleet(register.assets, pm.Scenario()), 20_000 * (-np.log(0.98)) ** (1 / 3)
    cut = Budget(fleet).within(0)
    assert (cut.plan.interval[0], cut.alike.interval[0]) == pytest.approx((latest, latest))
    (line,) = lines_of(fleet, register.lines, register.stop_costs)
    assert 0.8 * latest < 8760 * line.stops.base * line.stops.multiples[0] <= latest
    assert fleet.price_of_limits[0] > 0


def test_a_row_that_nothing_fits_is_named_and_left_as_it_is():
    data = ROPE.replace("Hoist rope,age,3", "Hoist rope,age,1")
    register = read_register(data.encode())
    fleet = Fleet(register.assets, pm.Scenario())
    assert fleet.reason(0) == "It hardly wears out, so no interval brings it within its limits."
    assert Budget(fleet).within(0).moves[0] == "No answer"
    (line,) = lines_of(fleet, register.lines, register.stop_costs)
    assert np.isnan(line.stops.multiples).tolist() == [True, False]


def test_a_test_with_no_price_on_its_dead_time_is_not_advised_away():
    data = (
        b"Name,Kind,Shape,Scale,Cost of a check,Breakdown cost,Interval\nV,hidden,1,9000,9,50,700"
    )
    fleet = Fleet(read_register(data).assets, pm.Scenario())
    assert fleet.findings == ["No answer"]
    assert fleet.reason(0).startswith("It needs 'Cost of downtime', or the share of the time")
    assert Budget(fleet, freed=True).within(0).plan.interval == [700]


def test_a_calendar_visit_that_can_miss_costs_more_alone_and_in_a_shutdown():
    header = f"{HEADER},Chance a visit works,Line,Cost of a stop\n"
    rows = "".join(
        f"{kind} {p},{kind},3,900,10,90,400,{p},{kind} {p},5\n"
        for kind in ("block", "age")
        for p in (1, 0.7)
    )
    register = read_register((header + rows).encode())
    fleet = Fleet(register.assets, pm.Scenario())
    assert fleet.today.cost[1] > 1.1 * fleet.today.cost[0]
    lines = lines_of(fleet, register.lines, register.stop_costs)
    cost = {line.name: line.stops.cost_rate for line in lines}
    assert cost["age 0.7"] == pytest.approx(cost["block 0.7"], rel=1e-3)
    assert cost["age 0.7"] > 1.1 * cost["age 1"]


@pytest.mark.parametrize(("kind", "counts"), [("condition", True), ("age", False)])
def test_a_way_of_failing_that_gives_no_warning_counts_or_is_named(kind, counts):
    header = f"{HEADER},Cost of a check,P-F interval,mode2_life,Warning of the second mode\n"
    rows = "".join(f"A,{kind},3,9000,100,900,500,5,900,20000,{word}\n" for word in ("yes", "no"))
    register = read_register((header + rows).encode())
    warned, silent = pm.decide(register).today_cost
    assert (silent > warned) == counts
    assert ("Warning of the second mode" in register.unused_inputs) != counts
