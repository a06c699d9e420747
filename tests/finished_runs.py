"""A run in the history, as a worker leaves it."""

from core.runs.centres import Centres
from core.runs.diaries import Diaries
from core.runs.history import State
from core.runs.job import Outcome


def keep_finished(history, job, plans, name="Monday", centre=""):
    """Returns its id."""
    run_id = history.add(job, name, centre)
    history.claim(run_id, "")
    history.report(run_id, "", Outcome(plans), State.FINISHED)
    return run_id


def in_force(history, centre_id):
    """The place of each plan in force among its run's, by the run's id."""
    records = Diaries(history.database, centre_id).read_all(["plan"]).records.values()
    return {record.plan.run: record.plan.place for record in records}


def id_of(store, name="North"):
    """Of the saved centre with this name. `store` is anything that has the database."""
    return next(key for key, its_name in Centres(store.database).names().items() if its_name == name)
