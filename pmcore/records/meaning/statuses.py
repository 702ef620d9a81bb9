"""What the words in a status column mean: for certain, or as a proposal to be confirmed."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from pmcore.errors import InputError
from pmcore.records.meaning.vocabulary import match, words
from pmcore.tables.questions import Question, UnclearError
from pmcore.tables.table import Table, simplified
from pmcore.text import counted, listing

MEANINGS = {
    "failure": "Failed",
    "suspension": "Still running, or renewed before failing",
    "left": "Failed at some time before this age",
    "install": "Installed (logs)",
    "ignore": "No renewal: leave out",
}
LOG_MEANINGS = {
    "failure": "A breakdown",
    "suspension": "A planned renewal",
    "install": "An installation",
    "ignore": "Renews nothing: leave out",
}
STATES = {"done": "The job was done", "not_done": "Cancelled or still open"}
OTHERS, WORDED = "*", "worded"
"""The key that stands for all words not named, and the meaning "whatever its wording suggests"."""
_MOST_ASKED = 10

_TRUE_MEANS_RUNNING = words(
    "censored, suspended, suspension, running, survived, alive, active, working, ok, unfailed, "
    "service, operating, censurado, zensiert"
)
_EITHER_WAY = words("censor, cens, censoring, censorship")
_TRUE = words("1, yes, y, true, t, ja, oui, si, sim, da")
_FALSE = words("0, no, n, false, nein, non, nao, nu")
_PLANNED = words(
    "preventive, preventative, pm, planned, scheduled, overhaul, preventive maintenance, "
    "preventive replacement, planned replacement, planned maintenance, preventivo, preventiva, "
    "preventif, vorbeugend, praventiv, geplant, wartung"
)
_STATUS_WORDS = {
    "failure": words(
        "f, failed, failure, fail, broken, broke, breakdown, corrective, cm, dead, event, exact, "
        "interval, interval censored, uncensored, unplanned, emergency, corrective maintenance, "
        "em, unscheduled, storung, ausfall, ungeplant, korrektiv, correctivo, correctiva, averia, "
        "falla, corretiva, corretivo, falha, avaria, correctif, curatif, curative, panne"
    ),
    "suspension": _PLANNED
    | words(
        "s, c, suspended, suspension, censored, right, right censored, running, still running, "
        "survived, ok, working, alive, in service, operating, not failed"
    ),
    "left": words("left, left censored"),
    "install": words("install, installed, installation, commissioned, commissioning, new"),
    "ignore": words(
        "inspection, inspect, check, lubrication, cleaning, reading, meter reading, inspektion, "
        "inspeccion, inspecao"
    ),
}
# The beginnings of words, tried in this order: "planned inspection" renews nothing.
_HINTS = {
    "failure": "unplan|unsched|ungepl|n[ao]+n? ?(?:plan|program)|correct|corret|korrekt|curati|"
    "breakd|broke|fail|fault|emerg|react|stor|ausf|defe[ck]t|aver|avar|fall[ao]|falh|queb|pann",
    "ignore": "insp|check|lubr|greas|clean|calib|cal$|predi|pdm|monitor|test|read|pruf|schmier|"
    "limp|nettoy|control|modif|improv|mejor|melhor|amelior|proje|cp$|end$",
    "suspension": "prev|praven|vorbeug|plan|sched|program|overh|wart|revis|routin|servic|pm$|"
    "mp$|censor|runn|surviv|none$|no fail",
    "install": "install|commiss|einbau|start$|begin$",
}
_HINTED = {meaning: re.compile(rf"\b(?:{stems})") for meaning, stems in _HINTS.items()}
_PLANNED_WORK = re.compile(
    r"\b(?:prevent|praventiv|vorbeug|planned|geplant|scheduled|programad|overhaul|wartung|routine)"
)
_NEGATED = re.compile(r"\b(?:not|non?|nao|nicht|un) $")
_REPAIR = re.compile(r"\b(?:repa|instandsetz|leak|seiz|trip|fix|mc$|bd$|bm$)")
# SAP's standard order and notification types, which sites often redefine.
_SITE_CODES = {"pm01": "failure", "pm02": "suspension", "pm03": "suspension", "m2": "failure"}

# A system status is several codes, of which the first kind found here decides.
_STATE_WORDS = (
    (
        "not_done",
        words(
            "cancelled, canceled, cancel, can, rejected, void, deleted, duplicate, incomplete, "
            "dlfl, dlt, ncmp, lovm, storniert, abgelehnt, cancelado, cancelada, anulado, anulada, "
            "rechazado, rechazada, rejeitada, annule, annulee"
        ),
    ),
    (
        "done",
        words(
            "closed, close, completed, complete, comp, done, finished, resolved, teco, clsd, cnf, "
            "noco, tabg, abgs, ruck, mmab, ctec, cerr, ente, ence, tclo, abgeschlossen, erledigt, "
            "cerrado, cerrada, completado, completada, terminado, terminada, finalizado, "
            "finalizada, ejecutado, ejecutada, concluido, concluida, encerrado, encerrada, "
            "fechado, fechada, executada, termine, terminee, cloture, cloturee, clos"
        ),
    ),
    (
        "not_done",
        words(
            "open, opened, pending, progress, inprg, wappr, appr, wmatl, wsch, hold, waiting, "
            "approved, draft, backlog, overdue, released, created, crtd, rel, osno, erof, frei, "
            "offen, bearbeitung, abierto, abierta, abie, lib, pendiente, proceso, aberto, aberta, "
            "aber, pendente, andamento, ouvert, ouverte, cours, attente"
        ),
    ),
)
_CANCELLED = _STATE_WORDS[0][1]


def status_key(word: str) -> str:
    """One spelling for words that differ only in case, accents or a trailing .0."""
    if re.fullmatch(r"-?\d+([.,]0*)?", word):
        return re.split(r"[.,]", word)[0]
    return simplified(word) or word


def usual_meanings(name: str, keys: Iterable[str]) -> dict[str, str]:
    """The meaning of each status word that is clear, given the column's name."""
    keys, named = set(keys), set(simplified(name).split())
    meanings = {key: what for what, known in _STATUS_WORDS.items() for key in keys & known}
    running = bool(named & _TRUE_MEANS_RUNNING) != bool(named & {"not", "non"})
    false = keys & (_FALSE | {"f"} if "t" in keys else _FALSE)
    # "Censoring = 1" means failed in some programs and still running in others. A name that
    # explains its own codes is better read by the user too.
    if named & _EITHER_WAY or named & (_TRUE | _FALSE) or not match(name, "status") + running:
        return {key: what for key, what in meanings.items() if key not in false}
    yes, no = ("suspension", "failure") if running else ("failure", "suspension")
    return meanings | dict.fromkeys(keys & _TRUE, yes) | dict.fromkeys(false, no)


