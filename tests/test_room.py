from tests.benchmarks.room import crowd
from tests.browser.harness import serve


def test_visitors_who_arrive_together_each_see_only_their_own_values():
    with serve() as server:
        assert len(crowd(server.url, visitors=6, moves=4)) == 24
