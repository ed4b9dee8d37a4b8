"""One column of a table, and an account of the cells left out."""

import functools
import itertools
import math
import re
import statistics
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from randlab.cli.reading._cells import is_blank, is_label, read, why_not
from randlab.cli.reading._layout import Layout, cell_at, extent, is_comment
from randlab.cli.reading._numbers import to_numbers
from randlab.cli.reading._types import (
    MOST_ROWS,
    Cell,
    Column,
    LeftOut,
    NoDataError,
    Options,
    ReadError,
    Row,
    Table,
    quoted,
)

HEAD_ROWS = 300
ALL_COLUMNS = "all"
SUMMARY = re.compile(
    r"\W*(.+ total|(sub-?)?totale?s?|sum|summe|gesamt|somme|suma|итого|合計|合计|합계"
    r"|mean|average|avg|mittelwert|moyenne|median"
    r"|min(imum)?|max(imum)?|count|sd|std\.? ?(dev)?|variance)\W*",
    re.IGNORECASE,
)
# With fewer values, the last could be the sum of the others by chance.
LEAST_FOR_UNLABELLED_TOTAL = 4
LEAST_FOR_A_ROW_OF_DATA = 4


def extract(table: Table, options: Options) -> Column:
    head = list(itertools.islice(table.rows, HEAD_ROWS))
    notes = list(table.notes)
    rows: Iterator[Row] = table.rows
    if options.column == ALL_COLUMNS or (options.column is None and _is_one_row(head)):
        rows = _one_cell_to_a_row(itertools.chain(head, rows))
        head, wanted = list(itertools.islice(rows, HEAD_ROWS)), None
        notes.append("The numbers are read row by row.")
    else:
        wanted = options.column
    layout = Layout(head, table.delimiter, wanted)
    index, header = layout.choose()
    names = layout.names(header)
    name = str(cell_at(names, index)) or f"column {index + 1}"
    if skipped := [row for i, (_, row) in enumerate(head[: layout.start]) if i != header]:
        last = quoted(" ".join(map(str, skipped[-1])))
        notes.append(f"Titles or units above the data: {len(skipped)}, the last being {last}.")

    body = itertools.chain(head[layout.start :], rows)
    lines, cells, labels = _gather(body, index, layout, names)
    neighbours = [cell for row in layout.typical for i, cell in enumerate(row) if i != index]
    values, number_notes = to_numbers(cells, lines, neighbours, table.delimiter, options.decimal)

    reasons = {int(i): why_not(cells[i]) for i in np.flatnonzero(~np.isfinite(values))}
    if table.delimiter is None:
        reasons |= {i: "empty or an error" for i, why in reasons.items() if why == "empty"}
    reasons |= dict.fromkeys(_summary_rows(values, labels), "total or summary")
    left_out: dict[str, LeftOut] = {}
    for i, reason in reasons.items():
        left_out.setdefault(reason, LeftOut(reason, 0, lines[i], str(cells[i]))).count += 1
    values = np.delete(values, list(reasons))
    if not values.size:
        example = f"; line {lines[0]} holds {quoted(cells[0])}" if cells else ""
        raise NoDataError(f"there are no numbers in {quoted(name)}{example}")
    return Column(name, values, list(left_out.values()), notes + number_notes)


def _is_one_row(head: list[Row]) -> bool:
    """Whether the file is a list of numbers on one line."""
    cells = head[0][1] if len(head) == 1 else ()
    return len(cells) >= LEAST_FOR_A_ROW_OF_DATA and not any(map(is_label, cells[1:]))


def _one_cell_to_a_row(rows: Iterable[Row]) -> Iterator[Row]:
    for line, cells in rows:
        if not is_comment(cells):
            yield from ((line, [cell]) for cell in cells if not is_blank(cell))


def _gather(
    body: Iterable[Row], index: int, layout: Layout, names: list[str]
) -> tuple[list[int], list[Cell], dict[int, str]]:
    """The column's line numbers and cells, and the labels of rows that may be summaries."""
    lines: list[int] = []
    cells: list[Cell] = []
    labels = {}
    by_spaces = layout.delimiter == " "
    if by_spaces and names and extent(names) != layout.width and layout.width > 1:
        raise ReadError(
            f"spaces split the header into {extent(names)} names, but the rows into "
            f"{layout.width} cells; save the file with commas or tabs, or pass --delimiter"
        )
    width = len(names) if len(names) > 1 and not by_spaces else layout.width
    if not names and not by_spaces:
        width = statistics.mode(map(len, layout.typical))
    for line, row in itertools.islice(body, MOST_ROWS + 1):
        label = row[0] or next(filter(None, row), "")
        if isinstance(label, str) and not label[:1].isdigit():
            if label[:1] == "#" and is_comment(row) and (by_spaces or not any(map(read, row))):
                continue
            if _is_summary_label(label[:60]):
                labels[len(cells)] = label
            elif lines and line > lines[-1] + 1:
                _refuse_second_table(line, row, layout)
        if len(row) != width and layout.delimiter and len(cells) not in labels:
            _refuse_misaligned(line, row, width, by_spaces)
        lines.append(line)
        cells.append(cell_at(row, index))
    if len(cells) > MOST_ROWS:
        raise ReadError(f"there are more than {MOST_ROWS:,} rows; use a part of the file")
    return lines, cells, labels


@functools.lru_cache(maxsize=4096)
def _is_summary_label(label: str) -> bool:
    return SUMMARY.fullmatch(label) is not None


def _refuse_second_table(line: int, row: Sequence[Cell], layout: Layout) -> None:
    filled = row[layout.first_column : layout.width]
    is_header = len(filled) > 1 and extent(row) == layout.width and all(map(is_label, filled))
    if is_header and not any(row == layout.rows[header] for header in layout.headers):
        raise ReadError(f"a second table begins on line {line}; keep one table to a file")


def _refuse_misaligned(line: int, row: Sequence[Cell], width: int, by_spaces: bool) -> None:
    """A cell too many may shift the column, and so may one too few between spaces."""
    size = extent(row)
    if (size > width or (by_spaces and size < width)) and any(map(read, row)):
        raise ReadError(
            f"line {line} has {size} cells where the table has {width}; put quotes around any "
            "cell that holds the delimiter, or pass --delimiter"
        )


def _summary_rows(values: NDArray[np.float64], labels: dict[int, str]) -> list[int]:
    """Rows that hold a total, or that close the table under a label such as "Mean"."""
    present = np.flatnonzero(np.isfinite(values))
    closing = list(itertools.takewhile(labels.__contains__, map(int, present[::-1])))
    # A label that also occurs among the data is a category, as in good, average and poor.
    earlier = {label for i, label in labels.items() if i < min(closing, default=0)}
    found = {i for i in closing if labels[i] not in earlier}
    # Max is a person too, unless his value repeats one above.
    found -= {i for i in found if labels[i] in ("Max", "Min") and values[i] not in values[:i]}

    start = 0
    for i in labels:
        if i - start > 1 and math.isclose(np.nansum(values[start:i]), values[i], rel_tol=1e-6):
            found.add(i)
        start = i + 1
    kept = np.setdiff1d(present, list(found), assume_unique=True)
    if not found and kept.size >= LEAST_FOR_UNLABELLED_TOTAL:
        others, last = values[kept[:-1]], values[kept[-1]]
        # Small counts add up by chance, so they need a total that dwarfs them.
        striking = (others % 1).any() or last > 5 * np.abs(others).max()
        if striking and last and math.isclose(others.sum(), last, rel_tol=1e-9):
            found.add(int(kept[-1]))
    return sorted(found)
