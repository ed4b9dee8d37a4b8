"""Where a table's titles end, which row names its columns, and which column is wanted."""

import itertools
import re
import statistics
import unicodedata
from collections.abc import Sequence

from randlab.cli.reading._cells import is_blank, is_label, read
from randlab.cli.reading._types import Cell, NoDataError, ReadError, Row, quoted

MOST_NAMES_LISTED = 12
MOST_DETAILS = 40
BRACKETED = re.compile(r"[(\[].*[)\]]")
# "about 1.25" is a spoilt measurement, not the name of a column.
SPOILT_NUMBER = re.compile(r"([a-z.]+ |\W+)?-?\d+[.,]\d+\b.*|(about|approx\.?|ca\.?|[~<>≈]) ?\d+")


def cell_at(cells: Sequence[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""


def extent(cells: Sequence[Cell]) -> int:
    """The number of cells up to the last that is not blank."""
    return next((i + 1 for i in reversed(range(len(cells))) if not is_blank(cells[i])), 0)


def is_comment(cells: Sequence[Cell]) -> bool:
    first = cells[0]
    if not (isinstance(first, str) and first.startswith("#") and is_label(first)):
        return False
    # A row that starts with "#101" and goes on with numbers is data.
    return first[1:2] in ("", " ", "#") or not any(map(read, cells))


def name_of(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else " ".join(cell.removeprefix("# ").split())


def _key(name: str) -> str:
    """A name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


class Layout:
    """The shape of a table, judged from its first rows.

    Attributes
    ----------
    numeric : list of int
        The columns that hold mostly numbers.
    headers : list of int
        The rows above the data that may name columns, the likeliest first.
    start : int
        The first row below all titles and headers.
    """

    def __init__(self, head: list[Row], delimiter: str | None, wanted: str | None) -> None:
        self.lines = [line for line, _ in head]
        self.rows = [cells for _, cells in head]
        self.delimiter, self.wanted = delimiter, wanted
        data = [row for row in self.rows if not is_comment(row) and any(map(read, row))]
        if not data:
            example = f"; the last line holds {quoted(self.rows[-1][-1])}" if head else ""
            raise NoDataError(f"there are no numbers{example}")
        self.typical = data[len(data) // 3 :]
        self.width = statistics.mode(map(extent, reversed(self.typical)))
        columns = range(max(map(extent, self.typical)))
        self.numeric = [i for i in columns if self._is_numeric(i)]
        self.first_column = min(i for i in columns if self._filled(i))
        self.start = 0
        headers: list[int] = []
        for index, row in enumerate(self.rows):
            if self._is_header(row, first=not headers):
                headers.append(index)
                self.start = index + 1
            elif self._is_title(index, below_labels=bool(headers)):
                self.start = index + 1
            elif any(read(cell_at(row, i)) for i in self.numeric):
                break
        self.headers = sorted(headers, key=self._likelihood, reverse=True)

    def _filled(self, column: int) -> list[Cell]:
        cells = (cell_at(row, column) for row in self.typical)
        return [cell for cell in cells if not is_blank(cell)]

    def _is_numeric(self, column: int) -> bool:
        cells = self._filled(column)
        return sum(1 for cell in cells if read(cell)) >= max(1, sum(map(is_label, cells)))

    def _is_header(self, row: Sequence[Cell], first: bool) -> bool:
        if extent(row) == self.first_column + 1 < self.width and not self._lacks_row_names(row):
            return False
        cells = [cell_at(row, i) for i in self.numeric]
        numbers = [reading.point for reading in map(read, cells) if reading]
        labels = [str(cell) for cell in cells if is_label(cell)]
        if self._lacks_row_names(row) and all(map(is_label, row)):
            return True
        if labels and not numbers:
            return not all(map(self._is_spoilt, labels)) or is_comment(row)
        # Columns may be named by years, or by pandas: an empty corner, then 0, 1, ...
        if not first or is_comment(row) or extent(row) < self.width or not numbers:
            return False
        if is_blank(row[0]) and self.first_column == 0 and numbers == list(range(len(row) - 1)):
            return True
        years = all(number in range(1800, 2200) for number in numbers)
        return years and (bool(labels) or self._no_years_below()) and len(numbers) > 1

    def _no_years_below(self) -> bool:
        readings = (read(cell_at(other, self.numeric[-1])) for other in self.typical)
        return not any(reading and 1800 <= reading.point < 2200 for reading in readings)

    def _lacks_row_names(self, row: Sequence[Cell]) -> bool:
        """Whether this may be a header from R, which gives the column of row names no name."""
        return self.delimiter in (" ", "\t") and extent(row) == len(row) == self.width - 1

    def _is_title(self, index: int, below_labels: bool) -> bool:
        """Whether the row is a comment, a title, or a detail such as "Samples: 200"."""
        row = self.rows[index]
        first = cell_at(row, self.first_column)
        if is_comment(row) or (is_label(first) and str(first).rstrip().endswith((":", "="))):
            return True
        if not any(map(is_label, row[: self.first_column + 1])) or self._is_spoilt(first):
            return False
        if extent(row) != self.width:
            return self.first_column in self.numeric or self._header_follows(index, False)
        # It is as wide as the data, and so it is data unless it shows otherwise.
        if not below_labels and self.first_column in self.numeric and self.width <= 2:
            return True
        is_odd = self._has_fractions(self.typical) and not self._has_fractions([row])
        return (not below_labels or is_odd) and self._header_follows(index, True)

    def _has_fractions(self, rows: list[Sequence[Cell]]) -> bool:
        readings = (read(cell_at(row, i)) for row in rows for i in self.numeric)
        return any(reading and not reading.point.is_integer() for reading in readings)

    def _header_follows(self, index: int, after_blank_line: bool) -> bool:
        return any(
            extent(row) == self.width
            and all(map(is_label, row[self.first_column : self.width]))
            and (self.lines[at] > self.lines[at - 1] + 1 or not after_blank_line)
            and row not in self.rows[:index]
            for at, row in enumerate(self.rows[index + 1 : index + MOST_DETAILS], start=index + 1)
        )

    def _is_spoilt(self, cell: Cell) -> bool:
        return cell != self.wanted and SPOILT_NUMBER.fullmatch(str(cell)) is not None

    def _likelihood(self, index: int) -> tuple[bool, int, bool, int]:
        """Names are the fullest row. Titles are set apart above them, and units follow them."""
        row = self.rows[index]
        names = [name for name in self.names(index) if name]
        is_units = all(map(BRACKETED.fullmatch, names))
        gapless = self.lines[self.start - 1] - self.lines[index] == self.start - 1 - index
        is_detail = str(row[0]).rstrip().endswith(":") or is_comment(row)
        order = index if self.width == self.first_column + 1 or is_detail else -index
        return not (is_units or is_detail), min(len(names), self.width), gapless, order

    def names(self, header: int | None) -> list[str]:
        if header is None:
            return []
        row = self.rows[header]
        if self.delimiter == " " and row[0] == "#" and extent(row) > self.width:
            row = row[1:]
        shifted = self._lacks_row_names(row) and (self.delimiter == " " or self._is_counter(0))
        return [""] * shifted + [name_of(cell) for cell in row]

    def choose(self) -> tuple[int, int | None]:
        """The wanted column, and the row that names it."""
        wanted = self.wanted
        header = self.headers[0] if self.headers else None
        if wanted is None:
            return self._only_measurements(header), header
        unitless = re.compile(r"\s*[(\[].*")
        for form in (str.strip, _key, lambda name: _key(unitless.sub("", name))):
            for row in self.headers:
                found = [i for i, name in enumerate(self.names(row)) if form(name) == form(wanted)]
                if len(found) == 1 and form(wanted):
                    return found[0], row
                if found and form(wanted):
                    numbers = " or ".join(str(i + 1) for i in found)
                    raise ReadError(f"several columns are '{wanted}'; pass --column {numbers}")
        columns = range(self.first_column, max(self.width, len(self.names(header))))
        if wanted.isdecimal() and int(wanted) - 1 in columns:
            return int(wanted) - 1, header
        raise NoDataError(f"there is no column '{wanted}'; there are {self._list(columns, header)}")

    def _only_measurements(self, header: int | None) -> int:
        candidates = self.numeric
        for is_unlikely in (self._is_counter, self._is_clock):
            candidates = [i for i in candidates if not is_unlikely(i)] or candidates
        if not candidates:
            raise NoDataError("no column holds mostly numbers")
        if len(candidates) > 1:
            listed = self._list(candidates, header)
            raise ReadError(f"several columns hold numbers: {listed}; choose with --column")
        if len(self.typical[-1]) > 1 and len(self.typical) > 2 and self._is_counter(candidates[0]):
            listed = self._list(candidates, header)
            raise NoDataError(f"only column {listed} holds numbers, and it just counts the rows")
        return candidates[0]

    def _is_counter(self, column: int) -> bool:
        values = [reading.point for reading in map(read, self._filled(column)) if reading]
        steps = {b - a for a, b in itertools.pairwise(values)}
        return steps == {1} and values[0].is_integer()

    def _is_clock(self, column: int) -> bool:
        cells = [cell for cell in self._filled(column) if ":" in str(cell)]
        times = [reading.point for reading in map(read, cells) if reading]
        return len(times) > 1 and times == sorted(times)

    def _list(self, columns: Sequence[int], header: int | None) -> str:
        names = self.names(header)
        listed = [quoted(names[i]) if cell_at(names, i) else str(i + 1) for i in columns]
        more = ", ..." if len(listed) > MOST_NAMES_LISTED else ""
        return ", ".join(listed[:MOST_NAMES_LISTED]) + more
