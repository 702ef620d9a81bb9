"""One visitor's inputs and other state, and the link in the address bar that mirrors them.

Widgets forget their values on a page switch, so the forms stored here are what counts.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast
from urllib.parse import urlencode

import streamlit as st

from pages.kit import internals
from pages.kit.visit import SCENARIO as SCENARIO
from pages.kit.visit import Offer, Preview, PreviewEnds, Visit
from pmcore import InputError, Scenario
from pmcore._workspace.contents import MOST_KEPT
from pmcore.forms import AnyForm, Form
from pmcore.records.reader import read_ages
from pmcore.scenario import _packed_links, storage
from pmcore.scenario.examples import EXAMPLES
from pmcore.scenario.inputs import MOST_AGES
from pmcore.text import counted

MOST_SAVED = MOST_KEPT
_MOST_STUDIES = 16
_SHOWN = {"tab", "view", "present"}

Result = TypeVar("Result")
_copy: ContextVar[Visit | None] = ContextVar("copy", default=None)


def visit() -> Visit:
    if copy := _copy.get():
        return copy
    if "visit" not in st.session_state:
        st.session_state["visit"] = _from_link(st.query_params.to_dict())
    return cast(Visit, st.session_state["visit"])


def memory(kind: type[Result]) -> Result:
    return cast(Result, visit().memories.setdefault(kind, kind()))


def _from_link(link: dict[str, str]) -> Visit:
    if "v" not in link and not link.keys() & Scenario.declared().keys():
        return Visit(opening=Scenario(), link={n: link[n] for n in link.keys() & _SHOWN})
    try:
        opened = storage.scenario_from_link(link)
        link = _packed_links.unpacked(link)
        baseline, *saved = (
            storage.from_link(Scenario, link, prefix, opened) if f"{prefix}name" in link else None
            for prefix in _other_prefixes()
        )
    except InputError as error:
        return Visit(notices=[("error", f"The link could not be opened. {error}")])
    origin = next((each for each in EXAMPLES.values() if each.name == opened.name), opened)
    kept = [each for each in saved if each]
    return Visit(
        {SCENARIO: opened},
        origin,
        baseline=baseline,
        saved=kept,
        link=link,
        linked_key=link.get("asset", ""),
        linked_comparisons=(baseline, list(kept)),
        notices=_too_many_ages(link),
    )


def _too_many_ages(link: dict[str, str]) -> list[tuple[str, str]]:
    """Earlier releases opened such a link, so it is not refused."""
    try:
        lists = _packed_links.lists_of_ages(link).values()
        most = max((len(read_ages(text)) for text in lists), default=0)
    except InputError:
        # The page that uses the list says what is wrong with it.
        return []
    message = (
        f"This link lists {most:,} ages, and the limit is {MOST_AGES:,}. All are kept, but to "
        "edit the list you must shorten it, or use an even spread."
    )
    return [("warning", message)] if most > MOST_AGES else []


def open_on(example: Scenario) -> None:
    """Makes a page's example the scenario, unless the visitor has already chosen or edited one."""
    now = visit()
    if not now.page.path and scenario() == example:
        now.opening = example
    if scenario() == now.opening and not (now.baseline or now.saved):
        if example != now.opening:
            load(example)
        now.opening = example


def follow_history() -> None:
    """Restores the inputs from the address after Back or Forward, so that Back undoes a change."""
    link = st.query_params.to_dict()
    if "v" in link and internals.came_by_history():
        now, then = visit(), _from_link(link)
        in_link = {name.partition(".")[0] for name in link if "." in name}
        now.forms = {
            key: kept for key, kept in now.forms.items() if key not in in_link
        } | then.forms
        now.saved, now.link = then.saved, then.link
        # Only a link that this visit wrote for the visitor's own work may change that work.
        key, own_comparisons = now.own_links.get(_hash_of(link), ("", False))
        if key != now.open_key:
            now.origin = then.origin
        now.open_key, now.linked_key = key if key in now.work.assets else "", ""
        now.linked_comparisons = None if own_comparisons else then.linked_comparisons
        # Another asset's baseline was never in this link, so its absence does not unpin it.
        if then.baseline or now.baseline_in_use or not own_comparisons:
            now.baseline = then.baseline


def _hash_of(link: dict[str, str]) -> int:
    return hash(frozenset(link.items()))


def _other_prefixes() -> list[str]:
    return ["baseline.", *(f"saved{number}." for number in range(1, MOST_SAVED + 1))]


@dataclass
class _LeftOut:
    count: int = 0


def _fitted(link: dict[str, str], comparisons: list[dict[str, str]]) -> dict[str, str]:
    """Packs a link with as many of the comparisons as fit, and says so if some do not."""
    for count in range(len(comparisons), -1, -1):
        included = {name: text for each in comparisons[:count] for name, text in each.items()}
        fitted = _packed_links.packed(link | included)
        if len(urlencode(fitted)) <= _packed_links.LONGEST_LINK:
            break
    told, left_out = memory(_LeftOut), len(comparisons) - count
    if left_out and left_out != told.count:
        # The page's notices have been drawn by now.
        st.toast(
            f"A link holds {_packed_links.LONGEST_LINK:,} characters, so this one leaves out "
            f"{counted(left_out, 'kept scenario')}. Save to a file to share them all.",
            duration="infinite",
        )
    told.count = left_out
    return fitted


