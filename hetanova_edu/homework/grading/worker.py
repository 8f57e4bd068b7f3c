"""The process that runs students' code: a job comes in as a line of JSON, a line goes out per step.

Importing SciPy and matplotlib takes longer than most notebooks do. So on Linux this process imports
them once, and forks a fresh copy of itself for each job. Elsewhere it does one job and ends.
"""

import _thread
import contextlib
import faulthandler
import gc
import importlib
import json
import os
import signal
import sys
import threading
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from IPython.core.interactiveshell import InteractiveShell

from hetanova_edu.errors import InputError
from hetanova_edu.homework.checker import Homework
from hetanova_edu.homework.grading.shell import Shell, discard_output, make_shell
from hetanova_edu.homework.ids import check_id

TIMED_OUT = "A cell ran out of time and was stopped"
CRASHED = "A cell crashed Python and was skipped"
NOT_REACHED = "After too many such cells, the rest were not run"
MOST_INCIDENTS = 6  # Time-outs and crashes, after which the rest of a notebook is given up.
PATIENCE = 120  # Seconds for our own set-up cell.
GRACE = 5  # Seconds that code has to react to being interrupted, before its process is ended.
PRELOADED = ("hetanova_edu.homework.kit", "matplotlib.pyplot", "scipy.stats", "seaborn")

Result = dict[str, Any]


class Notebook:
    """One run of a notebook. Each method is a kind of `restore.Step`, and returns its result."""

    def __init__(self, shell: InteractiveShell) -> None:
        self._shell = shell
        self._key_for = cache(Homework)
        self._in_use: Homework  # The notebook's own `homework`, which tells whose data it has.
        self._lost: dict[str, tuple[Homework, dict[str, Any]]] = {}

    def setup(self, question: str, source: str) -> Result:
        """Run the teacher's set-up, unseen, for the key and in case the notebook lacks one."""
        self._shell.run_cell(source, silent=True).raise_error()
        self._in_use = self._shell.user_ns["homework"]
        self._assignment = self._in_use.assignment
        del self._shell.user_ns["STUDENT_ID"]
        return {}

    def require_id(self, question: str, fallback: str) -> Result:
        """Supply an ID if the notebook reaches its set-up cell without one."""
        try:
            check_id(self._shell.user_ns.get("STUDENT_ID"))
        except InputError:
            self._shell.user_ns["STUDENT_ID"] = fallback
            return {"no_id": True}
        return {"no_id": False}

    def own(self, question: str, source: str, *, counted: bool = True) -> Result:
        """Run one of the notebook's cells."""
        try:
            self._shell.run_cell(source, store_history=counted, silent=not counted).raise_error()
        finally:
            if isinstance(homework := self._shell.user_ns.get("homework"), Homework):
                self._in_use = homework
        return {}

    given = own

    def restored(self, question: str, source: str) -> Result:
        """Run given code that the notebook lacks, leaving ``In``, ``Out`` and ``_`` as they are."""
        return self.own(question, source, counted=False)

    def check(self, question: str, source: str) -> Result:
        """Mark a question with the teacher's key. `source` is empty if its cell was lost."""
        key, variables = self._key_for(self._assignment, self._in_use.student), self._shell.user_ns
        verdict = None
        try:
            verdict = key.check(int(question[1:]), variables)
        finally:
            if source:  # The cell takes its number, and its place in Out.
                variables["_verdict"] = verdict
                self._shell.run_cell("_verdict", store_history=True)
        if verdict.score < verdict.max_score:
            names = [one.name for one in verdict.remarks if one.status == "right"]
            self._lost[question] = key, {name: variables[name] for name in names}
        theirs, ours = self._in_use.assignment, self._assignment
        other_data = (theirs.id, theirs.version) != (ours.id, ours.version)
        return vars(verdict) | {"student": key.student, "other_data": other_data}

    def recheck(self, question: str, source: str) -> Result:
        """Mark a question that lost marks once more, keeping the answers that were right."""
        if question not in self._lost:
            return {}
        key, right = self._lost[question]
        return dict(vars(key.check(int(question[1:]), self._shell.user_ns | right)))


def run_steps(shell: Shell, steps: list[list[str]], timeout: int) -> Iterator[Result]:
    """Run each `restore.Step`, and yield its error, its verdict, or nothing of note."""
    notebook, incidents = Notebook(shell), 0
    for kind, question, source in steps:
        limit = max(timeout, PATIENCE) if kind == "setup" else timeout
        timer = threading.Timer(limit, _thread.interrupt_main)
        faulthandler.dump_traceback_later(limit + GRACE, exit=True, file=2)
        timer.start()
        try:
            if kind == "failed":
                result: Result = {"error": source}
                notebook.own(question, "pass")  # Later cells keep their numbers.
            elif incidents >= MOST_INCIDENTS:
                result = {"error": NOT_REACHED}
            else:
                result = getattr(notebook, kind)(question, source)
        except BaseException as error:  # Even exit() ends only its cell.
            text = f"{type(error).__name__}: {error}"[:500].removesuffix(": ")
            result = {"error": TIMED_OUT if isinstance(error, KeyboardInterrupt) else text}
            result["after_command"] = shell.skipped_command
        timer.cancel()
        incidents += result.get("error") in (TIMED_OUT, CRASHED)
        yield result


def main(fork: bool) -> None:
    """Serve jobs from standard input until it is closed."""
    jobs = os.fdopen(os.dup(0), encoding="ascii")
    replies = os.fdopen(os.dup(1), "w", encoding="ascii")
    shell = make_shell()
    for name in PRELOADED:
        importlib.import_module(name)
    discard_output()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    gc.freeze()  # Or the collector would touch, and so copy, every page in each fork.

    def reply(message: object) -> None:
        print(json.dumps(message, default=repr), file=replies, flush=True)

    for line in jobs:
        if fork and (child := os.fork()):
            os.waitpid(child, 0)
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child, signal.SIGKILL)  # Whatever the notebook left running.
            reply(None)
            continue
        try:
            if fork:
                os.setsid()
            job = json.loads(line)
            shell.move_to(Path(job["folder"]))
            np.random.seed()  # noqa: NPY002, as all forks would share one stream.
            reply(os.getpid())
            for result in run_steps(shell, job["steps"], job["timeout"]):
                reply(result)
        finally:
            os._exit(0)


if __name__ == "__main__":
    main(fork="--fork" in sys.argv)
