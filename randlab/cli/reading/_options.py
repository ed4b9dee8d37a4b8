"""The command's options that settle how a file is read."""

import argparse
import dataclasses

from randlab.cli.reading._types import Options

TIME_FORMATS = ("m:ss", "h:mm", "seconds", "dmy", "mdy", "ymd")
SPELLINGS = {"mm:ss": "m:ss", "hh:mm": "h:mm", "h:mm:ss": "seconds", "hh:mm:ss": "seconds"}


def add_options(parser: argparse.ArgumentParser, fitting: bool = False) -> None:
    """Add the options for any file and, if `fitting`, those for tallies and times."""
    group = parser.add_argument_group("reading a file (needed only where it is ambiguous)")
    group.add_argument(
        "--column", metavar="NAME", help="its name, its number from 1, or 'all' to read row by row"
    )
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    group.add_argument("--delimiter", metavar="CHAR", help="one character, tab, space or none")
    group.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="a point or a comma")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")
    group.add_argument(
        "--missing",
        metavar="TEXT",
        action="append",
        help="leave out cells with this text, in which * stands for anything; may be repeated",
    )
    if not fitting:
        return
    group.add_argument(
        "--counts", metavar="COLUMN", help="the column that says how often each value occurred"
    )
    flags = group.add_mutually_exclusive_group()
    flags.add_argument("--event", metavar="COLUMN", help="1 for a failure, 0 for a survivor")
    flags.add_argument("--censored", metavar="COLUMN", help="1 for a survivor, 0 for a failure")
    group.add_argument(
        "--gaps", action="store_true", help="use the times between timestamps, in seconds"
    )
    group.add_argument(
        "--time-format",
        metavar="FORM",
        type=lambda text: SPELLINGS.get(text.lower(), text.lower()),
        choices=TIME_FORMATS,
        help="m:ss or h:mm for 4:47; dmy, mdy or ymd for 01/02/03; "
        "seconds for durations that look like times of day or mix units",
    )


def options_from(arguments: argparse.Namespace) -> Options:
    """The options that were given, of those that `add_options` added."""
    names = {field.name for field in dataclasses.fields(Options)}
    return Options(**{name: value for name, value in vars(arguments).items() if name in names})
