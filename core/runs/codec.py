"""Stored values as compressed JSON, with a format version.

Field names are the format. Add fields with defaults; to change one, raise FORMAT and migrate
in `unpack`. Plans name their areas, so they do not depend on the order of a day's tables.
"""

import base64
import datetime as dt
import json
import zlib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from ..domain.arrays import Floats
from ..domain.centre import Delivery, Workbook
from ..domain.day import Day
from ..domain.people import Duty, Person
from ..domain.plan import Approach, LateMail, MailFlows, Plan
from ..domain.problems import Problem, newer_version
from ..domain.roster import Booked, Past
from ..domain.rota import AWAY, OFF, Rota
from ..domain.week import Week, WeekDay
from ..planning.request import Request, WeekRequest
from ..report.json_report import plan_json
from ..report.saved_plan import PlanData
from ..studies.design import Design
from .job import Job, Kind, Outcome

FORMAT = 4  # raise it with any field that a reader of the format before would silently drop
Data = dict[str, Any]
_WORKBOOK, _REQUEST = TypeAdapter(Workbook), TypeAdapter(Request)
_PROBLEMS = TypeAdapter(tuple[Problem, ...])
_LATE = TypeAdapter(tuple[LateMail, ...])
_STUDY: TypeAdapter[Design | None] = TypeAdapter(Design | None)
_PAST: TypeAdapter[Past | None] = TypeAdapter(Past | None)
_BOOKED: TypeAdapter[Booked | None] = TypeAdapter(Booked | None)
_WEEK_REQUEST: TypeAdapter[WeekRequest | None] = TypeAdapter(WeekRequest | None)
_DELIVERIES = TypeAdapter(tuple[Delivery, ...])
_DUTY_LISTS = ("duties", "away", "other_work", "declined", "offers")  # of a rota
_TABLES = ("arriving", "processed", "waiting")


def pack(data: Data) -> bytes:
    return zlib.compress(json.dumps({"format": FORMAT, **data}).encode("ascii"), 3)


def unpack(blob: bytes) -> Data:
    data: Data = json.loads(zlib.decompress(blob))
    if data["format"] > FORMAT:
        raise newer_version("History")
    return data


def dump_workbook(workbook: Workbook) -> Data:
    """A duty has its person's name, and not their whole record."""
    rota = workbook.centre.rota
    emptied: Data = dict.fromkeys(_DUTY_LISTS, ())
    plain = replace(rota, **emptied)
    data = _WORKBOOK.dump_python(replace(workbook, centre=replace(workbook.centre, rota=plain)), mode="json")
    data["centre"]["rota"] |= {name: _dump_duties(getattr(rota, name)) for name in _DUTY_LISTS}
    return {"workbook": data}


def load_workbook(data: Data) -> Workbook:
    """Until format 4, a rota had only names, and a word on it could mean only Away or Off."""
    centre = dict(data["workbook"]["centre"])
    stored = centre.get("rota", {})
    centre["rota"] = {"people": [{"name": name, "shift": ""} for name in stored.get("names", ())]}
    centre["rota"] |= {key: value for key, value in stored.items() if key not in _DUTY_LISTS}
    if placed := (data.get("week") or {}).get("placed"):
        centre["rota"]["ordered"] = placed
    meanings: dict[object, str] = {True: AWAY, False: OFF}
    centre["rota_words"] = [
        (word, meanings.get(meant, meant)) for word, meant in centre.get("rota_words", ())
    ]
    workbook = _WORKBOOK.validate_python(data["workbook"] | {"centre": centre})
    rota = workbook.centre.rota
    lists: Data = {
        name: _load_duties(stored[name], rota) for name in _DUTY_LISTS if stored.get(name) is not None
    }
    return replace(workbook, centre=replace(workbook.centre, rota=replace(rota, **lists)))


def _dump_duties(duties: Iterable[Duty] | None) -> list[list[str]] | None:
    return None if duties is None else [[str(d.person), d.date.isoformat(), d.team] for d in duties]


def _load_duties(rows: list[list[str]], rota: Rota) -> tuple[Duty, ...]:
    people = rota.by_label
    return tuple(
        Duty(people.get(name) or Person(name, ""), dt.date.fromisoformat(date), *team)
        for name, date, *team in rows
    )


def dump_job(job: Job) -> Data:
    return dump_workbook(job.workbook) | {
        "kind": job.kind,
        "request": _REQUEST.dump_python(job.request, mode="json"),
        "plans": [dump_plan(plan) for plan in job.plans],
        "study": _STUDY.dump_python(job.study, mode="json"),
        "worked_to": dump_plan(job.worked_to) if job.worked_to else None,
        "week": _WEEK_REQUEST.dump_python(job.week, mode="json"),
        "week_before": _dump_week(job.week_before),
    }


