"""A list with a row for each duty or each absence, as Microsoft Teams Shifts and other tools export it."""

import datetime as dt
from functools import cached_property

from ...domain.people import Person
from ...domain.rota import AWAY, OFF, OTHER_WORK
from .. import limits
from ..cells import shown
from ..rows import is_total_or_sign_off, leave_unread
from ..schema import ABSENCES
from ..values.stamps import has_date, has_time_of_day
from ..values.times import Times
from ..values.words import CROSS, TICK
from .entries import Absence, Entry, Found, SheetReader
from .meanings import WORKING

_DAY = dt.timedelta(days=1)
_LAST_MINUTE = 1439
Hours = tuple[int, int] | None


class DutyList(SheetReader):
    def read(self, undated: dt.date | None = None) -> Found:
        """If the rows may be `undated`, they are taken as that date, and none is a remark."""
        table = self.table
        table.rows = [row for row in table.rows if undated or self._is_listed(row)]
        for row in table.rows:
            if (person := self.person_in(row)) and (when := self._when(row, undated)):
                (self._add_absence if table.schema is ABSENCES else self._add_duty)(row, person, *when)
        self._join_nights()
        if listed := sorted(entry.date for entry in self.found.entries):
            self.found.dates = {listed[0] + n * _DAY for n in range((listed[-1] - listed[0]).days + 1)}
        return self.found

    def _is_listed(self, row: int) -> bool:
        table, cells = self.table, self.sheet.rows[row]
        says = any(table.cell(row, name) is not None for name in ("Date", "Duty", "Team", "Start"))
        filled = len(set(cells) - {None})
        if cells == self.sheet.rows[table.layout.row]:
            table.repeated_headers.append(row)
        elif (
            not says
            or filled == 1
            or (is_total_or_sign_off(cells) and not (filled > 2 and any(map(has_date, cells))))
        ):
            leave_unread(table, row)
        return row not in table.notes and row not in table.repeated_headers[-1:]

    def _add_duty(self, row: int, person: Person, first: dt.date, last: dt.date, hours: Hours) -> None:
        """A last date beyond the duty's own end repeats it on every date until then."""
        table, column = self.table, "Duty" if "Duty" in self.table.columns else "Team"
        role = shown(table.cell(row, "Role") or (table.cell(row, "Team") if column == "Duty" else None))
        if self.meanings.is_no_duty(table.cell(row, "Start")):
            column = "Start"
        elif (label := table.cell(row, "Label")) is not None:
            if table.cell(row, column) is None or self.meanings.is_known(shown(label), role):
                column = "Label"
            else:
                message = f'These cells under "{table.heading(table.columns["Label"])}" are not read.'
                table.warn([table.spot(row, "Label")], message, "Type Away, if that is meant.")
        cell, status = table.cell(row, column), self._status(row)
        last -= _DAY * bool(hours and hours[1] <= hours[0])  # as a night does, or a whole day
        if status != WORKING or self.meanings.is_no_duty(cell, role):
            cell, hours = cell if status == WORKING else status, None
        days = range(min(max(0, (last - first).days), limits.MOST_ROTA_DATES) + 1)
        self.found.entries += [
            Entry(person, first + n * _DAY, cell, role, self.sheet.name, table.spot(row, column), hours)
            for n in days
        ]

    def _join_nights(self) -> None:
        """Some systems cut a night in two at midnight. Halves that are duties of their own stay apart."""
        entries, is_a_duty = dict(enumerate(self.found.entries)), self.meanings.has_a_team_at
        halves = [(n, e, e.hours) for n, e in entries.items() if e.hours and not is_a_duty(e.hours)]
        mornings = {(e.person, e.date): (n, end, e.spot[0]) for n, e, (start, end) in halves if start == 0}
        for number, entry, (start, end) in halves:
            morning = mornings.get((entry.person, entry.date + _DAY))
            if morning and start and end in (0, _LAST_MINUTE) and is_a_duty((start, morning[1])):
                entries[number] = entry._replace(hours=(start, morning[1]))
                self.table.restated[entry.spot[0], "End"] = self.table.cell(morning[2], "End")
                entries.pop(morning[0], None)
        self.found.entries = list(entries.values())

    def _add_absence(self, row: int, person: Person, first: dt.date, last: dt.date, hours: Hours) -> None:
        start, end = hours or (0, _LAST_MINUTE)
        since = dt.datetime.combine(first, dt.time()) + dt.timedelta(minutes=start)
        until = dt.datetime.combine(last, dt.time()) + dt.timedelta(minutes=end + (end == _LAST_MINUTE))
        if self._status(row) != OFF:
            until += _DAY * (until <= since)
            self.found.absences.append(Absence(person, since, until, self.sheet.name, (row, None)))

    def _when(self, row: int, undated: dt.date | None) -> tuple[dt.date, dt.date, Hours] | None:
        """Its first and last dates, and any times. Start and End may hold the dates too."""
        table, times = self.table, self._times
        if (column := self._dated(row, "Date", "Start")) or not undated:
            first = table.required(row, column or "Date", self.dates, None)
        else:
            first = undated
        column = self._dated(row, "Last date", "End")
        last = table.optional(row, column, self.dates) if column else first
        if first and last and last < first:
            table.refuse(row, column, "It ends before it starts.", "Check the order of day and month.")
        hours = None
        if times and not self.meanings.is_no_duty(table.cell(row, "Start")):
            start, end = (table.optional(row, name, times) for name in ("Start", "End"))
            hours = None if start is None or end is None else (start, end)
        return (first, last, hours) if first and last and row not in table.spoilt else None

    def _dated(self, row: int, own: str, of_time: str) -> str:
        return (
            own
            if self.table.cell(row, own) is not None
            else of_time * has_date(self.table.cell(row, of_time))
        )

    def _status(self, row: int) -> str:
        """Working, Off for a row that does not count, Away or Other work."""
        table = self.table
        absent, cell = table.cell(row, "Absent"), table.cell(row, "Status")
        if absent is not None and absent not in CROSS:
            if absent not in TICK and not self.meanings.is_no_duty(absent):
                message = f'These cells under "{table.heading(table.columns["Absent"])}" are read as away.'
                table.warn([table.spot(row, "Absent")], message, "Clear any that is not.")
            return OTHER_WORK if self.meanings.of_a_status(absent) == OTHER_WORK else AWAY
        if cell is None:
            return WORKING
        if (status := self.found.statuses.setdefault(shown(cell), self.meanings.of_a_status(cell))) is None:
            heading = table.heading(table.columns["Status"])
            message = f'These cells under "{heading}" do not say plainly whether the duty is worked.'
            table.refuse(row, "Status", message, f"Type Confirmed, Cancelled, {AWAY} or {OTHER_WORK}.")
        return status or WORKING

    @cached_property
    def _times(self) -> Times | None:
        """None if Start and End have only dates."""
        cells = set(self.table.cells("Start", "End")) - {None}
        return (
            Times(cells, past_24=True) if any(not has_date(c) or has_time_of_day(c) for c in cells) else None
        )
