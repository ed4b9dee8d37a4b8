"""From a table to the column of measurements that it holds."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from randlab.cli.reading import _gaps, _types
from randlab.cli.reading._body import Body
from randlab.cli.reading._cells import CLOCK, RANGE, SHORT_CLOCK, is_blank, is_label, read_either
from randlab.cli.reading._choice import choose, holds_timestamps, is_survivor
from randlab.cli.reading._convention import BOUND_KINDS, Numbers, check_counts, to_one_unit
from randlab.cli.reading._decimal_mark import decimal_mark
from randlab.cli.reading._gaps import gaps_between, over_midnights, read_moments
from randlab.cli.reading._layout import Layout, cell_at, extent, is_comment
from randlab.cli.reading._left_out import account, declared_numbers, summary_rows
from randlab.cli.reading._store import Cells
from randlab.cli.reading._timestamps import DAY
from randlab.cli.reading._types import Cell, Column, NoDataError, Options, ReadError, quoted

# The layout is judged from so many rows, or fewer if they are very wide.
HEAD_ROWS, LEAST_HEAD_ROWS, HEAD_CELLS = 300, 10, 50_000
ALL_COLUMNS = "all"
LEAST_FOR_A_ROW_OF_DATA = 4
# Classes like 10-19 and 20-29 leave out one unit of their last digit.
GAPS_BETWEEN_CLASSES = (1, 0.1, 0.01, 0.001)


def extract(
    table: _types.Table, options: Options, exact: bool, progress: _types.Progress | None
) -> Column:
    notes = list(table.notes)
    rows = table.rows
    head = _head(rows)
    if options.column == ALL_COLUMNS or (options.column is None and _is_one_row(head)):
        rows = _one_cell_to_a_row(itertools.chain(head, rows))
        head = _head(rows)
        options = dataclasses.replace(options, column=None)
        notes.append("The numbers are read row by row.")
    layout = Layout(head, table.delimiter, options.column)
    _types.check_rows(table.size - layout.start)
    choice = choose(layout, options, is_for_fitting=not exact)
    name = layout.name(choice.column) or f"column {choice.column + 1}"
    above = enumerate(layout.rows[: layout.start])
    if skipped := [row for i, row in above if i != layout.header and extent(row)]:
        last = quoted(" ".join(map(str, skipped[-1])))
        notes.append(f"Titles or units above the data: {len(skipped)}, the last being {last}.")
    notes += choice.notes
    are_moments = len(choice.parts) > 1 or holds_timestamps(layout, choice.column, options.gaps)
    if are_moments and not options.gaps:
        example = quoted(layout.filled(choice.column)[0])
        offer = "" if exact else "; pass --gaps for the times between them"
        raise NoDataError(f"{quoted(name)} holds timestamps such as {example}{offer}")

    body = Body(layout, choice)
    tell = progress if progress and table.size else lambda done, total: None
    body.gather(
        itertools.chain(head[layout.start :], rows),
        lambda done: tell(min(done, table.size), table.size),
    )
    if not body.cells:
        raise NoDataError(f"there are no rows below {quoted(name)}")
    column = Column(name, np.empty(0), notes=notes)
    with np.errstate(over="ignore", invalid="ignore"):
        if are_moments:
            _fill_from_moments(column, body, options)
        else:
            _fill_from_numbers(column, body, options, exact)
    for entry in column.left_out:
        if table.hides_errors and entry.reason == "empty":
            entry.reason = "empty or an error"
    return column


def _head(rows: Iterator[_types.Row]) -> list[_types.Row]:
    head, cells = [], 0
    for row in rows:
        head.append(row)
        cells += len(row[1])
        if len(head) >= (HEAD_ROWS if cells < HEAD_CELLS else LEAST_HEAD_ROWS):
            break
    return head


def _is_one_row(head: list[_types.Row]) -> bool:
    """Whether the file is a list of numbers on one line."""
    cells = head[0][1] if len(head) == 1 else ()
    filled = [cell for cell in cells[1:HEAD_CELLS] if not is_blank(cell)]
    has_labels = any(is_label(cell) and not read_either(cell) for cell in filled)
    return len(cells) >= LEAST_FOR_A_ROW_OF_DATA and not has_labels


def _one_cell_to_a_row(rows: Iterable[_types.Row]) -> Iterator[_types.Row]:
    for line, cells in rows:
        if not is_comment(cells):
            yield from ((line, [cell]) for cell in cells if not is_blank(cell))


def _fill_from_moments(column: Column, body: Body, options: Options) -> None:
    times, have_dates = read_moments(body.cells, options)
    _leave_out(column, body, times, set(), options)
    column.unit = "seconds"
    column.values = _between(times, body, column, are_times_of_day=not have_dates)


def _fill_from_numbers(column: Column, body: Body, options: Options, exact: bool) -> None:
    numbers, notes = _numbers(body, body.cells, body.choice.column, options)
    values = numbers.values
    if options.missing:
        values[np.isin(values, declared_numbers(options)) & (numbers.bounds == 0)] = np.nan
    column.unit = to_one_unit(numbers, column.name, options, column.notes)
    column.notes += notes
    is_sample = not (options.gaps or options.counts or options.flags or numbers.bounds.any())
    summaries = summary_rows(values, body.summaries, seek_total=is_sample)
    if options.counts is not None:
        summaries |= {place for place in body.summaries if np.isnan(values[place])}
    values[list(summaries)] = np.nan
    kept = _leave_out(column, body, values, summaries, options)
    meaning = functools.cache(lambda cell: is_survivor(cell, bool(options.event)))
    for place, cell in body.flags.where(kept) if options.flags else ():
        if meaning(cell) is None:
            raise ReadError(f"a flag is 1 or 0, or yes or no, not {body.flags.cite(place)}")
        if meaning(cell) and not numbers.bounds[place]:
            numbers.bounds[place] = BOUND_KINDS.index(">")
    is_censored = kept & (numbers.bounds > 0)
    if (exact or options.gaps) and is_censored.any():
        raise ReadError(f"{numbers.cite(is_censored)} is a bound, and exact values are needed here")

    from_clock = CLOCK in numbers.units or SHORT_CLOCK in numbers.units
    if options.gaps:
        _gaps.refuse_bare_clock(body.layout.filled(body.choice.column))
        is_stopwatch = options.time_format == "m:ss" or np.nanmax(values) >= DAY
        column.values = _between(values, body, column, from_clock and not is_stopwatch)
        return
    if body.choice.counts is not None:
        counts = _counts(body, body.choice.counts, kept, options)
        is_lost = ~kept & (counts > 0)
        is_lost[list(summaries)] = False
        if is_lost.any():
            column.notes.append(f"The rows left out stand for {counts[is_lost].sum():,.0f} values.")
        kept &= counts > 0
        column.counts = counts[kept].astype(np.int64)
    column.values = values if kept.all() else values[kept]
    if (is_censored & kept).any():
        _add_bounds(
            column,
            numbers.bounds[kept],
            numbers.tops[kept & (numbers.bounds == BOUND_KINDS.index(RANGE))],
        )
    elif is_sample and not exact and options.time_format is None:
        _gaps.refuse_times(column.values, from_clock, column.name, numbers.cite(kept))
    if numbers.has_suffix.any():
        steps = numbers.steps[kept]
        column.resolution = np.where(steps > 0, steps, column.values % 1 == 0)


def _numbers(body: Body, cells: Cells, index: int, options: Options) -> tuple[Numbers, list[str]]:
    if options.decimal:
        return Numbers(cells, options.decimal, allow_strays=False), []
    neighbours = [cell for row in body.layout.typical for i, cell in enumerate(row) if i != index]
    mark, notes = decimal_mark(cells, neighbours, body.layout.delimiter)
    return Numbers(cells, mark, allow_strays=True), notes


def _leave_out(
    column: Column, body: Body, values: NDArray[np.float64], summaries: set[int], options: Options
) -> NDArray[np.bool_]:
    """Account for the cells without a value, and return which are kept."""
    kept = np.isfinite(values)
    if not kept.any():
        first = body.cells.cite(0)
        raise NoDataError(f"there are no numbers in {quoted(column.name)}, which begins {first}")
    column.left_out = account(body.cells, ~kept, summaries, _headings(body), options)
    return kept


def _headings(body: Body) -> set[Cell]:
    """Texts in the column that stand for no measurement: a repeated header, or "Total"."""
    above = body.layout.rows[: body.layout.start]
    return {cell_at(row, body.choice.column) for row in above} - {""} | {*body.summaries.values()}


def _between(
    times: NDArray[np.float64], body: Body, column: Column, are_times_of_day: bool
) -> NDArray[np.float64]:
    times[np.isinf(times)] = np.nan
    if are_times_of_day:
        times = over_midnights(times, body.cells.cite, column.notes)
    headings = _headings(body)
    unread = body.cells.where(np.isnan(times))
    events = np.delete(times, [i for i, cell in unread if cell in headings])
    return gaps_between(events, column.unit, column.notes)


def _counts(
    body: Body, index: int, kept: NDArray[np.bool_], options: Options
) -> NDArray[np.float64]:
    """Each row's count. Only an empty cell may stand for 0."""
    numbers, _ = _numbers(body, body.counts, index, options)
    counts = numbers.values
    unread = body.counts.where(np.isnan(counts))
    counts[[i for i, cell in unread if is_blank(cell) or cell == "-"]] = 0
    counts[(numbers.bounds > 0) | (numbers.unit_codes > 0)] = np.nan
    check_counts(np.where(kept, counts, 0), body.counts.cite)
    if not counts[kept].any():
        raise NoDataError("all counts are 0")
    return counts


