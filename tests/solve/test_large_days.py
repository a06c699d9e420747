"""What only a large day uses. Work is counted here, not timed."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from core import read_workbook
from core.domain.cover import covers
from core.domain.plan import CHANGES, COST, DELAYED
from core.domain.scenario import with_staff_available, with_volume
from core.domain.timetable import lay_out_day
from core.model.latest import latest_flow
from core.model.network import build_network
from core.model.simulation import carried_flow, prompt_flow
from core.solve.bounds.workload import workload
from core.solve.first_plans import Start
from core.solve.replays import best_replay
from core.solve.search.queue_rules import serve_urgent_first
from core.system.deadline import Deadline
from core.system.threads import Background
from tests.random_centres import random_workbook
from tests.solve.walking import checked_delay, started, walk_once
from tests.stories import SAMPLES, area, clear, dawn, hourly, line, shift

MAIL_CENTRE = read_workbook(SAMPLES / "mail_centre.xlsx")


def solver_for(workbook, watcher=None):
    return started(build_network(lay_out_day(workbook)), watcher)


@pytest.fixture(scope="module")
def levelled():
    solver = solver_for(MAIL_CENTRE)
    walk_once(solver, COST, 200_000_000)
    return solver


def test_with_no_model_a_walk_finds_its_own_split_of_the_workers(levelled):
    """The first guess has 32 on the early shift. Held to its split, no plan has under 160."""
    best = levelled.pool.best([COST])
    assert best.figures[COST] <= 150
    assert checked_delay(levelled, best) <= 0.51
    assert not levelled.bench.program.is_compiled


def test_a_start_from_a_lighter_day_is_given_room_for_todays_mail(levelled):
    earlier, solver = levelled.pool.best([COST]), solver_for(with_volume(MAIL_CENTRE, 108))
    flow = levelled.bench.flow_of(earlier)
    assert best_replay(flow.scaled_to(solver.bench.network), earlier.units).delayed > 50_000
    solver.openings.set_out_from(COST, Start(earlier.units, earlier.booking, flow))
    best = walk_once(solver, COST, 30_000_000)
    assert best.figures[COST] < 1.2 * earlier.figures[COST]
    assert checked_delay(solver, best) <= 0.51


def test_a_short_walk_from_a_similar_days_plan_beats_one_from_nothing(levelled):
    earlier, heavier = levelled.pool.best([COST]), with_volume(MAIL_CENTRE, 102)
    alone, helped = solver_for(heavier), solver_for(heavier)
    assert best_replay(helped.pool.best([DELAYED]).flow, earlier.units).delayed > 1000
    helped.openings.set_out_from(COST, Start(earlier.units, earlier.booking))
    best = walk_once(helped, COST, 15_000_000)
    assert best.figures[COST] < min(
        1.1 * earlier.figures[COST], walk_once(alone, COST, 15_000_000).figures[COST]
    )
    assert checked_delay(helped, best) <= 0.51


def test_a_similar_days_plan_that_breaks_a_tether_is_left_alone():
    solver = solver_for(MAIL_CENTRE)
    solver.openings.set_out_from(COST, Start(solver.bench.day.max_units))
    assert COST not in solver.outsets.starts


def test_with_no_model_a_walk_nears_the_fewest_changes_by_reordering_the_mail():
    """In the order in which it comes, parcel_hub's mail needs 250 changes. The least is 220."""
    solver = solver_for(read_workbook(SAMPLES / "parcel_hub.xlsx"))
    solver.minimise(DELAYED, {}, Deadline())
    best = walk_once(solver, CHANGES, 300_000_000)
    assert 220 <= best.figures[CHANGES] < 240
    assert checked_delay(solver, best) <= 0.51


def test_when_every_worker_is_needed_one_walk_comes_near_the_bound_and_a_cap_buys_calm():
    """No plan delays under 26,767 items."""
    solver = solver_for(with_staff_available(MAIL_CENTRE, {"Early": 15, "Late": 55, "Night": 60}))
    strict = walk_once(solver, DELAYED, 200_000_000)
    assert 26_767 <= checked_delay(solver, strict) == pytest.approx(strict.delayed, abs=0.05)
    assert strict.delayed < 1.5 * 26_767
    solver.pool.allowed_delay = lambda least: 1.4 * least
    calm = walk_once(solver, CHANGES, 200_000_000)
    assert calm.figures[CHANGES] < 0.7 * strict.figures[CHANGES]
    assert checked_delay(solver, calm) <= 1.4 * strict.delayed + 0.05


def test_with_many_skills_the_first_plans_staff_the_floor_and_short_walks_leave_little_to_gain():
    """No plan costs under 15,266. A walk's readings say how it went."""
    readings = []
    workbook = read_workbook(SAMPLES / "mail_centre_many_skills.xlsx")
    solver = solver_for(workbook, watcher=lambda aim, origin, new: readings.extend(new))
    day = solver.bench.day
    assert solver.pool.least_delayed < 0.3 * day.total_items
    assert walk_once(solver, DELAYED, 60_000_000).delayed < 0.001 * day.total_items
    walk_once(solver, COST, 40_000_000)
    best = walk_once(solver, COST, 160_000_000)
    assert 15_266 <= best.figures[COST] < 1.15 * 15_266
    assert covers(day.labour, day.workers(best.units), best.booking)
    assert readings[-1].temperature < readings[0].temperature


@pytest.mark.parametrize("seed", range(20))
def test_reordering_never_delays_more_and_its_flow_is_real(seed):
    network = build_network(hourly(random_workbook(seed)))
    day = network.day
    units = np.random.default_rng(seed).integers(day.min_units, day.max_units + 1)
    walk = best_replay(prompt_flow(network, day.max_units), units)
    before = walk.delayed
    serve_urgent_first(walk)
    assert walk.delayed <= before + 1e-3
    assert carried_flow(walk.flow, day.capacity(units)).delayed == pytest.approx(walk.delayed, abs=1e-3)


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


def test_tasks_in_the_background_take_turns_and_each_runs_once():
    background, order, first_may_end = Background(cores=1), [], threading.Event()
    background.start("first", lambda: first_may_end.wait() and order.append(1))
    second = background.start("second", lambda: order.append(2))
    assert background.start("second", lambda: order.append(3)) is second
    first_may_end.set()
    second.result()
    assert order == [1, 2]


def test_a_fault_in_the_background_is_not_lost():
    background = Background(cores=1)
    background.start("bound", lambda: 1 / 0).exception()
    with pytest.raises(ZeroDivisionError):
        background.raise_faults()
