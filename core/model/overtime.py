"""The rules on working time, and the model that deals a week's overtime out among its days."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, combinations
from typing import NamedTuple

import numpy as np
import pyomo.environ as pyo

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import UNLIMITED, Labour
from ..domain.people import Duty, Person
from ..domain.working_time import SevenDays, Span
from . import people
from .build import planning_model
from .constraints import Expression
from .expansion import expand
from .network import build_network

DutyKey = tuple[dt.date, str]  # a date and a team
_NOT_WORTH_A_PERSON = 0.2


class Demand(NamedTuple):
    """A day's staffing, and what each worker-period that goes without costs, in hours of the dearest team."""

    day: Day
    units: Ints
    unskilled_price: float
    skilled_price: float


class Bid(NamedTuple):
    """A plan for a day: how bad it is, and the people whom it needs in each team beyond the Rota's."""

    score: float
    people: Mapping[str, int]


def overtime_model(week: SevenDays, options: Sequence[Duty]) -> pyo.ConcreteModel:
    """`works[i]` is 1 if the i-th option is worked. Each option keeps the rules on its own."""
    model = pyo.ConcreteModel()
    model.works = pyo.Var(range(len(options)), domain=pyo.Binary)
    model.rests = pyo.VarList(domain=pyo.Binary)
    model.working_time = pyo.ConstraintList()
    of_person = defaultdict(list)
    for i, work in enumerate(options):
        of_person[work.person].append((week.span(work), model.works[i]))
    for person, duties in of_person.items():
        for rule in (_rest_daily, _limit_the_day, _limit_the_week, _rest_weekly):
            for constraint in rule(model, week, person, duties):
                model.working_time.add(constraint)
    return model


Duties = Sequence[tuple[Span, Expression]]


def _rest_daily(
    _: pyo.ConcreteModel, week: SevenDays, person: Person, duties: Duties
) -> Iterator[Expression]:
    """Two duties adjoin, directly or through the Rota's, or else have the daily rest between them."""
    for (first, works_first), (then, works_then) in combinations(sorted(duties, key=lambda d: d[0]), 2):
        end, start = _stretch(first, week.rostered[person])[1], _stretch(then, week.rostered[person])[0]
        is_one_stretch = end >= start and first[1] <= then[0]
        if not is_one_stretch and start - end < 60 * week.limits[person].daily_rest:
            yield works_first + works_then <= 1


def _limit_the_day(
    _: pyo.ConcreteModel, week: SevenDays, person: Person, duties: Duties
) -> Iterator[Expression]:
    """Of duties that adjoin to make too long a stretch, not all are worked."""
    chains = [(_stretch(span, week.rostered[person])[0], span, [works]) for span, works in duties]
    while chains:
        start, last, chain = chains.pop()
        end = _stretch(last, week.rostered[person])[1]
        if end - start > 60 * week.limits[person].longest_day:
            yield pyo.quicksum(chain) <= len(chain) - 1
        else:
            chains += [(start, span, [*chain, works]) for span, works in duties if span[0] == end]


def _limit_the_week(
    _: pyo.ConcreteModel, week: SevenDays, person: Person, duties: Duties
) -> Iterator[Expression]:
    left = _minutes_left(week, person)
    counted = [(end - start, works) for (start, end), works in duties if 0 <= start < week.minutes]
    if sum(minutes for minutes, _ in counted) > left:
        yield pyo.quicksum(minutes / 60 * works for minutes, works in counted) <= left / 60 + 1e-6
        # This follows for whole duties. Said outright, it makes the model far quicker to solve.
        that_fit = sum(total <= left + 1e-4 for total in accumulate(sorted(m for m, _ in counted)))
        yield pyo.quicksum(works for _, works in counted) <= that_fit


def _minutes_left(week: SevenDays, person: Person) -> float:
    """Of a person's weekly hours, after the Rota's duties."""
    return 60 * week.limits[person].weekly_hours - sum(
        b - a for a, b in week.rostered[person] if 0 <= a < week.minutes
    )


def _rest_weekly(
    model: pyo.ConcreteModel, week: SevenDays, person: Person, duties: Duties
) -> Iterator[Expression]:
    """One rest is chosen, from those that begin with the week or as a duty ends. No duty in it is worked."""
    rostered = week.rostered[person]
    length, clashes = round(60 * week.limits[person].weekly_rest), []
    for start in {0, *(end for _, end in (*rostered, *(span for span, _ in duties)))}:
        end = start + length
        if start >= 0 and end <= week.minutes and not any(a < end and start < b for a, b in rostered):
            clashes.append([works for (a, b), works in duties if a < end and start < b])
    if all(clashes):
        rests = [model.rests.add() for _ in clashes]
        yield pyo.quicksum(rests) >= 1
        yield from (rest + works <= 1 for rest, clash in zip(rests, clashes, strict=True) for works in clash)


def _stretch(span: Span, rostered: Sequence[Span]) -> Span:
    """With the Rota's duties that adjoin it. They are in order."""
    start, end = span
    for a, b in rostered:
        end = b if a == end else end
    for a, b in reversed(rostered):
        start = a if b == start else start
    return start, end


def worked(model: pyo.ConcreteModel, options: Iterable[Duty]) -> list[Duty]:
    """The options that a solved model has chosen."""
    return [work for i, work in enumerate(options) if (model.works[i].value or 0) > 0.5]


def by_duty(model: pyo.ConcreteModel, options: Iterable[Duty]) -> dict[DutyKey, Expression]:
    """How many work each overtime duty."""
    workers = defaultdict(list)
    for i, work in enumerate(options):
        workers[work.date, work.team].append(model.works[i])
    return {duty: pyo.quicksum(listed) for duty, listed in workers.items()}


