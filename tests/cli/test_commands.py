import json
import os
import socket
import subprocess
import sys

import openpyxl
import pytest

import core
from core.cli.arguments import parse
from core.cli.main import main
from core.cli.results import uncertainty_for
from core.domain.scenario import Uncertainty
from tests.books import as_xlsx, renamed, small_sheets
from tests.stories import CASES, SAMPLES, SMALL_CENTRE
from tests.waiting import AMPLE_SECONDS

CASE = str(CASES / "small" / "case01.xlsx")


def test_plan_prints_one_json_object_and_saves_the_export(tmp_path):
    command = [
        "plan",
        CASE,
        "--period",
        "60",
        "--approach",
        "lex1",
        "--time-limit",
        AMPLE_SECONDS,
        "--json",
        "--out",
        str(tmp_path / "plan.xlsx"),
    ]
    done = subprocess.run(
        [sys.executable, "-m", "core", *command], capture_output=True, cwd=SAMPLES.parent, check=True
    )
    report = json.loads(done.stdout)
    plan, baseline = report["plans"]
    assert (report["date"], report["period_minutes"], baseline["status"], baseline["stages"]) == (
        "2026-06-29",
        60,
        "given",
        [],
    )
    assert [(s["objective"], s["value"], s["bound"]) for s in plan["stages"]] == [
        ("delayed", 0, 0),
        ("workers", 7, 7),
        ("changes", 9, 9),
    ]
    assert sum(plan["workers_by_shift"].values()) == 7
    assert {len(units) for units in plan["units"].values()} == {24}
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames[:3] == [
        "Summary",
        "Lex 1",
        "UKMC baseline",
    ]


def test_names_survive_a_narrow_console(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(as_xlsx(renamed({"Segregation": "Łódź\x1b[2J", 3: 0})).data)
    command = [sys.executable, "-m", "core", "check", str(tmp_path / "book.xlsx")]
    done = subprocess.run(
        command,
        capture_output=True,
        cwd=SAMPLES.parent,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        check=True,
    )
    assert rb"\u0141" in done.stderr
    assert b"\x1b" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", str(CASES / "messy" / "bad_three_mistakes.xlsx")], 'Did you mean "Machine letters"?'),
        (["check", "no such file.xlsx"], "no such file"),
        (["plan", str(SAMPLES / "mail_centre_quarter.xlsx")], "--date"),
        (["plan", CASE, "--date", "2020-01-01"], "no deliveries on 2020-01-01"),
        (["plan", CASE, "--period", "7"], "do not divide"),
        (["plan", CASE, "--period", "0"], "do not divide"),
        (["plan", CASE, "--approach", "best"], "not an approach"),
        (["plan", CASE, "--time-limit", "nan"], "not a usable limit"),
        (["plan", CASE, "--out", CASE], "overwrite the input"),
        (["serve", "--host", "0.0.0.0"], "needs sign-in"),
    ],
)
def test_bad_input_exits_2(arguments, words, capsys):
    assert main(arguments) == 2
    said = capsys.readouterr()
    assert words in said.err
    assert not said.out


def test_a_port_that_is_taken_is_bad_input(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 2
    assert "cannot listen here" in capsys.readouterr().err


def test_the_command_lines_limit_counts_from_its_start(capsys, monkeypatch):
    left = []

    def plan(workbook, request, control):
        left.append(control.deadline.remaining)
        raise KeyboardInterrupt

    readings = iter([0.0])
    monkeypatch.setattr("core.system.deadline._read_clock", lambda: next(readings, 45.0))
    monkeypatch.setattr("core.cli.plan.run_request", plan)
    with pytest.raises(KeyboardInterrupt):
        main(["plan", CASE, "--time-limit", "60"])
    assert left == [15]


def test_check_says_what_it_understood(capsys):
    assert (
        main(
            ["check", str(SMALL_CENTRE), "--forecast", str(CASES / "messy" / "same_forecast_semicolons.csv")]
        )
        == 0
    )
    assert "8 work areas, 4 streams, 213,750 items, 2026-06-29" in capsys.readouterr().out


def test_the_public_api():
    promised = {
        "Approach",
        "InputError",
        "Plan",
        "Problem",
        "Result",
        "Stage",
        "Workbook",
        "export_excel",
        "plan_day",
        "read_workbook",
        "to_json",
    }
    assert promised <= {name for name in core.__all__ if getattr(core, name)}


def test_core_never_imports_streamlit():
    sources = (path.read_text(encoding="utf-8") for path in (SAMPLES.parent / "core").rglob("*.py"))
    assert [text for text in sources if "import streamlit" in text or "from streamlit" in text] == []


def test_a_saved_plan_goes_on_to_a_roster_a_re_plan_and_a_risk(tmp_path, capsys):
    def printed(*arguments):
        assert main([*arguments, "--json"]) == 0
        return capsys.readouterr().out

    report = printed(
        "plan", CASE, "--period", "60", "--approach", "lex1", "--roster", "--time-limit", AMPLE_SECONDS
    )
    plan = json.loads(report)["plans"][0]
    assert (len(plan["roster"]), set(plan["roster"][0]["spells"][0])) == (7, {"area", "from", "to"})
    (tmp_path / "plan.json").write_text(report, encoding="utf-16")  # as PowerShell saves it
    saved = [CASE, "--plan", str(tmp_path / "plan.json"), "--approach", "lex1"]
    again = json.loads(printed("replan", *saved, "--from", "12:00", "--time-limit", AMPLE_SECONDS))["plans"][
        0
    ]
    assert (again["approach"], again["units"]) == ("replan", plan["units"])
    assert json.loads(printed("risk", *saved, "--error", "0"))["chance_of_delay"] == 0
    assert main(["risk", *saved[:-1], "mc"]) == main(["replan", *saved, "--from", "soon"]) == 2


def test_tradeoff_runs_from_the_fewest_workers_to_the_fewest_changes(capsys):
    assert main(["tradeoff", CASE, "--period", "60", "--time-limit", AMPLE_SECONDS, "--json"]) == 0
    *curve, _baseline = json.loads(capsys.readouterr().out)["plans"]
    answers = json.loads((CASES / "small" / "answers.json").read_text(encoding="utf-8"))["case01"]["spec"]
    assert [curve[0]["workers"], curve[0]["changes"]] == answers["lex1"]
    assert [curve[-1]["changes"], curve[-1]["workers"]] == answers["lex2"]


@pytest.mark.parametrize(("options", "percent"), [([], 30), (["--error", "10"], 10), (["--error", "0"], 0)])
def test_the_workbooks_forecast_error_is_the_default(options, percent):
    sheets = small_sheets() | {"Service level": [["Hold on", "Forecast error"], [90, 30]]}
    arguments = parse(["plan", "book.xlsx", "--protect", "99", *options])
    assert uncertainty_for(arguments, core.read_workbook(as_xlsx(sheets)), None) == Uncertainty(percent)
