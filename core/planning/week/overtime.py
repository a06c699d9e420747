"""Deal a week's overtime out among its days, and then among its people."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import product

from ...domain.day import Day
from ...domain.people import Duty, Person
from ...domain.working_time import SevenDays, share_out
from ...model.compiler import minimised, one_model_at_a_time
from ...model.overtime import (
    Bid,
    Demand,
    DutyKey,
    by_duty,
    choose_a_plan_a_day,
    come_close_to,
    cover_the_days,
    overtime_model,
    plan_the_days,
    squared_hours,
    worked,
)
from ...system.deadline import Deadline

_MOST_TO_SPLIT = 10  # duties of two people, whose every division between them is tried
_PARTNERS = 40  # of the people with least overtime, with whom each person may trade


def deal(
    week: SevenDays, options: Sequence[Duty], demands: Mapping[dt.date, Demand], deadline: Deadline,
    in_fractions: bool,
) -> list[Duty]:  # fmt: skip
    """What each day may use. It keeps the rules whatever part of it is booked.

    First comes what covers the days' staffings for least, and then the rest is shared out. A large week is
    dealt in fractions and rounded, since branch and bound that runs out of time gives a very poor deal.
    """
    with one_model_at_a_time():
        model = overtime_model(week, options)
        cost = cover_the_days(model, options, demands) + 1e-2 * sum(model.works.values())
    is_solved = minimised(model, cost, deadline, 2e-4, in_fractions=in_fractions).values is not None
    if is_solved and in_fractions:
        wanted = {duty: workers() for duty, workers in by_duty(model, options).items()}
        with one_model_at_a_time():
            model = overtime_model(week, options)
            lacking = come_close_to(model, options, wanted)
        is_solved = minimised(model, lacking, deadline.share(0.5)).values is not None
    return share_out([week], options, worked(model, options) if is_solved else [])


def deal_with_the_mail(
    week: SevenDays, options: Sequence[Duty], days: Mapping[dt.date, tuple[Day, float]], deadline: Deadline
) -> tuple[list[Duty] | None, float]:
    """As `deal`, but by the whole model of a small week. Each day comes with the delay that it may have.

    With it comes a bound on the cost of any week within those delays.
    """
    with one_model_at_a_time():
        model = overtime_model(week, options)
        cost = plan_the_days(model, options, days)
    outcome = minimised(model, cost, deadline)
    if outcome.values is None:
        return None, outcome.bound
    needed = worked(model, options)
    booked = Counter[DutyKey]()
    for date, (day, _) in days.items():
        for j, team in enumerate(day.labour.teams):
            people = round(model.days[date].plan.people[j].value or 0)
            booked.update({(date, group.name): people for group in team.groups})
    return share_out([week], options, first_of(needed, booked)), outcome.bound


def best_bids(
    week: SevenDays, options: Sequence[Duty], bids: Mapping[dt.date, Sequence[Bid]], deadline: Deadline
) -> tuple[dict[dt.date, int], list[Duty]] | None:
    """The number of one bid for each day, such that all their overtime can be worked, and who works it."""
    with one_model_at_a_time():
        model = overtime_model(week, options)
        score = choose_a_plan_a_day(model, options, bids)
    if minimised(model, score, deadline).values is None:
        return None
    chosen = {date: k for (date, k), is_chosen in model.chosen.items() if is_chosen.value > 0.5}
    booked = {(date, team): n for date, k in chosen.items() for team, n in bids[date][k].people.items()}
    return chosen, first_of(worked(model, options), booked)


def first_of(offers: Iterable[Duty], booked: Mapping[DutyKey, int]) -> list[Duty]:
    """As many of the offers for each duty as are booked."""
    left, taken = Counter(booked), []
    for work in offers:
        if left[work.date, work.team] > 0:
            left[work.date, work.team] -= 1
            taken.append(work)
    return taken


def fairly(
    week: SevenDays,
    options: Sequence[Duty],
    given: Sequence[Duty],
    earlier: Mapping[Person, float],
    deadline: Deadline,
) -> list[Duty]:
    """The same duties, given to the people who make the sum of the squares of everyone's hours least."""
    booked = Counter((work.date, work.team) for work in given)
    options = [work for work in options if (work.date, work.team) in booked]
    best = _traded(week, options, given, earlier, deadline.share(0.3))
    if not options:
        return best
    with one_model_at_a_time():
        model = overtime_model(week, options)
        for duty, workers in by_duty(model, options).items():
            model.working_time.add(workers == booked[duty])
        squares = squared_hours(model, week, options, earlier)
    chosen = set(best)
    start = [(model.works[i], work in chosen) for i, work in enumerate(options)]
    if minimised(model, squares, deadline.share(0.7), start=start).values is not None:
        solved = worked(model, options)
        solved = _traded(week, options, solved, earlier, deadline)
        best = min(best, solved, key=lambda works: sum_of_squares(week, works, earlier))
    return best


