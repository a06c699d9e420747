"""Find the people, dates and duties on a rota's sheet, without asking what the duties mean."""

import datetime as dt
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ...domain.people import Person
from ...domain.problems import InputError, Problem, refusal
from ...domain.rota import AWAY, OTHER_WORK
from ..cells import Cell, Sheet, shown
from ..findings import Findings, Spot
from ..rows import TOTAL
from ..schema import FAMILY_NAME, GIVEN_NAME, IN_TODAY, OF_A_PERSON, Heading, heading_key
from ..sheets.person_names import staff_number
from ..values.calendar_words import in_english, split_weekday
from ..values.dates import Dates
from ..values.durations import HOUR, Durations
from ..values.fault import Fault
from ..values.numbers import number_in
from ..values.stamps import has_date, names_a_day
from ..values.times import Times
from ..values.words import (
    ABOUT_PEOPLE,
    NOT_APPLICABLE,
    is_away,
    is_other_work,
    says_when_in,
    says_yes_or_no,
    yes_or_no,
)

_ROWS_SEARCHED, _HOURS_A_WEEK = 60, 168
_MONTH_FIRST = "12/31/2000"  # beside other dates, it settles that the month comes first
_LISTED = {heading.name: heading for heading in IN_TODAY.columns}
_ROLE = Heading("Role", "", "job,job title,grade,position,function,job role,post")
_END_DATE, _LABEL = Heading("End date", "", "to date,until date"), Heading("Custom label", "", "label,code")
_NUMBER, _MOST_HOURS, _OVERTIME = (heading.name for heading in OF_A_PERSON)
_HEADINGS = (
    *OF_A_PERSON,
    FAMILY_NAME,
    GIVEN_NAME,
    _END_DATE,
    _LABEL,
    _ROLE,
    *(_LISTED[n] for n in ("Date", "Name", "Team", "Start", "End", "Status")),
)


class Entry(NamedTuple):
    """One person on one date. A list may give `hours`, beside its `cell` or in place of it."""

    person: Person
    date: dt.date
    cell: Cell
    role: str
    spot: Spot
    hours: tuple[int, int] | None = None


class Found(NamedTuple):
    dates: list[dt.date]
    entries: list[Entry]
    is_grid: bool


def find_entries(sheet: Sheet, findings: Findings, expected: Collection[dt.date]) -> Found | None:
    """None if the sheet has no rota's headings. `expected` dates settle a missing year, or their order."""
    top = list(islice(sheet.rows, _ROWS_SEARCHED))
    for row in top:
        columns = _columns(sheet, [row])
        if "Date" in columns and _has_names(columns) and not any(map(names_a_day, sheet.rows[row])):
            return _Reader(sheet, findings, expected).as_a_list(row, columns)
    with_dates = {row: [c for c, cell in enumerate(sheet.rows[row]) if _is_a_date(cell)] for row in top}
    # Hours that Excel has taken for dates can fill a row too, so a row beside the heading Name comes first.
    headed = [row for row in top if with_dates[row] and _has_names(_columns(sheet, [row, row - 1, row + 1]))]
    if rows := headed or [row for row in top if with_dates[row][1:]]:
        row = max(rows[:2], key=lambda row: len({sheet.rows[row][c] for c in with_dates[row]}))
        return _Reader(sheet, findings, expected).as_a_grid(row, with_dates[row])
    return None


def time_off(sheet: Sheet, findings: Findings, expected: Collection[dt.date]) -> list[Entry]:
    """From the second sheet of a Microsoft Teams Shifts export. Each entry's cell is "Away"."""
    header = next(iter(sheet.rows), 0)
    columns = _columns(sheet, [header])
    if not ("Date" in columns and _has_names(columns)):
        return []
    return list(_Reader(sheet, findings, expected).time_off(header, columns))


def _is_a_date(cell: Cell) -> bool:
    return has_date(cell) or (names_a_day(cell) and bool(re.search(r"\d", shown(cell))))


def _has_names(columns: dict[str, int]) -> bool:
    return bool({"Name", GIVEN_NAME.name, FAMILY_NAME.name} & columns.keys())


