"""Workers, or with Teams their cost, against changes: what each plan buys and costs."""

from collections import defaultdict
from collections.abc import Mapping

import plotly.graph_objects as go

from ...domain.plan import Approach, Plan, whole_items
from ...domain.wording import counted
from .. import colours, words
from ..cost import all_priced, cost_heading, cost_with_unit, is_in_hours
from . import axes
from .axes import label, label_sides

_TRADE_PIXELS, _SAFETY_PIXELS = (480, 310), (330, 170)  # about the least room that their points have
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star", "cross")


def trade_chart(plans: Mapping[str, Plan]) -> go.Figure:
    """Nearer the bottom left is better. Plans that delay more than the least are hollow."""
    least = min(plans.values(), key=lambda plan: plan.delayed)
    title, across = _across(plans)
    together = defaultdict(list)
    for name, x in across.items():
        together[x, plans[name].changes].append(name)
    figure = go.Figure(layout=axes.frame(380) | {"showlegend": False})
    width, height = 1.15 * max([1, *across.values()]), 1.2 * max(1, *(p.changes for p in plans.values()))
    points = {", ".join(names): (x / width, y / height) for (x, y), names in together.items()}
    sides = label_sides(points, _TRADE_PIXELS)
    for i, names in enumerate(together.values()):
        plan = plans[names[0]]
        is_later = words.differ_in_delay(plan, least)
        text = label(", ".join(names)) + (f"<br>{whole_items(plan.delayed):,} delayed" if is_later else "")
        symbol = _SYMBOLS[i % len(_SYMBOLS)] + ("-open" if is_later else "")
        figure.add_scatter(
            x=[across[names[0]]],
            y=[plan.changes],
            text=[text],
            mode="markers+text" if sides[", ".join(names)] else "markers",
            textposition=sides[", ".join(names)] or "top center",
            cliponaxis=False,
            marker={
                "size": 13,
                "color": axes.plan_colour(plan),
                "symbol": symbol,
                "line": {"width": 2 if is_later else 0},
            },
            hovertemplate=f"%{{text}}<br>{_figures(plan)}<extra></extra>",
        )
    return figure.update_layout(
        xaxis={
            "title": {"text": title},
            "range": [0, width],
        },
        yaxis={
            "title": {"text": "Changes"},
            "range": [0, height],
        },
    )


def curve_chart(plans: Mapping[str, Plan], selected: str | None) -> go.Figure:
    """The plans of a trade-off, joined up. Each point carries its plan's name."""
    curve = {name: plan for name, plan in plans.items() if plan.approach is Approach.TRADEOFF}
    title, across = _across(curve)
    curve = {name: curve[name] for name in across}
    is_knee = [bool(plan.knee) for plan in curve.values()]
    trace = go.Scatter(
        x=list(across.values()),
        y=[plan.changes for plan in curve.values()],
        customdata=list(curve),
        text=["Knee" if knee else "" for knee in is_knee],
        textposition="top right",
        cliponaxis=False,
        mode="lines+markers+text",
        line={"color": colours.NEUTRAL, "width": 1},
        marker={
            "symbol": ["star" if knee else "circle" for knee in is_knee],
            "size": [17 if knee else 10 for knee in is_knee],
            "color": [colours.SERIES[name == selected] for name in curve],
        },
        unselected={"marker": {"opacity": 1}},
        hovertext=[_figures(plan) for plan in curve.values()],
        hovertemplate="%{hovertext}<extra></extra>",
    )
    titles = {
        "xaxis": {"title": {"text": title}},
        "yaxis": {"title": {"text": "Changes"}, "rangemode": "tozero"},
    }
    return go.Figure([trace], axes.frame(195) | titles | {"margin": {"t": 10, "b": 30, "l": 10, "r": 10}})


def has_levels(plans: Mapping[str, Plan]) -> bool:
    """Whether they were planned to show the price of safety."""
    return any(plan.is_the_level is not None and plan.odds for plan in plans.values())


def safety_chart(plans: Mapping[str, Plan], selected: str | None) -> go.Figure:
    """Cost against the share of days that hold, up to the ceiling. Each point carries its plan's name.

    A line joins the protected plans to Balanced, which is the same aim for the forecast alone.
    """
    title, costs = _across({name: plan for name, plan in plans.items() if plan.odds})
    held = {name: 100 * odds.held for name in costs if (odds := plans[name].odds)}
    joined = [n for n in costs if plans[n].approach is Approach.BALANCED or plans[n].protection]
    figure = go.Figure(layout=axes.frame(195) | {"showlegend": False})
    least, most = min(costs.values(), default=0), max(costs.values(), default=1)
    room = 0.15 * max(most - least, 0.01 * most, 1e-6)
    low, high = least - room, most + room
    by_need = sorted(costs, key=lambda name: (name != selected, name not in joined))
    sides = label_sides(
        {n: (held[n] / 103, (costs[n] - low) / (high - low)) for n in by_need}, _SAFETY_PIXELS
    )
    for names, mode in ((set(costs).difference(joined), "markers"), (joined, "lines+markers")):
        names = sorted(names, key=held.__getitem__)
        figure.add_scatter(
            x=[held[name] for name in names],
            y=[costs[name] for name in names],
            customdata=names,
            text=[label(name) if sides[name] else "" for name in names],
            textposition=[sides[name] or "top center" for name in names],
            textfont={"size": 11},
            mode=f"{mode}+text",
            cliponaxis=False,
            line={"color": colours.NEUTRAL, "width": 1},
            marker={
                "size": 12 if mode != "markers" else 9,
                "symbol": "circle" if mode != "markers" else "diamond",
                "color": [colours.SERIES[name == selected] for name in names],
            },
            unselected={"marker": {"opacity": 1}},
            hovertext=[f"{label(n)}: holds on {held[n]:.0f}%<br>{_figures(plans[n])}" for n in names],
            hovertemplate="%{hovertext}<extra></extra>",
        )
    if ceilings := [verdict.ceiling or 0 for n in joined if (verdict := plans[n].protection)]:
        line = {"dash": "dot", "color": colours.NEUTRAL, "width": 1}
        figure.add_vline(
            100 * max(ceilings), line=line, annotation_text="Ceiling", annotation_position="bottom left"
        )
    return figure.update_layout(
        xaxis={"title": {"text": "Days that hold (%)"}, "range": [0, 103]},
        yaxis={"title": {"text": title}, "tickformat": ",.0f", "range": [low, high]},
        margin={"t": 10, "b": 30, "l": 10, "r": 10},
    )


def _across(plans: Mapping[str, Plan]) -> tuple[str, dict[str, float]]:
    """The title of the horizontal axis, and each plan's place on it. One that has no cost has no place."""
    if all_priced(plans.values()):
        title = cost_heading(any(map(is_in_hours, plans.values())))
        return title, {name: plan.cost for name, plan in plans.items() if plan.cost is not None}
    return "People", {name: plan.headcount for name, plan in plans.items()}


def _figures(plan: Plan) -> str:
    figures = f"{counted(plan.headcount, 'person')}, {counted(plan.changes, 'change')}"
    return figures if plan.cost is None else f"Cost {cost_with_unit(plan, plan.cost)}, {figures}"
