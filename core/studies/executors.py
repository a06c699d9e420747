"""Where cases run: on this machine's cores, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..domain.centre import Workbook
from ..domain.clock import MINUTES_A_DAY
from ..domain.problems import refusal
from ..system.processes import room_for_processes, usable_cores
from .design import Design
from .task import plan_in_child

Report = dict[str, Any]
# A case's peak memory, with a margin over the figures in docs/benchmarks.md.
_BYTES_FOR_LIBRARIES = 400e6
_BYTES_PER_AREA_PERIOD = 30e3


@dataclass(frozen=True)
class Workers:
    submit: Callable[[bytes, float], Future[Report]]  # a packed job, and its time limit
    room: Callable[[], int]  # how many cases to keep in hand


def usual_jobs(workbook: Workbook, design: Design) -> int:
    """How many of a study's cases this computer has the cores and the memory for."""
    periods = MINUTES_A_DAY / min(design.periods)
    area_periods = len(workbook.centre.areas) * periods
    return room_for_processes(_BYTES_FOR_LIBRARIES + _BYTES_PER_AREA_PERIOD * area_periods)


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    cores, pool = max(1, usable_cores() // count), ThreadPoolExecutor(count, thread_name_prefix="sortplan")
    try:
        yield Workers(lambda job, seconds: pool.submit(plan_in_child, job, cores, seconds), lambda: count)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def cluster_workers(address: str, jobs: int | None) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        remedy = 'Install it with: pip install "dask[distributed]"'
        raise refusal("--scheduler", "Dask is not installed.", remedy) from None
    try:
        client = Client(address, timeout=15)
    except (OSError, ValueError) as error:
        message = f"No Dask scheduler answers here ({error})."
        raise refusal(address, message, "Check the address, and that it is running.") from None

    def plan(job: bytes, seconds: float) -> Report:
        """Nested, so that it is sent whole, and finds Sortplan whether installed there or checked out."""
        from importlib import import_module, util

        package = "sortplan.core" if util.find_spec("sortplan") else "core"
        return dict(import_module(f"{package}.studies.task").plan_in_child(job, 1, seconds))

    with client:
        executor = client.get_executor(pure=False)
        yield Workers(
            lambda job, seconds: executor.submit(plan, job, seconds),
            lambda: jobs or max(1, sum(client.nthreads().values())),
        )
