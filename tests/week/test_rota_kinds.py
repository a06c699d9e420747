"""One rota in many layouts. Each is read, warned of or refused, and the manager can point at the rest."""

import json

import pytest

from core import read_workbook
from core.cli.main import main
from core.domain.rota import AWAY, OFF
from core.workbook.files.source import Upload, load
from core.workbook.layout import NOT_NEEDED
from core.workbook.preview import marked_cells
from core.workbook.reading import with_layout_answers
from core.workbook.rota.meanings import WORKING, status_key
from core.workbook.rota.read import read_rota
from core.workbook.schema import DUTIES as A_LIST
from tests.books import as_xlsx, taught
from tests.stories import CASES, SAMPLES
from tests.weeks import DATES

from .test_rota import CENTRE, DUTIES, NAMES, grid

ROTAS, WEEK = CASES / "rotas", SAMPLES / "small_week.xlsx"
WORDS = json.loads((ROTAS / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def week():
    return read_workbook(WEEK)


def duties_of(rota, dates=DATES):
    return sorted((str(duty.person), duty.date, duty.team) for duty in rota.duties if duty.date in dates)


def kinds(prefix):
    return pytest.mark.parametrize("name", sorted(path.name for path in ROTAS.glob(f"{prefix}_*")))


def read_case(week, name):
    return read_rota(load(ROTAS / name), week.centre, week.dates)


def is_clean(week, reading):
    clean = read_case(week, "clean.xlsx").so_far
    return not reading.findings.errors.problems() and duties_of(reading.so_far, week.dates) == duties_of(
        clean, week.dates
    )


def has_its_words(reading, name):
    return any(
        all(word in str(one) for word in WORDS[name])
        for one in reading.findings.errors.problems() or reading.findings.warnings.problems()
    )


@kinds("same")
def test_a_plain_layout_is_read_like_the_clean_file(week, name):
    assert is_clean(week, read_case(week, name))


@kinds("warn")
def test_what_changes_who_works_is_read_or_warned_of(week, name):
    reading = read_case(week, name)
    assert is_clean(week, reading) or has_its_words(reading, name)


@kinds("told")
def test_a_remark_that_cannot_be_followed_is_cited(week, name):
    assert has_its_words(read_case(week, name), name)


@kinds("ask")
def test_a_layout_that_is_not_plain_is_never_misread(week, name):
    reading = read_case(week, name)
    assert reading.findings.errors.problems() or is_clean(week, reading)


def test_a_night_that_is_cut_at_midnight_is_one_duty(week):
    assert is_clean(week, read_case(week, "ask_night_in_two_rows.xlsx"))


def as_text(rows):
    return Upload("rota.csv", "\n".join(",".join(map(str, row)) for row in rows).encode())


def pointed_at(upload, shape, header, roles, sheet=0):
    return taught(lambda centre: read_rota(upload, centre, DATES), CENTRE, shape, header, roles, sheet)


def test_headings_that_have_been_pointed_at_are_known_in_the_next_file():
    rows = [["Kto", "Kiedy", "Co", "Co"], *([name, date, "x", NAMES[d]] for name, date, d in DUTIES)]
    assert "No rota was found" in str(read_rota(as_text(rows), CENTRE, DATES).findings.errors.problems()[0])
    centre = pointed_at(as_text(rows), A_LIST.shape, 1, {0: "Name", 1: "Date", 2: NOT_NEEDED, 3: "Duty"})
    again = read_rota(as_text([["Next week"], [], rows[0], *rows[:0:-1]]), centre, DATES)
    assert (
        again.findings.errors.problems(),
        again.findings.warnings.problems(),
        duties_of(again.so_far),
    ) == ((), (), duties_of(CENTRE.rota))
    assert "kto" not in repr(centre).lower()


@pytest.mark.parametrize(("meant", "duties", "away"), [(WORKING, 15, 0), (OFF, 14, 0), (AWAY, 14, 1)])
def test_a_status_is_refused_until_its_meaning_is_given(meant, duties, away):
    rows = [["Name", "Date", "Team", "Status"], *([n, date, NAMES[d], "Confirmed"] for n, date, d in DUTIES)]
    rows[1][3] = "Amber"
    first = read_rota(as_text(rows), CENTRE, DATES)
    assert first.statuses == {"Amber": None, "Confirmed": WORKING}
    assert "Status" in str(first.findings.errors.problems()[0])
    assert "Amber" not in str(first.findings.errors.problems()[0])
    again = read_rota(as_text(rows), with_layout_answers(CENTRE, {status_key("amber"): meant}), DATES)
    assert (again.findings.errors.problems(), len(again.so_far.duties), len(again.so_far.away)) == (
        (),
        duties,
        away,
    )


def test_a_sheet_that_is_not_read_is_warned_of_until_it_is_said_not_to_be_needed():
    upload = as_xlsx({"Rota": grid(), "Phones": [["Ann Lee", "ext. 12"]]})
    assert 'not read: "Phones"' in str(read_rota(upload, CENTRE, DATES).findings.warnings.problems()[0])
    assert (
        read_rota(upload, pointed_at(upload, NOT_NEEDED, 0, {}, sheet=1), DATES).findings.warnings.problems()
        == ()
    )


def test_two_columns_cannot_have_one_role():
    rows = [["Name", "Date", "Team", "Swap"], *([name, date, NAMES[d], "Late"] for name, date, d in DUTIES)]
    centre = pointed_at(as_text(rows), A_LIST.shape, 1, {2: "Duty", 3: "Duty"})
    assert "More than one column could be Duty" in str(
        read_rota(as_text(rows), centre, DATES).findings.problems()
    )


def test_the_cells_are_shown_as_read_or_not_beside_what_was_understood():
    rows = [[*row, note] for row, note in zip(grid(), ["Notes", "new", "", ""], strict=True)]
    reading = read_rota(as_text([*rows, [], ["Ask Bob to swap: see me"]]), CENTRE, DATES)
    cells = marked_cells(reading.sheets[0]).data
    assert (list(cells.index), list(cells.columns[-2:])) == ([*"1234", "6 not read"], ["H", "I not read"])
    assert reading.summary == "3 people, 15 duties, 0 days away, Mon 29 Jun to Sun 5 Jul 2026"


def checked(capsys, name):
    code = main(["check", str(WEEK), "--rota", str(ROTAS / name), "--json"])
    return code, json.loads(capsys.readouterr().out)


def test_check_prints_what_it_understood(capsys):
    code, said = checked(capsys, "clean.xlsx")
    assert (code, said["problems"]) == (0, [])
    assert (len(said["rota"]), sum(row["team"] is None for row in said["rota"])) == (91, 3)


def test_check_prints_its_problems_as_json_too(capsys):
    code, said = checked(capsys, "ask_names_in_cells.xlsx")
    assert (code, bool(said["problems"]), said["rota"]) == (2, True, [])


def test_beside_its_problems_check_prints_the_duties_that_it_did_understand(capsys, tmp_path):
    path = tmp_path / "rota.csv"
    team = read_workbook(WEEK).centre.teams[0].name
    path.write_text(f"Name,Date,Team\nAnn,2026-06-29,{team}\nBob,someday,{team}", encoding="utf-8")
    code, said = checked(capsys, path)
    assert (code, said["rota"]) == (2, [{"name": "Ann", "date": "2026-06-29", "team": team}])
