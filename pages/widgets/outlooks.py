"""Rosters and risks. They take a moment, so they are worked out while the plan is being looked at."""

from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from typing import TypeVar

import streamlit as st

from core.domain.past_days import from_the_past
from core.domain.roster import Card
from core.domain.scenario import Uncertainty
from core.people.roster import make_roster
from core.report.standings import Outlook, holds_on, is_judged
from core.risk.replay import Risk, risk_of
from core.runs.centres import saved_id
from core.runs.follow_ups import situation_of
from core.system.answers import Answers

from . import gate, services
from .services import Opened

T = TypeVar("T")
_EXPORT_WAITS_SECONDS = 2


def roster(opened: Opened, name: str) -> list[Card]:
    with st.spinner("Placing people"):
        return _answers().now(*_roster(opened, name))


def risk(opened: Opened, name: str, uncertainty: Uncertainty) -> Risk:
    with st.spinner("Replaying 500 days"):
        return _answers().now(*_risk(opened, name, uncertainty))


def own_past(opened: Opened) -> Uncertainty | None:
    """From the days before the run's own: a saved centre's, or else those in its workbook."""
    workbook, date, centre = (
        opened.job.workbook,
        opened.date,
        saved_id(opened.run.centre),
    )
    actuals = services.actuals(centre) if centre else workbook.actuals
    return from_the_past(actuals, workbook, date) if actuals.before(date) else None


def usual_uncertainty_of(opened: Opened) -> Uncertainty:
    """What the run was protected against, or else what it would have been."""
    if asked := opened.job.request.protection:
        return asked.against
    own = own_past(opened)
    is_enough = own and own.past and own.past.is_enough
    return own if own and is_enough else Uncertainty(opened.job.workbook.centre.service.error_percent)


def so_far(opened: Opened, first: str) -> dict[str, Outlook]:
    """The page is drawn again as more become known. A run under way needs the cores itself."""
    if opened.run.is_active:
        return {}
    usual = usual_uncertainty_of(opened)
    last_to_first = [*(name for name in reversed(opened.plans) if name != first), first]
    asked = {
        name: (
            _answers().later(*_risk(opened, name, usual)) if _lacks_odds(opened, name) else None,
            _answers().later(*_roster(opened, name)),
        )
        for name in last_to_first
    }
    waiting = [answer for pair in asked.values() for answer in pair if answer and not answer.done()]
    outlooks = {name: Outlook(_known(roster), _known(risk)) for name, (risk, roster) in asked.items()}
    if waiting:
        _redraw_when(lambda: any(answer.done() for answer in waiting))
    return outlooks


def held_later(opened: Opened, lead: str) -> Callable[[], dict[str, float | None]]:
    """For an export, once it is asked for: the odds of the `lead`, and of the plans whose odds come soon."""
    answers, usual = _answers(), usual_uncertainty_of(opened)

    def held() -> dict[str, float | None]:
        lacking = (name for name in opened.plans if _lacks_odds(opened, name))
        asked = {name: answers.later(*_risk(opened, name, usual)) for name in lacking}
        wait(asked.values(), _EXPORT_WAITS_SECONDS)
        if lead in asked:
            answers.now(*_risk(opened, lead, usual))
        return {n: holds_on(opened.day, plan, _known(asked.get(n))) for n, plan in opened.plans.items()}

    return held


def _lacks_odds(opened: Opened, name: str) -> bool:
    plan = opened.plans[name]
    return not plan.odds and is_judged(opened.day, plan)


@st.fragment(run_every=1)
def _redraw_when(is_news: Callable[[], bool]) -> None:
    gate.check_again()
    if is_news():
        st.rerun()


def _known(answer: "Future[T] | None") -> T | None:
    """A fault shows in the view that is about this answer, and does not hide the plan."""
    return answer.result() if answer and answer.done() and not answer.exception() else None


def _key(opened: Opened, name: str) -> Hashable:
    """Two approaches often come to the same plan, which is then worked on once."""
    plan = opened.plans[name]
    alike = (plan.units, plan.booked, plan.past, plan.delayed)
    return opened.version, next(
        n for n, p in opened.plans.items() if (p.units, p.booked, p.past, p.delayed) == alike
    )


def _roster(opened: Opened, name: str) -> tuple[Hashable, Callable[[], list[Card]]]:
    return _key(opened, name), lambda: make_roster(opened.day, opened.plans[name])


def _risk(opened: Opened, name: str, uncertainty: Uncertainty) -> tuple[Hashable, Callable[[], Risk]]:
    plan = opened.plans[name]
    return (_key(opened, name), uncertainty), lambda: risk_of(
        situation_of(opened.job, plan), plan, uncertainty
    )


@st.cache_resource(show_spinner=False)
def _answers() -> Answers:
    return Answers()
