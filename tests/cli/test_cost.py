import json

from core.cli.main import main
from tests.stories import CASES
from tests.waiting import AMPLE_SECONDS

PART_TIME = CASES / "teams" / "part_time.xlsx"  # Lex 1 costs 68 with 23 changes, and Lex 2 costs 96


def plan(workbook, *options):
    return main(["plan", str(workbook), "--period", "60", "--time-limit", AMPLE_SECONDS, *options])


def test_the_table_has_cost_and_people_by_team(capsys):
    assert plan(PART_TIME, "--approach", "lex1") == 0
    header, first, *rest = capsys.readouterr().out.splitlines()
    assert header.split()[:4] == ["Plan", "Delayed", "Uncompleted", "Cost"]
    assert first.split()[:5] == ["Lex", "1", "0", "0", "68"]
    assert any(line.startswith("Lex 1, people by team: ") for line in rest)


def test_a_cap_on_cost(capsys):
    assert plan(PART_TIME, "--approach", "lex2", "--max-cost", "68", "--json") == 0
    capped = json.loads(capsys.readouterr().out)["plans"][0]
    assert (capped["cost"], capped["changes"], capped["caps"]) == (68, 23, {"cost": 68})


def test_a_cap_on_cost_needs_teams(capsys):
    assert plan(CASES / "small" / "case01.xlsx", "--max-cost", "68") == 2
    assert "only if there are Teams" in capsys.readouterr().err
