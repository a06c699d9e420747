"""XML read by local names, since writers differ in their namespaces and prefixes."""

from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element


@lru_cache(maxsize=1000)
def local(name: str) -> str:
    return name.rpartition("}")[2]


def children(element: Element, *path: str) -> Iterator[Element]:
    """The elements at the end of a path of local names."""
    for child in element:
        if local(child.tag) == path[0]:
            yield from children(child, *path[1:]) if path[1:] else (child,)


def attribute(element: Element, name: str, default: str = "") -> str:
    return next((value for key, value in element.attrib.items() if local(key) == name), default)


def is_on(value: str | None) -> bool:
    return value in ("1", "true")
