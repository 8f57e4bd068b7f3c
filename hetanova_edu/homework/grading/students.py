"""Find whose each submission is, and which one counts for each student of a roster."""

from collections.abc import Sequence

from hetanova_edu.errors import listing
from hetanova_edu.homework.grading.submission import Submission
from hetanova_edu.homework.ids import normalize
from hetanova_edu.homework.roster import Roster, Student


def class_rows(
    submissions: Sequence[Submission], others: Sequence[str], roster: Roster | None
) -> list[Submission]:
    """Return the rows of the grades: one for each student, then each file that is nobody's."""
    rows = []
    if roster:
        named = [one for one in submissions if _find_sender(one, roster)]
        not_notebooks = [(file, [one for one, _ in roster.senders(file)]) for file in others]
        for student in roster.students:
            theirs = [one for one in submissions if one.sender is student]
            theirs.sort(
                key=lambda one: (one not in named, one.undecided, -one.score, not one.assignment)
            )
            files = [file for file, senders in not_notebooks if senders == [student]]
            rows.append(theirs[0] if theirs else _absent(student, files))
            if rest := [f"{one.file} (score {one.score})" for one in theirs[1:]]:
                rows[-1].private_notes.append(f"Also handed in, and not counted: {listing(rest)}.")
            for one in theirs[1:]:
                one.notes.append(f"Not counted: the mark is that of {rows[-1].file}.")
        if not any(one.assignment for one in rows):  # The wrong number, roster or download.
            for one in rows:
                one.undecided = True
    rows += [one for one in submissions if one.sender is None]
    ids = {one: normalize(one.notebook_id) for one in rows if one.notebook_id}
    for one, key in ids.items():
        if same := [other.file for other in ids if ids[other] == key and other is not one]:
            one.private_notes.append(f"Duplicate ID: also in {listing(same, most=3)}.")
    return rows


def _find_sender(submission: Submission, roster: Roster) -> bool:
    """Go by the file's name, or failing that by the notebook's ID. Return True for the first."""
    its_id, notes = submission.notebook_id, submission.private_notes
    key = normalize(its_id) if its_id else ""
    holders = [s for s in roster.students if key == normalize(s.id)]
    holders = holders or [s for s in roster.students if key in s.ids]
    named = roster.senders(submission.file)
    if len(named) > 1:  # Two students have one name.
        named = [(student, late) for student, late in named if student in holders]
    if len(named) != 1:
        submission.sender = holders[0] if len(holders) == 1 else None
        if not submission.sender:
            notes.append("Neither the file's name nor the notebook's ID is in the roster.")
            submission.undecided = True
        elif roster.platform.name:
            notes.append("The file's name matches no one student, so the notebook's ID was used.")
        return False
    submission.sender, late = named[0]
    if late:
        notes.append(f"{roster.platform.name} marks it as late; nothing was deducted.")
    if its_id and submission.sender not in holders:
        whose = f", the roster's ID for {holders[0].name or 'another student'}" if holders else ""
        notes.append(f"The file is named for {submission.student}, but has the ID {its_id}{whose}.")
        submission.undecided |= bool(holders)
    return True


def _absent(student: Student, files: list[str]) -> Submission:
    note = f"No notebook came, only {listing(files)}." if files else "Nothing was handed in."
    return Submission("", sender=student, notes=[note])
