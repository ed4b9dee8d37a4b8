"""The Sampler's methods for t vectors, Brownian paths and Poisson arrivals."""

import math
import threading
from collections import deque
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from randlab._checks import shape_of
from randlab._late import late_import
from randlab._multivariate_normal import checked_factors, real_array, stack_shape
from randlab._types import Floats, Size

_BLOCK = 512  # arrivals that are made ahead
_MOST_ARRIVALS = 2**40  # in one array, which no memory holds


class ProcessMethods:
    __slots__ = ()

    def _size(self, size: Any, implied: tuple[int, ...] = ()) -> Any:
        """The size that a call stands for. By ids, it may be left out."""
        return size

    def multivariate_t(
        self: Any, mean: ArrayLike, shape: ArrayLike, df: ArrayLike, size: Size = None
    ) -> Floats:
        """Vectors of Student's law, whose coordinates tend to be extreme together.

        Each is ``mean + z * sqrt(df / c)``, for a normal vector z with the covariance `shape`, and
        one chi-square variate c.

        Parameters
        ----------
        mean : array_like
            The centre, of length d, or a stack of those.
        shape : array_like
            A positive semidefinite d-by-d matrix, or a stack. For ``df > 2`` the covariance is
            ``shape * df / (df - 2)``.
        df : float or array_like
            The degrees of freedom, > 0. Infinity gives normal vectors.
        size : int or tuple of ints, optional
            The shape of the result before its last axis.

        Returns
        -------
        ndarray

        Examples
        --------
        >>> import randlab
        >>> randlab.default_rng(42).multivariate_t([0, 0], [[1, 0.5], [0.5, 1]], 4, 1000).shape
        (1000, 2)
        """
        degrees, _ = real_array("df", df)
        if not (degrees > 0).all():
            raise ValueError(f"df must be > 0, not {degrees[~(degrees > 0)][0]}")
        try:
            centre, factor = checked_factors(mean, shape, "raise", 1e-8, None)
        except ValueError as error:
            raise type(error)(str(error).partition(";")[0].replace("cov", "shape")) from None
        stacks = {"mean": centre.shape[:-1], "shape": factor.shape[:-2], "df": degrees.shape}
        rows = stack_shape(self._size(size, sum(stacks.values(), ())), **stacks)
        vectors: Floats = self.multivariate_normal(np.zeros(centre.shape[-1]), shape, rows)
        # In logarithms, since the chi-square variate of a small df underflows.
        functions, half = late_import("randlab.math"), np.clip(degrees / 2, 1e-300, 1e100)
        logs = functions.log(half) - self.log_gamma(half[()], rows)
        with np.errstate(over="ignore"):
            factors = functions.exp(np.where(degrees < 1e30, logs / 2, 0))
            np.multiply(vectors, np.expand_dims(factors, -1), out=vectors, where=vectors != 0)
        vectors += centre
        return vectors

    def brownian(self: Any, times: ArrayLike, size: Size = None) -> Floats:
        """Paths of standard Brownian motion, which starts from 0 at the time 0.

        On Sobol points and Latin hypercubes the path is built as a bridge: first its end, then its
        middle, and so on. The first coordinates then matter most.

        Parameters
        ----------
        times : array_like
            One row of finite times from 0 up, in ascending order.
        size : int or tuple of ints, optional
            The shape of the result before its last axis, which holds the times.

        Returns
        -------
        ndarray

        Examples
        --------
        >>> import randlab
        >>> paths = randlab.default_rng(42).brownian([0, 1, 4], size=100_000)
        >>> paths.var(axis=0).round(1)
        array([0., 1., 4.])
        """
        dates, _ = real_array("times", times)
        if dates.ndim != 1 or not (
            np.isfinite(dates).all() and (np.diff(dates, prepend=0) >= 0).all()
        ):
            raise ValueError(
                "times must be one row of finite numbers from 0 up, in ascending order"
            )
        size = self._size(size)
        paths: Floats = self._paths(dates, () if size is None else shape_of(size))
        return paths

    def _paths(self: Any, times: Floats, rows: tuple[int, ...]) -> Floats:
        steps: Floats = self.standard_normal((*rows, len(times)))
        steps *= np.sqrt(np.diff(times, prepend=0))
        return steps.cumsum(axis=-1, out=steps)

    def arrivals(self: Any, rates: ArrayLike, edges: ArrayLike, repeat: bool = False) -> "Arrivals":
        """The times of a Poisson process whose rate changes in steps.

        Parameters
        ----------
        rates : array_like
            Arrivals per unit of time: finite and >= 0. ``rates[i]`` holds from ``edges[i]`` to
            ``edges[i + 1]``.
        edges : array_like
            One more than there are rates, in ascending order. The last may be infinite.
        repeat : bool, default False
            Whether the pattern starts again at the last edge, for ever.

        Returns
        -------
        iterator
            It gives the times in order. ``until(t)`` gives the next ones up to t as an array. Like
            a `Draws`, it has a stream of its own, and can be pickled.

        Examples
        --------
        >>> import randlab
        >>> calls = randlab.default_rng(42).arrivals([0, 30, 0], [0, 9, 17, 24], repeat=True)
        >>> 9 < next(calls) < 10, 1500 < len(calls.until(7 * 24)) < 1900
        (True, True)
        """
        heights, cuts = np.atleast_1d(real_array("rates", rates)[0]), real_array("edges", edges)[0]
        if (
            heights.ndim != 1
            or not heights.size
            or not ((heights >= 0) & (heights < math.inf)).all()
        ):
            raise ValueError("rates must be one row of finite numbers >= 0")
        if cuts.shape != (len(heights) + 1,):
            raise ValueError(
                f"edges must hold {len(heights) + 1} times, not the shape {cuts.shape}"
            )
        if not (np.isfinite(cuts[: None if repeat else -1]).all() and (np.diff(cuts) >= 0).all()):
            raise ValueError("edges must ascend, and be finite but for the last without repeat")
        return Arrivals(heights, cuts, bool(repeat), self.draws("standard_exponential"))


