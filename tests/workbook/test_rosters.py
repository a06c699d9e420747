"""People and actuals as they are typed: tests/cases/rosters, and other ways of typing each thing."""

import datetime as dt
import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import openpyxl
import pytest

from core import InputError, read_workbook
from core.cli.main import main
from core.domain.people import Team
from core.domain.timetable import lay_out_day
from core.runs.codec import dump_workbook, load_workbook
from core.workbook.files.source import Upload, load
from core.workbook.in_today.read import list_text, read_in_today
from core.workbook.rota.read import read_rota
from tests.books import as_xlsx, listed_in, problems, small_sheets
from tests.stories import at

CASES = Path(__file__).parents[1] / "cases" / "rosters"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
MONDAY = dt.date(2026, 6, 29)
CLEAN = read_workbook(CASES / "clean.xlsx")
CLEAN_TEXT = (CASES / "clean_today.txt").read_text(encoding="utf-8")
CLEAN_TODAY = listed_in(CLEAN, MONDAY, CLEAN_TEXT)
BOTH = ("Machines", "Forklift")


def result(workbook):
    """All that a plan, its cards and `learn` rest on."""
    cards = sorted((person.name, person.team) for person in workbook.centre.staff)
    worked = [replace(one, worker_hours=round(one.worker_hours, 6)) for one in workbook.actuals.worked]
    return lay_out_day(workbook, MONDAY, 10).fingerprint, cards, workbook.actuals.days, worked


def warned(workbook, *words):
    return any(all(word in str(warning) for word in words) for warning in workbook.warnings)


def case(path):
    if path.suffix == ".txt":
        return listed_in(CLEAN, MONDAY, load(path)), CLEAN_TODAY
    return read_workbook(path), CLEAN


def test_the_clean_workbook_has_no_warning():
    assert CLEAN.warnings == ()


@pytest.mark.parametrize("path", sorted(CASES.glob("same_*")), ids=lambda path: path.stem)
def test_the_same_result(path):
    workbook, clean = case(path)
    new = {one.message for one in workbook.warnings} - {one.message for one in clean.warnings}
    assert (result(workbook), len(new)) == (result(clean), "last_first" in path.name)


READ_RIGHTLY = ("dotted_hours", "lost_heading", "second_skills", "skill_word", "unfinished_day", "today")
NEED_NO_WARNING = ("lost_heading", "second_skills")


@pytest.mark.parametrize("path", sorted(CASES.glob("warn_*")), ids=lambda path: path.stem)
def test_warned_of_or_read_rightly(path):
    (workbook, clean), kind = case(path), path.stem.removeprefix("warn_")
    new = replace(workbook, warnings=tuple(set(workbook.warnings) - set(clean.warnings)))
    assert (result(workbook) == result(clean)) == kind.startswith(READ_RIGHTLY)
    assert warned(new, *EXPECTED[path.name]) != (kind in NEED_NO_WARNING)


def test_a_missing_teams_column_is_not_blamed_on_breaks():
    (said,) = problems(CASES / "refuse_teams_column.xlsx")
    assert said.startswith("Teams, row 1: There is no column for End")


# The same things, typed in other ways.


@cache
def _clean_rows():
    book = openpyxl.load_workbook(CASES / "clean.xlsx")
    return {sheet.title: list(sheet.values) for sheet in book}


def clean_sheets():
    """With only two past days, to be quick."""
    kept = {MONDAY - dt.timedelta(days=n) for n in range(3)}
    return {
        title: [list(row) for row in rows if not isinstance(row[0], dt.datetime) or row[0].date() in kept]
        for title, rows in _clean_rows().items()
    }


SHORT_RESULT = result(read_workbook(as_xlsx(clean_sheets())))


def retyped(title, heading, change):
    """`change` is a function of each cell, or else gives the new value of some."""
    sheets = clean_sheets()
    column = sheets[title][0].index(heading)
    for row in sheets[title][1:]:
        row[column] = change(row[column]) if callable(change) else change.get(row[column], row[column])
    return sheets


def headed(title, **headings):
    sheets = clean_sheets()
    sheets[title][0] = [headings.get(heading.replace(" ", "_"), heading) for heading in sheets[title][0]]
    return sheets


