"""The benchmark's centres, by name. All are synthetic."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core.domain.centre import Workbook
from core.domain.scenario import with_staff_available, with_teams, with_volume
from core.samples import ROOT
from core.workbook.read import read_workbook

from .centres import TWO_SHIFTS, Shape, generate, side_by_side

SAMPLES = ("mail_centre", "parcel_hub", "mail_centre_breakdown", "small_centre")
WITH_PEOPLE = tuple(f"mail_centre_{name}" for name in ("breaks", "teams", "floor", "today", "start_up"))


def sample(name: str) -> Workbook:
    return read_workbook(ROOT / "sample_data" / f"{name}.xlsx")


def one_person_a_row(workbook: Workbook) -> Workbook:
    rows = [(team, i) for team in workbook.centre.teams for i in range(team.contracted)]
    return with_teams(
        workbook, (replace(t, name=f"{t.name} {i}", contracted=1, available=1) for t, i in rows)
    )


CASES: dict[str, Callable[[], Workbook]] = {name: partial(sample, name) for name in SAMPLES + WITH_PEOPLE} | {
    "one_person_a_row": lambda: one_person_a_row(sample("mail_centre_today")),
    "deep": lambda: generate(Shape(layers=9, width=4, streams=10, due_share=0.3), seed=1),
    "two_shifts": lambda: generate(Shape(layers=4, width=9, streams=14, shifts=TWO_SHIFTS), seed=2),
    "loops": lambda: generate(Shape(layers=5, width=5, streams=8, loops=2), seed=3),
    "chained_tethers": lambda: generate(Shape(layers=5, width=5, streams=10, chained=3), seed=4),
    "never_closes": lambda: generate(Shape(layers=5, width=6, streams=10, closes=False), seed=5),
    "overloaded": lambda: generate(Shape(layers=5, width=6, streams=14, headroom=0.9), seed=6),
    "short_staffed": lambda: with_staff_available(
        sample("mail_centre"), {"Early": 15, "Late": 55, "Night": 60}
    ),
    "just_staffed": lambda: with_staff_available(
        sample("mail_centre"), {"Early": 16, "Late": 63, "Night": 68}
    ),
    "no_mail": lambda: with_volume(sample("mail_centre"), 0),
    "ten_centres": lambda: side_by_side(sample("mail_centre"), 10),
}
