"""Read a rota from a workbook's sheet, or from a file of its own."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace

from ...domain.centre import Centre
from ...domain.clock import minutes_to_start
from ...domain.people import Duty, Person, told_apart
from ...domain.problems import Problem, refusal
from ...domain.rota import AWAY, OTHER_WORK, Rota
from .. import limits
from ..cells import Cell, Sheet, Unreadable, shown
from ..files.source import Upload, read_sheets
from ..findings import Findings, Spot
from ..schema import ROTA, heading_key
from ..sheet_choice import named_sheets
from ..sheets.person_names import REMARK_DROPPED, without_remark
from ..values.fault import Fault
from ..values.words import person_key
from .colours import coloured_cells
from .layouts import Entry, Found, find_entries, time_off
from .meanings import Meaning, Meanings, question

_MOST_UNKNOWN = 0.2  # of the cells
_HEADINGS = "Give it a column for Name and one for each date, or the columns Name, Date and Team."


@dataclass(frozen=True)
class Reading:
    """`unknown` words are only ever to be asked about. With `errors`, the rota must not be used."""

    rota: Rota
    unknown: tuple[str, ...]
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    assumptions: tuple[Problem, ...]


def rota_of_workbook(upload: Upload, centre: Centre, dates: Collection[dt.date], findings: Findings) -> Rota:
    """A sheet that lacks a rota's headings, or names no team, is ignored with a warning."""
    sheet = named_sheets(read_sheets(upload, Findings(), lambda sheets: named_sheets(sheets, ROTA)), ROTA)[0]
    if not any(row > 1 for row in sheet.rows) and len(next(iter(sheet.rows.values()), ())) <= 1:
        return Rota()
    own = Findings()
    found = find_entries(sheet, own, dates)
    rota = _rota(sheet, found, centre, own, upload)[0] if found else Rota()
    if not rota.duties:
        why, remedy = (
            ("names no team", "Fill it with names from the Teams sheet.")
            if found
            else ("has no column for Name, or no dates", _HEADINGS)
        )
        findings.warnings.add(sheet.name, [], f"The sheet is ignored, because it {why}.", remedy)
        return Rota()
    findings.take_in(own)
    return rota


def read_rota(upload: Upload, centre: Centre, dates: Collection[dt.date] = ()) -> Reading:
    """A file that is given as the rota, whatever its sheet is called."""
    findings = Findings()
    sheets = read_sheets(upload, findings, lambda sheets: sheets, [team.name for team in centre.teams])
    absences = [sheet for sheet in sheets if heading_key(sheet.name) == "timeoff"]
    visible = [sheet for sheet in sheets if sheet.rows and not sheet.hidden and sheet not in absences]
    fitting = [s for s in named_sheets(sheets, ROTA) or visible if find_entries(s, Findings(), dates)]
    if not fitting:
        raise refusal(upload.name, "No rota was found in it.", _HEADINGS)
    sheet = max(
        fitting,
        key=lambda s: len(set(dates).intersection((find_entries(s, Findings(), dates) or _NONE).dates)),
    )
    for other in (other for other in fitting if other is not sheet):
        message = f'The sheet "{other.name}" is ignored, and "{sheet.name}" is read.'
        findings.warnings.add(upload.name, [], message, "If both are meant, put their dates in one table.")
    found = find_entries(sheet, findings, dates) or _NONE
    away = [
        entry for other in absences for entry in time_off(other, findings, dates) if entry.date in found.dates
    ]
    return _reading(sheet, found._replace(entries=[*found.entries, *away]), centre, findings, upload)


_NONE = Found([], [], is_grid=True)


def _reading(sheet: Sheet, found: Found, centre: Centre, findings: Findings, upload: Upload) -> Reading:
    rota, unknown = _rota(sheet, found, centre, findings, upload)
    if not (rota.duties or findings.errors):
        findings.errors.add(
            sheet.name, [], "The rota names no team.", "Use the names, codes or hours of the Teams."
        )
    notes = findings.errors, findings.warnings, findings.assumptions
    return Reading(rota, unknown, *(found.problems() for found in notes))


