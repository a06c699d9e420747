"""At ten-minute periods the small centre is never proven, so these runs last until they are ended."""

from playwright.sync_api import expect

from core.planning.request import Request
from core.runs.job import planning_job
from core.system.processes import identity, usable_cores
from core.workbook.read import read_workbook
from tests.stories import SMALL_CENTRE
from tests.waiting import eventually, is_gone

from .dashboard import figures, finished, press, start_planning


def under_way(server, visit):
    """A page that shows a good plan from a run that is still going."""
    page = visit(server.url)
    run_id = start_planning(page, SMALL_CENTRE, 3000)
    eventually(lambda: figures(page, "Lex 1")[1] in range(1, 25))
    return page, run_id


def test_a_refresh_loses_nothing_and_stop_keeps_the_best(server, visit):
    page, run_id = under_way(server, visit)
    page.reload()
    expect(page.get_by_text("s left")).to_be_visible()
    shown, workers = figures(page, "Lex 1"), server.children("runs.worker")
    assert workers
    press(page, "Stop")
    finished(page)
    kept = figures(page, "Lex 1")
    assert server.history.get(run_id).state == "stopped"
    assert kept <= shown
    eventually(lambda: all(map(is_gone, workers)))

    press(page, "Keep improving")
    expect(page.get_by_text("s left")).to_be_visible()
    press(page, "Stop")
    finished(page)
    assert figures(page, "Lex 1") <= kept
    assert run_id not in page.url


def test_a_killed_solver(server, visit):
    page, _ = under_way(server, visit)
    server.children("runs.worker")[0].kill()
    expect(page.get_by_text("The solver was ended before it had finished")).to_be_visible()
    assert figures(page, "Lex 1")[1] < 25
    press(page, "Work out the exact figures")
    expect(page.get_by_text("small_centre, scored")).to_be_visible()
    finished(page)
    assert figures(page, "Lex 1")[0] == 0
    expect(page.get_by_role("button", name="Work out the exact figures")).to_have_count(0)


def test_a_restarted_server(server, visit):
    page, _ = under_way(server, visit)
    server.kill()
    page.close()
    with server:
        page = visit(page.url)
        expect(page.get_by_text("Sortplan was shut down while this was running")).to_be_visible()
        assert figures(page, "Lex 1")[1] < 25


def test_two_users_at_once_and_the_queue(server, visit):
    job = planning_job(read_workbook(SMALL_CENTRE), Request(time_limit=3000))
    for _ in range(usable_cores() - 1):  # take all the cores but one
        run_id = server.history.add(job, "Elsewhere", "")
        server.history.claim(run_id, identity())
    first, _ = under_way(server, visit)
    second = visit(server.url)
    start_planning(second, SMALL_CENTRE, 2000)  # the very same job would be taken for a second click
    expect(second.get_by_text("number 1 in the queue")).to_be_visible()
    press(first, "Stop")
    finished(first)
    expect(second.get_by_text("s left")).to_be_visible()
    assert figures(second, "UKMC baseline") == [0, 55, 63]
