"""Plans as Gantt-style heatmaps of area against clock time, and as a true Gantt chart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ...domain.arrays import Floats
from ...domain.day import Day
from ...domain.plan import Plan
from ...domain.staffing import blocks
from .. import colours
from ..measures import Measure, is_waiting, measure
from . import axes
from .axes import ROW_PIXELS, Window, label

_TOP, _BOTTOM, _GUTTER = 42, 24, 0.018
_DIVERGING = [[0, "#8A3B00"], [0.3, "#E69F00"], [0.5, "#EEEEEE"], [0.7, "#56A0DB"], [1, "#0A3A7A"]]
_DARK_DIVERGING = [[0, "#FFD699"], [0.3, "#D58A00"], [0.5, "#444444"], [0.7, "#3D8FD1"], [1, "#CFE8FF"]]


@dataclass(frozen=True)
class View:
    """The part of the day on show. With no areas or no shift, all of them."""

    day: Day
    areas: Sequence[str] = ()
    shift: str | None = None
    on_dark: bool = False

    @property
    def rows(self) -> list[int]:
        return [i for i, area in enumerate(self.day.areas) if not self.areas or area in self.areas]

    @property
    def names(self) -> list[str]:
        return [self.day.areas[row] for row in self.rows]

    @property
    def window(self) -> Window:
        return next(
            ((s.start, s.end) for s in self.day.shifts if s.name == self.shift), (0, self.day.periods)
        )


def heatmaps(view: View, plans: Mapping[str, Plan], what: Measure = Measure.WORKERS) -> go.Figure:
    """Side by side, on one colour scale, with linked zoom."""
    tables = {name: measure(view.day, plan, what) for name, plan in plans.items()}
    most = max(1.0, *(np.nan_to_num(_shown(view, table)).max() for table in tables.values()))
    scale = [
        [stop, f"#{colour}"] for stop, colour in (colours.DARK_SEQUENCE if view.on_dark else colours.SEQUENCE)
    ]
    figure = _panels(view, tables, what, {"colorscale": scale, "cmin": 0, "cmax": most})
    for panel, plan in enumerate(plans.values(), start=1):
        if (waiting := is_waiting(plan)).any():
            people = np.where(waiting, view.day.workers(plan.table), np.nan)
            amber, hover = (
                [[stop, f"#{colours.WAITING}"] for stop in (0, 1)],
                "%{y}<br>%{x}<br>%{z} waiting for mail<extra></extra>",
            )
            figure.add_trace(
                _cells(view, people, panel, colorscale=amber, showscale=False, hovertemplate=hover)
            )
    return figure


def difference(view: View, plans: Mapping[str, Plan], what: Measure = Measure.WORKERS) -> go.Figure:
    """The first of two plans less the second."""
    one, other = (np.nan_to_num(measure(view.day, plan, what)) for plan in plans.values())
    most = max(1.0, np.abs(_shown(view, one - other)).max())
    table = {" minus ".join(plans): np.where(one == other, np.nan, one - other)}
    return _panels(
        view,
        table,
        what,
        {"colorscale": _DARK_DIVERGING if view.on_dark else _DIVERGING, "cmin": -most, "cmax": most},
    )


def gantt(view: View, name: str, plan: Plan) -> go.Figure:
    """A bar for each block of work, labelled with its workers."""
    day, (first, last) = view.day, view.window
    bars = [
        (
            label(day.areas[row]),
            first + block.start,
            block.end - block.start,
            block.value * int(day.crew[row]),
        )
        for row in view.rows
        for block in blocks(plan.table[row, first:last])
    ]
    areas, starts, lengths, workers = zip(*bars, strict=True) if bars else ((),) * 4
    most = max(workers, default=1)
    bar = go.Bar(
        y=areas,
        base=axes.moments(day, starts),
        x=[axes.milliseconds(day, length) for length in lengths],
        orientation="h",
        text=[str(count) for count in workers],
        customdata=[
            f"{day.grid.label(s)}–{day.grid.label(s + n)}" for s, n in zip(starts, lengths, strict=True)
        ],
        marker={
            "color": [f"#{colours.shade(count / most)}" for count in workers],
            "line": {"color": "white", "width": 0.5},
        },
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        constraintext="none",
        textfont={"size": 10},
        hovertemplate="%{y}<br>%{customdata}: %{text} people<extra></extra>",
    )
    figure = go.Figure([_closed(view), bar], _layout(view, [name], 1, row_pixels=20))
    return figure.update_layout(barmode="overlay", bargap=0.12, showlegend=False)


def _shown(view: View, table: Floats) -> Floats:
    return table[view.rows, slice(*view.window)]


def _panels(view: View, tables: Mapping[str, Floats], what: Measure, scale: dict[str, Any]) -> go.Figure:
    columns = min(len(tables), 2 if len(tables) == 4 else 3)
    traces = []
    for i, (name, table) in enumerate(tables.items(), start=1):
        hover = f"%{{y}}<br>%{{x}}<br>{what}: %{{z:,.0f}}<extra>{label(name)}</extra>"
        traces += [_closed(view, i), _cells(view, table, i, coloraxis="coloraxis", hovertemplate=hover)]
    bar = {
        "title": {"text": str(what), "side": "right"},
        "thickness": 10,
        "x": 1,
        "xpad": 8,
        "lenmode": "pixels",
        "y": 1,
        "yanchor": "top",
    }
    bar["len"] = min(260, max(90, ROW_PIXELS * len(view.rows)))
    return go.Figure(traces, _layout(view, list(tables), columns) | {"coloraxis": scale | {"colorbar": bar}})


def _cells(view: View, table: Floats, panel: int, **style: Any) -> go.Heatmap:
    return go.Heatmap(
        z=_shown(view, table).astype(np.float32),
        x=axes.moments(view.day, range(*view.window)),
        y=[label(name) for name in view.names],
        xperiod=axes.milliseconds(view.day),
        xperiod0=axes.moment(view.day, 0),
        xperiodalignment="middle",
        xaxis=f"x{_suffix(panel)}",
        yaxis=f"y{_suffix(panel)}",
        ygap=1,
        hoverongaps=False,
        **style,
    )


def _closed(view: View, panel: int = 1) -> go.Heatmap:
    closed = np.where(view.day.max_units == 0, 1.0, np.nan)
    grey = [[0, colours.CLOSED], [1, colours.CLOSED]]
    return _cells(view, closed, panel, colorscale=grey, showscale=False, hoverinfo="skip")


def _layout(view: View, titles: list[str], columns: int, row_pixels: int = ROW_PIXELS) -> dict[str, Any]:
    day, rows = view.day, -(-len(titles) // columns)
    panel = max(row_pixels, 200 // len(view.rows) // 2) * len(view.rows)
    inner = rows * panel + (rows - 1) * (_TOP + _BOTTOM)
    layout: dict[str, Any] = {"shapes": [], "annotations": [], "height": inner + _TOP + _BOTTOM}
    layout["margin"] = {"l": 10, "r": 10, "t": _TOP, "b": _BOTTOM}
    for i, title in enumerate(titles):
        (row, column), n = divmod(i, columns), _suffix(i + 1)
        top = 1 - row * (panel + _TOP + _BOTTOM) / inner
        across = panel_across(column, columns)
        links = ({"matches": "x"}, {"matches": "y"}) if i else ({}, {})
        layout[f"xaxis{n}"] = (
            axes.time_axis(day, view.window)
            | links[0]
            | {"domain": across, "anchor": f"y{n}", "side": "top", "tickfont": {"size": 11}}
            | {"ticks": "", "ticklabelstandoff": 0}
        )
        layout[f"yaxis{n}"] = (
            axes.name_axis(view.names)
            | links[1]
            | {"domain": [max(0, top - panel / inner), top], "anchor": f"x{n}", "showticklabels": column == 0}
        )
        heading = {
            "text": f"<b>{label(title)}</b>",
            "xref": f"x{n} domain",
            "yref": f"y{n} domain",
            "x": 0,
            "y": 1,
        }
        heading |= {
            "xanchor": "left",
            "yanchor": "bottom",
            "yshift": 20,
            "showarrow": False,
            "font": {"size": 14},
        }
        layout["annotations"] += [heading, *axes.shift_names(day, view.window, f"x{n}", f"y{n}")]
        layout["shapes"] += axes.shift_lines(day, f"x{n}", f"y{n}")
    return layout


def panel_across(column: int, columns: int) -> list[float]:
    """Its left and right edges, as shares of the chart's width."""
    width = (1 - 2 * _GUTTER * (columns - 1)) / columns
    left = column * (width + 2 * _GUTTER)
    return [left, min(1, left + width)]


def _suffix(panel: int) -> str:
    return str(panel) if panel > 1 else ""
