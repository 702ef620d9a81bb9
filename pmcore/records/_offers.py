"""What a log offers for each question about it, and the answers that the file itself proves."""

import re
from collections import Counter
from functools import cached_property
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.records._moments import first_of_stoppage
from pmcore.records._rules import cell_key, word_finder
from pmcore.records.meaning import statuses, vocabulary
from pmcore.records.meaning.candidates import looks_like_tags
from pmcore.records.meaning.columns import NOTHING, Column, _dates_of_clocks, middle
from pmcore.records.reading import Marks, Reading
from pmcore.tables.cells import as_text
from pmcore.tables.table import Table

# Whole words only. "Preventive" is not here: a service that only greases renews nothing.
_PROVEN_WORK = {
    "breakdowns": vocabulary.words(
        "breakdown, failure, corrective, corrective maintenance, storung, ausfall, korrektiv, "
        "correctivo, correctiva, averia, falla, corretiva, corretivo, falha, avaria, correctif, "
        "curatif, curative, panne"
    ),
    "renewals": vocabulary.words("overhaul, preventive replacement, planned replacement"),
    "installs": vocabulary.words("install, installed, installation, commissioned, commissioning"),
    "neither": statuses._STATUS_WORDS["ignore"],
}
_BREAKDOWN_FLAGS = vocabulary.words("breakdown, breakdown indicator, msaus, ausfall")
_FLAG_SET = vocabulary.words("x, yes, y, true, 1, ja")
_FLAG_CLEAR = vocabulary.words("no, n, false, 0, nein") | {""}
# A "Unit" or a "System" may be a whole department.
_NOT_ALWAYS_A_MACHINE = vocabulary.words("unit, system")
_MOST_CODES = 200
_WORDS_OFFERED = 12
_TWO_MINUTES = 2 / 1440
_WORD = re.compile(r"[^\W\d_]{3,}")


class Tally(NamedTuple):
    """One line of the table in which rows are marked."""

    key: str
    text: str
    rows: int
    sample: str


