import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import pmcore as pm
from pmcore.moved import _RENAMED_ARGUMENTS
from tests.released import parameters

RENAMED_ARGUMENTS = {path.split(".")[-1]: names for path, names in _RENAMED_ARGUMENTS.items()}
LINES = (Path(__file__).parents[1] / "fixtures/released-imports.txt").read_text().splitlines()
RELEASED = {module: names.split() for module, names in (line.split(":") for line in LINES)}


@pytest.mark.parametrize("module", RELEASED)
def test_every_released_name_is_the_object_that_is_in_use(module):
    for name in RELEASED[module]:
        found = getattr(import_module(module), name)
        if callable(found) and getattr(found, "__name__", "") == name:
            assert getattr(sys.modules[found.__module__], name) is found


@pytest.mark.parametrize("old", ["kinds", "register", "records.table"])
def test_a_moved_module_can_be_the_first_import(old):
    name = RELEASED[f"pmcore.{old}"][0]
    code = f"from pmcore.{old} import {name}; import pmcore; assert pmcore.{old}.{name} is {name}"
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)


def _broken(line):
    module, path, *promised = line.split()
    try:
        found = import_module(module)
        for name in path.split("."):
            fields = getattr(found, "__dataclass_fields__", ())
            found = None if name in fields else getattr(found, name)
    except (ImportError, AttributeError):
        return "is gone"
    now = parameters(found) if promised else []
    if renamed := RENAMED_ARGUMENTS.get(getattr(found, "__name__", "")):
        now = [each.replace(renamed[1], renamed[0]) for each in now]
    # An argument with a leading underscore promises only its place.
    now, promised = ([re.sub(r"^_\w+", "_", each) for each in names] for names in (now, promised))
    by_place, then = ([p.rstrip("=") for p in each if p[0] != "*"] for each in (now, promised))
    if by_place[: len(then)] != then:
        return f"takes {by_place}"
    names, old = ({p.strip("*="): p.endswith("=") for p in each} for each in (now, promised))
    if lost := old.keys() - names.keys():
        return f"no longer takes {lost}"
    if needed := [name for name in names if not names[name] and old.get(name, True)]:
        return f"now needs {needed}"
    return ""


@pytest.mark.parametrize("release", [1, 2])
def test_every_released_call_still_works(release):
    lines = (
        (Path(__file__).parents[1] / f"fixtures/released-{release}.txt").read_text().splitlines()
    )
    broken = {" ".join(line.split()[:2]): why for line in lines if (why := _broken(line))}
    assert not broken


def test_a_renamed_argument_still_takes_its_released_name():
    from pmcore.planning.courses import course_of

    from pmcore.planning.units import units_of

    course = course_of(pm.AgeReplacement(pm.Weibull(2, 100)), 50)
    assert units_of(course=course, age=[10, 10, 20]).counts.tolist() == [2, 1]
    fit = pm.fit(pm.Records([1, 2, 4], [1, 2, 4]))
    assert pm.Fit(fit.life, 0, 0, 3, summit=fit.summit).peak is fit.peak
