"""Look for words in a file of ours, however deep they are packed and whether or not they were deleted."""

import base64
import io
import re
import sqlite3
import zipfile
import zlib
from contextlib import closing, suppress


def traces_of(words, path):
    with closing(sqlite3.connect(path)) as db:
        tables = [name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        cells = [cell for table in tables for row in db.execute(f"SELECT * FROM {table}") for cell in row]
    packed = [path.read_bytes(), *(cell for cell in cells if isinstance(cell, bytes))]
    text = b" ".join(part for data in packed for part in _unpacked(data)).lower()
    return {word for word in words if word.lower().encode() in text}


def _unpacked(data):
    yield data
    for start in re.finditer(rb"\x78\x5e", data):  # how our compressed values begin
        with suppress(zlib.error):
            value = zlib.decompressobj().decompress(data[start.start() :])
            yield value
            for workbook in re.findall(rb'"(UEsD[\w+/=]+)"', value):
                with suppress(zipfile.BadZipFile):
                    archive = zipfile.ZipFile(io.BytesIO(base64.b64decode(workbook)))
                    yield from map(archive.read, archive.namelist())
