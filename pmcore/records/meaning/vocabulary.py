"""What column names suggest. A name is only evidence: `roles` weighs it with the contents."""

import re
from functools import lru_cache

from pmcore.tables.table import simplified
from pmcore.units import _JOINED_WORDS, _PLAIN_WORDS, MEASURES
from pmcore.units import multiplier_in as multiplier_in
from pmcore.units import unit_in as unit_in


def words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


ROLES = {
    "age": "Age",
    "lower": "Last age seen working",
    "upper": "First age seen failed",
    "installed": "Date installed",
    "removed": "Date removed",
    "asset": "Asset",
    "date": "Date of the work",
    "clock": "Time of day",
    "meter": "Meter reading",
    "status": "Status or type of work",
    "cause": "Filled in only for failures",
    "state": "Order status",
    "count": "Count",
    "entry": "Age when watching began",
    "group": "Group",
    "mode": "Failure mode",
    "end": "End of the stoppage",
    "cost": "Cost of the job",
    "downtime": "Downtime",
}

_ANY_UNIT = frozenset({*_PLAIN_WORDS, *_JOINED_WORDS})
AGE_UNITS: dict[str, tuple[str, float]] = {
    # The scenario's own units come first.
    **dict(sorted(MEASURES.items(), key=lambda entry: entry[1].size != 1)),
    "thousands of hours": ("hours", 1e3),
    "thousands of km": ("km", 1e3),
}
"""Each unit that records may come in: the scenario's unit for it, and the factor to that."""