def with_columns(title, headings, cells_of, without=None, sheets=None):
    sheets = sheets or clean_sheets()
    header, *rows = sheets[title]
    kept = [n for n, heading in enumerate(header) if heading != without]
    sheets[title] = [[header[n] for n in kept] + headings] + [
        [r[n] for n in kept] + cells_of(r) for r in rows
    ]
    return sheets


def read(sheets, finish=None):
    return read_workbook(as_xlsx(sheets, finish))


def assert_clean(sheets, finish=None):
    assert result(workbook := read(sheets, finish)) == SHORT_RESULT
    return workbook


def in_parts(form):
    return lambda hours: form.format(
        h=int(hours), m=round(hours % 1 * 60), hours=hours, mins=round(hours * 60)
    )


@pytest.mark.parametrize(
    ("title", "heading", "change"),
    [
        *(("Teams", "Contracted", {None: mark}) for mark in ("–", "n/a", "None", "nil")),
        *(("Teams", "Available", {None: mark}) for mark in ("No limit", "unlimited", "any")),
        *(("Breaks", "Duties over", {None: mark}) for mark in ("-", "N/A", "all")),
        *(("Breaks", "Team", {None: mark}) for mark in ("Everyone", "all teams", "*", "—")),
        *(("Work areas", "Skill", {None: mark}) for mark in ("None", "Any", "n/a", "anyone", "Not required")),
        *(("Teams", "Skills", {None: mark}) for mark in ("none", "(none)", "No skills", "--", 0)),
        *(
            ("Teams", "Skills", {"Machines, Forklift": mark.join(BOTH)})
            for mark in ("/", " + ", " & ", " and ", "|", " ", " - ", "\n", ", and ", ". ")
        ),
        *(
            ("Teams", "Cost", form.format)
            for form in ("${}", "{} GBP", "EUR {:.2f}", "{} kr", "CHF {}", "£{} per shift", "£ {}", "R$ {}")
        ),
        ("Teams", "Cost", lambda cost: f"{cost:.2f}\u00a0€".replace(".", ",").replace(",00", ",-")),
        *(("Breaks", "Minutes", form.format) for form in ("{} min", "{} Minutes", "{}m", "0:{}", "00:{}:00")),
        ("Breaks", "Minutes", {30: "½ hour", 10: "10:00"}),
        ("Breaks", "Minutes", {30: "0.5 h", 10: dt.timedelta(minutes=10)}),
        ("Breaks", "Latest", {5.5: "5h 30m", 2.5: "150 min"}),
        *(
            ("Worked", "Worker hours", in_parts(form))
            for form in (
                "{h} hrs {m} mins", "{h}h{m:02}", "{hours} hours", "{mins} min", "PT{h}H{m}M",
                "{h}:{m:02}:00",
                "{h} Std. {m} Min.", "{h} hours, {m} minutes", "{h}:{m:02} h", "{h} hours and {m} minutes",
            )
        ),
        ("Worked", "Worker hours", lambda hours: f"{hours:.3f}".replace(".", ",")),
        ("Worked", "Worker hours", lambda hours: str(dt.timedelta(hours=hours))),
        ("Worked", "Worker hours", lambda h: f"{int(h)}{['', '¼', '½', '¾'][int(h % 1 * 4)]}"),
    ],
)  # fmt: skip
def test_cells_that_leave_no_doubt(title, heading, change):
    assert assert_clean(retyped(title, heading, change)).warnings == ()


@pytest.mark.parametrize("number_format", ["[h]:mm", "[hh]:mm:ss", "h:mm", "[m]", '[h]"h "mm"m"'])
def test_hours_in_a_time_format_however_many(number_format):
    def finish(book):
        for cell in book["Worked"]["D"][1:]:
            cell.number_format = number_format

    assert_clean(retyped("Worked", "Worker hours", lambda hours: hours / 24), finish)


