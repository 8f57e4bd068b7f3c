"""``hetanova analyze``: from a data file to the comparisons, and to a report."""

import argparse
import os
import sys
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any

from hetanova_edu.cli.commands import Subparsers
from hetanova_edu.cli.flags import as_flag, quoted
from hetanova_edu.errors import DataWarning, InputError
from hetanova_edu.methods import METHODS, TESTS
from hetanova_edu.report.request import OPTIONS
from hetanova_edu.report.study import Study, make_study
from hetanova_edu.report.terminal import as_text, for_terminal
from hetanova_edu.writing import check_writable, keep_backup, write_file


def register(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "analyze",
        help="analyse your own data file",
        usage="hetanova analyze FILE --response Y --factors A [B [C]] [options]\n"
        "       hetanova analyze FILE --wide [options]",
        description="Summarise the cells, follow the decision tree and compare the means.",
        allow_abbrev=False,  # An abbreviation in someone's script would break with the next flag.
    )
    parser.add_argument(
        "file", metavar="FILE", help="a text file, a workbook, or an SPSS, Stata or SAS file"
    )
    # Taken only so that someone who comes from R is told what to type instead.
    parser.add_argument(
        "formula", nargs="?", metavar="after FILE", type=_formula, help=argparse.SUPPRESS
    )
    add = parser.add_argument_group("what to analyse").add_argument
    add("--response", metavar="Y", help="the column of measurements")
    add("--factors", metavar="A", nargs="+", action="extend", help="one to three grouping columns")
    add("--wide", action="store_true", help="the file has a column for each group")
    add("--columns", metavar="NAME", nargs="+", action="extend", help="with --wide: the groups")
    add(
        "--layout",
        choices=("columns", "rows", "grid", "summary"),
        help="with --wide: the groups are the columns, the rows or both, or a row is n, mean, SD",
    )
    add("--blocks", metavar="B", nargs="+", action="extend", help="columns such as day or subject")
    add(
        "--units",
        metavar="COLUMN",
        nargs="+",
        action="extend",
        help="columns such as tank or mouse: the readings of one unit are averaged first",
    )
    add("--transform", choices=("log",), help="analyse the logarithms, and give ratios")
    add(
        "--no-interactions",
        dest="interactions",
        action="store_const",
        const=False,
        help="the factors only add, so cells may be empty",
    )

    add = parser.add_argument_group("a question of your own, in place of the tree").add_argument
    add("--by", metavar="A", nargs="+", action="extend", help="compare these factors' levels")
    add("--within", metavar="B", nargs="+", action="extend", help="do so at each level of these")
    add("--control", metavar="LEVEL", nargs="+", help="compare the other levels with this one")
    add("--contrasts", metavar="C", nargs="+", action="extend", help="polynomial, or NAME=1,-1,0")
    add("--alternative", choices=("two-sided", "greater", "less"), help="the side to look on")
    add("--best", choices=("max", "min"), help="for hsu: which mean is best (default: max)")
    add("--anova", choices=TESTS, help="the test of each term (default: the method's own)")

    add = parser.add_argument_group("how").add_argument
    add(
        "--method",
        type=str.lower,
        metavar="NAME",
        help=f"{', '.join(METHODS)} (default: pb, which allows unequal variances; with blocks "
        "or no interactions, tukey if it covers the family)",
    )
    add("--tests", choices=("published", "terms"), help="terms: the tree tests each term alone")
    add("--alpha", type=float, help="the significance level (default: 0.05)")
    add(
        "--weights",
        choices=("equal", "proportional", "observed"),
        help="of the cells within a marginal mean (default: equal)",
    )
    add("--draws", metavar="L", type=int, help="bootstrap draws (default: 9999)")
    add("--seed", metavar="S", type=int, help="for the draws (default: a new one, printed)")
    add("--report", metavar="OUT.html", help="write a page with plots and the worked solution")

    add = parser.add_argument_group("reading the file, if a message asks").add_argument
    add("--sheet", metavar="NAME", help="the workbook's sheet")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1250")
    add("--separator", metavar="MARK", help="comma, semicolon, tab, space or any one character")
    add("--decimal", metavar="MARK", help='the decimal mark, "." or ","')
    add("--header-line", metavar="N", type=int, help="the line of column names; 0 if none")
    add("--missing", metavar="WORD", nargs="*", action="extend", help="what marks a missing value")
    add("--skip-lines", metavar="N", nargs="+", action="extend", help="to leave out, such as 7-9")
    add("--keep-lines", metavar="N", nargs="+", action="extend", help="lines that are data")
    add("--skip-columns", metavar="X", nargs="+", action="extend", help="to leave out, such as E-G")
    add("--no-guess", dest="guess", action="store_const", const=False, help="take it as written")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Analyse the file, printing each warning once as a plain line."""
    shown: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        note = " ".join(for_terminal(str(message)).split())
        if note not in shown:
            shown.add(note)
            print(f"hetanova: note: {note}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # They are for programmers.
        warnings.simplefilter("always", DataWarning)
        warnings.showwarning = show
        try:
            _analyze(arguments)
        except InputError as error:
            raise InputError(for_terminal(str(error))) from None
        except MemoryError:
            raise InputError("There is not enough memory. Use fewer --draws or columns.") from None
    return 0


def _analyze(arguments: argparse.Namespace) -> None:
    target = None if arguments.report is None else _report_path(arguments.report, arguments.file)
    options = {name: getattr(arguments, name) for name in OPTIONS}
    if arguments.formula:
        options |= {"response": arguments.formula, "factors": None, "wide": None}
    if levels := arguments.control:
        options["control"] = tuple(levels) if len(levels) > 1 else levels[0]
    if arguments.contrasts:
        options["contrasts"] = _contrasts(arguments.contrasts)
    study = make_study(arguments.file, **options)
    print(as_text(study))
    if study.random:
        seed = study.seed
        print(f"\nSeed {seed}. The same file and flags with --seed {seed} give the same draws.")
    if target:
        _write_report(study, target, arguments)


def _write_report(study: Study, target: Path, arguments: argparse.Namespace) -> None:
    from hetanova_edu.report.page import as_html, is_report

    page = as_html(study, Path(arguments.file).name, _command(study, arguments))
    if target.is_file() and not is_report(target.read_bytes()):
        backup = keep_backup(target)
        print(for_terminal(f"\n{target} was not one of these reports, so it is kept as {backup}"))
    write_file(target, page)
    print(for_terminal(f"\nThe report is in {target}"))


def _formula(word: str) -> str:
    if "~" not in word:
        raise argparse.ArgumentTypeError(f"{word!r} is neither the file nor part of a flag")
    return word


def _contrasts(words: list[str]) -> str | dict[str, list[float]]:
    if words == ["polynomial"]:
        return words[0]
    contrasts = {}
    for word in words:
        name, _, numbers = word.rpartition("=")
        try:
            contrasts[name or numbers] = [float(Fraction(x)) for x in numbers.split(",")]
        except (ValueError, ZeroDivisionError):
            raise InputError(
                "--contrasts takes the word polynomial, or a name and a coefficient for each "
                f"level, as in colours=1/2,1/2,-1/2,-1/2; not {word!r}."
            ) from None
    if len(contrasts) < len(words):
        raise InputError("Two of the --contrasts have the same name.")
    return contrasts


def _report_path(given: str, data: str) -> Path:
    """Check where the report is to go, before any work is done."""
    target, source = Path(os.path.expanduser(given)), Path(os.path.expanduser(data))  # noqa: PTH111
    if target.is_dir():
        raise InputError(f"'{target}' is a folder. Give --report a file name, such as report.html.")
    if not target.parent.is_dir():
        raise InputError(f"There is no folder '{target.parent}' to put the report in.")
    if target.exists() and source.exists() and target.samefile(source):
        raise InputError("--report names the data file itself. Choose a name such as report.html.")
    if target.exists() and target.suffix.lower() not in (".html", ".htm"):
        raise InputError(
            f"'{target}' exists and is not a web page, so it was not replaced. Give --report a "
            "name that ends in .html."
        )
    check_writable(target)
    return target


def _command(study: Study, arguments: argparse.Namespace) -> str:
    """Spell out the command that repeats this analysis, with no path of the user's computer."""
    typed = vars(arguments) | {"method": study.method, "seed": study.seed}
    typed["wide"] = arguments.wide or None
    flags = [as_flag(name, typed[name]) for name in OPTIONS if typed[name] is not None]
    return " ".join(["hetanova analyze", quoted(Path(arguments.file).name), *flags])