def write_link() -> None:
    now, present = visit(), scenario()
    shown = {
        "tab": now.page.tab,
        "view": now.page.question,
        "present": "1" if now.presenting else "",
        "asset": now.open_key or now.linked_key,
    }
    link = storage.scenario_link(present) | {name: text for name, text in shown.items() if text}
    for key in sorted(now.page.forms & now.forms.keys()):
        link |= storage.to_link(now.forms[key], f"{key}.")
    others = zip(_other_prefixes(), [now.baseline_in_use, *now.saved], strict=False)
    link = _fitted(link, [storage.to_link(s, prefix, present) for prefix, s in others if s])
    now.own_links[_hash_of(link)] = now.open_key, now.linked_comparisons is None
    # A quick second step reports an address that the first has since changed.
    if not link == now.written == st.query_params.to_dict():
        now.written = link
        st.query_params.from_dict(link)


def scenario() -> Scenario:
    return cast(Scenario, visit().forms[SCENARIO])


def form(key: str, default: AnyForm) -> AnyForm:
    """Returns a page's own inputs, which are read from the link at first and then kept in it."""
    now, prefix = visit(), f"{key}."
    if key not in now.forms:
        now.forms[key] = default
        given = {name: now.link.pop(name) for name in list(now.link) if name.startswith(prefix)}
        try:
            if given:
                now.forms[key] = storage.from_link(type(default), given, prefix)
        except InputError as error:
            tell(f"The link's settings for this page could not be used. {error}", "error")
    now.page.forms.add(key)
    return cast(AnyForm, now.forms[key])


def scenario_as(kind: str | None) -> Scenario:
    """Returns the scenario under the given kind of maintenance, or under its own for None."""
    return scenario().edited("kind", kind) if kind else scenario()


def store(key: str, value: Form) -> None:
    now = visit()
    if isinstance(value, Scenario):
        if value.unit != scenario().unit:
            _forget_tried_intervals()
        # The name is what ties a baseline to its asset, so the two are renamed together.
        if now.open_key and (pinned := now.baseline_in_use) and pinned.name != value.name:
            now.baseline = replace(pinned, name=value.name)
    now.forms[key] = value


def edit(key: str, name: str, value: Any) -> None:
    store(key, visit().forms[key].edited(name, value))


def load(new: Scenario) -> None:
    """Shows another scenario, outside the visitor's list. The asset that was open stays there."""
    _forget_tried_intervals()
    now = visit()
    if now.open_key in now.work.assets:
        now.work.assets.edit(now.open_key, scenario())
    now.origin = now.forms[SCENARIO] = new
    now.opening, now.open_key, now.linked_key = None, "", ""


def _forget_tried_intervals() -> None:
    forms = visit().forms
    for key in [key for key in forms if key.startswith("try-")]:
        del forms[key]


def go_to(path: str) -> None:
    visit().bound_for = path


def tell(message: str, tone: str = "info") -> None:
    """Show a message at the top of the page, once."""
    visit().notices.append((tone, message))


def offer(message: str, label: str, take: Callable[[], object]) -> None:
    """Show a message with a button at the top of the page, once."""
    visit().offer = Offer(message, label, take)


@contextmanager
def previewing(shown: Preview) -> Iterator[None]:
    """Gives this thread a copy of the inputs, and sends its answer and main chart to `shown`.

    The visit itself must not change even for a moment, because a click starts a full run in another
    thread at once. That run would take the previewed value for the user's, or lose its own edit.
    """
    now = visit()
    page = replace(now.page, preview=shown)
    token = _copy.set(replace(now, forms=dict(now.forms), notices=[], page=page))
    try:
        yield
    finally:
        _copy.reset(token)


def end_any_preview() -> None:
    if visit().page.preview:
        raise PreviewEnds


def _sliders() -> object:
    return scenario().job_inputs, scenario().offered_goals


def guarded(action: Callable[..., object], *args: Any, step: bool = False) -> Callable[[], None]:
    """Wraps a widget's callback, so that bad input shows a message and changes nothing.

    The whole page is then drawn again, unless `step` says that only the results change.
    """

    def callback() -> None:
        now, sliders = visit(), _sliders()
        try:
            action(*args)
        except InputError as error:
            tell(f"{error} Nothing was changed.", "error")
        now.page.behind = True
        if (
            not (step and now.page.results.ready)
            or now.notices
            or now.offer
            # Only a full run takes away the message about an earlier mistake.
            or any(tone == "error" for tone, _ in now.page.notices)
            or _sliders() != sliders
        ):
            st.rerun()

    return callback


def solved(study: Callable[..., Result], *inputs: Hashable) -> Result:
    """Returns a study, reusing a recent one so that a release need not repeat a drag's work."""
    latest, key = visit().studies, (study, *inputs)
    latest[key] = latest.pop(key) if key in latest else study(*inputs)
    if len(latest) > _MOST_STUDIES:
        del latest[next(iter(latest))]
    return cast(Result, latest[key])


def remembered(name: str, depends_on: Hashable, compute: Callable[[], Result]) -> Result:
    """Caches one result under `name` for this visitor alone. An InputError is cached too."""
    results = visit().results
    if name not in results or results[name][0] != depends_on:
        try:
            results[name] = depends_on, compute()
        except InputError as error:
            results[name] = depends_on, error
    result = results[name][1]
    if isinstance(result, InputError):
        raise result.with_traceback(None)
    return cast(Result, result)
