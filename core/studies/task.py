"""One case, planned in a process of its own.

The job comes on standard input, and the JSON of `plan` goes to standard output. So a case needs
no shared disk, leaves no memory behind, and cannot take the study down with it.
"""

import json
import sys
from dataclasses import dataclass
from typing import Any

from pydantic import TypeAdapter

from ..domain.centre import Workbook
from ..domain.problems import InputError
from ..planning.request import Request
from ..system.deadline import MOST_TIMES_THE_LIMIT, Deadline
from ..system.processes import Child, run_as_child


@dataclass(frozen=True)
class Task:
    workbook: Workbook
    request: Request
    may_go_on: bool = False  # past its time limit, while any plan is a draft


TASK = TypeAdapter(Task)


def plan_in_child(job: bytes, cores: int, seconds: float) -> dict[str, Any]:
    """The JSON of `plan`, or {"error": why}."""
    child = Child("studies.task", str(cores), is_heard=True)
    try:
        output, errors = child.ask(job, seconds)
    except TimeoutError:
        return {"error": "It ran far past its time limit."}
    if code := child.process.returncode:
        last_words = errors.decode("utf-8", "replace").strip().splitlines()[-1:]
        return {"error": " ".join([f"The solver ended with code {code}.", *last_words])}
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


def main(cores: str) -> None:
    print(json.dumps(plan_case(sys.stdin.buffer.read(), int(cores))), flush=True)


if __name__ == "__main__":
    run_as_child(main)