@pytest.mark.parametrize(
    ("title", "heading", "change", "words"),
    [
        ("Teams", "Available", {None: "-"}, "no limit"),
        ("Teams", "Cost", "{:.3f}".format, "read as 112.5"),
        ("Teams", "Cost", {112.5: "£112.50", 118: "$118"}, "not converted"),
        ("Teams", "Available", lambda n: n and f"{n}.000", "read as 30"),
        ("Worked", "Worker hours", in_parts("{h},{m:02}"), "Worker hours"),
        *(
            ("Teams", "Skills", {"Machines, Forklift": word}, word)
            for word in ("Any", "Multi-skilled", "Both")
        ),
        ("Teams", "End", {dt.time(18): "6"}, '"Day cover" is read as working 10:00 to 18:00'),
        ("Teams", "End", {dt.time(14): "2:00"}, '"Early crew" is read as working 06:00 to 14:00'),
    ],
)
def test_cells_that_are_read_rightly_and_asked_about(title, heading, change, words):
    assert warned(assert_clean(retyped(title, heading, change)), words)


@pytest.mark.parametrize(
    ("title", "heading", "change", "words"),
    [
        ("Worked", "Worker hours", lambda hours: hours * 60, ("Worker hours", "in minutes")),
        ("Worked", "Worker hours", lambda hours: hours / 24, ("Worker hours", "in days")),
        ("Worked", "Worker hours", lambda hours: hours / 8, ("Worker hours", "whole duties")),
        ("Teams", "Start", {dt.time(14): dt.time(2)}, ("Late crew", "20 hours")),
        ("Teams", "Cost", {100: 12.5}, ("Day cover", "1.56 an hour")),
        ("Teams", "Skills", {None: "Ditto"}, ('No work area needs the skill "Ditto"',)),
        ("Teams", "Skills", {None: "All except Forklift"}, ("work areas: Machines.",)),
        ("Teams", "Available", {6: 10234}, ("Available", "Was that meant?")),
        ("Staff", "Name", {"Bo Quill": "Bo Quill (sick)"}, ("Staff, A3", "is not read")),
        ("Staff", "Name", {"Ada Marsh": "Quill, Ada"}, ("Ada Quill", "more than once")),
    ],
)
def test_what_is_hard_to_believe_is_planned_with_a_warning(title, heading, change, words):
    assert warned(read(retyped(title, heading, change)), *words)


def test_an_evening_team_in_the_morning():
    sheets = clean_sheets()
    sheets["Teams"][5][1:3] = dt.time(5), dt.time(9)
    assert warned(read(sheets), "Twilight", "17:00 to 21:00")


@pytest.mark.parametrize(
    "sheets",
    [
        headed("Teams", Start="Duty start", End="Duty end"),
        headed("Teams", Start="Time in", End="Time out"),
        headed("Teams", Start="Starts at", End="Finish time", Team="Crew", Cost="Cost (EUR)"),
        headed("Teams", Start="Start of shift", End="End of shift", Skills="Qualifications"),
        headed("Work areas", Skill="Qualification required"),
        headed("Breaks", Team="Applies to", Minutes="Duration (mins)", Earliest="Earliest (h)"),
        headed("Staff", Name="Staff member", Team="Crew"),
        with_columns("Staff", ["Surname", "Forename"], lambda row: row[0].split()[::-1], without="Name"),
        with_columns("Staff", ["First name", "Last name"], lambda row: row[0].split(), without="Name"),
        with_columns("Staff", ["Notes", "Staff no"], lambda row: [None, 10234]),
        with_columns(
            "Teams", ["Skill 1", "Skill 2"], lambda row: [*BOTH] if row[6] else [], without="Skills"
        ),
        with_columns("Teams", ["Skills", None], lambda row: [*BOTH] if row[6] else [], without="Skills"),
        *(
            with_columns("Teams", heads, lambda row, m=marks: [m[not row[6]]] * 2, without="Skills")
            for heads, marks in (
                ([*BOTH], "YN"),
                ([*BOTH], (1, 0)),
                ([*BOTH], (True, False)),
                (["machines?", "Forklift licence"], "✓✗"),
                (["Skill: Machines", "Can drive forklift"], ("Yes", "-")),
            )
        ),
    ],
)
def test_other_headings_and_columns(sheets):
    assert assert_clean(sheets).warnings == ()


