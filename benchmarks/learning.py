"""`python -m benchmarks.learning`: protect each day of a history from the days before it alone."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean

from core import read_workbook
from core.domain.actuals import ENOUGH_DAYS
from core.domain.past_days import from_the_past
from core.domain.plan import Approach
from core.domain.scenario import Uncertainty
from core.learn.hindsight import delayed_on
from core.model.sampled_days import holds
from core.planning.day.control import Control
from core.planning.day.plan import run_request
from core.planning.request import Protection, Request
from core.samples import SAMPLE_CENTRE, SAMPLE_SMALL
from core.solve.warm_up import warm_up
from core.system.deadline import Deadline
from core.workbook.records import read_records
from core.workbook.schema import ARRIVED

from .histories import write_history


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.learning", description=__doc__)
    parser.add_argument("--workbook", type=Path, help="default: a synthetic history of the small centre")
    parser.add_argument("--days", type=int, default=160, help="of the synthetic history")
    parser.add_argument("--centre", type=Path, default=SAMPLE_SMALL, help="of the synthetic history")
    parser.add_argument("--first", type=int, default=ENOUGH_DAYS, help="past days that are only learnt from")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--protect", type=float, default=90)
    parser.add_argument("--error", type=float, help="protect against this, in place of the past")
    parser.add_argument("--period", type=int, default=60)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument(
        "--year", action="store_true", help="only time `learn` on a year of the 55-area centre"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = arguments.workbook or Path(folder, "history.xlsx")
        if arguments.year:
            time_a_year(Path(folder, "year.xlsx"), arguments.seed)
            return
        if not arguments.workbook:
            write_history(arguments.centre, arguments.days, arguments.seed, path)
        walk_forward(path, arguments)


def walk_forward(path: Path, arguments: argparse.Namespace) -> None:
    """A day holds if its plan, scored exactly on what arrived, delays under 0.1% of it."""
    workbook, rows = read_workbook(path), []
    arrived = read_records(workbook.centre, path, ARRIVED).checked().arrived
    warm_up()
    for past in workbook.actuals.days[arguments.first :]:
        stated = None if arguments.error is None else Uncertainty(arguments.error)
        wanted = Protection(arguments.protect, stated or from_the_past(workbook.actuals, workbook, past.date))
        request = Request((Approach.MMWT,), past.date, arguments.period, arguments.seconds, protection=wanted)
        result = run_request(workbook, request, Control(Deadline.after(arguments.seconds)))
        plan, (_, items) = result.plans[0], past.totals
        late = delayed_on(workbook, result.day, plan, [d for d in arrived if d.date == past.date])
        claim = plan.protection
        assert claim
        rows.append((bool(holds(late, items)), claim.held or 0, plan.workers, claim.unprotected_workers or 0))
        print(f"{past.date} {past.error_of_all():+.0%}: {late:,.0f} late; {rows[-1]}", file=sys.stderr)
    held, claimed, workers, unprotected = map(fmean, zip(*rows, strict=True))
    print(
        f"Held on {round(held * len(rows))} of {len(rows)} days ({held:.1%}), having claimed {claimed:.1%}, "
        f"with {workers:.1f} workers against {unprotected:.1f} unprotected."
    )


def time_a_year(path: Path, seed: int) -> None:
    slow, began = write_history(SAMPLE_CENTRE, 365, seed, path), time.monotonic()
    command = [sys.executable, "-m", "core", "learn", str(path), "--json"]
    learnt = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    flagged = [area["area"] for area in learnt["areas"] if area["flagged"]]
    print(f"{learnt['days']} days in {time.monotonic() - began:.1f} s. Flagged {flagged}; slow: {slow}.")


if __name__ == "__main__":
    main()
