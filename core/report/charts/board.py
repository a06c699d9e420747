"""The result's main picture: heatmaps, and under them the people on the floor, on one time axis.

They are two charts, so that the lower can stay in sight. Fixed margins keep them in line.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from ...domain.plan import Plan
from ...domain.staffing import blocks
from . import axes
from .axes import label
from .heatmaps import View, heatmaps, panel_across

_LETTER_PIXELS, _MOST_LETTERS, _FEWEST_LETTERS, _KEY_PIXELS = 6, 34, 20, 64
_FLOOR_PIXELS = 104
_MOST_TICKS = 9
_HALF_NAME = (_MOST_LETTERS - 1) // 2  # of a long name, whose end often tells it from its neighbours


class Span(NamedTuple):
    """Periods at one area. `end` is exclusive."""

    area: str
    start: int
    end: int


def board(view: View, plans: Mapping[str, Plan], marked: Span | None = None) -> go.Figure:
    figure = heatmaps(view, plans)
    names = [label(_short(name)) for name in view.names]
    figure.update_yaxes(automargin=False, fixedrange=True, tickvals=list(range(len(names))), ticktext=names)
    figure.update_xaxes(automargin=False, fixedrange=True, nticks=_MOST_TICKS)
    if marked and marked.area in view.names:
        row = view.names.index(marked.area)
        since, until = axes.moments(view.day, (marked.start, marked.end))
        line = {"color": "#D55E00", "width": 2}
        figure.add_shape(type="rect", x0=since, x1=until, y0=row - 0.5, y1=row + 0.5, line=line)
    return figure.update_layout(margin=_margins(view), dragmode=False)


def floor_strip(view: View, plans: Mapping[str, Plan]) -> go.Figure:
    day, traces = view.day, []
    on_floor = {name: day.crew @ plan.table for name, plan in plans.items()}
    most = max(1, *(int(people[slice(*view.window)].max()) for people in on_floor.values()))
    title = {"text": "People on the floor", "xref": "paper", "yref": "paper", "x": 0, "y": 0.5}
    layout: dict[str, Any] = {
        "annotations": [
            title | {"xanchor": "right", "xshift": -32, "showarrow": False, "font": {"size": 11}}
        ],
        "shapes": [],
        "margin": _margins(view) | {"t": 8, "b": 26},
        "height": _FLOOR_PIXELS,
    }
    for i, (name, plan) in enumerate(plans.items()):
        n = str(i + 1) if i else ""
        fixed = {"fixedrange": True, "automargin": False, "tickfont": {"size": 11}}
        across = {"domain": panel_across(i, len(plans)), "anchor": f"y{n}", "nticks": _MOST_TICKS}
        layout[f"xaxis{n}"] = axes.time_axis(day, view.window) | fixed | across
        layout[f"yaxis{n}"] = fixed | {"range": [0, 1.05 * most], "anchor": f"x{n}", "nticks": 3}
        layout["shapes"] += axes.shift_lines(day, f"x{n}", f"y{n}")
        where = {"xaxis": f"x{n}", "yaxis": f"y{n}", "hovertemplate": "%{x}: %{y} people<extra></extra>"}
        people = on_floor[name].tolist()
        traces.append(axes.steps(day, people, name, axes.plan_colour(plan), fill="tozeroy", **where))
    return go.Figure(traces, layout | {"showlegend": False, "dragmode": False, "hovermode": "x"})


def span_at(view: View, plan: Plan, down: float, since: float, until: float) -> Span:
    """From shares of a heatmap's height and width. A click takes the whole stretch of like staffing."""
    first, last = view.window
    row = view.rows[int(np.clip(down * len(view.rows), 0, len(view.rows) - 1))]
    start, end = (
        int(np.clip(first + share * (last - first), first, last - 1)) for share in sorted((since, until))
    )
    if since != until:
        return Span(view.day.areas[row], start, end + 1)
    shift = next((s for s in view.day.shifts if s.start <= start < s.end), None)
    stretch = next(b for b in blocks(plan.table[row] + 1) if b.start <= start < b.end)
    within = (shift.start, shift.end) if shift else (start, start + 1)
    return Span(view.day.areas[row], max(stretch.start, within[0]), min(stretch.end, within[1]))


def _short(name: str) -> str:
    return name if len(name) <= _MOST_LETTERS else f"{name[:_HALF_NAME]}…{name[-_HALF_NAME:]}"


def _margins(view: View) -> dict[str, Any]:
    letters = max(_FEWEST_LETTERS, *(len(_short(name)) for name in view.names))
    return {"l": 12 + _LETTER_PIXELS * letters, "r": _KEY_PIXELS, "autoexpand": False}
