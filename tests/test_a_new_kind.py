"""The manual's promise that a policy is one class and one Kind, tried on a copy of the app."""

import doctest
import shutil
import subprocess
import sys

from tests.pages.driver import ROOT

VISIT = """
import pmcore as pm
from pages.present.brief import decision_brief
from pmcore.scenario.storage import scenario_link
from pmcore.studies.comparison import Comparison
from tests.pages.driver import Visitor

valve = pm.Scenario(kind="swap", today=4000, age=300)
headline = f"Swap every {pm.decide(valve).interval:,.0f}"[:12]
visitor = Visitor(link=scenario_link(valve))
assert headline in visitor.text, visitor.text
assert "A cycle holds one swap" in visitor.unfold().app.markdown[-1].value
for path in ("compare", "strategies", "sensitivity", "outlook"):
    for view in visitor.go(path).each_view():
        for tab in view.tabs:
            assert view.tab(tab).charts and not view.errors, (path, tab, view.errors)
assert b"stays hidden until the next swap" in decision_brief(Comparison(valve), None)
rows = b"Name,Kind,Mean life,Wear-out,Planned cost,Cost of downtime,Today\\n"
rows += b"V,Swap at each check,7000,2.5,2500,150,9000\\n"
assert list(pm.decide(pm.read_register(rows)).action) == ["change"]
"""


def test_the_manuals_example_works_on_every_page(tmp_path):
    for name in ("pmcore", "pages", "tests/pages"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("app.py", "tests/__init__.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    examples = doctest.DocTestParser().get_examples((ROOT / "docs/extending.md").read_text("utf-8"))
    wanted = ("from pmcore.policies", "@dataclass", "swap =")
    source = "".join(each.source for each in examples if each.source.startswith(wanted))
    with (tmp_path / "pmcore/scenario/kinds.py").open("a", encoding="utf-8") as kinds:
        kinds.write(f"\n{source.replace('pm.Weibull', 'Lifetime')}KINDS['swap'] = swap\n")
    run = subprocess.run(
        [sys.executable, "-c", VISIT], cwd=tmp_path, capture_output=True, text=True
    )
    assert not run.returncode, run.stderr[-3000:]
