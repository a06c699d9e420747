"""The forecast's error over past days."""

from collections.abc import Sequence

import plotly.graph_objects as go

from ...domain.actuals import PastDay
from .. import colours
from . import axes

_MOST_TICKS = 8
_A_DAY_MS = 86_400_000


def error_chart(days: Sequence[PastDay], stream: str | None = None) -> go.Figure:
    """Of one stream, or else of all the mail."""
    errors = {
        day.date: day.errors[stream] if stream else day.error_of_all()
        for day in days
        if (stream in day.errors if stream else day.errors)
    }
    bars = go.Bar(
        x=list(errors),
        y=list(errors.values()),
        width=0.8 * _A_DAY_MS,
        marker={"color": [colours.SERIES[error > 0] for error in errors.values()]},
        hovertemplate="%{x|%a %d %b %Y}: %{y:+.1%}<extra></extra>",
    )
    is_short = bool(errors) and (max(errors) - min(errors)).days < _MOST_TICKS
    layout = {
        "xaxis": {"type": "date", "tickformat": "%d %b", "dtick": _A_DAY_MS if is_short else None},
        "yaxis": {"title": {"text": "Arrived, over the forecast"}, "tickformat": "+.0%"},
    }
    return go.Figure([bars], axes.frame(280) | layout).update_layout(margin_t=10)
