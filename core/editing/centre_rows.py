"""A checked centre as the rows of its sheets. They read back as the same centre."""

import datetime as dt
from collections.abc import Iterable, Sequence
from itertools import groupby

from ..domain.centre import Mapping, Priority, Workbook
from ..domain.clock import clock_time
from ..domain.rota import RULES
from ..workbook.cells import Cell, Percentage
from ..workbook.schema import (
    AREAS,
    BREAKS,
    CODES,
    MAPPINGS,
    OUTAGES,
    OWN_PLAN,
    PINS,
    PRIORITIES,
    SERVICE,
    SHIFTS,
    STAFF,
    STREAMS,
    TEAMS,
    TETHERS,
    WORKING_TIME,
    Schema,
)

Row = Sequence[Cell]
_YES_OR_NO = {True: "Yes", False: "No", None: None}


def centre_rows(workbook: Workbook) -> dict[Schema, list[Row]]:
    """Each table of the centre, with its headings as the first row."""
    c, own = workbook.centre, workbook.own_plan
    rows: dict[Schema, Iterable[Row]] = {
        SHIFTS: ((s.name, _time(s.start), _time(s.end), s.staff_available) for s in c.shifts),
        AREAS: (
            (a.name, a.crew, a.items_per_unit_hour, a.max_units, a.skill, a.start_up_minutes or None)
            for a in c.areas
        ),
        STREAMS: ((s.name, "Letter" if s.is_letter else "Parcel", _time(s.due_by)) for s in c.streams),
        MAPPINGS: _mapping_rows(c.mappings),
        PRIORITIES: (
            (p.area, p.shift, _target(p), _time(p.opens), _time(p.closes), p.date) for p in c.priorities
        ),
        TEAMS: (
            (t.name, _time(t.start), _time(t.end), t.contracted or None, t.available, t.cost)
            + (", ".join(t.skills) or None, t.date)
            + (", ".join(t.codes) or None, ", ".join(t.overtime_for) or None, _YES_OR_NO[t.is_agency])
            + (t.notice_hours,)
            for t in c.teams
        ),
        BREAKS: (
            (b.minutes, b.earliest_hours, b.latest_hours, b.duties_over_hours or None, b.team)
            for b in c.breaks
        ),
        STAFF: (
            (
                p.name,
                p.shift or None,
                p.team,
                p.number or None,
                p.max_weekly_hours,
                _YES_OR_NO[p.takes_overtime],
            )
            for p in c.staff
        ),
        WORKING_TIME: zip(RULES, c.working_time, strict=True),
        CODES: c.codes,
        SERVICE: [(f"{c.service.percent:g}%", f"{c.service.error_percent:g}%", c.service.currency or None)],
        TETHERS: ((t.first, t.then) for t in c.tethers),
        OUTAGES: ((o.area, _time(o.start), _time(o.end), o.max_units, o.date) for o in c.outages),
        PINS: ((p.area, _time(p.start), _time(p.end), p.min_units, p.max_units, p.date) for p in c.pins),
        OWN_PLAN: ((area, *workers) for area, workers in (own.workers if own else ())),
    }
    tables = {schema: [schema.headings, *listed] for schema, listed in rows.items()}
    tables[OWN_PLAN][0] = (*OWN_PLAN.headings, *map(_time, own.starts if own else ()))
    return tables


def _time(minute: int | None) -> dt.time | None:
    return None if minute is None else clock_time(minute)


def _target(priority: Priority) -> Cell:
    return "All" if priority.clear_all else priority.min_items


def _mapping_rows(mappings: Sequence[Mapping]) -> list[Row]:
    """Streams that take the same step, one after another, share a row."""

    def step(m: Mapping) -> tuple[str, str, float, str]:
        stands_alone = m.is_for_all or "," in m.stream
        return m.source, m.target, m.share, m.stream if stands_alone else ""

    return [
        (", ".join(m.stream for m in together), source, target, None if share == 1 else Percentage(share))
        for (source, target, share, _), together in groupby(mappings, step)
    ]
