"""One case, planned in a process of its own: `python -m core.studies.task PARENT CORES`.

The job comes on standard input, and the JSON of `plan` goes to standard output. So a case needs
no shared disk, leaves no memory behind, and cannot take the study down with it.
"""

import json
import os
import signal
import subprocess
import sys
import time
from typing import Any

from ..runs.processes import end_with, identity, start_module


def plan_in_child(job: bytes, cores: int, seconds: float) -> dict[str, Any]:
    """The JSON of `plan`, or {"error": why}."""
    with start_module("studies.task", identity(), str(cores), piped=True) as child:
        try:
            output, errors = child.communicate(job, timeout=3 * seconds + 600)
        except subprocess.TimeoutExpired:
            child.kill()
            return {"error": "It ran far past its time limit."}
    if child.returncode:
        last_words = errors.decode("utf-8", "replace").strip().splitlines()[-1:]
        return {"error": " ".join([f"The solver ended with code {child.returncode}.", *last_words])}
    return dict(json.loads(output))


def _plan(packed: bytes, cores: int, began: float) -> dict[str, Any]:
    from ..domain.problems import InputError
    from ..planning.control import Control
    from ..planning.day_plan import run_request
    from ..report.json_report import to_json
    from ..runs import codec
    from ..solve.deadline import Deadline

    try:
        job = codec.load_job(codec.unpack(packed))
        control = Control(Deadline(began + job.request.seconds), cores=cores)
        return to_json(run_request(job.workbook, job.request, control))
    except InputError as error:
        return {"error": str(error)}


if __name__ == "__main__":
    started = time.monotonic()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with(sys.argv[1])
    print(json.dumps(_plan(sys.stdin.buffer.read(), int(sys.argv[2]), started)), flush=True)
    os._exit(0)
