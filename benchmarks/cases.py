"""The benchmark's centres, by name. All are synthetic."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core.domain.centre import Workbook
from core.domain.scenario import with_staff_available, with_volume
from core.samples import ROOT
from core.workbook.read import read_workbook

from .centres import TWO_SHIFTS, Shape, generate, side_by_side
from .people import People, with_people

WORKBOOKS = ROOT / "benchmarks" / "workbooks"
SAMPLES = ("mail_centre", "parcel_hub", "mail_centre_breakdown", "small_centre")
WITH_PEOPLE = tuple(
    f"mail_centre_{name}" for name in ("breaks", "teams", "floor", "today", "start_up", "many_skills")
)
_MACHINE_ROOM = (1, 1, 2, 5, 6)


def sample(name: str) -> Workbook:
    return read_workbook(ROOT / "sample_data" / f"{name}.xlsx")


def other(name: str) -> Workbook:
    """Centres like the samples, on which the search is apt to have bad runs."""
    return read_workbook(WORKBOOKS / f"{name}.xlsx")


def one_person_a_row(workbook: Workbook) -> Workbook:
    rows = [(team, i) for team in workbook.centre.teams for i in range(team.contracted)]
    teams = tuple(replace(t, name=f"{t.name} {i}", contracted=1, available=1) for t, i in rows)
    return replace(workbook, centre=replace(workbook.centre, teams=teams))


def staffed(shape: Shape, people: People, seed: int) -> Callable[[], Workbook]:
    return lambda: with_people(generate(shape, seed), people, seed)


CASES: dict[str, Callable[[], Workbook]] = {name: partial(sample, name) for name in SAMPLES + WITH_PEOPLE} | {
    "one_person_a_row": lambda: one_person_a_row(sample("mail_centre_today")),
    "deep": lambda: generate(Shape(layers=9, width=4, streams=10, due_share=0.3), seed=1),
    "two_shifts": lambda: generate(Shape(layers=4, width=9, streams=14, shifts=TWO_SHIFTS), seed=2),
    "loops": lambda: generate(Shape(layers=5, width=5, streams=8, loops=2), seed=3),
    "chained_tethers": lambda: generate(Shape(layers=5, width=5, streams=10, chained=3), seed=4),
    "never_closes": lambda: generate(Shape(layers=5, width=6, streams=10, closes=False), seed=5),
    "overloaded": lambda: generate(Shape(layers=5, width=6, streams=14, headroom=0.9), seed=6),
    "four_skills": staffed(Shape(5, 7, 16), People(4, breaks=2, start_up_minutes=4, part_timers=True), 7),
    "nine_skills": staffed(Shape(4, 10, 18), People(9, breaks=1), 8),
    "short_teams": staffed(Shape(5, 7, 16), People(2, breaks=1, supply=1.1), 9),
    "scarce_skill": staffed(Shape(5, 7, 30, crews=_MACHINE_ROOM), People(2, breaks=1, trained=1.1), 10),
    # These are held back: no setting is ever chosen by them.
    "held_plain": lambda: generate(Shape(layers=6, width=7, streams=16, due_share=0.2), seed=21),
    "held_teams": staffed(Shape(4, 9, 20, loops=1), People(3, 2, start_up_minutes=5, part_timers=True), 22),
    "held_skills": staffed(Shape(6, 8, 22), People(12, breaks=1, part_timers=True), 23),
    "held_short": staffed(Shape(4, 9, 18, shifts=TWO_SHIFTS), People(supply=1.05), 24),
    "held_scarce": staffed(Shape(4, 10, 34, crews=_MACHINE_ROOM), People(3, breaks=2, trained=1.15), 25),
    "short_staffed": lambda: with_staff_available(
        sample("mail_centre"), {"Early": 15, "Late": 55, "Night": 60}
    ),
    "just_staffed": lambda: with_staff_available(
        sample("mail_centre"), {"Early": 16, "Late": 63, "Night": 68}
    ),
    **{
        name: partial(other, name)
        for name in ("parcel_hub_b", "mail_centre_b_short", "mail_centre_b_many_skills")
    },
    "parcel_hub_b_short": lambda: with_staff_available(
        other("parcel_hub_b"), {"Early": 30, "Late": 70, "Night": 80}
    ),
    "no_mail": lambda: with_volume(sample("mail_centre"), 0),
    "ten_centres": lambda: side_by_side(sample("mail_centre"), 10),
}
