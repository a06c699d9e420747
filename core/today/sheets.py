"""The handover to print, the wall screen, and the heatmap with a line at the present."""

import datetime as dt
import math
from collections.abc import Sequence

import plotly.graph_objects as go

from ..diary.diary import Diary
from ..diary.record import InForce, Note
from ..domain.clock import clock_text, short_date
from ..domain.roster import Card
from ..report import words
from ..report.calendar import messages_on
from ..report.charts import axes
from ..report.charts.board import board
from ..report.charts.heatmaps import View
from ..report.html_page import render
from ..report.people import cards_page
from .figures import event_sentence, figures, verdict
from .floor import Floor
from .people import missing, names, next_moves, still_to_work, whereabouts

_PRESENT = {"color": "#D55E00", "width": 3}
_WALL_ROWS, _WALL_COLUMNS = 14, 2


def large_figures(floor: Floor) -> str:
    """HTML."""
    return render("figures.html", "", figures=figures(floor))


def where_the_mail_is_from(floor: Floor) -> str:
    assert floor.request.protection
    source, against = floor.diary.on(floor.moment.date).source, floor.request.protection.against
    return (
        f"Mail expected: {floor.mail.basis} Source of the forecast: {source}. The odds allow for {against}."
    )


def heatmap(floor: Floor, on_dark: bool) -> go.Figure:
    day, minutes = floor.day, floor.moment.minutes
    staffed = [area for area, row in zip(day.areas, floor.plan.table, strict=True) if row.any()]
    figure = board(View(day, staffed, on_dark=on_dark), {"": floor.plan})
    if floor.moment.has_begun and not floor.moment.is_over:
        now = axes.moment(day, minutes / day.grid.period_minutes)
        figure.add_shape(type="line", x0=now, x1=now, yref="y domain", y0=0, y1=1, line=_PRESENT)
    return figure.update_layout(margin={"t": 20}, height=figure.layout.height - 20)


def who_chose(plan: InForce) -> str:
    when = dt.datetime.fromtimestamp(plan.chosen_at)
    what = "The plan" if plan.from_time is None else f"The re-plan from {clock_text(plan.from_time)}"
    by = f" by {plan.chosen_by}" if plan.chosen_by else ""
    draft = " It is only a draft." if plan.is_draft else ""
    return f"{what} was put in force{by} on {short_date(when.date())} at {when:%H:%M}.{draft}"


def notes_for(diary: Diary, date: dt.date) -> list[tuple[dt.date, str, Note]]:
    """Each with its date and its key. The last day's are for this one's first shift."""
    dates = [diary.last_before(date) or date - dt.timedelta(days=1), date]
    return [(one, key, note) for one in dates for key, note in diary.on(one).notes.items()]


def cards_to_print(floor: Floor, centre: str, only: Sequence[Card] | None = None) -> str:
    """HTML, for those whose day is not over. The moves to come go with them, unless it is `only` some."""
    plan = floor.diary.on(floor.moment.date).plan
    assert plan
    since = 0 if floor.moment.is_over else floor.moment.period(floor.day.grid)
    name = f"Plan of {dt.datetime.fromtimestamp(plan.chosen_at):%a %H:%M}"
    return cards_page(
        floor.day,
        words.page_heading(centre, floor.day, name, plan.is_draft),
        still_to_work(floor, only),
        since=floor.day.periods if only else since,
    )


def handover(floor: Floor, centre: str) -> str:
    """HTML."""
    diary, day, date, mail = floor.diary, floor.day, floor.moment.date, floor.plan.mail
    plan, period = diary.on(date).plan, min(max(0, floor.moment.period(day.grid)), day.periods - 1)
    assert plan and mail
    workers = day.workers(floor.plan.table)[:, period].tolist()
    areas = [
        (area, people, f"{waiting:,.0f}")
        for area, people, waiting in zip(day.areas, workers, mail.waiting[:, period].tolist(), strict=True)
        if people or waiting >= 1
    ]
    lists = {
        "Notes": [str(note) for *_, note in notes_for(diary, date)],
        "Who is missing": missing(names(diary, floor.moment, floor)),
        "What was changed": [
            *(event_sentence(event, floor) for event in diary.events(date).all),
            who_chose(plan),
        ],
        "Still to tell": [message.text for message in messages_on(diary, date)],
        "Next moves and breaks": next_moves(floor),
    }
    heading = words.page_heading(centre, day, f"Handover at {clock_text(floor.moment.time)}", plan.is_draft)
    course, reason = verdict(diary, floor.moment, floor)
    state = f"{course.value}. {reason}" if course else reason
    return render("handover.html", heading, state=state, figures=figures(floor), areas=areas, lists=lists)


def wall(floor: Floor | None, centre: str, clock: dt.datetime, turn: int = 0) -> str:
    """HTML. If the names do not fit in large type, each `turn` shows the next page of them."""
    rows, most = whereabouts(floor) if floor else [], _WALL_ROWS * _WALL_COLUMNS
    pages = max(1, math.ceil(len(rows) / most))
    rows = rows[turn % pages * most :][:most]
    tables = [rows[first : first + _WALL_ROWS] for first in range(0, len(rows), _WALL_ROWS)]
    return render(
        "wall.html",
        centre,
        clock=f"{clock:%H:%M}",
        page=f"Page {turn % pages + 1} of {pages}" if pages > 1 else "",
        tables=tables,
        is_wide=pages == 1 and len(tables) < _WALL_COLUMNS,
        nobody="Nobody is due within the hour." if floor else "There is no plan in force.",
    )
