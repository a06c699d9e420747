import json

import pytest

from core import plan_day, read_workbook
from tests.stories import CASES

ANSWERS = json.loads((CASES / "small" / "answers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", ANSWERS)
def test_proven_optimum(case):
    answer = ANSWERS[case]["spec"]
    result = plan_day(read_workbook(CASES / "small" / f"{case}.xlsx"), period_minutes=60, time_limit=600)
    mmwt, mc, lex1, lex2, _ = result.plans
    for plan in (mmwt, mc, lex1, lex2):
        assert (plan.status, plan.broken_rules) == ("optimal", ())
        assert plan.delayed == pytest.approx(answer["delayed"], abs=max(0.5, 1e-4 * answer["delayed"]))
    assert (mmwt.workers, mc.changes) == (answer["mmwt_workers"], answer["mc_changes"])
    assert [lex1.workers, lex1.changes] == answer["lex1"]
    assert [lex2.changes, lex2.workers] == answer["lex2"]


def test_a_run_that_ends_by_proof_repeats():
    workbook = read_workbook(CASES / "small" / "case03.xlsx")
    first, second = (
        [plan.units for plan in plan_day(workbook, period_minutes=60, time_limit=600).plans] for _ in range(2)
    )
    assert first == second
