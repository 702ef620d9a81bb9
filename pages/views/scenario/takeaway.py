"""What leaves the meeting: the brief, the tables, and the plan as dated jobs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.present import tables
from pages.present.brief import decision_brief
from pages.views.scenario.sensitivity_inputs import study_of
from pmcore import InputError, plan
from pmcore.arrays import Floats
from pmcore.errors import Range
from pmcore.forms import Form, Number, Words, ask
from pmcore.scenario.kinds import KINDS
from pmcore.sheets import Sheet, to_csv, to_xlsx
from pmcore.studies.comparison import Comparison
from pmcore.text import counted


@dataclass(frozen=True, kw_only=True)
class PlanDates(Form):
    start: str = ask("", Words("Start date", 10))
    years: float = ask(
        5.0, Number("Plan ahead for", "years", (1, 30), "From the start.", Range(0.01, 100), 1)
    )


@dataclass
class _Dated:
    option: str = ""


def table_downloads(stem: str, *sheets: Callable[[], Sheet]) -> None:
    """All the sheets as one workbook, and the first as CSV."""
    controls.download(
        "Tables (xlsx)", lambda: to_xlsx([sheet() for sheet in sheets]), f"{stem}.xlsx"
    )
    controls.download("Table (CSV)", lambda: to_csv(sheets[0]()), f"{stem}.csv")


def dated_plan(
    ages_until: Callable[[float], Floats],
    use: float,
    unit: str,
    verb: str,
    name: str,
    years: float = 5,
) -> None:
    key = f"plan-{state.visit().page.path}"
    dates = state.form(key, PlanDates(start=date.today().isoformat(), years=years))
    try:
        start = date.fromisoformat(dates.start)
    except ValueError:
        start = None
    left, right = st.columns(2, vertical_alignment="bottom")
    pick = bound(f"{key}-start", start, lambda day: state.edit(key, "start", str(day or "")))
    left.date_input(
        "Start date, when it is as new", start, date.min, date.max, format="YYYY-MM-DD", **pick
    )
    with right:
        controls.fields(key, ["years"])
    if start is None:
        raise InputError("The start date (start) must be a date such as 2027-01-31.")
    jobs = plan.dated_jobs(ages_until(dates.years * use), use, start, dates.years, verb, name)
    with st.container(horizontal=True):
        controls.download("Plan (CSV)", lambda: to_csv(plan.plan_sheet(jobs, unit)), "plan.csv")
        controls.download("Calendar (.ics)", partial(plan.to_calendar, jobs), "plan.ics")
    days = ", ".join(str(job.day) for job in jobs[:6]) + " and so on" * (len(jobs) > 6)
    page.say(
        f"{counted(len(jobs), 'job')}: {days}. The dates assume even use and no failure in "
        "between.",
        "faint",
    )


def takeaway_tab(comparison: Comparison) -> None:
    s = comparison.scenario
    sheets = [partial(tables.comparison_sheet, comparison), partial(tables.inputs_sheet, s)]
    study = None
    if comparison.recommended.interval >= 0:
        study = study_of(replace(s, goal=s.usable_goal))
        sheets.append(partial(tables.tornado_sheet, study))
    with st.container(horizontal=True):
        brief = partial(decision_brief, comparison, study)
        controls.download("Decision brief (HTML)", brief, "decision-brief.html")
        table_downloads("comparison", *sheets)

    options = {option.key: option for option in comparison.options if option.periodic}
    dated = state.memory(_Dated)
    wanted = [dated.option, comparison.recommended.key]
    key = next((key for key in wanted if key in options), None)
    labels = {key: option.label for key, option in options.items()}
    controls.select("planned", "Dated jobs for", labels, key, partial(setattr, dated, "option"))
    if key is None:
        page.say("The recommended choice has no interval, so there are no jobs to date.", "faint")
        return
    ages_until = options[key].schedule or partial(plan.even_ages, options[key].interval)
    dated_plan(ages_until, s.use, s.symbol, KINDS[s.kind].verb, s.name)
