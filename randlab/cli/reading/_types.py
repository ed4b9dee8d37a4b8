"""What the stages of reading hand to each other."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

MOST_BYTES = 256_000_000
MOST_ROWS = 5_000_000

Cell: TypeAlias = str | float
# A row that is not blank, with its line number in the file.
Row: TypeAlias = tuple[int, Sequence[Cell]]
# Is told how many lines are done, and how many there are.
Progress: TypeAlias = Callable[[int, int], None]


class ReadError(ValueError):
    """The file cannot be read, or can be read in more than one way."""


class NoDataError(ReadError):
    """This table lacks the numbers asked for, though another sheet may have them."""


@dataclass(frozen=True)
class Options:
    """What the user has settled. The rest is found from the file."""

    column: str | None = None
    sheet: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    counts: str | None = None
    event: str | None = None
    censored: str | None = None
    gaps: bool = False
    time_format: str | None = None
    missing: Sequence[str] | None = None

    @property
    def flags(self) -> str | None:
        return self.censored or (None if self.event == "none" else self.event)


class Table(NamedTuple):
    """Rows that can be read once. A sheet has no delimiter, and its size is not known.

    `hides_errors` is true if a spreadsheet's error cells arrive as empty ones.
    """

    rows: Iterator[Row]
    delimiter: str | None = None
    notes: Sequence[str] = ()
    size: int = 0
    hides_errors: bool = False


@dataclass
class LeftOut:
    """The cells left out for one reason: how many, and the lines and texts of the first few."""

    reason: str
    count: int = 0
    examples: list[tuple[int, str]] = field(default_factory=list)

    @property
    def line(self) -> int:
        return self.examples[0][0]

    @property
    def text(self) -> str:
        return self.examples[0][1]


@dataclass
class Column:
    """What a file holds. Each array has one entry for each cell that was kept.

    Attributes
    ----------
    values
        Finite numbers. A censored cell gives its bound, and a range its middle.
    lower, upper
        The least and the most that each cell may be, or None if all cells are exact.
    inclusive
        Whether a one-sided bound is itself possible: true of ``6+`` but not of ``>6``.
    counts
        How often each value occurred, or None if once.
    resolution
        Each cell's rounding step, where the notation makes them differ: 100 for ``1.2K``.
    """

    name: str
    values: NDArray[np.float64]
    left_out: list[LeftOut] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unit: str = ""
    lower: NDArray[np.float64] | None = None
    upper: NDArray[np.float64] | None = None
    inclusive: NDArray[np.bool_] | None = None
    counts: NDArray[np.int64] | None = None
    resolution: NDArray[np.float64] | None = None

    @property
    def size(self) -> int:
        """The number of observations."""
        return self.values.size if self.counts is None else int(self.counts.sum())


def quoted(cell: Cell) -> str:
    """A cell, short enough for a message."""
    text = str(cell).strip()
    return f"'{text[:40]}...'" if len(text) > 43 else f"'{text}'"


def check_rows(count: int) -> None:
    if count > MOST_ROWS:
        raise ReadError(f"there are more than {MOST_ROWS:,} rows; use a part of the file")
