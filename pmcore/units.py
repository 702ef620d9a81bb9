"""The one table of units, multiples, currencies and the ways in which people write a number.

A box, a list of ages, a register and a file of records all read their text through this module.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from pmcore.errors import InputError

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
_PLAIN_NAMES = {
    "hours": "h hr hrs hour std stunden betriebsstunden horas heures ore",
    "days": "day tage dias jours zile",
    "weeks": "week wochen semanas semaines",
    "months": "month monate meses mois",
    "years": "yrs jahre anos",
    "minutes": "mins minuten minutos",
    "km": """kms kilometer kilometers kilometre kilometres kilometraje quilometragem kilometrage
        kilometerstand""",
    "miles": "",
    "cycles": "cycle zyklen ciclos",
    "seconds": "secs sekunden segundos secondes",
    "quarters": "",
}
"""These name a unit anywhere in a heading. If it has two, the one listed first here counts."""
_SHORT_NAMES = {
    "seconds": "sec",
    "minutes": "min minute",
    "days": "d",
    "weeks": "wk wks",
    "months": "mo mos mth mths",
    "quarters": "qtr",
    "years": "yr year ans annees",
    "miles": "mi mile",
}
"""These name a unit only where one is expected: after a number, in brackets, or as a last word."""
_DOUBTFUL_NAMES = {
    "seconds": "s second",
    "hours": "hourly stunde hora heure",
    "days": "daily tag dia jour",
    "weeks": "weekly woche semana semaine",
    "months": "monthly monat mes",
    "quarters": "quarter",
    "years": "y yearly annum jahr ano an annee",
}
"""These more often mean something else, so they count only in a text that must be a unit."""


def _by_word(names: dict[str, str]) -> dict[str, str]:
    return {word: measure for measure, words in names.items() for word in words.split()}


_PLAIN_WORDS = _by_word({key: f"{key} {words}" for key, words in _PLAIN_NAMES.items()})
_WORDS_AFTER = _PLAIN_WORDS | _by_word(_SHORT_NAMES)
MEASURE_NAMES = _WORDS_AFTER | _by_word(_DOUBTFUL_NAMES)
_MULTIPLES = {
    word: factor
    for factor, words in {
        1e1: "tens",
        1e2: "hundred hundreds hundert cientos centenas centaines",
        1e3: "k thousand thousands tsd tausend milliers milhares",
        1e6: "mn mio mln million millions millionen millones milhoes",
        1e9: "bn billion billions",
    }.items()
    for word in words.split()
}
_JOINED_WORDS = {
    **{f"k{word}": ["k", word] for word in ("h", "hr", "hrs", "cycles")},
    "kilocycles": ["k", "cycles"],
    "megacycles": ["million", "cycles"],
}
_POWER_OF_TEN = re.compile(
    r"(?:^|[(\[×*_]|\bx|\bin)\s*x?(?:10(?:\^|\*\*)(\d)|1e(\d)|1((?:[,. ]?0){1,9}))(?![\d^])",
    re.IGNORECASE,
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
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
_SHARED_BY = {
    "$": "USD CAD AUD NZD SGD HKD TWD BRL MXN ARS CLP COP PHP",
    "¥": "JPY CNY RMB",
    "kr": "SEK NOK DKK",
    "Rs": "INR PKR",
}
_CURRENCY_SIGN = re.compile(r"R\$|[$€£¥₹]")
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
_DRESSED = re.compile(
    r"'?\s*([-+]?[\d.,][\d.,' ]*?(?:e[-+]?\d+)?)\s*(%|[a-z]+(?: [a-z]+)?)?",
    re.IGNORECASE | re.ASCII,
)
_NUMBER_WITH = {
    mark: re.compile(
        rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_PLAIN_NUMBER = re.compile(r"[0-9]+(\.[0-9]{1,2}|\.[0-9]{4,})?")
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
"""A number whose one mark may be a decimal mark or a thousands mark."""


class Spelling(NamedTuple):
    """What a cell is worth under each decimal mark; NaN where that mark cannot be the one."""

    with_point: float
    with_comma: float
    unit: str = ""


class Stated(NamedTuple):
    """What the words around a number say. "k€ per day" has a factor, a currency and a `per`."""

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
    """Split a word such as "keur", "teur" or "kh" into its multiple and its unit."""
    first, rest = word[:1], word[1:]
    if word not in _CURRENCIES and rest in _CURRENCIES and first in "ktm":
        return ["m" if first == "m" else "k", rest]
    return _JOINED_WORDS.get(word, [word])


def _words(text: str) -> list[str]:
    return [part for word in tokens(text) for part in _split_prefix(word)]


def _multiple(word: str, of_money: bool) -> float | None:
    return 1e6 if of_money and word in ("m", "mm") else _MULTIPLES.get(word)


@lru_cache(maxsize=1024)
def stated_in(text: str) -> Stated | None:
    """None unless every word is understood.

    >>> stated_in("$'000 per day")
    Stated(factor=1000.0, measure='', per='days', currency='$', percent=False)
    """
    text = re.sub(r"per ?cent(age)?|\bpct\b", "%", text, flags=re.IGNORECASE)
    text = re.sub(r"(?<=00)'?s\b", "", re.sub(r"\bp\.a\b", "per year", text))
    words = _words(text)
    money = any(word in _CURRENCIES for word in words)
    stated, below = Stated(), False
    for word in words:
        multiple = _multiple(word, money)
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


def _in_brackets(heading: str) -> Stated:
    """What a heading's brackets state. The "(s)" of "Failure(s)" states nothing."""
    inside = _BRACKETS.findall(re.sub(r"(?<=\w)\(s\)", "", heading))
    understood = (stated for stated in map(stated_in, inside) if stated and not stated.per)
    return next((stated for stated in understood if stated != Stated()), Stated())


