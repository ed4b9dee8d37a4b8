"""The sheets of a workbook as rows of cells."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from randlab.cli.reading._types import Cell, ReadError, Row, Table

# Zip archives (xlsx, xlsb and ods), and the older xls.
SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
MOST_UNPACKED_BYTES = 1_000_000_000
# A sheet is held as a full rectangle, however few of its cells are used.
MOST_CELLS = 30_000_000
LAST_CELL = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)


def sheet_tables(data: bytes, wanted: str | None) -> Iterator[tuple[str, Table]]:
    """The wanted sheet, or else every visible one, with its name."""
    try:
        if data.startswith(b"PK"):
            _check_size(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        if wanted is None:
            names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        else:
            names = [sheet.name for sheet in sheets if sheet.name.casefold() == wanted.casefold()]
            if not names:
                known = ", ".join(sheet.name for sheet in sheets)
                raise ReadError(f"there is no sheet '{wanted}'; the sheets are {known}")
        for name in names:
            grid = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield name, Table(_rows(grid), None, [])
    except DAMAGE as error:
        raise ReadError(f"this is a damaged or locked workbook, or none at all: {error}") from None


def _check_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise ReadError(f"the workbook unpacks to over {MOST_UNPACKED_BYTES // 10**6:,} MB")
        for name in archive.namelist():
            with archive.open(name) as member:
                last = LAST_CELL.search(member.read(4096))
            if last:
                columns = sum(26**i * (letter - 64) for i, letter in enumerate(last[1][::-1]))
                if columns * int(last[2]) > MOST_CELLS:
                    raise ReadError(f"a sheet spans over {MOST_CELLS:,} cells; save it as CSV")


def _rows(grid: list[list[Any]]) -> Iterator[Row]:
    for line, row in enumerate(grid, start=1):
        if row.count("") < len(row):
            yield line, [cell if type(cell) is float else _as_cell(cell) for cell in row]


def _as_cell(value: object) -> Cell:
    if type(value) is int:
        return float(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(value)
