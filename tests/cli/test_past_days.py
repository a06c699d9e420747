"""`learn`, and `--history`."""

import json

import pytest

from core.cli.main import main
from tests.books import as_xlsx
from tests.pasts import day, past_sheets
from tests.stories import SMALL_CENTRE
from tests.waiting import AMPLE_SECONDS

RATIOS = [1, 1.1, 0.9, 1.2, 1, 1.1, 1.05, 0.95, 1.1, 3]


def saved(folder, sheets):
    (folder / "book.xlsx").write_bytes(as_xlsx(sheets).data)
    return str(folder / "book.xlsx")


def planning(book, number, *more):
    options = f"--date {day(number)} --period 60 --approach mmwt --json --time-limit {AMPLE_SECONDS}"
    return ["plan", book, *options.split(), *more]


def printed(capsys, arguments):
    assert main(arguments) == 0
    said = capsys.readouterr()
    return json.loads(said.out), said.err


def test_learn_gives_json_and_words(tmp_path, capsys):
    book = saved(tmp_path, past_sheets(RATIOS, [(850, 10)] * 9 + [(8500, 10)]))
    learnt, told = printed(capsys, ["learn", book, "--json"])
    (stream,), (area,) = learnt["streams"], learnt["areas"]
    assert (learnt["days"], stream["stream"], stream["bias"], stream["error"]) == (10, "Post", 0.075, 0.1)
    assert area == {
        "area": "Sorter",
        "stated": 100,
        "measured": 161.5,
        "days": 10,
        "flagged": True,
        "suggested": 85,
        "margin": 0,
        "odd_days": [str(day(9))],
    }
    assert "perhaps mistyped" in told
    assert main(["learn", book]) == 0
    said = capsys.readouterr().out
    assert "Sorter is 15% slower than stated" in said
    assert "often idle" in said


def test_protection_rests_on_the_days_before_the_date(tmp_path, capsys):
    book = saved(tmp_path, past_sheets(RATIOS))
    report, told = printed(capsys, planning(book, 9, "--protect", "90", "--history", "--late", "30"))
    plan = report["plans"][0]
    assert [plan["protection"][key] for key in ("past_days", "late_minutes", "held")] == [9, 0, 0.9]
    assert plan["workers"] == 12
    assert "--error and --late are not used" in told


def test_risk_rests_on_them_too_and_says_when_they_are_few(tmp_path, capsys):
    book = saved(tmp_path, past_sheets(RATIOS))
    (tmp_path / "plan.json").write_text(json.dumps(printed(capsys, planning(book, 4))[0]), encoding="utf-8")
    risk, told = printed(capsys, ["risk", book, "--plan", str(tmp_path / "plan.json"), "--history", "--json"])
    assert [risk[key] for key in ("past_days", "error_percent", "late_minutes", "held")] == [4, 11.18, 0, 0.5]
    assert risk["delayed"]["worst"] == 1600
    assert "Too few past days to rely on" in told


@pytest.mark.parametrize("command", [["learn"], ["plan", "--protect", "90", "--history"]])
def test_with_no_past_days_they_are_refused(capsys, command):
    assert main([*command, str(SMALL_CENTRE)]) == 2
    assert "Arrived" in capsys.readouterr().err


def test_a_fault_in_arrived_stops_learning_but_not_planning(tmp_path, capsys):
    sheets = past_sheets(RATIOS)
    sheets["Arrived"][3][3] = "lots"
    book = saved(tmp_path, sheets)
    for arguments in (["learn", book], planning(book, 9, "--protect", "90", "--history")):
        assert main(arguments) == 2
        assert "D4" in capsys.readouterr().err
    assert "D4" in printed(capsys, planning(book, 9))[1]
