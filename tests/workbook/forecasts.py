"""The small centre's forecast as plain rows, in each shape that people give it."""

import datetime as dt

from core import InputError
from core.planning.checks.day import open_day
from core.workbook.read import with_forecast
from tests.books import CLEAN
from tests.workbook.formats import as_marked_xlsx

(DAY,) = CLEAN.dates
NEXT_DAY = DAY + dt.timedelta(days=1)
MAIL = {(d.stream, dt.time(*divmod(d.time, 60))): round(d.items) for d in CLEAN.deliveries}
STREAMS = list(dict.fromkeys(stream for stream, _ in MAIL))
TIMES = list(dict.fromkeys(time for _, time in MAIL))
TOTAL = sum(MAIL.values())


def moment(time, day=DAY):
    """The calendar's date and time, for a time on a working day that starts at 06:00."""
    return dt.datetime.combine(day + dt.timedelta(days=time.hour < 6), time)


def listed(header=("Date", "Stream", "Time", "Volume"), row=lambda s, t, n: [str(DAY), s, t, n]):
    """`row` is given each delivery's stream, time and items."""
    return [list(header), *(row(stream, time, items) for (stream, time), items in MAIL.items())]


def timed(spell):
    return listed(row=lambda stream, time, items: [str(DAY), stream, spell(time), items])


def times_across(spell=lambda time: time):
    rows = ([str(DAY), stream, *(MAIL[stream, time] for time in TIMES)] for stream in STREAMS)
    return [["Date", "Stream", *map(spell, TIMES)], *rows]


def streams_across(spell=str):
    rows = ([str(DAY), time, *(MAIL[stream, time] for stream in STREAMS)] for time in TIMES)
    return [["Date", "Time", *map(spell, STREAMS)], *rows]


def with_column(rows, heading, value, at=None):
    """`value` is given each row's number, from 0."""
    at = len(rows[0]) if at is None else at
    cells = [heading, *map(value, range(len(rows) - 1))]
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True)]


def without_dates(rows):
    return [row[1:] for row in rows]


def read(rows, save=as_marked_xlsx):
    return with_forecast(CLEAN, save({"Export": rows}))


def warnings(forecast):
    """What is said before planning, with no date chosen."""
    return "\n".join(map(str, open_day(with_forecast(CLEAN, forecast), None, 10).warnings))


def told(forecast):
    """The same, or the refusal."""
    try:
        return warnings(forecast)
    except InputError as error:
        return str(error)
