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
from nbformat.v4 import new_code_cell, new_notebook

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
    Notebooks with the same ``shared_kernel`` in their metadata take turns in one kernel, which
    saves starting one for each. A failure then ends the turns.
    """
    groups: dict[str, dict[str, NotebookNode]] = {}
    for name, notebook in notebooks.items():
        groups.setdefault(notebook.metadata.get("shared_kernel", name), {})[name] = notebook

    def run_group(group: dict[str, NotebookNode]) -> list[Run]:
        joined = new_notebook()
        places: list[tuple[str, int]] = []
        for name, notebook in group.items():
            if places:  # Each must work alone too.
                joined.cells.append(new_code_cell("%reset -f"))
                places.append((name, 0))
            joined.cells += notebook.cells
            places += [(name, index) for index in range(len(notebook.cells))]
        names = list(group)
        files = {file: path for name in names for file, path in data(name).items()}
        run = _run(names[0], joined, variables, timeout, files)
        last, cell = places[run.cell]
        before = names[: names.index(last)]
        passed = [Run(name, run.seconds, None, len(group[name].cells) - 1) for name in before]
        return [*passed, Run(last, run.seconds, run.error, cell)]

    # Threads suffice: they only wait, while the kernels do the work.
    with ThreadPool(AT_ONCE) as pool:
        for runs in pool.imap_unordered(run_group, groups.values()):
            yield from runs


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
