"""The binary workbooks, xls and xlsb, which calamine reads in a process of its own.

A damaged file, or one stray cell, can make calamine ask for gigabytes or abort.
"""

import datetime
import io
import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from randlab.cli.reading._types import Cell, ReadError
from randlab.cli.reading.sheets._common import Sheet, damaged, duration_text

WORKER = Path(__file__).with_name("_calamine_worker.py")
# A duration of a day or more arrives as a date in the first year of the workbook's calendar.
DAY_ZERO = {1900: datetime.datetime(1899, 12, 30), 1904: datetime.datetime(1904, 1, 1)}
# Excel counts a 29 February 1900, so earlier dates are a day nearer to its day zero.
AFTER_FALSE_LEAP_DAY = datetime.datetime(1900, 3, 1)


def binary_sheets(data: bytes) -> Iterator[Sheet]:
    command = [sys.executable, "-P", str(WORKER)]
    done = subprocess.run(command, input=data, capture_output=True, check=False)
    if done.returncode:
        if b"memory" in done.stderr.lower():
            raise ReadError("a sheet needs too much memory; delete stray cells, or save it as CSV")
        last_line = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        if last_line.startswith(("ImportError", "ModuleNotFoundError")):
            raise ReadError(f"this format needs python-calamine, which cannot load: {last_line}")
        if "Panic" in last_line:
            raise damaged("it may hold an impossible date")
        raise damaged(last_line.partition(": ")[2] or last_line)
    output = io.BytesIO(done.stdout)
    while output.tell() < len(done.stdout):
        name, is_visible, rows = pickle.load(output)
        cells = ((line, [*map(_cell, row)]) for line, row in rows)
        yield Sheet(name, is_visible, cells, hides_errors=True)


def _cell(value: object) -> Cell:
    if type(value) is float or type(value) is int:
        return float(value)
    if isinstance(value, datetime.timedelta):
        return duration_text(value.total_seconds(), False)
    if isinstance(value, datetime.date) and value.year in DAY_ZERO:
        date = datetime.datetime.fromisoformat(value.isoformat())
        since = date - DAY_ZERO[value.year] - datetime.timedelta(date < AFTER_FALSE_LEAP_DAY)
        return duration_text(since.total_seconds(), False)
    return str(value)
