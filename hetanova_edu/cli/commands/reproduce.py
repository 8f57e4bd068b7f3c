"""``hetanova reproduce``: recompute the published error rates on all cores."""

import argparse
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from tqdm import tqdm

from hetanova_edu.cli.commands import Subparsers
from hetanova_edu.errors import InputError, check_count
from hetanova_edu.simulation.published import PRINTED_DATASETS, PRINTED_RESAMPLES
from hetanova_edu.simulation.reproduction import Interrupted, reproduce
from hetanova_edu.writing import WriteError, write_file

if TYPE_CHECKING:
    import pandas as pd

MOST_WORKERS = 61  # Windows allows no more in one pool.
THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def register(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    about = "recompute the error rates that the papers print"
    parser = subparsers.add_parser("reproduce", help=about, description=about.capitalize() + ".")
    add = parser.add_argument
    add("--paper", metavar="P", help="zhang2015a, zhang2015b or alver2022 (default: all)")
    add("--table", metavar="T", type=int, help="a table's number in its paper (default: all)")
    add("--datasets", metavar="N", type=int, default=PRINTED_DATASETS, help="default: %(default)s")
    add(
        "--resamples", metavar="L", type=int, default=PRINTED_RESAMPLES, help="default: %(default)s"
    )
    add("--seed", metavar="S", type=int, default=0, help="default: %(default)s")
    add("--workers", metavar="W", type=int, help="processes (default: one for each core)")
    add("--out", metavar="FILE.csv", type=Path, help="write every row here")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Recompute, print the agreement, and write the rows."""
    out = arguments.out
    if out is not None and (out.is_dir() or not out.resolve().parent.is_dir()):
        raise InputError(f"--out must be a file in a folder that exists, not {out}.")
    workers = _cores() if arguments.workers is None else check_count("--workers", arguments.workers)
    with _pool(min(workers, MOST_WORKERS)) as pool:
        try:
            result = reproduce(
                arguments.paper,
                arguments.table,
                n_datasets=check_count("--datasets", arguments.datasets),
                n_resamples=check_count("--resamples", arguments.resamples),
                seed=arguments.seed,
                executor=pool,
            )
        except Interrupted as stop:
            if out is not None and len(rows := stop.finished.table):
                # Under another name, so as not to replace a complete earlier run.
                partial = _save(rows, out.with_name(f"{out.stem}.partial{out.suffix}"))
                print(f"The {len(rows)} finished rows are in {partial}.", file=sys.stderr)
            raise
    if out is None:
        print(f"{result}\n\nTo keep every row, add --out FILE.csv.")
        return 0
    saved = _save(result.table, out)
    print(f"{result}\n\nWrote {len(result.table)} rows to {saved}.")
    return 0 if saved == out else 1


def _save(rows: "pd.DataFrame", path: Path) -> Path:
    """Write the rows to `path` or, if it is locked or its disk is full, somewhere else."""
    text = rows.to_csv(index=False, lineterminator="\n")
    try:
        write_file(path, text)
    except WriteError as error:
        print(f"hetanova: {error}", file=sys.stderr)
        path = Path(tempfile.mkdtemp(prefix="hetanova-")) / "rates.csv"
        write_file(path, text)
    return path


@contextmanager
def _pool(workers: int) -> Iterator[ProcessPoolExecutor]:
    """Start processes that leave Ctrl+C to this one, and that end promptly when it says so."""
    # The workers fill the cores already, so each keeps its linear algebra to one thread.
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _prepare_worker)
    # A worker started now ignores Ctrl+C from birth, even while it loads the library.
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        for _ in range(workers):
            pool.submit(int)
    finally:
        signal.signal(signal.SIGINT, handler)

    def end_workers() -> None:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()

    try:
        yield pool
    finally:  # A row in progress could take minutes, so wait only a second for it.
        patience = threading.Timer(1, end_workers)
        patience.start()
        pool.shutdown(cancel_futures=True)
        patience.cancel()


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # On Windows that is not inherited.
    tqdm.set_lock(threading.RLock())  # Its usual lock would outlive a worker that is cut short.


def _cores() -> int:
    if sys.platform == "linux":  # A container may be allowed fewer cores than the machine has.
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
