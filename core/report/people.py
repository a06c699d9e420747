"""A roster as tables, a Gantt chart and cards to print."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from ..domain.day import Day
from ..people.lines import Line
from ..people.moves import move_list
from . import colours
from .charts import axes
from .charts.axes import label
from .printing import render
from .tables import clock


def moves_table(day: Day, roster: Sequence[Line]) -> pd.DataFrame:
    rows = [
        (m.shift, clock(day, m.period), m.sentence(day), ", ".join(m.workers)) for m in move_list(day, roster)
    ]
    return pd.DataFrame(rows, columns=["Shift", "Time", "Move", "Who"])


def card_rows(day: Day, line: Line) -> list[tuple[int, int, str]]:
    """A worker's whole shift, standing by included."""
    rows, now = [], line.duty[0]
    for spell in line.spells:
        rows += [(now, spell.start, "Stand by"), (spell.start, spell.end, spell.area)]
        now = spell.end
    return [
        (start, end, what)
        for start, end, what in [*rows, (now, line.duty[-1] + 1, "Stand by")]
        if start < end
    ]


def idle_minutes(day: Day, line: Line) -> int:
    return line.idle_periods * day.grid.period_minutes


def roster_summary(day: Day, roster: Sequence[Line]) -> str:
    paid = sum(len(line.duty) for line in roster)
    idle, moves = sum(line.idle_periods for line in roster), [line.moves for line in roster]
    return (
        f"{len(roster)} workers, at {sum(line.areas for line in roster) / len(roster):.1f} areas "
        "each on average. "
        f"Each moves {min(moves)} to {max(moves)} times. "
        f"Idle: {idle * day.grid.period_minutes / 60:,.1f} hours in all, or {idle / paid:.0%} of the time."
    )


def cards_page(day: Day, plan_name: str, roster: Sequence[Line]) -> str:
    """HTML: the supervisor's move list for each shift, then a card for each worker."""
    cards = [
        {
            "worker": line.worker,
            "shift": line.shift,
            "idle": idle_minutes(day, line),
            "rows": [
                (f"{day.grid.label(start)}–{day.grid.label(end)}", area)
                for start, end, area in card_rows(day, line)
            ],
        }
        for line in roster
    ]
    return render(
        "cards.html", day, plan_name, cards=cards, moves=moves_table(day, roster).groupby("Shift", sort=False)
    )


def roster_chart(day: Day, roster: Sequence[Line]) -> go.Figure:
    """One shift's lines. A gap is idle time, and its total follows the worker's name."""
    names = [f"{line.worker} · idle {idle_minutes(day, line)} min" for line in roster]
    spells = [(label(name), spell) for name, line in zip(names, roster, strict=True) for spell in line.spells]
    bar = go.Bar(
        y=[name for name, _ in spells],
        base=axes.moments(day, (spell.start for _, spell in spells)),
        x=[axes.milliseconds(day, spell.end - spell.start) for _, spell in spells],
        orientation="h",
        text=[label(spell.area) for _, spell in spells],
        customdata=[f"{day.grid.label(spell.start)}–{day.grid.label(spell.end)}" for _, spell in spells],
        marker={
            "color": [f"#{colours.pale(day.areas.index(spell.area))}" for _, spell in spells],
            "line": {"color": "#555", "width": 0.5},
        },
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"size": 11, "color": "black"},
        hovertemplate="%{y}<br>%{customdata}: %{text}<extra></extra>",
    )
    window = roster[0].duty[0], roster[0].duty[-1] + 1
    layout = {
        "xaxis": axes.time_axis(day, window) | {"side": "top"},
        "yaxis": axes.name_axis(names),
        "bargap": 0.12,
    }
    return go.Figure(
        [bar], axes.frame(70 + 21 * len(roster)) | layout | {"uniformtext": {"minsize": 8, "mode": "hide"}}
    )
