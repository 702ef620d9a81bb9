"""Links with long lists of ages."""

import random
import re
import socket
import sys
import time
from dataclasses import replace
from urllib.parse import urlencode

import pytest

from pmcore import InputError, Scenario
from pmcore.scenario._packed_links import LONGEST_LINK, packed
from pmcore.scenario.storage import scenario_from_link, scenario_link, to_link
from tests.browser.harness import ROOT, serve
from tests.pages.driver import Visitor

PREFIXES = ["baseline.", "saved1.", "saved2.", "saved3.", "saved4."]
NGINX_DEFAULT = 8192


def fleet(seed, count=2000, age=lambda rng: str(rng.randrange(40_000))):
    rng = random.Random(seed)
    ages = " ".join(age(rng) for _ in range(count))
    return Scenario(name=f"Fleet {seed}", quantity=count, ages_are="listed", ages=ages)


def longest_fleet(seed):
    return fleet(seed, age=lambda rng: f"{rng.uniform(1000, 9999):.8f}")


def spelled_out(present, others=()):
    link = scenario_link(present)
    for prefix, other in zip(PREFIXES, others, strict=False):
        link |= to_link(other, prefix, present)
    return link


def shown(visitor):
    visit = visitor.app.session_state["visit"]
    return [visit.forms["scenario"], *filter(None, [visit.baseline]), *visit.saved]


def said(visitor):
    return " ".join(each.proto.body for each in visitor.app.get("html"))


def test_a_full_list_of_hours_passes_even_a_default_nginx():
    s = fleet(0)
    assert len(urlencode(scenario_link(s))) > NGINX_DEFAULT
    visitor = Visitor(link=scenario_link(s))
    assert len(f"GET /outlook?{urlencode(visitor.link)} HTTP/1.1") < NGINX_DEFAULT
    assert scenario_from_link(visitor.link) == s
    assert "the limit is" not in said(visitor)


def test_kept_scenarios_come_back_whole_and_an_equal_list_is_carried_once():
    scenarios = [fleet(0), fleet(1), replace(fleet(1), name="Same ages"), fleet(2)]
    visitor = Visitor(link=spelled_out(scenarios[0], scenarios[1:]))
    assert visitor.link["saved1.ages"] == "as.baseline.ages"
    assert shown(Visitor(link=visitor.link)) == scenarios
    assert not visitor.app.toast


def test_an_old_link_opens_whole_and_the_new_one_says_what_it_leaves_out():
    present, *others = map(longest_fleet, range(6))
    visitor = Visitor(link=spelled_out(present, others) | {"v": "2"})
    assert shown(visitor) == [present, *others]
    assert len(urlencode(visitor.link)) <= LONGEST_LINK
    carried = shown(Visitor(link=visitor.link))
    assert carried == [present, *others][: len(carried)]
    assert f"leaves out {6 - len(carried)} kept" in visitor.app.toast[0].value


def test_a_link_with_too_many_ages_keeps_them_and_says_so():
    s = fleet(0, 2001)
    visitor = Visitor(link=scenario_link(s))
    assert "lists 2,001 ages, and the limit is 2,000" in said(visitor)
    assert shown(visitor) == [s]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[:-9],
        lambda text: text[:50] + text[54:],
        lambda _: "as.nothing",
        lambda _: "zip.é",
        lambda _: packed({"ages": "1 " * 1_000_000})["ages"],
    ],
)
def test_a_spoiled_list_is_refused(spoil):
    link = packed(scenario_link(fleet(0)))
    with pytest.raises(InputError, match="cut short, damaged or too long"):
        scenario_from_link(link | {"ages": spoil(link["ages"])})


@pytest.mark.slow
def test_the_longest_old_link_passes_the_manuals_proxy_and_the_server():
    present, *others = map(longest_fleet, range(6))
    request = f"GET /?{urlencode(spelled_out(present, others))} HTTP/1.1\r\nHost: localhost\r\n"
    manual = (ROOT / "docs/serving.md").read_text("utf-8")
    assert len(request) < 1024 * int(re.search(r"header_buffers \d+ (\d+)k", manual)[1])
    launcher = [sys.executable, "-c", "from pm_explorer.launcher import main; main()"]
    with serve(launcher) as server, socket.create_connection(("localhost", server.port)) as line:
        # The server's limit applies only to a request that arrives in pieces.
        line.sendall(request.encode())
        time.sleep(0.5)
        line.sendall(b"\r\n")
        assert line.recv(100).startswith(b"HTTP/1.1 200")
