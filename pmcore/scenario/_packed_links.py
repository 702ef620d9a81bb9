"""Long lists of ages in a link, packed so that the link passes a proxy."""

import base64
import zlib
from collections.abc import Mapping

from pmcore.errors import InputError
from pmcore.scenario.model import Scenario

LONGEST_LINK = 60_000
"""The characters of a query that is written. The web server is sure to read 64 KiB in all."""

_PACKED_FROM = 400
_ZIPPED, _SAME_AS = "zip.", "as."
_MOST_BYTES = 4 * getattr(Scenario.declared()["ages"], "longest", 0)


def lists_of_ages(link: Mapping[str, str]) -> dict[str, str]:
    """The scenario's list, and those of the baseline and the kept scenarios."""
    return {name: text for name, text in link.items() if name.rpartition(".")[2] == "ages"}


def packed(link: Mapping[str, str]) -> dict[str, str]:
    """The link with each long list compressed, or replaced by the name of an equal one.

    >>> link = {"ages": "1200 " * 500, "saved1.ages": "1200 " * 500}
    >>> packed(link)["saved1.ages"], unpacked(packed(link)) == link
    ('as.ages', True)
    """
    short, first_with = dict(link), dict[str, str]()
    for name, text in lists_of_ages(link).items():
        if len(text) >= _PACKED_FROM or text.startswith((_ZIPPED, _SAME_AS)):
            first = first_with.setdefault(text, name)
            short[name] = _zipped(text) if first == name else _SAME_AS + first
    return short


def unpacked(link: Mapping[str, str]) -> dict[str, str]:
    """The link with its lists spelled out. One that has them so already is returned as it is."""
    whole = dict(link)
    for name, text in lists_of_ages(link).items():
        if text.startswith(_SAME_AS):
            whole[name] = _unzipped(name, link.get(text.removeprefix(_SAME_AS), ""))
        elif text.startswith(_ZIPPED):
            whole[name] = _unzipped(name, text)
    return whole


def _zipped(text: str) -> str:
    # Digits seldom repeat in runs, so a search for repeats mostly makes the result longer.
    tries = []
    for strategy in (zlib.Z_HUFFMAN_ONLY, zlib.Z_DEFAULT_STRATEGY):
        packer = zlib.compressobj(1, strategy=strategy)
        tries.append(packer.compress(text.encode()) + packer.flush())
    return _ZIPPED + base64.urlsafe_b64encode(min(tries, key=len)).decode().rstrip("=")


def _unzipped(name: str, text: str) -> str:
    unpacker = zlib.decompressobj()
    try:
        data = base64.urlsafe_b64decode(text.removeprefix(_ZIPPED) + "==")
        ages = unpacker.decompress(data, _MOST_BYTES)
        if unpacker.eof:
            return ages.decode()
    except (ValueError, zlib.error):
        pass
    raise InputError(
        f"Its list of ages ({name:.40}) is cut short, damaged or too long. Ask for the link again, "
        "or for a saved file."
    )
