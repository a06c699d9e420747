"""A rota with a person on each row and a date in each column."""

import datetime as dt
import re
from collections.abc import Iterator
from itertools import groupby

from ...domain.rota import DAYS_A_WEEK
from ..cells import shown
from ..layout import date_columns
from ..rows import TOTAL, is_total_or_sign_off, leave_unread
from ..sheets.person_names import full_name
from ..values.calendar_words import could_be_weekday, weekday_of
from ..values.numbers import number_in
from ..values.stamps import has_date, names_a_day
from ..values.words import Words, names_a_group
from .entries import Entry, Found, SheetReader

_A_KEY = Words("key,key:,legend,legend:,codes,codes:,shift codes,shift times,abbreviations")
_MOST_WORDS_IN_A_NAME, _HIGHEST_CODE = 4, 9
_DATE_IN_A_TITLE = re.compile(r"\d.*\w")


class Grid(SheetReader):
    def read(self) -> Found:
        """Its dates may be given again further down, for a new page or another week."""
        table, people = self.table, list[int]()
        if {"Role", "Team"} <= table.columns.keys():
            del table.columns["Team"]
        dates = self._dates_under(table.layout.row)
        for block in self._blocks():
            is_a_key, is_a_table = False, not people or any(map(self._has_a_duty, block))
            for row in block:
                if self._heads_a_table(row, dates):
                    dates, is_a_table = self._dates_under(row), True
                elif is_a_key or any(cell in _A_KEY for cell in self.sheet.rows[row]):
                    is_a_key = True
                elif self._is_a_heading_or_total(row, dates):
                    continue
                elif not is_a_table or self._is_no_person(row, dates):
                    leave_unread(table, row)
                elif person := self.person_in(row):
                    people.append(row)
                    self.found.entries += [
                        Entry(person, date, table.cell(row, c), self._role(row), self.sheet.name, (row, c))
                        for c, date in dates.items()
                    ]
        table.rows, table.notes = people, dict.fromkeys(set(table.rows).difference(people), "")
        return self.found

    def _name(self, row: int) -> str:
        return full_name(self.table, row)

    def _role(self, row: int) -> str:
        return shown(self.table.cell(row, "Role") or self.table.cell(row, "Team"))

    def _blocks(self) -> Iterator[list[int]]:
        """Rows with no blank one between them."""
        for _, block in groupby(enumerate(self.table.rows), lambda pair: pair[1] - pair[0]):
            yield [row for _, row in block]

    def _dates_under(self, header: int) -> dict[int, dt.date]:
        table, layout = self.table, self.table.layout
        labels = {*table.columns.values(), *layout.unneeded}
        columns = [column for column in date_columns(self.sheet, header) if column not in labels]
        weekdays = {c: day for c in columns if (day := weekday_of(shown(table.cell(header, c)))) is not None}
        if len(weekdays) < len(columns):
            dates = {
                column: date for column in columns if (date := table.optional(header, column, self.dates))
            }
        else:
            dates = self._week_in_the_title(header, weekdays)
        for column, date in dates.items():
            if list(dates.values()).index(date) != list(dates).index(column):
                table.refuse(
                    header, column, f"{date} has more than one column.", "Give each date one column."
                )
            beside = (weekday_of(shown(table.cell(row, column))) for row in (header - 1, header + 1))
            if any(weekday not in (None, date.weekday()) for weekday in beside):
                message = "The weekday does not match its date, and the date is used."
                table.warn([(header, column)], message, "Check the dates.")
        self.found.dates.update(dates.values())
        layout.across.extend(set(columns).difference(layout.across))
        return dates

    def _week_in_the_title(self, header: int, weekdays: dict[int, int]) -> dict[int, dt.date]:
        """Under Week commencing, or Week ending. Only a date on the first or the last of them will do."""
        above = (cell for row in range(header - 3, header) for cell in self.sheet.rows.get(row, ()))
        cells = [m[0] if isinstance(c, str) and (m := _DATE_IN_A_TITLE.search(c)) else c for c in above]
        given = self.dates.readable(cell for cell in cells if names_a_day(cell))
        order = list(weekdays.values())
        if (
            len(given) == 1
            and len(set(order)) == len(order) > 0
            and (date := min(given)).weekday() in (order[0], order[-1])
        ):
            first = date - dt.timedelta(days=(date.weekday() - order[0]) % DAYS_A_WEEK)
            return {
                c: first + dt.timedelta(days=(day - order[0]) % DAYS_A_WEEK) for c, day in weekdays.items()
            }
        message = "These headings do not say which dates they are."
        self.table.refuse_rows([header], message, "Type a whole date in each.")
        return {}

    def _heads_a_table(self, row: int, dates: dict[int, dt.date]) -> bool:
        """Hours that Excel has taken for dates could fill a person's row, but they would not all differ."""
        cells = [cell for column in dates if (cell := self.sheet.cell(row, column)) is not None]
        is_unnamed = self._name(row) in ("", self._name(self.table.layout.row))
        has_weekdays = all(weekday_of(shown(cell)) is not None for cell in cells)
        if has_weekdays and any(map(has_date, self.sheet.rows[self.table.layout.row])):
            return False
        is_beside = row == self.table.layout.row + 1 and has_weekdays
        is_dated = bool(cells) and len(set(filter(names_a_day, cells))) == len(cells) and not is_beside
        return is_dated and (is_unnamed or (len(cells) == len(dates) > 1 and not self._has_a_duty(row)))

    def _is_a_heading_or_total(self, row: int, dates: dict[int, dt.date]) -> bool:
        """Such as the weekdays' letters, the name of a section, or a count of those on each shift."""
        name, cells = self._name(row), {c: shown(self.sheet.cell(row, c)) for c in dates}
        filled = [text for text in cells.values() if text]
        if filled and name in ("", self._name(self.table.layout.row)):
            if all(
                could_be_weekday(text, dates[c].weekday()) or names_a_day(text) for c, text in cells.items()
            ):
                return True
        elif filled and not self._has_a_duty(row) and all(weekday_of(text) is not None for text in filled):
            return True
        is_merged = bool(dates) and self.sheet.is_copied_from_left(row, min(dates)) and filled[:1] == [name]
        names_a_week = bool(re.match(r"week\b|w/?[ce]\b", name, re.IGNORECASE)) and not filled[1:]
        counts = [number for text in filled if (number := number_in(text)) is not None]
        names_nobody = not name or TOTAL.search(name) or names_a_group(name) or self.meanings.is_known(name)
        are_counts = len(counts) == len(filled) > 0 and (names_nobody or max(counts) > _HIGHEST_CODE)
        is_a_section = not filled and bool(self.meanings.names_a_section(name))
        return (
            is_merged
            or names_a_week
            or bool(are_counts)
            or is_a_section
            or (is_total_or_sign_off(self.sheet.rows[row]) and not self._has_a_duty(row))
        )

    def _is_no_person(self, row: int, dates: dict[int, dt.date]) -> bool:
        """Such as a remark, or a line of a key."""
        name, filled = self._name(row), sum(self.sheet.cell(row, column) is not None for column in dates)
        is_a_remark = (
            not name or len(name.split()) > _MOST_WORDS_IN_A_NAME or bool(re.search(r"[:=*#`]", name))
        )
        return (is_a_remark and not filled) or (filled <= 2 and self.meanings.is_known(name))

    def _has_a_duty(self, row: int) -> bool:
        cells = (self.sheet.cell(row, column) for column in self.table.layout.across)
        return any(self.meanings.is_known(shown(cell).upper(), self._role(row)) for cell in cells)
