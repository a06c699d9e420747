"""The parts of an Excel workbook that its sheets refer to: links, shared text and styles."""

import posixpath
import re
import zipfile
from dataclasses import dataclass
from typing import IO
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import iterparse, parse
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.escape import unescape

from .markup import children, is_on, local

_EAST_ASIAN_DATES = (*range(27, 37), *range(50, 59))  # built-in formats that openpyxl does not list


@dataclass(frozen=True, slots=True)
class Style:
    number_format: str = "General"
    struck: bool = False


@dataclass(frozen=True, slots=True)
class Text:
    text: str
    struck: bool


class Package:
    """A zip file's parts, whatever the case of their names and the direction of their slashes."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._parts = {_plain(part.filename): part for part in archive.infolist()}

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._parts[part])

    def root(self, part: str) -> Element:
        with self.open(part) as source:
            root = parse(source).getroot()
        assert root is not None
        return root

    def workbook(self) -> str | None:
        """The main part, if this is a workbook in XML."""
        linked = [part for kind, part in self.links("").values() if kind == "officedocument"]
        for part in (*linked, *(part for part in self._parts if part.endswith("workbook.xml"))):
            if part in self._parts and not part.endswith(".bin") and local(self.root(part).tag) == "workbook":
                return part
        return None

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by the link's id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for link in self.root(listing) if listing in self._parts else ():
            target = link.get("Target", "").replace("\\", "/")
            beside = _plain(posixpath.join(folder, target))
            kind = link.get("Type", "").rpartition("/")[2].lower()
            links[link.get("Id", "")] = kind, beside if beside in self._parts else _plain(target)
        return links

    def find(self, workbook: str, kind: str) -> str | None:
        """The workbook's one part of a kind: the one that it links to, or else the one so named."""
        linked = [part for its_kind, part in self.links(workbook).values() if its_kind == kind]
        named = [part for part in self._parts if part.endswith(f"{kind}.xml")]
        return next((part for part in (*linked, *named) if part in self._parts), None)


def read_shared_text(package: Package, workbook: str) -> list[Text]:
    texts = []
    if part := package.find(workbook, "sharedstrings"):
        with package.open(part) as source:
            for _, element in iterparse(source):
                if local(element.tag) == "si":
                    texts.append(read_text(element))
                    element.clear()
    return texts


def read_text(element: Element) -> Text:
    """Plain text, or runs of it in several fonts."""
    pieces = (*children(element, "t"), *children(element, "r", "t"))
    struck = any(map(_is_struck, children(element, "r", "rPr")))
    return Text(unescaped("".join(piece.text or "" for piece in pieces)), struck)


def unescaped(text: str) -> str:
    return re.sub("[\ud800-\udfff]", "\ufffd", unescape(text)) if "_x" in text else text


def read_styles(package: Package, workbook: str) -> dict[str, Style]:
    """By the number that cells give. If the styles are damaged, times and dates come as numbers."""
    part = package.find(workbook, "styles")
    try:
        root = package.root(part) if part else Element("styleSheet")
    except ParseError:
        return {}
    formats = {str(number): code for number, code in BUILTIN_FORMATS.items()}
    formats |= {str(number): "yyyy-mm-dd" for number in _EAST_ASIAN_DATES}
    for custom in children(root, "numFmts", "numFmt"):
        formats[custom.get("numFmtId", "")] = custom.get("formatCode", "General")
    struck = {str(number) for number, font in enumerate(children(root, "fonts", "font")) if _is_struck(font)}
    return {
        str(number): Style(formats.get(style.get("numFmtId", ""), "General"), style.get("fontId") in struck)
        for number, style in enumerate(children(root, "cellXfs", "xf"))
    }


def _is_struck(font: Element) -> bool:
    return any(is_on(strike.get("val", "1")) for strike in children(font, "strike"))


def _plain(name: str) -> str:
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()
