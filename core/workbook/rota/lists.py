"""A rota with a row for each duty or each absence, as other tools export it."""

import datetime as dt
from functools import cached_property

from ...domain.people import Person
from ...domain.rota import AWAY, OFF, OTHER_WORK
from .. import limits
from ..cells import Cell, shown
from ..values.fault import Fault
from ..values.stamps import has_date, has_time_of_day
from ..values.times import Times
from ..values.words import CROSS, TICK
from .entries import Absence, Entry, Found, SheetReader
from .layout import Role, Shape
from .meanings import WORKING

_DAY = dt.timedelta(days=1)
_LAST_MINUTE = 1439


class DutyList(SheetReader):
    def read(self) -> Found:
        sheet, header = self.sheet, self.layout.header
        for row in (row for row in sheet.rows if row > header and sheet.rows[row] != sheet.rows[header]):
            says = any(self.cell(row, role) is not None for role in (Role.DATE, Role.DUTY, Role.START))
            if (
                not says
                or len(set(sheet.rows[row]) - {None}) == 1
                or (self.is_quiet(row) and not self._is_dated(row))
            ):
                self.leave_unread(row)
            elif (person := self.person_in(row)) and (when := self._when(row)):
                (self._add_absence if self.layout.shape is Shape.AWAY else self._add_duty)(row, person, *when)
        self._join_nights()
        if listed := sorted(entry.date for entry in self.found.entries):
            self.found.dates = {listed[0] + n * _DAY for n in range((listed[-1] - listed[0]).days + 1)}
        self.warn_of_unread_columns()
        return self.found

    def _add_duty(
        self, row: int, person: Person, first: dt.date, last: dt.date, hours: tuple[int, int] | None
    ) -> None:
        """A last date beyond the duty's own end repeats it on every date until then."""
        cell, spot = self.cell(row, Role.DUTY), (row, self.layout.column(Role.DUTY))
        role, label = shown(self.cell(row, Role.GROUP)), self.cell(row, Role.LABEL)
        if label is not None and (cell is None or self.meanings.is_known(shown(label), role)):
            cell, spot = label, (row, self.layout.column(Role.LABEL))
        elif label is not None:
            column = self.layout.column(Role.LABEL) or 0
            heading = shown(self.sheet.cell(self.layout.header, column))
            self.warn(
                row, column, f'These cells under "{heading}" are not read.', "Type Away, if that is meant."
            )
        if (status := self._status(row)) != WORKING or self.meanings.is_no_duty(cell, role):
            cell, hours = cell if status == WORKING else status, None
            last -= _DAY * (last > first and self._ends_by_its_start(row))
        elif hours and hours[1] <= hours[0]:
            last -= _DAY
        days = range(min(max(0, (last - first).days), limits.MOST_ROTA_DATES) + 1)
        self.found.entries += [
            Entry(person, first + n * _DAY, cell, role, self.sheet.name, spot, hours) for n in days
        ]

    def _join_nights(self) -> None:
        """Some systems cut a night in two at midnight. Halves that are duties of their own stay apart."""
        entries, is_a_duty = dict(enumerate(self.found.entries)), self.meanings.has_a_team_at
        halves = [(n, e, e.hours) for n, e in entries.items() if e.hours and not is_a_duty(e.hours)]
        mornings = {(e.person, e.date): (n, end) for n, e, (start, end) in halves if start == 0}
        for number, entry, (start, end) in halves:
            morning = mornings.get((entry.person, entry.date + _DAY))
            if morning and start and end in (0, _LAST_MINUTE) and is_a_duty((start, morning[1])):
                entries[number] = entry._replace(hours=(start, morning[1]))
                entries.pop(morning[0], None)
        self.found.entries = list(entries.values())

    def _add_absence(
        self, row: int, person: Person, first: dt.date, last: dt.date, hours: tuple[int, int] | None
    ) -> None:
        start, end = hours or (0, _LAST_MINUTE)
        since = dt.datetime.combine(first, dt.time()) + dt.timedelta(minutes=start)
        until = dt.datetime.combine(last, dt.time()) + dt.timedelta(minutes=end + (end == _LAST_MINUTE))
        if self._status(row) != OFF:
            until += _DAY * (until <= since)
            self.found.absences.append(Absence(person, since, until, self.sheet.name, (row, None)))

    def _when(self, row: int) -> tuple[dt.date, dt.date, tuple[int, int] | None] | None:
        """Its first and last dates, and any times. Start and End may hold the dates too."""
        first_column, last_column = self._date_columns
        if first_column is None:
            self.refuse(self.layout.header, None, "No column has the dates.", "Head one Date.")
            return None
        first = last = self.date_in(row, first_column)
        if last_column is not None and self.sheet.cell(row, last_column) is not None:
            last = self.date_in(row, last_column)
        if first and last and last < first:
            self.refuse(row, last_column, "It ends before it starts.", "Check the order of day and month.")
        start, end = self.cell(row, Role.START), self.cell(row, Role.END)
        try:
            has_hours = (
                self._times and start is not None and end is not None and not self.meanings.is_no_duty(start)
            )
            hours = (self._times(start), self._times(end)) if self._times and has_hours else None
        except Fault as fault:
            self.refuse(row, None, f"Start or End {fault.problem}.", fault.remedy)
            return None
        return (first, last, hours) if first and last else None

    def _status(self, row: int) -> str:
        """Working, Off for a row that does not count, Away or Other work."""
        for role in (Role.ABSENT, Role.STATUS):
            if (cell := self.cell(row, role)) is None:
                continue
            if role is Role.ABSENT and (cell in TICK or cell in CROSS):
                status: str | None = AWAY if cell in TICK else WORKING
            elif (status := self.meanings.of_a_status(cell)) is None:
                column = self.layout.column(role) or 0
                heading = shown(self.sheet.cell(self.layout.header, column))
                message = f'These cells under "{heading}" do not say plainly whether the duty is worked.'
                self.refuse(row, column, message, f"Type Confirmed, Cancelled, {AWAY} or {OTHER_WORK}.")
            if role is Role.STATUS or not (cell in TICK or cell in CROSS):
                self.found.statuses[shown(cell)] = status
            if status not in (None, WORKING):
                return str(status)
        return WORKING

    def _is_dated(self, row: int) -> bool:
        return (
            bool(self.name_in(row))
            and any(map(has_date, self.sheet.rows[row]))
            and len(self.sheet.rows[row]) > 2
        )

    def _ends_by_its_start(self, row: int) -> bool:
        """As a night does, or a whole day from midnight to midnight."""
        hours = (self._when(row) or (None,) * 3)[2]
        return bool(hours and hours[1] <= hours[0])

    def _below(self, role: Role) -> list[Cell]:
        column = self.layout.column(role)
        return [] if column is None else self.sheet.filled_below(self.layout.header, column)

    @cached_property
    def _date_columns(self) -> list[int | None]:
        pairs = ((Role.DATE, Role.START), (Role.LAST_DATE, Role.END))
        dated = (a if self._below(a) or not any(map(has_date, self._below(b))) else b for a, b in pairs)
        return [self.layout.column(role) for role in dated]

    @cached_property
    def _times(self) -> Times | None:
        """None if Start and End have only dates."""
        cells = [*self._below(Role.START), *self._below(Role.END)]
        return (
            Times(cells, past_24=True) if any(not has_date(c) or has_time_of_day(c) for c in cells) else None
        )
