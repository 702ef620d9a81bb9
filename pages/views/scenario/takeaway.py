"""The Take away tab: downloads of the brief, the tables, and the plan as dated jobs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import streamlit as st

from pages.kit import controls, page, printing, state
from pages.kit.binding import bound
from pages.present import tables
from pages.present.brief import decision_brief
from pages.views.scenario.saved_scenarios import standings
from pages.views.scenario.sensitivity_inputs import study_of
from pmcore import InputError, Scenario, job_calendar
from pmcore.arrays import Floats
from pmcore.errors import Range
from pmcore.forms import Form, Number, Words, ask
from pmcore.sheets import Sheet, to_csv, to_xlsx
from pmcore.studies.comparison import Comparison, Option
from pmcore.studies.outlook import AssetOutlook, jobs_ahead
from pmcore.studies.sensitivity import Study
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


def plan_dates(label: str, years: float = 5, beside: bool = True) -> None:
    key = f"plan-{state.visit().page.path}"
    start = None
    state.form(key, PlanDates(start=date.today().isoformat(), years=years))
    with suppress(InputError):
        start, _ = chosen_dates()
    left, right = st.columns(2, vertical_alignment="bottom") if beside else [st.container()] * 2
    pick = bound(f"{key}-start", start, lambda day: state.edit(key, "start", str(day or "")))
    left.date_input(label, start, date.min, date.max, format="YYYY-MM-DD", **pick)
    with right:
        controls.fields(key, ["years"])


def chosen_dates() -> tuple[date, float]:
    """Returns the plan's start date and the number of years that it covers."""
    dates = state.form(f"plan-{state.visit().page.path}", PlanDates())
    try:
        return date.fromisoformat(dates.start), dates.years
    except ValueError:
        raise InputError("The start date (start) must be a date such as 2027-01-31.") from None


def job_downloads(jobs: list[job_calendar.Job], unit: str) -> None:
    with st.container(horizontal=True):
        controls.download(
            "Plan (CSV)", lambda: to_csv(job_calendar.plan_sheet(jobs, unit)), "plan.csv"
        )
        controls.download("Calendar (.ics)", partial(job_calendar.to_calendar, jobs), "plan.ics")
    days = ", ".join(str(job.day) for job in jobs[:6]) + (" and so on" if len(jobs) > 6 else "")
    page.say(
        f"{counted(len(jobs), 'job')}: {days}. The dates assume even use and no failure in "
        "between.",
        "faint",
    )


def dated_plan(
    ages_until: Callable[[float], Floats],
    use: float,
    unit: str,
    verb: str,
    name: str,
    years: float = 5,
) -> None:
    plan_dates("Start date, when it is as new", years)
    start, span = chosen_dates()
    job_downloads(
        job_calendar.dated_jobs(ages_until(span * use), use, start, span, verb, name), unit
    )


def dated_option(s: Scenario, option: Option) -> None:
    age = "has its present age" if s.age or s.ages_are == "listed" else "is as new"
    plan_dates(f"Start date, when it {age}")
    job_downloads(jobs_ahead(s, option, *chosen_dates()), s.symbol)


def _workbook(comparison: Comparison, study: Study | None) -> bytes:
    sheets = [comparison.to_sheet(), tables.inputs_sheet(comparison.scenario)]
    sheets += [tables.tornado_sheet(study)] if study else []
    next_job = None
    # A plan without dates has no budget.
    with suppress(InputError):
        ahead = AssetOutlook(comparison)
        if comparison._speaks_of_money:
            sheets.append(ahead.to_sheet())
        next_job = ahead.next_date(date.today())
    return to_xlsx([*sheets, tables.decision_sheet(comparison, next_job)])


def _baseline(s: Scenario) -> Comparison | None:
    """The pinned baseline. On a page about another kind of maintenance, it is of that kind too."""
    if not (pinned := state.visit().baseline_in_use):
        return None
    kind = pinned.kind if s.kind == state.scenario().kind else s.kind
    try:
        return state.solved(Comparison, pinned.viewed_as(kind))
    except InputError:
        return None


def takeaway_tab(comparison: Comparison) -> None:
    s, study = comparison.scenario, None
    if comparison.recommended.interval >= 0 and comparison._speaks_of_money:
        study = study_of(replace(s, goal=s.usable_goal))
    brief = partial(decision_brief, comparison, study, standings(), baseline=_baseline(s))
    with st.container(horizontal=True):
        printing.button("Print the brief, or save it as PDF", partial(brief, offline=False))
        printing.button("Print with the annex", partial(brief, offline=False, annex=True), False)
        controls.download("Decision brief (HTML)", brief, "decision-brief.html")
        controls.download("Tables (xlsx)", partial(_workbook, comparison, study), "comparison.xlsx")
        controls.download("Table (CSV)", lambda: to_csv(comparison.to_sheet()), "comparison.csv")

    options = {o.key: o for o in comparison.options if o.periodic and comparison.allows(o)}
    chosen = state.memory(_Dated)
    key = next((key for key in (chosen.option, comparison.advised.key) if key in options), None)
    labels = {key: option.label for key, option in options.items()}
    controls.select("planned", "Dated jobs for", labels, key, partial(setattr, chosen, "option"))
    if key is None:
        page.say("The advice has no interval, so there are no jobs to date.", "faint")
    else:
        dated_option(s.viewed_as(s.practised) if key == "today" else s, options[key])
