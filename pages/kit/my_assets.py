"""The visitor's own list of assets, and which of them the pages show.

While an asset is open, the scenario on the pages is that asset. An example, or somebody's link,
is shown without entering the list.
"""

from collections.abc import Iterable
from dataclasses import replace

from pages.kit import state
from pmcore import Scenario
from pmcore._workspace import AssetList, Entry, Workspace
from pmcore.text import listing

WHERE_KEPT = "Your assets are kept in this browser, on this computer."

MOST_OFFERED = 200
"""How many assets a menu lists. A longer one slows every run."""


def assets() -> AssetList:
    return state.visit().work.assets


def opened() -> Entry | None:
    """The asset that is open. None while the pages show an example or somebody's link."""
    return assets().get(state.visit().open_key)


def holds_work() -> bool:
    work = state.visit().work
    return bool(work.assets or work.kept or work.records)


def take_in_edits() -> None:
    """Copy what the pages have changed into the workspace."""
    visit = state.visit()
    if visit.page.preview:
        return
    if opened():
        assets().edit(visit.open_key, state.scenario())
        visit.work.currency = state.scenario().currency
    if visit.linked_comparisons not in (None, (visit.baseline, visit.saved)):
        _keep_beside_a_link()
    if visit.linked_comparisons is None:
        visit.work.baseline, visit.work.kept = visit.baseline, list(visit.saved)


def _keep_beside_a_link() -> None:
    """What the visitor keeps while looking at a link joins their own, and replaces none of it."""
    visit = state.visit()
    work = visit.work
    if work.baseline or work.kept:
        known = [*work.kept, *(visit.linked_comparisons or (None, []))[1]]
        new = [each for each in visit.saved if each not in known]
        work.kept = [*work.kept, *new][: state.MOST_SAVED]
    else:
        visit.linked_comparisons = None


def _in_own_currency(s: Scenario) -> Scenario:
    currency = state.visit().work.currency
    return s if s.currency == currency else replace(s, currency=currency)


def _take_own_currency(key: str) -> Scenario:
    """Give an asset the list's currency. That is not an edit of the user's, to be undone."""
    assets().update(key, _in_own_currency(assets()[key].scenario))
    return assets()[key].scenario


def _show(key: str) -> None:
    """Put an asset on the pages, without taking in what they showed before."""
    visit = state.visit()
    shown = _take_own_currency(key)
    visit.open_key = ""
    state.load(shown)
    visit.open_key = visit.work.chosen = key
    if visit.linked_comparisons is not None:
        show_own_comparisons()


def open_asset(key: str) -> None:
    take_in_edits()
    _show(key)


def show_own_comparisons() -> None:
    visit = state.visit()
    visit.baseline, visit.saved = visit.work.baseline, list(visit.work.kept)
    visit.linked_comparisons = None


def add(entries: Iterable[Entry], undo_label: str = "") -> list[str]:
    """Put entries into the list, and open the first. The first of all sets the list's currency."""
    take_in_edits()
    work, entries = state.visit().work, list(entries)
    if not entries:
        return []
    if not work.assets:
        work.currency = entries[0].scenario.currency
        if not state.visit().storage.refusal:
            state.tell(f"{WHERE_KEPT} 'My assets' saves them to a file, or forgets them.")
    keys = work.assets.add(entries, undo_label)
    _warn_of_other_currencies(entry.scenario.currency for entry in entries)
    _show(keys[0])
    return keys


def _warn_of_other_currencies(currencies: Iterable[str]) -> None:
    own = state.visit().work.currency
    if others := set(currencies) - {own}:
        state.tell(
            f"Your list is in {own}, and what you added was in {listing(sorted(others))}. Its "
            f"costs were not converted, and are now read as {own}.",
            "warning",
        )


def change(scenario: Scenario, undo_label: str) -> None:
    """Replace the scenario on the pages. If it is one of the visitor's assets, Undo restores it."""
    take_in_edits()
    if entry := opened():
        assets().update(entry.key, scenario, undo_label)
    state.store(state.SCENARIO, scenario)


def add_scenario(scenario: Scenario) -> None:
    scenario.check()
    add([Entry(scenario)])


