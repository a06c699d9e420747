"""Synthetic centres of other shapes, from a seed."""

import math
import random
from collections import defaultdict
from dataclasses import dataclass, replace

from core.domain.centre import (
    COMPLETION,
    Centre,
    Delivery,
    Mapping,
    Priority,
    Shift,
    Stream,
    Tether,
    WorkArea,
    Workbook,
)  # fmt: skip
from core.domain.timetable import lay_out_day
from core.model.network import build_network

THREE_SHIFTS = (Shift("Early", 360, 840), Shift("Late", 840, 1320), Shift("Night", 1320, 360))
TWO_SHIFTS = (Shift("Morning", 300, 720), Shift("Evening", 780, 1260))


@dataclass(frozen=True)
class Shape:
    layers: int
    width: int
    streams: int
    shifts: tuple[Shift, ...] = THREE_SHIFTS
    loops: int = 0  # steps that send a little mail back upstream
    chained: int = 0  # tethers, each from one layer to the next
    closes: bool = True
    due_share: float = 0.0  # of the streams
    headroom: float = 2.5  # unit limits, against the work spread evenly
    crews: tuple[int, ...] = (1, 1, 1, 1, 1, 1, 1, 2, 3, 5)  # each area draws one


def generate(shape: Shape, seed: int) -> Workbook:
    """Layers of areas, with each stream on a route of its own through them."""
    rng = random.Random(seed)
    layers = [[f"Area {depth + 1}.{i + 1}" for i in range(shape.width)] for depth in range(shape.layers)]
    start, shifts = shape.shifts[0].start, shape.shifts
    minutes = (shifts[-1].end - start) % 1440 or 1440
    streams = [
        Stream(
            f"Stream {i + 1}",
            i % 3 > 0,
            (start + minutes - 90) % 1440 if rng.random() < shape.due_share else None,
        )
        for i in range(shape.streams)
    ]
    mappings, deliveries = [], []
    for stream in streams:
        entry = rng.choice(layers[0])
        mappings += _route(rng, stream.name, entry, layers, shape.loops)
        latest = minutes * (0.25 if shape.chained else 0.65)
        times = [(start + 10 * rng.randrange(int(latest) // 10)) % 1440 for _ in range(rng.randint(2, 6))]
        deliveries += [Delivery(stream.name, entry, time, float(rng.randint(1000, 12000))) for time in times]
    areas = [
        WorkArea(name, crew, float(rng.randint(600, 2500) * crew**1.5 // 1), 1)
        for layer in layers
        for name, crew in zip(layer, rng.choices(shape.crews, k=len(layer)), strict=True)
    ]
    tethers = [Tether(layers[i + 1][0], layers[i + 2][0]) for i in range(shape.chained)]
    centre = Centre(shifts, tuple(areas), tuple(streams), tuple(mappings), tethers=tuple(tethers))
    return _sized(rng, Workbook(centre, tuple(deliveries)), shape, minutes)


def side_by_side(workbook: Workbook, copies: int) -> Workbook:
    """Copies of a centre that share nothing but their shifts."""
    centre, tags = workbook.centre, [f" #{i + 1}" for i in range(copies)]
    copied = Centre(
        centre.shifts,
        tuple(replace(a, name=a.name + tag) for tag in tags for a in centre.areas),
        tuple(replace(s, name=s.name + tag) for tag in tags for s in centre.streams),
        tuple(
            Mapping(m.stream + tag, m.source + tag, m.target + tag * (m.target != COMPLETION), m.share)
            for tag in tags
            for m in centre.mappings
        ),
        tuple(replace(p, area=p.area + tag) for tag in tags for p in centre.priorities),
        tuple(Tether(t.first + tag, t.then + tag) for tag in tags for t in centre.tethers),
        tuple(replace(o, area=o.area + tag) for tag in tags for o in centre.outages),
    )
    deliveries = (
        replace(d, stream=d.stream + tag, area=d.area + tag) for tag in tags for d in workbook.deliveries
    )
    return Workbook(copied, tuple(deliveries))


def _route(rng: random.Random, stream: str, entry: str, layers: list[list[str]], loops: int) -> list[Mapping]:
    weights: dict[str, dict[str, int]] = defaultdict(dict)
    reached = [entry]
    for layer in [*layers[1:], [COMPLETION]]:
        for area in reached:
            for to in rng.sample(layer, min(len(layer), rng.choice([1, 1, 2, 3]))):
                weights[area][to] = rng.randint(10, 40)
        reached = sorted({to for area in reached for to in weights[area]})
    for area in rng.sample(sorted(weights), min(loops, len(weights))):
        weights[area][rng.choice([area, *(a for a in weights if area in weights[a])])] = 2
    return [
        Mapping(stream, area, to, w / sum(out.values()))
        for area, out in weights.items()
        for to, w in out.items()
    ]


def _sized(rng: random.Random, workbook: Workbook, shape: Shape, minutes: int) -> Workbook:
    """Limits, hours and targets to suit the mail that each area gets."""
    centre, network = workbook.centre, build_network(lay_out_day(workbook))
    volume = dict(zip(network.day.areas, network.by_area @ network.volume, strict=True))
    tethered = {name for tether in centre.tethers for name in (tether.first, tether.then)}
    areas, priorities = [], []
    for area in centre.areas:
        needed = volume[area.name] / area.items_per_unit_hour / (minutes / 60)
        areas.append(
            replace(
                area, max_units=1 + math.ceil(needed * shape.headroom * (3 if area.name in tethered else 1))
            )
        )
        *earlier, last = centre.shifts
        is_entry = area.name.startswith("Area 1.")
        closes = (last.end - 120) % 1440 if shape.closes and is_entry else None
        priorities.append(Priority(area.name, last.name, clear_all=True, closes=closes))
        if shape.closes and not shape.chained:
            target = round(volume[area.name] * rng.uniform(0.02, 0.08), -1) or None
            opens = (earlier[0].start + 60 * rng.randint(0, 2)) % 1440
            priorities.append(Priority(area.name, earlier[0].name, min_items=target, opens=opens))
    return replace(workbook, centre=replace(centre, areas=tuple(areas), priorities=tuple(priorities)))
