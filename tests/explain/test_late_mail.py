import pytest

from core.domain.centre import Outage, Pin, Priority, Tether
from core.explain.causes import late_causes
from core.planning.day.advice import advise
from core.system.deadline import Deadline
from tests.stories import area, at, best, clear, dawn, hourly, line, scored, shift

HEAVY = line(area("A", units=1), mail=[(6, 1000)])
SHORT_STAFFED = line(mail=[(6, 1000)], shifts=[shift("Day", 6, 14, staff=1)])
PINNED = line(area("A", units=1), pins=[Pin("A", at(6), at(8), 0, 0)])
TETHERED = line(area("A", units=1), area("B", units=1), mail=[(6, 400)], tethers=[Tether("A", "B")])


@pytest.mark.parametrize(
    ("workbook", "cause"),
    [
        (HEAVY, "Unit limit"),
        (SHORT_STAFFED, "Staff available"),
        (TETHERED, "Tether"),
        (PINNED, "Pin"),
        (line(mail=[(6, 1000)], pins=[Pin("A", at(6), at(14), 0, 1)]), "Pin"),
        (line(mail=[(12, 100)], priorities=[clear("A", closes=at(11))]), "Opening hours"),
        (line(outages=[Outage("A", at(6), at(14))]), "Outage"),
        (line(priorities=[Priority("A", "Day", min_items=900)]), "Too little mail arrives in time"),
        (line(area("A"), area("B"), mail=[(13, 100)]), "A delivery too late to get through"),
        (line(priorities=[]), "No target obliges it"),
    ],
)
def test_why_mail_is_late(workbook, cause):
    assert late_causes(workbook, hourly(workbook), best(workbook))["Why"].iloc[0] == cause


def test_a_given_plan_with_too_few_staff():
    row = late_causes(line(), hourly(line()), scored(line(), A=[1] * 4 + [0] * 4)).iloc[0]
    assert (row["Items"], row["Why"], row["Streams"]) == (400, "Too few staff in this plan", "Post (400)")


@pytest.mark.parametrize(
    ("workbook", "advice"),
    [
        (HEAVY, 'One more unit at "A" from 06:00 to 14:00 saves 200 items.'),
        (SHORT_STAFFED, 'Having 1 more available in the shift "Day" saves 200 items.'),
        (TETHERED, 'Letting "B" run while "A" does saves 100 items.'),
        (PINNED, 'Lifting the pin at "A" from 06:00 to 08:00 saves 200 items.'),
    ],
)
def test_what_would_help(workbook, advice):
    assert advice in advise(dawn(workbook), best(workbook), Deadline.after(600))
