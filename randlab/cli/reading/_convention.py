"""A whole column of cells as numbers, with one decimal mark and in one unit."""

import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from randlab.cli.reading import _cells
from randlab.cli.reading._cells import CLOCK, SECONDS, SECONDS_IN, SHORT_CLOCK, Reading, read_as
from randlab.cli.reading._decimal_mark import OTHER_MARK
from randlab.cli.reading._store import SEPARATOR, Cells, unpacked
from randlab.cli.reading._types import Cell, NoDataError, Options, ReadError

# A cell's bound is stored as its place here.
BOUND_KINDS = ("", _cells.RANGE, *_cells.BOUNDS)
AFFIXES = re.compile(r"([^\d.,+-]*)[\d.,+-]+([^\d]*)")
COMMAS_GROUP_THOUSANDS = re.compile(
    rf"(?:(?:[^,{SEPARATOR}]*+|-?[1-9]\d{{0,2}}(?:,\d{{3}})+(?:\.\d*)?){SEPARATOR})*"
)
# Beyond this, a sum of counts is no longer exact as a float.
MOST_OBSERVATIONS = 2**53
NAME_SAYS_FORMAT = {"m:ss": r"\bm(m|in)?:s(s|ec)", "h:mm": r"\bhh?:m(m|in)\b(?!:)"}


class Numbers:
    """The readings of a column's cells, as arrays. `values` is NaN where there is none.

    `units` lists the units met, the first being none, and `unit_codes` holds places in that list.
    With `allow_strays`, a cell that only the other decimal mark can read is read with it.
    """

    def __init__(self, cells: Cells, mark: str, allow_strays: bool) -> None:
        self.cells, self.mark, self._allow_strays = cells, mark, allow_strays
        self.values = np.empty(len(cells))
        # Most columns leave these at zero, and then they take up no real memory.
        self.tops, self.steps = np.zeros(len(cells)), np.zeros(len(cells))
        self.bounds = np.zeros(len(cells), np.uint8)
        self.unit_codes = np.zeros(len(cells), np.uint8)
        self.has_suffix = np.zeros(len(cells), np.bool_)
        self.units = [""]
        for start, batch in cells.batches():
            quick, unit = _read_plain(batch, mark)
            self.values[start : start + len(quick)] = quick
            if unit:
                self.unit_codes[start : start + len(quick)] = self._code(unit)
            if (hard := np.flatnonzero(~np.isfinite(self.values[start:][: len(quick)]))).size:
                texts = unpacked(batch)
                self._read_with_care(start + hard, [texts[i] for i in hard.tolist()])

    def _code(self, unit: str) -> int:
        if unit not in self.units:
            self.units.append(unit)
        return self.units.index(unit)

    def _read_with_care(self, places: NDArray[np.intp], cells: list[Cell]) -> None:
        readings = [read_as(cell, self.mark) for cell in cells]
        if self._allow_strays:
            other = OTHER_MARK[self.mark]
            readings = [r or read_as(c, other) for r, c in zip(readings, cells, strict=True)]
        nothing = Reading(math.nan)
        values, units, bounds, tops, steps, suffixes = zip(
            *(r or nothing for r in readings), strict=True
        )
        self.values[places] = values
        codes = {unit: self._code(unit) for unit in dict.fromkeys(units)}
        self.unit_codes[places] = [codes[unit] for unit in units]
        if any(bounds):
            self.bounds[places], self.tops[places] = list(map(BOUND_KINDS.index, bounds)), tops
        if any(suffixes) or "m" in codes:
            self.has_suffix[places], self.steps[places] = suffixes, steps

    def having(self, unit: str) -> NDArray[np.bool_]:
        """Which of the cells that were read have this unit."""
        code = self.units.index(unit) if unit in self.units else len(self.units)
        return np.asarray((self.unit_codes == code) & np.isfinite(self.values))

    def cite(self, which: NDArray[np.bool_]) -> str:
        return self.cells.cite(int(which.argmax()))

    def scale(self, unit: str, factor: float) -> None:
        """Multiply the cells of one unit, so that 1.1 h is 3960 s and not a hair more."""
        which = self.having(unit)
        for array in (self.values, self.tops, self.steps):
            if factor != 1 and array.any():
                with np.errstate(over="ignore"):
                    scaled = array[which] * factor
                    rounded = (
                        np.round(scaled, 6) if factor > 1 else array[which] / round(1 / factor)
                    )
                array[which] = np.where(np.abs(scaled) < 1e9, rounded, scaled)


def _read_plain(batch: str | list[Cell], mark: str) -> tuple[list[float], str]:
    """The values that Python can read at once, NaN for the rest, and a unit that all cells have."""
    if not isinstance(batch, str):
        return [cell if isinstance(cell, float) else math.nan for cell in batch], ""
    batch, unit = _without_unit(batch, mark)
    # Python would take 1_000 too.
    batch = batch.replace("_", "?")
    if mark == ",":
        batch = batch.translate(_cells.SWAP_MARKS)
    if "," in batch and COMMAS_GROUP_THOUSANDS.fullmatch(batch + SEPARATOR):
        batch = batch.replace(",", "")
    values: list[float] = []
    floats = map(float, batch.split(SEPARATOR))
    while True:
        try:
            values.extend(floats)
        except ValueError:
            values.append(math.nan)
        else:
            return values, unit