@pytest.mark.parametrize("teams", ["Day cover, Twilight", "Day cover / Twilight", "Twilight and Day cover"])
def test_one_break_for_several_teams(teams):
    sheets = clean_sheets()
    sheets["Breaks"][2:] = [[10, 1, 2.5, None, teams]]
    assert assert_clean(sheets).warnings == ()


def test_a_skill_may_have_a_slash_in_its_name():
    sheets = retyped("Work areas", "Skill", {"Machines": "OCR/VCS"})
    sheets["Teams"][1][6] = "OCR/VCS / Forklift"
    assert read(sheets).centre.teams[0].skills == ("OCR/VCS", "Forklift")


@pytest.mark.parametrize(
    ("title", "heading", "cell"),
    [
        ("Teams", "Status", "Inactive"),
        ("Teams", "In today?", "No"),
        ("Teams", "Working days", "Mon-Fri"),
        ("Teams", "Notes", "Saturdays only"),
        ("Teams", "Notes", "Checked in May"),
        ("Staff", "E-mail", "a@example.org"),
        ("Teams", "Licences", "Forklift"),
        ("Staff", "Absent", "Y"),
        ("Staff", "Comments", "On leave"),
        ("Breaks", "Paid", "Yes"),
        ("Work areas", "Second skill", "Forklift"),
        ("Work areas", "Ticket", "Forklift"),
    ],
)
def test_a_column_about_people_is_warned_of(title, heading, cell):
    assert warned(
        assert_clean(with_columns(title, [heading], lambda row: [cell])), f'"{heading}" is not read'
    )


def test_a_loosely_named_column_that_cannot_be_used_does_not_stop_the_plan():
    sheets = with_columns("Work areas", ["Training needed"], lambda row: ["Two weeks"], without="Skill")
    assert warned(read(sheets), '"Training needed" is not read')


@pytest.mark.parametrize(
    ("title", "old", "new"), [("Teams", "Skills", "Tickets"), ("Breaks", "Team", "Which lot")]
)
def test_a_refusal_names_the_ignored_column_that_caused_it(title, old, new):
    said = problems(as_xlsx(headed(title, **{old: new})))
    assert any(f'"{new}" is not read' in line and "may be the cause" in line for line in said)


@pytest.mark.parametrize(("old", "new"), [("Breaks", "Sheet3"), ("Staff", "Names"), ("Worked", "Log")])
def test_a_sheet_under_another_name(old, new):
    sheets = {new if title == old else title: rows for title, rows in clean_sheets().items()}
    assert warned(read(sheets), new, "not read")


@pytest.mark.parametrize(("title", "is_warned"), [("Meal breaks", True), ("Postcodes", False)])
def test_another_sheet_is_warned_of_beside_people_or_if_its_name_is_like_a_tables(title, is_warned):
    assert warned(assert_clean(clean_sheets() | {title: [["Something"]]}), title)
    assert warned(read(small_sheets() | {title: [["Something"]]}), title) == is_warned


@pytest.mark.parametrize(
    "rows",
    [
        [["Team", "Start", "End", "Contracted"], ["Ann Lee", "06:00", "14:00", 1]],
        [["Team", "Start", "End"], ["Ann", "06:00", "14:00"], ["Bo", "06:00", "14:00"]],
        [["First name", "Surname", "Start", "End"], ["Ann", "Lee", "06:00", "14:00"]],
        [["Employee", "Start", "End", "Available"], ["Ann Lee", "06:00", "14:00", 37]],
    ],
)
def test_one_person_who_could_be_booked_many_times(rows):
    sheets = retyped("Work areas", "Skill", lambda _: None) | {"Teams": rows, "Breaks": [], "Staff": []}
    assert warned(read(sheets), "looks like one person", "Available")


