import subprocess
import sys
from pathlib import Path

IMPORT_ALL = """
import importlib, pkgutil, sys, pmcore
for module in pkgutil.walk_packages(pmcore.__path__, "pmcore."):
    importlib.import_module(module.name)
print(*sys.modules)
"""


def test_pmcore_needs_no_interface_and_no_peer():
    root = Path(__file__).parents[1]
    loaded = subprocess.check_output(
        [sys.executable, "-c", IMPORT_ALL], cwd=root, text=True
    ).split()
    assert "pmcore.fleet.totals" in loaded
    assert not {"streamlit", "plotly", "pages", "relife", "lifelines", "surpyval"} & set(loaded)
