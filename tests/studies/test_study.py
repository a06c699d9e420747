import datetime as dt
import io
import json
import os
import subprocess
import sys

import openpyxl
import psutil
import pytest

from core import read_workbook
from core.cli.main import main
from core.domain.scenario import with_letter_share
from core.planning.request import Request
from core.studies.boxes import study_boxes, study_excel
from core.studies.design import Case, make_design, workbook_for
from core.studies.results import cost_of_caps, how_far, load_results, read_results
from core.studies.rows import COLUMNS
from tests.stories import SAMPLES, SMALL_CENTRE
from tests.studies.tiny import saved, tiny, workers
from tests.waiting import eventually, free_port, is_gone, is_listening


def test_a_share_of_letters_keeps_the_total():
    workbook = with_letter_share(read_workbook(SMALL_CENTRE), 20)
    assert sum(d.items for d in workbook.deliveries) == pytest.approx(213_750)
    assert sum(d.items for d in workbook.deliveries if "letters" in d.stream) == pytest.approx(0.2 * 213_750)


@pytest.mark.parametrize(("follow", "targets"), [(False, [20_000, 15_000]), (True, [24_000, 18_000])])
def test_targets_follow_the_mail_only_if_asked(follow, targets):
    centre = workbook_for(
        read_workbook(SMALL_CENTRE), Case(dt.date(2026, 6, 29), 120, None, 10), follow
    ).centre
    assert [p.min_items for p in centre.priorities if p.min_items] == pytest.approx(targets)


def test_a_killed_study_does_only_what_is_missing_and_notices_new_input(tmp_path, capsys):
    command = tiny(tmp_path, [800, 1600, 2400])
    with subprocess.Popen(
        [sys.executable, "-m", "core", *command, "--jobs", "1"], cwd=SAMPLES.parent
    ) as study:
        eventually(lambda: saved(tmp_path))
        children = eventually(lambda: psutil.Process(study.pid).children(recursive=True))
        study.kill()
    eventually(lambda: all(map(is_gone, children)))
    first = saved(tmp_path)
    assert main(command) == 0
    second = saved(tmp_path)
    assert (workers(tmp_path), first.items() <= second.items()) == ([1, 2, 3], True)

    assert main(tiny(tmp_path, [800, 1600, 4000])) == 0
    assert (workers(tmp_path), len(saved(tmp_path).items() & second.items())) == ([1, 2, 5], 2)
    assert "changed for 1 case," in capsys.readouterr().err
    assert (
        json.loads(next((tmp_path / "out" / "outdated").iterdir()).read_bytes())["plans"][0]["workers"] == 3
    )


def test_one_failed_day_does_not_stop_the_rest(tmp_path):
    assert main([*tiny(tmp_path, [800, 800], parcels_on=[2]), "--letters", "50", "--volume", "100,200"]) == 1
    rows = load_results(tmp_path / "out")
    assert rows.query("approach == 'mmwt'")["status"].tolist() == ["failed", "failed", "optimal", "optimal"]
    figures = study_boxes(rows, {"volume": 100})
    assert next(f for f in figures if f.title == "Workers by volume").rows.query("series == 'MMWT'")[
        "value"
    ].tolist() == [2, 4]
    assert openpyxl.load_workbook(io.BytesIO(study_excel(rows, figures))).sheetnames == [
        "Medians",
        "Figures",
        "Results",
    ]


def test_the_cost_of_caps_is_read_off_the_curve():
    curve = [f",100,,10,tradeoff,0,{w},{c},0,optimal,1,0,0," for w, c in [(100, 900), (110, 150), (200, 100)]]
    costs = cost_of_caps(read_results("\n".join([",".join(COLUMNS), *curve]).encode()))
    assert costs["cost_percent"].tolist() == [100, 10, 10, 10, 0, 50, 50, 0, 0, 0]


def test_a_cluster_survives_the_loss_of_a_worker(tmp_path):
    pytest.importorskip("distributed")
    port, environment = free_port(), os.environ | {"PYTHONPATH": str(SAMPLES.parent)}
    address, dask = f"tcp://127.0.0.1:{port}", [sys.executable, "-m", "dask"]
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    started = [subprocess.Popen([*dask, "scheduler", "--port", str(port), *local])]
    try:
        eventually(lambda: is_listening(port))
        for name in ("one", "two"):
            (tmp_path / name).mkdir()
            worker = [*dask, "worker", address, "--nthreads", "1", "--no-nanny", *local]
            started.append(subprocess.Popen(worker, cwd=tmp_path / name, env=environment))
        command = [
            sys.executable,
            "-m",
            "core",
            *tiny(tmp_path, [800, 1600, 2400, 3200, 4000]),
            "--scheduler",
            address,
        ]
        started.append(study := subprocess.Popen(command, cwd=SAMPLES.parent))
        eventually(lambda: saved(tmp_path) and psutil.Process(started[1].pid).children())
        started[1].kill()
        assert study.wait() == 0
    finally:
        for process in started:
            process.kill()
            process.wait()
    assert workers(tmp_path) == [1, 2, 3, 4, 5]


def test_a_study_that_is_cut_short_says_how_far_it_got(tmp_path):
    assert main(tiny(tmp_path, [800, 1600, 2400])) == 0
    workbook, rows = read_workbook(tmp_path / "book.xlsx"), load_results(tmp_path / "out")
    design = make_design(workbook, Request(), workbook.dates, "", "", "", scale_targets=False)
    two = rows[rows["date"] != rows["date"].max()]
    assert how_far(design, two) == "2 of 3 cases done"
    rows.loc[rows["date"] == rows["date"].max(), "status"] = "failed"
    assert how_far(design, rows) == "2 of 3 cases done, and 1 failed"
