from contextlib import suppress
from functools import partial

import streamlit as st

from pages.kit import controls, page, state, uploads
from pages.kit.visit import Upload
from pages.views.fleet import funding, matching, register, savings, shutdowns
from pages.views.fleet.open_register import EDIT, OpenRegister, Pinned, common_tab, toolbar
from pmcore import InputError
from pmcore.fleet import samples

METHOD = """
Each row is a scenario of its own, decided as on the Compare criteria page and multiplied by its
quantity. **About right** means that today's practice keeps to its limits and is within 2 % of the
best, so it stays and saves nothing. **Too often** and **too rarely** say how it is off, and
**needless** means that no planned work is advised. Time spent failed and unnoticed is priced, but
is not counted as downtime. All money is in one currency, and crews and spares are not shared.

A row without a life takes the Weibull fitted to the group of the same name, or of its Group column,
in the records on Your data. The sliders apply to rows that give no target or weight of their own.

**The budget** covers checks and planned jobs, and goes where it lowers the total cost most.
Cutting alike scales every free row's planned spending by one share. No cut, shutdown or rounding
passes a row's longest allowed interval, or goes below its least reliability, its availability or
its protection target.

**A protective device** is tested less often on cost alone only once its row has a target, or says
that only money is at stake. With a target, its prices may be left blank. This plans tests, and is
no certified SIL calculation.

**Shutdowns:** the line stops at a base interval, and each job is done at a whole multiple of it.
The cost of a stop comes on top of each job's own cost and downtime, so do not count it twice.
"""
SAMPLES = {"A small plant": lambda: samples.EXAMPLE}
SAVINGS, BUDGET, SHUTDOWNS = "Where are the savings?", "A budget cut", "Shared shutdowns"


def pin(opened: OpenRegister) -> None:
    pinned = state.memory(Pinned)
    pinned.fleet, pinned.register = opened.fleet, opened.register
    pinned.funding = state.visit().forms.get(funding.KEY, funding.Funding())


def show(opened: OpenRegister) -> None:
    with st.container(horizontal=True, key="toolbar"):
        asked = page.question(SAVINGS, BUDGET, SHUTDOWNS)
        toolbar(partial(pin, opened))
    view = {SAVINGS: savings, BUDGET: funding, SHUTDOWNS: shutdowns}[asked]
    with st.sidebar:
        view.sidebar(opened)
        controls.fields(state.SCENARIO, ["currency"])
    page.live(partial(view.results, opened))


def read(upload: Upload) -> None:
    table = register.table_of(upload)
    work, opened = state.memory(register.Working), None
    if not work.pointing:
        try:
            opened = OpenRegister(upload, table, register.register_from(table))
        except InputError as error:
            page.say(f"{upload.name}: {error}", "error")
            work.pointing = register.Pointing.at(table)
    if work.pointing:
        matching.form(upload.name, work.pointing)
        controls.fold("Sheet, header row and decimal mark", partial(uploads.table_choices, upload))
    elif opened and opened.register.assets:
        show(opened)
    elif opened:
        page.say(f"No row of {upload.name} can be used yet. Correct or add one below.", "error")
        common_tab(opened, EDIT)
        common_tab(opened, "")


with page.open_page("fleet"):
    with st.sidebar:
        upload = uploads.source("register", "Your asset register", SAMPLES, samples.TEMPLATE)
    try:
        read(upload)
    except InputError as error:
        page.say(f"{upload.name}: {error}", "error")
        with suppress(InputError):
            uploads.table_choices(upload)
    page.method(METHOD)
