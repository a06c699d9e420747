"""Compile the inner loops with Numba, and keep the result on disk."""

import hashlib
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

# Nothing compiled allocates, so reference counting, which would dominate small steps, is off.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def step(function: F) -> F:
    """A function that only compiled code calls."""
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def kernel(function: F) -> F:
    """A function that Python calls. It releases the interpreter lock."""
    # Numba names its cache after the function and watches only that function's file. The
    # suffix ties the cache to the steps' files too, and to the name we are imported under.
    function.__qualname__ += _fingerprint()
    try:
        return cast(F, _rebuilt_if_damaged(numba.njit(cache=True, **_OPTIONS)(function)))
    except RuntimeError:  # there is no folder to write a cache to
        return cast(F, numba.njit(**_OPTIONS)(function))


def _rebuilt_if_damaged(compiled: Any) -> Callable[..., Any]:
    """A power cut can leave a file of the cache cut short, and Numba would then fail on it for good."""
    one_at_a_time = threading.Lock()

    def call(*arguments: Any) -> Any:
        try:
            return compiled(*arguments)
        except Exception:  # compiled code raises nothing, and unpickling may raise anything
            with one_at_a_time:
                if tuple(map(numba.typeof, arguments)) not in compiled.signatures:
                    compiled.recompile()  # which empties its cache
                return compiled(*arguments)

    return call


def _fingerprint() -> str:
    digest = hashlib.sha256(__name__.encode())
    here = Path(__file__)
    for path in (here, here.with_name("settings.py"), *sorted(here.with_name("search").glob("*.py"))):
        digest.update(path.read_bytes())
    return "_" + digest.hexdigest()[:8]


# An unsigned index spares Numba its check for negative ones, and lets it vectorise the loop.
unsigned = cast(Callable[[int], int], numba.uint64)
signed = cast(Callable[[int], int], numba.int64)
