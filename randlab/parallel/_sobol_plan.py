"""The plan of a run on Sobol points."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from randlab._native.points.sobol import POINT_DIGITS
from randlab._rows.points import Replay, SobolPoints
from randlab._rows.sampler import PointSampler
from randlab._types import Floats
from randlab.parallel._controls import Controls
from randlab.parallel._estimate import Totals
from randlab.parallel._jumps import Details
from randlab.parallel._moments import Moments
from randlab.parallel._plans import (
    DEFAULT_CHUNK_SIZE,
    Plan,
    Summary,
    Tally,
    check_fewest,
    fewest_replicates,
    power_within,
)
from randlab.parallel._streams import Streams
from randlab.sampler import Sampler

# The first chunk is often enough with Sobol points, and shows how many values a trial draws.
_FIRST_SOBOL_TRIALS = 2**10
# By default no call for Sobol points returns more values, so that f's arrays stay in cache.
_VALUES_PER_CALL = 2**18
# A run with a target may stop where its points have no more binary digits than this before the
# zeros: four times in each doubling. They are then at most three evenly spread blocks.
_DIGITS_OF_A_STOP = 3


@dataclass(frozen=True)
class Sobol(Plan):
    """Independent scramblings, the replicates, of the first points of Sobol's sequence.

    Only a power of two of points is spread evenly, so the points go in blocks of such lengths:
    `first_block`, then as many as came before, until they reach `longest_block`. A chunk is one
    block in every replicate or, if that is more than `chunk_size`, in a group of them.
    """

    replicates: int
    first_block: int
    longest_block: int
    adapts: bool  # whether the first chunk decides `longest_block`

    streams_per_chunk = False

    @classmethod
    def of(cls, n: int, chunk_size: int | None, controls: int, has_target: bool) -> Plan:
        check_fewest(n, controls + 2, controls)
        fewest = fewest_replicates(controls)
        if n > fewest * 2**POINT_DIGITS and not has_target:
            raise ValueError(f"n must be at most {fewest} * 2**32 with Sobol points, not {n}")
        points = min(power_within(n // fewest), 2**POINT_DIGITS)
        # More replicates use up the rest of n. A run that may stop early is better without.
        replicates = min(n // points, fewest) if has_target else n // points
        most = chunk_size or DEFAULT_CHUNK_SIZE
        longest = min(power_within(most // replicates), points)
        first = min(power_within(_FIRST_SOBOL_TRIALS // fewest), longest)
        return cls(replicates * points, most, controls, replicates, first, longest, not chunk_size)

    @property
    def _groups(self) -> int:
        return -(-self.replicates // self.chunk_size)

    def _chunks_before(self, point: int) -> int:
        """For a power of two from `first_block` on."""
        growing = (min(point, self.longest_block) // self.first_block).bit_length()
        return (growing + max(point // self.longest_block - 1, 0)) * self._groups

    @property
    def chunks(self) -> int:
        return self._chunks_before(self.n // self.replicates)

    def piece(self, chunk: int) -> tuple[range, range]:
        """A chunk's replicates and points."""
        block, group = divmod(chunk, self._groups)
        growing = (self.longest_block // self.first_block).bit_length()
        if block >= growing:
            start, length = (block - growing + 1) * self.longest_block, self.longest_block
        else:
            length = self.first_block << max(block - 1, 0)
            start = length if block else 0
        replicates = range(self.replicates)[group * self.chunk_size :][: self.chunk_size]
        return replicates, range(start, start + length)

    def count(self, chunk: int) -> int:
        replicates, points = self.piece(chunk)
        return len(replicates) * len(points)

    def stages(self, tally: Tally, has_target: bool) -> Iterator[tuple[Plan, range]]:
        """With a target, each doubling of the points waits for the one before it."""
        if self.adapts and tally.chunks < self._groups:
            yield self, range(tally.chunks, self._groups)
        plan, done = self.settled(tally), tally.chunks
        points = self.first_block if has_target else self.n // self.replicates
        while done < plan.chunks:
            chunks = range(done, plan._chunks_before(points))
            yield plan, chunks
            done, points = max(done, chunks.stop), 2 * points

    def settled(self, tally: Tally) -> Sobol:
        if not self.adapts:
            return self
        fitting = power_within(_VALUES_PER_CALL // max(tally.first.widest, 1) // self.replicates)
        return replace(self, longest_block=min(max(fitting, self.first_block), self.longest_block))

    def signature(self, chunks: int) -> list[int]:
        _, points = self.piece(chunks - 1)
        return [self.replicates, self.first_block, points.start, points.stop]

    def is_cut_short(self, chunk: int) -> bool:
        return False

    def units(self, chunk: int) -> NDArray[np.int64]:
        replicates, points = self.piece(chunk)
        return np.arange(replicates.start, replicates.stop).repeat(len(points))

    def tally(self) -> Tally:
        return _ReplicateTally(self.replicates, self.controls)

    def sampler(self, streams: Streams, chunk: int) -> Sampler:
        replicates, points = self.piece(chunk)
        keys = _keys(streams, self.replicates)[replicates.start : replicates.stop]
        return PointSampler(Replay(SobolPoints(keys, points)))

    def summary(self, rows: Floats, chunk: int, known: Controls | None) -> Summary:
        trials, (replicates, points) = Moments.of(rows), self.piece(chunk)
        by_replicate = rows.reshape(*rows.shape[:-1], len(replicates), len(points))
        details = Details.of(by_replicate, trials.unit, self.controls)
        return Summary(trials, means=Moments.of(by_replicate).mean, details=details)


class _ReplicateTally(Tally):
    def __init__(self, replicates: int, controls: int) -> None:
        super().__init__()
        self._replicates, self._controls = replicates, controls
        self._next = self._points = 0  # the next replicate, and the points that it has had
        self._open_blocks: list[Floats] = []  # sums that await their other half, the longest first

    def _add_units(self, summary: Summary) -> None:
        assert summary.means is not None
        assert summary.details is not None
        unit = self.trials.unit
        if not self.chunks:
            self._means = np.zeros((*summary.trials.shape, self._replicates))
            self._details, self._spread = Details.none(0, unit.shape, self._controls), 0 * unit
        added = summary.details.scaled(summary.trials.spread / unit)
        self._details = self._details.scaled(self._spread / unit).merged(added)
        self._spread = self.trials.spread
        group = summary.means.shape[-1]
        points = summary.trials.size // group
        places = ..., slice(self._next, self._next + group)
        means = self._means[places]
        means += (summary.means - means) * (points / (self._points + points))
        if not self._next:
            self._open_blocks.append(np.empty_like(self._means))
        self._open_blocks[-1][places] = summary.means * points
        self._next = (self._next + group) % self._replicates
        if not self._next:
            self._join_blocks(points)
            self._points += points

    def _join_blocks(self, length: int) -> None:
        """As a binary counter carries: the new block joins each earlier one of its own length."""
        while self._points & length:
            halves = np.stack([self._open_blocks.pop(), self._open_blocks.pop()], axis=-1)
            joined = Details.of(halves, self.trials.unit, self._controls, length.bit_length() - 1)
            self._details = self._details.merged(joined)
            self._open_blocks.append(halves.sum(axis=-1))
            length *= 2

    def may_stop(self, fewest: int) -> bool:
        if self._next or not super().may_stop(fewest):
            return False
        return self._points // (self._points & -self._points) < 1 << _DIGITS_OF_A_STOP

    def quick_totals(self) -> Totals:
        units = Moments.of(self._means, self._controls)
        return super().quick_totals()._replace(units=units, details=self._details)

    def totals(self) -> Totals:
        return self.quick_totals()._replace(means=self._means)


@lru_cache(maxsize=1)
def _keys(streams: Streams, replicates: int) -> NDArray[np.uint64]:
    """The key of each replicate's scrambling. Every chunk of a run asks for the same."""
    keys: NDArray[np.uint64] = streams.sampler(0).integers(2**64, size=replicates, dtype=np.uint64)
    return keys
