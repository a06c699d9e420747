"""Diagrams of a centre: its routes as they are typed, and the day's volumes on its flows."""

import html
from collections import Counter
from collections.abc import Sequence
from textwrap import wrap

import numpy as np
import plotly.graph_objects as go

from ...domain.centre import COMPLETION, Centre, Mapping
from ...domain.day import DONE, Day
from ...domain.plan import MailFlows
from ...domain.routes import dead_ends, route_graph, usual_routes
from .. import colours
from .axes import label

_FINE = 'fillcolor="#DCECF9"'
_DEAD_END = 'fillcolor="#FFD9C2" color="#B23A00" penwidth=2'
_UNUSED = 'fillcolor="#EEEEEE" style="filled,rounded,dashed"'
_LABEL_WIDTH = 16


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


def route_map(centre: Centre, stream: str | None = None) -> str:
    """One stream's route with its shares, or all the routes together with any area that is on none."""
    routes = [steps for name, steps in _routes(centre).items() if stream in (None, name)]
    stuck = {area for steps in routes for trap in dead_ends(route_graph(steps)) for area in trap}
    shares = {(m.source, m.target): m.share for steps in routes for m in steps if m.source and m.target}
    used = dict.fromkeys(area for step in shares for area in step)
    unused = [] if stream else [area.name for area in centre.areas if area.name not in used]
    number = {area: i for i, area in enumerate([*used, *unused])}
    lines = [
        'graph [bgcolor="transparent" rankdir=LR nodesep=0.12 ranksep=0.3]',
        'node [shape=box style="filled,rounded" fontname="sans-serif" fontsize=12 height=0.3]',
        f'edge [color="{colours.NEUTRAL}" fontcolor="{colours.NEUTRAL}" fontname="sans-serif" fontsize=11]',
    ]
    for area, i in number.items():
        remark, look = ("Dead end", _DEAD_END) if area in stuck else ("", _FINE)
        if area in unused:
            remark, look = "On no route", _UNUSED
        shape = " shape=oval" if area == COMPLETION else ""
        lines.append(f'{i} [label="{_label(area, remark)}" {look}{shape}]')
    for (source, target), share in shares.items():
        text = f"{100 * share:.3g}%" if stream and share != 1 else ""
        lines.append(f'{number[source]} -> {number[target]} [label="{text}" arrowsize=0.6]')
    return "digraph Routes {\n" + "\n".join(lines) + "\n}"


def _routes(centre: Centre) -> dict[str, Sequence[Mapping]]:
    """A stream that the rows for All cannot take anywhere is shown on them, so that their fault is seen."""
    for_all = [m for m in centre.mappings if m.is_for_all]
    return {stream: steps or for_all for stream, steps in usual_routes(centre).items()}


def _label(name: str, remark: str) -> str:
    """Graphviz reads backslashes and HTML's entities in a label."""
    lines = [html.escape(line).replace("\\", "\\\\") for line in wrap(name, _LABEL_WIDTH)]
    return "\\n".join([*lines, f"({remark})"] if remark else lines)
