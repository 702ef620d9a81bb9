from contextlib import suppress
from functools import partial

import streamlit as st

from pages.kit import controls, page, state, uploads
from pages.kit.visit import Upload
from pages.views.fleet import fleet_views
from pages.views.scenario.takeaway import table_downloads
from pmcore import InputError
from pmcore.fleet import samples as register_samples
from pmcore.fleet.register import Register, read_register
from pmcore.fleet.totals import Fleet

METHOD = """
Each row is a scenario of its own, solved as on the Compare criteria page and multiplied by its
quantity. **Too often** and **too rarely** mean that today's interval lies outside the row's band;
**needless** means that no maintenance does best. Rows do not interact: shared crews, shutdowns and
spares are not modelled. All money is in one currency.

A row without a life takes the Weibull fitted to the group of the same name, or of its Group column,
in the records on Your data. The sliders apply to rows that give no target or weight of their own.
"""
SAMPLES = {"A small plant": lambda: register_samples.EXAMPLE}
TABS = ("Assets", "Totals by criterion", "Planner's intervals", "What was read", "Take away")


def show(upload: Upload, register: Register) -> None:
    scenario = state.scenario()
    key = (register, scenario.goal, scenario.target, scenario.breakdown_weight, scenario.currency)
    fleet = state.remembered("fleet", key, partial(Fleet, register.assets, scenario))
    with page.progress("Solving the rows") as fleet.progress:
        show_fleet(upload, register, fleet)


def show_fleet(upload: Upload, register: Register, fleet: Fleet) -> None:
    fleet_views.headline(fleet, register)
    page.draw(fleet_views.pareto_chart(fleet))
    with page.tabs(*TABS) as tab:
        if tab == "Assets":
            fleet_views.assets_tab(fleet)
        elif tab == "Totals by criterion":
            fleet_views.totals_tab(fleet, register)
        elif tab == "Planner's intervals":
            fleet_views.snap_tab(fleet)
        elif tab == "What was read":
            page.bullets(register.notes)
            uploads.table_choices(upload)
        else:
            results, totals = (
                fleet.results_sheet(fleet_views.snapped_if_any(fleet)),
                fleet.totals_sheet,
            )
            with st.container(horizontal=True):
                table_downloads(
                    "fleet",
                    lambda: results,
                    lambda: totals,
                    partial(fleet_views.rejects_sheet, register),
                )


with page.open_page("fleet"):
    fleet_views.follow_opened_row()
    records = state.visit().records
    with st.sidebar:
        upload = uploads.source(
            "register", "Your asset register", SAMPLES, register_samples.TEMPLATE
        )
        controls.fields(state.SCENARIO, ["goal", "target", "breakdown_weight", "currency"])
    try:
        with page.progress("Reading the rows") as report:
            read = partial(read_register, upload.data, records, report, **upload.table_choices)
            register = state.remembered("register", (upload.table_key, records), read)
    except InputError as error:
        page.say(f"{upload.name}: {error}", "error")
        with suppress(InputError):
            uploads.table_choices(upload)
    else:
        page.live(partial(show, upload, register))
        if register.rejects:
            rows = [
                [name or "(no name)", str(row), reason]
                for row, name, reason in register.rejects[:200]
            ]
            page.table(["Left out", "Row", "Reason"], rows, words=3)
    page.method(METHOD)