class Offers:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.columns = {name: Column(table, name) for name in table.columns}

    @cached_property
    def dated(self) -> list[Column]:
        return [column for column in self.columns.values() if column.dated]

    @cached_property
    def measures(self) -> list[Column]:
        """The columns that could hold ages or meter readings."""
        return [c for c in self.columns.values() if c.numeric and not (c.dated or c.clock)]

    @cached_property
    def split_dates(self) -> list[list[str]]:
        """Each way in which three columns could be year, month and day."""

        def whole_numbers(low: int, high: int) -> list[Column]:
            values = ((c, c.numbers[~np.isnan(c.numbers)]) for c in self.measures[:60])
            return [c for c, v in values if np.all((v % 1 == 0) & (v >= low) & (v <= high))]

        if not (years := whole_numbers(1950, 2100)):
            return []
        named = [c for c in self.columns.values() if c._names_months]
        ways = product(years, whole_numbers(1, 12) + named, whole_numbers(1, 31))
        return [[c.name for c in way] for way in islice(ways, 40) if way[1] is not way[2]][:12]

    @cached_property
    def ends(self) -> list[str | list[str]]:
        """A date, a time of day, or a date with the time of day that stands next to it."""
        found: list[str | list[str]] = []
        columns = list(self.columns.values())
        for column, following in zip(columns, [*columns[1:], None], strict=True):
            if column.dated and following and following.clock and not following.dated:
                found.append([column.name, following.name])
            if column.dated or column.clock:
                found.append(column.name)
        return found

    @cached_property
    def _codes(self) -> list[Column]:
        """The columns whose values recur, and so could name parts or sort jobs."""
        return [
            c
            for c in self.columns.values()
            if (c.distinct > 1 or (c.blanks and c.filled)) and c.repeats
            if not (c.dated or c.clock or c._names_people)
            if not (c.numeric and any(map(c.named, ("cost", "downtime", "job time", "meter"))))
        ]

    def is_free_text(self, name: str) -> bool:
        """Whether a column's rows are better picked by single words than by whole cells."""
        column = self.columns[name]
        words = middle(np.array([len(str(cell).split()) for cell in column.sample], float))
        return column.distinct > _MOST_CODES or (column.distinct > 20 and words >= 2)

    def examples(self, name: str) -> list[str]:
        """A column's two commonest cells, as a reminder of what it holds."""
        commonest = self.columns[name]._counts.most_common(4)
        texts = (as_text(cell) for cell, _ in commonest)
        return [text for text in texts if text.lower() not in NOTHING][:2]

    def _description(self, beside: str) -> str | None:
        """The other column with the most wording in it."""

        def wording(column: Column) -> int:
            return sum(len("".join(_WORD.findall(str(cell)))) for cell in set(column.sample))

        texts = [c for c in self.columns.values() if not (c.numeric or c.dated or c.name == beside)]
        best = max(texts, key=wording, default=None)
        return best.name if best and wording(best) else None

    def tallies(self, name: str, marks: Marks) -> list[Tally]:
        """The column's cells, or else its words, with the commonest first."""
        texts = self.table.labels(name)
        if marks.by_words:
            return _word_tallies(Counter(texts), list(marks.of))
        other = self._description(name)
        samples = self.table.labels(other) if other else [""] * len(texts)
        found: dict[str, Tally] = {}
        described = {
            text: sample for text, sample in zip(texts[::-1], samples[::-1], strict=True) if sample
        }
        for text, rows in Counter(texts).most_common():
            first = found.setdefault(
                cell_key(text), Tally(cell_key(text), text, 0, described.get(text, ""))
            )
            found[first.key] = first._replace(rows=first.rows + rows)
        return sorted(found.values(), key=lambda tally: -tally.rows)

    def proven_marks(self, question: str, name: str) -> Marks:
        """The marks that a column's own words prove, under "work" or "kept"."""
        if self.is_free_text(name):
            return Marks(by_words=True)
        keys = {cell_key(text): statuses.status_key(text) for text in set(self.table.texts(name))}
        if question == "kept":
            marks = {key: statuses._proven_state(word) for key, word in keys.items()}
        elif _is_breakdown_flag(self.columns[name]):
            marks = {key: "breakdowns" for key, word in keys.items() if word in _FLAG_SET}
        else:
            marks = {key: _proven_work(word) for key, word in keys.items()}
        return Marks({key: mark for key, mark in sorted(marks.items()) if mark})

    @cached_property
    def proven(self) -> Reading:
        """The reading as far as the file proves it. All else is left for the user to say."""
        work = self._work()
        columns: dict[str, Any] = self._when()
        if asset := self._machine():
            columns["asset"] = asset.name
        used = {*(work or ()), *(n for n in columns.values() if isinstance(n, str))}
        used |= set(columns["date"]) if isinstance(columns.get("date"), list) else set()
        states = [c for c in self._codes if c.name not in used and _is_order_status(c)]
        spare = [c for c in self._codes if c.name not in used and c not in states]
        parts = [c for c in spare if vocabulary._names_a_part(c.name) and not c.blanks]
        if len(parts) == 1 and vocabulary._plain(parts[0].name) in vocabulary._PARTS:
            columns["group"] = spare.pop(spare.index(parts[0])).name
        elif not spare:
            columns["group"] = None
        kept = {c.name: self.proven_marks("kept", c.name) for c in states}
        # With no status column, rows may have to be left out by any column that is unexplained.
        return Reading(columns, work, kept if kept or not spare else None)

    def with_proven_end(self, reading: Reading) -> Reading:
        """The reading with an end column filled in, if a machine's next row often starts at that
        time.
        """
        named = reading.columns
        if "end" in named or "asset" not in named or not isinstance(named.get("date"), str):
            return reading
        date, asset = self.columns[named["date"]], self.columns.get(named["asset"])
        owners = _dates_of_clocks(list(self.columns.values()))
        clock = next((c for c, owner in owners.items() if owner is date), None)
        starts = date.days + np.nan_to_num(clock._times_of_day) if clock else date.days
        if not (starts % 1 > 0).any():
            return reading
        assets = asset.codes if asset else np.zeros(len(starts), int)

        def rows_continued(end: str | list[str]) -> int:
            ends = self._moments_of(end, starts)
            lasting = np.where(ends > starts + _TWO_MINUTES, ends, np.nan)
            return int((first_of_stoppage(assets, starts, lasting) != np.arange(len(ends))).sum())

        rivals = [end for end in self.ends[:12] if end != date.name and end[0] != date.name]
        end = max(rivals, key=rows_continued, default=None)
        often = end and rows_continued(end) >= max(3, len(starts) / 50)
        return reading.pointing("end", end) if often else reading

    def _moments_of(self, end: str | list[str], starts: Floats) -> Floats:
        """The day numbers of one of `ends`. A time of day is the first such after the start."""
        if isinstance(end, list):
            return self.columns[end[0]].days + self.columns[end[1]]._times_of_day
        column = self.columns[end]
        return column.days if column.dated else starts + (column._times_of_day - starts) % 1

    def _machine(self) -> Column | None:
        ranks = {c: vocabulary.asset_rank(c.name) for c in self.columns.values() if c.repeats}
        named = [c for c, rank in ranks.items() if rank == 3 and not c.dated]
        if len(named) != 1 or not named[0].recurs or named[0].blanks > named[0].filled / 10:
            return None
        machine = named[0]
        finer = any(c.splits(machine) for c, rank in ranks.items() if rank == 2)
        vague = _NOT_ALWAYS_A_MACHINE & set(vocabulary._plain(machine.name).split())
        return None if finer or vague or self._has_tagged_rival(machine) else machine

    def _has_tagged_rival(self, machine: Column) -> bool:
        """Whether a column may hold only machine types, because another has tags such as P-101."""
        if machine.distinct < 2 or looks_like_tags(machine):
            return False
        others = [
            c for c in self._codes if c.recurs and not (c.named("status") or c.named("order"))
        ]
        return any(looks_like_tags(c) and c.splits(machine) for c in others)

    def _when(self) -> dict[str, Any]:
        if any(c.named("life") and not c.named("downtime") for c in self.measures):
            return {}
        dated = self.dated
        if not dated:
            return {"date": self.split_dates[0]} if len(self.split_dates) == 1 else {}
        if len(dated) == 1:
            return {} if dated[0].named("intended") else {"date": dated[0].name}
        if len(dated) == 2 and dated[0].named("start") and dated[1].named("finish"):
            spans = dated[1].days - dated[0].days
            if middle(spans) < 2 and not (spans < 0).any() and not dated[0].named("intended"):
                return {"date": dated[0].name, "end": dated[1].name}
        return {}

    def _work(self) -> dict[str, Marks] | None:
        """The only column whose words explicitly name breakdowns."""
        worded = [
            c
            for c in self.columns.values()
            if c.distinct <= _MOST_CODES and not c.dated
            if _is_breakdown_flag(c) or "breakdowns" in map(_proven_work, c.keys)
        ]
        flags = [c for c in worded if _is_breakdown_flag(c)]
        if len(flags or worded) != 1:
            return None
        name = (flags or worded)[0].name
        marks = self.proven_marks("work", name)
        return {name: marks} if marks.of else None


