"""How many small faults in the decision, the fleet, planning and the wording the tests notice.

    python -m tests.benchmarks.mutation [--sample 100] [--seed 0] [--only 3 17] [TEST ...]

It works on a temporary copy of the tree, and needs `os.fork`. The tests run once to show which of
them reach each line. Each mutant then meets the quickest of those, up to `--seconds` of them, so
the share caught is a lower bound. The sample depends on the seed and on the code.
"""

import argparse
import ast
import copy
import importlib
import json
import os
import random
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[2]
WORDING = ("advice", "prices", "strategy_text", "outlook_text", "fleet_text")
AREAS = {
    "decision": (0.1, ["pmcore/decision.py"]),
    "fleet": (0.25, ["pmcore/fleet/*.py"]),
    "planning": (0.25, ["pmcore/planning/*.py"]),
    "wording": (0.4, [f"pages/present/{name}.py" for name in WORDING]),
}
"""Each area's share of the sample, and its files."""
TESTS = [
    "tests/pmcore/test_decision.py",
    "tests/pmcore/fleet",
    "tests/pmcore/planning",
    "tests/pages/test_own_asset.py",
    "tests/pages/test_fleet_page.py",
    "tests/wording",
]
OPPOSITES = [
    (ast.Lt, ast.GtE),
    (ast.Gt, ast.LtE),
    (ast.Eq, ast.NotEq),
    (ast.Add, ast.Sub),
    ("min", "max"),
    ("minimum", "maximum"),
    ("argmin", "argmax"),
]
OPPOSITE = dict(OPPOSITES) | {second: first for first, second in OPPOSITES}
LIBRARIES = ("scipy.stats", "scipy.signal", "pandas", "plotly.graph_objects", "streamlit")


class Mutant(NamedTuple):
    area: str
    path: Path
    original: ast.expr
    changed: ast.expr

    def applied_to(self, source):
        lines, node = source.splitlines(keepends=True), self.original
        start = len(b"".join(lines[: node.lineno - 1])) + node.col_offset
        end = len(b"".join(lines[: node.end_lineno - 1])) + node.end_col_offset
        return source[:start] + f"({ast.unparse(self.changed)})".encode() + source[end:]


def is_text(node):
    return isinstance(node, ast.JoinedStr | ast.List | ast.Tuple) or (
        isinstance(node, ast.Constant) and isinstance(node.value, str)
    )


def reversal_of(node):
    """The expression with its sense reversed, or None if it has no direction."""
    match changed := copy.copy(node):
        case ast.Compare(ops=[*others, last]) if type(last) in OPPOSITE:
            changed.ops = [*others, OPPOSITE[type(last)]()]
        # Subtracting a string or a list only crashes, which any test would notice.
        case ast.BinOp(left, op, right) if type(op) in OPPOSITE:
            if is_text(left) or is_text(right):
                return None
            changed.op = OPPOSITE[type(op)]()
        case ast.Call(func=ast.Name(name)) if name in OPPOSITE:
            changed.func = ast.Name(OPPOSITE[name])
        case ast.Call(func=ast.Attribute(owner, name)) if name in OPPOSITE:
            changed.func = ast.Attribute(owner, OPPOSITE[name])
        case ast.IfExp(_, body, orelse):
            changed.body, changed.orelse = orelse, body
        case ast.UnaryOp(ast.Not() | ast.Invert(), operand):
            return operand
        case _:
            return None
    return changed


def sample_of(tree, size, seed):
    chosen = []
    for area, (share, patterns) in AREAS.items():
        paths = sorted(path for pattern in patterns for path in tree.glob(pattern))
        mutants = [
            Mutant(area, path, node, changed)
            for path in paths
            for node in ast.walk(ast.parse(path.read_bytes()))
            if (changed := reversal_of(node))
        ]
        chosen += random.Random(seed).sample(mutants, min(round(share * size), len(mutants)))
    return chosen


class Reach:
    """A pytest plugin that notes each test's time, and the lines of some files that it runs."""

    def __init__(self, paths, report):
        self.paths, self.report = {str(path) for path in paths}, report
        self.lines, self.tests = set(), []

    def trace(self, frame, event, _):
        if frame.f_code.co_filename not in self.paths:
            return None
        self.lines.add(f"{frame.f_code.co_filename}:{frame.f_lineno}")
        return self.trace

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item):
        self.lines, start = set(), time.process_time()
        threading.settrace(self.trace)
        sys.settrace(self.trace)
        try:
            return (yield)
        finally:
            sys.settrace(None)
            self.tests.append((time.process_time() - start, item.nodeid, list(self.lines)))

    def pytest_sessionfinish(self):
        self.report.write_text(json.dumps(self.tests))


class InOrder(NamedTuple):
    """A pytest plugin that runs only the named tests, in the order given."""

    names: tuple[str, ...]

    def pytest_collection_modifyitems(self, items):
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in self.names]


def passes(tree, arguments, plugin, limit=0):
    """Run pytest in a child process, which has the libraries loaded but none of the project."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    status = 1
    try:
        os.chdir(tree)
        for name in [name for name in sys.modules if name.partition(".")[0] == "tests"]:
            del sys.modules[name]
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        signal.alarm(limit)
        options = ["-x", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-m", "not slow"]
        status = pytest.main([*options, *arguments], [plugin])
    finally:
        os._exit(status)


def quickest_to_reach(mutant, tests, seconds):
    node, names = mutant.original, []
    lines = {f"{mutant.path}:{line}" for line in range(node.lineno, node.end_lineno + 1)}
    for duration, name, reached in tests:
        if seconds > 0 and not lines.isdisjoint(reached):
            names.append(name)
            seconds -= duration
    return tuple(names)


def is_caught(mutant, tree, names):
    source = mutant.path.read_bytes()
    Path(importlib.util.cache_from_source(mutant.path)).unlink(missing_ok=True)
    mutant.path.write_bytes(mutant.applied_to(source))
    try:
        files = sorted({name.partition("::")[0] for name in names})
        return not passes(tree, files, InOrder(names), limit=30)
    finally:
        mutant.path.write_bytes(source)


def measure(tree, options):
    mutants, report = sample_of(tree, options.sample, options.seed), tree / "reach.json"
    wanted = [path for path in options.tests if (tree / path).exists()]
    if not passes(tree, wanted, Reach([mutant.path for mutant in mutants], report)):
        sys.exit("The tests fail before anything is changed.")
    sys.dont_write_bytecode = True
    tests, tried, caught = sorted(json.loads(report.read_text())), Counter(), Counter()
    for number, mutant in enumerate(mutants):
        if options.only and number not in options.only:
            continue
        tried[mutant.area] += 1
        names = quickest_to_reach(mutant, tests, options.seconds)
        if names and is_caught(mutant, tree, names):
            caught[mutant.area] += 1
            continue
        place = f"{mutant.path.relative_to(tree)}:{mutant.original.lineno}"
        change = f"{ast.unparse(mutant.original):.90}  ->  {ast.unparse(mutant.changed):.90}"
        print(number, "survives" if names else "unreached", place, change, flush=True)
    for area, count in tried.items():
        print(f"{area}: {caught[area]} of {count} caught")
    print(f"In all: {caught.total()} of {tried.total()} caught")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tests", nargs="*", default=TESTS)
    parser.add_argument("--sample", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=2, help="of tests for each mutant")
    parser.add_argument("--only", type=int, nargs="+", help="the numbers of the mutants to try")
    options = parser.parse_args()
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    for library in LIBRARIES:
        importlib.import_module(library)
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder).resolve() / "tree"
        shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        measure(tree, options)


if __name__ == "__main__":
    main()
