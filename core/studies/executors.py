"""Where cases run: on this machine's cores, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..domain.problems import refusal
from ..solve.threads import usable_cores
from .task import plan_in_child

Report = dict[str, Any]


@dataclass(frozen=True)
class Workers:
    submit: Callable[[bytes, float], Future[Report]]  # a packed job, and its time limit
    room: Callable[[], int]  # how many cases to keep in hand


@contextmanager
def local_workers(jobs: int | None) -> Iterator[Workers]:
    count = jobs or usable_cores()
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
        raise refusal(
            "--scheduler", "Dask is not installed.", 'Install it with: pip install "dask[distributed]"'
        ) from None
    try:
        client = Client(address, timeout=15)
    except (OSError, ValueError) as error:
        raise refusal(
            address,
            f"No Dask scheduler answers here ({error}).",
            "Check the address, and that it is running.",
        ) from None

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
