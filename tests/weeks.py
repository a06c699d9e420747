"""Small weeks: one area that sorts 100 items a person an hour, in a day from 06:00 to 22:00."""

import datetime as dt
import random

from core import read_workbook
from core.domain.plan import Approach
from core.planning.request import Request, WeekRequest
from core.planning.week.plan import plan_week
from core.system.deadline import Deadline

from .books import as_xlsx, people_sheets
from .waiting import AMPLE_SECONDS

MONDAY = dt.date(2026, 6, 29)
DATES = [MONDAY + dt.timedelta(days=days) for days in range(7)]
REQUEST = Request((Approach.LEX1,), MONDAY, 60, float(AMPLE_SECONDS))
TEAMS = [
    ["Team", "Start", "End", "Available", "Cost", "Code", "Overtime for"],
    ["Early", "06:00", "14:00", None, 100, "E", None],
    ["Late", "14:00", "22:00", None, 110, "L", None],
    ["Stay on", "14:00", "18:00", None, 60, None, "Early"],
    ["Rest day", "14:00", "22:00", None, 130, None, "Early, Late"],
]


def week_sheets(rota, items, agency=None, limits=()):
    """`rota` has a string of E, L and - for each name. `items` arrive at 14:00 on each date from Monday."""
    sheets, named = people_sheets(), "".join(rota.values())
    teams = [[*row[:3], 0, *row[4:]] if row[5] in {"E", "L"} - set(named) else row for row in TEAMS]
    return sheets | {
        "Forecast": [
            ["Date", "Stream", "Time", "Volume"],
            *([date, "Post", "14:00", volume] for date, volume in zip(DATES, items, strict=False)),
        ],
        "Shifts": [["Shift", "Start", "End"], ["Day", "06:00", "22:00"]],
        "Teams": [*teams, ["Agency", "14:00", "22:00", agency, 200, None, None]],
        "Working time": [["Rule", "Hours"], *limits],
        "Rota": [
            ["Name", *DATES],
            *([name, *(d.strip("-") or None for d in days)] for name, days in rota.items()),
        ],
    }


def small_week(*arguments, **named):
    return read_workbook(as_xlsx(week_sheets(*arguments, **named)))


def random_week(seed, dates=3):
    draw = random.Random(seed)
    rota = {name: "".join(draw.choice([duty] * 3 + ["-"]) for _ in DATES[1:]) + "-" for name, duty in _CREW}
    items = [draw.randrange(400, 2400, 200) for _ in range(dates)]
    limits = [("Weekly hours", draw.choice([40, 48, 52, 60])), ("Daily rest", draw.choice([8, 11, 13]))]
    limits += [("Longest day", draw.choice([12, 16])), ("Weekly rest", draw.choice([24, 48]))]
    return small_week(rota, items, draw.choice([None, None, 1]), limits)


def planned(workbook, earlier=(), before=None, request=REQUEST):
    wanted = WeekRequest(MONDAY, tuple(earlier))
    return plan_week(workbook, request, wanted, Deadline.after(request.seconds), before=before)


def names(duties):
    return [str(duty.person) for duty in duties]


_CREW = (("Ann", "E"), ("Bob", "E"), ("Cy", "L"))
