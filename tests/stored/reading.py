"""Open what a release stored, and set it beside what that release read back itself."""

import gzip
import json
from dataclasses import asdict

from core import to_json
from core.domain.rota import AWAY
from core.report.week import WeekReport
from core.runs.tasks import perform
from core.system.deadline import Deadline


def read_back(release):
    """Without the sign to re-plan, which was withdrawn."""
    text = gzip.decompress((release / "read-back.json.gz").read_bytes())
    return json.loads(text, object_hook=lambda keys: {k: v for k, v in keys.items() if k != "trigger"})


def opened(history, then):
    run = history.get(then["run"]["id"])
    job = history.job(run.id)
    return run, job, history.outcome(run.id, job)


def performed(job, folder):
    return perform(job, Deadline.after(600), lambda *_: None, folder)


def whole_run(history, then):
    run, job, outcome = opened(history, then)
    return {
        "run": asdict(run),
        "workbook": asdict(job.workbook),
        "request": asdict(job.request),
        "study": job.study and asdict(job.study),
        "earlier": [dict(plan.units) for plan in job.plans],
        "advice": outcome.advice,
        "result": to_json(outcome.result(job)),
        "mail": [
            {"late": [asdict(late) for late in p.mail.late], "processed": round(p.mail.processed.sum())}
            for p in outcome.plans
        ],
        "people": [
            {"booked": p.booked and asdict(p.booked), "past": p.past and asdict(p.past)}
            for p in outcome.plans
        ],
    }


def whole_week(history, then):
    run, job, outcome = opened(history, then)
    weeks = filter(None, (outcome.week, job.week_before))
    return {
        "run": asdict(run),
        "workbook": asdict(job.workbook),
        "request": asdict(job.request),
        "wanted": asdict(job.week) | {"placed": job.workbook.centre.rota.ordered},
        "weeks": [WeekReport(job.workbook, job.request, week).as_json() for week in weeks],
    }


def as_it_was(now, then):
    """Today's value as JSON, without the keys that have been added since."""
    return _with_old_keys(json.loads(json.dumps(now, default=str)), then)


def _with_old_keys(now, then):
    if isinstance(then, dict):
        now = _in_the_old_shape(now)
        return {key: _with_old_keys(now[key], value) for key, value in then.items()}
    if isinstance(then, list):
        return [_with_old_keys(*pair) for pair in zip(now, then, strict=True)]
    return now


def _in_the_old_shape(now):
    """Until the third release a person was a name, and a word on a rota meant away or not."""
    if "rota_words" in now:
        return now | {"rota_words": [[word, meant == AWAY] for word, meant in now["rota_words"]]}
    if "declined" in now:
        kinds = {"duties": 3, "away": 2, "declined": 2, "offers": 3}
        lists = {
            kind: now[kind] and [[d[0]["name"], *d[1:width]] for d in now[kind]]
            for kind, width in kinds.items()
        }
        return now | lists | {"names": [person["name"] for person in now["people"]]}
    return now


def saved_cases(folder):
    return {file.name: file.read_bytes() for file in (folder / "plans").iterdir()}
