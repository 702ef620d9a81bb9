"""A workbook's XML as a stream of tags, so that no tree of it is ever held."""

from collections.abc import Callable
from typing import IO, TypeAlias
from xml.parsers import expat

Attributes: TypeAlias = dict[str, str]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("No workbook declares entities, and they can expand without end.")


def walk(
    part: IO[bytes],
    opened: Callable[[str, Attributes], object],
    text: Callable[[str], object] | None = None,
    closed: Callable[[str], object] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = opened
    parser.CharacterDataHandler = text
    parser.EndElementHandler = closed
    with part:
        parser.Parse(part.read(), True)


def local(tag: str) -> str:
    """A name without its prefix."""
    return tag.rpartition(":")[2]