def _proven_work(word: str) -> str | None:
    return next((mark for mark, words in _PROVEN_WORK.items() if word in words), None)


def _is_breakdown_flag(column: Column) -> bool:
    named = vocabulary._plain(column.name) in _BREAKDOWN_FLAGS
    return named and column.keys.keys() <= _FLAG_SET | _FLAG_CLEAR


def _is_order_status(column: Column) -> bool:
    known = column.share(statuses.usual_state)
    return column.distinct <= 20 and known >= (0.5 if column.named("state") else 0.9)


def _word_tallies(texts: Counter[str], marked: list[str]) -> list[Tally]:
    """Count the rows for each marked word, and then for the commonest other words."""
    keys = {text: cell_key(text) for text in texts}
    common: Counter[str] = Counter()
    for text, rows in texts.most_common(5000):
        common.update(dict.fromkeys(set(_WORD.findall(keys[text])) - NOTHING, rows))
    commonest = sorted(common, key=lambda word: (-common[word], word))[:_WORDS_OFFERED]
    found = []
    for word in [word for word in marked if word not in commonest] + commonest:
        has_it = word_finder([word])
        holding = [text for text in texts if has_it(keys[text])]
        sample = max(holding, key=texts.__getitem__, default="")
        found.append(Tally(word, word, sum(map(texts.__getitem__, holding)), sample))
    return found