_MACHINES = words(
    "asset, equipment, equip, machine, unit, vehicle, tag, serial, system, engine, truck, bus, "
    "aircraft, plane, pump, press, motor, turbine, compressor, device, assetnum, equnr, anlage, "
    "maschine, fahrzeug, equipmentnummer, equipo, maquina, activo, vehiculo, unidad, equipamento, "
    "ativo, veiculo, placa, equipement, vehicule, materiel"
)
_PLACES = words(
    "location, functional loc, floc, tplnr, line, item, technischer platz, techn platz, "
    "ubicacion, ubicac tecnica, local de instalacao, loc instalacao, poste technique"
)
_PARTS = words("component, componente, composant, bauteil, komponente")
_PEOPLE = words(
    "technician, operator, crew, team, gang, by, lead, supervisor, assigned, engineer, mechanic, "
    "vendor, shift, person, employee, inspector, requester, reported to, repair group, work group, "
    "maintenance group, planner group, techniker, schicht, mitarbeiter, planergruppe, tecnico, "
    "responsable, responsavel, turno, cuadrilla, operador, technicien, equipe"
)
_NAMES = {
    "age": words(
        "age, ages, time, times, life, lifetime, duration, ttf, tbf, runtime, mileage, distance, "
        "time to failure, failure time, failure age, operating hours, running hours, run hours, "
        "operating time, age at failure, alter, laufzeit, tempo, tiempo, edad"
    )
    | _ANY_UNIT,
    "lower": words("lower, last good, last ok, last seen working, interval start, left bound"),
    "upper": words("upper, first failed, found failed, interval end, right bound"),
    "installed": words(
        "installed, install, installation, fitted, commissioned, commissioning, in service, start, "
        "started, einbau, einbaudatum, inbetriebnahme, instalacion, instalacao, mise en service"
    ),
    "removed": words(
        "removed, removal, replaced, failure date, date failed, failed on, end, ended, ausbau, "
        "ausbaudatum, retiro, remocao, depose"
    ),
    "asset": _MACHINES | words("item, id"),
    "date": words("date, datum, fecha, data, timestamp, datetime, completed, when"),
    "meter": words(
        "meter, odometer, reading, counter, hourmeter, smu, cumulative, zahlerstand, "
        "kilometerstand, horometro, horimetro, odometro, hodometro, compteur"
    ),
    "status": words(
        "status, state, event, failed, failure, fail, censored, censoring, censor, cens, outcome, "
        "result, suspended, suspension, running, still running, survived, observed, f s, "
        "censoring indicator, type, kind, work, work type, type of work, job, activity, action, "
        "order type, wo type, maintenance type, job type, event type, notification type, auart, "
        "qmart, zustand, art, auftragsart, meldungsart, wartungsart, estado, tipo, clase de orden, "
        "tipo de orden, tipo de mantenimiento, tipo de ordem, tipo de manutencao, evento, etat, "
        "type d ordre, type d intervention, type de maintenance, nature, stare"
    ),
    "cause": words(
        "cause, reason, mode, defect, fault, problem, symptom, damage, failure code, problemcode, "
        "failure type, type of failure, failure class, ursache, schaden, fehler, causa, motivo, "
        "falha, falla, defeito, averia, panne, defaut"
    ),
    "state": words("status, state, sttxt, systemstatus, estado, estatus, situacao, statut, etat"),
    "count": words(
        "count, counts, quantity, qty, frequency, freq, number of units, no of units, "
        "number in state, number in group, anzahl, cantidad, quantidade"
    ),
    "entry": words("entry, entry age, entered, truncation, truncated, start age, observed from"),
    "group": words(
        "group, component, category, class, model, fleet, site, plant, gruppe, grupo, componente, "
        "composant, bauteil, komponente"
    ),
}
# Kinds of column that have no role, or that tell columns of one role apart.
_NAMES |= {
    "place": _PLACES,
    "part": _PARTS | words("group, gruppe, grupo"),
    "order": words(
        "order, wo, wonum, ticket, notification, request, job, case, record, log, event, report, "
        "maintenance, failure, incident, aufnr, qmnum, auftrag, meldung, orden, ot, aviso, ordem, "
        "os, nota, ordre, avis, intervention"
    ),
    "code": words(
        "id, serial, index, rownames, row, nr, no, num, number, sn, code, tag, unnamed, nummer, "
        "numero, codigo, cod, key"
    ),
    "remark": words(
        "remark, remarks, note, notes, comment, comments, description, desc, name, text, details, "
        "job done, work done, kurztext, ktext, beschreibung, bezeichnung, bemerkung, descripcion, "
        "texto, observaciones, descricao, observacoes, designation, libelle, commentaire"
    ),
    "aside": words(
        "priority, severity, criticality, department, center, centre, currency, siteid, orgid, "
        "wopriority, prioritat, arbeitsplatz, werk, wahrung, prioridad, prioridade, centro, "
        "priorite"
    )
    | _PEOPLE,
    "people": _PEOPLE,
    "sort": words("type, kind, class, category, model, make, status, age, tipo, typ, modelo"),
    "cost": words(
        "cost, costs, price, amount, spend, acttotalcost, actlabcost, actmatcost, actservcost, "
        "acttoolcost, kosten, istkosten, gesamtkosten, coste, costes, costo, costos, custo, "
        "custos, cout, couts, montant, importe"
    ),
    "downtime": words(
        "downtime, down, outage, stoppage, breakdown duration, breakdown dur, auszt, ausfalldauer, "
        "ausfallzeit, stillstand, stillstandszeit, parada, parado, paro, inactividad, arret"
    ),
    "job time": words("duration, repair, ttr, mttr, dauer, duracion, duracao, duree, reparacion"),
    "labour": words("labour, labor, man, actlabhrs, estdur, arbeit, obra"),
    "life": words(
        "age, life, lifetime, ttf, tbf, mtbf, to failure, at failure, between, since, operating, "
        "running, run, runtime, uptime, mileage, laufzeit, betriebsstunden, edad, vida, entre"
    ),
    "gap": words("tbf, between, interarrival, inter arrival, since last, since previous, entre"),
    "check": words(
        "inspected, inspection, checked, check, seen, previous, prior, good, prufung, inspeccion, "
        "inspecao, controle"
    ),
    "onset": words(
        "failure, failed, breakdown, malfunction, malfunct, fault, faildate, ausvn, "
        "storungsbeginn, ausfall, falla, averia, falha, avaria, panne"
    ),
    "start": words(
        "start, started, begin, from, actstart, schedstart, targstartdate, gstrp, gstri, beginn, "
        "eckstarttermin, eckstart, iststart, inicio, inic, debut"
    ),
    "finish": words(
        "end, ended, finish, finished, completed, completion, closed, close, resolved, restored, "
        "to, actfinish, schedfinish, targcompdate, gltrp, getri, ausbs, ende, eckendtermin, "
        "istende, storungsende, fin, fim, cierre, termino, conclusao, encerramento, cloture"
    ),
    "intended": words(
        "planned, plan, scheduled, sched, schedstart, schedfinish, target, targstartdate, "
        "targcompdate, due, next, estimated, est, budget, plankosten, previsto, prevista, "
        "programada, prevue, changed, modified, updated, changedate, statusdate"
    ),
}
_TELLING_ROLES = [role for role in ROLES if role in _NAMES]
_GLUED = {kind: {name.replace(" ", "") for name in names} for kind, names in _NAMES.items()}
_OTHER_QUANTITY = _NAMES["cost"] | _NAMES["downtime"] | _NAMES["labour"]
_OTHER_QUANTITY |= words("repair, id, serial, index, per, rate, ttr, mttr")
_MAYBE_COUNT = words("n, number, num, units, weight, weights, failures, nfailures, suspensions")


