"""How a kind of sampling cuts a run into chunks, draws for one, and adds them up."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from randlab._rows.points import AntitheticPoints, Replay
from randlab._rows.sampler import PointSampler
from randlab._types import Floats
from randlab.parallel._controls import Controls
from randlab.parallel._estimate import Totals
from randlab.parallel._jumps import Details
from randlab.parallel._moments import Moments
from randlab.parallel._streams import Streams
from randlab.sampler import Sampler

DEFAULT_CHUNK_SIZE = 2**16
# What pairs and controls leave of an outcome can be very skewed. A short run keeps its units, so
# that its interval can allow for that. The second limit holds them to 16 MiB.
_MOST_UNITS_KEPT, _MOST_NUMBERS_KEPT = 2**16, 2**21
# Fewer replicates of a skewed outcome give intervals that cover too seldom. More make each one
# shorter, which costs more accuracy than their number gains.
_FEWEST_REPLICATES = 32
# Fitting k controls to r replicates raises the variance by the factor (r - 2) / (r - 2 - k).
_REPLICATES_PER_CONTROL = 8


class Summary(NamedTuple):
    """What a chunk hands back."""

    trials: Moments
    pairs: Moments | None = None
    means: Floats | None = None  # of each of its units along the last axis, if they are wanted
    residuals: Floats | None = None  # otherwise the extremes of what the controls leave of them
    details: Details | None = None
    widest: int = 1  # the most values that one call drew for a trial
    is_indicator: bool = False
    is_random: bool = True  # False if f drew nothing
    outcomes: Floats | None = None  # if the run keeps them


@dataclass(frozen=True)
class Plan(ABC):
    """A run of `n` trials in numbered chunks. It is small, and travels with every task."""

    n: int
    chunk_size: int
    controls: int

    # Whether every chunk has a stream of its own.
    streams_per_chunk: ClassVar[bool] = True

    @classmethod
    @abstractmethod
    def of(cls, n: int, chunk_size: int | None, controls: int, has_target: bool) -> Plan:
        """The plan for at most n trials."""

    @property
    def chunks(self) -> int:
        return -(-self.n // self.chunk_size)

    def count(self, chunk: int) -> int:
        return min(self.chunk_size, self.n - chunk * self.chunk_size)

    def stages(self, tally: Tally, has_target: bool) -> Iterator[tuple[Plan, range]]:
        """Runs of chunks, each with its plan. One is asked for once those before it are added."""
        yield self, range(tally.chunks, self.chunks)

    def tally(self) -> Tally:
        return Tally()

    def settled(self, tally: Tally) -> Plan:
        """The plan of the chunks after the first."""
        return self

    def signature(self, chunks: int) -> list[int]:
        """Plans of one kind that agree in this have the same first `chunks` chunks."""
        return [self.chunk_size, min(self.n, chunks * self.chunk_size)]

    def is_cut_short(self, chunk: int) -> bool:
        """Whether the chunk would be longer in a longer run."""
        return self.count(chunk) < self.chunk_size

    def units(self, chunk: int) -> NDArray[np.int64]:
        """For each trial, the number of its independent unit: a pair, a replicate or itself."""
        return chunk * self.chunk_size + np.arange(self.count(chunk))

    @abstractmethod
    def sampler(self, streams: Streams, chunk: int) -> Sampler: ...

    @abstractmethod
    def summary(self, rows: Floats, chunk: int, known: Controls | None) -> Summary:
        """Of a chunk's outcomes, which lie along the last axis."""


