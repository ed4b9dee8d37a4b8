"""Where a table's titles end, which row names its columns, and what each column holds."""

import itertools
import re
import statistics
from collections.abc import Callable, Sequence

from randlab.cli.reading import _cells
from randlab.cli.reading._cells import is_blank, is_label, is_year, read, read_either
from randlab.cli.reading._left_out import may_be_extreme
from randlab.cli.reading._timestamps import any_moment, is_datum
from randlab.cli.reading._types import Cell, NoDataError, Row, quoted

MOST_DETAILS = 40
BRACKETED = re.compile(r"[(\[].*[)\]]")
# "about 1.25" and "1.2X" are spoilt measurements, not the names of columns.
SPOILT_NUMBER = re.compile(
    r"([a-z.]+ |\W+)?-?\d+[.,]\d+(\b.*|\w{1,3})|(about|approx\.?|ca\.?|[~<>≈]) ?\d+"
)
SHORT_CODE = re.compile(r"\d\d?[A-Za-z]")
STARTS_WITH_A_YEAR = re.compile(r"(19|20)\d\d\b")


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


def _name_of(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else " ".join(cell.removeprefix("# ").split())


def _value_of(cell: Cell) -> float | None:
    """A measurement's value or a moment's seconds, good enough to judge a column's shape."""
    if reading := read_either(cell):
        return reading.value
    found = any_moment(cell)
    return found.seconds if found else None


class Layout:
    """The shape of a table, judged from its first rows.

    Attributes
    ----------
    numeric : list of int
        The columns that hold mostly numbers. Timestamps, ranges and cells like 8:15 count as
        numbers only in a table that has no others, and so do columns of nothing but 4G or 65+.
    others : list of int
        The remaining columns that hold mostly such cells.
    columns : list of int
        Both kinds, in order.
    headers : list of int
        The rows above the data that may name columns, the likeliest first.
    header : int or None
        The row that gives `names`: the likeliest, unless the user asks for a name in another.
    start : int
        The first row below all titles and headers.
    """

    def __init__(self, head: list[Row], delimiter: str | None, wanted: str | None) -> None:
        self.lines = [line for line, _ in head]
        self.rows = [cells for _, cells in head]
        self.delimiter, self.wanted = delimiter, wanted
        data = [row for row in self.rows if not is_comment(row) and any(map(is_datum, row))]
        if not data:
            example = f"; the last line holds {quoted(self.rows[-1][-1])}" if head else ""
            raise NoDataError(f"there are no numbers{example}")
        self._is_number = _meaning_of_number(data)
        data = [row for row in data if any(map(self._is_number, row))]
        self.typical = data[len(data) // 3 :]
        self.width = statistics.mode(map(extent, reversed(self.typical)))
        filled = [i for i in range(max(map(extent, self.typical))) if self.filled(i)]
        self.first_column = filled[0]
        numeric = [i for i in filled if self._is_mostly(i, self._is_number)]
        self.numeric = self._without_groups(numeric) or numeric
        self.columns = [i for i in filled if i in numeric or self._is_mostly(i, is_datum)]
        self.others = [i for i in self.columns if i not in self.numeric]
        self.start = 0
        headers: list[int] = []
        for index, row in enumerate(self.rows):
            is_first = not headers or (index == self.start and self._is_set_apart(index))
            if self._is_header(row, is_first):
                headers.append(index)
                self.start = index + 1
            elif self._is_title(index, below_labels=bool(headers)):
                self.start = index + 1
            elif self._numbers(row):
                break
        self.headers = sorted(headers, key=self._likelihood, reverse=True)
        self.header: int | None = None
        self.names: list[str] = []
        if headers:
            self.use_header(self.headers[0])

    def _without_groups(self, columns: list[int]) -> list[int]:
        """The columns that measure, judged by the full rows below the header."""
        rows = [row for row in self.rows if extent(row) == self.width]
        top = next((i for i, row in enumerate(rows[:MOST_DETAILS]) if all(map(_is_word, row))), 0)
        # A footer such as "Page 1" shows nothing.
        has_footer = len(rows) > top + 2 and any(_is_word(cell_at(rows[-1], i)) for i in columns)
        rows = rows[top : len(rows) - has_footer]
        return [i for i in columns if not _may_name_groups(rows, i)]

    def _is_set_apart(self, index: int) -> bool:
        """Whether a lone word heads the column below it, rather than follows a name above."""
        if self.width > 1 or self.rows.count(self.rows[index]) > 1:
            return False
        line = self.lines[index]
        is_joined = self.lines[index + 1 : index + 2] == [line + 1]
        return is_joined and (self.lines[index - 1] < line - 1 or is_comment(self.rows[index - 1]))

    def filled(self, column: int) -> list[Cell]:
        """The column's typical cells, without the blank ones."""
        cells = (cell_at(row, column) for row in self.typical)
        return [cell for cell in cells if not is_blank(cell)]

    def values(self, column: int) -> list[float]:
        return [value for value in map(_value_of, self.filled(column)) if value is not None]

    def _is_mostly(self, column: int, is_kind: Callable[[Cell], object]) -> bool:
        """Whether cells of this kind are at least as many as the words in the column."""
        cells = self.filled(column)
        unlike = [cell for cell in cells if not is_kind(cell)]
        return len(cells) - len(unlike) >= max(1, sum(map(is_label, unlike)))

    def is_counter(self, column: int) -> bool:
        values = self.values(column)
        return {b - a for a, b in itertools.pairwise(values)} == {1} and values[0].is_integer()

    def holds_times_of_day(self, column: int) -> bool:
        cells = self.filled(column)
        moments = filter(None, map(any_moment, cells))
        return 2 * sum(not found.has_date for found in moments) > len(cells)

    def use_header(self, header: int) -> None:
        self.header, self.names = header, self.names_in(header)

    def name(self, column: int) -> str:
        return str(cell_at(self.names, column))

    def names_in(self, header: int) -> list[str]:
        row = self.rows[header]
        if self.delimiter == " " and row[0] == "#" and extent(row) > self.width:
            row = row[1:]
        shifted = self._lacks_row_names(row) and (self.delimiter == " " or self.is_counter(0))
        return [""] * shifted + [_name_of(cell) for cell in row]

    def _numbers(self, row: Sequence[Cell]) -> list[float]:
        cells = (cell_at(row, i) for i in self.numeric)
        return [_value_of(cell) or 0.0 for cell in cells if self._is_number(cell)]

    def _is_label(self, cell: Cell) -> bool:
        return is_label(cell) and not self._is_number(cell)

    def _is_header(self, row: Sequence[Cell], first: bool) -> bool:
        if extent(row) == self.first_column + 1 < self.width and not self._lacks_row_names(row):
            return False
        if self._lacks_row_names(row) and all(map(self._is_label, row)):
            return True
        if self._has_bound_for_name(row, first):
            return True
        numbers = self._numbers(row)
        labels = [i for i in self.numeric if self._is_label(cell_at(row, i))]
        if first and not labels and not any(map(is_datum, row)):
            labels = [i for i in self.others if is_label(cell_at(row, i))]
        if labels and not numbers:
            return not all(self._is_spoilt(row, i, not first) for i in labels) or is_comment(row)
        if not first or is_comment(row) or extent(row) < self.width or not numbers:
            return False
        if self._has_names_like_numbers(row):
            return True
        # Columns may be named by years, or by pandas: an empty corner, then 0, 1, ...
        if is_blank(row[0]) and self.first_column == 0 and numbers == list(range(len(row) - 1)):
            return True
        if len(numbers) < 2 or not all(map(is_year, numbers)):
            return False
        return bool(labels) or not any(map(is_year, self.values(self.numeric[-1])))

    def _has_bound_for_name(self, row: Sequence[Cell], first: bool) -> bool:
        """Whether a cell like "under 5s" or 65+ is asked for by name, or stands among names."""
        asked = read_either(self.wanted or "")
        if asked and not asked.is_ordinary and self.wanted in row:
            return self.typical != [row]
        cells = [str(cell_at(row, i)) for i in self.columns]
        are_words = all(
            cell[:1].isalpha() and (_is_bound(cell) or _is_word(cell)) for cell in cells
        )
        if not (are_words and any(map(may_be_extreme, cells)) and (first or len(cells) > 1)):
            return False
        below = (other for other in self.rows if other is not row)
        return not any(_is_bound(cell_at(other, i)) for other in below for i in self.numeric)

    def _has_names_like_numbers(self, row: Sequence[Cell]) -> bool:
        """Whether cells like 65+, 5K or 30d stand above columns that hold nothing of the kind."""
        readings = {i: reading for i in self.numeric if (reading := read_either(cell_at(row, i)))}
        if self.typical == [row]:
            return False
        if any(r.is_ordinary or self._has_notation(i, row) for i, r in readings.items()):
            return False
        # One bound or suffix alone is a value, and likely to be an extreme one.
        return len(readings) > 1 or any(
            not (reading.bound in _cells.BOUNDS or reading.has_suffix)
            for reading in readings.values()
        )

    def _has_notation(self, column: int, apart_from: Sequence[Cell]) -> bool:
        """Whether the column has bounds, suffixes or durations in other rows."""
        readings = (read_either(cell_at(row, column)) for row in self.rows if row is not apart_from)
        return any(
            r and (not r.is_ordinary or r.unit in (_cells.CLOCK, *_cells.SECONDS_IN))
            for r in readings
        )

    def _is_spoilt(self, row: Sequence[Cell], column: int, below_labels: bool) -> bool:
        """Whether a cell that looks like a label is really a value."""
        cell = str(cell_at(row, column))
        if cell == self.wanted:
            return False
        if below_labels and column in self.numeric and not STARTS_WITH_A_YEAR.match(cell):
            # Sorting puts the rows with a word for a value together, perhaps at the top.
            above_and_below = itertools.pairwise(cell_at(other, column) for other in self.rows)
            is_in_a_run = (cell, cell) in above_and_below
            if is_in_a_run or read_either(cell) or may_be_extreme(cell):
                return True
        if column in self.numeric and read_either(cell) and self._has_notation(column, row):
            return True
        return SPOILT_NUMBER.fullmatch(cell) is not None

    def _lacks_row_names(self, row: Sequence[Cell]) -> bool:
        """Whether this may be a header from R, which gives the column of row names no name."""
        return self.delimiter in (" ", "\t") and extent(row) == len(row) == self.width - 1

    def _is_title(self, index: int, below_labels: bool) -> bool:
        """Whether the row is a comment, a title, or a detail such as "Samples: 200"."""
        row = self.rows[index]
        first = cell_at(row, self.first_column)
        if is_comment(row) or (is_label(first) and str(first).rstrip().endswith((":", "="))):
            return True
        if not any(map(self._is_label, row[: self.first_column + 1])):
            return False
        if self._is_spoilt(row, self.first_column, below_labels):
            return False
        if extent(row) != self.width:
            return self.first_column in self.numeric or self._header_follows(index, False)
        # It is as wide as the data, and so it is data unless it shows otherwise.
        if not below_labels and self.first_column in self.numeric and self.width <= 2:
            return True
        is_odd = not self._has_fractions(row) and any(map(self._has_fractions, self.typical))
        return (not below_labels or is_odd) and self._header_follows(index, True)

    def _has_fractions(self, row: Sequence[Cell]) -> bool:
        return not all(map(float.is_integer, self._numbers(row)))

    def _header_follows(self, index: int, after_blank_line: bool) -> bool:
        return any(
            extent(row) == self.width
            and all(map(self._is_label, row[self.first_column : self.width]))
            and (self.lines[at] > self.lines[at - 1] + 1 or not after_blank_line)
            and row not in self.rows[:index]
            for at, row in enumerate(self.rows[index + 1 : index + MOST_DETAILS], start=index + 1)
        )

    def _likelihood(self, index: int) -> tuple[bool, int, bool, int]:
        """Names are the fullest row. Titles are set apart above them, and units follow them."""
        row = self.rows[index]
        names = [name for name in self.names_in(index) if name]
        is_units = all(map(BRACKETED.fullmatch, names))
        gapless = self.lines[self.start - 1] - self.lines[index] == self.start - 1 - index
        is_detail = str(row[0]).rstrip().endswith(":") or is_comment(row)
        order = index if self.width == self.first_column + 1 or is_detail else -index
        return not (is_units or is_detail), min(len(names), self.width), gapless, order


def _is_word(cell: Cell) -> bool:
    return is_label(cell) and not is_datum(cell)


def _is_bound(cell: Cell) -> bool:
    reading = read(cell)
    return reading is not None and reading.bound in _cells.BOUNDS


def _meaning_of_number(data: list[Sequence[Cell]]) -> Callable[[Cell], object]:
    """`is_datum` for a table of only timestamps, ranges or cells like 8:15, and else `read`."""
    with_numbers = [row for row in data if any(map(read, row))]
    beside = any(is_datum(cell) and not read(cell) for row in with_numbers for cell in row)
    return read if beside or 2 * len(with_numbers) >= len(data) else is_datum


def _may_name_groups(data: list[Sequence[Cell]], column: int) -> bool:
    """Whether the column has no plain number, nor anything as telling as 4m 47s or 1.2K."""
    for cell in (cell_at(row, column) for row in data):
        if reading := read(cell):
            is_amount = reading.has_suffix and not SHORT_CODE.fullmatch(str(cell))
            if reading.is_ordinary or reading.unit == _cells.SECONDS or is_amount:
                return False
    return True
