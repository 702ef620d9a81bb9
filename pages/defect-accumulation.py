import math
from dataclasses import replace

import streamlit as st

from pages.kit import controls, page, state
from pages.present import cells, phrasing
from pages.present.charts import defect_charts
from pages.present.charts.life_charts import life_charts
from pages.present.markup import Figure, Row
from pages.views.papers import paper_page
from pmcore.forms import Number
from pmcore.papers import defect_accumulation as model
from pmcore.text import figure, percent

ABOUT = "How often to inspect for wear, and for how long, when a longer search finds more."
METHOD = r"""
A share $A$ of failures is due to wear, with a normal age cut off at zero; the rest come at random:

$$R(t) = A\,\frac{\Phi((T_{sr} - t)/\sigma)}{\Phi(T_{sr}/\sigma)} + (1 - A)\,e^{-\lambda t}.$$

The paper's (9) has the argument of $\Phi$ reversed, and its (10) integrates from 0 to $t$ instead
of from $t$ on. A search of length $T_p$ finds the defect with chance $1 - e^{-\nu T_p}$ at random,
or $(1 - \delta)\min(T_p/T_{p0}, 1)$ to a plan. An inspection lasts $T_p$ plus its routine work.

The paper says that a best period exists and does not derive it. **That step is ours**, as are the
example's figures: age replacement, in which an inspection renews the part with the chance of
detection, optimised over the period and $T_p$ together.

**Source.** Krstić, Bubonja, Krstić, Krstić and Mrdak, *Optimization the periodicity of managing of
preventive maintenance of technical systems*.
"""
CRUSHER = paper_page.Machine("the crusher", "An illustration: a stone crusher")
LINING = paper_page.Machine("the lining", "An illustration: a brake lining's thickness")
EXAMPLES = {"defects": model.DefectAccumulation(), "wear": model.MeasuredWear()}
COSTS = ["visit_cost", "search_cost", "repair_cost", "downtime_cost"]
TABS = ("Uptime or cost", "The surface", "Detection laws", "The life")
MEASURED = "A measured parameter"
MEANS = {
    "failure_rate": replace(paper_page.MEAN_LIFE, label="Mean life if not from wear"),
    "search_rate": Number(
        "Mean time to find a defect", "h", (0.1, 20), "1/ν: searching at random."
    ),
}


def results() -> None:
    part = state.form("defects", model.DefectAccumulation())
    by_uptime, by_cost = part.best()
    idle, currency = part.at(math.inf, by_uptime.search_hours), state.scenario().currency

    def plan(visit: model.Visit) -> list[str]:
        search = cells.hours(visit.search_hours, 2), cells.percent(visit.detection)
        return [
            phrasing.interval(visit.period, "h"),
            *(search if visit.period < math.inf else ("", "")),
        ]

    machine = paper_page.machine(CRUSHER)
    # The search is rounded first, so that the two parts add up to the whole as they are shown.
    search = float(f"{by_uptime.search_hours:.2g}")
    stop = cells.hours(part.routine_hours + search)
    headline = (
        f"Inspect {machine.name} for {stop} every {phrasing.interval(by_uptime.period, 'h')}, and "
        "renew the worn parts."
    )
    rest = (
        f"That gives the least downtime: an inspection finds {percent(by_uptime.detection)} of the "
        f"defects, and a breakdown stops it for {figure(part.repair_hours)} h."
    )
    parts = f"with {figure(search)} h to search and {figure(part.routine_hours)} h of routine work"
    inspection = [Figure("An inspection takes", stop, parts)]
    if math.isinf(by_uptime.period):
        headline = f"Do not inspect {machine.name} on a schedule."
        rest = "Inspections would add more downtime than they save."
        inspection = []
    elif by_uptime.briefest:
        rest += " Still shorter searches, made more often, do no worse: check the routine work."
    page.answer(
        headline,
        rest,
        [
            Figure(
                "Downtime",
                percent(by_uptime.performance.unavailability),
                f"against {percent(idle.unavailability)} with no inspections",
            ),
            Figure(
                "Cost an hour",
                phrasing.money(by_uptime.performance.cost_rate, currency),
                f"against {phrasing.money(idle.cost_rate, currency)} with no inspections",
            ),
            *inspection,
        ],
        machine.subject,
    )
    page.draw(defect_charts.period_chart(part, by_uptime))

    with page.tabs(*TABS) as tab:
        if tab == "Uptime or cost":
            choices = [
                ("Least downtime", "availability", plan(by_uptime), by_uptime.performance),
                ("Lowest cost", "cost", plan(by_cost), by_cost.performance),
                ("No maintenance", "", [phrasing.interval(math.inf, "h"), "", ""], idle),
            ]
            page.table(
                ["Choice", "Period", "Search", "Defects found", "Downtime", "Cost an hour"],
                [
                    Row(
                        [
                            name,
                            *visits,
                            cells.percent(r.unavailability),
                            phrasing.money(r.cost_rate, currency),
                        ],
                        key,
                    )
                    for name, key, visits, r in choices
                ],
                "The paper stops short of an optimum; finding the period and search time is "
                "our step.",
            )
        elif tab == "The surface":
            page.draw_side_by_side(defect_charts.surfaces(part, by_uptime, by_cost, currency))
        elif tab == "Detection laws":
            page.draw(defect_charts.detection_chart(part, by_uptime))
        else:
            lives = {"All": part.life, "Wear": part.life.first, "Random": part.life.second}
            page.draw_side_by_side(life_charts(lives, "h"))


def measured_results() -> None:
    wear = state.form("wear", model.MeasuredWear())
    reserves = wear.reserves()
    # The scenario has no readings, so filling from it leaves this example as it is.
    page.answer(
        f"Measure {LINING.name} at least every {figure(reserves.safe_period)} h.",
        "That is how long the reading takes to drift from the level at which you act to the one at "
        "which it fails, so one measurement always falls in between.",
        [
            Figure("Time to act comes at", f"{figure(reserves.hours_to_action)} h"),
            Figure("It would fail at", f"{figure(reserves.hours_to_failure)} h"),
            Figure("Drift per 1,000 h", figure(1000 * abs(reserves.drift))),
            Figure(
                "Reserve after acting", figure(reserves.preventive), f"of {figure(reserves.total)}"
            ),
        ],
        LINING.subject,
    )
    page.draw(defect_charts.wear_chart(wear))


with page.open_page("defect-accumulation"):
    paper_page.toolbar(ABOUT, EXAMPLES, model.from_scenario)
    # Older links name this view as a tab.
    if (link := state.visit().link).get("tab") == MEASURED:
        link["view"] = link.pop("tab")
    if page.question("A search for defects", MEASURED) == MEASURED:
        paper_page.sliders("wear", model.MeasuredWear())
        page.live(measured_results)
    else:
        part = state.form("defects", model.DefectAccumulation())
        idle = ["full_search", "oversight"] if part.law == "random" else ["search_rate"]
        paper_page.sliders(
            "defects", part, [n for n in part.declared() if n not in COSTS + idle], **MEANS
        )
        with st.sidebar:
            controls.folded("Costs", "defects", COSTS)
            controls.folded("The other way to search", "defects", idle)
        page.live(results)
    page.method(METHOD)
