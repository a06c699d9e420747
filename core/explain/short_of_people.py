"""On a rostered day: where mail waited for want of people, which skill they lacked, and why no more came."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import shortest_path

from ..domain.arrays import Flags, Floats
from ..domain.cover import SkillSet, make_cover
from ..domain.day import Day
from ..domain.labour import UNLIMITED
from ..domain.people import Duty, Person
from ..domain.plan import Plan, delay_slack, whole_items
from ..domain.wording import counted
from ..domain.working_time import SevenDays
from ..evaluate.booking import booking_of
from ..model.network import Network

_WORTH_NAMING = 0.25  # of the worst shortage
_GAP_MINUTES = 60  # shortages closer than this are told as one


@dataclass(frozen=True, eq=False)
class Want:
    """`items[area, t]` could have been processed by one more unit, had there been people with `skills`."""

    skills: SkillSet  # empty for people of any kind
    items: Floats


def wants(day: Day, plan: Plan) -> list[Want]:
    """Only where no more could be booked. Each cell is put down to the fewest skills that explain it."""
    labour, booking = day.labour, booking_of(day.labour, plan)
    if not (booking and plan.mail):
        return []
    cover, workers = make_cover(labour), day.workers(plan.table)
    # With many skills, the sets that bind are those that one more unit is short of.
    for area in map(labour.area_skills.index, labour.skills):
        with_one_more = workers.copy()
        with_one_more[area] += day.crew[area]
        cover = cover.learning_from(with_one_more, booking)
    can_book = cover.teams @ (booking.people < labour.most)
    spare = np.where(can_book, UNLIMITED, cover.spare(workers, booking))
    is_to_come = np.arange(day.periods) >= (plan.past.now if plan.past else 0)
    waiting = np.minimum(plan.mail.waiting, day.items_per_unit_period[:, np.newaxis])
    unexplained, found = waiting * (plan.table < day.max_units) * is_to_come, []
    sets = {
        bits: cover.skills_in(bits)
        for bits in np.unique(cover.rows).tolist()
        if cover.teams[cover.rows == bits].any() or cover.skills_in(bits)
    }
    for bits, skills in sorted(sets.items(), key=lambda pair: len(pair[1]) or UNLIMITED):
        least = np.where(cover.rows == bits, spare, UNLIMITED).min(axis=1)
        is_short = (cover.area_bits & bits > 0)[:, np.newaxis] & (least < day.crew[:, np.newaxis])
        found.append(Want(skills, unexplained * is_short))
        unexplained = unexplained * ~is_short
    return [want for want in found if want.items.sum() > delay_slack(0)]


def bearing_on(network: Network, area: int, period: int) -> Flags:
    """[area, period]: the work that mail due at an area by a period has to pass through."""
    upstream = np.isfinite(shortest_path(network.area_links.T, unweighted=True, indices=area))
    return upstream[:, np.newaxis] & (np.arange(network.day.periods) < period)


def who_was_short(day: Day, found: Sequence[Want], cells: Flags) -> str:
    """Such as "Too few people with Machines, 18:00–20:30", or nothing."""
    by_period = {want.skills: (want.items * cells).sum(axis=0) for want in found}
    worst = max((items.sum() for items in by_period.values()), default=0)
    phrases = []
    for skills, items in sorted(by_period.items(), key=lambda pair: -pair[1].sum()):
        if items.sum() > _WORTH_NAMING * worst:
            periods = np.flatnonzero(items > delay_slack(0))
            runs = np.split(
                periods, np.flatnonzero(np.diff(periods) * day.grid.period_minutes > _GAP_MINUTES) + 1
            )
            when = " and ".join(
                f"{day.grid.label(run[0])}–{day.grid.label(run[-1] + 1)}" for run in runs if run.size
            )
            who = f" with {' or '.join(sorted(skills))}" if skills else ""
            phrases.append(f"Too few people{who}, {when}".removesuffix(", "))
    return "; ".join(phrases)


def shortage(week: SevenDays, day: Day, plan: Plan, overtime: Sequence[Duty]) -> tuple[str, ...]:
    """`day` offers only the overtime that was dealt to it. There is no sentence if nothing is lacking."""
    is_unsafe = plan.protection and plan.protection.met is False
    if plan.draft or not (day.date and (whole_items(plan.delayed) or is_unsafe)):
        return ()
    found = wants(day, plan)
    if not (who := who_was_short(day, found, np.ones(day.max_units.shape, dtype=bool))):
        return ()
    skills = {skill for want in found for skill in want.skills}
    own: dict[Person, list[Duty]] = {}
    for work in overtime:
        own.setdefault(work.person, []).append(work)
    stopped: dict[str, set[Person]] = {}
    for work in week.candidates(day.date):
        team, held = week.teams_on(day.date)[work.team], own.get(work.person, [])
        if work not in held and (not skills or not skills.isdisjoint(team.skills)):
            for fault in (week.faults(work.person) or week.faults(work.person, [*held, work]))[:1]:
                stopped.setdefault(fault, set()).add(work.person)
    if not stopped:
        return f"{who}.", "No overtime team with room in it could help. Add one, or raise its Available."
    counts = Counter({fault: len(names) for fault, names in stopped.items()})
    reasons = ", ".join(f"{fault} ({counted(count, 'person')})" for fault, count in counts.most_common())
    return f"{who}.", f"More overtime was stopped by: {reasons}."
