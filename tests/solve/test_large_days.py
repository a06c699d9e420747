"""What only a large day uses. Work is counted here, not timed."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from core import read_workbook
from core.domain.plan import CHANGES, COST, DELAYED
from core.domain.scenario import with_staff_available, with_volume
from core.domain.timetable import lay_out_day
from core.model.latest import latest_flow
from core.model.network import build_network
from core.model.simulation import carried_flow, prompt_flow
from core.solve.background import Background
from core.solve.bounds.workload import workload
from core.solve.guide import Guide
from core.solve.pool import Origin
from core.solve.replays import best_replay
from core.solve.search.cooling import Budget
from core.solve.search.fewer_changes import FewerChanges
from core.solve.search.fewer_workers import FewerWorkers
from core.solve.search.less_delay import LessDelay
from core.solve.search.reordering import serve_urgent_first
from core.solve.solver import Solver
from core.system.deadline import Deadline
from tests.random_centres import random_workbook
from tests.stories import SAMPLES, area, clear, dawn, hourly, line, shift

MAIL_CENTRE = read_workbook(SAMPLES / "mail_centre.xlsx")


def started(workbook):
    solver = Solver(build_network(lay_out_day(workbook)), cores=1)
    solver.find_first_plans(Deadline())
    return solver


def own_guide(solver):
    return Guide.from_flow(solver.pool.best([DELAYED]).guide)


def walk_once(search, work):
    (task,) = search.round([Origin(100)], Budget(work, Deadline()))
    task()


def checked_delay(solver, candidate):
    return carried_flow(solver.flow_of(candidate), solver.day.capacity(candidate.units)).delayed


@pytest.fixture(scope="module")
def levelled():
    solver = started(MAIL_CENTRE)
    walk_once(FewerWorkers(solver.pool, {}, own_guide(solver), seed=0), 200_000_000)
    return solver


def test_with_no_model_a_walk_finds_its_own_split_of_the_workers(levelled):
    """The first guess has 32 on the early shift. Held to its split, no plan has under 160."""
    best = levelled.pool.best([COST])
    assert best.figures[COST] <= 150
    assert checked_delay(levelled, best) <= 0.51
    assert not levelled.program.is_compiled


def test_a_similar_days_plan_is_mended_and_keeps_its_shape(levelled):
    earlier, solver = levelled.pool.best([COST]), started(with_volume(MAIL_CENTRE, 102))
    assert best_replay(own_guide(solver).flow, earlier.units).tally.delayed > 1000
    solver.recall([(earlier.units, None)], Deadline())
    best = solver.pool.best([COST])
    assert best.figures[COST] < 1.25 * earlier.figures[COST]
    assert checked_delay(solver, best) <= 0.51


def test_a_similar_days_plan_that_breaks_a_tether_is_left_alone():
    solver = started(MAIL_CENTRE)
    before = solver.pool.best([COST])
    solver.recall([(solver.day.max_units, None)], Deadline())
    assert solver.pool.best([COST]) is before


def test_with_no_model_a_walk_nears_the_fewest_changes_by_reordering_the_mail():
    """In the order in which it comes, parcel_hub's mail needs 250 changes. The least is 220."""
    solver = started(read_workbook(SAMPLES / "parcel_hub.xlsx"))
    walk_once(LessDelay(solver.pool, own_guide(solver), seed=0), 30_000_000)
    walk_once(FewerChanges(solver.pool, {}, own_guide(solver), seed=0), 300_000_000)
    best = solver.pool.best([CHANGES])
    assert 220 <= best.figures[CHANGES] < 240
    assert checked_delay(solver, best) <= 0.51


def test_when_every_worker_is_needed_even_a_short_walk_lands_on_their_number():
    solver = started(with_staff_available(MAIL_CENTRE, {"Early": 15, "Late": 55, "Night": 60}))
    first = solver.pool.least_delayed
    search = LessDelay(solver.pool, solver._first_guide, 0, overstaffed=solver._first_guide.start)
    for _ in range(2):  # it squeezes out whom it can, and then rations
        walk_once(search, 120_000_000)
    assert search.saves_staff  # so its plan is not called a first guess
    assert search.work_done
    best = solver.pool.best([DELAYED])
    assert checked_delay(solver, best) == pytest.approx(best.delayed, abs=0.05)
    assert best.delayed < first / 5


@pytest.mark.parametrize("seed", range(20))
def test_reordering_never_delays_more_and_its_flow_is_real(seed):
    network = build_network(hourly(random_workbook(seed)))
    day = network.day
    units = np.random.default_rng(seed).integers(day.min_units, day.max_units + 1)
    walk = best_replay(prompt_flow(network, day.max_units), units)
    before = float(walk.tally.delayed)
    serve_urgent_first(walk)
    assert walk.tally.delayed <= before + 1e-3
    assert carried_flow(walk.flow, day.capacity(units)).delayed == pytest.approx(walk.tally.delayed, abs=1e-3)


def test_the_latest_flow_leaves_each_area_just_enough_time():
    network = dawn(line(area("A"), area("B"), mail=[(6, 200)])).network
    units = np.ones((2, 8), dtype=np.int64)
    latest = latest_flow(prompt_flow(network, units), network.day.capacity(units))
    assert latest.processed.round().tolist() == [[0] * 5 + [100, 100, 0], [0] * 6 + [100, 100]]


def test_mail_that_had_to_leave_an_area_by_midday_is_work_for_the_next_one():
    shifts = shift("Early", 6, 10), shift("Late", 10, 14)
    targets = clear("A", "Early"), clear("B", "Late")
    workbook = line(area("A"), area("B"), shifts=shifts, priorities=targets)

    def least_at_b(workbook):
        network = dawn(workbook).network
        return workload(network, network.day.max_units, 0).least_done[1, -1]

    assert least_at_b(workbook) == pytest.approx(800, abs=0.01)
    after_midday = replace(workbook.deliveries[0], time=11 * 60)  # it may stay at A
    assert least_at_b(replace(workbook, deliveries=(after_midday,))) == 0


def test_pressing_tasks_take_turns_and_no_bound_holds_them_up():
    background, order = Background(cores=1), []
    first_may_end, bound_may_end = threading.Event(), threading.Event()
    background.start("bound", bound_may_end.wait, pressing=False)
    background.start("first", lambda: first_may_end.wait() and order.append(1))
    second = background.start("second", lambda: order.append(2))
    assert background.start("second", lambda: order.append(3)) is second
    assert background.is_pressed
    first_may_end.set()
    second.result()
    assert (order, background.is_pressed, background.is_running("bound")) == ([1, 2], False, True)
    bound_may_end.set()


def test_a_fault_in_the_background_is_not_lost():
    background = Background(cores=1)
    background.start("bound", lambda: 1 / 0).exception()
    with pytest.raises(ZeroDivisionError):
        background.raise_faults()