@lru_cache(maxsize=4096)
def _plain(name: str) -> str:
    return simplified(re.sub(r"[(\[].*", "", name)) or simplified(name)


@lru_cache(maxsize=4096)
def _phrases(plain: str) -> frozenset[str]:
    """Every run of whole words in a name, other than a single letter."""
    found = plain.split()
    runs = (" ".join(found[i:j]) for j in range(len(found) + 1) for i in range(j))
    return frozenset(run for run in runs if len(run) > 1)


@lru_cache(maxsize=4096)
def match(name: str, role: str) -> int:
    """2 if the name is one of the role's, 1 if it contains one, else 0."""
    plain = _plain(name[:120])
    if plain.replace(" ", "") in _GLUED.get(role, ()):
        return 2
    if role in ("age", "count", "entry") and _OTHER_QUANTITY & set(plain.split()):
        return 0
    return int(not _phrases(plain).isdisjoint(_NAMES.get(role, ())))


def familiarity(name: str) -> int:
    return max(match(name, role) for role in _TELLING_ROLES) if len(name) < 60 else 0


def is_identifier(name: str) -> bool:
    """Whether the name is that of a machine, or of a number that only tells things apart."""
    found = set(_plain(name).split())
    if found & _ANY_UNIT or match(name, "count") or match(name, "meter") or "of" in found:
        return "id" in found
    return bool(match(name, "code")) or 2 in (match(name, kind) for kind in ("asset", "order"))


def asset_rank(name: str) -> int:
    """3 for a machine's own name or number, 2 for its place or description, 1 for any code."""
    measured = ("age", "meter", "count", "cost", "downtime", "sort", "aside", "cause", "part")
    if any(match(name, kind) for kind in measured):
        return 0
    bare = " ".join(word for word in _plain(name).split() if word not in _NAMES["code"])
    if (bare or _plain(name)).replace(" ", "").removesuffix("id") in _MACHINES:
        return 3
    if match(name, "order"):
        return 0
    if match(name, "place") or _MACHINES & set(_plain(name).split()):
        return 2
    return int(bool(match(name, "code")))


def _names_a_part(name: str) -> bool:
    """ "Group" and "Failed component" do, but a "Cost group" or a "Repair group" is none."""
    return match(name, "part") == 2 or bool(_PARTS & set(_plain(name).split()))


def is_no_age(name: str) -> bool:
    return bool(_OTHER_QUANTITY & set(simplified(name).split())) or may_be_count(name)


def may_be_count(name: str) -> bool:
    return bool(_MAYBE_COUNT & set(simplified(name).split()))


def is_description(name: str) -> bool:
    return bool(match(name, "asset") or match(name, "remark") or match(name, "aside"))
