"""After a re-plan the past is fixed, for mail and for people."""

import datetime as dt
import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError, to_json
from core.domain.centre import COMPLETION, Delivery, Mapping, Outage, Pin, Stream, Tether
from core.domain.people import Person
from core.domain.plan import Approach
from core.domain.roster import Card, Past
from core.domain.scenario import Uncertainty, with_outage
from core.evaluate.score import estimate
from core.people.roster import make_roster
from core.planning.replan.time_now import first_open_period, time_now
from core.planning.request import Request
from core.report.saved_plan import read_saved_plan
from core.risk.replay import risk_of
from core.runs import codec, follow_ups
from core.runs.job import planning_job
from core.runs.tasks import perform
from core.system.deadline import Deadline
from core.workbook.files.source import Upload
from tests.stories import area, at, best, clear, dawn, hourly, line, scored, shift


def first_job(workbook):
    return planning_job(workbook, Request((Approach.LEX1,), period_minutes=60))


def done(job):
    """Through the store and back, as in the dashboard."""
    job = codec.load_job(codec.unpack(codec.pack(codec.dump_job(job))))
    outcome = perform(job, Deadline.after(600), lambda *_: None, None)
    return codec.load_outcome(codec.unpack(codec.pack(codec.dump_outcome(outcome))), job)


def replanned(before, after, hour, **units):
    job = follow_ups.replan_from(first_job(before), scored(before, **units), after, at(hour))
    return job, done(job).plans


def two_streams():
    """A sorts 100 an hour. Urgent mail is due by 09:00, and other mail goes on to B."""
    workbook = line(
        area("A", units=1),
        area("B"),
        streams=[Stream("Urgent", due_by=at(9)), Stream("Other", due_by=at(14))],
        mappings=[
            Mapping("Urgent", "A", COMPLETION),
            Mapping("Other", "A", "B"),
            Mapping("Other", "B", COMPLETION),
        ],
    )
    return replace(workbook, deliveries=tuple(Delivery(s, "A", at(6), 300.0) for s in ("Urgent", "Other")))


def test_past_mail_is_not_sorted_again_with_hindsight():
    """A did the urgent mail first. Had it known that B would break, it would have fed B in time."""
    before = two_streams()
    after = with_outage(before, Outage("B", at(10), at(14)))
    units = {"A": [1] * 8, "B": [3] * 8}
    _, (new, earlier, _) = replanned(before, after, 10, **units)
    assert scored(after, A=units["A"], B=[3] * 4 + [0] * 4).delayed == 300
    assert (new.delayed, earlier.delayed) == (600, 600)  # not cleared, and not completed by its Due by
    assert new.mail.by_stream["Urgent", "A"][:4] == pytest.approx([100, 100, 100, 0], abs=0.01)


def test_past_mail_is_sorted_in_the_order_of_the_plan_that_people_had():
    """That plan, a poor one, did the other mail first."""
    before = two_streams()
    earlier = scored(before, A=[1] * 8, B=[3] * 8)
    order = {("Other", "A"): [100, 100, 100, 0, 0, 0, 0, 0], ("Urgent", "A"): [0, 0, 0, 100, 100, 100, 0, 0]}
    earlier = replace(
        earlier, mail=replace(earlier.mail, by_stream={k: np.array(v) for k, v in order.items()})
    )
    after = with_outage(before, Outage("B", at(13), at(14)))
    new = done(follow_ups.replan_from(first_job(before), earlier, after, at(10))).plans[0]
    assert new.mail.by_stream["Urgent", "A"][:4] == pytest.approx([0, 0, 0, 100], abs=0.01)
    assert new.delayed == 300  # missed at 09:00, and counted once


