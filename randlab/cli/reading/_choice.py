"""Which of a table's columns is wanted."""

import functools
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from randlab.cli.reading._cells import SHORT_CLOCK, read_either
from randlab.cli.reading._frequencies import NAMES_A_ROW, find_frequencies
from randlab.cli.reading._gaps import is_in_order
from randlab.cli.reading._layout import Layout, cell_at
from randlab.cli.reading._timestamps import DAY, any_moment
from randlab.cli.reading._types import Cell, NoDataError, Options, ReadError, quoted

MOST_NAMES_LISTED = 12
UNIT_IN_A_NAME = re.compile(r"\s*[(\[].*")
NAMES_SHARES = re.compile(r"%|percent|pct|^cum|share|proportion|relative|expected", re.IGNORECASE)
NAMES_FLAGS = re.compile(
    r"((is|has|was|right).?)?(cens\w*|status|events?|fail\w*|dead|death|died|delta|[cde]|observed"
    r"|surviv\w*|alive|suspen\w*|churn\w*)(.?(flag|ind\w*|status|observed|occurred))?",
    re.IGNORECASE,
)
# Whether a flag is set, and whether a word says that the value is censored.
FLAGS = {word: i % 2 for i, word in enumerate("0 1 false true no yes n y f t".split())}  # noqa: SIM905
FATES = re.compile(r"(cens\w*|alive|surviv\w*|suspen\w*)|fail\w*|dead|died|death|event")


class Choice(NamedTuple):
    """Columns by their numbers from 0.

    `parts` make up each value: one column, or else a date, a time and perhaps AM or PM.
    """

    column: int
    parts: list[int]
    counts: int | None
    flags: int | None
    notes: list[str]


def choose(layout: Layout, options: Options, is_for_fitting: bool) -> Choice:
    counts = None if options.counts is None else _find(layout, options.counts, "--counts")
    flags = _find(layout, options.flags, "--event or --censored") if options.flags else None
    index = None if options.column is None else _find(layout, options.column, "--column")
    if index is None and options.gaps:
        index = _only(layout, _time_columns(layout), "times")
    is_sample = is_for_fitting and not options.gaps
    notes = []
    if is_sample and options.event is options.censored is None:
        notes = _offer_flags(layout, index, counts)
    layout.columns = [i for i in layout.columns if i != flags]
    layout.numeric = [i for i in layout.numeric if i != flags]
    notes += _offer_counts(layout, index) if is_sample and counts is None else []
    if index is None:
        index = _only(layout, _measurement_columns(layout, counts), "numbers")
    if index in (counts, flags):
        what = "counts" if index == counts else "flags"
        raise ReadError(f"the table needs one column of values and another of {what}")
    parts = _parts_of_time(layout, index) if options.gaps else [index]
    return Choice(index, parts, counts, flags, notes)


def _offer_counts(layout: Layout, chosen: int | None) -> list[str]:
    """Stop at a table that likely holds frequencies, and give a note for one that only may be."""
    if not (frequencies := find_frequencies(layout, chosen)):
        return []
    values, counts = (_list(layout, [i]) for i in (frequencies.values, frequencies.counts))
    doubt = f"{counts} may say how often each value of column {values} occurred; if so, pass"
    if frequencies.is_likely:
        raise ReadError(
            f"column {doubt} --counts {counts}, and otherwise choose the values with --column"
        )
    return [f"Column {doubt} --counts {counts}."]


def holds_timestamps(layout: Layout, column: int, times_are_wanted: bool = False) -> bool:
    """Whether the cells are moments that cannot be durations.

    Cells like 20260302 are numbers, unless times are wanted.
    """

    def is_timestamp(cell: Cell) -> bool:
        found = any_moment(cell)
        return found is not None and (
            (times_are_wanted and found.has_date) or not read_either(cell)
        )

    cells = layout.filled(column)
    return 2 * sum(map(is_timestamp, cells)) > len(cells)


def is_survivor(cell: Cell, by_event: bool) -> bool | None:
    """None for a cell that is no flag."""
    word = str(cell).strip().casefold().removesuffix(".0")
    if fate := FATES.fullmatch(word):
        return bool(fate[1])
    return FLAGS[word] != by_event if word in FLAGS else None


def _offer_flags(layout: Layout, *taken: int | None) -> list[str]:
    """Stop at a column that has both the name and the cells of flags, and note one with either."""
    notes = []
    for i in (i for i in range(layout.width) if i not in taken and layout.width > 1):
        cells = {cell_at(row, i) for row in layout.rows[layout.start :]} - {""}
        is_named = len(cells) <= 3 and NAMES_FLAGS.fullmatch(layout.name(i))
        meanings = {is_survivor(cell, True) for cell in cells}
        name = _list(layout, [i])
        offer = f"pass --event {name} if 1 is a failure, or --censored {name} if 1 is a survivor"
        if is_named and {True, False} & meanings:
            raise ReadError(f"column {name} may flag censoring; {offer}, or else --event none")
        if is_named or (meanings == {True, False} and len(layout.typical) > 2):
            notes.append(f"Column {name} is not used. If it flags censoring, {offer}.")
    return notes


