"""A story for each rule."""

import datetime as dt
from dataclasses import replace

import pytest

from core import plan_day, read_workbook
from core.domain.centre import COMPLETION, Delivery, Mapping, Outage, Priority, Stream, Tether
from core.model.network import build_network
from tests.stories import CASES, area, at, best, clear, hourly, line, scored, shift

TWO_SHIFTS = (shift("Early", 6, 10), shift("Late", 10, 14))


def test_work_spreads_over_the_shift_to_save_workers():
    assert best(line()).units["A"] == (1,) * 8


def test_a_unit_takes_its_whole_crew():
    plan = best(line(area("A", crew=3), mail=[(6, 801)]))
    assert (plan.workers, plan.changes) == (6, 0)


def test_each_area_passed_through_takes_a_period():
    plan = best(line(area("A"), area("B"), area("C"), mail=[(12, 100)]))
    assert plan.delayed == pytest.approx(100, abs=0.5)


def test_a_day_that_is_too_heavy_gets_the_least_delay():
    plan = best(line(area("A", units=1), mail=[(6, 1000)]))
    assert (plan.delayed, plan.uncompleted, plan.workers) == (200, 200, 1)


def test_workers_add_up_the_peaks_of_the_shifts():
    plan = best(
        line(
            mail=[(6, 400), (10, 1200)],
            shifts=TWO_SHIFTS,
            priorities=[clear("A", "Early"), clear("A", "Late")],
        )
    )
    assert (plan.workers_by_shift, plan.workers, plan.changes) == ({"Early": 1, "Late": 3}, 4, 2)


def test_changes_count_crews_at_boundaries_but_not_at_the_ends_of_the_day():
    assert scored(line(area("A", crew=2), shifts=TWO_SHIFTS), A=[1, 1, 1, 1, 3, 3, 3, 3]).changes == 4


def test_a_gap_between_shifts_is_closed():
    plan = best(line(mail=[(6, 600)], shifts=(shift("Early", 6, 9), shift("Late", 11, 14))), "lex2")
    assert plan.units["A"][3:5] == (0, 0)
    assert plan.changes == 2


def test_shares_split_mail_in_every_period():
    split = [
        Mapping("Post", "A", "B", 0.25),
        Mapping("Post", "A", COMPLETION, 0.75),
        Mapping("Post", "B", COMPLETION),
    ]
    plan = scored(line(area("A"), area("B"), mappings=split), A=[4, 4, 0, 0, 0, 0, 0, 0])
    assert plan.delayed == pytest.approx(200)


def test_a_loop_sends_mail_round_again():
    loop = [Mapping("Post", "A", "A", 0.5), Mapping("Post", "A", COMPLETION, 0.5)]
    assert scored(line(mappings=loop), A=[8, 8, 8, 0, 0, 0, 0, 0]).delayed == pytest.approx(100)


def test_priority_zero_closes_an_area():
    plan = best(line(shifts=TWO_SHIFTS, priorities=[Priority("A", "Early", min_items=0), clear("A", "Late")]))
    assert plan.units["A"] == (0, 0, 0, 0, 2, 2, 2, 2)


def test_an_r_target_asks_for_only_that_much():
    plan = best(line(priorities=[Priority("A", "Day", min_items=1600)], mail=[(6, 5000)]))
    assert (plan.workers, plan.delayed, plan.uncompleted) == (2, 0, 3400)


def test_a_shortfall_against_an_r_target_is_delay():
    assert best(line(priorities=[Priority("A", "Day", min_items=1000)])).delayed == pytest.approx(
        200, abs=0.5
    )


def test_mail_is_held_back_for_the_next_shifts_r_target():
    day = line(shifts=TWO_SHIFTS, priorities=[Priority("A", "Late", min_items=400)])
    assert scored(day, A=[5] * 8).delayed == 0


def test_all_counts_mail_handed_over_in_the_last_period():
    day = line(
        area("A"), area("B"), mail=[(13, 100)], priorities=[Priority("A", "Day", min_items=100), clear("B")]
    )
    assert scored(day, A=[1] * 8, B=[1] * 8).delayed == pytest.approx(100)


def test_all_leaves_out_a_delivery_that_is_workable_only_after_the_shift():
    day = line(mail=[(9.5, 100)], shifts=TWO_SHIFTS, priorities=[clear("A", "Early")])
    assert (scored(day).delayed, scored(day).uncompleted) == (0, 100)


def test_an_item_can_be_delayed_more_than_once():
    day = line(
        shifts=TWO_SHIFTS,
        priorities=[clear("A", "Early"), clear("A", "Late")],
        streams=[Stream("Post", due_by=at(8))],
    )
    assert scored(day).delayed == pytest.approx(3 * 800)


def test_due_by_hurries_a_stream():
    assert best(line(streams=[Stream("Post", due_by=at(8.5))])).workers == 4


