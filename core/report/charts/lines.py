"""Charts over the day: the floor, one area, and the deliveries."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from ...domain.arrays import Floats
from ...domain.day import Day
from ...domain.plan import Approach, MailFlows, Plan
from .. import colours
from . import axes
from .axes import Window, label

_DASHES = ("solid", "solid", "dash", "dashdot", "longdash")


def floor_chart(day: Day, plans: Mapping[str, Plan], window: Window | None = None) -> go.Figure:
    figure = axes.over_the_day(day, "People on the floor", window=window)
    for i, (name, plan) in enumerate(plans.items()):
        dash = "dot" if plan.approach is Approach.UKMC else _DASHES[i % len(_DASHES)]
        on_floor = (day.crew @ plan.table).tolist()
        figure.add_trace(axes.steps(day, on_floor, name, axes.plan_colour(plan), line={"dash": dash}))
    return figure


def area_charts(day: Day, plan: Plan, mail: MailFlows, area: int) -> list[go.Figure]:
    """What arrives and is processed; what waits; and the staff."""
    blue, orange, green = colours.SERIES[:3]
    capacity = plan.table[area] * day.items_per_unit_period[area]
    moving = axes.over_the_day(day, "Items a period", 240).add_traces([
        axes.steps(day, mail.processed[area].tolist(), "Processed", blue, fill="tozeroy"),
        axes.steps(day, mail.arriving[area].tolist(), "Arrives", orange),
        axes.steps(day, capacity.tolist(), "Staffed capacity", colours.NEUTRAL, line={"dash": "dot"}),
    ])  # fmt: skip
    waiting = axes.over_the_day(day, "Items waiting", 200)
    waiting.add_trace(
        axes.steps(day, mail.waiting[area].tolist(), "Waiting", green, fill="tozeroy", showlegend=True)
    )
    staff = axes.over_the_day(day, "People", 200).add_traces(
        [
            axes.steps(day, (plan.table[area] * day.crew[area]).tolist(), "People", blue, fill="tozeroy"),
            axes.steps(
                day,
                (day.max_units[area] * day.crew[area]).tolist(),
                "Limit",
                colours.NEUTRAL,
                line={"dash": "dot"},
            ),
        ]
    )
    return [
        figure.update_layout(margin={"l": 70}, yaxis={"automargin": False})
        for figure in (moving, waiting, staff)
    ]


def deliveries_chart(day: Day) -> go.Figure:
    """A row for each stream, and a disc for each delivery, with area in proportion to its volume."""
    by_stream: dict[int, Floats] = {}
    for (stream, _), items in sorted(day.arrivals.items()):
        by_stream[stream] = by_stream.get(stream, np.zeros(len(items))) + items
    names = {stream: f"{day.streams[stream]} · {items.sum():,.0f}" for stream, items in by_stream.items()}
    discs = [
        (label(names[s]), t, items[t])
        for s, items in by_stream.items()
        for t in np.flatnonzero(items).tolist()
    ]
    rows, periods, volumes = zip(*discs, strict=True) if discs else ((),) * 3
    marker = {"size": volumes, "sizemode": "area", "sizeref": max(volumes, default=1) / 170, "sizemin": 2}
    trace = go.Scatter(
        x=axes.moments(day, periods),
        y=rows,
        mode="markers",
        marker=marker | {"color": colours.SERIES[0], "line": {"width": 0}},
        cliponaxis=False,
        hovertemplate="%{y}<br>%{x}: %{marker.size:,.0f} items<extra></extra>",
    )
    layout = {
        "xaxis": axes.time_axis(day),
        "yaxis": axes.name_axis(list(names.values())) | {"showgrid": True},
        "shapes": axes.shift_lines(day),
    }
    return go.Figure(
        [trace],
        layout
        | axes.frame(max(120, 50 + 15 * len(names)))
        | {"margin": {"t": 10, "b": 30, "l": 10, "r": 10}},
    )
