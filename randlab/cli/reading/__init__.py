"""Reading a column of measurements from a file as people really save it.

A file gives the values that its clean form would, or a `ReadError` that names the doubt. It goes
through four stages, and `_column` joins the last two:

1. decode: `_decoding`
2. split into rows of cells: `_delimited`, or `sheets` for a workbook
3. find the table: `_layout` finds its header, `_choice` its column, and `_body` that column's cells
4. read the column by one convention: `_convention`, `_gaps` and `_left_out`

`_cells` and `_timestamps` say what a single cell means.
"""

import contextlib
import functools
import io
import os
import sys
from collections.abc import Callable, Iterator
from typing import BinaryIO

import numpy as np

from randlab.cli.reading import _types
from randlab.cli.reading._arrays import array_column
from randlab.cli.reading._column import extract
from randlab.cli.reading._decoding import decode
from randlab.cli.reading._delimited import text_table
from randlab.cli.reading._options import add_options, options_from
from randlab.cli.reading._types import Column, NoDataError, Options, ReadError, quoted
from randlab.cli.reading.sheets import SIGNATURES, sheet_tables

__all__ = [
    "Column",
    "Options",
    "ReadError",
    "add_options",
    "options_from",
    "quoted",
    "read_column",
    "read_text",
]


def read_column(
    path: str, options: Options, *, exact: bool = False, progress: _types.Progress | None = None
) -> Column:
    """The measurements in one column of a text file, a workbook or a .npy file.

    With `exact`, they must be plain values: censored cells are refused, and neither --counts nor
    --gaps is offered.
    """
    if options.gaps and (options.counts or options.flags):
        raise ReadError("--gaps and --counts cannot be used together, nor --gaps and flags")
    from_table = functools.partial(extract, options=options, exact=exact, progress=progress)
    with _opened(path) as file:
        start = file.read(len(np.lib.format.MAGIC_PREFIX))
        file.seek(0)
        if start.startswith(SIGNATURES):
            return _from_workbook(file, options, from_table)
        if options.sheet is not None:
            raise ReadError("--sheet is for a workbook, and this is none")
        if start == np.lib.format.MAGIC_PREFIX:
            return array_column(file, options)
        return from_table(text_table(decode(file, options), options))


def read_text(path: str, options: Options) -> str:
    """A file's text, in whatever encoding it has."""
    with _opened(path) as file:
        return "".join(decode(file, options).chunks())


@contextlib.contextmanager
def _opened(path: str) -> Iterator[BinaryIO]:
    """A file that can be read more than once, and whose name goes into every error."""
    name = "standard input" if path == "-" else path
    try:
        with (
            contextlib.nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as source
        ):
            is_plain = path != "-" and os.path.isfile(path)
            file = source if is_plain else io.BytesIO(source.read(_types.MOST_BYTES + 1))
            size = file.seek(0, os.SEEK_END)
            if size > _types.MOST_BYTES:
                raise ReadError(f"the file is over {_types.MOST_BYTES // 10**6} MB; use a part")
            if not size:
                raise ReadError("the file is empty")
            file.seek(0)
            yield file
    except ReadError as error:
        raise ReadError(f"{name}: {error}") from None
    except MemoryError:
        raise ReadError(f"{name}: there is not enough memory to read it; use a part") from None


def _from_workbook(
    file: BinaryIO, options: Options, from_table: Callable[[_types.Table], Column]
) -> Column:
    columns, errors = {}, {}
    for name, table in sheet_tables(file, options.sheet):
        try:
            columns[name] = from_table(table)
        except NoDataError as error:
            errors[name] = error
        except ReadError as error:
            raise ReadError(f"sheet '{name}': {error}") from None
    if not columns:
        reasons = (f"sheet '{name}': {error}" for name, error in errors.items())
        raise ReadError("; ".join(reasons) or "the workbook has no visible sheet")
    # A lone number on a sheet of notes is not data.
    names = [name for name, column in columns.items() if column.values.size > 1] or list(columns)
    if len(names) > 1:
        raise ReadError(f"several sheets hold numbers: {', '.join(names)}; choose with --sheet")
    column = columns[names[0]]
    if len(columns) + len(errors) > 1:
        column.notes.append(f"The numbers are from the sheet '{names[0]}'.")
    return column
