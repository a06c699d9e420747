"""`python -m benchmarks.protection`: protected plans, and their odds by the linear program on fresh days."""

import argparse
import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from core import read_workbook
from core.domain.scenario import Uncertainty
from core.evaluate.score import least_delayed
from core.model.sampled_days import sample_days
from core.planning.checks.day import open_day
from core.report.saved_plan import read_saved_plan
from core.risk.replay import risk_on
from core.samples import ROOT
from core.solve.warm_up import warm_up

from .measure import measured

_TRIALS = "mail_centre:mmwt,mail_centre_floor:lex1,mail_centre_floor:balanced"
_FRESH_DAYS, _FRESH_STREAM = 200, 9


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.protection", description=__doc__)
    parser.add_argument("--trials", default=_TRIALS, metavar="SAMPLE:APPROACH[,…]")
    parser.add_argument("--seeds", default="1,2,3")
    parser.add_argument("--checked", default="1", help="the seeds whose plans the linear program scores")
    arguments = parser.parse_args()
    warm_up()
    for sample, approach in (trial.split(":") for trial in arguments.trials.split(",")):
        path = ROOT / "sample_data" / f"{sample}.xlsx"
        for seed in arguments.seeds.split(","):
            options = ["--approach", approach, "--protect", "90", "--seed", seed, "--json"]
            run = measured([sys.executable, "-m", "core", "plan", str(path), *options], 90, ROOT)
            plan = json.loads(run.output)["plans"][0]
            figures = {key: plan.get(key) for key in ("delayed", "workers", "cost", "changes")}
            figures |= {"claimed": plan["protection"]["held"], "peak MB": run.peak_megabytes}
            if seed in arguments.checked.split(","):
                figures |= _on_fresh_days(path, run.output)
            print(sample, approach, seed, figures, flush=True)


def _on_fresh_days(path: Path, report: bytes) -> dict[str, float]:
    """A replay can only overstate delay, so the linear program is needed only for the days that it fails."""
    now = open_day(read_workbook(path), None, 10)
    with tempfile.TemporaryDirectory() as folder:
        (saved := Path(folder, "plan.json")).write_bytes(report)
        plan = read_saved_plan(str(saved), None).on(now.day)
    days = sample_days(now, Uncertainty(), _FRESH_DAYS, [_FRESH_STREAM])
    replayed = risk_on(days, plan)
    failing = np.flatnonzero(replayed.delayed >= days.allowed)
    with ThreadPoolExecutor(2) as threads:
        exact = list(
            threads.map(lambda n: least_delayed(replace(now, network=days.network(n)), plan.table), failing)
        )
    return {
        "by replay": replayed.held,
        "by the linear program": 1 - float((exact >= days.allowed[failing]).sum()) / len(days),
    }


if __name__ == "__main__":
    main()
