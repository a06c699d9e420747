"""What a study keeps, with Excel open, other studies in its folder, and too little time or memory."""

import json
import shutil
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from core.cli.main import main
from core.domain.plan import Approach
from core.planning.request import Request
from core.studies import executors, runner, task
from core.studies.results import load_results, read_results
from core.system.deadline import skip_suspensions
from tests.stories import line
from tests.studies.tiny import saved, tiny, workers


@pytest.fixture(autouse=True)
def _planned_in_this_process(monkeypatch):
    monkeypatch.setattr(executors, "plan_in_child", lambda job, cores, seconds: task.plan_case(job, cores))


@pytest.fixture
def excel(monkeypatch):
    """While `is_open`, results.csv cannot be replaced, as on Windows."""
    state, replace = SimpleNamespace(is_open=False), Path.replace

    def unless_open(path, target):
        if state.is_open and target.name == "results.csv":
            raise PermissionError(13, "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", unless_open)
    monkeypatch.setattr("core.system.files._RENAME_PAUSES_SECONDS", ())
    return state


def in_results_csv(tmp_path, *columns):
    rows = read_results((tmp_path / "out" / "results.csv").read_bytes())
    return rows.query("approach != 'ukmc'")[list(columns)].fillna(0).to_numpy().tolist()


def test_a_study_goes_on_while_excel_has_its_results_and_writes_them_once_free(tmp_path, excel, monkeypatch):
    def manager(line):
        if line.startswith("0 of 3"):
            excel.is_open = True
        if line.startswith("3 of 3 cases done. Close results.csv"):
            excel.is_open = False
        told.append(line)

    told = []
    monkeypatch.setattr("core.cli.study.tell", manager)
    assert main(tiny(tmp_path, [800, 1600, 2400])) == 0
    assert in_results_csv(tmp_path, "workers") == [[1], [2], [3]]
    assert [line.partition(",")[0] for line in told[-2:]] == [
        "3 of 3 cases done. Close results.csv",
        "3 of 3 cases done",
    ]
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["plans", "results.csv"]


def test_results_that_stay_open_are_kept_beside_them_and_the_study_says_so(
    tmp_path, excel, monkeypatch, capsys
):
    monkeypatch.setattr(runner, "_LAST_TRIES", 1)
    assert main(tiny(tmp_path, [800])) == 0
    excel.is_open, command = True, tiny(tmp_path, [800, 1600])
    assert main(command) == 2
    assert "every row is in results-latest.csv" in capsys.readouterr().err
    assert (in_results_csv(tmp_path, "workers"), workers(tmp_path)) == ([[1]], [1, 2])

    excel.is_open, before = False, saved(tmp_path)
    assert main(command) == 0
    assert (in_results_csv(tmp_path, "workers"), saved(tmp_path)) == ([[1], [2]], before)


def test_a_second_study_keeps_the_first_ones_rows_and_prints_its_own_medians(tmp_path, capsys):
    command = tiny(tmp_path, [800, 800], parcels_on=[2])
    assert main([*command, "--letters", "50"]) == 1
    first = next((tmp_path / "out" / "plans").iterdir())
    shutil.copy(first, first.with_name(f"Copy of {first.name}"))
    capsys.readouterr()
    assert main([*command, "--volume", "300", "--dates", "2026-07-01"]) == 0
    assert in_results_csv(tmp_path, "date", "volume", "status", "workers") == [
        ["2026-07-01", 100, "failed", 0],
        ["2026-07-01", 300, "optimal", 3],
        ["2026-07-02", 100, "optimal", 2],
    ]
    assert {line.split()[0] for line in capsys.readouterr().out.splitlines()[1:-1]} == {"300"}


def test_another_approach_adds_its_rows_until_the_forecast_changes(tmp_path):
    assert main(tiny(tmp_path, [800])) == main([*tiny(tmp_path, [800]), "--approach", "lex1"]) == 0
    assert load_results(tmp_path / "out")["approach"].tolist() == ["lex1", "ukmc", "mmwt"]
    assert main([*tiny(tmp_path, [1600]), "--approach", "lex1"]) == 0
    assert in_results_csv(tmp_path, "approach", "workers") == [["lex1", 2]]


@pytest.mark.parametrize("damage", [b"", b"[]", b'{"format": 1}'])
def test_a_damaged_case_is_planned_again(tmp_path, damage):
    assert main(command := tiny(tmp_path, [800])) == 0
    (file,) = (tmp_path / "out" / "plans").iterdir()
    file.write_bytes(damage)
    assert main(command) == 0
    assert json.loads(file.read_bytes())["plans"][0]["workers"] == 1


def test_a_case_that_was_never_searched_is_not_done(tmp_path, monkeypatch, capsys):
    def with_no_time(job, cores, seconds):
        report = task.plan_case(job, cores)
        report["plans"][0]["searched"] = False
        return report

    with monkeypatch.context() as rushed:
        rushed.setattr(executors, "plan_in_child", with_no_time)
        assert main(tiny(tmp_path, [800])) == 1
    assert "before the search began" in capsys.readouterr().err
    assert (saved(tmp_path), in_results_csv(tmp_path, "status")) == ({}, [["failed"]])
    assert main(tiny(tmp_path, [800])) == 0
    assert in_results_csv(tmp_path, "status") == [["optimal"]]


def test_a_case_has_its_whole_time_after_compiling_and_sleeping(laptop, monkeypatch, capsys):
    def plan(workbook, request, control):
        laptop.sleep_for(hours=8)
        return {"left": control.deadline.remaining, "compiled": laptop.seconds > 8 * 3600}

    job = task.TASK.dump_json(task.Task(line(), Request((Approach.MMWT,), time_limit=100)))
    monkeypatch.setattr("sys.stdin", SimpleNamespace(buffer=SimpleNamespace(read=lambda: job)))
    monkeypatch.setattr("core.solve.warm_up.warm_up", lambda: laptop.work_for(120))
    monkeypatch.setattr("core.planning.day.plan.run_request", plan)
    monkeypatch.setattr("core.report.json_report.to_json", dict)
    skip_suspensions()
    task.main("1")
    assert json.loads(capsys.readouterr().out) == {"left": 99, "compiled": True}


def test_a_study_starts_only_the_jobs_that_fit_in_memory(tmp_path, monkeypatch):
    counts = []
    monkeypatch.setattr("core.system.processes.usable_cores", lambda: 16)
    monkeypatch.setattr(psutil, "cpu_count", lambda logical: 16)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=1.3e9))
    monkeypatch.setattr(runner, "local_workers", lambda n: counts.append(n) or executors.local_workers(n))
    assert main(tiny(tmp_path, [800])) == 0
    assert counts == [3]