@pytest.mark.parametrize(
    ("outage", "stood", "shut"),
    [
        ("A", {"A": [1, 1, 1, 1, 0, 0, 0, 0]}, ("B", slice(4, 5))),
        ("B", {"A": [4, 0, 0, 0, 0, 0, 0, 0], "B": [0, 0, 1, 1, 1, 1, 0, 0]}, ("A", slice(4, 8))),
    ],
)
def test_people_who_stood_at_a_broken_machine_count_for_its_tether(outage, stood, shut):
    before = line(area("A"), area("B"), tethers=[Tether("A", "B")])
    job, (new, *_) = replanned(before, with_outage(before, Outage(outage, at(8), at(10))), 10, **stood)
    rest = follow_ups.situation_of(job, new).rest
    assert not rest.max_units[rest.areas.index(shut[0]), shut[1]].any()


@pytest.mark.parametrize(("items", "is_kept"), [(800, True), (1200, False)])
def test_without_a_fingerprint_the_day_is_unchanged_if_the_delay_is(items, is_kept):
    job = follow_ups.replan_from(
        first_job(line()), scored(line(), A=[1] * 8), line(mail=[(6, items)]), at(10)
    )
    new = done(replace(job, plans=(replace(job.plans[0], made_for=None),))).plans[0]
    assert (new.units["A"] == (1,) * 8, bool(new.notes), new.delayed) == (is_kept, is_kept, 0)


def test_the_flow_on_show_joins_the_past_to_the_rest():
    _, (new, *_) = replanned(line(), line(mail=[(6, 800), (12, 200)]), 10, A=[1] * 8)
    assert new.mail.arriving[0] == pytest.approx([800, 0, 0, 0, 0, 0, 200, 0], abs=0.01)
    assert new.mail.processed[0, :4] == pytest.approx([100] * 4)
    assert new.mail.processed.sum() == pytest.approx(1000, abs=0.51)


def test_advice_is_only_about_hours_to_come():
    before, after = line(area("A", units=1)), line(area("A", units=1), mail=[(6, 1400)])
    job, (new, *_) = replanned(before, after, 10, A=[1] * 8)
    assert done(follow_ups.ask_advice(job, new)).advice == (
        'One more unit at "A" from 10:00 to 14:00 saves 400 items.',
    )


def test_there_is_no_advice_on_delay_that_has_happened():
    parts = {"shifts": [shift("Early", 6, 8), shift("Day", 8, 14)], "priorities": [clear("A", "Early")]}
    job, (new, *_) = replanned(line(mail=[(6, 200)], **parts), line(**parts), 10, A=[1] * 8)
    assert new.delayed == 600
    assert "has happened already" in done(follow_ups.ask_advice(job, new)).advice[0]


def test_mail_that_has_come_is_no_longer_a_risk():
    job, (new, *_) = replanned(line(mail=[(6, 700)]), line(), 10, A=[1] * 8)
    risk = risk_of(follow_ups.situation_of(job, new), new, Uncertainty(30), 50)
    assert (risk.chance_of_delay, set(risk.volume.round())) == (0, {800})


def test_re_planning_from_the_earlier_plan_still_sees_the_change():
    more = line(mail=[(6, 1200)])
    job, (new, earlier, _) = replanned(line(), more, 10, A=[1] * 8)
    again = done(follow_ups.replan_from(job, earlier, more, at(10))).plans[0]
    assert (earlier.delayed, again.delayed, again.notes) == (400, 0, ())
    assert "Nothing has changed" in done(follow_ups.replan_from(job, new, more, at(11))).plans[0].notes[0]


def places(day, plan):
    return {
        one.worker: {t: s.area for s in one.spells for t in range(s.start, s.end)}
        for one in make_roster(day, plan)
    }


def until(now, by_worker):
    pasts = {worker: {t: a for t, a in place.items() if t < now} for worker, place in by_worker.items()}
    return {worker: past for worker, past in pasts.items() if past}


STAFFING = st.lists(st.lists(st.integers(0, 3), min_size=8, max_size=8), min_size=3, max_size=3).map(np.array)


