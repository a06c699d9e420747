"""Write a file whole or not at all, even if the power fails."""

import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_RENAME_PAUSES_SECONDS = (0.02, 0.05, 0.1, 0.2)  # a virus scanner on Windows holds a file for a moment
_OWNER_ONLY, _ANYONE = 0o600, 0o666


@contextmanager
def replacing(path: Path, private: bool = False) -> Iterator[BinaryIO]:
    """A draft that takes the place of `path` once it is on the disk. Only its owner may read a `private` one.

    Raises PermissionError if another program holds `path` open, as Excel does on Windows.
    """
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        draft.touch(_OWNER_ONLY if private else _ANYONE, exist_ok=False)
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        rename(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, data: bytes, private: bool = False) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path, private) as file:
        file.write(data)


def rename(old: Path, new: Path) -> None:
    """Over any file that is there already."""
    for pause in _RENAME_PAUSES_SECONDS:
        try:
            old.replace(new)
            break
        except PermissionError:
            time.sleep(pause)
    else:
        old.replace(new)
    _flush_folder(new.parent)


def _flush_folder(folder: Path) -> None:
    """Puts a new name on the disk. Windows, and some file systems elsewhere, do not offer it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
