"""Run notebooks, several at a time, in kernels of this very interpreter."""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from multiprocessing.pool import ThreadPool
from pathlib import Path
from tempfile import TemporaryDirectory

from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from hetanova_edu.kernels import AT_ONCE, kernel_environment, kernel_manager
from hetanova_edu.writing import write_files


@dataclass(frozen=True)
class Run:
    """How running one notebook went. `cell` is the last one started."""

    name: str
    seconds: float
    error: str | None
    cell: int


def run_notebooks(
    notebooks: Mapping[str, NotebookNode],
    variables: Mapping[str, str],
    timeout: int,
    data: Callable[[str], Mapping[str, Path]] = lambda name: {},
) -> Iterator[Run]:
    """Fill in the notebooks' outputs, with `variables` set, and report each as it finishes.

    `data` gives the files that a notebook needs, by their paths from where its own name starts.
    """
    # Threads suffice: they only wait, while the kernels do the work.
    with ThreadPool(AT_ONCE) as pool:
        yield from pool.imap_unordered(
            lambda name: _run(name, notebooks[name], variables, timeout, data(name)), notebooks
        )


def _run(
    name: str,
    notebook: NotebookNode,
    variables: Mapping[str, str],
    timeout: int,
    files: Mapping[str, Path],
) -> Run:
    started, cells, error = time.monotonic(), [0], None
    kernel = kernel_manager()
    client = NotebookClient(
        notebook,
        km=kernel,
        timeout=timeout,
        startup_timeout=timeout,
        record_timing=False,
        store_widget_state=False,
        on_cell_start=lambda cell, cell_index: cells.append(cell_index),
    )
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        top = Path(scratch, "work")
        (work := (top / name).parent).mkdir(parents=True)
        write_files({top / file: path.read_bytes() for file, path in files.items()})
        environment = {**kernel_environment(Path(scratch)), "TQDM_DISABLE": "1", **variables}
        try:
            client.execute(cwd=work, env=environment, cleanup_kc=True)
        except (CellExecutionError, RuntimeError, TimeoutError) as failure:
            error = str(failure)
    return Run(name, time.monotonic() - started, error, cells[-1])