class Tally:
    """The running totals of chunks that come in their order."""

    def __init__(self) -> None:
        self.chunks = 0
        self.first: Summary
        self.trials: Moments
        self.outcomes: list[Floats] = []
        self._pairs: Moments | None = None
        self._kept: list[Floats] = []
        self._residuals: Floats | None = None
        self._is_indicator, self.is_random = True, False

    def add(self, summary: Summary) -> None:
        if not self.chunks:
            self.first, self.trials = Summary(summary.trials, widest=summary.widest), summary.trials
        elif summary.trials.shape == self.trials.shape:
            self.trials = self.trials.merged(summary.trials)
        else:
            raise ValueError(
                f"f must return outcomes of one shape, but gave {self.trials.shape} in chunk 0 "
                f"and {summary.trials.shape} in chunk {self.chunks}"
            )
        self._add_units(summary)
        if summary.outcomes is not None:
            self.outcomes.append(summary.outcomes)
        self._is_indicator &= summary.is_indicator
        self.is_random |= summary.is_random
        self.chunks += 1

    def _add_units(self, summary: Summary) -> None:
        if pairs := summary.pairs:
            self._pairs = self._pairs.merged(pairs) if self._pairs else pairs
        if (found := summary.residuals) is not None:
            low, high = found if self._residuals is None else self._residuals
            self._residuals = np.array([np.minimum(low, found[0]), np.maximum(high, found[1])])
        if summary.means is None:
            self._kept.clear()
        else:
            self._kept.append(summary.means)

    def may_stop(self, fewest: int) -> bool:
        """Whether the totals are fit to stop on, which takes `fewest` trials or pairs."""
        return (self._pairs or self.trials).size >= fewest

    def quick_totals(self) -> Totals:
        """Without the units' own means, which take time in proportion to their number."""
        return Totals(self.trials, self._pairs or self.trials, is_indicator=self._is_indicator)

    def totals(self) -> Totals:
        means = np.concatenate(self._kept, axis=-1) if self._kept else None
        return self.quick_totals()._replace(means=means, residuals=self._residuals)


class Independent(Plan):
    @classmethod
    def of(cls, n: int, chunk_size: int | None, controls: int, has_target: bool) -> Plan:
        check_fewest(n, controls + 2, controls)
        return cls(n, chunk_size or DEFAULT_CHUNK_SIZE, controls)

    def sampler(self, streams: Streams, chunk: int) -> Sampler:
        return streams.sampler(chunk)

    def summary(self, rows: Floats, chunk: int, known: Controls | None) -> Summary:
        trials = Moments.of(rows, self.controls)
        if known is None:
            return Summary(trials)
        return with_units(Summary(trials), rows, chunk * self.chunk_size, known)


class Antithetic(Plan):
    @classmethod
    def of(cls, n: int, chunk_size: int | None, controls: int, has_target: bool) -> Plan:
        check_fewest(n, 2 * (controls + 2), controls)
        pairs_per_chunk = max((chunk_size or DEFAULT_CHUNK_SIZE) // 2, 1)
        return cls(n // 2 * 2, 2 * pairs_per_chunk, controls)

    def sampler(self, streams: Streams, chunk: int) -> Sampler:
        return PointSampler(Replay(AntitheticPoints(streams.sampler(chunk), self.count(chunk))))

    def units(self, chunk: int) -> NDArray[np.int64]:
        return chunk * self.chunk_size // 2 + np.tile(np.arange(self.count(chunk) // 2), 2)

    def summary(self, rows: Floats, chunk: int, known: Controls | None) -> Summary:
        trials, pairs = Moments.of(rows, self.controls), rows.shape[-1] // 2
        means = rows[..., pairs:] - rows[..., :pairs]
        means *= 0.5
        means += rows[..., :pairs]
        summary = Summary(trials, Moments.of(means, self.controls))
        return with_units(summary, means, chunk * self.chunk_size // 2, known)


def with_units(summary: Summary, means: Floats, before: int, known: Controls | None) -> Summary:
    """Add a copy of a chunk's units, unless with those `before` they are too many to keep."""
    if known is not None:
        extremes = known.extreme_residuals(means, summary.pairs or summary.trials, summary.trials)
        summary = summary._replace(residuals=extremes)
    units = before + means.shape[-1]
    few = units <= _MOST_UNITS_KEPT and units * means[..., 0].size <= _MOST_NUMBERS_KEPT
    return summary._replace(means=means.copy()) if few else summary


def fewest_replicates(controls: int) -> int:
    return max(_FEWEST_REPLICATES, power_within(2 * _REPLICATES_PER_CONTROL * controls - 1))


def power_within(limit: int) -> int:
    """The greatest power of two up to `limit`, or 1."""
    return 1 << max(limit, 1).bit_length() - 1


def check_fewest(n: int, fewest: int, controls: int) -> None:
    """A standard error needs two independent units, and one more for each control."""
    if n < fewest:
        raise ValueError(
            f"n must be at least {fewest} for this sampling with {controls} controls, not {n}"
        )
