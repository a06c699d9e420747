"""`python -m benchmarks.mid_shift`: re-plan Lex 1 from 10:00 with 8% more mail, and score an edit."""

import argparse
import time

from core import plan_day
from core.domain.centre import Pin, Workbook
from core.domain.plan import Approach, Plan
from core.domain.scenario import with_volume
from core.planning.request import Request
from core.runs import follow_ups
from core.runs.job import planning_job
from core.runs.tasks import perform
from core.samples import ROOT
from core.system.deadline import Deadline

from .cases import CASES

_TEN_O_CLOCK, _PERCENT = 600, 108


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mid_shift", description=__doc__)
    parser.add_argument("--case", default="mail_centre", choices=CASES)
    parser.add_argument("--seeds", default="1,2,3")
    arguments = parser.parse_args()
    workbook = CASES[arguments.case]()
    earlier = plan_day(workbook, "lex1", seed=1).plans[0]
    print(f"Lex 1: {earlier.workers} workers, {earlier.changes} changes")
    for seed in arguments.seeds.split(","):
        time_both(workbook, earlier, int(seed))


def time_both(workbook: Workbook, earlier: Plan, seed: int) -> None:
    """As the dashboard's worker does them, with the solver already loaded."""
    job = planning_job(workbook, Request((Approach.LEX1,), seed=seed))
    grid, busiest = job.day.grid, job.day.areas[int(earlier.table.sum(axis=1).argmax())]
    shut = Pin(busiest, grid.time(job.day.periods // 2), grid.time(job.day.periods // 2 + 6), 0, 0)
    jobs = {
        "Re-plan": follow_ups.replan_from(job, earlier, with_volume(job.workbook, _PERCENT), _TEN_O_CLOCK),
        "Edit": follow_ups.edit(job, (earlier,), earlier, shut),
    }
    for name, follow_up in jobs.items():
        began = time.monotonic()
        plan = perform(follow_up, Deadline.after(follow_up.request.seconds), lambda *_: None, ROOT).plans[0]
        figures = ", ".join(f"{s.objective} {s.value:g} ({s.bound:g})" for s in plan.stages)
        print(
            f"{name}: {time.monotonic() - began:.1f} s, {figures or f'delayed {plan.delayed:g}'}", flush=True
        )


if __name__ == "__main__":
    main()
