"""Run a study: only what is missing, and each result saved as it comes."""

import hashlib
import json
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from pathlib import Path

from ..domain.centre import Workbook
from ..domain.problems import InputError
from ..runs import codec
from ..runs.job import Job, Kind
from .design import Case, Design, workbook_for
from .executors import Report, cluster_workers, local_workers
from .folder import Folder


def run_study(
    workbook: Workbook,
    design: Design,
    path: Path,
    tell: Callable[[str], None],
    jobs: int | None = None,
    scheduler: str | None = None,
    stop: threading.Event | None = None,
) -> int:
    """Returns how many cases failed."""
    study = _Study(workbook, design, Folder(path), tell)
    waiting = study.missing()
    if not waiting:
        return study.failed
    running: dict[Future[Report], tuple[Case, str]] = {}
    with cluster_workers(scheduler, jobs) if scheduler else local_workers(jobs) as workers:
        while (waiting or running) and not (stop and stop.is_set()):
            while waiting and len(running) < workers.room():
                case = waiting.pop(0)
                job, fingerprint = study.job_for(case)
                running[workers.submit(job, design.request.seconds)] = case, fingerprint
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                error = "The cluster gave it up." if future.cancelled() else future.exception()
                study.record(
                    *running.pop(future), {"error": str(error) or repr(error)} if error else future.result()
                )
    return study.failed


class _Study:
    def __init__(
        self, workbook: Workbook, design: Design, folder: Folder, tell: Callable[[str], None]
    ) -> None:
        self.workbook, self.design, self.folder, self.tell = workbook, design, folder, tell
        self.done = self.failed = 0

    def missing(self) -> list[Case]:
        waiting, changed = [], 0
        for case in self.design.cases():
            try:
                fingerprint = self.job_for(case)[1]
            except InputError as error:
                self.record(case, "", {"error": str(error)})
                continue
            state = self.folder.look_up(case, fingerprint)
            self.done += state == "done"
            changed += state == "changed"
            waiting += [case] * (state != "done")
        self.folder.write_results()
        if changed:
            self.tell(
                f"The input or the settings have changed for {changed} cases, which will be planned again."
            )
        self._tell_progress()
        return waiting

    def job_for(self, case: Case) -> tuple[bytes, str]:
        """The packed job, and a fingerprint of all that bears on its result."""
        request = replace(self.design.request, date=case.date, period_minutes=case.period_minutes)
        job = Job(Kind.PLAN, workbook_for(self.workbook, case, self.design.scale_targets), request)
        return codec.pack(codec.dump_job(job)), hashlib.sha256(
            json.dumps(codec.essence(job)).encode()
        ).hexdigest()

    def record(self, case: Case, fingerprint: str, report: Report) -> None:
        if "error" in report:
            self.failed += 1
            self.folder.save_failure(case, self.design.request.approaches, report["error"])
            self.tell(f"{case.key} failed: {report['error']}")
        else:
            self.done += 1
            self.folder.save(case, fingerprint, report)
        self._tell_progress()

    def _tell_progress(self) -> None:
        self.tell(
            f"{self.done} of {self.design.size} cases done" + f", {self.failed} failed" * bool(self.failed)
        )
