"""Each stream's route, with the rows for All filled in."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import networkx as nx

from .centre import COMPLETION, Centre, Delivery, Mapping
from .problems import refusal


def steps_of(mappings: Iterable[Mapping], stream: str) -> list[Mapping]:
    """A stream's own rows, and those for All out of every other area, whether or not it goes there."""
    listed = [m for m in mappings if m.is_for_all or m.stream == stream]
    has_its_own = {m.source for m in listed if not m.is_for_all}
    return [
        replace(m, stream=stream) if m.is_for_all else m
        for m in listed
        if not (m.is_for_all and m.source in has_its_own)
    ]


def route_graph(steps: Iterable[Mapping]) -> nx.DiGraph:
    """Where mail really goes: a share of 0 takes none."""
    return nx.DiGraph([(m.source, m.target) for m in steps if m.share > 0 and m.source and m.target])


def onward_from(graph: nx.DiGraph, areas: Iterable[str]) -> set[str]:
    """These areas, and all that their mail comes to."""
    starts = [area for area in set(areas) if area in graph]
    return {area for layer in nx.bfs_layers(graph, starts) for area in layer}


def dead_ends(graph: nx.DiGraph) -> list[set[str]]:
    """Areas that mail cannot leave, and loops with no exit."""
    return [trap for trap in nx.attracting_components(graph) if COMPLETION not in trap]


@lru_cache(maxsize=8)
def usable_steps(centre: Centre) -> tuple[Mapping, ...]:
    """Every step that a stream can take. A row for All serves it only if it ends in Completion."""
    usable = [m for m in centre.mappings if not m.is_for_all]
    for stream in centre.streams if len(usable) < len(centre.mappings) else ():
        steps = steps_of(centre.mappings, stream.name)
        graph = route_graph(steps)
        lost = onward_from(graph.reverse(copy=False), set().union(*dead_ends(graph)))
        usable += [replace(m, is_for_all=False) for m in steps if m.is_for_all and m.source not in lost]
    return tuple(usable)


def usual_routes(centre: Centre) -> dict[str, list[Mapping]]:
    """The steps that each stream takes from its own rows on, and from the areas where mail comes in."""
    doors = _entries((m.source, m.target) for m in centre.mappings if m.source and m.target)
    usable = {(m.stream, m.source) for m in usable_steps(centre)}
    routes = {}
    for stream in centre.streams:
        steps = steps_of(centre.mappings, stream.name)
        own = {m.source for m in steps if not m.is_for_all}
        starts = own | {door for door in doors if (stream.name, door) in usable}
        reached = starts | onward_from(route_graph(steps), starts)
        routes[stream.name] = [m for m in steps if m.source in reached]
    return routes


def entry_points(centre: Centre) -> dict[str, list[str]]:
    """For each stream, the areas on its route that nothing upstream sends it to."""
    routes = usual_routes(centre)
    return {stream: _entries((m.source, m.target) for m in steps) for stream, steps in routes.items()}


def _entries(steps: Iterable[tuple[str, str]]) -> list[str]:
    loops = nx.condensation(nx.DiGraph(list(steps)))
    return sorted(area for n in loops if not loops.in_degree(n) for area in loops.nodes[n]["members"])


def refuse_lost_mail(centre: Centre, deliveries: Iterable[Delivery], place: str) -> None:
    """They were checked when they were read, but the centre may have been edited since."""
    places = {(step.stream, step.source) for step in usable_steps(centre)}
    if lost := next((d for d in deliveries if (d.stream, d.area) not in places), None):
        message = f'The centre has changed, and "{lost.stream}" no longer arrives at "{lost.area}".'
        raise refusal(place, message, "Give the forecast again, or type over the mail that is waiting.")