@given(STAFFING, STAFFING, st.integers(0, 8), st.none() | st.integers(1, 12))
def test_nobodys_past_is_dealt_out_again(before, after, now, available):
    areas, staff = (area("A"), area("B", crew=2), area("C")), [Person("Ann", "Day"), Person("Bo", "Day")]
    start = dawn(line(*areas, shifts=[shift("Day", 6, 14, available)], staff=staff))
    day = start.day
    after = np.where(np.arange(8) < now, before, after)
    earlier, new = (estimate(start, units).plan(Approach.OWN) for units in (before, after))
    cards = tuple(Card("Day", one.worker, one.spells) for one in make_roster(day, earlier))
    was, is_now = places(day, earlier), places(day, replace(new, past=Past(now, cards)))
    assert until(now, is_now) == until(now, was)
    workers = after * day.crew[:, None]
    for t in range(8):
        here = Counter(place.get(t) for place in is_now.values())
        assert [here[name] for name in day.areas] == workers[:, t].tolist()
    if available:
        still_here = sum(max(place, default=-1) >= now for place in is_now.values())
        assert still_here <= max(available, workers[:, now:].sum(axis=0).max(initial=0))


def test_cards_are_kept_from_one_re_plan_to_the_next_through_the_json():
    before, after = (line(area("A"), area("B"), mail=[(6, items)]) for items in (500, 900))
    units = {"A": [2, 0, 2, 0, 1, 0, 0, 0], "B": [0, 2, 1, 1, 0, 1, 0, 0]}
    job, plans = replanned(before, after, 9, **units)
    assert until(3, places(job.day, plans[0])) == until(3, places(job.day, scored(before, **units)))
    report = json.dumps(to_json(replace(done(job), plans=plans).result(job))).encode()
    saved = read_saved_plan(Upload("plan.json", report), "replan").on(job.day)
    assert (saved.past.now, places(job.day, saved)) == (3, places(job.day, plans[0]))


ALL_DAY, DAYTIME = line(shifts=[shift("Day", 6, 6)]), line()


@pytest.mark.parametrize(
    ("workbook", "clock", "typed", "past_periods"),
    [
        (ALL_DAY, "2026-06-29 05:45", None, 0),
        (ALL_DAY, "2026-06-29 05:50", 5.75, 0),
        (ALL_DAY, "2026-06-30 05:45", None, 24),
        (ALL_DAY, "2026-06-29 10:20", None, 5),
        (ALL_DAY, "2026-06-29 20:00", 2, 20),
        (ALL_DAY, "2026-06-28 20:00", None, 0),
        (ALL_DAY, "2026-12-01 03:00", 2, 20),
        (DAYTIME, "2026-06-29 05:45", None, 0),
        (DAYTIME, "2026-06-30 01:00", None, 8),
    ],
)
def test_the_date_says_which_end_of_the_day_a_time_is(workbook, clock, typed, past_periods):
    day = hourly(workbook)
    time = time_now(day, dt.date(2026, 6, 29), typed and at(typed), dt.datetime.fromisoformat(clock))
    assert first_open_period(day, time) == past_periods


def test_pinning_a_span_again_replaces_the_old_pin_there_and_only_there():
    workbook = line(pins=[Pin("A", at(6), at(10), 3, 3)])
    plan = best(workbook)
    edit = follow_ups.edit(first_job(workbook), (plan,), plan, Pin("A", at(7), at(8), 1, 1))
    assert best(follow_ups.pin_edits(edit, edit.plans, edit.plans[0]).workbook).units["A"][:4] == (3, 1, 3, 3)


def test_the_forms_refuse_a_span_with_no_length():
    plan = best(line())
    with pytest.raises(InputError, match="From and To are both 09:00"):
        follow_ups.edit(first_job(line()), (plan,), plan, Pin("A", at(9), at(9), 1, 1))
    with pytest.raises(InputError, match="From and To are both 09:00"):
        with_outage(line(), Outage("A", at(9), at(9)))
