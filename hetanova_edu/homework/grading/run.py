"""Grade each submission: find which version it is, run it, and record what each check said."""

import contextlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from queue import LifoQueue
from tempfile import TemporaryDirectory

from hetanova_edu.errors import InputError, listing
from hetanova_edu.homework.assignment import Assignment, find_assignment
from hetanova_edu.homework.grading.execute import Runner
from hetanova_edu.homework.grading.restore import Step, restore, typed_id
from hetanova_edu.homework.grading.submission import Marked, Submission, printable
from hetanova_edu.homework.grading.worker import CRASHED, NOT_REACHED, TIMED_OUT, Result
from hetanova_edu.homework.ids import PRACTICE, check_id, normalize
from hetanova_edu.homework.notebooks import issued_as, student_copy
from hetanova_edu.homework.verdict import Remark
from hetanova_edu.kernels import AT_ONCE


def grade(
    assignment: Assignment, submissions: Sequence[Submission], timeout: int = 60
) -> Iterator[Submission]:
    """Fill in each submission's ID, marks and notes, yielding each as it is finished."""
    versions = {submission: _identify(submission, assignment) for submission in submissions}
    blanks = {one: student_copy(one, PRACTICE) for one in set(versions.values()) if one}
    idle: LifoQueue[Runner] = LifoQueue()

    def one(submission: Submission) -> Submission:
        runner = idle.get()
        try:
            if version := versions[submission]:
                student = submission.notebook_id or PRACTICE
                steps = restore(submission.cells or [], blanks[version], student, submission.notes)
                results = runner.run(steps)
                _record(submission, steps, results)
                _record_id(submission, results)
                submission.assignment = version
        except Exception as error:  # Whatever one notebook does, the rest are still graded.
            submission.notes.append(printable(f"Grading failed; grade it again: {error!r}."))
            submission.questions, submission.undecided = {}, True
        idle.put(runner)
        return submission

    # Threads suffice: they only wait, while other processes do the work.
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        runners = [Runner(Path(scratch), timeout) for _ in range(AT_ONCE)]
        for runner in runners:
            idle.put(runner)
        with ThreadPoolExecutor(AT_ONCE) as pool:
            try:
                jobs = [pool.submit(one, submission) for submission in submissions]
                yield from (job.result() for job in as_completed(jobs))
            finally:
                for runner in runners:
                    runner.stop()


def _identify(submission: Submission, assignment: Assignment) -> Assignment | None:
    """Fill in the notebook's ID, and return its version of the assignment if it can be graded."""
    if (cells := submission.cells) is None:
        return None
    issued, notes = submission.issued, submission.notes
    submission.notebook_id = typed_id(cells) or _issued_id(submission)
    calls = (issued_as(cell.source) for cell in cells)
    which, version = next(filter(None, calls), (issued.get("assignment"), issued.get("version")))
    if not isinstance(which, int | str) or not isinstance(version, int | str):
        notes.append("Not graded: this is not one of the course's homework notebooks.")
        return None
    if which != assignment.id:
        notes.append(printable(f"Not graded: this is homework {which}, not {assignment.id}."))
        return None
    try:
        found = find_assignment(assignment.number, version) if assignment.number else assignment
    except InputError:
        found = assignment
    if found.version != version:
        newer = "it was made by a newer hetanova-edu than this one"
        other = "the assignment's data.py gave other data when this was handed out"
        notes.append(f"Not graded: {newer if assignment.number else other}.")
        submission.undecided = True
        return None
    return found


def _issued_id(submission: Submission) -> str:
    with contextlib.suppress(InputError):
        return check_id(submission.issued.get("student"))
    return ""


def _record_id(submission: Submission, results: list[Result]) -> None:
    """Take the ID whose data the checks really used, and note whatever is unusual about it."""
    notes, issued = submission.notes, _issued_id(submission)
    used = [result["student"] for result in results if "student" in result]
    spelling = {normalize(student): student for student in used}
    counts = Counter(map(normalize, reversed(used)))  # A tie goes to the later ID.
    fallback = submission.notebook_id or PRACTICE
    student = spelling[counts.most_common(1)[0][0]] if used else fallback
    has_setup = any("no_id" in result for result in results)
    was_set = has_setup and not any(result.get("no_id") for result in results)
    if student == fallback and not was_set and not typed_id(submission.cells or []):
        if not issued:
            notes.append("No student ID was found, so the practice data were used.")
            return
        notes.append("STUDENT_ID is missing or unreadable, so the ID that was handed out was used.")
    elif issued and normalize(issued) not in (normalize(student), PRACTICE):
        notes.append("STUDENT_ID has been changed since this notebook was handed out.")
    submission.notebook_id = student
    if normalize(student) == PRACTICE:
        notes.append("The ID is still that of the practice copy.")
    if len(spelling) > 1:
        notes.append(f"The checks used the data of several IDs: {listing(spelling.values())}.")
        submission.undecided = True
    if any(result.get("other_data") for result in results):
        notes.append(
            "A cell calls Homework(...) for another assignment or version, whose data differ from "
            "those that the answers were marked against."
        )
        submission.undecided = True


def _record(submission: Submission, steps: list[Step], results: list[Result]) -> None:
    """Keep each check's verdict with the student's code that led up to it, and note any errors."""
    work: list[tuple[str, str]] = []
    trouble: dict[str, list[str]] = defaultdict(list)
    for at, (step, result) in enumerate(zip(steps, results, strict=True)):
        error = result.get("error", "")
        if error and step.kind == "setup":
            raise RuntimeError(error)
        if error and step.kind != "recheck":
            checks = (later.question for later in steps[at:] if later.kind == "check")
            kind = error if error in (TIMED_OUT, CRASHED, NOT_REACHED) else "A cell raised an error"
            if step.kind == "check" and kind != error:  # The fault may well be in the key.
                kind, submission.undecided = f"A check failed with {printable(error)}", True
            elif kind != error and result.get("after_command"):
                kind += ", below a shell command (!), which grading skips"
            trouble[kind].append(next(checks, "after the last check"))
        remarks = [Remark(*remark) for remark in result.get("remarks", [])]
        marked = Marked(result.get("score", 0), remarks, result.get("values", {}), error, work)
        if step.kind == "check":
            submission.questions[step.question], work = marked, []
        elif step.kind == "recheck":
            first = submission.questions[step.question]
            if remarks and _progress(marked) > _progress(first):
                trouble["Answers further down than their check were marked"].append(step.question)
                marked.work = first.work
                submission.questions[step.question] = marked
        elif error or (step.kind == "own" and not step.source.lstrip().startswith("STUDENT_ID")):
            work.append((step.source, error))
    submission.last_cells = work
    submission.notes += [f"{text}: {', '.join(dict.fromkeys(at))}." for text, at in trouble.items()]


def _progress(marked: Marked) -> tuple[float, int]:
    return marked.score, len({one.name for one in marked.remarks if one.status != "unanswered"})