def _rota(
    sheet: Sheet, found: Found, centre: Centre, findings: Findings, upload: Upload
) -> tuple[Rota, tuple[str, ...]]:
    """With the words that were not understood."""
    people = _people(sheet, found.entries, findings)
    entries = [entry._replace(person=people[entry.person]) for entry in found.entries]
    _refuse_past_limits(sheet, len(set(people.values())), len(found.dates))
    meanings, teams = Meanings(centre), {team.name: team for team in centre.teams}
    duties: dict[Duty, list[tuple[str, Spot]]] = defaultdict(list)
    away, other_work, unknown = dict[Duty, Spot](), list[Duty](), defaultdict(list)
    known: dict[tuple[Cell, str, tuple[int, int] | None], Meaning] = {}
    for entry in entries:
        try:
            if (key := (entry.cell, entry.role, entry.hours)) not in known:
                known[key] = _meaning(meanings, entry, centre)
        except Fault as fault:
            findings.errors.add(sheet.name, [entry.spot], f"The duty {fault.problem}.", fault.remedy, "duty")
            continue
        meaning = known[key]
        day = Duty(entry.person, entry.date - _days_before(entry, centre))
        duties[day] += [(team, entry.spot) for team in meaning.teams]
        if meaning.elsewhere == AWAY:
            away[day] = entry.spot
        elif meaning.elsewhere == OTHER_WORK:
            other_work.append(day)
        if meaning.is_unknown:
            unknown[question(shown(entry.cell), entry.role)].append(entry.spot)
    for day, listed in duties.items():
        names = [team for team, _ in listed]
        spots = [spot for _, spot in listed] + ([away[day]] if day in away and found.is_grid else [])
        is_twice = len(set(names)) < len(names) or sum(not teams[name].overtime_for for name in names) > 1
        if (is_twice and len({spot[0] for spot in spots}) > 1) or (listed and day in away and found.is_grid):
            remedy = "Keep one. If they are two people, give each a Staff number."
            findings.errors.add(
                sheet.name, spots, f'"{day.person}" is listed twice on {day.date}.', remedy, "twice"
            )
    _account_for(sheet, found, [spot for spots in unknown.values() for spot in spots], findings, upload)
    elsewhere = tuple(day for day in dict.fromkeys(other_work) if day not in away)
    works = tuple(
        day._replace(team=team)
        for day, listed in duties.items()
        if day not in elsewhere
        for team, _ in listed
    )
    dates = tuple(sorted({*found.dates, *(work.date for work in works)}))
    rota = Rota(tuple(dict.fromkeys(people.values())), dates, works, other_work=elsewhere)
    return rota.with_away(away), tuple(unknown)


def _people(sheet: Sheet, entries: list[Entry], findings: Findings) -> dict[Person, Person]:
    """One record for each person, by every way in which their rows give them. The strictest limit holds."""
    rows = {entry.person: entry.spot[0] for entry in entries}
    as_typed = {person.name for person in rows}
    plain = {person: replace(person, name=without_remark(person.name, as_typed)) for person in rows}
    if remarks := [(row, None) for person, row in rows.items() if plain[person] != person]:
        findings.warnings.add(
            sheet.name, remarks, REMARK_DROPPED, "If someone is away, say so under the date."
        )
    numbers, alike = defaultdict(set), defaultdict(list)
    for person in (person for person in plain.values() if person.number):
        numbers[person_key(person.name)].add(person.number)
    for given, person in plain.items():
        could_be = {person.number} if person.number else numbers[person_key(person.name)]
        if len(could_be) > 1:
            message = f'Two people are called "{person.name}", and this row has no Staff number.'
            findings.errors.add(sheet.name, [(rows[given], None)], message, "Fill it in.")
        alike[min(could_be, default=""), "" if could_be else person_key(person.name)].append(given)
    records = told_apart(
        Person(
            plain[same[0]].name,
            "",
            number=number,
            max_weekly_hours=min(
                (p.max_weekly_hours for p in same if p.max_weekly_hours is not None), default=None
            ),
            takes_overtime=min(
                (p.takes_overtime for p in same if p.takes_overtime is not None), default=None
            ),
        )
        for (number, _), same in alike.items()
    )
    return {given: record for same, record in zip(alike.values(), records, strict=True) for given in same}


