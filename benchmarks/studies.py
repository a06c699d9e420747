"""`python -m benchmarks.studies`: a study's throughput on one Dask worker and on two, on this machine."""

import sys
import tempfile

from distributed import LocalCluster

from core.samples import SAMPLE_CENTRE, SAMPLE_QUARTER

from .measure import measured

_STUDIES = {
    "to the time limit": [SAMPLE_QUARTER, "--dates", ":2026-07-11", "--period", "30", "--time-limit", "12"],
    "to proof": [
        SAMPLE_CENTRE.with_name("small_centre.xlsx"),
        *("--volume", ",".join(map(str, range(90, 102))), "--period", "60", "--approach", "mmwt,mc"),
    ],
}


def main() -> None:
    for what, arguments in _STUDIES.items():
        one, two = (_seconds(list(map(str, arguments)), workers) for workers in (1, 2))
        print(f"{what}: {one} s on one worker, {two} s on two: {one / two:.2f} times", flush=True)


def _seconds(arguments: list[str], workers: int) -> float:
    cluster = LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, tempfile.TemporaryDirectory() as folder:
        where = ["--out", folder, "--scheduler", cluster.scheduler_address]
        run = measured([sys.executable, "-m", "core", "study", *arguments, *where], give_up=1800)
    if run.code:
        raise SystemExit(f"The study ended with code {run.code}.")
    return run.seconds


if __name__ == "__main__":
    main()
