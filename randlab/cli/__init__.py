"""The `randlab` command. Each subcommand is a module with `configure` and `run`."""

import argparse
import errno
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

import randlab
from randlab.cli import _bench, _fit, _list, _sample, _stream, _test
from randlab.cli._output import tell

COMMANDS = {
    "list": _list,
    "sample": _sample,
    "test": _test,
    "stream": _stream,
    "fit": _fit,
    "bench": _bench,
}
ERROR_STATUS = 2
INTERRUPTED_STATUS = 130
USER_ERRORS = (ValueError, TypeError, OverflowError, RuntimeError, ImportError, MemoryError)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.simplefilter("default", RuntimeWarning)
            warnings.showwarning = lambda message, *_, **__: tell(f"warning: {message}")
            status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return INTERRUPTED_STATUS
    except OSError as error:
        is_windows_pipe = sys.platform == "win32" and error.errno == errno.EINVAL
        if isinstance(error, BrokenPipeError) or (is_windows_pipe and error.filename is None):
            # Python flushes once more on exit, and would complain of the same pipe.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        place = f"{error.filename}: " if error.filename else ""
        tell(f"error: {place}{error.strerror or error}")
    except USER_ERRORS as error:
        tell(f"error: {str(error) or type(error).__name__}")
    return ERROR_STATUS


def _dispatch(argv: list[str]) -> int:
    parser = _Parser(
        prog="randlab",
        description="Draw, test and fit random numbers.",
        epilog="Run 'randlab COMMAND --help' for a command's options and examples.",
    )
    parser.add_argument("--version", action="version", version=f"randlab {randlab.__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, command in COMMANDS.items():
        summary, _, examples = (command.__doc__ or "").partition("\n\n")
        subparser = subparsers.add_parser(
            name,
            help=summary[:1].lower() + summary[1:-1],
            description=summary,
            epilog=examples,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        command.configure(subparser)
    if argv and argv[0] in COMMANDS:
        # Only a parser without subcommands lets NAME=VALUE stand after an option.
        arguments = subparsers.choices[argv[0]].parse_intermixed_args(argv[1:])
        return int(COMMANDS[argv[0]].run(arguments))
    parser.parse_args(argv)
    parser.print_help()
    return 0
