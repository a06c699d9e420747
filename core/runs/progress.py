"""How far a run has got, in words and as a share of the whole."""

from ..studies.folder import cases_saved
from ..system.deadline import MOST_TIMES_THE_LIMIT
from .history import History, Run, State
from .job import Job

_MOST_IN_SECONDS = 3600  # a longer time is given in minutes
_USUAL_OVERRUN, _SCORING_SECONDS = 1.05, 2
# Drawing the heatmaps takes the solver's cores. So it waits for plans that are worth it, and is not often.
_FIRST_SECONDS, _REDRAW_SECONDS = 5, 6


def is_too_soon_to_draw(run: Run, seconds_ago: float = 0) -> bool:
    return run.seconds_used - seconds_ago < min(_FIRST_SECONDS, run.time_limit / 2)


def is_time_to_redraw(drawn: Run, run: Run, seconds_since: float) -> bool:
    has_first_plans = run.revision > drawn.revision == 0
    has_waited = is_too_soon_to_draw(run, seconds_since) and not is_too_soon_to_draw(run)
    return (
        has_first_plans or has_waited or (run.revision > drawn.revision and seconds_since >= _REDRAW_SECONDS)
    )


def progress_of(history: History, run: Run, job: Job) -> tuple[str, float]:
    if run.state == State.QUEUED:
        return f"Waiting for a free core: number {history.place_in_queue(run)} in the queue", 0.0
    if run.stop_asked:
        return "Stopping", 1.0
    if run.started is None:
        return "Starting the solver · this is not taken from the time limit", 0.0
    if job.study:
        # By cases, since a study may be carrying on from earlier, and each case has to start up.
        done = min(1.0, cases_saved(history.study_folder(run.id)) / job.study.size)
        return f"{run.activity} · up to about {_amount(run.time_limit * (1 - done))} left", done
    if run.seconds_used > _USUAL_OVERRUN * run.time_limit + _SCORING_SECONDS:
        longest = MOST_TIMES_THE_LIMIT * run.time_limit
        seconds = max(0.0, longest - run.seconds_used)
        busy = "The computer is busy or slow, so this goes on until it has done enough work"
        return f"{busy} · {run.activity} · {_left(seconds)}", 1 - seconds / longest
    return f"{run.activity} · {_left(run.seconds_left)}", 1 - run.seconds_left / run.time_limit


def _left(seconds: float) -> str:
    return f"at most {_amount(seconds)} left" if seconds >= 1 else "nearly done"


def _amount(seconds: float) -> str:
    return f"{seconds / 60:.0f} minutes" if seconds > _MOST_IN_SECONDS else f"{seconds:.0f} s"