def test_an_area_is_open_only_in_whole_periods_of_its_hours():
    plan = best(line(priorities=[clear("A", opens=at(7.5), closes=at(12.5))]))
    assert plan.units["A"] == (0, 0, 2, 2, 2, 2, 0, 0)


def test_an_outage_covers_every_period_that_it_touches():
    assert hourly(line(outages=[Outage("A", at(7.5), at(9.1), 2)])).max_units[0].tolist() == [
        10,
        2,
        2,
        2,
        10,
        10,
        10,
        10,
    ]


def test_an_outage_over_the_start_of_the_day_covers_both_ends():
    limits = hourly(line(shifts=[shift("Day", 6, 6)], outages=[Outage("A", at(5), at(9))])).max_units[0]
    assert limits.tolist() == [0] * 3 + [10] * 20 + [0]


def test_staff_available_caps_a_shift_even_at_the_cost_of_delay():
    plan = best(line(mail=[(6, 2000)], shifts=[shift("Day", 6, 14, staff=2)]))
    assert (plan.workers, plan.delayed) == (2, 400)


def test_a_tether_leaves_an_idle_period():
    plan = best(line(area("A", units=1), area("B", units=1), mail=[(6, 400)], tethers=[Tether("A", "B")]))
    assert plan.delayed == pytest.approx(100, abs=0.5)
    assert not plan.broken_rules


def test_then_may_start_at_once_if_first_never_works():
    day = line(area("B", units=1), tethers=[Tether("A", "B")])
    day = replace(day, centre=replace(day.centre, areas=(area("A"), *day.centre.areas)))
    assert best(day).units["B"] == (1,) * 8


def test_chained_tethers_take_turns():
    day = line(area("A"), area("B"), area("C"), mail=[(6, 400)], tethers=[Tether("A", "B"), Tether("B", "C")])
    assert best(day).units == {
        "A": (2, 2, 0, 0, 0, 0, 0, 0),
        "B": (0, 0, 0, 2, 2, 0, 0, 0),
        "C": (0, 0, 0, 0, 0, 0, 2, 2),
    }


def test_a_centre_that_never_closes_needs_no_changes():
    plan = best(line(area("A"), area("B"), mail=[(9, 4000)], shifts=[shift("Day", 6, 6)]), "lex2")
    assert (plan.changes, plan.workers) == (0, 4)


def test_a_day_with_no_mail_needs_nobody():
    result = plan_day(line(mail=[]))
    assert {(plan.workers, plan.changes, plan.delayed) for plan in result.plans} == {(0, 0, 0)}
    assert [plan.status for plan in result.plans] == ["optimal"] * 4 + ["given"]


@pytest.mark.parametrize(("hour", "period"), [(6, 0), (6.1, 1), (3, 0), (13, 7), (13.5, 8), (20, 8)])
def test_when_a_delivery_becomes_workable(hour, period):
    assert hourly(line(mail=[(hour, 1)])).arrivals[0, 0].argmax() == period


def test_a_dated_priority_replaces_the_usual_one_on_its_day():
    monday, tuesday = dt.date(2026, 6, 29), dt.date(2026, 6, 30)
    day = line(priorities=[clear("A"), Priority("A", "Day", min_items=0, date=monday)])
    assert (best(day, date=monday).workers, best(day, date=tuesday).workers) == (0, 1)


def test_streams_share_a_queue_only_if_their_futures_are_the_same():
    streams = [Stream("Post"), Stream("Same"), Stream("Urgent", due_by=at(9))]
    day = line(streams=streams, mappings=[Mapping(s.name, "A", COMPLETION) for s in streams])
    day = replace(day, deliveries=tuple(Delivery(s.name, "A", at(6), 100.0) for s in streams))
    assert list(build_network(hourly(day)).queue_of.values()) == [0, 0, 1]


@pytest.mark.parametrize(
    ("minutes", "units", "processed"),
    [
        (30, [2, 2, 0, 0, 0, 0, 0, 0], 400),  # nothing is lost in the first period of the day
        (30, [0, 2, 3, 1, 0, 0, 0, 0], 100 + 250 + 100),
        (90, [0, 2, 2, 0, 1, 0, 0, 0], 200),  # never more than the one period
    ],
)
def test_an_added_unit_loses_its_start_up_time(minutes, units, processed):
    workbook = line(replace(area("A"), start_up_minutes=minutes))
    assert scored(workbook, A=units).delayed == pytest.approx(800 - processed, abs=0.01)


def test_start_up_time_has_its_proven_optima():
    result = plan_day(read_workbook(CASES / "teams" / "start_up.xlsx"), period_minutes=60, time_limit=600)
    mmwt, mc, lex1, lex2, _ = result.plans
    assert {plan.status for plan in (mmwt, mc, lex1, lex2)} == {"optimal"}
    assert (mmwt.workers, mc.changes, lex1.changes, lex2.workers) == (13, 8, 28, 22)
