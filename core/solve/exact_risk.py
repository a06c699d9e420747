"""On a very small day, branch and bound on the model with a flow for each sampled day.

It starts with one sampled day, and adds a day that fails until few enough do. Of many days, the worst
are given up beforehand. So the answer is the optimum only if the days are few, as with a short past.
Walks alone can stall on such a day, where a crew is a large share of all the people.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.labour import Booking
from ..domain.plan import RISK, Caps, Objective, apart_from_risk
from ..domain.terms import terms_of
from ..evaluate.best_flow import least_delay
from ..model.flow import Flow
from ..model.highs import solve_whole
from ..model.program import Program
from ..model.sampled_days import SampledDays
from ..system.deadline import Deadline
from .odds import Odds, late_on
from .settings import TIMING

MOST_COLUMNS = 1500  # of the forecast's model
_FEW_DAYS = 40  # of which the model itself chooses those that may fail
_MOST_DAYS_ADDED = 12


def exact_plans(
    forecast: Program, days: SampledDays, objective: Objective, caps: Caps, limits: Ints,
    lean: tuple[Ints, Flow], deadline: Deadline,
) -> Iterator[tuple[Ints, Booking, Flow, Odds]]:  # fmt: skip
    """Each is the best for the days added so far. `lean` is a plan for the forecast, which ranks the days."""
    may_fail, is_few = math.floor(caps[RISK] / 100 * len(days)), len(days) <= _FEW_DAYS
    delayed = late_on(days, lean[1], lean[0]).sum(axis=1)
    worst_first = np.argsort(days.allowed - delayed, kind="stable")
    to_hold = worst_first if is_few else worst_first[may_fail:]
    added: list[int] = []
    while len(added) < _MOST_DAYS_ADDED and not deadline.passed:
        failing = [n for n in to_hold.tolist() if delayed[n] >= days.allowed[n] and n not in added]
        if not failing:
            return
        added += failing[: 1 + (may_fail if is_few and not added else 0)]
        program = Program(
            forecast.network, days=replace(days, period=days.period[added], items=days.items[added])
        )
        most = {str(o): cap for o, cap in apart_from_risk(caps).items()}
        most[str(RISK)] = 100 * (is_few * may_fail + 0.5) / len(added)
        formulation = program.minimise(objective, most)
        formulation = formulation.bounding(program.columns["units"], forecast.day.min_units, limits)
        step = getattr(terms_of(forecast.day)[objective], "step", 1)
        values = solve_whole(formulation, deadline, TIMING.first_nodes, None, 0.99 * step).values
        if values is None:
            return
        units = np.rint(program.read("units", values)).astype(np.int64)
        if not (flow := least_delay(forecast, units, deadline)):
            return
        delayed = late_on(days, flow, units).sum(axis=1)
        odds = Odds(round(100 * float(np.mean(delayed >= days.allowed)), 6), round(float(delayed.mean()), 2))
        yield units, program.booking(values), flow, odds
        if odds.risk <= caps[RISK]:
            return
