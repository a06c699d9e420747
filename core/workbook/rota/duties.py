"""Make one rota of what a file's sheets have: who is who, what each cell means, and who is away."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from ...domain.centre import Centre
from ...domain.clock import minutes_to_start, short_date
from ...domain.people import Duty, Person, Team, told_apart
from ...domain.problems import refusal
from ...domain.rota import AWAY, OTHER_WORK, Rota
from .. import limits
from ..cells import Cell, Unreadable, shown
from ..findings import Findings, Notes
from ..sheets.person_names import REMARK_DROPPED, without_remark
from ..values.fault import Fault
from ..values.words import person_key
from .entries import Absence, Entry, Found
from .meanings import Meaning, Meanings, question

_MOST_UNKNOWN = 0.2  # of the cells
_DAY = dt.timedelta(days=1)
Duties = Mapping[Duty, Sequence[tuple[Team, Entry]]]  # by person and date


def rota_of(
    found: Sequence[Found], grids: Collection[str], centre: Centre, meanings: Meanings, findings: Findings
) -> tuple[Rota, tuple[str, ...]]:
    """With the words that are not understood. `grids` are the sheets with a cell for each person's day."""
    absences = [absence for one in found for absence in one.absences]
    entries, dates = [e for one in found for e in one.entries], {d for one in found for d in one.dates}
    people = _people([*entries, *absences], findings)
    _refuse_past_limits(len(set(people.values())), len(dates))
    teams, duties = (
        {team.name: team for team in centre.teams},
        defaultdict[Duty, list[tuple[Team, Entry]]](list),
    )
    away, other_work, unknown = dict[Duty, Entry](), dict[Duty, None](), defaultdict(list)
    known: dict[tuple[Cell, str, tuple[int, int] | None], Meaning] = {}
    for entry in entries:
        try:
            if (key := (entry.cell, entry.role, entry.hours)) not in known:
                known[key] = meaning_of(meanings, entry, centre)
        except Fault as fault:
            findings.errors.add(entry.sheet, [entry.spot], f"The duty {fault.problem}.", fault.remedy, "duty")
            continue
        meaning, day = known[key], Duty(people[entry.person], working_date(entry, centre))
        duties[day] += [(teams[name], entry) for name in meaning.teams]
        if meaning.elsewhere == AWAY:
            away[day] = entry
        elif meaning.elsewhere == OTHER_WORK:
            other_work[day] = None
        if meaning.is_unknown:
            unknown[question(shown(entry.cell), entry.role)].append(entry)
    _refuse_repeats(duties, {day: entry for day, entry in away.items() if entry.sheet in grids}, findings)
    _tell_of_unknown_words([entry for listed in unknown.values() for entry in listed], len(entries), findings)
    elsewhere = tuple(day for day in other_work if day not in away)
    works = tuple(
        day._replace(team=t.name) for day, listed in duties.items() if day not in elsewhere for t, _ in listed
    )
    dates |= {work.date for work in works}
    days = ((absence, Duty(people[absence.person], date)) for absence in absences for date in sorted(dates))
    absent = [
        day
        for one, day in days
        if takes_the_day(one, day.date, [t for t, _ in duties.get(day, ())], centre, findings)
    ]
    rota = Rota(tuple(dict.fromkeys(people.values())), tuple(sorted(dates)), works, other_work=elsewhere)
    return rota.with_away([*away, *absent]), tuple(unknown)


def takes_the_day(
    absence: Absence, date: dt.date, duties: Sequence[Team], centre: Centre, findings: Findings
) -> bool:
    """Time off with hours does so only if it takes most of the person's duty, or they have none."""
    person, start, end, sheet, spot = absence
    day_start = dt.timedelta(minutes=centre.shifts[0].start if centre.shifts else 0)
    midnight, no_time = dt.datetime.combine(date, dt.time()), dt.timedelta()
    if start.time() == end.time() == dt.time():
        return start <= midnight < end
    spans = [_span(midnight, team, day_start) for team in duties]
    missed = sum((max(no_time, min(end, b) - max(start, a)) for a, b in spans), no_time)
    whole = sum((b - a for a, b in spans), no_time)
    if not (missed or (start < midnight + day_start + _DAY and end > midnight + day_start)):
        return False
    if missed < whole:
        counts = "away all day" if 2 * missed >= whole else "there for all of their duty"
        message = f'"{person}" has some hours off on {short_date(date)}, and counts as {counts}.'
        findings.warnings.add(sheet, [spot], message, "On the day, mark them late or gone home.")
    return 2 * missed >= whole


