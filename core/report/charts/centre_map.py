"""A diagram of the centre, with the day's volumes on its flows."""

from collections import Counter
from textwrap import wrap

import numpy as np
import plotly.graph_objects as go

from ...domain.centre import COMPLETION
from ...domain.day import DONE, Day
from ...domain.plan import MailFlows
from .. import colours
from .axes import label


def centre_map(day: Day, mail: MailFlows, stream: str | None = None) -> go.Figure:
    """Of one stream, or of all. Bands are as wide as the items that they carry."""
    flows, through = Counter[tuple[int, int]](), Counter[int]()
    for (s, area), onward in day.routes.items():
        items = float(np.sum(mail.by_stream.get((day.streams[s], day.areas[area]), 0.0)))
        if items >= 0.5 and stream in (None, day.streams[s]):
            through.update({area: items, DONE: items * onward.get(DONE, 0.0)})
            flows.update({(area, to): items * share for to, share in onward.items() if share})
    nodes = {area: i for i, area in enumerate(sorted({area for pair in flows for area in pair}))}
    names = [COMPLETION if area == DONE else day.areas[area] for area in nodes]
    wrapped = ["<br>".join(map(label, wrap(name, 14))) for name in names]
    sankey = go.Sankey(
        valueformat=",.0f",
        valuesuffix=" items",
        textfont={"size": 10, "shadow": "none"},
        node={
            "align": "left",
            "label": [f"{name}<br>{through[area]:,.0f}" for name, area in zip(wrapped, nodes, strict=True)],
            "customdata": [label(name) for name in names],
            "color": colours.SERIES[0],
            "pad": 38,
            "thickness": 8,
            "line": {"width": 0},
            "hovertemplate": "%{label}<extra></extra>",
        },
        link={
            "source": [nodes[source] for source, _ in flows],
            "target": [nodes[target] for _, target in flows],
            "value": list(flows.values()),
            "color": "rgba(86,160,219,0.3)",
            "hovertemplate": "%{source.customdata} to %{target.customdata}",
        },
    )
    layout = {"height": min(1400, 280 + 14 * len(nodes)), "margin": {"l": 5, "r": 5, "t": 20, "b": 20}}
    return go.Figure([sankey], layout)