def _without_unit(batch: str, mark: str) -> tuple[str, str]:
    first = batch.partition(SEPARATOR)[0]
    reading, match = read_as(first, mark), AFFIXES.fullmatch(first)
    if not (reading and match and reading.unit == (match[1] + match[2]).strip() != ""):
        return batch, ""
    # An m may yet turn out to mean millions, for which each cell's digits matter.
    joint = match[2] + SEPARATOR + match[1]
    fenced = match[2] + SEPARATOR + batch + SEPARATOR + match[1]
    if reading.unit == "m" or fenced.count(joint) != fenced.count(SEPARATOR):
        return batch, ""
    return fenced.replace(joint, SEPARATOR)[1:-1], reading.unit


def to_one_unit(numbers: Numbers, name: str, options: Options, notes: list[str]) -> str:
    """Bring the numbers to one unit, and return it."""
    units = [unit for unit in numbers.units[1:] if numbers.having(unit).any()]
    suffixed = numbers.has_suffix & np.isfinite(numbers.values)
    if suffixed.any():
        if "m" in units:
            numbers.scale("m", 1e6)
            units.remove("m")
        if others := [unit for unit in units if not re.fullmatch(_cells.CURRENCY, unit)]:
            raise _mixed(numbers, suffixed, numbers.having(others[0]))
        place = int(suffixed.argmax())
        notes.append(f"{numbers.cells.cite(place)} is read as {numbers.values[place]:,.15g}.")

    are_times = bool(units) and set(units) <= {*SECONDS_IN, CLOCK, SHORT_CLOCK, SECONDS}
    if are_times and (
        len(units) > 1 or units[0] not in SECONDS_IN or options.time_format == "seconds"
    ):
        notes.append(f"The values are in {_to_seconds(numbers, units, name, options)}.")
        return "seconds"
    if len(units) > 1:
        raise _mixed(numbers, numbers.having(units[0]), numbers.having(units[1]))
    if units == ["%"]:
        # Among percentages, 0.12 may be 12%.
        bare = numbers.having("")
        if 0 < np.abs(numbers.values[bare]).max(initial=0) < 1:
            raise _mixed(numbers, numbers.having("%"), bare)
    if units:
        notes.append(f"The values are in {units[0]}.")
    return "".join(units)


def _mixed(
    numbers: Numbers, one: NDArray[np.bool_], other: NDArray[np.bool_], or_else: str = ""
) -> ReadError:
    first, second = map(numbers.cite, sorted((one, other), key=np.argmax))
    return ReadError(f"the column mixes units, {first} and {second}; convert them to one{or_else}")


def _to_seconds(numbers: Numbers, units: list[str], name: str, options: Options) -> str:
    """Convert durations, and say from what."""
    if options.time_format != "seconds":
        advice = ", or pass --time-format seconds"
        if (bare := numbers.having("") & (numbers.values != 0)).any():
            raise _mixed(numbers, numbers.having(units[0]), bare, f"{advice} if that is their unit")
        sizes = {SECONDS_IN.get(unit, math.inf) for unit in units}
        # Between s and ms one letter makes a thousandfold difference, and may be a slip.
        if len(sizes) > 1 and max(sizes) <= 1:
            raise _mixed(numbers, numbers.having(units[0]), numbers.having(units[1]), advice)
    source = CLOCK if units == [CLOCK] else "durations"
    if SHORT_CLOCK in units:
        source = _short_clock_format(numbers, units, name, options)
        numbers.scale(SHORT_CLOCK, 60 if source == "h:mm" else 1)
    for unit in units:
        numbers.scale(unit, SECONDS_IN.get(unit, 1))
    return f"seconds, from {source}"


def _short_clock_format(numbers: Numbers, units: list[str], name: str, options: Options) -> str:
    """Whether 4:47 is m:ss or h:mm."""
    if options.time_format in NAME_SAYS_FORMAT:
        return options.time_format
    for form, pattern in NAME_SAYS_FORMAT.items():
        if re.search(pattern, name.lower().replace("_", " ")):
            return form
    which = numbers.having(SHORT_CLOCK)
    short = numbers.values[which]
    # A stopwatch shows fractions of a second, and shows hours only once there are any.
    reaches_hours = CLOCK in units and numbers.values[numbers.having(CLOCK)].min() >= 3600
    if (short % 1).any() or (reaches_hours and not options.gaps and short.max() < 3600):
        return "m:ss"
    # Times of day end at 23:59, and unlike a stopwatch they seldom start from 0.
    if options.gaps and short[0] >= 60 and short.max() < 24 * 60:
        return "h:mm"
    gaps = "" if options.gaps else " (for the times between times of day, add --gaps)"
    raise NoDataError(
        f"{numbers.cite(which)} may be m:ss or h:mm; "
        f"pass --time-format m:ss or --time-format h:mm{gaps}"
    )


def check_counts(counts: NDArray[np.float64], cite: Callable[[int], str]) -> None:
    is_count = (counts >= 0) & (counts < MOST_OBSERVATIONS) & (counts == np.floor(counts))
    if not is_count.all():
        raise ReadError(f"a count is a whole number from 0 up, not {cite(int(is_count.argmin()))}")
    if counts.sum() >= MOST_OBSERVATIONS:
        raise ReadError("the counts add up to 2**53 or more")
