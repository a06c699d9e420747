"""All, and lists of streams, in Mappings."""

import numpy as np
import pytest

from core import read_workbook
from core.domain.routes import entry_points, usable_steps
from core.planning.checks.day import open_day
from tests.books import as_xlsx, people_sheets, problems
from tests.stories import SAMPLES


def book(mappings, streams=("A", "B"), forecast=(("A", "Dock"),)):
    return as_xlsx(
        people_sheets()
        | {
            "Work areas": [
                ["Work area", "Crew", "Throughput per hour", "Max units"],
                *([name, 1, 100, 10] for name in ("Dock", "Sorter", "Hand")),
            ],
            "Streams": [["Stream", "Type"], *([name, "Letter"] for name in streams)],
            "Mappings": [["Stream", "From", "To", "Share"], *mappings],
            "Forecast": [["Stream", "Work area", "Time", "Volume"], *([*at, "06:00", 80] for at in forecast)],
        }
    )


def steps(*parts, **named):
    centre = read_workbook(book(*parts, **named)).centre
    return {(m.stream, m.source, m.target) for m in usable_steps(centre)}


def test_the_sample_with_shared_routes_is_the_same_problem():
    shared, plain = (
        open_day(read_workbook(SAMPLES / name), None, 10)
        for name in ("mail_centre_shared_routes.xlsx", "mail_centre.xlsx")
    )
    assert (shared.day.areas, shared.warnings) == (plain.day.areas, plain.warnings)
    assert shared.network.queue_of == plain.network.queue_of
    for part in ("indices", "indptr", "data"):
        assert np.array_equal(getattr(shared.network.onward, part), getattr(plain.network.onward, part))
    assert np.array_equal(shared.network.arrivals, plain.network.arrivals)
    assert np.array_equal(shared.network.completed_share, plain.network.completed_share)


def test_a_streams_own_rows_come_before_those_for_all():
    rows = [["all", "Dock", "Sorter"], ["B", "Dock", "Hand"]]
    rows += [["All", "Sorter", "Completion"], ["B", "Hand", "Completion"]]
    assert {step for step in steps(rows) if step[1] == "Dock"} == {
        ("A", "Dock", "Sorter"),
        ("B", "Dock", "Hand"),
    }


@pytest.mark.parametrize(
    ("streams", "cell", "meant"),
    [
        (("A", "B", "C"), "a,  B,", {"A", "B"}),
        (("A", "All"), "All", {"All"}),
        (("A", "B", "A, B"), "A, B", {"A, B"}),
        (("A", "Big, heavy"), "Big, heavy, A", {"A", "Big, heavy"}),
        (("A", "All"), "A, All", {"A", "All"}),
    ],
)
def test_a_stream_really_named_so_comes_first(streams, cell, meant):
    assert {step[0] for step in steps([[cell, "Dock", "Completion"]], streams, forecast=())} == meant


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["A, X", "Dock", "Completion"]], 'A2: Stream "X" is not on the Streams sheet'),
        ([["A, All", "Dock", "Completion"]], "A2: All is in a list"),
        ([["A, B", "Dock", "Completion"], ["B", "Dock", "Completion"]], 'rows 2–3: The step of "B"'),
        ([["All", "Dock", "Completion", "90%"]], 'shares of "All" out of "Dock" add up to 90%'),
        ([["All", "Dock", "Sorter"]], 'row 2: "All" is sent to "Sorter", which is a dead end'),
        ([["All", "Dock", "Sorter"], ["All", "Sorter", "Dock"]], "loop with no exit"),
        (
            [["A", "Dock", "Sorter"], ["All", "Sorter", "Hand"], ["B", "Hand", "Completion"]],
            'row 3: "A" is sent to "Hand", which is a dead end',
        ),
        (
            [["All", "Dock", "Hand"], ["B", "Hand", "Completion"]],
            '"A" arrives at "Dock", and the rows for All take it from there to a dead end at "Hand"',
        ),
    ],
)
def test_a_faulty_shared_route_is_refused(rows, words):
    assert any(words in problem for problem in problems(book(rows)))


def test_a_delivery_with_no_area_comes_in_at_the_door_and_not_at_its_first_own_row():
    rows = [["All", "Dock", "Sorter"], ["All", "Sorter", "Completion"], ["A", "Sorter", "Completion"]]
    workbook = read_workbook(book(rows, forecast=[("A", None)]))
    assert workbook.deliveries[0].area == "Dock"
    assert entry_points(workbook.centre) == {"A": ["Dock"], "B": ["Dock"]}