@pytest.mark.parametrize(
    "entered",
    [
        lambda rows: [row for row in rows if dt.time(6) <= row[3] < dt.time(12)],
        lambda rows: [row if dt.time(6) <= row[3] < dt.time(15) else [*row[:4], 0] for row in rows],
        lambda rows: [row if row[3] != dt.time(0, 20) else row[:4] for row in rows],
        lambda rows: [row for row in rows if row[1] == "Machine letters"],
    ],
    ids=["the morning", "zeros after", "blanks after", "one stream"],
)
def test_a_day_that_is_half_entered_is_left_out(entered):
    sheets = clean_sheets()
    sheets["Arrived"] += entered([row for row in sheets["Forecast"][1:] if row[0].date() == MONDAY])
    assert warned(assert_clean(sheets), "2026-06-29", "not over")


def test_days_that_are_recorded_as_a_total_at_one_time_are_over():
    assert_clean(retyped("Arrived", "Time", lambda _: dt.time(6)))


def test_a_break_that_fits_no_period_is_refused_by_its_row():
    sheets = clean_sheets()
    sheets["Breaks"] = [["Our breaks"], [], *sheets["Breaks"][:2], [50, 1.1, 2.1, None, "Twilight"]]
    workbook = read(sheets)
    saved = load_workbook(dump_workbook(workbook))
    assert saved == workbook
    for book, row in ((workbook, 5), (saved, 3)):
        with pytest.raises(InputError, match=f'^Breaks, row {row}: The 50-minute break of "Twilight"'):
            lay_out_day(book, MONDAY, 30)


# Who is in today.

MEMBERS = [line.split(", ") for line in CLEAN_TEXT.splitlines()[:16]]
LARKS = "\nAda Lark, 09:00, 17:00\nBo Lark, 14:00, 22:00"
HOURS = {"Early crew": ("06:00", "14:00"), "Late crew": ("14:00", "22:00"), "Night crew": ("22:00", "06:00")}
DUTIES = [(name, team, *HOURS[team]) for name, team in MEMBERS]
DUTIES += [("Ada Lark", "", "09:00", "17:00"), ("Bo Lark", "", "14:00", "22:00")]


def listed(text):
    return listed_in(CLEAN, MONDAY, text)


def members(form):
    lines = (form.format(name=n, first=n.split()[0], last=n.split()[1], team=t) for n, t in MEMBERS)
    return "\n".join(lines) + LARKS


def duties(header, form, rows=DUTIES):
    lines = (
        form.format(name=n, first=n.split()[0], last=n.split()[1], team=t, start=s, end=e)
        for n, t, s, e in rows
    )
    return "\n".join([header, *lines])


def by_team(form, separator):
    return (
        "\n".join(form.format(t, separator.join(n for n, its in MEMBERS if its == t)) for t in HOURS) + LARKS
    )


SHIFTS_HEADER = (
    "Member,Work Email,Group,Start Date,Start Time,End Date,End Time,Theme Color,Custom Label,"
    "Unpaid Break (minutes),Notes,Shared"
)
SHIFTS_ROW = '{name},a@example.org,{team},6/29/2026,{start},6/29/2026,{end},1. White,,30,"a\nb",1. Shared'