def is_job(key: str) -> bool:
    """Whether a word for "not failed" names work that was done, and not just a look."""
    return key in _PLANNED or key not in _STATUS_WORDS["suspension"] | _TRUE | _FALSE


def hinted(key: str) -> str | None:
    """What a word or a phrase probably means."""
    if key.startswith("no fail"):
        return "suspension"
    found = next((meaning for meaning, hint in _HINTED.items() if hint.search(key)), None)
    return found or ("failure" if _REPAIR.search(key) else None)


def _names_planned_work(cell: object) -> bool:
    """Whether free text speaks of planned work, as "Planned overhaul" does."""
    text = simplified(str(cell)[:200])
    return any(not _NEGATED.search(text[: found.start()]) for found in _PLANNED_WORK.finditer(text))


def _column_holding(table: Table, chosen: Mapping[str, str], usual: str | None) -> str | None:
    """The column whose cells are the words that the caller explained."""
    if not (wanted := {status_key(str(word)) for word in chosen} - {OTHERS}):
        return usual
    held = {}
    for name in table.columns:
        texts = set(table.texts(name))
        held[name] = len(wanted & {status_key(text) for text in texts if len(text) < 200})
    most = max(held.values())
    holders = [name for name, count in held.items() if count == most]
    if not most:
        words_given = listing((repr(word) for word in list(chosen)[:6] if word != OTHERS), "or")
        raise InputError(
            f"No column has {words_given} as a whole cell. To pick rows by the words that they "
            "contain, give `breakdowns` and `renewals`."
        )
    if usual not in holders and len(holders) > 1:
        text = f"Which column is the status? It could be {listing(map(repr, holders[:6]), 'or')}."
        raise UnclearError(text, Question("columns", text, {n: n for n in holders}, None, "status"))
    return usual if usual in holders else holders[0]


def usual_state(key: str) -> str | None:
    found = set(key.split())
    if found & {"not", "nicht", "nao", "no", "non"}:
        return None
    return next((state for state, known in _STATE_WORDS if known & found), None)


def _proven_state(key: str) -> str | None:
    """ "keep" for a job that was done, and "leave_out" for one that was cancelled.

    An order that is still open may be a real breakdown, so that is for the user to say.
    """
    if usual_state(key) == "done":
        return "keep"
    return "leave_out" if usual_state(key) and _CANCELLED & set(key.split()) else None


