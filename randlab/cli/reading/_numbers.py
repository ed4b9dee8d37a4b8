"""A column of cells as numbers: its decimal mark and its unit."""

import itertools
import math
from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from randlab.cli.reading._cells import Reading, read
from randlab.cli.reading._types import Cell, ReadError, quoted

NO_READING = Reading(math.nan, math.nan)
MARK_NAMES = {".": "point", ",": "comma"}
# One mistyped mark must not turn a column of three decimals into thousands.
MOST_DOUBTS_PER_PROOF = 20
LEAST_WHOLE_NUMBERS = 3


def to_numbers(
    cells: Sequence[Cell],
    lines: Sequence[int],
    neighbours: Sequence[Cell],
    delimiter: str | None,
    decimal: str | None,
) -> tuple[NDArray[np.float64], list[str]]:
    """The cells' values, NaN where there is none, and notes on how they were read.

    `neighbours` are cells of the other columns, which may show the file's decimal mark.
    """
    point, comma, units = _readings(cells)
    notes = []
    if len(units) > 1:
        first, second = (
            f"{quoted(cells[i])} on line {lines[i]}" for i in itertools.islice(units.values(), 2)
        )
        raise ReadError(f"the column mixes units, {first} and {second}; convert them to one")
    if units:
        notes.append(f"The values are in {next(iter(units))}.")
    if decimal:
        return (point if decimal == "." else comma), notes

    values = np.where(np.isnan(point), comma, point)
    doubtful = np.flatnonzero(np.abs(point - comma) > 0)
    if doubtful.size:
        i = doubtful[0]
        texts = [str(cells[j]) for j in doubtful.tolist()]
        mark = _decimal_mark(texts, point, comma, neighbours, delimiter)
        if mark is None:
            raise ReadError(
                f"{quoted(cells[i])} on line {lines[i]} may be {point[i]:g} or {comma[i]:g}; "
                "pass --decimal . or --decimal ,"
            )
        values[doubtful] = (point if mark == "." else comma)[doubtful]
        proven = np.isnan(comma[~np.isnan(point)]).any() or delimiter == ","
        if not (mark == "." and "." in texts[0] and proven):
            notes.append(
                f"{quoted(cells[i])} is read as {values[i]:g}, with a decimal {MARK_NAMES[mark]}; "
                "--decimal overrides that."
            )
    elif np.isnan(point[~np.isnan(comma)]).any():
        notes.append("Commas are read as decimal marks.")
    return values, notes


def _readings(
    cells: Sequence[Cell],
) -> tuple[NDArray[np.float64], NDArray[np.float64], dict[str, int]]:
    """The values under each mark, and where each unit first appears."""
    point, comma = array("d"), array("d")
    units: dict[str, int] = {}
    for i, cell in enumerate(cells):
        with_point, with_comma, unit = read(cell) or NO_READING
        point.append(with_point)
        comma.append(with_comma)
        if unit:
            units.setdefault(unit, i)
    return np.array(point), np.array(comma), units


def _proofs(point: NDArray[np.float64], comma: NDArray[np.float64]) -> dict[str, int]:
    """For each mark, how many cells can be read only with it. Marks without any are absent."""
    counts = {
        ".": np.count_nonzero(np.isnan(comma) & ~np.isnan(point)),
        ",": np.count_nonzero(np.isnan(point) & ~np.isnan(comma)),
    }
    return {mark: int(count) for mark, count in counts.items() if count}


def _decimal_mark(
    doubtful: list[str],
    point: NDArray[np.float64],
    comma: NDArray[np.float64],
    neighbours: Sequence[Cell],
    delimiter: str | None,
) -> str | None:
    """The mark that settles cells like 1.234 and 1,234, or None if the file does not show it."""
    used = {mark for mark in MARK_NAMES if any(mark in text for text in doubtful)}
    if proofs := _proofs(point, comma):
        mark = max(proofs, key=proofs.__getitem__)
        if len(proofs) > 1:
            # A stray mark of the other kind does not unsettle cells that agree with most.
            return mark if used == {mark} else None
        enough = proofs[mark] * MOST_DOUBTS_PER_PROOF >= len(doubtful)
        return mark if used == {mark} or enough else None
    if len(proofs := _proofs(*_readings(neighbours)[:2])) == 1:
        return next(iter(proofs))

    whole = np.unique(np.abs(point[point == comma]))
    has_whole_numbers = whole.size > 0
    # Whole numbers that reach into the hundreds and stop short of 1,000 go on as the marked ones.
    if len(used) == 1 and whole.size >= LEAST_WHOLE_NUMBERS and 100 <= whole[-1] < 1000:
        return "," if used == {"."} else "."
    if used == {"."}:
        # A program that writes 987 without decimals would not write 1.200 with zeros.
        padded = any(text.rstrip().endswith("0") for text in doubtful)
        return None if has_whole_numbers and (padded or delimiter == ";") else "."
    return "," if used == {","} and delimiter == ";" and not has_whole_numbers else None