def kept_or_replaced(
    week: SevenDays, options: Sequence[Duty], before: Sequence[Duty], earlier: Mapping[Person, float]
) -> list[Duty]:
    """Overtime from an earlier plan. Whoever can no longer work theirs is replaced, if anyone else can."""
    of_person, allowed, lost = defaultdict[Person, list[Duty]](list), set(options), list[Duty]()
    for work in before:
        is_kept = work in allowed and week.can_add(of_person[work.person], work)
        (of_person[work.person] if is_kept else lost).append(work)
    kept = [work for works in of_person.values() for work in works]
    return kept + to_those_with_fewest_hours(week, options, kept, lost, earlier)


def to_those_with_fewest_hours(
    week: SevenDays, options: Sequence[Duty], held: Sequence[Duty], wanted: Iterable[Duty],
    earlier: Mapping[Person, float],
) -> list[Duty]:  # fmt: skip
    """Each `wanted` duty in turn, whoever it names, on top of those `held`, unless nobody can add it."""
    of_person, able = defaultdict[Person, list[Duty]](list), defaultdict[DutyKey, list[Duty]](list)
    for work in held:
        of_person[work.person].append(work)
    for work in options:
        able[work.date, work.team].append(work)
    hours, given = hours_of(week, held, earlier), []
    for duty in wanted:
        in_turn = sorted(able[duty.date, duty.team], key=lambda one: hours[one.person])
        if taken := next((one for one in in_turn if week.can_add(of_person[one.person], one)), None):
            given.append(taken)
            of_person[taken.person].append(taken)
            hours[taken.person] += week.hours(taken)
    return given


def hours_of(week: SevenDays, works: Iterable[Duty], earlier: Mapping[Person, float]) -> dict[Person, float]:
    hours = defaultdict(float, earlier)
    for work in works:
        hours[work.person] += week.hours(work)
    return hours


def sum_of_squares(week: SevenDays, works: Iterable[Duty], earlier: Mapping[Person, float]) -> float:
    return sum(hours**2 for hours in hours_of(week, works, earlier).values())


def _traded(
    week: SevenDays,
    options: Collection[Duty],
    given: Sequence[Duty],
    earlier: Mapping[Person, float],
    deadline: Deadline,
) -> list[Duty]:
    """Two people at a time divide their duties between them afresh, for as long as that is fairer."""
    allowed, hours = set(options), hours_of(week, given, earlier)
    duties: dict[Person, list[DutyKey]] = {work.person: [] for work in options}
    able = defaultdict(list)
    for work in options:
        able[work.date, work.team].append(work.person)
    for work in given:
        duties[work.person].append((work.date, work.team))

    def trade(one: Person, other: Person) -> bool:
        both, least = [*duties[one], *duties[other]], hours[one] ** 2 + hours[other] ** 2 - 1e-6
        has_traded = False
        for takers in product((one, other), repeat=len(both)) if len(both) <= _MOST_TO_SPLIT else ():
            works = [Duty(person, *duty) for person, duty in zip(takers, both, strict=True)]
            own = {person: [work for work in works if work.person == person] for person in (one, other)}
            after = {person: earlier.get(person, 0) + sum(map(week.hours, own[person])) for person in own}
            if (
                sum(h**2 for h in after.values()) < least
                and allowed.issuperset(works)
                and all(map(week.can_work, own.values()))
            ):
                least, has_traded = sum(h**2 for h in after.values()) - 1e-6, True
                hours.update(after)
                duties.update({person: [(work.date, work.team) for work in own[person]] for person in own})
        return has_traded

    is_gaining = True
    while is_gaining and not deadline.passed:
        is_gaining = False
        for one in sorted(duties, key=lambda person: -hours[person]):
            others = {person for duty in duties[one] for person in able[duty] if hours[person] < hours[one]}
            for other in sorted(others, key=lambda person: (hours[person], str(person)))[:_PARTNERS]:
                if not deadline.passed and trade(one, other):
                    is_gaining = True
                    break
    return [Duty(person, *duty) for person, listed in duties.items() for duty in listed]
