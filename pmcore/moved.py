"""Released names that have since moved or been renamed. They still work as they did."""

import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from operator import attrgetter
from typing import Any

# Each released module, and the modules that now hold its names.
MOVED = {
    "comparison": "studies.comparison optimum",
    "examples": "scenario.examples",
    "families": "lifetimes.families",
    "fitting": "fitting.fits",
    "fleet": "fleet.totals economics forms",
    "fleet.register": (
        "fleet.columns fitting.group_fits forms lifetimes.base tables.cells tables.table units"
    ),
    "fleet.totals": "forms",
    "fleet.plant": "fleet.budget_cut fleet.lines fleet.curves fleet.shutdowns",
    "kinds": "scenario.kinds criteria arrays",
    "lifetimes": "lifetimes.base lifetimes.distribution lifetimes.mixture lifetimes.normal errors",
    "likelihood": "fitting.likelihood",
    "plan": "job_calendar",
    "planning.courses": "planning.timelines",
    "policies": "policies.base policies.block policies.failure_finding policies.wear policies.sums",
    "records.cells": "tables.cells tables.dates",
    "records.delimited": "tables.delimited tables.code_pages tables.cells",
    "records.layouts": "records.conversion records.meaning.statuses",
    "records.limits": "tables.limits",
    "records.logs": "records.spending",
    "records.model": "tables.questions",
    "records.roles": "records.meaning.roles records.meaning.columns records.meaning.statuses",
    "records.table": "tables.table",
    "records.vocabulary": "records.meaning.vocabulary records.meaning.statuses",
    "records.workbooks": "tables.workbooks",
    "register": "fleet.register fleet.totals fitting records.meaning.vocabulary tables.cells",
    "register_samples": "fleet.samples",
    "renewal": "lifetimes.renewal",
    "scenario.model": "scenario._engine_terms scenario._limits",
    "scenario": "scenario.model scenario.relevant_inputs scenario.units scenario.inputs",
    "scenario.further": "scenario.inputs",
    "scenario.inputs": "forms errors lifetimes.families scenario.kinds",
    "scenario.kinds": "criteria arrays",
    "scenario.relevant": "scenario.relevant_inputs",
    "scenario.typed": "scenario.inputs units",
    "scenario_inputs": "scenario.inputs forms errors lifetimes.families scenario.kinds",
    "sensitivity": "studies.sensitivity optimum",
    "storage": "scenario.storage",
    "studies.comparison": "planning.uneven",
    "sums": "policies.sums",
    "survival_curve": "fitting.survival_curve",
    "tables.delimited": "tables.cells",
    "tables.workbooks.ods": "tables.workbooks.markup",
    "uncertainty": "studies.uncertainty",
}

# By the module that now holds them, the released names and the present ones.
_RENAMED = {
    "fitting.fits": {"Summit": "LikelihoodPeak"},
    "forms": {"ask_too": "added_field"},
    "planning.timelines": {"course_of": "timeline_of"}
    | {
        f"{sort}Course": f"{sort}Timeline"
        for sort in ("", "Age", "Calendar", "Block", "Minimal", "Defect", "Hidden", "Condition")
    },
    "scenario.inputs": {"FurtherInputs": "ScenarioInputs"},
    "scenario.relevant_inputs": {"Relevant": "RelevantInputs"},
    "scenario.units": {"Measured": "InOwnUnit"},
    "studies.outlook": {"Onward": "AssetOutlook"},
}

# Each function or class with an argument or attribute that was released under another name.
_RENAMED_ARGUMENTS = {"fitting.fits.Fit": ("summit", "peak")} | dict.fromkeys(
    (
        "planning.expected.Expected",
        "planning.expected.by_each",
        "planning.paths.simulate",
        "planning.paths.simulated_rows",
        "planning.units.units_of",
        "planning.waiting.longest_wait",
        "studies.outlook.AssetOutlook",
    ),
    ("course", "timeline"),
)


def _also_taking(function: Callable[..., Any], old: str, new: str) -> Callable[..., Any]:
    @wraps(function)
    def with_either_name(*args: Any, **keywords: Any) -> Any:
        if old in keywords:
            keywords[new] = keywords.pop(old)
        return function(*args, **keywords)

    return with_either_name


def _keep_released_arguments() -> None:
    for path, (old, new) in _RENAMED_ARGUMENTS.items():
        home, _, name = path.rpartition(".")
        module = import_module(f"pmcore.{home}")
        found: Any = getattr(module, name)
        if isinstance(found, type):
            found.__init__ = _also_taking(found.__init__, old, new)  # type: ignore[misc]
            setattr(found, old, property(attrgetter(new)))
        else:
            setattr(module, name, _also_taking(found, old, new))


def keep_released_imports() -> None:
    """Make every released import, name and keyword argument work."""
    _keep_released_arguments()
    for home, renamed in _RENAMED.items():
        names = vars(import_module(f"pmcore.{home}"))
        names |= {old: names[new] for old, new in renamed.items()}
    for old, homes in MOVED.items():
        name = f"pmcore.{old}"
        if name not in sys.modules and not find_spec(name):
            parent, _, leaf = name.rpartition(".")
            sys.modules[name] = module_from_spec(ModuleSpec(name, None))
            setattr(sys.modules[parent], leaf, sys.modules[name])
        names = vars(import_module(name))
        for home in homes.split():
            for key, value in vars(import_module(f"pmcore.{home}")).items():
                if not key.startswith("__"):
                    names.setdefault(key, value)
