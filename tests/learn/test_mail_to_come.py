"""The estimate of the mail still to come, and the commands that use it."""

import datetime as dt
import json
import random
from dataclasses import replace
from statistics import median

import pytest

from core import InputError, read_workbook
from core.cli.main import main
from core.domain.centre import Delivery, MailRecord
from core.learn.to_come import still_to_come
from core.runs.looking_back import LookingBack
from core.workbook.records import Records
from tests.books import as_xlsx, people_sheets
from tests.diary.centres import Saved
from tests.stories import at, line, shift

CENTRE = line(shifts=[shift("All day", 6, 6)]).centre
MONDAY = dt.date(2026, 6, 1)


def day(number):
    return MONDAY + dt.timedelta(days=number)


def mail(number, *items):
    """At 08:00, at 20:00 and at 02:00 in the night that follows."""
    return tuple(
        Delivery("Post", "A", at(hour), n, day(number)) for hour, n in zip((8, 20, 2), items, strict=False)
    )


def estimate(forecast, arrived, number, hour=None):
    found = still_to_come(CENTRE, MailRecord(tuple(forecast), tuple(arrived)), day(number), hour and at(hour))
    return [round(d.items) for d in found.deliveries]


def test_with_nothing_known_it_is_the_forecast_and_a_time_leaves_only_what_is_later():
    forecast = mail(0, 100, 600, 300)
    assert [estimate(forecast, (), 0, hour) for hour in (None, 20, 1)] == [[100, 600, 300], [600, 300], [300]]


def test_a_heavy_morning_counts_for_only_its_share_of_the_day():
    forecast = mail(0, 100, 600, 300)
    assert estimate(forecast, mail(0, 200), 0, 9) == [660, 330]
    assert estimate(forecast, mail(0, 200, 1200), 0, 21) == [510]


def test_nothing_later_is_ever_used():
    forecast, earlier = [d for n in range(4) for d in mail(n, 100, 600, 300)], mail(0, 150, 900, 450)
    later = (*mail(1, 100, 9000, 9000), *mail(2, 7, 7, 7))
    assert estimate(forecast, (*earlier, *later), 1) == estimate(forecast, earlier, 1) == [130, 780, 390]
    assert estimate(forecast, (*earlier, *later), 1, 20) == estimate(
        forecast, (*earlier, *mail(1, 100)), 1, 20
    )


def test_a_day_that_is_half_entered_is_not_learnt_from():
    forecast = [d for n in range(5) for d in mail(n, 100, 600, 300)]
    assert estimate(forecast, (*forecast[:9], *mail(3, 100)), 4) == [100, 600, 300]


def test_a_centre_whose_days_foretell_nothing_learns_to_keep_near_its_forecast():
    forecast, rests = [d for n in range(57) for d in mail(n, 500, 500)], []
    for draw in map(random.Random, range(9)):
        arrived = [replace(d, items=d.items * draw.gauss(1, 0.15)) for d in forecast[:-4]]
        rests += estimate(forecast, (*arrived, *mail(55, 700, 700), *mail(56, 700)), 56, 12)
    assert median(rests) < 560  # the usual weights would give 660


def test_a_date_with_no_forecast_follows_the_level_the_weekday_and_the_usual_times():
    def size(number):
        return (1 + (number >= 21) / 10) * (0.5 if number % 7 == 5 else 3 if number == 16 else 1)

    arrived = [d for n in range(35) if n % 7 != 6 for d in mail(n, 200 * size(n), 800 * size(n))]
    assert [estimate((), arrived, n) for n in (44, 47, 48)] == [[220, 880], [110, 440], []]
    with pytest.raises(InputError, match="no earlier day has a record"):
        estimate((), arrived, 0)


def test_the_calendar_is_offered_an_estimate_for_only_the_dates_that_lack_a_forecast():
    centre = Saved(replace(line(shifts=CENTRE.shifts), deliveries=mail(8, 5)))
    past = LookingBack(centre.diaries)
    assert past.estimates(centre.diaries.read([day(7)]), [day(7)]) is None
    past.record(Records(arrived=tuple(d for n in range(7) for d in mail(n, 200, 800))))
    offered = past.estimates(centre.diaries.read([day(7)]), [day(7), day(8), day(9)])
    assert offered.forecast == (*mail(7, 200, 800), *mail(9, 200, 800))
    assert offered.source.startswith("Estimated from what arrived on 7 days up to Sun 7 Jun 2026")


def book(folder, forecast, arrived):
    rows = {"Forecast": forecast, "Arrived": arrived}
    sheets = {
        name: rows
        for name, rows in people_sheets().items()
        if name not in ("Forecast", "Teams", "Breaks", "Staff")
    }
    for name, listed in rows.items():
        if listed is not None:
            sheets[name] = [
                ["Date", "Stream", "Time", "Volume"],
                *([day(n), "Post", *rest] for n, *rest in listed),
            ]
    (folder / "book.xlsx").write_bytes(as_xlsx(sheets).data)
    return str(folder / "book.xlsx")


@pytest.mark.parametrize("forecast", [None, [], [(0, "07:00", 1)]])
def test_the_command_gives_json_and_a_file_that_can_be_planned(tmp_path, capsys, forecast):
    path, out = book(tmp_path, forecast, [(n, "07:00", 300) for n in range(3)]), tmp_path / "out.xlsx"
    assert main(["forecast", path, "--date", str(day(5)), "--json", "--out", str(out)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["deliveries"] == [{"stream": "Post", "area": "Sorter", "time": "07:00", "volume": 300}]
    assert read_workbook(path, out).deliveries == (Delivery("Post", "Sorter", at(7), 300, day(5)),)
    assert main(["forecast", path, "--date", str(day(-1))]) == 2


def test_a_re_plan_takes_what_has_arrived_and_estimates_the_rest(tmp_path, capsys):
    path = book(tmp_path, [(0, "06:00", 400), (0, "10:00", 400)], [(0, "06:00", 800), (0, "10:00", 9000)])
    assert main(["plan", path, "--period", "60", "--approach", "lex1", "--json"]) == 0
    (tmp_path / "plan.json").write_text(capsys.readouterr().out, "utf-8")
    assert main(["replan", path, "--plan", str(tmp_path / "plan.json"), "--from", "10:00", "--json"]) == 0
    new = json.loads(capsys.readouterr().out)["plans"][0]
    assert (round(new["delayed"]), sum(new["units"]["Sorter"])) == (0, 14)  # 800, and then 600