@pytest.mark.parametrize(
    "text",
    [
        *map(members, ['"{last}, {first}", {team}', "{last}, {first}\t{team}", "{last};{first};{team}"]),
        *map(members, ["{team}, {name}", "{name} - {team}", "{name} ({team})", "- {name}: {team}"]),
        *map(members, ["{name} | {team}", "{name}, {team}, present", "10234, {name}, {team}"]),
        "Who is in, Monday 29 June 2026\n\n" + CLEAN_TEXT + "Total, 18",
        "\n".join(sorted(CLEAN_TEXT.splitlines(), reverse=True)),
        CLEAN_TEXT.replace("Ada Lark", "Lark, Ada").replace("Ada Quill", "Quill, Ada"),
        duties(SHIFTS_HEADER, SHIFTS_ROW),
        duties(SHIFTS_HEADER, SHIFTS_ROW) + duties("", SHIFTS_ROW.replace("/29/", "/30/"), DUTIES[:3]),
        duties("Rota\nSurname;First name;Crew;Shift start;Shift end", "{last};{first};{team};{start};{end}"),
        duties("Staff no\tEmployee name\tTeam\tShift", "77\t{name}\t{team}\t{start}-{end}"),
        duties("Name,Team,Start,End", "{name},{team},2026-06-29 {start},2026-06-29 {end}"),
        duties("", "{name}, {team}, {start}, {end}"),
        duties("Name,Team,Start,End,Status", "{name},{team},{start},{end},In") + "\nCy Lark,Late crew,,,Sick",
        duties("Name,Team,Start,End,In", "{name},{team},{start},{end},Y") + "\nCy Lark,Late crew,,,N",
        duties("Name,Team,Start,End,Absent", "{name},{team},{start},{end},") + "\nCy Lark,Late crew,,,x",
        duties("Name\tTeam\tStart\tEnd", "{name}\t{team}\t{start}\t{end}") + "\nCy Lark\t\tOFF\tOFF\nDi Lark",
        *(
            CLEAN_TEXT + line
            for line in (
                "Cy Lark, Sick",
                "Cy Lark, Late crew, annual leave",
                "Cy Lark, 09:00, 17:00, off sick",
                "Cy Lark (holiday)",
                "Cy Lark - Day off",
                "Cy Lark\t-",
                "Cy Lark\t\t",
                "Cy Lark;A/L",
                "Lark, Cy, RD",
                "Cy Lark, off, off",
                "Cy Lark, Training",
                "Cy Lark, 0",
                "Cy Lark, 00:00, 00:00",
                "Cy Lark, sick until Friday",
                "Cy Lark, Late crew, off sick with flu",
                "Cy Lark (sick - migraine), Late crew",
            )
        ),
    ],
)
def test_the_same_list(text):
    assert result(listed(text)) == result(CLEAN_TODAY)


@pytest.mark.parametrize(
    "text",
    [
        members("{name} {team}"),
        by_team("{}: {}", ", "),
        by_team("{}:\n{}", "\n"),
        duties("Name,Team,Start,End", "{last}, {first},{team},{start},{end}"),
        *(
            CLEAN_TEXT + line
            for line in ("Cy Lark OFF", "Off: Cy Lark, Di Lark", "Sick\nCy Lark", "Cy Lark 9-5")
        ),
    ],
)
def test_a_list_in_another_form_is_refused_by_its_rows(text):
    with pytest.raises(InputError, match=r"In today, (rows? |[A-Z])\d"):
        listed(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"Bo Day, Late crew\nAnn Lee, {away}"
            for away in (
                "Late crew, off, migraine",
                "sick, Bad migraine",
                "sick - migraine",
                "off (migraine)",
                "signed off with migraine",
            )
        ),
        "Bo Day, Late crew\nAnn Lee - sick - migraine",
        "Bo Day, Late crew\nAnn Lee (off, migraine appointment)",
        "Bo Day (migraine), Late crew",
        "Name,Team,Status,Reason\nBo Day,Late crew,in,\nAnn Lee,Late crew,Absent,Migraine",
        "Name;Team;Reason;Status\nAnn Lee;Late crew;Migraine;Off\nBo Day;Late crew;;In",
        "Name,Team,Absence type\nAnn Lee,Late crew,Migraine\nBo Day,Late crew,No",
        "Name,Team,Absent,Reason\nAnn Lee,Late crew,Yes,Migraine\nBo Day,Late crew,No,",
        "Name,Team,Status\nAnn Lee,Late crew,Off - migraine\nBo Day,Late crew,In",
        'Status\tName\tTeam\tNotes\nSick\tAnn Lee\tLate crew\t"Rang,\nmigraine"\nIn\tBo Day\tLate crew\t',
    ],
)
def test_why_someone_is_away_is_neither_kept_nor_quoted(text):
    today, understood = read_in_today(CLEAN, MONDAY, text).checked()
    assert "migraine" not in f"{understood} {today}".lower()
    assert result(listed(list_text(CLEAN, MONDAY, understood))) == result(today)
    assert [person.name for person in today.centre.staff if person.team == "Late crew"] == ["Bo Day"]