def _key(name: str) -> str:
    """A name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def _find(layout: Layout, wanted: str, option: str) -> int:
    """The column of this name or number. The row that has the name becomes the header."""
    for form in (str.strip, _key, lambda name: _key(UNIT_IN_A_NAME.sub("", name))):
        for row in layout.headers if form(wanted) else ():
            found = [i for i, name in enumerate(layout.names_in(row)) if form(name) == form(wanted)]
            if len(found) == 1:
                layout.use_header(row)
                return found[0]
            if found:
                numbers = " or ".join(str(i + 1) for i in found)
                raise ReadError(f"several columns are '{wanted}'; pass {option} {numbers}")
    columns = range(layout.first_column, max(layout.width, len(layout.names)))
    if wanted.isdecimal() and int(wanted) - 1 in columns:
        return int(wanted) - 1
    raise NoDataError(f"there is no column '{wanted}'; there are {_list(layout, columns)}")


def _list(layout: Layout, columns: Sequence[int]) -> str:
    listed = [quoted(layout.name(i)) if layout.name(i) else str(i + 1) for i in columns]
    more = ", ..." if len(listed) > MOST_NAMES_LISTED else ""
    return ", ".join(listed[:MOST_NAMES_LISTED]) + more


def _only(layout: Layout, candidates: list[int], what: str) -> int:
    if not candidates:
        raise NoDataError(f"no column holds mostly {what}")
    if len(candidates) > 1:
        listed = _list(layout, candidates)
        raise ReadError(f"several columns hold {what}: {listed}; choose with --column")
    return candidates[0]


def _without(columns: list[int], *tests: Callable[[int], object]) -> list[int]:
    """The columns that each test in turn finds likely, unless it finds none."""
    for is_unlikely in tests:
        columns = [i for i in columns if not is_unlikely(i)] or columns
    return columns


def _measurement_columns(layout: Layout, counts: int | None) -> list[int]:
    def is_stray(column: int) -> bool:
        return column >= max(layout.width, len(layout.names)) and len(layout.filled(column)) == 1

    is_timestamp = functools.partial(holds_timestamps, layout)
    if counts is not None:
        return _without(
            [i for i in layout.columns if i != counts],
            is_stray,
            is_timestamp,
            lambda i: NAMES_SHARES.search(layout.name(i)),
            lambda i: layout.is_counter(i) and NAMES_A_ROW.fullmatch(layout.name(i)),
        )
    is_clock = functools.partial(_is_clock, layout)
    columns = _without(layout.numeric, is_stray, layout.is_counter, is_timestamp, is_clock)
    # Where the plain numbers only name the rows, cells like 4:47 and 10-20 are the measurements.
    are_serial = all(_is_serial_number(layout, i) for i in columns)
    if are_serial and (lengths := [i for i in layout.others if _is_short_duration(layout, i)]):
        return lengths
    if not all(map(layout.is_counter, columns)):
        return columns
    if are_serial and layout.others:
        return _without(layout.others, is_timestamp, is_clock)
    if len(columns) == 1 and len(layout.typical[-1]) > 1 and len(layout.typical) > 2:
        listed = _list(layout, columns)
        raise NoDataError(f"only column {listed} holds numbers, and it just counts the rows")
    return columns


def _is_clock(layout: Layout, column: int) -> bool:
    times = [found.seconds for found in map(any_moment, layout.filled(column)) if found]
    return len(times) > 1 and layout.holds_times_of_day(column) and times == sorted(times)


def _is_serial_number(layout: Layout, column: int) -> bool:
    cells = (cell_at(row, column) for row in layout.rows[layout.start :])
    values = [reading.value for reading in map(read_either, cells) if reading]
    return len(values) > 2 and values == sorted(set(values)) and not any(v % 1 for v in values)


def _is_short_duration(layout: Layout, column: int) -> bool:
    readings = filter(None, map(read_either, layout.filled(column)))
    is_short = any(reading.unit == SHORT_CLOCK for reading in readings)
    return is_short and not is_in_order(np.array(layout.values(column)))


def _date_columns(layout: Layout) -> list[int]:
    return [
        i
        for i in layout.columns
        if holds_timestamps(layout, i) and not any(seconds % DAY for seconds in layout.values(i))
    ]


def _time_columns(layout: Layout) -> list[int]:
    """Full timestamps, or else times of day, or else dates, or else numbers that rise."""
    columns, dates = layout.columns, _date_columns(layout)
    clocks = [i for i in columns if layout.holds_times_of_day(i)]
    stamps = [i for i in columns if holds_timestamps(layout, i) and i not in dates + clocks]

    def is_shuffled(column: int) -> bool:
        parts = _parts_of_time(layout, column)[:2]
        rows = ([any_moment(cell_at(row, i)) for i in parts] for row in layout.typical)
        times = [sum(part.seconds for part in row if part) for row in rows if all(row)]
        return not is_in_order(np.array(times or layout.values(column)))

    if clocks and dates and not stamps and all(map(is_shuffled, clocks)):
        return sorted(clocks + dates)
    return stamps or _without(clocks or dates or columns, layout.is_counter, is_shuffled)


def _parts_of_time(layout: Layout, column: int) -> list[int]:
    if not layout.holds_times_of_day(column):
        return [column]
    dates = _date_columns(layout)
    date = [i for i in dates if i < column][-1:] or dates[:1]
    following = {str(cell).strip().upper() for cell in layout.filled(column + 1)}
    return [*date, column] + [column + 1] * bool(following and following <= {"AM", "PM"})