def _columns(sheet: Sheet, rows: list[int]) -> dict[str, int]:
    """Each heading's column. A close match comes before a loose one."""
    cells = {
        c: shown(cell)
        for row in rows[::-1]
        for c, cell in enumerate(sheet.rows.get(row, ()))
        if isinstance(cell, str)
    }
    columns: dict[str, int] = {}
    for heading in _HEADINGS:
        fitting = [c for c, text in cells.items() if c not in columns.values() and _fits(heading, text)]
        if fitting:
            columns[heading.name] = min(fitting, key=lambda c: (heading.looseness(cells[c]), c))
    return columns


def _fits(heading: Heading, text: str) -> bool:
    """A column that is only like one of a person's, such as Shift ID, could split them into several."""
    return heading_key(text) in heading.keys if heading in OF_A_PERSON else heading.fits_loosely(text)


class _Reader:
    def __init__(self, sheet: Sheet, findings: Findings, expected: Collection[dt.date]) -> None:
        self._sheet, self._findings, self._expected = sheet, findings, expected

    def as_a_grid(self, header: int, across: list[int]) -> Found:
        sheet = self._sheet
        beside = [r for r in (header - 1, header + 1) if self._has_only_weekdays(r, across)]
        columns = {name: c for name, c in _columns(sheet, [header, *beside]).items() if c not in across}
        if not _has_names(columns):
            if not across[0]:
                raise refusal(sheet.name, "There is no column for Name.", "Put the names before the dates.")
            columns["Name"] = 0
        dates = self._dates({(header, column): sheet.cell(header, column) for column in across})
        self._check_the_dates(header, dates, beside)
        self._keep_to_flags(header, columns)
        entries, read = [], {*across, *columns.values()}
        for row in (row for row in sheet.rows if row > header and row not in beside):
            cells = [sheet.cell(row, column) for column in across]
            if cells == [sheet.cell(header, c) for c in across] or self._has_only_weekdays(row, across):
                continue  # the heading again, on a new page
            self._refuse_a_second_table(row, cells)
            if not self._is_a_total(row, columns, cells) and (person := self._person(row, columns, cells)):
                role = shown(self._cell(row, columns, "Role") or self._cell(row, columns, "Team"))
                entries += [
                    Entry(person, date, sheet.cell(row, c), role, (row, c)) for (_, c), date in dates.items()
                ]
        self._warn_of_unread(header, read)
        return Found(sorted(dates.values()), entries, is_grid=True)

    def as_a_list(self, header: int, columns: dict[str, int]) -> Found | None:
        sheet, has_hours = self._sheet, {"Start", "End"} <= columns.keys()
        if not (has_hours or {"Team", _LABEL.name} & columns.keys()):
            return None
        self._keep_to_flags(header, columns)
        rows = [
            r
            for r in sheet.rows
            if r > header and sheet.rows[r] != sheet.rows[header] and not self._is_a_total(r, columns, [])
        ]
        named = {
            r: self._person(r, columns, [self._cell(r, columns, h) for h in ("Date", "Team")]) for r in rows
        }
        rows = [
            r
            for r in rows
            if named[r] and any(self._cell(r, columns, h) is not None for h in ("Date", "Team", "Start"))
        ]
        dates = self._dates({(row, columns["Date"]): self._cell(row, columns, "Date") for row in rows})
        times, entries = Times((self._cell(r, columns, h) for r in rows for h in ("Start", "End")), True), []
        for (row, _), date in dates.items():
            team, label, status = (self._cell(row, columns, h) for h in ("Team", _LABEL.name, "Status"))
            spot, hours = (row, columns.get("Team", columns.get("Start"))), self._hours(row, columns, times)
            role = shown(self._cell(row, columns, "Role"))
            cell, person = label if team is None else team, named[row]
            if status is not None and is_away(status):
                cell, hours = OTHER_WORK if is_other_work(status) else AWAY, None
            assert person
            entries.append(Entry(person, date, cell, role, spot, hours))
        self._warn_of_unread(header, set(columns.values()))
        listed = sorted(set(dates.values()))
        span = range((listed[-1] - listed[0]).days + 1) if listed else ()
        return Found([listed[0] + dt.timedelta(days=n) for n in span], entries, is_grid=False)

    def time_off(self, header: int, columns: dict[str, int]) -> Iterator[Entry]:
        rows = [row for row in self._sheet.rows if row > header]
        last = columns.get(_END_DATE.name, columns["Date"])
        dates = self._dates({(r, c): self._sheet.cell(r, c) for r in rows for c in (columns["Date"], last)})
        for row in rows:
            since, until = dates.get((row, columns["Date"])), dates.get((row, last))
            if since and until and (person := self._person(row, columns, [since])):
                ends_at_midnight = bool(re.fullmatch(r"0?0:00(:00)?", shown(self._cell(row, columns, "End"))))
                days = max(1, (until - since).days + (not ends_at_midnight))
                yield from (
                    Entry(person, since + dt.timedelta(days=n), AWAY, "", (row, None))
                    for n in range(min(days, 400))
                )

    def _refuse_a_second_table(self, row: int, cells: list[Cell]) -> None:
        if len(set(filter(has_date, cells))) == len(cells) > 1:
            remedy = "Put all the dates in one row, or give one week at a time."
            raise InputError(
                [Problem(self._sheet.name, f"row {row}", "A second table of dates begins here.", remedy)]
            )

    def _hours(self, row: int, columns: dict[str, int], times: Times) -> tuple[int, int] | None:
        start, end = (self._cell(row, columns, heading) for heading in ("Start", "End"))
        try:
            return None if start is None or end is None else (times(start), times(end))
        except Fault as fault:
            self._findings.errors.add(
                self._sheet.name, [(row, None)], f"Start or End {fault.problem}.", fault.remedy
            )
            return None

    def _cell(self, row: int, columns: dict[str, int], heading: str) -> Cell:
        return self._sheet.cell(row, columns[heading]) if heading in columns else None

    def _keep_to_flags(self, header: int, columns: dict[str, int]) -> None:
        """A column of hours that is headed Overtime is left to be reported."""
        if _OVERTIME in columns and not says_yes_or_no(self._sheet.filled_below(header, columns[_OVERTIME])):
            del columns[_OVERTIME]

    def _person(self, row: int, columns: dict[str, int], duties: list[Cell]) -> Person | None:
        if not (name := self._name(row, columns, duties)):
            return None
        person = Person(name, "", number=staff_number(self._cell(row, columns, _NUMBER)))
        for heading in (_MOST_HOURS, _OVERTIME):
            cell = self._cell(row, columns, heading)
            try:
                if cell is not None and cell not in NOT_APPLICABLE and heading == _OVERTIME:
                    person = replace(person, takes_overtime=yes_or_no(cell))
                elif cell is not None and cell not in NOT_APPLICABLE:
                    person = replace(person, max_weekly_hours=_weekly_hours(cell))
            except Fault as fault:
                spots = [(row, columns[heading])]
                self._findings.errors.add(
                    self._sheet.name, spots, f"{heading} {fault.problem}.", fault.remedy
                )
        return person

    def _name(self, row: int, columns: dict[str, int], duties: list[Cell]) -> str:
        given, whole, family = (
            shown(self._cell(row, columns, h)) for h in (GIVEN_NAME.name, "Name", FAMILY_NAME.name)
        )
        parts = [given, family] if given and family else [given, whole, family if family not in whole else ""]
        name = " ".join(" ".join(parts).split())
        if not name and any(cell is not None for cell in duties):
            self._findings.errors.add(
                self._sheet.name,
                [(row, None)],
                "There are duties with no Name.",
                "Fill it in, or delete the row.",
            )
        return name

    def _is_a_total(self, row: int, columns: dict[str, int], cells: list[Cell]) -> bool:
        """Such as Total, or a count of those on each shift."""
        labels = (shown(self._sheet.cell(row, column)) for column in range(max(columns.values()) + 1))
        filled = [cell for cell in cells if cell is not None]
        has_total = any(TOTAL.fullmatch(label) or (TOTAL.search(label) and not filled) for label in labels)
        are_counts = bool(filled) and all(number_in(cell) is not None for cell in filled)
        name = shown(self._sheet.cell(row, columns.get("Name", columns.get(GIVEN_NAME.name, 0))))
        is_over_any_code = any((number_in(cell) or 0) > 9 for cell in filled)
        names_nobody = not name or bool(TOTAL.search(name) or ABOUT_PEOPLE.search(name))
        is_total = has_total or (are_counts and (names_nobody or is_over_any_code))
        if is_total:
            self._findings.assumptions.add(self._sheet.name, [(row, None)], "A row of totals is left out.")
        return is_total

    def _has_only_weekdays(self, row: int, across: list[int]) -> bool:
        cells = [self._sheet.cell(row, column) for column in across]
        return all(cell is not None and _weekday(cell) is not None for cell in cells)

    def _dates(self, cells: dict[tuple[int, int], Cell]) -> dict[tuple[int, int], dt.date]:
        """Day or month first, whichever fits the forecast, or else keeps the dates closer together."""
        year = min(self._expected, default=dt.date.today())
        whole = {
            spot: cell if has_date(cell) or cell is None else _with_year(cell, year)
            for spot, cell in cells.items()
        }
        readings = [
            Dates([*whole.values(), *more], self._sheet.dates_from_1904) for more in ((), (_MONTH_FIRST,))
        ]

        def misfit(reading: Dates) -> tuple[int, int, int]:
            found = reading.readable(whole.values())
            return (
                -len(found),
                -len(found.intersection(self._expected)),
                (max(found) - min(found)).days if found else 0,
            )

        reading, dates = min(readings, key=misfit), {}
        for spot, cell in whole.items():
            try:
                dates[spot] = reading(cell)
            except Fault as fault:
                self._findings.errors.add(
                    self._sheet.name, [spot], f"The Date {fault.problem}.", fault.remedy
                )
        if set(dates.values()).isdisjoint(self._expected):
            reading.warn_of_doubts(self._findings, self._sheet.name)
        return dates

    def _check_the_dates(self, header: int, dates: dict[tuple[int, int], dt.date], beside: list[int]) -> None:
        sheet, seen = self._sheet, set()
        for (_, column), date in dates.items():
            if date in seen:
                self._findings.errors.add(
                    sheet.name,
                    [(header, column)],
                    f"{date} has more than one column.",
                    "Give each date one column.",
                )
            seen.add(date)
            if any(_weekday(sheet.cell(row, column)) != date.weekday() for row in beside):
                message = "The weekday does not match its date, and the date is used."
                self._findings.warnings.add(sheet.name, [(header, column)], message, "Check the dates.")

    def _warn_of_unread(self, header: int, read: set[int]) -> None:
        """Its cells are not quoted, since they may say why someone is away."""
        sheet = self._sheet
        for column in range(max(map(len, sheet.rows.values()))):
            cells, heading = sheet.filled_below(header, column), shown(sheet.cell(header, column))
            if column not in read and cells:
                says_when = any(isinstance(cell, str) and says_when_in(cell) for cell in cells)
                notes = self._findings.warnings if says_when or not heading else self._findings.assumptions
                remedy = (
                    "It seems to say who is in. Put that under the dates." if says_when or not heading else ""
                )
                notes.add(sheet.name, [(header, column)], "The column is ignored.", remedy)


def _weekly_hours(cell: Cell) -> float:
    hours = Durations([cell], HOUR, _HOURS_A_WEEK, _HOURS_A_WEEK)(cell)
    if not 0 <= hours <= _HOURS_A_WEEK:
        raise Fault("is not hours in a week", f"Type a number up to {_HOURS_A_WEEK}.")
    return hours


def _weekday(cell: Cell) -> int | None:
    rest, weekday = split_weekday(in_english(shown(cell)))
    return None if re.search(r"\w", rest) else weekday


def _with_year(cell: Cell, near: dt.date) -> Cell:
    """29 Jun or 29/06, in the year that puts it nearest."""
    text, found = shown(cell), []
    for year in (near.year - 1, near.year, near.year + 1):
        whole = f"{text}/{year}" if "/" in text else f"{text} {year}"
        with suppress(Fault):
            found.append((abs(Dates([whole])(whole) - near), whole))
    return min(found)[1] if found else cell
