"""Microsoft's C++ runtime, which Numba needs on Windows, and which a new PC lacks."""

import ctypes
import site
import sys
from pathlib import Path

from ..domain.problems import refusal

_LIBRARY = "msvcp140.dll"


def load_cpp_runtime() -> None:
    """Load the copy from the msvc-runtime package, before Numba asks for one.

    The package puts it at the top of the environment, where Windows would not look. Once it is
    loaded, everything in this process uses it, in place of any older copy of the system's.
    """
    for folder in (sys.prefix, site.getuserbase()):
        if _can_load(str(Path(folder, _LIBRARY))):
            return


def require_cpp_runtime() -> None:
    if not _can_load(_LIBRARY):
        raise refusal(
            "Windows",
            f"Sortplan needs Microsoft's C++ runtime ({_LIBRARY}), which this computer lacks.",
            'Install "Microsoft Visual C++ Redistributable" (x64) from microsoft.com, '
            "or run: pip install --force-reinstall msvc-runtime",
        )


def _can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
