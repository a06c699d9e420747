"""Tell what kind of file this is by its content, and read its sheets."""

import io
import os
import re
import zipfile
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from ...domain.problems import InputError, refusal
from .. import limits
from ..cells import Sheet, Wanted
from ..findings import Findings
from .text import decode, read_text, read_web_page
from .xls import read_xls
from .xlsx import read_xlsx

_ZIP, _OLD_OFFICE = b"PK", b"\xd0\xcf\x11\xe0"
_WORKBOOK_IN_XML = rb"(spreadsheetml|ms-excel)[.\w]*\.main\+xml"
_SAVE_AGAIN = "Open it in Excel, save it as an Excel Workbook (.xlsx), and try again."


@dataclass(frozen=True, slots=True)
class Upload:
    """A file's content. The name is only ever shown."""

    name: str
    data: bytes
    without: tuple[str, ...] = ()  # the names of sheets to pass over


Source = str | os.PathLike[str] | Upload


def load(source: Source) -> Upload:
    if isinstance(source, Upload):
        return source
    path = Path(source)
    try:
        with path.open("rb") as file:
            return Upload(path.name, file.read(limits.MOST_FILE_BYTES + 1))
    except FileNotFoundError:
        raise refusal(str(path), "There is no such file.", "Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        remedy = "Give a file that you can read, and close it in Excel."
        raise refusal(str(path), f"It cannot be opened ({reason}).", remedy) from None


def read_sheets(
    source: Source,
    findings: Findings,
    wanted: Wanted = list,
    known_names: Collection[str] = (),
) -> list[Sheet]:
    """Every sheet, though those that are not `wanted` may be left empty."""
    upload = load(source)
    sheets = _read(upload.name, upload.data, findings, wanted, known_names)
    return [sheet for sheet in sheets if sheet.name not in upload.without]


def _read(
    name: str, data: bytes, findings: Findings, wanted: Wanted, known_names: Collection[str]
) -> list[Sheet]:
    if len(data) > limits.MOST_FILE_BYTES:
        message = f"The file is larger than {limits.MOST_FILE_BYTES >> 20} MB, which is the limit."
        raise refusal(name, message, "Remove pictures, and sheets or dates that are not needed.")
    if not data.strip():
        raise refusal(name, "The file is empty.", "Save it again, and check that it has your table in it.")
    try:
        if data.startswith(_ZIP):
            return _read_archive(name, data, wanted)
        if data.startswith(_OLD_OFFICE):
            return _read_old_office(name, data)
        return _read_characters(name, decode(data, name, known_names, findings), findings)
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the libraries that parse it
        if "encrypted" in str(error):
            raise _locked(name) from error
        raise refusal(name, "The file is damaged and cannot be read.", _SAVE_AGAIN) from error


def _read_characters(name: str, text: str | None, findings: Findings) -> list[Sheet]:
    if text and re.search(r"<tr[^<>]*>\s*<t[dh][\s>]", text, re.IGNORECASE):
        if not text.lstrip().lower().startswith("mime-version"):
            return [read_web_page(text, name, findings)]
    elif text and not text.lstrip().startswith(("%PDF", "{", "<")):
        return [read_text(text, name)]
    raise _wrong_kind(name)


def _read_archive(name: str, data: bytes, wanted: Wanted) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > limits.MOST_UNPACKED_BYTES:
        message = f"The file unpacks to more than {limits.MOST_UNPACKED_BYTES >> 20} MB, which is the limit."
        raise refusal(name, message, "Copy the tables into a new workbook.")
    parts = {part.lower(): part for part in archive.namelist()}
    if (kinds := parts.get("[content_types].xml")) and re.search(_WORKBOOK_IN_XML, archive.read(kinds)):
        return read_xlsx(data, wanted)
    if "mimetype" not in parts or b"opendocument.spreadsheet" not in archive.read("mimetype"):
        raise _wrong_kind(name)
    if (manifest := parts.get("meta-inf/manifest.xml")) and b"encryption-data" in archive.read(manifest):
        raise _locked(name)
    from .ods import read_ods  # only now, since its library is slow to load

    return read_ods(data, name, wanted)


def _read_old_office(name: str, data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _locked(name)
    if "WordDocument".encode("utf-16-le") in data:
        raise _wrong_kind(name)
    return read_xls(data)


def _locked(name: str) -> InputError:
    remedy = "Open it in Excel, remove the password (File, Info, Protect Workbook), and save a copy."
    return refusal(name, "The file is protected by a password.", remedy)


def _wrong_kind(name: str) -> InputError:
    message = "This is not a spreadsheet that can be read (.xlsx, .xlsm, .xls, .ods or CSV)."
    return refusal(name, message, _SAVE_AGAIN)
