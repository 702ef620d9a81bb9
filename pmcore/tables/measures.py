"""Units as people write them, in a column's name or beside a number."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

HOURS_A_YEAR = 8760.0


class Measure(NamedTuple):
    unit: str
    """The nearest unit that a scenario can count in."""
    size: float
    """How many of those it is."""


MEASURES = {
    "seconds": Measure("hours", 1 / 3600),
    "minutes": Measure("hours", 1 / 60),
    "hours": Measure("hours", 1),
    "days": Measure("days", 1),
    "weeks": Measure("days", 7),
    "months": Measure("months", 1),
    "quarters": Measure("months", 3),
    "years": Measure("months", 12),
    "km": Measure("km", 1),
    "miles": Measure("km", 1.609344),
    "cycles": Measure("cycles", 1),
}
_CLOCK_HOURS = {"hours": 1.0, "days": 24.0, "months": HOURS_A_YEAR / 12}
_SPELLINGS = {
    "seconds": "s sec secs second sekunden segundos secondes",
    "minutes": "min mins minute minuten minutos",
    "hours": "h hr hrs hour hourly std stunde stunden betriebsstunden hora horas heure heures ore",
    "days": "d day daily tag tage dia dias jour jours zile",
    "weeks": "wk wks week weekly woche wochen semana semanas semaine semaines",
    "months": "mo mos mth mths month monthly monat monate mes meses mois",
    "quarters": "qtr quarter",
    "years": "y yr yrs year yearly annum jahr jahre ano anos an ans annee annees",
    "km": "kms kilometer kilometers kilometre kilometres",
    "miles": "mi mile",
    "cycles": "cycle zyklen ciclos",
}
MEASURE_NAMES = {word: key for key, words in _SPELLINGS.items() for word in (key, *words.split())}
_MULTIPLES = {
    word: factor
    for factor, words in {
        1e2: "hundred hundreds",
        1e3: "k thousand thousands tsd tausend milliers",
        1e6: "mn mio mln million millions millionen millones milhoes",
        1e9: "bn billion billions",
    }.items()
    for word in words.split()
}
_CODES = """usd eur gbp jpy cny rmb inr chf cad aud nzd sgd hkd sek nok dkk pln czk huf ron try rub
    uah brl mxn ars clp cop pen zar ngn egp aed sar qar ils krw twd thb myr idr php vnd pkr"""
_CODES_THAT_ARE_WORDS = "try pen cop ron sar rub cad ars ils nok sek php aud"
_NEVER_TAGS = ("EUR", "USD", "GBP")
_SIGNS = {
    "EUR": "€ euro euros евро",
    "GBP": "£ pounds",
    "USD": "us$",
    "BRL": "r$ reais",
    "AUD": "a$ au$",
    "CAD": "c$ ca$",
    "NZD": "nz$",
    "SGD": "s$",
    "HKD": "hk$",
    "TWD": "nt$",
    "MXN": "mx$",
    "INR": "₹",
    "RUB": "₽ руб рублей рублях",
    "UAH": "₴ грн",
    "PLN": "zł",
    "CZK": "kč",
    "RON": "lei",
    "TRY": "₺",
    "ILS": "₪",
    "NGN": "₦",
    "THB": "฿",
    "VND": "₫",
    "PHP": "₱",
    "KRW": "₩ 원",
    "JPY": "円 yen",
    "CNY": "元 yuan",
}
_SHARED_SIGNS = {"$": "$ dollar dollars pesos", "¥": "¥", "kr": "kr", "Rs": "rs rupees"}
"""Many currencies share each of these, so none of them stands for a code."""
_CURRENCY_NAMES = {code: code.upper() for code in _CODES.split()} | {
    word: name for name, words in (_SIGNS | _SHARED_SIGNS).items() for word in words.split()
}
_CURRENCIES = {"currency": "$"} | {
    word: "$" if name in _SHARED_SIGNS else name for word, name in _CURRENCY_NAMES.items()
}


def _currency_pattern(word: str) -> str:
    if word in _CODES_THAT_ARE_WORDS.split():
        return rf"(?<![^\W\d_])(?-i:{word.upper()})(?![^\W\d_])"
    before = r"(?<![^\W\d_])" if word[0].isalpha() else ""
    after = r"(?![^\W\d_])" if word[-1].isalpha() else ""
    return before + re.escape(word) + after


_CURRENCY = re.compile(
    "|".join(map(_currency_pattern, sorted(_CURRENCY_NAMES, key=len, reverse=True))), re.IGNORECASE
)
_AMID_SIGNS = re.compile(
    r"'?([-+]?)([^\d.,+-]{0,7}(?:(?<=[^\W\d])\. ?)?)([-+]?[.,]?\d.*?)(\D{0,9})"
)
_JOINED_CODE = re.compile(r"(?:(?<=[a-z])|(?<=\b[TKM]))(?=[A-Z]{3}\b)")
_PER = {"/", "per", "pro", "por", "par", "a"}
_REMARKS = """in of en x and each total avg average mean approx estimated optional required running
    operating op calendar weibull parts labour labor pcs pieces units items failures fraction share
    us r β η μ σ λ θ ε beta eta mtbf mttf mttr cp cf cd p"""
_TOKEN = re.compile(r"[^\W\d_]+|\d+(?:\.\d+)?|[^\w\s'’.,:;()\[\]*×–—-]")
# Around the number there is no dash, bracket or second number: 5-10 and (5) are not amounts.
_AMOUNT = re.compile(
    r"'?([^\d.,+−(-]{0,5})([-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?)"
    r"([^\d()–−-]*(?:(?:/|per) ?\d[\d,]* ?[^\W\d]+)?)"
)
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")


class Stated(NamedTuple):
    """As in "k€ per day": a factor, what is counted, and per what."""

    factor: float = 1.0
    measure: str = ""
    per: str = ""
    currency: str = ""
    percent: bool = False


def tokens(text: str) -> list[str]:
    """Words, numbers and signs in lower case, however they were joined.

    >>> tokens("downtimeCost_kEUR/h")
    ['downtime', 'cost', 'k', 'eur', '/', 'h']
    """
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    text = re.sub(r"10(?:\^([369])|([³⁶⁹]))|\b1[eE]([369])\b", _power_of_ten, text)
    text = re.sub(r"(?<=\d)[,.' ](?=000)|\b0 ?(?:[-–]|to|\.\.) ?1\b", "", text)
    letters = unicodedata.normalize("NFKD", text)
    return _TOKEN.findall("".join(c for c in letters if not unicodedata.combining(c)).casefold())


def _power_of_ten(found: re.Match[str]) -> str:
    return "1" + "0" * unicodedata.digit(found[1] or found[2] or found[3])


def _split_prefix(word: str) -> list[str]:
    """Part the multiple from "keur", "teur" or "kh"."""
    first, rest = word[:1], word[1:]
    if word not in _CURRENCIES and rest in _CURRENCIES and first in "ktm":
        return ["m" if first == "m" else "k", rest]
    return ["k", rest] if first == "k" and rest in ("h", "hr", "hrs", "cycles") else [word]


@lru_cache(maxsize=1024)
def stated_in(text: str) -> Stated | None:
    """None unless every word is understood.

    >>> stated_in("$'000 per day")
    Stated(factor=1000.0, measure='', per='days', currency='$', percent=False)
    """
    text = re.sub(r"per ?cent(age)?|\bpct\b", "%", text, flags=re.IGNORECASE)
    text = re.sub(r"(?<=00)'?s\b", "", re.sub(r"\bp\.a\b", "per year", text))
    words = [part for word in tokens(text) for part in _split_prefix(word)]
    money = any(word in _CURRENCIES for word in words)
    stated, below = Stated(), False
    for word in words:
        multiple = 1e6 if money and word in ("m", "mm") else _MULTIPLES.get(word)
        if re.fullmatch(r"10*|(000)+", word):
            multiple = 10.0 ** word.count("0")
        if multiple:
            stated = stated._replace(factor=stated.factor * (1 / multiple if below else multiple))
        elif word == "a" and (below or len(words) == 1):
            stated = stated._replace(per="years") if below else stated._replace(measure="years")
        elif word in _PER and not below:
            below = True
        elif word in MEASURE_NAMES and (below or word.endswith("ly")) and not stated.per:
            stated = stated._replace(per=MEASURE_NAMES[word])
        elif word in MEASURE_NAMES and not below and not stated.measure:
            stated = stated._replace(measure=MEASURE_NAMES[word])
        elif word in _CURRENCIES and not below:
            stated = stated._replace(currency=max(stated.currency, _CURRENCIES[word]))
        elif word == "%" and not below:
            stated = stated._replace(percent=True)
        elif below and word in ("job", "event", "visit", "check", "failure", "unit", "asset"):
            below = False
        elif word not in _REMARKS.split():
            return None
    return None if below and not stated.per else stated


def _currency_in(text: str) -> str:
    """The currency that a column's name or a cell names, or "" if it names none.

    That is a code, or the sign itself where many currencies share it.

    >>> [_currency_in(text) for text in ("Kosten in Euro", "£1,574", "R$ 5", "$", "First try")]
    ['EUR', 'GBP', 'BRL', '$', '']
    """
    text = _JOINED_CODE.sub(" ", unicodedata.normalize("NFKC", text))
    names = [_CURRENCY_NAMES.get(word.lower(), "") for word in _CURRENCY.findall(text)]
    # In "$ (CAD)", the code says which dollar it is.
    return min(filter(None, names), key=lambda name: name in _SHARED_SIGNS, default="")


def _without_currency(text: str) -> str:
    """An amount without the currency before or after it. Other text is left as it is.

    >>> [_without_currency(text) for text in ("-£5", "1 200 руб.", "CHF 40", "CAD-12")]
    ['-5', '1 200', '40', 'CAD-12']
    """
    if not (found := _AMID_SIGNS.fullmatch(text)):
        return text
    sign, before, number, after = found.groups()
    if before:
        # Machines have names such as KR1 and CAD-12, so letters need a space after them.
        is_tag = before.isascii() and before.isalpha() and before.upper() not in _NEVER_TAGS
        if is_tag or not _is_currency(before):
            return text
    if _is_currency(after):
        after = ""
    return f"{sign}{number}{after}"


@lru_cache(maxsize=1024)
def _is_currency(word: str) -> bool:
    word = word.strip(". ")
    return word not in ("KR", "RS") and bool(_CURRENCY.fullmatch(word))


def split_amount(text: str) -> tuple[str | float, str]:
    """A cell's number, and the words around it.

    >>> split_amount("$1,250.5 per day"), split_amount("4:30")
    (('1,250.5', '$ per day'), (4.5, 'h'))
    """
    if clock := _CLOCK.fullmatch(text):
        return sum(int(part or 0) / 60**n for n, part in enumerate(clock.groups())), "h"
    if len(text) < 80 and (found := _AMOUNT.fullmatch(text)):
        return found[2].strip(), f"{found[1]} {found[3]}".strip()
    return text, ""


def clock_hours(measure: str) -> float | None:
    """The hours in a span of time, round the clock. None for a distance or a count."""
    unit, size = MEASURES[measure]
    return size * _CLOCK_HOURS[unit] if unit in _CLOCK_HOURS else None
