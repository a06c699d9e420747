"""A synthetic past for a sample centre: forecasts with heavy-tailed errors, and hours worked."""

import datetime as dt
from pathlib import Path

import numpy as np
import openpyxl

from core import read_workbook
from core.domain.clock import clock_time
from core.domain.timetable import lay_out_day
from core.model.network import build_network
from core.workbook.schema import ARRIVED, FORECAST, WORKED

_FIRST_DAY = dt.date(2025, 6, 2)
_FREEDOM = 3  # of Student's t: tails so heavy that the variance only just exists
_SHARED_ERROR, _OWN_ERROR, _MOST_BIAS = 0.07, 0.04, 0.06  # of the logarithm of a stream's volume
_FORECAST_SPREAD, _RATE_SPREAD = 0.08, 0.06
SLOW_SHARE = 0.85


def write_history(centre: Path, days: int, seed: int, out: Path) -> str:
    """Returns the one area that is slower than stated."""
    workbook, rng, book = read_workbook(centre), np.random.default_rng(seed), openpyxl.load_workbook(centre)
    network = build_network(lay_out_day(workbook))
    streams, areas = network.day.streams, network.day.work_areas
    through, slow = network.by_area @ network.volume, areas[rng.integers(len(areas))]
    biases = rng.uniform(-_MOST_BIAS / 2, _MOST_BIAS, len(streams))
    del book[FORECAST.name]
    forecast, arrived, worked = (book.create_sheet(layout.name) for layout in (FORECAST, ARRIVED, WORKED))
    for sheet, headings in (
        (forecast, FORECAST.headings),
        (arrived, ARRIVED.headings),
        (worked, WORKED.headings[:-1]),
    ):
        sheet.append(headings)
    for date in (_FIRST_DAY + dt.timedelta(days=number) for number in range(days)):
        size, shared = np.exp(_FORECAST_SPREAD * rng.normal()), _SHARED_ERROR * rng.standard_t(_FREEDOM)
        errors = np.exp(biases + shared + _OWN_ERROR * rng.standard_t(_FREEDOM, len(streams)))
        for d in workbook.deliveries:
            place = date, d.stream, d.area, clock_time(d.time)
            forecast.append([*place, round(d.items * size)])
            arrived.append([*place, round(d.items * size * errors[streams.index(d.stream)])])
        for area, items in zip(areas, through * size * np.exp(shared), strict=True):
            rate = area.items_per_unit_hour * np.exp(_RATE_SPREAD * rng.normal())
            hours = area.crew * items / (rate * (SLOW_SHARE if area is slow else 1))
            worked.append([date, area.name, round(items), round(hours, 2)])
    book.save(out)
    return slow.name
