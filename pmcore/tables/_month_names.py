"""Dates that name their month in a language other than English, or mark it as in 2024年1月5日."""

import re
import unicodedata
from functools import cache

# Each line is a year. Slavic and Greek dates put the month in the genitive.
_YEARS = """
januar februar märz april mai juni juli august september oktober november dezember
jänner feber mrz april mai juni juli august september oktober november desember
janvier février mars avril mai juin juillet août septembre octobre novembre décembre
enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro
gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
januari februari maart april mei juni juli augustus september oktober november december
januari februari mrt april maj juni juli augusti setiembre oktober november december
januari februari marts april maj juni juli agustus september oktober november december
januari februari maret april mei juni juli agustus september oktober november desember
ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie
január február március április május június július augusztus szeptember október november december
ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık
stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia
styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień
ledna února března dubna května června července srpna září října listopadu prosince
января февраля марта апреля мая июня июля августа сентября октября ноября декабря
январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь
січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня
ιανουαρίου φεβρουαρίου μαρτίου απριλίου μαΐου ιουνίου ιουλίου αυγούστου σεπτεμβρίου οκτωβρίου \
νοεμβρίου δεκεμβρίου
"""
_MONTH = r"(?P<month>[^\W\d_]{3,12})"
_GAP = r"[-./, ]{0,3}"
_WEEKDAY = r"(?:[^\W\d_]{2,12}(?:-feira)?\.?,? (?:den )?)?"
_END = r"(?: ?(?:г|года|р|r)\.?)?\.?(?:,? (?:um|à|às|a las|alle|om|kl\.?|в))?"
_FORMS = [
    re.compile(form + _END, re.IGNORECASE)
    for form in (
        rf"{_WEEKDAY}(?P<day>\d\d?)(?:er|º)?{_GAP}(?:de )?{_MONTH}{_GAP}(?:del? )?"
        r"(?P<year>\d{4}|\d\d)",
        rf"{_MONTH}\.? (?P<day>\d\d?),? (?P<year>\d{{4}})",
        rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}(?P<day>\d\d?)",
    )
]
_MARKED_DAY = re.compile(
    r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日号일]? ?(?:\(\w{1,3}\))? ?"
)
_MARKED_TIME = re.compile(r"(\d\d?)[時时点시] ?(\d\d?)[分분](?: ?(\d\d?)[秒초])?")
_HALF_DAY = re.compile(r"(?:(上午|午前|오전)|下午|午後|오후) ?([\d:]+)$")


def _plain(word: str) -> str:
    letters = unicodedata.normalize("NFKD", word.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def _months() -> dict[str, int]:
    """Each name, and each way of cutting it short that leaves no doubt."""
    meanings: dict[str, set[int]] = {}
    for year in _YEARS.strip().splitlines():
        for month, name in enumerate(_plain(year).split(), 1):
            for length in range(3, len(name) + 1):
                meanings.setdefault(name[:length], set()).add(month)
    return {name: min(months) for name, months in meanings.items() if len(months) == 1}


def year_month_day(text: str) -> tuple[int, int, int] | None:
    """The numbers of a date that names its month.

    >>> year_month_day("5. März 2024"), year_month_day("5 января 2024 г.")
    ((2024, 3, 5), (2024, 1, 5))
    """
    for form in _FORMS:
        if (found := form.fullmatch(text)) and (month := _months().get(_plain(found["month"]))):
            return int(found["year"]), month, int(found["day"])
    return None


def without_marks(text: str) -> str:
    """A Chinese, Japanese or Korean date in figures alone. Other text is left as it is.

    >>> without_marks("2024年1月5日 9時5分")
    '2024-1-5 9:05:00'
    """
    plain = unicodedata.normalize("NFKC", text)
    if day := _MARKED_DAY.match(plain):
        text = plain = f"{'-'.join(day.groups())} {plain[day.end() :]}".strip()
    clock = _MARKED_TIME.sub(lambda t: f"{t[1]}:{t[2]:0>2}:{t[3] or 0:0>2}", plain)
    clock = _HALF_DAY.sub(lambda t: f"{t[2]} {'AM' if t[1] else 'PM'}", clock)
    return text if clock == plain else clock