@lru_cache(maxsize=4096)
def unit_in(name: str) -> str:
    """The unit in a heading that may hold any other words too, or "" if there is none.

    >>> [unit_in(name) for name in ("Running hours", "Age (wk)", "life_yr", "Min age", "Tag")]
    ['hours', 'weeks', 'years', '', '']
    """
    if measure := _in_brackets(name).measure:
        return measure
    words = _words(name)
    plain = {_PLAIN_WORDS.get(word) for word in words}
    last = _WORDS_AFTER.get(words[-1], "") if len(words) > 1 else ""
    return next((measure for measure in _PLAIN_NAMES if measure in plain), last)


@lru_cache(maxsize=4096)
def multiplier_in(name: str) -> float:
    """What a column's numbers must be multiplied by.

    >>> [multiplier_in(n) for n in ("Hundreds of hours", "km (x1,000)", "Pump 100 hours")]
    [100.0, 1000.0, 1.0]
    """
    if (factor := _in_brackets(name).factor) != 1:
        return factor
    if power := _POWER_OF_TEN.search(name):
        return 10.0 ** (power[3].count("0") if power[3] else int(power[1] or power[2]))
    words = _words(re.sub(r"(?<![^\W_])(?<![02-9][,.' ])000s?(?![^\W_])", " k ", name))
    money = any(word in _CURRENCIES for word in words)
    return math.prod({_multiple(word, money) or 1.0 for word in words}, start=1.0)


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


def _distinct_currencies(texts: Iterable[str]) -> list[str]:
    """The currencies that the texts name. A shared sign beside one of its codes is that code.

    >>> _distinct_currencies(["$5", "7 USD"]), _distinct_currencies(["$5", "€7", "9"])
    (['USD'], ['$', 'EUR'])
    """
    named = {_currency_in(text) for text in {re.sub(r"\d+", "0", text) for text in texts}} - {""}
    named = {"CNY" if name == "RMB" else name for name in named}
    return sorted(name for name in named if named.isdisjoint(_SHARED_BY.get(name, "").split()))


def _heads_plain_money(heading: str) -> bool:
    """Whether a column holds sums of money. Thousands of euros or a rate may have any decimals."""
    is_rate = not {"/", "per", "pro", "por", "par"}.isdisjoint(tokens(heading))
    return bool(_currency_in(heading)) and multiplier_in(heading) == 1 and not is_rate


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


@lru_cache(maxsize=1024)
def _after_a_number(suffix: str) -> Stated | None:
    """What follows a number in a cell that need not be an amount at all, such as "3 mn cycles"."""
    if suffix in ("", "%"):
        return Stated(percent=bool(suffix))
    *multiples, last = _words(suffix.lower())
    known = last in _WORDS_AFTER and all(word in _MULTIPLES for word in multiples)
    return stated_in(suffix.lower()) if known else None


def _spelling(text: str) -> Spelling:
    if plain := _PLAIN_NUMBER.fullmatch(text):
        return Spelling(float(text), math.nan if plain[1] else float(text))
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    if len(text) >= 60:
        return Spelling(math.nan, math.nan)
    dressed = _DRESSED.fullmatch(text)
    if not (dressed and _after_a_number(dressed[2] or "")):
        dressed = _DRESSED.fullmatch(_without_currency(text))
    if not (dressed and (stated := _after_a_number(dressed[2] or ""))):
        return Spelling(math.nan, math.nan)
    digits, values = dressed[1], []
    for mark, pattern in _NUMBER_WITH.items():
        bare = re.sub(rf"[^-+\deE{mark}]", "", digits).replace(",", ".")
        valid = pattern.fullmatch(digits) and re.match(r"[-+]?\.?\d", bare)
        value = float(bare) * stated.factor if valid else math.nan
        values.append(value / 100 if stated.percent else value)
    return Spelling(values[0], values[1], stated.measure)


