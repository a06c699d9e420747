"""The same rota, as people keep it."""

from dataclasses import replace

import pytest
from openpyxl.styles import Color, PatternFill

from core import InputError, read_workbook
from core.domain.people import Duty, Person
from core.domain.rota import AWAY
from core.workbook import limits
from core.workbook.files.source import Upload
from core.workbook.rota.meanings import with_answers
from core.workbook.rota.read import read_rota
from tests.books import as_xlsx
from tests.weeks import DATES, small_week, week_sheets

ROTA = {"Ann Lee": "EEEEE--", "Bob Ray": "-LLLLL-", "Cy Day": "EE-EEE-"}
CENTRE = small_week(ROTA, [400]).centre
NAMES = {"E": "Early", "L": "Late", "-": ""}
HOURS = {"E": ("06:00", "14:00"), "L": ("14:00", "22:00")}
DUTIES = [
    (name, date, d) for name, days in ROTA.items() for date, d in zip(DATES, days, strict=True) if d != "-"
]


def grid(words=NAMES, spelling="%Y-%m-%d"):
    return [
        ["Name", *(f"{d:{spelling}}" for d in DATES)],
        *([n, *map(words.get, days)] for n, days in ROTA.items()),
    ]


def read(rows, separator=",", centre=CENTRE, encoding="utf-8"):
    text = "\r\n".join(separator.join(map(str, row)) for row in rows)
    return read_rota(Upload("rota.csv", text.encode(encoding)), centre, DATES)


def with_cell(word):
    rows = grid()
    rows[1][1] = word
    return rows


WAYS = {
    "codes": grid({"E": "E", "L": "L", "-": "RD"}),
    "other letter case": grid({"E": "EARLY", "L": "l", "-": "off"}),
    "hours": grid({"E": "06-14", "L": "14:00-22:00", "-": "OFF"}),
    "hours by the half day": grid({"E": "6-2", "L": "2-10", "-": ""}),
    **{
        spelling: grid(spelling=spelling)
        for spelling in ("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%a %d %b", "%d-%b")
    },
    "a title and weekdays": [["Rota for week 27"], [], ["", *(f"{d:%a}" for d in DATES)], *grid()],
    "a total row": [*grid(), ["Total", 2, 3, 2, 3, 3, 2, 0]],
    "two names": [
        ["First name", "Last name", *grid()[0][1:]],
        *([*r[0].split(), *r[1:]] for r in grid()[1:]),
    ],
    "a row a duty": [["Name", "Date", "Team"], *([name, date, NAMES[d]] for name, date, d in DUTIES)],
    "Teams Shifts": [
        ["Member", "Work Email", "Group", "Start Date", "Start Time", "End Date", "End Time", "Theme Color"],
        *(
            [name, "", "Sorters", f"{date:%m/%d/%Y}", HOURS[d][0], f"{date:%m/%d/%Y}", HOURS[d][1], "2. Blue"]
            for name, date, d in DUTIES
        ),
    ],
}


@pytest.mark.parametrize(("separator", "encoding"), [(",", "utf-8"), (";", "cp1252"), ("\t", "utf-16")])
@pytest.mark.parametrize("way", WAYS)
def test_every_way_of_keeping_it_gives_the_same_duties(way, separator, encoding):
    reading = read(WAYS[way], separator, encoding=encoding)
    assert (reading.findings.errors.problems(), reading.so_far.away) == ((), ())
    assert sorted(reading.so_far.duties, key=str) == sorted(CENTRE.rota.duties, key=str)


def test_a_role_tells_apart_the_teams_that_share_a_code():
    early = CENTRE.teams[0]
    centre = replace(
        CENTRE, teams=(replace(early, name="Early sorters"), replace(early, name="Early drivers"))
    )
    rows = [["Name", "Role", DATES[0]], ["Ann", "Driver", "E"], ["Bob", "Sorter", "E"]]
    assert [work.team for work in read(rows, centre=centre).so_far.duties] == [
        "Early drivers",
        "Early sorters",
    ]


@pytest.mark.parametrize("word", ["Sick", "Shingles"])
def test_only_away_is_kept_of_an_absence(word):
    sheets = week_sheets(ROTA, [400])
    sheets["Rota"][1][1] = word
    workbook = read_workbook(as_xlsx(sheets))
    remembered = replace(workbook, centre=with_answers(workbook.centre, {word: AWAY}))
    assert workbook.centre.rota.away == (Duty(Person("Ann Lee", ""), DATES[0]),)
    assert word.lower() not in repr(remembered).lower()


def test_an_unknown_code_is_asked_about_once():
    reading = read(with_cell("X9"))
    assert (reading.unknown, len(reading.findings.warnings.problems())) == (("X9",), 1)
    again = read(with_cell("X9"), centre=with_answers(CENTRE, {"X9": "Early"}))
    assert (again.unknown, again.findings.warnings.problems(), again.so_far) == ((), (), CENTRE.rota)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([*grid(), grid()[1]], '"Ann Lee" is listed twice on 2026-06-29'),
        (with_cell("Earlly"), 'misspelling of "Early"'),
        (with_cell("07-15"), "07:00 to 15:00, which no team has"),
        (grid({"E": "Q", "L": "L", "-": ""}), "10 of its 21 cells"),
    ],
)
def test_a_rota_that_could_be_misread_is_refused(rows, said):
    assert said in " ".join(map(str, read(rows).findings.errors.problems()))


@pytest.mark.parametrize(("limit", "said"), [("MOST_ON_A_ROTA", "3 people"), ("MOST_ROTA_DATES", "7 dates")])
def test_a_rota_past_a_limit_is_refused(monkeypatch, limit, said):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=said):
        read(grid())


@pytest.mark.parametrize("shade", ["FFFF0000", "FFD9D9D9", Color(theme=0, tint=-0.15), Color(theme=2)])
def test_colour_that_seems_to_mean_something_is_warned_of(shade):
    def colour(book):
        book["Rota"]["C2"].fill = PatternFill("solid", fgColor=shade)

    (warning,) = read_rota(as_xlsx({"Rota": grid()}, colour), CENTRE, DATES).findings.warnings.problems()
    assert "colour is not read" in str(warning)
