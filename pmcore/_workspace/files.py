"""All of a user's work as one file."""

import json

from pmcore._workspace.asset_list import Entry
from pmcore._workspace.contents import ASSET, SETTINGS, Workspace
from pmcore.errors import InputError
from pmcore.fleet.register import MOST_ASSETS
from pmcore.scenario import storage

FORMAT = "pm-explorer-assets"
LARGEST_FILE = 50 * 1024 * 1024
# A small file of nothing but brackets would take gigabytes to parse.
_MOST_VALUES, _MOST_BRACKETS = 3_000_000, 300_000
# Each asset may have a records file of its own, and there are a few settings.
_MOST_ITEMS = 2 * MOST_ASSETS + len(SETTINGS)
_TOO_MUCH = f"This file holds more than a list of {MOST_ASSETS:,} assets can."


def save_workspace(workspace: Workspace) -> bytes:
    """The assets, kept scenarios, records and readings, as JSON with an item a line.

    >>> from pmcore import Scenario
    >>> work = Workspace()
    >>> keys = work.assets.add([Entry(Scenario(name="Pump"))])
    >>> [entry.scenario.name for entry in load_workspace(save_workspace(work)).assets]
    ['Pump']
    """
    lines = (
        f"{json.dumps(name)}:{json.dumps(workspace.item(name), separators=(',', ':'))}"
        for name in workspace.names()
    )
    head = f'{{"format":"{FORMAT}","version":{storage.VERSION},"items":{{\n'
    data = (head + ",\n".join(lines) + "\n}}\n").encode()
    if len(data) > LARGEST_FILE:
        raise InputError(
            "Your work would make a file of over 50 MB, which could not be opened again. Remove "
            "a records file first."
        )
    return data


def load_workspace(data: bytes) -> Workspace:
    """Read what `save_workspace` wrote. A scenario file of any version gives a list of one."""
    if len(data) > LARGEST_FILE:
        raise InputError("This file is over 50 MB, which is the limit for a saved list.")
    if data.count(b",") > _MOST_VALUES or data.count(b"[") + data.count(b"{") > _MOST_BRACKETS:
        raise InputError(_TOO_MUCH)
    content, workspace = storage._parsed_json(data), Workspace()
    if isinstance(content, dict) and content.get("format") == storage.FORMAT:
        scenario = storage.load_scenario(data)
        (workspace.chosen,) = workspace.assets.add([Entry(scenario)])
        workspace.currency = scenario.currency
        return workspace
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError("This is not a file that PM Explorer saved.")
    storage._check_version("version", content.get("version"))
    if not isinstance(items := content.get("items"), dict):
        raise InputError("This file is damaged: it has no items.")
    if sum(name.startswith(ASSET) for name in items) > MOST_ASSETS:
        raise InputError(f"This file has over {MOST_ASSETS:,} assets, which is the limit.")
    if len(items) > _MOST_ITEMS:
        raise InputError(_TOO_MUCH)
    workspace.take(items)
    return workspace
