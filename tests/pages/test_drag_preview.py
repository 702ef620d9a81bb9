"""How the server previews a slider's steps, and when it gives way."""

import random
from copy import copy
from functools import partial
from itertools import count
from threading import Thread
from types import SimpleNamespace

import pytest
import streamlit as st

from pages.kit import drag_preview, internals, page, state
from pages.kit.visit import SCENARIO, OpenPage, Slider, Visit


@pytest.fixture
def visit():
    st.session_state["visit"] = made = Visit(page=OpenPage("compare"))
    positions = {f"{cost:,}": cost for cost in range(1000, 41_000, 1000)}
    made.page.sliders["cost"] = Slider(positions, partial(state.edit, SCENARIO, "corrective_cost"))
    made.page.live = lambda: page.answer(f"It costs {state.scenario().corrective_cost}.", "", [])
    yield made
    del st.session_state["visit"]


def test_an_edit_that_comes_during_a_preview_is_kept_and_takes_nothing_from_it(visit):
    seen = []

    def click():
        seen.append((state.scenario().corrective_cost, state.visit().page.preview))
        state.edit(SCENARIO, "mean_life", 1234)

    def results():
        # Streamlit starts a full run in a new thread, without waiting for the old one to stop.
        other_run = Thread(target=click)
        other_run.start()
        other_run.join()
        page.answer(f"It costs {state.scenario().corrective_cost}.", "", [])

    visit.page.live = results
    assert "It costs 9000" in drag_preview.preview("cost", "9,000")["head"]
    assert seen == [(6000, None)]
    assert (state.scenario().corrective_cost, state.scenario().mean_life) == (6000, 1234)


@pytest.fixture
def reply(visit, monkeypatch):
    """Gives the batches for a request, on a clock by which each step takes 10 ms."""

    def batches(offsets, *, ahead=False, others=False, waits=False):
        clock = partial(next, count(0, 0.01))
        monkeypatch.setattr(drag_preview, "time", SimpleNamespace(perf_counter=clock))
        monkeypatch.setattr(internals, "others_are_running", lambda: others)
        monkeypatch.setattr(internals, "a_request_waits", lambda: waits)
        moved = {"key": "cost", "value": "6,000", "offsets": offsets, "ahead": ahead}
        return list(drag_preview._batches(moved))

    return batches


def test_one_request_brings_the_whole_track_in_growing_batches(reply):
    offsets = sorted(range(-50, 50), key=abs)
    batches = reply(offsets, ahead=True)
    previews = {place: each for batch in batches for place, each in batch["previews"].items()}
    assert list(previews) == [5 + offset for offset in offsets if 0 <= 5 + offset < 40]
    assert all(f"costs {1000 * (place + 1)}.0" in each["head"] for place, each in previews.items())
    assert len(batches[0]["previews"]) < len(batches[1]["previews"])
    assert [bool(batch.get("last")) for batch in batches[-2:]] == [False, True]


def unpacked(old, difference):
    if isinstance(difference, list):
        return difference[0]
    new = copy(old)
    for key, part in difference.items():
        new[key] = unpacked(old[key], part)
    return new


def test_packed_previews_unpack_to_what_they_were():
    rng = random.Random(3)

    def anything(depth):
        kind = rng.randrange(3) if depth else 0
        if kind == 1:
            return {key: anything(depth - 1) for key in rng.choice(["ab", "ab", "ba", "a", ""])}
        if kind == 2:
            return [anything(depth - 1) for _ in range(rng.choice([0, 2, 2, 3]))]
        return rng.choice([None, 2.5, "text", [1, None], [1, 2]])

    previews, last = {place: anything(4) for place in range(2000)}, None
    for place, difference in drag_preview.packed(previews):
        last = unpacked(last, difference)
        assert last == previews.pop(place)
    assert not previews


def test_what_two_previews_share_is_sent_once():
    one, two = ({"chart": {"data": [{"x": [1, 2], "y": [3, y]}]}} for y in (4, 5))
    assert drag_preview.packed({7: one, 8: two}) == [
        (7, [one]),
        (8, {"chart": {"data": {0: {"y": [[3, 5]]}}}}),
    ]


def test_a_reply_ends_when_the_visitor_asks_for_something_else(reply):
    (batch,) = reply(list(range(30)), waits=True)
    assert list(batch["previews"]) == [5]


@pytest.mark.parametrize(("ahead", "places"), [(True, []), (False, [5, 6])])
def test_beside_other_visitors_only_a_held_slider_gets_a_few_steps(reply, ahead, places):
    (batch,) = reply(list(range(30)), ahead=ahead, others=True)
    assert (list(batch["previews"]), batch["busy"]) == (places, True)