@pytest.mark.parametrize(("heading", "remark"), [("Notes", "Off - migraine"), ("Absence reason", "Migraine")])
def test_an_absence_in_a_column_that_is_not_read_loses_its_reason_and_keeps_its_warning(heading, remark):
    today, understood = read_in_today(
        CLEAN, MONDAY, f"Name,Team,{heading}\nAnn Lee,Late crew,{remark}"
    ).checked()
    assert list_text(CLEAN, MONDAY, understood) == "Ann Lee, Late crew"
    assert warned(today, heading, "is not read")
    assert "igraine" not in str(today)


def test_words_after_an_absence_that_may_be_a_person_are_not_passed_over():
    with pytest.raises(InputError, match="unclear whether the words after the absence are a person"):
        listed("Ann, off, Bo, Late crew")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        *(
            ("09:00, 17:00", f"09:00, 17:00, {n}", "one person")
            for n in ("7.5", "10234", "E1234", "8h", "8:00", "40")
        ),
        ("Ada Lark,", "Ada Lark, 1234,", "one person"),
        ("Ada Quill, Early crew", "Ada Quill, Early crew, 8", '"Ada Quill" is read as one person'),
        *(
            ("09:00, 17:00", hours, "09:00 to 17:00")
            for hours in ("9, 5", "9:00-5:00", "9 to 5", "9.00 - 5.00")
        ),
        ("14:00, 22:00", "2-10pm", "14:00 to 22:00"),
        ("Bo Lark", "ada  QUILL, Early crew\nBo Lark", '"Ada Quill" is listed more than once'),
        ("Bo Lark", "Quill, Ada, 10:00, 12:00\nBo Lark", '"Ada Quill" is listed more than once'),
        (
            "Bo Lark",
            "Cy Lark, Late crew\nCy Lark, sick\nBo Lark",
            '"Cy Lark" is listed both as in and as away',
        ),
        ("Bo Lark", "Late crew, 8\nBo Lark", "8 in all, counting the 8 named"),
    ],
)
def test_the_same_list_with_a_warning(old, new, words):
    workbook = listed(CLEAN_TEXT.replace(old, new))
    assert result(workbook) == result(CLEAN_TODAY)
    assert warned(workbook, words)


def test_hours_that_could_be_morning_or_evening():
    assert warned(listed("Bo Lark, 2-10"), '"Bo Lark" is read as working 02:00 to 10:00', "14:00 to 22:00")


def test_a_teams_own_hours_settle_morning_or_evening():
    workbook = listed("Ann Lee, Late crew, 2-10\nBo Lee, Night crew, 10-6")
    assert ([team.name for team in workbook.centre.teams], workbook.warnings) == (
        ["Late crew", "Night crew"],
        (),
    )


def test_a_teams_number_includes_those_named_in_it():
    centre = listed("Late crew, 14\nAnn Lee, Late crew").centre
    assert ([team.available for team in centre.teams], centre.staff[0].name) == ([14], "Ann Lee")


@pytest.mark.parametrize("line", ["Ada Quill, 08:00, 12:00", "Ada Quill, Early crew, 08:00-12:00"])
def test_someone_with_hours_of_their_own_keeps_their_skills_and_rate(line):
    centre = listed(f"Early crew, 3\n{line}").centre
    assert centre.teams[1] == Team("Ada Quill", at(8), at(12), 1, 1, 112.5 / 2, BOTH)
    assert [person.team for person in centre.staff if person.name == "Ada Quill"] == ["Ada Quill"]


def test_they_keep_their_teams_breaks_too():
    rules = listed("Ann Lee, Twilight, 18:00, 22:00").centre.breaks
    assert [rule.minutes for rule in rules if rule.team == "Ann Lee"] == [10]


def test_someone_who_is_away_gets_no_card_and_the_reason_is_not_repeated():
    workbook = listed("Early crew, 3\nAda Quill, maternity leave")
    assert [person.name for person in workbook.centre.staff] == ["Bo Quill", "Cy Quill", "Di Quill"]
    assert "maternity" not in str(workbook.warnings + workbook.assumptions)


def test_a_split_duty_is_two_teams():
    workbook = listed("Ann Lee, 06:00, 10:00\nAnn Lee, 17:00, 21:00")
    assert [team.name for team in workbook.centre.teams] == ["Ann Lee", "Ann Lee 17:00–21:00"]
    assert warned(workbook, "works each of those duties")


