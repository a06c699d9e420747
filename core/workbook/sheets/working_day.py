"""Which working day a delivery belongs to. Other systems date the small hours by the calendar."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...domain.centre import Delivery, Shift
from ...domain.clock import MINUTES_A_DAY, minutes_to_end, minutes_to_start
from ..table import Table

ONE_DAY = dt.timedelta(days=1)
Found = list[tuple[int, Delivery]]  # each with its row


@dataclass(frozen=True)
class WorkingDay:
    start: int = 0
    minutes: int = MINUTES_A_DAY

    @classmethod
    def of(cls, shifts: Sequence[Shift]) -> "WorkingDay":
        return cls(shifts[0].start, minutes_to_end(shifts[0].start, shifts[-1].end)) if shifts else cls()

    def is_after_midnight(self, time: int) -> bool:
        """Whether a time is within working hours, on the calendar day after the first shift began."""
        return time < self.start and minutes_to_start(self.start, time) < self.minutes

    def containing(self, date: dt.date, time: int) -> dt.date:
        """The working day of a calendar date and time."""
        return date - ONE_DAY if self.is_after_midnight(time) else date


def with_blank_dates_filled(table: Table, found: Found) -> Found:
    """A blank Date can only mean the forecast's one date."""
    dates = {delivery.date for _, delivery in found if delivery.date}
    blank = [row for row, delivery in found if not delivery.date and table.cell(row, "Date") is None]
    if not dates or not blank:
        return found
    if len(dates) > 1:
        for row in blank:
            table.refuse(row, "Date", "Date is blank, and the forecast has several dates.", "Fill it in.")
        return found
    (date,) = dates
    table.assume([table.spot(row, "Date") for row in blank], f"A blank Date is taken as {date}.")
    return [(row, replace(delivery, date=date)) for row, delivery in found]


def with_working_dates(table: Table, found: Found, stamps: dict[int, dt.date], day: WorkingDay) -> Found:
    """Move the small hours to the day before, if the Date column plainly follows the calendar.

    It does if the first date has no night and the last has nothing else. `stamps` has, by row,
    the calendar date that a Time carries.
    """
    dated = [
        (row, d.date, day.is_after_midnight(d.time)) for row, d in found if d.date and table.cell(row, "Date")
    ]
    nights = {row: date for row, date, is_night in dated if is_night}
    days = {date for _, date, is_night in dated if not is_night}
    _warn_of_other_dates(table, dated, stamps)
    # A Time that is dated the next morning shows that Date is the working day already.
    nights = {row: date for row, date in nights.items() if stamps.get(row, date) == date}
    if not nights or not days:
        return found
    spots = [table.spot(row, "Date") for row in nights]
    is_stamped = nights.keys() <= stamps.keys()
    has_stray_night = any(date not in days and date - ONE_DAY in days for date in nights.values())
    if min(nights.values()) > min(days) and (is_stamped or max(nights.values()) == max(days) + ONE_DAY):
        message = (
            "Deliveries after midnight have the calendar's date, "
            "and go with the day on which their shift began."
        )
        if is_stamped:
            table.assume(spots, message)
        else:
            remedy = "If they are for the following night, give that day its other deliveries."
            table.warn(spots, message, remedy)
        return [(row, replace(d, date=nights[row] - ONE_DAY) if row in nights else d) for row, d in found]
    if is_stamped or has_stray_night:
        message = "Deliveries after midnight are planned for the night that follows their Date."
        table.warn(spots, message, "If they have the calendar's date, give them the day before.")
    return found


def _warn_of_other_dates(
    table: Table, dated: list[tuple[int, dt.date, bool]], stamps: dict[int, dt.date]
) -> None:
    message = "Time has another date than Date has. Date is used, so different dates may be added together."
    for row, date, is_night in dated:
        if row in stamps and stamps[row] not in (date, date + ONE_DAY if is_night else date):
            table.warn([table.spot(row, "Time")], message, "Make them agree, or delete the Date column.")