def cover_the_days(
    model: pyo.ConcreteModel, options: Sequence[Duty], demands: Mapping[dt.date, Demand]
) -> Expression:
    """Book people for each day's staffing, with no more overtime than is worked. Gives the week's cost.

    Work may go without people at a price, since the day's own search can move it. Breaks may be fractions.
    """
    overtime, costs = by_duty(model, options), []
    model.days = pyo.Block(list(demands))
    for date, (day, units, unskilled_price, skilled_price) in demands.items():
        block, labour = model.days[date], day.labour
        people.add_people_variables(block, labour)
        block.breaks.domain = pyo.NonNegativeReals
        # One area stands for all those with its skill.
        standing_for = np.array([labour.area_skills.index(skill) for skill in labour.area_skills])
        needed = np.zeros(units.shape)
        np.add.at(needed, standing_for, day.workers(units) / day.crew[standing_for, np.newaxis])
        block.units = pyo.Var(
            [tuple(cell) for cell in np.argwhere(needed).tolist()], domain=pyo.NonNegativeReals
        )
        people.take_breaks(block, labour)
        people.cover_the_floor(block, day)
        dearest = max(team.cost / max(1, team.end - team.start) for team in labour.teams)
        for (area, t), staffed in block.units.items():
            staffed.setub(float(needed[area, t]))
            price = (
                dearest * day.crew[area] * (skilled_price if labour.area_skills[area] else unskilled_price)
            )
            costs.append(float(price) * (float(needed[area, t]) - staffed))
        costs += [team.cost * block.people[j] for j, team in enumerate(labour.teams)]
        _book_only_who_works(block, date, labour, overtime)
    return pyo.quicksum(costs)


def plan_the_days(
    model: pyo.ConcreteModel, options: Sequence[Duty], days: Mapping[dt.date, tuple[Day, float]]
) -> Expression:
    """The whole week, with the whole model of each day. Gives its cost, and that of delay past each limit."""
    overtime, costs = by_duty(model, options), []
    model.days = pyo.Block(list(days))
    for date, (day, most_delayed) in days.items():
        block, expansion = model.days[date], expand(build_network(day))
        block.plan = plan = planning_model(expansion)
        for objective in plan.component_objects(pyo.Objective):
            objective.deactivate()
        block.excess = pyo.Var(domain=pyo.NonNegativeReals)
        block.prompt = pyo.Constraint(
            expr=plan.delayed.expr * expansion.items_per_flow_unit <= most_delayed + block.excess
        )
        costs += [plan.cost.expr, max(team.cost for team in day.labour.teams) * block.excess]
        _book_only_who_works(plan, date, day.labour, overtime)
    return pyo.quicksum(costs)


def come_close_to(
    model: pyo.ConcreteModel, options: Sequence[Duty], wanted: Mapping[DutyKey, float]
) -> Expression:
    """Gives how far the duties fall short of what is wanted. A whole person counts more than a fraction."""
    model.lacking = pyo.VarList(domain=pyo.NonNegativeReals)
    model.wanted = pyo.ConstraintList()
    for duty, workers in by_duty(model, options).items():
        for count in (math.floor(wanted[duty]), wanted[duty]):
            model.wanted.add(workers + model.lacking.add() >= count)
    return pyo.quicksum(model.lacking.values()) + _NOT_WORTH_A_PERSON * pyo.quicksum(model.works.values())


def choose_a_plan_a_day(
    model: pyo.ConcreteModel, options: Sequence[Duty], bids: Mapping[dt.date, Sequence[Bid]]
) -> Expression:
    """`chosen[date, k]` is 1 for one of each day's bids, whose overtime is worked. Gives their score."""
    model.chosen = pyo.Var([(date, k) for date in bids for k in range(len(bids[date]))], domain=pyo.Binary)
    model.choices = pyo.ConstraintList()
    for date, listed in bids.items():
        model.choices.add(pyo.quicksum(model.chosen[date, k] for k in range(len(listed))) == 1)
    for (date, team), workers in by_duty(model, options).items():
        asked = (bid.people.get(team, 0) * model.chosen[date, k] for k, bid in enumerate(bids[date]))
        model.choices.add(workers >= pyo.quicksum(asked))
    return pyo.quicksum(bids[date][k].score * chosen for (date, k), chosen in model.chosen.items())


def _book_only_who_works(
    day: pyo.Block, date: dt.date, labour: Labour, overtime: Mapping[DutyKey, Expression]
) -> None:
    for j, team in enumerate(labour.teams):
        asked = [overtime[date, group.name] for group in team.groups if (date, group.name) in overtime]
        others = sum(group.least if (date, group.name) in overtime else group.most for group in team.groups)
        if asked and others < UNLIMITED:
            day.labour.add(day.people[j] <= others + pyo.quicksum(asked))


def squared_hours(
    model: pyo.ConcreteModel, week: SevenDays, options: Sequence[Duty], earlier: Mapping[Person, float]
) -> Expression:
    """The sum of the squares of people's overtime hours. Each is exact at every total that can be worked."""
    model.squares, model.squared = pyo.VarList(domain=pyo.NonNegativeReals), pyo.ConstraintList()
    of_person = defaultdict(list)
    for i, work in enumerate(options):
        of_person[work.person].append((week.hours(work), model.works[i]))
    for person, duties in of_person.items():
        before, square, totals = earlier.get(person, 0.0), model.squares.add(), {0.0}
        room = _minutes_left(week, person) / 60
        for hours, _ in duties:
            totals |= {round(total + hours, 4) for total in totals if total <= room}
        added, steps = pyo.quicksum(hours * works for hours, works in duties), sorted(totals)
        for low, high in zip(steps, steps[1:], strict=False):
            model.squared.add(square >= (2 * before + low + high) * added - low * high)
    return pyo.quicksum(model.squares.values())
