"""The last word on a week's overtime. It knows nothing of the model that chose it."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ..domain.centre import Centre
from ..domain.week import Week
from ..domain.working_time import SevenDays


def overtime_faults(centre: Centre, week: Week) -> Iterator[str]:
    days, of_person = SevenDays(centre, week.first), defaultdict(list)
    for work in week.overtime:
        of_person[work.person].append(work)
    allowed = {work for day in week.days for work in days.candidates(day.date)}
    for person, works in of_person.items():
        yield from (f"{person}: {fault}" for fault in (*days.faults(person), *days.faults(person, works)))
        yield from (f'{person}: "{work.team}" is not for their team' for work in works if work not in allowed)
    named = Counter((work.date, work.team) for work in (*centre.rota.duties, *week.overtime))
    for day in week.days:
        for team, booked in (day.plan.people_by_team or {}).items():
            if days.teams_on(day.date)[team].overtime_for and booked != named[day.date, team]:
                yield f'{day.date}: "{team}" has {booked} booked, and {named[day.date, team]} named'