def test_a_list_of_other_days_is_refused():
    with pytest.raises(InputError, match="has nobody on 2026-06-29"):
        listed("Name,Team,Date\nAnn,Late crew,2026-07-01\nAnn,Late crew,2026-07-02")


def spreadsheet_rows():
    clock = dt.time.fromisoformat
    return [["Name", "Team", "Start", "End"], *([n, t, clock(s), clock(e)] for n, t, s, e in DUTIES)]


@pytest.mark.parametrize(
    "upload",
    [
        Upload("in.txt", CLEAN_TEXT.replace(", ", "\t").encode("utf-16")),
        Upload("in.csv", ("sep=;\r\n" + CLEAN_TEXT.replace(", ", ";")).encode("utf-8-sig")),
        as_xlsx({"Sheet1": spreadsheet_rows()}),
        as_xlsx({"Time Off": [["Member", "Start Date"], ["Cy Lark", MONDAY]], "Shifts": spreadsheet_rows()}),
    ],
    ids=["UTF-16", "semicolons", "a spreadsheet", "an export"],
)
def test_the_list_as_a_file(upload):
    assert result(listed(upload)) == result(CLEAN_TODAY)


def teams_shifts(*time_off):
    """A week's export. Nothing in it settles the order of day and month, but for the date that is planned."""
    header = ["Member", "Work Email", "Group", "Start Date", "Start Time", "End Date", "End Time"]
    shifts = [
        [name, "a@example.org", "Floor", f"7/{day}/2026", "2:00 PM", f"7/{day}/2026", "10:00 PM"]
        for day in (1, 2, 3)
        for name in ("Ann Lee", "Bo Day")
    ]
    absences = [
        ["Member", *header[3:], "Time Off Reason"],
        *(["Bo Day", *span, "Migraine"] for span in time_off),
    ]
    return as_xlsx({"Shifts": [header, *shifts], "Time Off": absences})


@pytest.mark.parametrize(
    ("time_off", "is_in", "is_warned"),
    [
        (("7/2/2026", "12:00 AM", "7/3/2026", "12:00 AM"), False, False),
        (("7/1/2026", "12:00 AM", "7/2/2026", "12:00 AM"), True, False),
        (("7/2/2026", "9:00 AM", "7/2/2026", "11:00 AM"), True, True),
        (("7/2/2026", "3:00 PM", "7/2/2026", "10:00 PM"), False, True),
    ],
)
def test_a_teams_shifts_export_says_the_same_of_today_as_of_the_week(time_off, is_in, is_warned):
    date, export = dt.date(2026, 7, 2), teams_shifts(time_off)
    today, rota = listed_in(CLEAN, date, export), read_rota(export, CLEAN.centre, [date]).checked()
    expected = [("Ann Lee", "Late crew"), ("Bo Day", "Late crew")][: 1 + is_in]
    assert [(person.name, person.team) for person in today.centre.staff] == expected
    assert [
        (duty.person.name, duty.team)
        for duty in rota.duties
        if duty.date == date and duty._replace(team="") not in rota.away
    ] == expected
    assert (warned(today, "some hours off"), "igraine" in str(today)) == (is_warned, False)


def test_a_centres_workbook_is_not_a_list():
    with pytest.raises(InputError, match="no sheet called"):
        listed(load(CASES / "clean.xlsx"))


def test_on_the_command_line(capsys, tmp_path):
    book, saved = (
        [str(CASES / "clean.xlsx"), "--in-today", str(CASES / "clean_today.txt")],
        tmp_path / "plan.json",
    )
    assert main(["plan", *book, "--date", "2026-06-29", "--approach", "ukmc", "--json"]) == 0
    saved.write_text(printed := capsys.readouterr().out, encoding="utf-8")
    assert json.loads(printed)["input"] == result(CLEAN_TODAY)[0]
    assert main(["risk", *book, "--plan", str(saved), "--days", "2"]) == 0
    assert 'no Cost for "Ada Lark"' in capsys.readouterr().err
    assert main(["check", *book]) == 2
    assert "Choose one with --date" in capsys.readouterr().err
