from contextlib import suppress
from functools import partial

import streamlit as st

from pages.kit import controls, my_assets, page, state, uploads
from pages.kit.binding import bound
from pages.kit.visit import Upload
from pages.views.fleet import (
    funding,
    goals,
    grid,
    matching,
    open_register,
    register,
    savings,
    shutdowns,
)
from pages.views.fleet.open_register import EDIT, EXAMPLE, OpenRegister, Pinned, toolbar
from pages.views.scenario import asset_picker
from pmcore import InputError, Scenario
from pmcore.fleet import samples

METHOD = """
Each row is a scenario of its own, decided as on the Compare criteria page and multiplied by its
quantity. **About right** means that today's practice keeps to its limits and is within 2 % of the
best, so it stays and saves nothing. **Too often** and **too rarely** say how it is off, and
**needless** means that no planned work is advised. Time spent failed and unnoticed is priced, but
is not counted as downtime. All money is in one currency, and crews and spares are not shared.

A row without a life takes the Weibull fitted to the group of the same name, or of its Group column,
in the records on Your data. Such a life keeps its doubt. Where its records **cannot tell**, the row
stays as it is, counts no saving, is not cut, and stays near today's interval in shared shutdowns.
Each of your assets follows its own criterion, unless you try one for
all. The sliders then apply to rows that give no target or weight of their own.

**The budget** covers checks and planned jobs, and goes where it lowers the total cost most.
Cutting alike scales every free row's planned spending by one share. No cut, shutdown or rounding
passes a row's longest allowed interval, or goes below its least reliability, its availability or
its protection target.

**A protective device** is tested less often on cost alone only once its row has a target, or says
that only money is at stake. With a target, its prices may be left blank. This plans tests, and is
not a certified SIL calculation.

**Shutdowns:** the line stops at a base interval, and each job is done at a whole multiple of it.
The cost of a stop comes on top of each job's own cost and downtime, so do not count it twice.
"""
SAMPLES = {EXAMPLE: lambda: samples.EXAMPLE}
SAVINGS, BUDGET, SHUTDOWNS = "Where are the savings?", "A budget cut", "Shared shutdowns"


def pin(opened: OpenRegister) -> None:
    pinned = state.memory(Pinned)
    pinned.fleet, pinned.register, pinned.mine = opened.fleet, opened.register, opened.mine
    pinned.funding = state.visit().forms.get(funding.KEY, funding.Funding())


def set_currency(currency: str) -> None:
    my_assets.take_in_edits()
    state.visit().work.currency = Scenario().edited("currency", currency).currency
    my_assets.show_the_list_as_it_is()


def currency_box(opened: OpenRegister) -> None:
    if goals.follows_the_scenario():
        controls.fields(state.SCENARIO, ["currency"])
    elif opened.mine:
        label, currency = Scenario.declared()["currency"].label, opened.currency
        st.text_input(label, currency, **bound("list-currency", currency, set_currency))


def show(opened: OpenRegister, has_own: bool) -> None:
    if (pinned := state.memory(Pinned)).mine != opened.mine:
        # The example is no baseline for the visitor's assets, nor the other way round.
        pinned.fleet = None
    with st.container(key="toolbar"):
        buttons = st.container(horizontal=True, vertical_alignment="center")
        below = st.container() if opened.mine else buttons
    with buttons:
        if opened.mine:
            asset_picker.picker()
        elif has_own:
            back = state.visit().uploads.pop
            controls.button("Back to my assets", back, "register", None, type="primary")
        asset_picker.menu()
        if opened.register.assets:
            toolbar(partial(pin, opened))
        else:
            open_register.go_to_grid()
        # Beside the picker there is no room for the questions.
        with below:
            asked = page.question(SAVINGS, BUDGET, SHUTDOWNS, EDIT)
    view = {SAVINGS: savings, BUDGET: funding, SHUTDOWNS: shutdowns}.get(asked)
    with st.sidebar:
        if view:
            view.sidebar(opened)
        currency_box(opened)
    if view:
        page.live(partial(view.results, opened))
        return
    grid.show(opened)
    if not opened.register.assets:
        open_register.reading_tab(opened)


def take_in(upload: Upload) -> bool:
    """Reads the upload into the list. Returns False while its columns are being matched."""
    try:
        register.take_in(upload)
    except InputError as error:
        page.say(f"{upload.name}: {error}", "error")
        with suppress(InputError):
            uploads.table_choices(upload)
        # The example plant must not be taken for the answer to a file that could not be read.
        return bool(my_assets.assets())
    if pointing := register.working().pointing:
        matching.form(upload.name, pointing)
        controls.fold("Sheet, header row and decimal mark", partial(uploads.table_choices, upload))
    return not pointing


with page.open_page("fleet"):
    with st.sidebar:
        upload = uploads.source("register", "Add an asset register", SAMPLES, samples.TEMPLATE)
    my_assets.take_in_edits()
    # One block, whatever it holds, so that the grid below it keeps its place.
    with st.container(key="reading"):
        ready = upload.synthetic or take_in(upload)
    with st.sidebar, st.container():
        register.receipt()
    if ready:
        grid.retry_with_new_records()
        has_own = bool(my_assets.assets() or register.working().drafts)
        mine = has_own and not (upload.synthetic and upload.chosen)
        show(open_register.my_list() if mine else open_register.example(), has_own)
    page.method(METHOD)
