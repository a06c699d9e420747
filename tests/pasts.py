"""Past days for a one-area centre, whose figures can be worked out by hand."""

import datetime as dt

from core import read_workbook

from .books import as_xlsx, people_sheets
from .stories import SAMPLES

SMALL_HISTORY = SAMPLES / "small_centre_history.xlsx"
FORECAST_ITEMS = 8000  # ten units, for the whole shift
DELIVERY_HEADINGS = ["Date", "Stream", "Time", "Volume"]
WORKED_HEADINGS = ["Date", "Work area", "Items", "Worker hours"]


def day(number):
    return dt.date(2026, 1, 13) + dt.timedelta(days=number)


def past_sheets(ratios, worked=()):
    """From day 0, what arrived over the forecast. One more day has only a forecast."""
    forecast = ([day(n), "Post", "06:00", FORECAST_ITEMS] for n in range(len(ratios) + 1))
    arrived = ([day(n), "Post", "06:00", round(FORECAST_ITEMS * ratio)] for n, ratio in enumerate(ratios))
    return people_sheets() | {
        "Work areas": [["Work area", "Crew", "Throughput per hour", "Max units"], ["Sorter", 1, 100, 40]],
        "Forecast": [DELIVERY_HEADINGS, *forecast],
        "Arrived": [DELIVERY_HEADINGS, *arrived],
        "Worked": [WORKED_HEADINGS, *([day(n), "Sorter", *figures] for n, figures in enumerate(worked))],
    }


def past_book(ratios, worked=()):
    return read_workbook(as_xlsx(past_sheets(ratios, worked)))