def typed_number(text: str) -> float | None:
    """One typed value. The pages write 1,250.5, so a comma is decimal only where it must be.

    It is None if there is no number, or if its unit is one that would have to be converted.
    """
    with_point, with_comma, unit = _spelling(text.strip())
    if unit and MEASURES[unit].unit != unit:
        return None
    return next((value for value in (with_point, with_comma) if not math.isnan(value)), None)


def _typed_amount(text: str, currency: str = "") -> tuple[str, float, Stated] | None:
    """The digits of a typed amount, their value, and what is stated around them.

    `currency` is the user's own sign, which may be any word.
    """
    digits, words = split_amount(text)
    if currency:
        words = re.sub(rf"(?<![^\W\d]){re.escape(currency)}(?![^\W\d])", " ", words)
    amount = typed_number(digits) if isinstance(digits, str) else digits
    stated = stated_in(re.sub(r"^\s*M\s*$", "million", words))
    return None if amount is None or stated is None else (str(digits), amount, stated)


def _entries(text: str) -> list[str]:
    """The entries of a typed list, each with the words that follow its number.

    >>> _entries("3,500; 2 mn cycles, 12k"), _entries("100,200,300")
    (['3,500', '2 mn cycles', '12k'], ['100', '200', '300'])
    """
    text = re.sub(r"(?<=\d)[\u00a0\u202f](?=\d{3}\b)", "", text)
    text = re.sub(r"(?<=[^\W\d]),(?=\d)", ", ", text)
    entries = [
        entry.strip(" ,")
        for line in re.split(r"[;\n\r\t]|,\s", text)
        for entry in re.split(r"\s+(?=[-+−.]?\d)", line)
        if entry.strip(", \u00a0")
    ]
    for before, entry in pairwise(entries):
        if re.fullmatch(r"\d{1,3} 0\d\d", f"{before} {entry}") and before[0] != "0":
            raise InputError(f"Is '{before} {entry}' one number? Write it without spaces.")
    return [part for entry in entries for part in _parted_at_commas(entry, len(entries) == 1)]


def _parted_at_commas(entry: str, alone: bool) -> list[str]:
    """Split an entry at commas that separate numbers, but not at those within one number."""
    digits = str(split_amount(entry)[0])
    first, *later = groups = digits.split(",")
    if not later:
        return [entry]
    if typed_number(digits) is None:
        return entry.split(",") if alone else [entry]
    if any(re.match(r"0\d", group) for group in later):
        return [entry]
    alike = all(len(group) == len(first) for group in later)
    if not alone and not (alike and len(groups) > 2):
        return [entry]
    if alone and ((alike and len(groups) > 2) or re.fullmatch(r"\d+,\d{4,}", digits)):
        if digits == entry:
            return groups
    elif re.fullmatch(r"\d\d?,\d{3}(\.\d+)?", digits) or (digits != entry and len(groups) == 2):
        return [entry]
    raise InputError(
        f"Is '{entry:.40}' one number or {len(groups)}? For several, put a space after each "
        "comma. For one, write it with no comma, as in 1250.5."
    )


def _age_size(measure: str, own: str, use: float, hours_per_year: float) -> float | None:
    """How many of a scenario's units of age make one `measure`, or None if that cannot be told.

    The asset's age is counted in `own`, and grows by `use` of the scenario's units a year. Hours
    and shorter spans are running time. Any longer span but its own is calendar time.

    >>> [round(_age_size(each, "days", 250, 2000), 3) for each in ("days", "weeks", "hours")]
    [1, 4.795, 0.125]
    """
    base, size = MEASURES[measure]
    hours = clock_hours(measure)
    if measure == own or hours is None:
        return size if base == MEASURES[own].unit else None
    if base == "hours":
        return size if MEASURES[own].unit == base else size * use / hours_per_year
    return size * use / (HOURS_A_YEAR / _CLOCK_HOURS[base])


def clock_hours(measure: str) -> float | None:
    """The hours in a span of time, round the clock. None for a distance or a count."""
    unit, size = MEASURES[measure]
    return size * _CLOCK_HOURS[unit] if unit in _CLOCK_HOURS else None


def _job_hours(measure: str) -> float | None:
    """The hours in a unit that jobs are timed in: a day at most, and an hour if none is named."""
    hours = clock_hours(measure or "hours")
    return hours if hours and hours <= _CLOCK_HOURS["days"] else None
