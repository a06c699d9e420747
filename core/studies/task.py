"""One case, planned in a process of its own: `python -m core.studies.task PARENT CORES`.

The job comes on standard input, and the JSON of `plan` goes to standard output. So a case needs
no shared disk, leaves no memory behind, and cannot take the study down with it.
"""

import json
import os
import signal
import sys
from dataclasses import dataclass
from typing import Any

from pydantic import TypeAdapter

from ..domain.centre import Workbook
from ..domain.problems import InputError
from ..planning.request import Request
from ..system.deadline import MOST_TIMES_THE_LIMIT, Deadline, skip_suspensions
from ..system.processes import end_with, exchange, identity, longest_seconds, start_module


@dataclass(frozen=True)
class Task:
    workbook: Workbook
    request: Request
    may_go_on: bool = False  # past its time limit, while any plan is a draft


TASK = TypeAdapter(Task)


def plan_in_child(job: bytes, cores: int, seconds: float) -> dict[str, Any]:
    """The JSON of `plan`, or {"error": why}."""
    with start_module("studies.task", identity(), str(cores), piped=True) as child:
        try:
            output, errors = exchange(child, job, longest_seconds(seconds))
        except TimeoutError:
            return {"error": "It ran far past its time limit."}
    if child.returncode:
        last_words = errors.decode("utf-8", "replace").strip().splitlines()[-1:]
        return {"error": " ".join([f"The solver ended with code {child.returncode}.", *last_words])}
    return dict(json.loads(output))


def plan_case(packed: bytes, cores: int) -> dict[str, Any]:
    """The case's time starts only once the solver is loaded and compiled."""
    from ..planning.day.control import Control
    from ..planning.day.plan import run_request
    from ..report.json_report import to_json
    from ..solve.warm_up import warm_up

    try:
        job = TASK.validate_json(packed)
        warm_up()
        latest = Deadline.after(MOST_TIMES_THE_LIMIT * job.request.seconds) if job.may_go_on else None
        control = Control(Deadline.after(job.request.seconds), latest, cores=cores)
        return to_json(run_request(job.workbook, job.request, control))
    except InputError as error:
        return {"error": str(error)}


def main(parent: str, cores: str) -> None:
    skip_suspensions()
    end_with(parent)
    print(json.dumps(plan_case(sys.stdin.buffer.read(), int(cores))), flush=True)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    main(*sys.argv[1:])
    os._exit(0)
