"""Numba's cache may be damaged, and the program that calls us may use HiGHS too."""

import os
import runpy
import sys
from concurrent.futures import ThreadPoolExecutor
from types import ModuleType

import highspy
import numba
import pytest

from core.domain.people import Team
from core.model import highs
from tests.stories import at, line, scored

KERNEL = """
from core.solve.jit import kernel

@kernel
def doubled(number):
    return 2 * number
"""


@pytest.mark.parametrize("suffix", [".nbi", ".nbc"])
@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:40], lambda data: bytes(len(data))])
def test_a_damaged_cache_is_built_again(tmp_path, monkeypatch, suffix, damage):
    monkeypatch.setattr(numba.config, "CACHE_DIR", os.fspath(tmp_path / "cache"))
    monkeypatch.setitem(sys.modules, "doubling", ModuleType("doubling"))
    source = tmp_path / "doubling.py"
    source.write_text(KERNEL, encoding="utf-8")

    def in_a_new_run():
        return runpy.run_path(os.fspath(source), run_name="doubling")["doubled"](21)

    assert in_a_new_run() == 42
    (file,) = tmp_path.rglob(f"*{suffix}")
    damaged = damage(file.read_bytes())
    file.write_bytes(damaged)
    assert in_a_new_run() == 42
    assert file.read_bytes() != damaged


def callers_own(threads):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("threads", threads)
    solver.addVar(0, 1)
    return solver.run()


@pytest.mark.parametrize("is_used_before", [True, False])
def test_the_calling_program_may_use_highs_with_other_threads(is_used_before):
    def program():
        assert not is_used_before or callers_own(3) == highspy.HighsStatus.kOk
        plan = scored(line(teams=[Team("All", at(6), at(14))]), A=[2] * 8)
        return plan.people_by_team, callers_own(3)

    with ThreadPoolExecutor() as new_thread:
        assert new_thread.submit(program).result() == ({"All": 2}, highspy.HighsStatus.kOk)


def test_a_run_that_highs_refuses_is_not_taken_for_an_answer():
    solver = highspy.Highs()
    solver.silent()
    solver.addVar(0, 1)
    solver.changeColIntegrality(0, highspy.HighsVarType.kInteger)
    solver.passHessian(1, 1, 1, [0, 1], [0], [1.0])  # it cannot solve a quadratic integer program
    with pytest.raises(RuntimeError, match="HiGHS could not run"):
        highs.run(solver)
