"""The cells of a column, gathered from the rows below the header."""

import functools
import itertools
import re
import statistics
from collections.abc import Callable, Iterable, Iterator, Sequence

from randlab.cli.reading._cells import is_label, read
from randlab.cli.reading._choice import Choice
from randlab.cli.reading._layout import Layout, cell_at, extent, is_comment
from randlab.cli.reading._store import Cells
from randlab.cli.reading._timestamps import any_moment, is_datum
from randlab.cli.reading._types import Cell, ReadError, Row, check_rows, quoted

SUMMARY = re.compile(
    r"[^\w<>]*(.+ total|(sub-?)?totale?s?|sum|summe|gesamt|somme|suma|итого|合計|合计|합계"
    r"|mean|average|avg|mittelwert|moyenne|median"
    r"|min(imum)?|max(imum)?|count|sd|std\.? ?(dev)?|variance)\W*",
    re.IGNORECASE,
)
SAYS_WHEN = re.compile(r"(printed|exported|generated|created|updated|saved|at):?", re.IGNORECASE)
FIXED_WIDTH = (
    "columns of fixed width, with spaces inside cells or with empty cells, cannot be told apart: "
    "save the file with commas or tabs"
)
QUOTE_THEM = "put quotes around any cell that holds the delimiter, or pass --delimiter"
LONGEST_SUMMARY_LABEL = 60
# Enough to hide Python's overhead, and few enough to stay in the processor's cache.
BATCH_ROWS = 8192


class Body:
    """The chosen cells of a table's rows.

    Attributes
    ----------
    cells, counts, flags : Cells
        The values and, if there are such columns, their counts and their flags of censoring.
    summaries : dict
        The labels of rows that may be totals or the like, by their place among the cells.
    """

    def __init__(self, layout: Layout, choice: Choice) -> None:
        self.layout, self.choice = layout, choice
        self.cells, self.counts, self.flags = Cells(), Cells(), Cells()
        self.summaries: dict[int, str] = {}
        self._by_spaces = layout.delimiter == " "
        names = layout.names
        if self._by_spaces and names and extent(names) != layout.width > 1:
            raise ReadError(
                f"spaces split the header into {extent(names)} names, but the rows into "
                f"{layout.width} cells; {FIXED_WIDTH}"
            )
        if self._by_spaces and names[:1] == [""] and choice.column == 0 and not layout.wanted:
            _refuse_loose_units(layout)
        if self._by_spaces or len(names) == 1:
            self._width = layout.width
        else:
            self._width = len(names) or statistics.mode(map(len, layout.typical))

    def gather(self, rows: Iterable[Row], tell: Callable[[int], None]) -> None:
        """Take in all the rows, and `tell` now and then how many that has been."""
        rows = self._data_rows(rows)
        column, parts, counts, flags, _ = self.choice
        while batch := list(itertools.islice(rows, BATCH_ROWS)):
            lines = [line for line, _ in batch]
            cells = [cell_at(r, column) if len(parts) == 1 else _joined(r, parts) for _, r in batch]
            self.cells.extend(lines, cells)
            for store, i in ((self.counts, counts), (self.flags, flags)):
                if i is not None:
                    store.extend(lines, [cell_at(row, i) for _, row in batch])
            check_rows(len(self.cells))
            tell(len(self.cells))

    def _data_rows(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows that are not comments, after checking their shape and noting summaries."""
        typical = self.layout.typical
        stamps_are_notes = self._by_spaces and 2 * sum(map(_ends_in_time, typical)) <= len(typical)
        place = previous = 0
        for line, row in rows:
            label = row[0] or next(filter(None, row), "")
            if isinstance(label, str) and not label[:1].isdigit():
                if label[:1] == "#" and self._is_comment(row):
                    continue
                if not label[-1:].isdigit() and _is_summary_label(label):
                    self.summaries[place] = label
                elif place and line > previous + 1:
                    self._refuse_second_table(line, row)
            if len(row) != self._width and self.layout.delimiter and place not in self.summaries:
                self._refuse_misaligned(line, row)
            if stamps_are_notes and _ends_in_time(row):
                # Spaces cut a footer's timestamp in two, and its time would pass for a duration.
                yield line, [_joined(row, range(len(row)))] * self._width
            else:
                yield line, row
            place, previous = place + 1, line

    def _is_comment(self, row: Sequence[Cell]) -> bool:
        return is_comment(row) and (self._by_spaces or not any(map(read, row)))

    def _refuse_second_table(self, line: int, row: Sequence[Cell]) -> None:
        layout = self.layout
        filled = row[layout.first_column : layout.width]
        is_header = len(filled) > 1 and extent(row) == layout.width and all(map(is_label, filled))
        if not is_header or any(is_datum(cell_at(row, i)) for i in layout.numeric):
            return
        if not any(row == layout.rows[header] for header in layout.headers):
            raise ReadError(f"a second table begins on line {line}; keep one table to a file")

    def _refuse_misaligned(self, line: int, row: Sequence[Cell]) -> None:
        """A cell too many may shift the column, and so may one too few between spaces."""
        size, width = extent(row), self._width
        if (size > width or (self._by_spaces and size < width)) and any(map(read, row)):
            advice = FIXED_WIDTH if self._by_spaces else QUOTE_THEM
            raise ReadError(f"line {line} has {size} cells where the table has {width}; {advice}")


def _refuse_loose_units(layout: Layout) -> None:
    """Below one name, lines like "3 miles" and "80 yards" are amounts, not two columns."""
    cells = (str(cell_at(row, 1)) for row in layout.rows[layout.start :] if read(row[0]))
    words = list({cell.lower().removesuffix("s"): cell for cell in cells if cell}.values())
    if layout.width == 2 and len(words) > 1:
        raise ReadError(
            f"the numbers are followed by {quoted(words[0])} and {quoted(words[1])}; if those are "
            "units, convert them to one, and otherwise pass --column 1"
        )


def _joined(row: Sequence[Cell], columns: Iterable[int]) -> str:
    return " ".join(str(cell_at(row, i)) for i in columns).strip()


def _ends_in_time(row: Sequence[Cell]) -> bool:
    """Whether the last two cells are like "2026-03-02 10:00" or "Printed 10:00"."""
    if len(row) < 2 or ":" not in str(row[-1]):
        return False
    return bool(any_moment(row[-2]) or SAYS_WHEN.fullmatch(str(row[-2])))


@functools.lru_cache(maxsize=4096)
def _is_summary_label(label: str) -> bool:
    return SUMMARY.fullmatch(label[:LONGEST_SUMMARY_LABEL]) is not None
