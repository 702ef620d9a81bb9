"""Scenarios as files and links, whose meaning does not depend on the examples' values.

A file spells out every field. So does a link, but for those that later versions added: it leaves
them out while they have the values that version 1 meant.
"""

import json
from collections.abc import Mapping
from typing import Any

from pmcore.errors import InputError
from pmcore.forms import AnyForm, Form, Number
from pmcore.scenario._packed_links import unpacked
from pmcore.scenario.model import Scenario

FORMAT = "pm-explorer-scenario"
VERSION = 3
_LARGEST_FILE = 1_000_000


def save_scenario(scenario: Scenario) -> bytes:
    """Write a scenario as a JSON file that every later release can read.

    Parameters
    ----------
    scenario : Scenario
        One asset, with no arrays among its inputs.

    Returns
    -------
    bytes
        The file's content.

    Examples
    --------
    >>> json.loads(save_scenario(Scenario(name="Pump")))["scenario"]["name"]
    'Pump'
    """
    content = {"format": FORMAT, "version": VERSION, "scenario": scenario.values()}
    return (json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode()


def load_scenario(data: bytes) -> Scenario:
    """Read a scenario file of this release or of an earlier one.

    Parameters
    ----------
    data : bytes
        The file's content.

    Returns
    -------
    Scenario

    Examples
    --------
    >>> load_scenario(save_scenario(Scenario(name="Pump"))).name
    'Pump'
    """
    if len(data) > _LARGEST_FILE:
        raise InputError("This file is over 1 MB, far too large to be a saved scenario.")
    content = _parsed_json(data)
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f"This is not a saved scenario: its field 'format' must be '{FORMAT}'.")
    _check_version("version", content.get("version"))
    values = content.get("scenario")
    if not isinstance(values, dict):
        raise InputError("The field 'scenario' is missing or is not a set of named values.")
    for name in values.keys() - Scenario.declared().keys():
        raise InputError(f"The field {name!r:.40} is not part of a scenario; check its spelling.")
    # The fields of version 3 may be left out of any file.
    implied = Scenario._added_after(min(content["version"], 2))
    scenario = _complete(Scenario, implied | values)
    scenario.check()
    return scenario


def _parsed_json(data: bytes) -> Any:
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        raise InputError(
            f"This file is damaged or not JSON: see line {error.lineno}, column {error.colno}."
        ) from None
    except (ValueError, RecursionError):
        raise InputError("This file is not readable JSON. Choose a saved scenario.") from None


def _check_version(name: str, version: Any) -> None:
    if type(version) is not int or version < 1:
        raise InputError(f"The field '{name}' must give the format version, such as {VERSION}.")
    if version > VERSION:
        raise InputError(
            f"The field '{name}' says format version {version}, but this PM Explorer reads up to "
            f"version {VERSION}. Update it."
        )


def _complete(form: type[AnyForm], values: Mapping[str, Any], prefix: str = "") -> AnyForm:
    for name, declaration in form.declared().items():
        if name not in values:
            raise InputError(f"The field '{prefix}{name}' ({declaration.label}) is missing.")
        if isinstance(declaration, Number) and type(values[name]) not in (int, float):
            raise InputError(
                f"{declaration.label} ({prefix}{name}) must be a number, not {values[name]!r:.40}."
            )
    return form(**values)


def to_link(form: Form, prefix: str = "", beside: Form | None = None) -> dict[str, str]:
    """A form as query parameters. With `beside`, only its name and what differs from that."""
    implied = beside.values() if beside else form.added()
    return {
        prefix + name: value if isinstance(value, str) else repr(value).removesuffix(".0")
        for name, value in form.values().items()
        if name == "name" or name not in implied or value != implied[name]
    }


def from_link(
    form: type[AnyForm], link: Mapping[str, str], prefix: str = "", beside: Form | None = None
) -> AnyForm:
    values = beside.values() if beside else dict(form.added())
    for name, declaration in form.declared().items():
        if (text := link.get(prefix + name)) is not None:
            values[name] = _number_or_text(text) if isinstance(declaration, Number) else text
    return _complete(form, values, prefix)


def _number_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def scenario_link(scenario: Scenario) -> dict[str, str]:
    return {"v": str(VERSION), **to_link(scenario)}


def scenario_from_link(link: Mapping[str, str]) -> Scenario:
    return _from_spelled_out_link(unpacked(link))


def _from_spelled_out_link(link: Mapping[str, str]) -> Scenario:
    """Saved lists use this, since thousands of packed assets could unpack to gigabytes."""
    version = link.get("v", "")
    _check_version("v", int(version) if version.isdecimal() and len(version) < 9 else None)
    return from_link(Scenario, link)