def load_job(data: Data) -> Job:
    job = Job(Kind(data["kind"]), load_workbook(data), _REQUEST.validate_python(data["request"]))
    job = replace(
        job, study=_STUDY.validate_python(data["study"]), week=_WEEK_REQUEST.validate_python(data.get("week"))
    )
    job = replace(job, week_before=_load_week(data.get("week_before"), job))
    worked_to = load_plan(data["worked_to"], job.day) if data.get("worked_to") else None
    return replace(job, plans=tuple(load_plan(plan, job.day) for plan in data["plans"]), worked_to=worked_to)


def dump_outcome(outcome: Outcome) -> Data:
    return {
        "plans": [dump_plan(plan) for plan in outcome.plans],
        "warnings": _PROBLEMS.dump_python(outcome.warnings, mode="json"),
        "advice": outcome.advice,
        "week": _dump_week(outcome.week),
    }


def load_outcome(data: Data, job: Job) -> Outcome:
    plans = tuple(load_plan(plan, job.day) for plan in data["plans"])
    return Outcome(
        plans,
        _PROBLEMS.validate_python(data["warnings"]),
        tuple(data["advice"]),
        _load_week(data.get("week"), job),
    )


def _dump_week(week: Week | None) -> Data | None:
    if week is None:
        return None
    days = [
        {
            "date": d.date.isoformat(),
            "plan": dump_plan(d.plan),
            "shortage": d.shortage,
            "carried": _DELIVERIES.dump_python(d.carried, mode="json"),
        }
        for d in week.days
    ]
    return {
        "first": week.first.isoformat(),
        "days": days,
        "overtime": _dump_duties(week.overtime),
        "bound": week.bound,
        "warnings": _PROBLEMS.dump_python(week.warnings, mode="json"),
    }


def _load_week(data: Data | None, job: Job) -> Week | None:
    """Every date of a week has the areas of any one day."""
    if data is None:
        return None
    days = (
        WeekDay(
            dt.date.fromisoformat(d["date"]),
            load_plan(d["plan"], job.day),
            tuple(d["shortage"]),
            _DELIVERIES.validate_python(d.get("carried", ())),
        )
        for d in data["days"]
    )
    overtime = _load_duties(data["overtime"], job.workbook.centre.rota)
    warnings = _PROBLEMS.validate_python(data["warnings"])
    return Week(dt.date.fromisoformat(data["first"]), tuple(days), overtime, data["bound"], warnings)


def dump_plan(plan: Plan) -> Data:
    """The JSON of `plan --json`, and the mail's flow if it is known."""
    data = plan_json(plan) | {"estimated": plan.estimated}
    data |= {
        "share_searched": plan.share_searched,
        "forced": plan.forced,
        "is_the_choice": plan.is_the_choice,
    }
    data["past"] = _PAST.dump_python(plan.past, mode="json")
    data["booked"] = _BOOKED.dump_python(plan.booked, mode="json")
    if plan.mail is None:
        return data
    mail: Data = {
        name: dict(zip(plan.units, map(_dump_row, getattr(plan.mail, name)), strict=True)) for name in _TABLES
    }
    mail["by_stream"] = [[*place, _dump_row(items)] for place, items in plan.mail.by_stream.items()]
    mail["late"] = _LATE.dump_python(plan.mail.late, mode="json")
    return data | {"mail": mail}


def load_plan(data: Data, day: Day) -> Plan:
    mail = None
    if stored := data.get("mail"):
        arriving, processed, waiting = (
            np.array([_load_row(stored[name][area]) for area in day.areas]) for name in _TABLES
        )
        by_stream = {(stream, area): _load_row(items) for stream, area, items in stored["by_stream"]}
        mail = MailFlows(arriving, processed, waiting, by_stream, _LATE.validate_python(stored["late"]))
    booked = _BOOKED.validate_python(data.get("booked"))
    # Until format 4, some of its keys stood under "details".
    plan = PlanData.model_validate(data | data.get("details", {})).on(day, Approach(data["approach"]))
    return replace(
        plan,
        estimated=data["estimated"],
        mail=mail,
        past=_PAST.validate_python(data.get("past")),
        booked=booked and replace(booked, cost_is_hours=day.labour.cost_is_hours),
        share_searched=data.get("share_searched", plan.share_searched),
        forced=data.get("forced", 0.0),
        is_the_choice=data.get("is_the_choice"),
    )


def _dump_row(items: Floats) -> str:
    """Little-endian doubles in base 64, which is far quicker than a list of numbers."""
    return base64.b64encode(items.round(6).astype("<f8").tobytes()).decode("ascii")


def _load_row(text: str) -> Floats:
    return np.frombuffer(base64.b64decode(text), dtype="<f8")
