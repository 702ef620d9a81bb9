"""Twenty visitors at once on loopback, each moving a slider fifty times, in repeated rounds.
Then all of them hold a slider and move it for fifteen seconds, and let go. Last, half of them move
sliders while the other half idle, and then while that half fetch ahead for a slider they point at.

Each visitor speaks Streamlit's own protocol, as a browser would, and never pauses to think.

python -m tests.benchmarks.room [ROUNDS]
"""

import asyncio
import html
import json
import sys
import time
from contextlib import suppress
from urllib.parse import parse_qsl, urlencode

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

import pmcore as pm
from pages.present.phrasing import money
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.storage import scenario_from_link, scenario_link
from pmcore.studies.comparison import Comparison
from tests.browser.harness import serve

VISITORS, MOVES = 20, 50
# As in pages/web/drag_preview.js.
_PAUSES = (1, 5, 20)
_SLIDERS = ("corrective_cost", "preventive_cost", "downtime_cost")


class Guest:
    def __init__(self, socket, scenario):
        self.socket, self.query, self.page = socket, urlencode(scenario_link(scenario)), ""
        self.sliders, self.text, self.hand, self.previews = {}, "", None, []
        self.busy = False

    async def run(self, name=None, position=None):
        request = BackMsg()
        request.rerun_script.query_string = self.query
        request.rerun_script.page_script_hash = self.page
        if name:
            slider, request.rerun_script.fragment_id = self.sliders[name]
            state = request.rerun_script.widget_states.widgets.add(id=slider.id)
            state.string_array_value.data.append(position)
        await self._ask(request)

    async def hold(self, name, position, offsets=range(6), ahead=False):
        request, (component, fragment) = BackMsg(), self.hand
        rerun = request.rerun_script
        rerun.query_string, rerun.page_script_hash, rerun.fragment_id = (
            self.query,
            self.page,
            fragment,
        )
        report = {"key": f"scenario-{name}", "value": position, "offsets": list(offsets)}
        report["ahead"] = ahead
        trigger = rerun.widget_states.widgets.add(
            id=f"$$STREAMLIT_INTERNAL_KEY_{component}__events"
        )
        trigger.json_trigger_value = json.dumps([{"event": "moved", "value": report}])
        self.previews = []
        await self._ask(request)

    async def _ask(self, request):
        await self.socket.send(request.SerializeToString())
        self.text = ""
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(), 120))
            match message.WhichOneof("type"):
                case "navigation":
                    self.page = message.navigation.page_script_hash
                case "page_info_changed":
                    self.query = message.page_info_changed.query_string
                case "delta":
                    self._see(message.delta)
                case "script_finished" if (
                    message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
                ):
                    return

    def _see(self, delta):
        element = delta.new_element
        assert not element.HasField("exception"), element.exception
        self.text += html.unescape(element.html.body)
        if element.bidi_component.id.endswith("-drag"):
            self.hand = element.bidi_component.id, delta.fragment_id
        if element.HasField("text"):
            reply = json.loads(element.text.body)
            self.previews, self.busy = self.previews + reply["previews"], reply.get("busy")
        if element.HasField("slider"):
            name = element.slider.id.rpartition("--")[0].rpartition("-")[2]
            self.sliders[name] = element.slider, delta.fragment_id


async def visitor(url, number, moves):
    rng, kind = np.random.default_rng(number), list(KINDS)[number % len(KINDS)]
    scenario = pm.Scenario(name=f"Asset {number}.", kind=kind, mean_life=5000 + 137 * number)
    address = url.replace("http", "ws") + "/_stcore/stream"
    async with connect(address, max_size=None, proxy=None) as socket:
        guest, waits, seen = Guest(socket, scenario), [], []
        await guest.run()
        for _ in range(moves):
            name = rng.choice([name for name in _SLIDERS if name in guest.sliders])
            positions = {
                position: float(position.replace(",", ""))
                for position in guest.sliders[name][0].options
            }
            position = rng.choice(
                [r for r in list(positions)[20:80] if positions[r] != getattr(scenario, name)]
            )
            scenario, start = scenario.edited(name, positions[position]), time.perf_counter()
            await guest.run(name, position)
            waits.append(time.perf_counter() - start)
            seen.append((scenario, guest.query, guest.text))
        return waits, seen


def crowd(url, visitors=VISITORS, moves=MOVES):
    """Every wait, after checking that each visitor always saw their own scenario's answer."""

    async def together():
        return await asyncio.gather(*(visitor(url, n, moves) for n in range(visitors)))

    results = asyncio.run(together())
    for scenario, query, text in (step for _, seen in results for step in seen):
        assert scenario_from_link(dict(parse_qsl(query))) == scenario
        assert scenario.name in text
        assert money(Comparison(scenario).advised.cost, "$") in text
    return np.concatenate([waits for waits, _ in results])


