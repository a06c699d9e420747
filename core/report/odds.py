"""A plan's odds and its risk, in words and as a chart."""

import math
from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from ..domain.plan import Approach, Odds, Plan
from ..domain.scenario import Uncertainty
from ..domain.wording import counted
from ..model.sampled_days import HOLDS_BELOW
from ..risk.replay import Risk, beyond
from . import colours
from .charts import axes
from .cost import cost_change, cost_with_unit
from .recommendation import recommended
from .words import days_share

_MOSTLY = 0.4  # of a bad day's delay, at one area


def odds_sentences(plan: Plan) -> list[str]:
    """How often it holds, and what a bad day looks like. None if they were not measured."""
    if not (odds := plan.odds):
        return []
    holds = f"It holds on {days_share(odds.held)} of days, with {odds.against}{beyond(plan.forced)}."
    return [holds, *bad_days(odds)]


def bad_days(odds: Odds) -> list[str]:
    sentences = []
    if bad := odds.bad_day:
        where = "mostly at" if bad.share >= _MOSTLY else "with the most at"
        one_in = {10: "ten", 20: "twenty", 50: "fifty", 100: "a hundred"}[bad.one_in]
        items = float(f"{bad.items:.2g}")
        sentences.append(f"One day in {one_in}, about {items:,.0f} items are delayed, {where} {bad.area}.")
    return sentences


def why_it_is_safer(plans: Mapping[str, Plan], name: str) -> str:
    """Its odds and its price, against the plan on the screen that is most like it."""
    plan = plans[name]
    assert plan.protection and plan.odds
    said = f"it holds on {days_share(plan.odds.held)} of days{beyond(plan.forced)}"
    if not plan.protection.met:
        said += f", the nearest found to {plan.protection.percent:g}%"
    unprotected = {n: p for n, p in plans.items() if p.stages and p.odds and not p.protection}
    for approach in (Approach.BALANCED, Approach.LEX1, Approach.MMWT):
        if other := next((n for n, p in unprotected.items() if p.approach is approach), None):
            said += f". {_price(plan, other, plans[other])}"
            break
    return f"{said}. {plan.protection.in_the_way or ''}".strip()


def _price(plan: Plan, name: str, other: Plan) -> str:
    assert other.odds
    people, cost = plan.headcount - other.headcount, cost_change(plan, other)
    holds = f"{name}, which holds on {days_share(other.odds.held)}"
    if (people if cost is None else cost) <= 0:
        return f"It costs no more than {holds}"
    more = counted(abs(people), "more person" if people >= 0 else "fewer person")
    if cost is not None:
        more = f"{cost_with_unit(plan, cost)} more in cost and {more}"
    return f"It takes {more} than {holds}"


def notes_to_show(plans: Mapping[str, Plan], name: str) -> list[str]:
    """Beside the heatmaps. The last note is a verdict on protection, which the recommendation may repeat."""
    plan = plans[name]
    if not (plan.odds and plan.protection):
        return list(plan.notes)
    is_repeated = name == recommended(plans) and any(
        other.stages and not other.protection for other in plans.values()
    )
    return [
        *(plan.notes[:-1] if is_repeated else plan.notes),
        *filter(None, [" ".join(bad_days(plan.odds))]),
    ]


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
