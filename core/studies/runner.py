"""Run a study: only what is missing, and each result saved as it comes."""

import hashlib
import json
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from pathlib import Path

from ..domain.centre import Workbook
from ..domain.problems import InputError, refusal
from ..domain.wording import counted
from .design import Case, Design, workbook_for
from .executors import Report, Workers, cluster_workers, local_workers, usual_jobs
from .folder import RESULTS, STAND_IN, Folder, Found
from .task import TASK, Task

_TICK_SECONDS = 0.5
_LAST_TRIES = 120  # to write results.csv once the cases are done, a tick apart
_NOT_SEARCHED = (
    "The time limit ran out before the search began. Plan it again when the computer is less busy."
)


def run_study(
    workbook: Workbook,
    design: Design,
    path: Path,
    tell: Callable[[str], None],
    jobs: int | None = None,
    scheduler: str | None = None,
    stop: threading.Event | None = None,
    may_go_on: bool = False,
) -> int:
    """Returns how many cases failed. A case that `may_go_on` passes its limit while any plan is a draft."""
    study = _Study(workbook, design, Folder(path), tell, stop or threading.Event(), may_go_on)
    if waiting := study.missing():
        if scheduler:
            place = cluster_workers(scheduler, jobs)
        else:
            place = local_workers(jobs or usual_jobs(workbook, design))
        with place as workers:
            study.plan(waiting, workers)
    study.wait_for_results_file()
    return study.failed


@dataclass
class _Study:
    workbook: Workbook
    design: Design
    folder: Folder
    tell: Callable[[str], None]
    stop: threading.Event
    may_go_on: bool
    done: int = 0
    failed: int = 0

    def missing(self) -> list[Case]:
        waiting, changed = [], 0
        for case in self.design.cases():
            try:
                fingerprint = self.job_for(case)[1]
            except InputError as error:
                self.record(case, "", {"error": str(error)})
                continue
            found = self.folder.look_up(case, fingerprint)
            if found is Found.DONE:
                self.done += 1
            else:
                waiting.append(case)
            if found is Found.CHANGED:
                changed += 1
        self.folder.write_results()
        if changed:
            self.tell(
                f"The input or the settings have changed for {counted(changed, 'case')}, "
                "which will be planned again. "
                f"Their earlier plans are kept in {self.folder.path / 'outdated'}."
            )
        self._tell_progress()
        return waiting

    def plan(self, waiting: list[Case], workers: Workers) -> None:
        running: dict[Future[Report], tuple[Case, str]] = {}
        while (waiting or running) and not self.stop.is_set():
            while waiting and len(running) < workers.room():
                case = waiting.pop(0)
                job, fingerprint = self.job_for(case)
                running[workers.submit(job, self.design.request.seconds)] = case, fingerprint
            for future in wait(running, timeout=_TICK_SECONDS, return_when=FIRST_COMPLETED).done:
                self.record(*running.pop(future), _report_of(future))
            self._retry_results_file()

    def wait_for_results_file(self) -> None:
        for _ in range(_LAST_TRIES):
            if not self.folder.is_held_up or self.stop.wait(_TICK_SECONDS):
                return
            self._retry_results_file()
        if self.folder.is_held_up:
            raise refusal(
                str(self.folder.path / RESULTS),
                f"It is open in another program, or read-only, so it is out of date. "
                f"The plans are saved, and every row is in {STAND_IN}.",
                "Close it and run the study again, which plans nothing twice.",
            )

    def job_for(self, case: Case) -> tuple[bytes, str]:
        """The packed job, and a fingerprint of all that bears on its result."""
        request = replace(self.design.request, date=case.date, period_minutes=case.period_minutes)
        job = Task(workbook_for(self.workbook, case, self.design.scale_targets), request)
        # Defaults are left out, so that a new field changes nothing.
        essence = json.dumps(TASK.dump_python(job, mode="json", exclude_defaults=True))
        return TASK.dump_json(replace(job, may_go_on=self.may_go_on)), hashlib.sha256(
            essence.encode()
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

    def _retry_results_file(self) -> None:
        if self.folder.is_held_up:
            self.folder.write_results()
            if not self.folder.is_held_up:
                self._tell_progress()

    def _tell_progress(self) -> None:
        failed = f", {self.failed} failed" if self.failed else ""
        held_up = f". Close {RESULTS}, so that it can be brought up to date" if self.folder.is_held_up else ""
        self.tell(f"{self.done} of {counted(self.design.size, 'case')} done{failed}{held_up}")


def _report_of(future: Future[Report]) -> Report:
    """A case's JSON if it may be saved as done, or else {"error": why}."""
    if future.cancelled():
        return {"error": "The cluster gave it up."}
    if error := future.exception():
        return {"error": str(error) or repr(error)}
    report = future.result()
    if any(plan.get("searched") is False for plan in report.get("plans", ())):
        return {"error": _NOT_SEARCHED}
    return report