def _meaning(meanings: Meanings, entry: Entry, centre: Centre) -> Meaning:
    """In a list with hours, the Team may be only a group, such as Sorters."""
    if isinstance(entry.cell, Unreadable):
        raise Fault("is a formula with no value", "Open the file in Excel and save it, or type the duty.")
    if not entry.hours or entry.hours[0] == entry.hours[1]:
        return meanings.of(entry.cell, entry.role)
    try:
        meaning = meanings.of(entry.cell, entry.role)
    except Fault:
        meaning = Meaning(is_unknown=True)
    has_those_hours = any(t.name in meaning.teams and (t.start, t.end) == entry.hours for t in centre.teams)
    if has_those_hours or (meaning.elsewhere and not meaning.is_unknown):
        return meaning
    return Meaning((meanings.at_hours(*entry.hours, entry.role or shown(entry.cell)),))


def _days_before(entry: Entry, centre: Centre) -> dt.timedelta:
    """An export dates a duty by the calendar, so one from 01:00 to 05:00 belongs to the date before."""
    if not (entry.hours and centre.shifts) or entry.hours[0] == entry.hours[1]:
        return dt.timedelta()
    (start, end), day_start = entry.hours, centre.shifts[0].start
    ends_before_the_day = minutes_to_start(start, end) <= day_start - start
    return dt.timedelta(days=start < day_start and ends_before_the_day)


def _account_for(sheet: Sheet, found: Found, unknown: list[Spot], findings: Findings, upload: Upload) -> None:
    if unknown and len(unknown) >= _MOST_UNKNOWN * len(found.entries):
        share = f"{len(unknown):,} of its {len(found.entries):,} cells"
        message = f"{share} have words that are not teams, codes or hours."
        findings.errors.add(sheet.name, unknown, message, "Give each team its Code on the Teams sheet.")
    elif unknown:
        message = "These cells have words that are not teams, codes or hours, so they are read as away."
        findings.warnings.add(sheet.name, unknown, message, "If any is a duty, give its team that Code.")
    if found.is_grid and (coloured := coloured_cells(upload, sheet.name, found.entries)):
        message = "These cells are coloured unlike the rest, and colour is not read."
        findings.warnings.add(
            sheet.name, coloured, message, "If it means leave or another duty, type that in."
        )
    rows = {entry.spot[0] for entry in found.entries}
    if hidden := sorted(rows & sheet.hidden_rows):
        findings.warnings.add(
            sheet.name,
            [(row, None) for row in hidden],
            "Hidden rows still count.",
            "Delete any that are not meant.",
        )
    if struck := [spot for spot in sorted(sheet.struck) if spot[0] in rows]:
        findings.warnings.add(
            sheet.name, struck, "Text that is struck out still counts.", "Delete whatever is cancelled."
        )


def _refuse_past_limits(sheet: Sheet, people: int, dates: int) -> None:
    if people > limits.MOST_ON_A_ROTA:
        message = f"It has {people:,} people, and the limit is {limits.MOST_ON_A_ROTA:,}."
        raise refusal(sheet.name, message, "Give one centre's people at a time.")
    if dates > limits.MOST_ROTA_DATES:
        message = f"It covers {dates:,} dates, and the limit is {limits.MOST_ROTA_DATES}."
        raise refusal(
            sheet.name, message, "Keep the week to plan and the few before it, and check the years."
        )
