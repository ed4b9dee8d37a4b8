"""Recognising a table of values and how often each occurred."""

import itertools
import re
from typing import NamedTuple

from randlab.cli.reading._cells import RANGE, read_as, read_either
from randlab.cli.reading._layout import Layout, cell_at
from randlab.cli.reading._types import Cell

NAMES_COUNTS = re.compile(
    r"(.*\W|.*_)?(counts?|freq\.?|frequency|frequencies|occurrences|tally|observed)(\W.*)?|n|f|obs"
    r"|anzahl|häufigkeit|effectifs?|fréquence|frecuencia|frequenza|aantal|частота|度数|频数",
    re.IGNORECASE,
)
NAMES_A_ROW = re.compile(
    r"(.*[\W_])?(id|index|idx|no\.?|nr\.?|row|obs|observation|sample|trial|run|rep|replicate|case"
    r"|item|step|period|interval|t|time|second|minute|hour|day|week|month|quarter|year|batch|lot"
    r"|patient|subject|participant|person|student|customer|machine|unit|order|job|call)"
    r"|row.?\w*|ids|names?|i|#|unnamed: 0|",
    re.IGNORECASE,
)
# Rows are numbered under a singular, such as "machine". Values go by a plural, or by one of these.
NAMES_VALUES = re.compile(
    r"(.*[\W_])?(value|outcome|result|face|die|dice|roll|digit|score|rating|grade|size|length|age"
    r"|sum|total|quantity|demand|children|people|k|[a-z]{2,}[^\Wsui]s)|(number|no\.?|#) of .*",
    re.IGNORECASE,
)
# Fewer rows than these rise and fall like a histogram too often by chance.
LEAST_ROWS_OF_A_HISTOGRAM = 4
MOST_ROWS_OF_A_SHORT_TALLY = 30
# A histogram climbs once and comes down once, give or take noise, and thins out at its end.
MOST_WIGGLE, THIN_END = 1.3, 0.25
# A table with more columns of numbers holds no frequencies, and its pairs would be slow to try.
MOST_COLUMNS = 12


class FrequencyTable(NamedTuple):
    """The columns of values and of counts. Unless `is_likely`, they may as well be plain data."""

    values: int
    counts: int
    is_likely: bool


def find_frequencies(layout: Layout, chosen: int | None) -> FrequencyTable | None:
    """The likeliest table of frequencies, unless the user chose something else in the table."""
    if len(layout.columns) > MOST_COLUMNS:
        return None
    tables = (
        _as_frequencies(layout, values, counts)
        for values, counts in itertools.permutations(layout.columns, 2)
        if counts in layout.numeric
        # Nobody wants a law for 0, 1, 2, 3, but any other column that was asked for may be data.
        if chosen is None or (chosen == values and _is_ladder(layout, values))
    )
    return max(filter(None, tables), key=lambda table: table.is_likely, default=None)


def _is_ladder(layout: Layout, column: int) -> bool:
    """Whether the column runs through whole numbers or classes, each once."""
    readings = list(filter(None, map(read_either, layout.filled(column))))
    ranges = sorted((reading.value, reading.top) for reading in readings if reading.bound == RANGE)
    are_apart = all(top <= low for (_, top), (low, _) in itertools.pairwise(ranges))
    return layout.is_counter(column) or (bool(ranges) and are_apart)


def _as_frequencies(layout: Layout, values: int, counts: int) -> FrequencyTable | None:
    rows = layout.rows[layout.start :]
    cells = ((read_either(cell_at(row, values)), cell_at(row, counts)) for row in rows)
    pairs = [(value, _as_count(count)) for value, count in cells if value and read_either(count)]
    heights = [count for _, count in pairs if count is not None]
    is_tally = 2 <= len(pairs) == len(heights) == len({value for value, _ in pairs})
    if not is_tally or layout.holds_times_of_day(values):
        return None
    # Codes like 3B and 555-4205 only look like amounts and classes.
    may_be_codes = any(value.has_suffix or value.bound == RANGE for value, _ in pairs)
    if may_be_codes and values not in layout.numeric and not _is_ladder(layout, values):
        return None
    steps = [value.value for value, _ in pairs]
    values_name, counts_name = layout.name(values), layout.name(counts)
    is_short = len(pairs) <= MOST_ROWS_OF_A_SHORT_TALLY
    # Without names, rows numbered from 1 are just rows.
    is_numbering = layout.is_counter(values) and (
        NAMES_A_ROW.fullmatch(values_name) if layout.names else steps[0] != 0
    )
    if NAMES_COUNTS.fullmatch(counts_name):
        # In a table headed n and count, the values come first.
        if values > counts and NAMES_COUNTS.fullmatch(values_name):
            return None
        table = FrequencyTable(values, counts, not is_numbering)
        return table if is_short or not is_numbering else None
    is_sorted = values in layout.numeric and steps == sorted(steps)
    if layout.is_counter(counts) or not (is_sorted or _is_ladder(layout, values)):
        return None
    if is_numbering:
        return FrequencyTable(values, counts, False) if is_short and not layout.names else None
    # A column of row numbers that starts from 0 has no name, or one like "index".
    has_values = layout.names and (steps[0] == 0 or NAMES_VALUES.fullmatch(values_name))
    is_likely = bool(has_values and is_short and any(heights)) or _is_histogram(heights)
    return FrequencyTable(values, counts, is_likely) if is_likely or is_short else None


def _is_histogram(heights: list[float]) -> bool:
    peak, last = max(heights), heights[-1]
    climb = sum(abs(b - a) for a, b in itertools.pairwise(heights))
    is_smooth = climb <= MOST_WIGGLE * (2 * peak - heights[0] - last)
    return len(heights) >= LEAST_ROWS_OF_A_HISTOGRAM and is_smooth and last < THIN_END * peak


def _as_count(cell: Cell) -> float | None:
    readings = filter(None, (read_as(cell, mark) for mark in ".,"))
    sizes = (reading.value for reading in readings if not (reading.unit or reading.bound))
    return next((size for size in sizes if size >= 0 and size.is_integer()), None)