def _span(midnight: dt.datetime, team: Team, day_start: dt.timedelta) -> tuple[dt.datetime, dt.datetime]:
    """A duty that is over before the day starts is in the night that follows."""
    start, length = dt.timedelta(minutes=team.start), dt.timedelta(minutes=team.minutes)
    begins = midnight + start + _DAY * (start + length <= day_start)
    return begins, begins + length


def _refuse_repeats(duties: Duties, away: Mapping[Duty, Entry], findings: Findings) -> None:
    for day, listed in duties.items():
        teams, entries = [team for team, _ in listed], [entry for _, entry in listed]
        is_twice = len(set(teams)) < len(teams) or sum(not team.overtime_for for team in teams) > 1
        if (is_twice and len({(e.sheet, e.spot) for e in entries}) > 1) or (listed and day in away):
            message = f'"{day.person}" is listed twice on {day.date}.'
            remedy = "Keep one. If they are two people, give each a Staff number."
            _tell(
                findings.errors, [*entries, *([away[day]] if day in away else ())], message, remedy, "twice"
            )


def _tell_of_unknown_words(unknown: Sequence[Entry], cells: int, findings: Findings) -> None:
    if len(unknown) >= _MOST_UNKNOWN * cells:
        message = f"{len(unknown):,} of its {cells:,} cells have words that are not teams, codes or hours."
        _tell(findings.errors, unknown, message, "Give each team its Code on the Teams sheet.")
    else:
        message = "These cells have words that are not teams, codes or hours, so they are read as away."
        _tell(findings.warnings, unknown, message, "If any is a duty, give its team that Code.")


def _tell(notes: Notes, entries: Iterable[Entry], message: str, remedy: str, kind: str = "") -> None:
    for entry in entries:
        notes.add(entry.sheet, [entry.spot], message, remedy, kind)


def _people(entries: Iterable[Entry | Absence], findings: Findings) -> dict[Person, Person]:
    """One record for each person, by every way in which their rows give them. The strictest limit holds."""
    rows = {entry.person: entry for entry in entries}
    as_typed = {person.name for person in rows}
    plain = {person: replace(person, name=without_remark(person.name, as_typed)) for person in rows}
    for row in (row for person, row in rows.items() if plain[person] != person):
        findings.warnings.add(
            row.sheet, [(row.spot[0], None)], REMARK_DROPPED, "If someone is away, say so under the date."
        )
    numbers, alike = defaultdict(set), defaultdict(list)
    for person in (person for person in plain.values() if person.number):
        numbers[person_key(person.name)].add(person.number)
    for given, person in plain.items():
        could_be = {person.number} if person.number else numbers[person_key(person.name)]
        if len(could_be) > 1:
            message = f'Two people are called "{person.name}", and this row has no Staff number.'
            findings.errors.add(rows[given].sheet, [(rows[given].spot[0], None)], message, "Fill it in.")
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


def meaning_of(meanings: Meanings, entry: Entry, centre: Centre) -> Meaning:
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


def working_date(entry: Entry, centre: Centre) -> dt.date:
    """An export dates a duty by the calendar, so one from 01:00 to 05:00 belongs to the date before."""
    if not (entry.hours and centre.shifts) or entry.hours[0] == entry.hours[1]:
        return entry.date
    (start, end), day_start = entry.hours, centre.shifts[0].start
    ends_before_the_day = minutes_to_start(start, end) <= day_start - start
    return entry.date - _DAY * (start < day_start and ends_before_the_day)


def _refuse_past_limits(people: int, dates: int) -> None:
    if people > limits.MOST_ON_A_ROTA:
        message = f"It has {people:,} people, and the limit is {limits.MOST_ON_A_ROTA:,}."
        raise refusal("Rota", message, "Give one centre's people at a time.")
    if dates > limits.MOST_ROTA_DATES:
        message = f"It covers {dates:,} dates, and the limit is {limits.MOST_ROTA_DATES}."
        raise refusal("Rota", message, "Keep the week to plan and the few before it, and check the years.")
