"""Released imports whose names now live elsewhere. They still work, and give the same objects."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec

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
    "fleet.plant": "fleet.curves fleet.shutdowns",
    "kinds": "scenario.kinds",
    "lifetimes": "lifetimes.base lifetimes.distribution lifetimes.mixture lifetimes.normal errors",
    "likelihood": "fitting.likelihood",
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
    "scenario": "scenario.model scenario.relevant scenario.units scenario.inputs",
    "scenario.typed": "scenario.inputs units",
    "scenario_inputs": "scenario.inputs",
    "sensitivity": "studies.sensitivity optimum",
    "storage": "scenario.storage",
    "studies.comparison": "planning.uneven",
    "sums": "policies.sums",
    "survival_curve": "fitting.survival_curve",
    "tables.delimited": "tables.cells",
    "tables.workbooks.ods": "tables.workbooks.markup",
    "uncertainty": "studies.uncertainty",
}


def keep_released_imports() -> None:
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
