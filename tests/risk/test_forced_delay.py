"""Delay that no plan could save does not count against the odds, and nobody is booked for hopeless days."""

import json

import pytest

from core.cli.main import main
from core.domain.plan import Approach
from core.domain.scenario import Uncertainty
from core.planning.day.control import Control
from core.planning.day.plan import run_request
from core.planning.request import Protection, Request
from core.system.deadline import Deadline
from tests.books import as_xlsx, people_sheets
from tests.stories import area, line


def test_the_json_has_what_is_forced_and_risk_takes_it_from_there(tmp_path, capsys):
    """The ten units sort 8,000 of the 8,300 items."""
    sheets = people_sheets() | {"Forecast": [["Stream", "Time", "Volume"], ["Post", "06:00", 8300]]}
    book, plan = tmp_path / "book.xlsx", tmp_path / "plan.json"
    book.write_bytes(as_xlsx(sheets).data)

    def printed(*arguments):
        assert main([arguments[0], str(book), *arguments[1:], "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    planning = "plan", "--period", "60", "--approach", "mmwt"
    assert printed(*planning, "--max-delayed", "1100")["forced"] == 1100
    report = printed(*planning, "--protect", "90")
    assert report["forced"] == pytest.approx(300, abs=0.6)
    assert "beyond the 300 items that cannot be saved" in report["plans"][0]["notes"][-1]
    assert "trigger" not in report["plans"][0]["odds"]
    for forced, held in (({"forced": 300}, 0.5), ({}, 0.36)):
        plan.write_text(json.dumps({k: v for k, v in report.items() if k != "forced"} | forced), "utf-8")
        risk = printed("risk", "--plan", str(plan))
        assert (risk["held"], "trigger" in risk) == (pytest.approx(held, abs=0.02), False)


def test_nobody_is_booked_only_to_lower_the_delay_of_days_that_fail_anyway():
    """A's one machine is full, so half of all days fail. B needs no more than it does on the forecast."""
    workbook = line(area("A", rate=1000, units=1), area("B", rate=100, units=40), mail=[(6, 7000)])
    request = Request((Approach.MMWT,), period_minutes=60, protection=Protection(90, Uncertainty(10)))
    plan = run_request(workbook, request, Control(Deadline.after(600))).plans[0]
    assert (plan.protection.met, plan.workers) == (False, 11)
    assert plan.protection.held == pytest.approx(0.5, abs=0.03)
