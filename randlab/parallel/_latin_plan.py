"""The plan of a run on Latin hypercubes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from randlab._rows.points import LatinPoints, Replay
from randlab._rows.sampler import PointSampler
from randlab._types import Floats
from randlab.parallel._controls import Controls
from randlab.parallel._estimate import Totals
from randlab.parallel._moments import Moments
from randlab.parallel._plans import (
    DEFAULT_CHUNK_SIZE,
    Plan,
    Summary,
    Tally,
    check_fewest,
    fewest_replicates,
    with_units,
)
from randlab.parallel._streams import Streams
from randlab.sampler import Sampler

# A longer run takes more hypercubes, not larger ones, which would gain next to nothing.
_MOST_STRATA = 2048


@dataclass(frozen=True)
class Latin(Plan):
    """Independent hypercubes, the replicates, each of `strata` trials."""

    strata: int

    streams_per_chunk = False

    @classmethod
    def of(cls, n: int, chunk_size: int | None, controls: int, has_target: bool) -> Plan:
        check_fewest(n, controls + 2, controls)
        longest = chunk_size or DEFAULT_CHUNK_SIZE
        most = max(min(n // fewest_replicates(controls), _MOST_STRATA, longest), 1)
        strata = next((size for size in range(most, most // 2, -1) if n % size == 0), most)
        return cls(n - n % strata, longest - longest % strata, controls, strata)

    def signature(self, chunks: int) -> list[int]:
        return [self.strata, *super().signature(chunks)]

    def units(self, chunk: int) -> NDArray[np.int64]:
        return super().units(chunk) // self.strata

    def tally(self) -> Tally:
        return _HypercubeTally()

    def sampler(self, streams: Streams, chunk: int) -> Sampler:
        key = int(streams.sampler(chunk).integers(2**64, dtype=np.uint64))
        edges = np.arange(0, self.count(chunk) + 1, self.strata)
        return PointSampler(Replay(LatinPoints(key, edges)))

    def summary(self, rows: Floats, chunk: int, known: Controls | None) -> Summary:
        means = Moments.of(rows.reshape(*rows.shape[:-1], -1, self.strata)).mean
        summary = Summary(Moments.of(rows, self.controls), Moments.of(means, self.controls))
        return with_units(summary, means, chunk * self.chunk_size // self.strata, known)


class _HypercubeTally(Tally):
    def may_stop(self, fewest: int) -> bool:
        assert self._pairs is not None
        controls = 0 if self.trials.correlations is None else self.trials.correlations.shape[-1]
        return self.trials.size >= fewest and self._pairs.size >= fewest_replicates(controls)

    def quick_totals(self) -> Totals:
        return super().quick_totals()._replace(are_hypercubes=True)
