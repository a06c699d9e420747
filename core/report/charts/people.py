"""A roster as a Gantt chart, and the people who are needed against those at work, in a day or a week."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from ...domain.day import Day
from ...domain.roster import Card, Pause
from .. import colours
from ..people import Stretch, hours, idle_minutes, stretches
from ..teams import Headcount
from . import axes
from .axes import label

_ROW_PIXELS = 26
_SHORT_TO_SPARE = [[0, "#E69F00"], [0.5, "#F4F4F4"], [1, "#7DB8E6"]]


def roster_chart(day: Day, roster: Sequence[Card]) -> go.Figure:
    """Idle time follows the worker's name. It is a gap, or a faint bar where duties may differ."""
    names = [f"{line.worker} · {_remark(day, line)}" for line in roster]
    duties = [(label(n), s) for n, line in zip(names, roster, strict=True) for s in _on_the_axis(day, line)]
    bars = [(name, s) for name, s in duties if day.labour.is_rostered or s.what is not Pause.STAND_BY]
    looks = [_look(day, stretch) for _, stretch in bars]
    bar = go.Bar(
        y=[name for name, _ in bars],
        base=axes.moments(day, (stretch.start for _, stretch in bars)),
        x=[axes.milliseconds(day, stretch.end - stretch.start) for _, stretch in bars],
        orientation="h",
        text=["" if stretch.what is Pause.STAND_BY else label(stretch.name) for _, stretch in bars],
        customdata=[f"{hours(day, s.start, s.end)}: {label(s.name)}" for _, s in bars],
        marker={
            "color": [fill for fill, _ in looks],
            "line": {"color": "#555", "width": [0 if s.what is Pause.STAND_BY else 0.5 for _, s in bars]},
        },
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"size": 11, "color": [ink for _, ink in looks]},
        hovertemplate="%{y}<br>%{customdata}<extra></extra>",
    )
    window = (min(s.start for _, s in duties), max(s.end for _, s in duties)) if duties else None
    layout = {
        "xaxis": axes.time_axis(day, window) | {"side": "top"},
        "yaxis": axes.name_axis(names),
        "bargap": 0.12,
    }
    return go.Figure(
        [bar], axes.frame(70 + 21 * len(roster)) | layout | {"uniformtext": {"minsize": 8, "mode": "hide"}}
    )


def headcount_chart(day: Day, count: Headcount, height: int = 230) -> go.Figure:
    blue, orange = colours.SERIES[:2]
    thin: dict[str, Any] = {"width": 1}
    figure = axes.over_the_day(day, "People", height).add_traces([
        axes.steps(day, count.needed.tolist(), "Needed", blue, fill="tozeroy", line=thin),
        axes.steps(day, count.at_work.tolist(), "At work", orange),
    ])  # fmt: skip
    if count.skill is None and count.on_break.any():
        figure.add_trace(axes.steps(day, count.on_break.tolist(), "On a break", colours.BREAK, line=thin))
    return figure.update_layout(legend={"traceorder": "normal"}, margin={"t": 30})


def _remark(day: Day, line: Card) -> str:
    if line.left is not None:
        return f"went home at {day.grid.label(line.left)}"
    return f"idle {idle_minutes(day, line)} min"


def _on_the_axis(day: Day, line: Card) -> list[Stretch]:
    """A duty that starts out of hours and runs into the day is drawn from before the day."""
    starts_early = bool(line.duty) and line.duty[0] >= day.periods and 0 in line.duty
    clock = day.labour.clock
    return [
        Stretch(s.start - clock, s.end - clock, s.what) if starts_early and s.start >= line.duty[0] else s
        for s in stretches(line)
    ]


def _look(day: Day, stretch: Stretch) -> tuple[str, str]:
    """The colours of a bar and of its text."""
    if isinstance(stretch.what, str):
        return f"#{colours.pale(day.areas.index(stretch.what))}", "black"
    return (colours.BREAK if stretch.what is Pause.BREAK else colours.STANDING_BY), "white"


def cover_chart(cover: pd.DataFrame) -> go.Figure:
    """`cover` has a row for each day, shift and skill. The chart has a row a skill, and a column a shift."""
    columns = list(dict.fromkeys(zip(cover["Day"], cover["Shift"], strict=True)))
    skills = list(dict.fromkeys(cover["Skill"]))
    cells = {(skill, day, shift): figures for day, shift, skill, *figures in cover.itertuples(index=False)}
    table = [[cells[skill, day, shift] for day, shift in columns] for skill in skills]
    heatmap = go.Heatmap(
        x=[[day for day, _ in columns], [label(shift) for _, shift in columns]],
        y=[label(skill) for skill in skills],
        z=[[spare / max(1, needed, rostered) for needed, rostered, spare in row] for row in table],
        text=[[f"{needed:.0f} / {rostered:.0f}" for needed, rostered, _ in row] for row in table],
        texttemplate="%{text}",
        textfont={"size": 11, "color": "#1A1A1A"},
        hovertemplate="%{y}: %{text}<extra></extra>",
        colorscale=_SHORT_TO_SPARE,
        zmin=-0.4,
        zmax=0.4,
        showscale=False,
        xgap=2,
        ygap=2,
    )
    layout = {
        "xaxis": {"side": "top", "tickangle": 0},
        "yaxis": {"autorange": "reversed", "type": "category"},
    }
    return go.Figure([heatmap], axes.frame(70 + _ROW_PIXELS * len(skills)) | layout)
