"""A plan's risk in words, and as a chart."""

import math

import pandas as pd
import plotly.graph_objects as go

from ..domain.scenario import Uncertainty
from ..model.sampled_days import HOLDS_BELOW
from ..risk.replay import Risk, beyond
from . import colours
from .charts import axes


def risk_sentences(risk: Risk) -> list[str]:
    return [
        *risk.missing,
        *([f"This rests on {risk.uncertainty}."] if risk.uncertainty.past else []),
        *too_few_to_rely_on(risk),
        f"Some mail is delayed on {risk.chance_of_delay:.0%} of {len(risk.volume):,} sampled days.",
        f"The plan holds, with under {HOLDS_BELOW:.1%} of the mail delayed{beyond(risk.forced)}, "
        f"on {risk.held:.0%} of them.",
        f"A typical day delays {risk.delay_at(0.5):,.0f} items.",
    ]


def too_few_to_rely_on(risk: Risk) -> list[str]:
    if not (past := risk.uncertainty.past) or past.is_enough:
        return []
    most = math.floor(100 * risk.promised)
    return [f"Too few past days to rely on: they support holding on no more than {most}% of new days."]


def weakest_table(risk: Risk) -> pd.DataFrame:
    rows = [(area, round(100 * chance), round(mean)) for area, chance, mean in risk.weakest_areas]
    return pd.DataFrame(rows, columns=["Fails first", "Days with delay (%)", "Mean items delayed"])


def risk_chart(risk: Risk) -> go.Figure:
    """Each sampled day: how much mail came, and how much was delayed."""
    days = go.Scatter(
        x=risk.volume,
        y=risk.delayed,
        mode="markers",
        marker={"size": 5, "color": colours.SERIES[0], "opacity": 0.6},
        hovertemplate="%{x:,.0f} items came, %{y:,.0f} delayed<extra></extra>",
    )
    titles = {
        "xaxis": {"title": {"text": "Items that day"}},
        "yaxis": {"title": {"text": "Items delayed"}, "rangemode": "tozero"},
    }
    return go.Figure([days], axes.frame(340) | titles)


def too_few_for(percent: float, uncertainty: Uncertainty) -> list[str]:
    shortage = uncertainty.past.shortage_for(percent) if uncertainty.past else ""
    return [shortage] if shortage else []
