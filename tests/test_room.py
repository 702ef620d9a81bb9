from concurrent.futures import ThreadPoolExecutor

from tests.benchmarks.room import crowd
from tests.browser.harness import serve


def test_visitors_who_arrive_together_each_see_only_their_own_values():
    # The browser tests may have left an event loop running in this thread.
    with serve() as server, ThreadPoolExecutor(1) as thread:
        assert len(thread.submit(crowd, server.url, visitors=6, moves=4).result()) == 24