def show_the_list_as_it_is() -> None:
    """Call this after changing the list directly, and `take_in_edits` before."""
    visit = state.visit()
    if entry := opened():
        if (listed := _take_own_currency(entry.key)) != state.scenario():
            visit.origin = listed
        state.store(state.SCENARIO, listed)
    elif visit.open_key and (first := next(iter(assets()), None)):
        _show(first.key)
    elif visit.open_key:
        state.load(Scenario())


def follow_change_elsewhere() -> None:
    name = state.scenario().name
    if opened():
        show_the_list_as_it_is()
        state.tell(f"'{name}' was changed in another tab, and this tab has followed.")
    else:
        state.visit().open_key = ""
        state.tell(f"'{name}' was removed in another tab. It is shown here, outside your list.")


def remove(keys: Iterable[str]) -> None:
    take_in_edits()
    assets().remove(keys)
    show_the_list_as_it_is()


def undo() -> None:
    take_in_edits()
    before = {entry.key for entry in assets()}
    state.tell(f"Undone: {assets().undo()}.")
    if back := [entry.key for entry in assets() if entry.key not in before]:
        _show(back[0])
    else:
        show_the_list_as_it_is()


def replace_all(work: Workspace) -> None:
    """Start on other work. The items of the present work are removed from the browser."""
    visit = state.visit()
    work.assets.changed |= {entry.key for each in (visit.work, work) for entry in each.assets}
    work.assets.edition += visit.work.assets.edition + 1
    work.assets.names_edition += visit.work.assets.names_edition + 1
    visit.work, visit.open_key = work, ""
    visit.uploads.clear()
    visit.own_links.clear()
    show_own_comparisons()
    state.load(Scenario())
    _open_the_last()


def merge(other: Workspace) -> None:
    """Add a file's work to the visitor's. Where both have an asset, both versions stay."""
    visit = state.visit()
    work = visit.work
    if not holds_work():
        other.readings = [*work.readings, *other.readings]
        replace_all(other)
        return
    take_in_edits()
    new = [e for e in other.assets if not (e.key in work.assets and _alike(e, work.assets[e.key]))]
    keys = work.assets.add(new, f"Opened a file with {len(new):,} new assets") if new else []
    if new:
        _warn_of_other_currencies([other.currency])
    work.records = other.records | work.records
    work.readings = [each for each in other.readings if each not in work.readings] + work.readings
    room = state.MOST_SAVED - len(work.kept)
    extra = [each for each in other.kept if each not in work.kept]
    work.kept, work.baseline = work.kept + extra[:room], work.baseline or other.baseline
    if extra[room:]:
        state.tell(f"There was no room for {len(extra[room:])} of its kept scenarios.", "warning")
    show_own_comparisons()
    chosen = {entry.key: key for entry, key in zip(new, keys, strict=True)}.get(other.chosen)
    if key := chosen or (other.chosen if other.chosen in work.assets else next(iter(keys), "")):
        open_asset(key)


def _alike(one: Entry, other: Entry) -> bool:
    return replace(one, place=0) == replace(other, place=0)


def _open_the_last() -> None:
    work = state.visit().work
    if first := next(iter(work.assets), None):
        _show(work.chosen if work.chosen in work.assets else first.key)


def resume() -> None:
    """Once the browser has handed over its work: go on where the visitor left off.

    A link to one of the visitor's assets opens that asset. Any other link stays outside the list.
    """
    visit = state.visit()
    work, key = visit.work, visit.linked_key
    visit.linked_key = ""
    visit.own_links.clear()
    if visit.linked_comparisons in (None, (work.baseline, work.kept)):
        show_own_comparisons()
    if visit.open_key:
        return
    if visit.opening is not None:
        _open_the_last()
    elif key in work.assets and _in_own_currency(work.assets[key].scenario) == state.scenario():
        # The link's own settings for the page stay as they are.
        visit.open_key = work.chosen = key
        show_own_comparisons()
    elif key in work.assets:
        name = work.assets[key].scenario.name
        state.tell(f"This link differs from your '{name}', which is unchanged in your list.")
