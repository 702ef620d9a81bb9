import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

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
