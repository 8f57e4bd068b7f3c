"""Have a `worker` process run notebooks, and carry on past a cell that ends its process."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import mkdtemp

from hetanova_edu.homework.grading import worker
from hetanova_edu.homework.grading.restore import Step
from hetanova_edu.kernels import kernel_environment

FORK = sys.platform == "linux"  # Windows cannot fork, and macOS's libraries do not survive it.


class Runner:
    """Runs one notebook at a time with this very interpreter, each in a new folder in `scratch`."""

    def __init__(self, scratch: Path, timeout: int) -> None:
        self._scratch, self._timeout = scratch, timeout
        self._worker: subprocess.Popen[bytes] | None = None
        self._running: int | None = None  # The process that has the notebook.
        self._stopped = False

    def run(self, steps: Sequence[Step]) -> list[worker.Result]:
        """Return a result for each step."""
        steps = list(steps)
        while not self._stopped:
            results, seconds = self._attempt(steps)
            if (at := len(results)) == len(steps):
                return results
            if at == 0 or steps[at].kind == "failed":
                raise RuntimeError("Python ended for no reason that lies in a cell")
            # The variables died with the process, so start again without that step.
            reason = worker.TIMED_OUT if seconds >= self._timeout else worker.CRASHED
            steps[at] = Step("failed", steps[at].question, reason)
        raise InterruptedError

    def stop(self) -> None:
        """End the notebook that is running, if any, and the worker."""
        self._stopped = True
        if running := self._running:
            with contextlib.suppress(OSError):
                os.kill(running, getattr(signal, "SIGKILL", signal.SIGTERM))
        if process := self._worker:
            process.kill()
            process.wait()

    def _attempt(self, steps: list[Step]) -> tuple[list[worker.Result], float]:
        """Return the results until the process ended, and the time from the last one to the end."""
        process = self._worker = self._worker or subprocess.Popen(
            [sys.executable, "-m", worker.__name__, "--fork" if FORK else "--once"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=self._scratch,
            env=kernel_environment(self._scratch),
        )
        assert process.stdin and process.stdout  # noqa: PT018
        job = {"steps": steps, "timeout": self._timeout, "folder": mkdtemp(dir=self._scratch)}
        process.stdin.write(f"{json.dumps(job)}\n".encode())
        process.stdin.flush()
        results, last = [], time.monotonic()
        for message in map(json.loads, process.stdout):  # A process ID, results, and None.
            if message is None:
                break
            if isinstance(message, int):
                self._running = message
            else:
                results.append(message)
            last = time.monotonic()
        else:  # The worker itself has ended.
            self._worker = None
            process.communicate()
        self._running = None
        return results, time.monotonic() - last
