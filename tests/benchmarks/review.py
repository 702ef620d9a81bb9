"""A review by asset beside the reading of its export: at most three times as long, and linear.

python -m tests.benchmarks.review
"""

import time
import tracemalloc
from functools import partial

import numpy as np

import pmcore as pm

JOBS_AN_ASSET = 50


def export(assets):
    """Synthetic orders on machines that each have a life of their own."""
    rng = np.random.default_rng(0)
    shapes, scales = rng.uniform(0.8, 4, (assets, 1)), rng.uniform(40, 120, (assets, 1))
    lives = 1 + np.round(scales * rng.weibull(shapes, (assets, JOBS_AN_ASSET)))
    days = np.datetime64("2005-01-01") + np.minimum(lives, 120).cumsum(axis=1).astype(int)
    rows = (
        f"P-{n // JOBS_AN_ASSET},{day},{'Failure' if life < 120 else 'Preventive'},{n % 900},4"
        for n, (day, life) in enumerate(zip(days.flat, lives.flat, strict=True))
    )
    return "\n".join(["Asset,Date,Work type,Cost,Downtime (h)", *rows]).encode()


def seconds(work):
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measured(assets):
    read = partial(pm.read_records, export(assets), as_of="2022-01-01")
    review = partial(pm.review, read(), by="asset")
    reading, reviewing = seconds(read), seconds(review)
    tracemalloc.start()
    review()
    memory = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(
        f"{assets * JOBS_AN_ASSET:,} orders on {assets:,} assets: read in {reading:.2f} s, "
        f"reviewed in {reviewing:.2f} s ({reviewing / reading:.2f} times) with {memory:.0f} MB"
    )
    return np.array([reviewing, memory])


if __name__ == "__main__":
    small = measured(500)
    longer, larger = measured(2000) / small
    print(f"Four times the orders: {longer:.1f} times the time, {larger:.1f} times the memory")
