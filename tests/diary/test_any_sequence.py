"""After any steps, our overtime breaks no rule, and nothing that was agreed is lost unasked."""

import random
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import pytest

from core import InputError
from core.diary import on_the_day
from core.diary.events import Event, Happening
from core.diary.record import Answer
from core.domain.people import Attendance
from core.domain.rota import AWAY, OTHER_WORK
from core.runs.diaries import NeedsAYes
from tests.diary.centres import WEEK, Saved, moved
from tests.stories import at
from tests.weeks import DATES, MONDAY, small_week

HOURS = {"Early": (6, 14), "Late": (14, 22), "Stay on": (14, 18), "Rest day": (14, 22)}
USUAL = {"Ann": "Early", "Bob": "Early", "Cy": "Late"}
NEAR_THE_EDGE = [*DATES[4:], MONDAY + WEEK, DATES[1] + WEEK]


def keeps_the_rules(spans, week):
    """Written apart from the product's own check. Times are in hours from 06:00 on the first Monday."""
    start, stretches = 168 * week, []
    for begins, ends in sorted(s for s in spans if start - 24 <= s[0] < start + 192):
        stretches.append((stretches.pop()[0] if stretches and stretches[-1][1] == begins else begins, ends))
    inside = [(start, start), *(s for s in stretches if start <= s[0] < start + 168), (start + 168,) * 2]
    return (
        all(b[0] - a[1] >= 11 for a, b in pairwise(stretches))
        and all(ends - begins <= 12 for begins, ends in stretches)
        and sum(ends - begins for begins, ends in inside) <= 48
        and max(b[0] - a[1] for a, b in pairwise(inside)) >= 24
    )


def assert_lawful(diary):
    def span(date, team):
        return tuple(24 * (date - MONDAY).days + hour - 6 for hour in HOURS[team])

    spans, overtime = defaultdict(list), [*diary.settled, *diary.proposed]
    for date, record in diary.records.items():
        for person_id, cell in record.cells.items():
            name = str(diary.person[person_id])
            spans[name] += [
                span(date, USUAL[name] if team == OTHER_WORK else team) for team in cell if team != AWAY
            ]
    for duty in overtime:
        if cells := diary.on(duty.date).cells:  # its rota may have been taken back
            assert cells[diary.id_of[duty.person]] not in ((AWAY,), (OTHER_WORK,))
        spans[str(duty.person)].append(span(duty.date, duty.team))
    for duty in overtime:
        assert keeps_the_rules(spans[str(duty.person)], (duty.date - MONDAY).days // 7), duty


def some_week(draw, week):
    rota = {
        name: "".join(draw.choice(team[0] * 2 + "-") for _ in DATES[1:]) + draw.choice(team[0] + "--")
        for name, team in USUAL.items()
    }
    rota = {
        name: USUAL[name][0] + days[1:] if draw.random() < 0.7 or not days.strip("-") else days
        for name, days in rota.items()
    }
    workbook = small_week(rota, [draw.randrange(400, 2000, 400) for _ in DATES])
    workbook = moved(workbook, week * WEEK)
    return replace(workbook, deliveries=tuple(d for d in workbook.deliveries if d.date in NEAR_THE_EDGE))


def some_step(draw, centre):
    """A function of the questions that have had a yes."""
    diary, date, week = centre.diary, draw.choice(NEAR_THE_EDGE), draw.randrange(2)
    given, name = some_week(draw, week), draw.choice(list(USUAL))
    cell = draw.choice([(AWAY,), (OTHER_WORK,), (), (USUAL[name],), None])
    asked, said = diary.proposed, draw.choice([Answer.AGREED] * 3 + [Answer.ASKED, Answer.REFUSED])
    asked, entry = (
        draw.sample(asked, (len(asked) + 1) // 2),
        draw.choice(centre.diaries.entries(NEAR_THE_EDGE)[:4]),
    )

    def replan(yes):
        centre.enter(on_the_day.attending(date, name, Attendance(USUAL[name], left=at(12))), yes_to=yes)
        centre.enter(on_the_day.reporting(date, Event(Happening.MORE, at(12), 50)))
        if centre.floor(date, 12):
            run_id = centre.replan(date, 12)
            centre.in_force(run_id, len(centre.opened(run_id)[2].plans) - 1)

    steps = {
        "rota": lambda yes: centre.give(given, yes_to=yes),
        "mark": lambda yes: centre.mark(name, date, cell, yes_to=yes),
        "week": lambda _: centre.plan_the_week(MONDAY + week * WEEK, afresh=name == "Ann"),
        "day": lambda _: centre.plan_the_day(date),
    }
    steps |= {"answer": lambda yes: centre.answer(asked, said, yes_to=yes)} if asked else {}
    steps |= {"replan": replan} if diary.on(date).plan else {}
    if (
        "overtime" not in entry.about
        and "gone home" not in entry.about
        and "–" not in entry.about
        and "Took back" not in entry.about
    ):
        steps["undo"] = lambda yes: centre.diaries.take_back(entry, yes_to=yes)
    return steps[draw.choice([*steps, *["answer"] * 2 * bool(asked)])]


@pytest.mark.parametrize("seed", range(4))
def test_any_sequence_of_rotas_marks_weeks_days_and_re_plans(seed):
    draw = random.Random(seed)
    centre = Saved(some_week(draw, 0))
    centre.give(some_week(draw, 1))
    centre.plan_the_week()
    for _ in range(16):
        step, questions = some_step(draw, centre), ()
        agreed = {
            (str(d.person), *d[1:]) for d, answer in centre.diary.answers.items() if answer is Answer.AGREED
        }
        with suppress(InputError):  # a refusal keeps nothing, which is checked too
            try:
                step(())
            except NeedsAYes as error:
                step(questions := error.questions)
        diary = centre.diary
        assert_lawful(diary)
        for name, date, _ in agreed - {(str(d.person), *d[1:]) for d in diary.settled}:
            assert any(name in question and f"{date.day} {date:%b}" in question for question in questions)
