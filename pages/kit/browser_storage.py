"""Keeps a visitor's work in their own browser, so that the server stores nothing.

`pages/web/storage.js` is the other half. Both know the work as named items of JSON text.
"""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.kit import my_assets, scripts, state
from pages.present import markup
from pmcore import InputError
from pmcore._workspace import Workspace
from pmcore._workspace.contents import ASSET, RECORDS, SETTINGS

_CONFIRMED_FROM = 8_000
"""Smaller changes are sent again with each run, which costs less than a round trip."""
_REFUSALS = {
    "full": "This browser has run out of room, so your latest changes are not kept.",
    "blocked": "This browser does not let the page keep anything.",
}

_component = scripts.component("storage")


def connect() -> None:
    """Mount the browser's half. It hands over what it holds as soon as it is there."""
    if scripts.available:
        with st.container(key="storage-box"):
            content = {"visit": state.visit().storage.visit}
            _component("storage", content, on_news_change=_take_news)


def trouble() -> str:
    """Why the work is not being kept, or "" if it is."""
    refusal = state.visit().storage.refusal if scripts.available else "blocked"
    return refusal and f"{_REFUSALS[refusal]} Use Save before you close this tab."


def _text(value: Any) -> str | None:
    return None if value is None else json.dumps(value, separators=(",", ":"))


def _note_changes() -> None:
    """Number each item that differs from what the browser was last sent."""
    visit = state.visit()
    work, storage = visit.work, visit.storage
    changed = {ASSET + key: _text(work.item(ASSET + key)) for key in work.assets.changed}
    work.assets.changed.clear()
    held = {name: getattr(work, name) for name in SETTINGS}
    held |= {RECORDS + key: file for key, file in work.records.items()}
    for name in held.keys() | storage.sent.keys():
        value = held.get(name)
        if value != storage.sent.get(name):
            changed[name] = _text(work.item(name))
            storage.sent[name] = list(value) if isinstance(value, list) else value
    for name, text in changed.items():
        storage.count += 1
        storage.pending[name] = storage.count, text


def send_changes() -> None:
    """Write what the browser has yet to store into the page. Call it last in every run."""
    my_assets.take_in_edits()
    _note_changes()
    storage = state.visit().storage
    changes = [(number, name, text) for name, (number, text) in storage.pending.items()]
    content = {
        "heard": storage.heard,
        "forget": storage.forget,
        "changes": changes,
        "confirm": sum(len(text or "") + 50 for *_, text in changes) > _CONFIRMED_FROM,
        "holdsWork": my_assets.holds_work(),
    }
    text = markup.as_attribute(content)
    if text != storage.text:
        storage.text, storage.serial = text, storage.serial + 1
    marks = f"data-visit='{storage.visit}' data-serial='{storage.serial}'"
    st.html(f"<span class='pm-changes' {marks} data-changes='{text}'></span>")


def forget() -> None:
    """Empty the browser's store, in every tab, and start on the examples again."""
    storage = state.visit().storage
    _start_afresh()
    storage.count += 1
    storage.forget = storage.count


def _start_afresh() -> None:
    storage = state.visit().storage
    my_assets.replace_all(Workspace())
    _mark_as_stored()
    storage.pending.clear()


def _mark_as_stored(names: Iterable[str] | None = None) -> None:
    """The browser already has these items as they are now, or all of them."""
    storage = state.visit().storage
    _note_changes()
    for name in list(storage.pending) if names is None else names:
        storage.pending.pop(name, None)


def _take_news() -> None:
    visit = state.visit()
    storage, report = visit.storage, st.session_state["storage"].get("news")
    if not isinstance(report, dict) or report.get("visit") != storage.visit:
        return
    # The visitor did not ask for this run, and may not have read the messages yet.
    visit.notices[:0] = visit.page.notices
    visit.offer = visit.offer or visit.page.offer
    for news in report["news"]:
        if news["number"] > storage.heard:
            storage.heard = news["number"]
            _act_on(news)


def _act_on(news: Mapping[str, Any]) -> None:
    storage = state.visit().storage
    if "refused" in news:
        storage.refusal = news["refused"] if news["refused"] in _REFUSALS else "blocked"
    elif "written" in news:
        storage.refusal = ""
        storage.pending = {n: p for n, p in storage.pending.items() if p[0] > news["written"]}
    elif "stored" in news:
        _take(news["stored"])
        my_assets.resume()
    elif "clashes" in news:
        _keep_both(news["clashes"])
    else:
        if news["forgotten"]:
            _start_afresh()
            state.tell("Your assets were forgotten in another tab.")
        # An item that this tab has changed too will clash when it is written, and both are kept.
        _follow_other_tab(news["changed"])


def _take(texts: Mapping[str, str | None]) -> None:
    """Take in the browser's items. One that cannot be read is named, and left in the browser."""
    my_assets.take_in_edits()
    _note_changes()
    work, items, faults = state.visit().work, {}, []
    for name, text in texts.items():
        with suppress(ValueError, TypeError, RecursionError):
            items[name] = text and json.loads(text)
    try:
        work.take(items)
    except InputError:
        for name, item in items.items():
            try:
                work.take({name: item})
            except InputError as error:
                faults.append(str(error))
    if count := len(faults) + len(texts) - len(items):
        first = faults[0] if faults else ""
        state.tell(f"{count:,} of the items in this browser were left out. {first}", "warning")
    work.assets.changed -= {name.removeprefix(ASSET) for name in texts}
    _mark_as_stored(texts)


def _follow_other_tab(texts: Mapping[str, str | None]) -> None:
    visit = state.visit()
    # Each tab may have another asset open.
    _take({name: text for name, text in texts.items() if name != "chosen"})
    if visit.open_key and ASSET + visit.open_key in texts:
        my_assets.follow_change_elsewhere()
    elif "currency" in texts:
        my_assets.show_the_list_as_it_is()
    if texts.keys() & {"baseline", "kept"} and visit.linked_comparisons is None:
        my_assets.show_own_comparisons()


def _keep_both(theirs: Mapping[str, str | None]) -> None:
    """Another tab changed these first. Its version stands, and this tab's is kept beside it."""
    visit = state.visit()
    work = visit.work
    keys = [name.removeprefix(ASSET) for name in theirs if name.startswith(ASSET)]
    mine = [work.assets[key] for key in keys if key in work.assets]
    _take({name: text for name, text in theirs.items() if name != "chosen"})
    for entry in mine:
        (key,) = work.assets.add([entry])
        if visit.open_key == entry.key:
            visit.open_key = key
        state.tell(
            f"'{entry.scenario.name}' was changed in another tab too, so this tab's version is now "
            f"'{work.assets[key].scenario.name}'.",
            "warning",
        )
    my_assets.show_the_list_as_it_is()
    if any(name.startswith(RECORDS) for name in theirs):
        state.tell("Another tab answered about these records first. Check the answers.", "warning")
    if theirs.keys() & {"baseline", "kept"} and visit.linked_comparisons is None:
        visit.linked_comparisons = visit.baseline, list(visit.saved)
        state.tell("Another tab keeps other scenarios. This tab's are in its link only.", "warning")