def bridge(normals: Floats, times: Floats) -> Floats:
    """Paths whose normals set the last time first, and then the middle of each gap that is left."""
    z, t = np.moveaxis(normals, -1, 0), np.append(0.0, times)
    paths = np.zeros((len(t), *z.shape[1:]))
    paths[-1] = math.sqrt(t[-1]) * z[0] if len(z) else 0
    gaps, rest = deque([(0, len(times))]), iter(z[1:])
    while gaps:
        left, right = gaps.popleft()
        if right - left > 1:
            middle = min(max(int(t.searchsorted(t[left] / 2 + t[right] / 2)), left + 1), right - 1)
            share = (t[middle] - t[left]) / ((t[right] - t[left]) or 1)
            paths[middle] = paths[left] + share * (paths[right] - paths[left])
            paths[middle] += math.sqrt(share * (t[right] - t[middle])) * next(rest)
            gaps += (left, middle), (middle, right)
    return np.ascontiguousarray(np.moveaxis(paths[1:], 0, -1))


class Arrivals:
    """What `Sampler.arrivals` returns.

    It runs a process of the rate 1, and maps its times through the inverse of the summed rate. So
    a stretch at the rate 0 costs nothing.
    """

    def __init__(self, rates: Floats, edges: Floats, repeat: bool, gaps: Any) -> None:
        busy = (rates > 0) & (np.diff(edges) > 0)
        self._rates, self._starts, self._ends = rates[busy], edges[:-1][busy], edges[1:][busy]
        self._sums = np.append(0, np.cumsum(self._rates * (self._ends - self._starts)))
        self._period = float(edges[-1] - edges[0]) if repeat and busy.any() else None
        self._gaps, self._clock = gaps, 0.0
        self._ahead = deque[float]()
        self._lock = threading.RLock()

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            gaps = late_import("copy").deepcopy(self._gaps)
            return vars(self) | {"_lock": None, "_ahead": self._ahead.copy(), "_gaps": gaps}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.RLock())

    def _more(self, count: int) -> Floats:
        """Fewer than `count` only at the end."""
        if self._period is None and self._clock >= self._sums[-1]:
            return np.empty(0)
        clock = self._gaps(count)
        clock[0] += self._clock
        self._clock = float(clock.cumsum(out=clock)[-1])
        if self._period is None:
            clock, offset = clock[clock < self._sums[-1]], 0.0
        else:
            rounds, clock = np.divmod(clock, self._sums[-1])
            offset = rounds * self._period
        step = self._sums.searchsorted(clock, "right") - 1
        times = self._starts[step] + (clock - self._sums[step]) / self._rates[step]
        return np.asarray(np.minimum(times, np.nextafter(self._ends[step], -np.inf)) + offset)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> float:
        with self._lock:
            if not self._ahead:
                self._ahead.extend(self._more(_BLOCK).tolist())
            if not self._ahead:
                raise StopIteration
            return self._ahead.popleft()

    def _expected(self, t: float) -> float:
        """The mean number of arrivals up to t."""
        rounds = 0.0
        if self._period is not None:
            rounds = max(np.floor((t - self._starts[0]) / self._period), 0)
            if rounds == math.inf:
                return math.inf
            t -= rounds * self._period
        within = self._rates @ (np.clip(t, self._starts, self._ends) - self._starts)
        return float(within + (rounds * self._sums[-1] if rounds else 0))

    def until(self, t: float) -> Floats:
        """The arrivals that have not been taken yet, up to the time t."""
        if np.ndim(t) or math.isnan(t):
            raise ValueError(f"t must be one number, not {t!r}")
        with self._lock:
            if not (due := self._expected(t) - self._clock) < _MOST_ARRIVALS:
                raise ValueError(f"t must leave at most 2**40 arrivals to come, not {due:.3g}")
            parts = [np.array(self._ahead)]
            count = min(int(max(due, 0)) + _BLOCK, _BLOCK**2)
            while not (len(parts[-1]) and parts[-1][-1] > t):
                parts.append(self._more(count))
                if not len(parts[-1]):
                    break
                count = min(int(max(self._expected(t) - self._clock, 0)) + _BLOCK, _BLOCK**2)
            times = np.concatenate(parts)
            taken = times.searchsorted(t, "right")
            self._ahead = deque(times[taken:].tolist())
            return times[:taken]
