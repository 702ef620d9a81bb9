"""A workbook's XML as a stream of tags, so that no tree of it is ever held."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import IO, TypeAlias
from xml.parsers import expat

Attributes: TypeAlias = dict[str, str]

_DECLARATION = re.compile(rb"""xmlns:?([^\s=<>]{0,99})\s*=\s*["']([^"'<>]*)""")


def _refuse_doctype(*_: object) -> None:
    raise ValueError("No workbook declares entities, and they can expand without end.")


def walk(
    part: IO[bytes],
    opened: Callable[[str, Attributes], object],
    text: Callable[[str], object] | None = None,
    closed: Callable[[str], object] | None = None,
) -> None:
    with part:
        _parse(expat.ParserCreate(), part.read(), opened, text, closed)


def _parse(
    parser: expat.XMLParserType,
    content: bytes,
    opened: Callable[[str, Attributes], object],
    text: Callable[[str], object] | None,
    closed: Callable[[str], object] | None,
) -> None:
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = opened
    parser.CharacterDataHandler = text
    parser.EndElementHandler = closed
    parser.Parse(content, True)


def _walk_with_prefixes(
    content: bytes,
    prefixes: Mapping[str, str],
    opened: Callable[[str, Attributes], object],
    text: Callable[[str], object],
    closed: Callable[[str], object],
) -> None:
    """Names are given with the prefix that `prefixes` has for their namespace, not the file's."""
    declared = {(p.decode(), space.decode()) for p, space in _DECLARATION.findall(content)}
    usual = set(prefixes.values())
    renamed = any(
        prefixes.get(space) != p for p, space in declared if space in prefixes or p in usual
    )
    # Nearly every file has the usual prefixes, and is read faster without looking them up.
    if not renamed and b"\0" not in content[:4]:
        _parse(expat.ParserCreate(), content, opened, text, closed)
        return

    @cache
    def name(expanded: str) -> str:
        space, _, bare = expanded.rpartition(" ")
        return f"{prefixes.get(space, '')}:{bare}"

    _parse(
        expat.ParserCreate(namespace_separator=" "),
        content,
        lambda tag, given: opened(name(tag), {name(key): value for key, value in given.items()}),
        text,
        lambda tag: closed(name(tag)),
    )


def local(tag: str) -> str:
    """A name without its prefix."""
    return tag.rpartition(":")[2]
