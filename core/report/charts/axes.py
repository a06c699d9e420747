"""What the charts share: safe labels, and a clock-time axis with the shifts marked."""

import datetime as dt
import html
from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from typing import Any

import plotly.graph_objects as go

from ...domain.day import Day
from ...domain.plan import Approach, Plan
from .. import colours
from ..words import SHORT_NAMES

Window = tuple[int, int]  # first period shown, and the one after the last
ROW_PIXELS = 14
_ANY_DATE = dt.date(2000, 1, 1)
_COLOURED_FIRST = (Approach.LEX1, Approach.LEX2, Approach.MMWT, Approach.MC, Approach.BALANCED, Approach.OWN)
_NAMES_IN_ORDER = dict.fromkeys(SHORT_NAMES[approach] for approach in (*_COLOURED_FIRST, *Approach))
NAMED_COLOURS = dict(zip(_NAMES_IN_ORDER, cycle(colours.SERIES)))
NAMED_COLOURS[SHORT_NAMES[Approach.UKMC]] = colours.NEUTRAL
_MARKER, _LETTER, _LINE = 12.0, 6.5, 14.0  # in pixels
_SIDES = {
    "top center": (0, 1), "middle right": (1, 0), "middle left": (-1, 0), "bottom center": (0, -1),
    "top left": (-1, 1), "bottom right": (1, -1), "top right": (1, 1), "bottom left": (-1, -1),
}  # fmt: skip


def label(text: str) -> str:
    """Plotly renders some HTML, and fills in %{...}; a name must do neither."""
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def moment(day: Day, period: float) -> str:
    midnight = dt.datetime.combine(day.date or _ANY_DATE, dt.time())
    return (midnight + dt.timedelta(minutes=day.grid.start + period * day.grid.period_minutes)).isoformat(" ")


def moments(day: Day, periods: Iterable[int]) -> list[str]:
    return [moment(day, t) for t in periods]


def milliseconds(day: Day, periods: int = 1) -> int:
    return periods * day.grid.period_minutes * 60_000


def time_axis(day: Day, window: Window | None = None) -> dict[str, Any]:
    start, end = window or (0, day.periods)
    return {
        "type": "date",
        "range": [moment(day, start), moment(day, end - 0.2)],  # no last tick, to run into the next chart
        "tickformat": "%H:%M",
        "hoverformat": "%H:%M",
        "tick0": moment(day, 0),
        "tickangle": 0,
        "showgrid": False,
    }


def name_axis(names: Sequence[str]) -> dict[str, Any]:
    """Every name, top to bottom. As categories, or a name like 101 would become a number."""
    return {
        "type": "category",
        "categoryorder": "array",
        "categoryarray": [label(name) for name in names],
        "range": [len(names) - 0.5, -0.5],
        "dtick": 1,
        "tickfont": {"size": 11},
        "automargin": True,
        "showgrid": False,
    }


def shift_lines(day: Day, x: str = "x", y: str = "y") -> list[dict[str, Any]]:
    edges = sorted({edge for shift in day.shifts for edge in (shift.start, shift.end)})
    line = {"color": colours.SERIES[5], "width": 1.5, "dash": "dot"}
    return [
        {"type": "line", "xref": x, "yref": f"{y} domain", "x0": at, "x1": at, "y0": 0, "y1": 1, "line": line}
        for at in moments(day, edges[1:-1])
    ]


def shift_names(day: Day, window: Window, x: str = "x", y: str = "y") -> list[dict[str, Any]]:
    """Under the plot."""
    place = {"xref": x, "yref": f"{y} domain", "y": 0, "yanchor": "top"}
    style = {"showarrow": False, "font": {"size": 11}}
    return [
        place | style | {"x": moment(day, (shift.start + shift.end) / 2), "text": label(shift.name)}
        for shift in day.shifts
        if shift.start < window[1] and shift.end > window[0]
    ]


def over_the_day(day: Day, title: str, height: int = 300, window: Window | None = None) -> go.Figure:
    """An empty chart of something against clock time."""
    layout = {
        "xaxis": time_axis(day, window),
        "yaxis": {"title": {"text": title}, "rangemode": "tozero"},
        "shapes": shift_lines(day),
        "hovermode": "x unified",
    }
    return go.Figure(layout=layout | frame(height))


def steps(day: Day, values: Sequence[float], name: str, colour: str, **style: Any) -> go.Scatter:
    """A value that holds for each whole period."""
    line = {"shape": "hv", "color": colour, "width": 2} | style.pop("line", {})
    x, y = moments(day, range(day.periods + 1)), [*values, values[-1]]
    return go.Scatter(x=x, y=y, name=label(name), mode="lines", line=line, yhoverformat=",.0f", **style)


def frame(height: int) -> dict[str, Any]:
    legend = {"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0}
    return {"height": height, "margin": {"l": 10, "r": 10, "t": 40, "b": 30}, "legend": legend}


def plan_colour(plan: Plan) -> str:
    return NAMED_COLOURS[SHORT_NAMES[plan.approach]]


def label_sides(points: Mapping[str, tuple[float, float]], pixels: tuple[int, int]) -> dict[str, str | None]:
    """Where each label can stand clear of the points and of earlier labels. None if it is left to hovering.

    `points` are shares of the plot's width and height, by their labels.
    """
    places = {text: (x * pixels[0], y * pixels[1]) for text, (x, y) in points.items()}
    taken = [(x, y, _MARKER, _MARKER) for x, y in places.values()]  # each box's middle, width and height
    sides: dict[str, str | None] = dict.fromkeys(points)
    for text, (x, y) in places.items():
        width = _LETTER * len(text)
        for side, (across, up) in _SIDES.items():
            middle, level = x + across * (width + _MARKER) / 2, y + up * (_LINE + _MARKER) / 2
            is_inside = width / 2 <= middle <= pixels[0] - width / 2
            if is_inside and not any(
                abs(middle - a) < (width + w) / 2 - 1 and abs(level - b) < (_LINE + h) / 2 - 1
                for a, b, w, h in taken
            ):
                sides[text] = side
                taken.append((middle, level, width, _LINE))
                break
    return sides
