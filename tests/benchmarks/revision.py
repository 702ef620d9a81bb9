"""One Weibull optimum, against the same in an earlier commit.

python -m tests.benchmarks.revision COMMIT
"""

import subprocess
import sys
import tempfile
from statistics import median

from tests.browser.harness import ROOT

TIMED = """
import timeit, pmcore as pm
def solve():
    prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    pm.optimise(pm.AgeReplacement(pm.Weibull(2.5, 1000.0)), prices, pm.Cost())
print(min(timeit.repeat(solve, number=1, repeat=500)))
"""


def main(commit):
    with tempfile.TemporaryDirectory() as earlier:
        archive = subprocess.check_output(["git", "archive", commit, "pmcore"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive, check=True)
        rounds = [
            [
                float(subprocess.check_output([sys.executable, "-c", TIMED], cwd=each))
                for each in (ROOT, earlier)
            ]
            for _ in range(9)
        ]
    now, then = map(median, zip(*rounds, strict=True))
    print(f"Now {1e3 * now:.2f} ms, then {1e3 * then:.2f} ms, ratio {now / then:.2f}")


if __name__ == "__main__":
    main(sys.argv[1])
