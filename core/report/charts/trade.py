"""Workers against changes: what each plan buys and costs."""

from collections import defaultdict
from collections.abc import Mapping

import plotly.graph_objects as go

from ...domain.plan import Plan
from .. import words
from . import axes
from .axes import label

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star", "cross")


def trade_chart(plans: Mapping[str, Plan]) -> go.Figure:
    """Nearer the bottom left is better. Plans that delay more than the least are hollow."""
    least = min(plans.values(), key=lambda plan: plan.delayed)
    together = defaultdict(list)
    for name, plan in plans.items():
        together[plan.workers, plan.changes].append(name)
    figure = go.Figure(layout=axes.frame(380) | {"showlegend": False})
    for i, names in enumerate(together.values()):
        plan = plans[names[0]]
        is_later = words.differ_in_delay(plan, least)
        text = label(", ".join(names)) + (f"<br>{words.items(plan.delayed):,} delayed" if is_later else "")
        symbol = _SYMBOLS[i % len(_SYMBOLS)] + "-open" * is_later
        figure.add_scatter(
            x=[plan.workers],
            y=[plan.changes],
            text=[text],
            mode="markers+text",
            textposition="top center",
            cliponaxis=False,
            marker={
                "size": 13,
                "color": axes.plan_colour(plan),
                "symbol": symbol,
                "line": {"width": 2 * is_later},
            },
            hovertemplate="%{text}<br>%{x:,} workers, %{y:,} changes<extra></extra>",
        )
    return with_trade_axes(figure, list(plans.values()))


def with_trade_axes(figure: go.Figure, plans: list[Plan]) -> go.Figure:
    return figure.update_layout(
        xaxis={"title": {"text": "Workers"}, "range": [0, 1.15 * max(1, *(p.workers for p in plans))]},
        yaxis={"title": {"text": "Changes"}, "range": [0, 1.2 * max(1, *(p.changes for p in plans))]},
    )
