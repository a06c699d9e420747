"""On a day of a week that cannot be covered: who was short, and what stopped more overtime."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..domain.day import Day
from ..domain.people import Duty, Person
from ..domain.plan import Plan, whole_items
from ..domain.wording import counted
from ..domain.working_time import SevenDays
from .short_of_people import wants, who_was_short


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
