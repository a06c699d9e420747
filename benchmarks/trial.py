"""One run, in a process of its own: `python -m benchmarks.trial CASE APPROACH SECONDS SEED [CONDITION]`.

The condition is a cap on delay, or a service level such as "protect90".
An approach of "plain:mmwt" or "plain:mc" is the plain Pyomo model on HiGHS at its defaults.
An approach of "dashboard", with a service level, is all that the dashboard plans by default.
Prints a JSON line for each better plan, for each reading of a walk, and for each finished plan.
"""

import json
import os
import sys
import threading
import time
from dataclasses import replace


def main(case: str, approach: str, seconds: float, seed: int, condition: str | None = None) -> None:
    began = time.monotonic()  # before the imports, which count against the limit
    from core.domain.plan import Approach
    from core.planning.day.control import Control, Progress
    from core.planning.day.plan import run_request
    from core.planning.request import Protection, Request, parse_approaches, parse_caps
    from core.report.json_report import plan_json
    from core.solve.pool import Origin
    from core.solve.search.cooling import Reading
    from core.solve.search.walk import Aim
    from core.system.deadline import Deadline

    from .cases import CASES
    from .plain import solve_plainly

    one_at_a_time = threading.Lock()

    def emit(**values: object) -> None:
        with one_at_a_time:
            print(json.dumps({"at": round(time.monotonic() - began, 2), **values}), flush=True)

    def report(progress: Progress) -> None:
        for plan in progress.plans:
            if plan.stages:
                emit(approach=plan.approach, delayed=plan.delayed, value=plan.stages[1].value)

    def watch(aim: Aim, origin: Origin, readings: list[Reading]) -> None:
        walk = {"walk": f"{origin.round}.{origin.thread}", "aim": aim.objective, "caps": "+".join(aim.caps)}
        for reading in readings:
            values = reading._asdict()
            figures = values.pop("figures")
            emit(reading=walk | values | figures)

    workbook, deadline = CASES[case](), Deadline(began + seconds)
    if approach.startswith("plain:"):
        solve_plainly(workbook, approach, deadline, emit)
        return
    every_one = (*parse_approaches("all,balanced"), Approach.PROTECTED)
    approaches = every_one if approach == "dashboard" else parse_approaches(approach)
    request = Request(approaches, time_limit=seconds, seed=seed)
    if condition and condition.startswith("protect"):
        request = replace(request, protection=Protection(float(condition.removeprefix("protect"))))
    elif condition:
        request = replace(request, caps=parse_caps(None, None, delayed=condition))
    for plan in run_request(workbook, request, Control(deadline, report=report, watcher=watch)).plans:
        if plan.stages:
            emit(approach=plan.approach, delayed=plan.delayed, value=plan.stages[1].value)
            emit(final=True, **plan_json(plan) | {"units": None})


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]), int(sys.argv[4]), *sys.argv[5:])
    os._exit(0)