def _add_bounds(column: Column, kinds: NDArray[np.uint8], tops: NDArray[np.float64]) -> None:
    """`tops` are the upper ends of the ranges alone. Work is done in place, to spare memory."""

    def having(*bounds: str) -> NDArray[np.bool_]:
        return np.array([kind in bounds for kind in BOUND_KINDS])[kinds]

    values, is_range = column.values, having(RANGE)
    lower = np.where(having("<", "<="), -np.inf, values)
    upper = np.where(having(">", ">="), np.inf, values)
    upper[is_range] = tops
    values[is_range] = values[is_range] / 2 + tops / 2
    column.lower, column.upper, column.inclusive = lower, upper, ~having("<", ">")
    if half := _gap_between_classes(lower[is_range], tops) / 2:
        for which, outwards in ((having(RANGE, "<=", ">="), half), (~column.inclusive, -half)):
            lower[which] = np.round(lower[which] - outwards, 9)
            upper[which] = np.round(upper[which] + outwards, 9)
        np.copyto(values, lower, where=np.isinf(upper))
        np.copyto(values, upper, where=np.isinf(lower))
        column.notes.append(f"Each class is widened by {half:g} at both ends, to meet the next.")


def _gap_between_classes(lower: NDArray[np.float64], upper: NDArray[np.float64]) -> float:
    """1 for classes like 10-19 and 20-29, and 0 for those that meet or overlap."""
    starts, firsts = np.unique(lower, return_index=True)
    least = (starts[1:] - upper[firsts][:-1]).min(initial=math.inf)
    return next((gap for gap in GAPS_BETWEEN_CLASSES if math.isclose(gap, least)), 0)
