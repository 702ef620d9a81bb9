"""Inputs declared once. Sliders, links, files, validation and sensitivity all read these."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any, Self, TypeAlias, TypeVar

from pmcore.errors import InputError, Range
from pmcore.text import listing

# Wide enough for any real asset, narrow enough that products of inputs stay finite.
AMOUNT = Range(0, 1e15)
SIZE = Range(1e-12, 1e15)
WORKING_CHANCE = Range(1e-6, 1)
_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff]")


@dataclass(frozen=True)
class Number:
    label: str
    unit: str
    """May hold {unit} and {currency}, which stand for the scenario's."""
    span: tuple[float, float]
    """The slider's usual ends. A value beyond them widens the slider."""
    help: str
    valid: Range = SIZE
    step: float | None = None
    """The slider's even step; without one it moves on a log scale."""
    near_one: bool = False
    """A chance for which it is the distance from one that matters."""

    def check(self, name: str, value: Any) -> Any:
        return self.valid.check(f"{self.label} ({name})", value)


@dataclass(frozen=True)
class Choice:
    label: str
    options: Mapping[str, str]
    """Each stored key, and the words shown for it."""
    help: str = ""

    def check(self, name: str, value: Any) -> Any:
        if not isinstance(value, str) or value not in self.options:
            allowed = listing(map(repr, self.options), "or")
            raise InputError(f"{self.label} ({name}) must be {allowed}, not {value!r:.40}.")
        return value


@dataclass(frozen=True)
class Words:
    label: str
    longest: int
    help: str = ""

    def check(self, name: str, value: Any) -> Any:
        if not isinstance(value, str) or len(value) > self.longest:
            raise InputError(
                f"{self.label} ({name}) must be text of at most {self.longest} characters."
            )
        if _UNPRINTABLE.search(value):
            raise InputError(f"{self.label} ({name}) must be one line of printable text.")
        return value


Input: TypeAlias = Number | Choice | Words


def ask(default: Any, declaration: Input) -> Any:
    """Declare a field of a form, with its default and its description as an input."""
    return field(default=default, metadata={"input": declaration})


def added_field(default: Any, declaration: Input, since: int = 2) -> Any:
    """A field that files and links lack before the format version `since`.

    Its default is what they meant, so it must never change.
    """
    return field(default=default, metadata={"input": declaration, "added": since})


@dataclass(frozen=True, kw_only=True)
class Form:
    """A frozen set of inputs, each valid by itself. Whatever uses them checks how they combine."""

    def __post_init__(self) -> None:
        # A slider step makes dozens of copies of a scenario, most of whose fields are untouched.
        given, valid = vars(self), self._valid_defaults()
        for name, declaration in self.declared().items():
            if given[name] is not valid[name]:
                given[name] = declaration.check(name, given[name])

    @classmethod
    @cache
    def _valid_defaults(cls) -> Mapping[str, Any]:
        return {f.name: cls.declared()[f.name].check(f.name, f.default) for f in fields(cls)}

    @classmethod
    @cache
    def declared(cls) -> Mapping[str, Input]:
        return {entry.name: entry.metadata["input"] for entry in fields(cls)}

    @classmethod
    @cache
    def added(cls) -> Mapping[str, Any]:
        """The fields that an older link may lack, each with the value that it then takes."""
        return {entry.name: entry.default for entry in fields(cls) if "added" in entry.metadata}

    @classmethod
    def _added_after(cls, version: int) -> dict[str, Any]:
        """The fields that a file of this version lacks, each with the value that it then takes."""
        return {f.name: f.default for f in fields(cls) if f.metadata.get("added", 0) > version}

    def input(self, name: str) -> Input:
        """The declaration of a field, as it applies to these values."""
        return self.declared()[name]

    def number(self, name: str) -> Number:
        declaration = self.input(name)
        if not isinstance(declaration, Number):
            raise InputError(f"{declaration.label} ({name}) is not a number; choose one that is.")
        return declaration

    def values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.declared()}

    def having(self, values: Mapping[str, Any]) -> Self:
        return replace(self, **values)

    def edited(self, name: str, value: Any) -> Self:
        """The form after a user has changed one field."""
        return self.having({name: value})


AnyForm = TypeVar("AnyForm", bound=Form)
