"""The optimiser and the fits beside their peers. Needs the `benchmarks` extra.

python -m tests.benchmarks.engine
"""

import contextlib
import io
import subprocess
import sys
import time
import warnings
from statistics import median

import numpy as np
from scipy import optimize, special

import pmcore as pm

PEAK_MEMORY = """
import resource
from tests.benchmarks.engine import assets, ours
ours(*assets(1_000_000)).band
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def seconds(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def assets(count):
    rng = np.random.default_rng(0)
    return rng.uniform(2, 4, count), rng.uniform(500, 2000, count), rng.uniform(3, 30, count)


def ours(shape, scale, ratio):
    economics = pm.Economics(preventive_cost=1, corrective_cost=ratio)
    return pm.optimise(pm.AgeReplacement(pm.Weibull(shape, scale)), economics, pm.Cost())


def by_relife(shape, scale, ratio):
    from relife.lifetime_models import Weibull
    from relife.policies import AgeReplacementPolicy

    policy = AgeReplacementPolicy(Weibull(shape, 1 / scale))
    return policy.compute_optimal_ar(cf=ratio, cp=1 + 0 * ratio)


def by_reliability(shape, scale, ratio):
    from reliability.Repairable_systems import optimal_replacement_time

    quiet = {"show_time_plot": False, "show_ratio_plot": False, "print_results": False}
    return optimal_replacement_time(1, ratio, scale, shape, q=0, **quiet).ORT


def exact_root(shape, scale, ratio):
    def condition(t):
        uptime = special.gamma(1 + 1 / shape) * special.gammainc(1 / shape, t**shape)
        return shape * t ** (shape - 1) * uptime + np.expm1(-(t**shape)) - 1 / (ratio - 1)

    return scale * optimize.brentq(condition, 1e-6, 50, xtol=1e-15)


def speed():
    for name, problem, repeats in (
        ("One", (2.5, 1000.0, 5.0), 60),
        ("100,000", assets(100_000), 3),
    ):
        by_relife(*problem)
        peer = seconds(lambda p=problem: by_relife(*p), repeats)
        plain = seconds(lambda p=problem: ours(*p), repeats)
        banded = seconds(lambda p=problem: ours(*p).band, repeats)
        print(
            f"{name}: {1e3 * plain:.2f} ms, relife {1e3 * peer:.1f} ms, {peer / plain:.1f}x "
            f"faster; with the band {peer / banded:.1f}x"
        )


def growth():
    each = {}
    for count in (10_000, 100_000, 1_000_000):
        problem = assets(count)
        each[count] = seconds(lambda p=problem: ours(*p), 3) / count
    print(
        "Time an asset, against 10,000:", {n: round(t / each[10_000], 2) for n, t in each.items()}
    )


def memory():
    kilobytes = int(subprocess.check_output([sys.executable, "-c", PEAK_MEMORY]))
    print(f"Peak memory of the whole process for 1,000,000, bands included: {kilobytes >> 10} MB")


def accuracy():
    rng = np.random.default_rng(1)
    shapes, scales = rng.uniform(1.5, 6, 200), 10 ** rng.uniform(-1, 7, 200)
    ratios = np.exp(rng.uniform(np.log(3), np.log(1000), 200))
    cases = np.column_stack([shapes, scales, ratios]).tolist()
    solvers = {
        "ours": lambda *c: ours(*c).interval,
        "relife": by_relife,
        "reliability": by_reliability,
    }
    for name, solve in solvers.items():
        errors = []
        for case in cases:
            with contextlib.suppress(Exception), contextlib.redirect_stdout(io.StringIO()):
                errors.append(abs(float(solve(*case)) / exact_root(*case) - 1))
        within = sum(error < 1e-4 for error in errors)
        print(
            f"{name}: {within} of 200 within 0.01 %, {200 - len(errors)} raised, worst "
            f"{max(errors):.1e}"
        )


def records_file(count):
    rng = np.random.default_rng(2)
    ages, watched = 8000 * rng.weibull(2.5, count), rng.uniform(2000, 19_000, count)
    rows = (f"{min(a, w):.4f},{'F' if a < w else 'S'}" for a, w in zip(ages, watched, strict=True))
    return "\n".join(["Hours,Status", *rows]).encode()


def fits():
    import lifelines
    import surpyval

    each = {}
    for count in (10_000, 100_000, 1_000_000):
        data = records_file(count)
        each[count] = seconds(lambda d=data: pm.fit(pm.read_records(d)), 3) / count
    print(f"Read and fit 100,000 rows: {1e5 * each[100_000]:.2f} s")
    print("Time a row, against 10,000:", {n: round(t / each[10_000], 2) for n, t in each.items()})

    records = pm.read_records(records_file(100_000))
    ages, failed = np.array(records.lower), np.isfinite(records.upper)
    fitters = {
        "ours": lambda: pm.fit(records, pm.Weibull).life.shape,
        "lifelines": lambda: lifelines.WeibullFitter().fit(ages, failed).rho_,
        "surpyval": lambda: surpyval.Weibull.fit(ages, c=(~failed).astype(int)).params[1],
    }
    times = {name: seconds(work, 5) for name, work in fitters.items()}
    for name, work in fitters.items():
        print(
            f"{name}: shape {work():.5f}, {times[name]:.3f} s, "
            f"{times[name] / times['ours']:.1f}x ours"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    # Memory comes first: a child's peak starts at the size of its parent.
    for benchmark in (memory, speed, growth, accuracy, fits):
        benchmark()