async def dragger(url, number, seconds):
    scenario, name = (
        pm.Scenario(name=f"Asset {number}.", mean_life=5000 + 137 * number),
        _SLIDERS[0],
    )
    address = url.replace("http", "ws") + "/_stcore/stream"
    async with connect(address, max_size=None, proxy=None) as socket:
        guest, waits = Guest(socket, scenario), []
        await guest.run()
        positions, began = list(guest.sliders[name][0].options), time.perf_counter()
        while (start := time.perf_counter()) - began < seconds:
            place = 30 + (number + 7 * len(waits)) % 50
            await guest.hold(name, positions[place])
            waits.append(time.perf_counter() - start)
            first, (whole,) = guest.previews[0]
            assert first == place
            assert scenario.name in whole["head"]
        await guest.run(name, positions[80])
        assert dict(parse_qsl(guest.query))[name] == positions[80].replace(",", "")
        third = max(len(waits) // 3, 1)
        return np.median(waits[:third]), np.median(waits[-third:]), time.perf_counter() - start


def dragging_crowd(url, visitors=VISITORS, seconds=15):
    """The median wait early in the drag, late in it, and for the release."""

    async def together():
        return await asyncio.gather(*(dragger(url, n, seconds) for n in range(visitors)))

    return np.median(asyncio.run(together()), axis=0)


async def pointer(url, opened, done, fetching):
    """Points at a slider until `done`, and never has enough. Returns how many previews came."""
    address, name, count = url.replace("http", "ws") + "/_stcore/stream", _SLIDERS[0], 0
    async with connect(address, max_size=None, proxy=None) as socket:
        guest = Guest(socket, pm.Scenario())
        await guest.run()
        await opened.wait()
        position, refusals = guest.sliders[name][0].options[20], 0
        while fetching and not done.is_set():
            await guest.hold(name, position, range(-20, 80), ahead=True)
            count += len(guest.previews)
            refusals = min(refusals + 1, len(_PAUSES)) if guest.busy else 0
            if refusals:
                with suppress(TimeoutError):
                    await asyncio.wait_for(done.wait(), _PAUSES[refusals - 1])
        await done.wait()
    return count


def beside_pointers(url, fetching, each=VISITORS // 2, moves=15):
    """The waits of those who move sliders, and the count of previews that the others fetched."""

    async def together():
        opened, done = asyncio.Barrier(each + 1), asyncio.Event()
        pointers = asyncio.gather(*(pointer(url, opened, done, fetching) for _ in range(each)))
        await opened.wait()
        results = await asyncio.gather(*(visitor(url, n, moves) for n in range(each)))
        done.set()
        return [wait for waits, _ in results for wait in waits], sum(await pointers)

    return asyncio.run(together())


def fetching_ahead(url, rounds):
    """Times pairs of trials, with the order swapped each time, so that a drift in speed cancels."""
    waits, fetched = {False: [], True: []}, 0
    for fetching in (False, True, True, False) * rounds:
        more, count = beside_pointers(url, fetching)
        waits[fetching].append(np.median(more))
        fetched += count
    idle, beside = (1e3 * np.median(each) for each in waits.values())
    low, middle, high = np.quantile(np.divide(waits[True], waits[False]), [0, 0.5, 1])
    print(
        f"A step beside idle visitors: {idle:.0f} ms. Beside visitors who fetch ahead: "
        f"{beside:.0f} ms, while they got {fetched} previews. "
        f"The ratio within a pair: {middle:.2f}, from {low:.2f} to {high:.2f}."
    )


def main(rounds):
    with serve() as server:
        process = psutil.Process(server.pid)
        alone = np.median(crowd(server.url, visitors=1))
        print(f"One visitor: median {1e3 * alone:.0f} ms, {process.memory_info().rss >> 20} MB")
        for number in range(1, rounds + 1):
            middle, slow = 1e3 * np.quantile(crowd(server.url), [0.5, 0.95])
            print(
                f"Round {number}: median {middle:.0f} ms, 95th percentile {slow:.0f} ms, "
                f"{process.memory_info().rss >> 20} MB",
                flush=True,
            )
        early, late, release = 1e3 * dragging_crowd(server.url)
        print(f"Dragging: {early:.0f} ms at first, {late:.0f} ms at last, release {release:.0f} ms")
        fetching_ahead(server.url, rounds + 2)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 3)
