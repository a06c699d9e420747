"""A run in the history, as a worker leaves it."""

from core.runs.history import State
from core.runs.job import Outcome


def keep_finished(history, job, plans, name="Monday", centre=""):
    """Returns its id."""
    run_id = history.add(job, name, centre)
    history.claim(run_id, "")
    history.report(run_id, "", Outcome(plans), State.FINISHED)
    return run_id
