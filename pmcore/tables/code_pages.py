"""Bytes to text. Where a file does not say its encoding, the words that result are the evidence."""

import codecs
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from pmcore.errors import InputError
from pmcore.tables.questions import Question

_SCRIPTS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp1253": "Greek",
}
ENCODINGS = ("utf-8", "utf-16", *_SCRIPTS)
# The letters beyond a to z that go together in one language.
_ALPHABETS = {
    "cp1252": ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúüºª", "áàâãçéêíóôõúºª", "àèéìòù", "åäöæøé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıi̇öşüâî",),
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")
_ODD_WORD = re.compile(r"[A-Za-z]*(?:[^\x00-\x7f\s°–—‘’“”€£¥µ×±§«»][A-Za-z]*)+")


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    text = _text_of(data, encoding or likely_encodings(data, notes)[0])
    if re.search(r"[\x00-\x08]", text) or text.startswith(("%PDF", "<?xml", "<html", "<!DOC")):
        raise InputError("This is not a table. Use CSV, TSV, xlsx, xls or ods.")
    return text


def _text_of(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except (UnicodeError, LookupError):
        raise InputError(
            f"The file cannot be read as {encoding}. Choose another encoding."
        ) from None
    text = _INVISIBLE.sub("", text.rstrip("\0"))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def likely_encodings(data: bytes, notes: list[str]) -> tuple[str, ...]:
    """The encodings that the bytes could be in, the likeliest first."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    start = data[:400]
    if start.count(0) > len(start) / 4:
        return ("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be",)
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return ("utf-8",)
    pages = _code_pages(data)
    notes.append(f"The text is not UTF-8 and was read as {pages[0]}. Check accented letters.")
    return pages


def _code_pages(data: bytes) -> tuple[str, ...]:
    from charset_normalizer import from_bytes

    # Only the lines with unusual letters say anything about the code page.
    telling = b"\n".join(islice((x[:2000] for x in data.splitlines() if not x.isascii()), 200))
    chaos = {
        page: match.chaos
        for match in from_bytes(telling, cp_isolation=list(_SCRIPTS))
        for page in match.could_be_from_charset
    }
    oddness = {}
    for page in _SCRIPTS:
        with suppress(UnicodeDecodeError):
            data.decode(page)
            oddness[page] = _oddness(telling.decode(page, "ignore"), page)
    ranked = sorted(oddness, key=lambda page: (oddness[page], round(chaos.get(page, 1), 1)))
    return tuple(p for p in ranked if oddness[p] <= oddness[ranked[0]] + 0.1) or ("latin-1",)


def _oddness(text: str, page: str) -> float:
    """The share of the words that no language of this code page would write.

    A statistical detector needs sentences, and a file may hold no more than two names.
    """
    words = set(_ODD_WORD.findall(text))
    if not words:
        return 0.0
    if page not in _ALPHABETS:
        return sum(map(_is_garbled, words)) / len(words)
    foreign = {word: re.sub("[a-z]", "", word.lower()) for word in words}
    return min(
        sum(
            set(own) - set(alphabet) != set() or len(own) == len(w) > 2
            for w, own in foreign.items()
        )
        for alphabet in _ALPHABETS[page]
    ) / len(words)


def _is_garbled(word: str) -> bool:
    scripts = {unicodedata.name(letter, "?").split()[0].partition("-")[0] for letter in word}
    mixed = len(scripts) > 1 and not scripts <= {"CJK", "HIRAGANA", "KATAKANA"}
    cased = word in (word.lower(), word.upper(), word.capitalize())
    return mixed or not cased or not word.isalpha() or "HALFWIDTH" in scripts


def doubts(names: Sequence[str], pages: Sequence[str]) -> list[Question]:
    """A question about the code page, if the names would read differently in another likely one."""
    readings: dict[tuple[str, ...], str] = {}
    for page in pages:
        texts = (name.encode(pages[0], "ignore").decode(page, "ignore") for name in names[:200])
        readings.setdefault(tuple(texts), page)
    if len(readings) < 2:
        return []
    telling = [i for i, each in enumerate(zip(*readings, strict=True)) if len(set(each)) > 1][:3]
    options = {
        page: f"{', '.join(texts[i][:24] for i in telling)} ({_SCRIPTS[page]})"
        for texts, page in readings.items()
    }
    return [Question("encoding", "How should these names read?", options, pages[0])]