def _given(chosen: Mapping[str, str], allowed: Mapping[str, str], what: str) -> dict[str, str]:
    for word, meaning in chosen.items():
        if meaning not in allowed and (word, meaning) != (OTHERS, WORDED):
            raise InputError(
                f"{what} must mean {listing(map(repr, allowed), 'or')}, not {meaning!r}."
            )
    return {status_key(str(word)): meaning for word, meaning in chosen.items()}


def status_meanings(table: Table, name: str, chosen: Mapping[str, str]) -> dict[str, str | None]:
    """What each text in the status column means, or None where that is not known."""
    keys = {text: status_key(text) for text in dict.fromkeys(table.texts(name))}
    known = usual_meanings(name, keys.values()) | _given(chosen, MEANINGS, "A status")
    return {text: known.get(key, known.get(OTHERS)) for text, key in keys.items()}


def _told_elsewhere(table: Table, name: str) -> dict[str, str | None]:
    """For each text, what the descriptions of its rows mostly suggest."""
    texts = table.texts(name)[:2000]
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for other in (n for n in table.columns if n != name and match(n, "remark")):
        for text, remark in zip(texts, table.texts(other), strict=False):
            if meaning := hinted(simplified(remark[:200])):
                votes[text][meaning] += 1
    rows, leaders = Counter(texts), {t: count.most_common(1)[0] for t, count in votes.items()}
    return {text: meaning for text, (meaning, n) in leaders.items() if 3 * n >= rows[text]}


def _proposals(
    table: Table, name: str, known: Mapping[str, str | None], in_log: bool
) -> dict[str, str]:
    """The guessed meaning of each word. It is used only if the caller asks for WORDED."""
    told, found = _told_elsewhere(table, name), {}
    for text, meaning in known.items():
        key = status_key(text)
        coded = "failure" if key in _TRUE else "suspension" if key in _FALSE else None
        guess = hinted(key) or coded or told.get(text) or _SITE_CODES.get(key)
        if not in_log and guess in ("install", "ignore"):
            guess = None
        found[text] = meaning if meaning not in (None, WORDED) else guess
    other = "ignore" if in_log else "suspension"
    fallback = other if "failure" in found.values() and not match(name, "cause") else "failure"
    return {text: found[text] or (fallback if text else other) for text in known}


def settled_meanings(
    table: Table, name: str, chosen: Mapping[str, str], in_log: bool
) -> dict[str, str]:
    """The meaning of every text in the column. Asks about all the unknown ones at once."""
    known = status_meanings(table, name, chosen)
    if not {None, WORDED} & set(known.values()):
        return {text: str(meaning) for text, meaning in known.items()}
    if unknown := [text for text, meaning in known.items() if meaning is None]:
        raise _unclear(table, name, "statuses", unknown, meanings_for(in_log))
    return _proposals(table, name, known, in_log)


def meanings_for(in_log: bool) -> dict[str, str]:
    return LOG_MEANINGS if in_log else {k: v for k, v in MEANINGS.items() if k != "install"}


def settled_states(table: Table, name: str, chosen: Mapping[str, str]) -> dict[str, str]:
    given = _given(chosen, STATES, "An order status")
    keys = {text: status_key(text) for text in dict.fromkeys(table.texts(name))}
    known = {t: given.get(key) or usual_state(key) or given.get(OTHERS) for t, key in keys.items()}
    likely = "not_done" if "done" in known.values() else "done"
    if unknown := [text for text, state in known.items() if state is None]:
        raise _unclear(table, name, "states", unknown, STATES)
    return {text: likely if state == WORDED else str(state) for text, state in known.items()}


def word_question(
    name: str, argument: str, text: str, options: Mapping[str, str], answer: str | None
) -> Question:
    word = f"'{text:.60}'" if text else "an empty cell"
    return Question(argument, f"In '{name}', {word} means", options, answer, text)


def _unclear(
    table: Table, name: str, argument: str, unknown: list[str], options: Mapping[str, str]
) -> UnclearError:
    texts = table.texts(name)
    rows = Counter(texts)
    spellings: dict[str, str] = {}
    for text in unknown:
        spellings.setdefault(status_key(text), text)
    asked = sorted(spellings.values(), key=lambda text: -rows[text])
    questions = [word_question(name, argument, text, options, None) for text in asked[:_MOST_ASKED]]
    if rest := asked[_MOST_ASKED:]:
        text = f"The {counted(len(rest), 'other text')} in '{name}' mean"
        questions.append(Question(argument, text, options, None, OTHERS))
    first = texts.index(unknown[0])
    fault = table.fault(first, name, "is not a status with one clear meaning")
    return UnclearError(f"{fault} Say what it means.", *questions)
