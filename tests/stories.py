"""Tiny centres whose answers can be worked out by hand. Times are in hours."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

import core
from core.domain.centre import (
    COMPLETION,
    Centre,
    Delivery,
    Mapping,
    Priority,
    Shift,
    Stream,
    WorkArea,
    Workbook,
)
from core.domain.plan import Approach
from core.domain.timetable import lay_out_day
from core.evaluate.score import evaluate
from core.model.situation import Situation

CASES = Path(__file__).with_name("cases")
SAMPLES = Path(__file__).parents[1] / "sample_data"
SMALL_CENTRE = SAMPLES / "small_centre.xlsx"


def at(hour):
    return round(hour * 60) % 1440


def shift(name, start, end, staff=None):
    return Shift(name, at(start), at(end), staff)


def area(name, crew=1, rate=100, units=10):
    return WorkArea(name, crew, float(rate), units)


def clear(name, in_shift="Day", **more):
    return Priority(name, in_shift, clear_all=True, **more)


def line(*areas, mail=((6, 800),), shifts=None, **parts):
    """One stream through the areas in turn. Unless told otherwise, one shift from 06:00 to
    14:00, by the end of which every area must be clear."""
    areas, shifts = areas or (area("A"),), shifts or (shift("Day", 6, 14),)
    names = [a.name for a in areas]
    centre = Centre(
        shifts=tuple(shifts),
        areas=areas,
        streams=(Stream("Post"),),
        mappings=tuple(Mapping("Post", *step) for step in pairwise([*names, COMPLETION])),
        priorities=tuple(clear(name, shifts[-1].name) for name in names),
    )
    deliveries = tuple(Delivery("Post", names[0], at(hour), float(items)) for hour, items in mail)
    return Workbook(replace(centre, **{key: tuple(value) for key, value in parts.items()}), deliveries)


def hourly(workbook):
    return lay_out_day(workbook, None, 60)


def dawn(workbook):
    return Situation.at_dawn(workbook, hourly(workbook))


def best(workbook, approach="lex1", **options):
    """The plan at hourly periods, which must be proven."""
    plan = core.plan_day(workbook, approach, period_minutes=60, **{"time_limit": 600} | options).plan(
        approach
    )
    assert plan.status == "optimal"
    return plan


def scored(workbook, **units):
    now = dawn(workbook)
    table = np.array([units.get(name, [0] * now.day.periods) for name in now.day.areas])
    return evaluate(now, table).plan(Approach.OWN)
