"""A week's people needed against those on the rota, by shift and skill."""

import pandas as pd
import plotly.graph_objects as go

from . import axes
from .axes import label

_ROW_PIXELS = 26
_SHORT_TO_SPARE = [[0, "#E69F00"], [0.5, "#F4F4F4"], [1, "#7DB8E6"]]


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
