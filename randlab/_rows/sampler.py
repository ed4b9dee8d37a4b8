"""The Sampler of ``streams[ids]``, and the one that `f` gets with pairs or points.

Row i of every result belongs to id or trial i, and is the quantile of its next uniforms. The
Sampler's own methods compute the quantiles, on an engine that replays the uniforms.
"""

import copy
import functools
import math
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._bounds import checked_bounds
from randlab._checks import shape_of
from randlab._multivariate_normal import checked_factors, stack_shape
from randlab._processes import bridge
from randlab._rows.calls import Call, add_univariate_methods
from randlab._rows.items import Items
from randlab._rows.points import KeyedPoints, Points, Replay
from randlab._rows.vectors import dirichlet_vectors, normal_vectors
from randlab._types import Floats
from randlab.sampler import Sampler, default_rng

# Names under which a call may ask for what it gets anyway.
_INVERSIONS = (None, "inversion", "inv")
# Inversion shares one coordinate out evenly among so many integers. More take three such words,
# which leaves their chances equal to within 2**-32 of themselves.
_WORD_BITS, _WORDS_PER_WIDE_INTEGER = 32, 3

_BY_SORTING = "For an order in each row, take rng.random((count, k)).argsort(axis=1)"
_ADVICE = {
    "shuffle": _BY_SORTING,
    "permutation": _BY_SORTING,
    "permuted": _BY_SORTING,
    "choice with replace=False": _BY_SORTING,
    "subsets": _BY_SORTING,
    "resample": "Draw each row's ancestor by rng.categorical",
    "arrivals": "Draw the count of each period, by rng.poisson(rates * np.diff(edges), (count, k))",
    "bytes": "Draw rng.integers(256, size=(count, k), dtype='uint8')",
    "multinomial": "Draw each category's count by rng.binomial, from the trials that are left",
    "multivariate_hypergeometric": "Draw each colour by rng.hypergeometric, from what is left",
    "probability_vector": "Draw rng.dirichlet(np.ones(n), count)",
    "spawn": "Draw from rng itself, which gives each call coordinates of its own",
    "draws": "Call the method on rng itself, with size=count",
}


class PointSampler(Sampler):
    """Answers each call by inversion, or refuses it. Its engine is a `Replay`."""

    # The most values that one call drew for a trial.
    _widest = 0
    # Whether a result had `count` along a later axis too, so that the trials may lie along either.
    _in_doubt = False

    @property
    def _engine(self) -> Replay:
        engine = self.bit_generator
        assert isinstance(engine, Replay)
        return engine

    def _outcomes(self, f: Callable[[Sampler, int], ArrayLike]) -> ArrayLike:
        """Call `f`, and raise if it misused the points in a way that no single call could tell."""
        points = self._engine.points
        outcomes = f(self, points.count)
        # Compiled code takes no lock and gets no exception. The engine raises it on release.
        with self._engine.lock:
            pass
        if self._in_doubt:
            # With another count, a call whose first axis is not the trials' is refused.
            outcomes = copy.copy(outcomes)
            other = points.with_another_count()
            f(PointSampler(Replay(other)), other.count)
        return outcomes

    def _points_for(self, count: int) -> Points:
        """For a `trial` of `count` rows."""
        points = self._engine.points
        if count != points.count:
            raise ValueError(f"with {points.name}, count must be {points.count}, not {count}")
        return points

    def _refuse(self, call: str, reason: str = "") -> NoReturn:
        advice = reason or _ADVICE.get(call, "Build it from the univariate methods")
        points = self._engine.points
        raise ValueError(f"{points.name} cannot serve rng.{call}. {advice}, or {points.plain_way}")

    def _size(self, size: Any, implied: tuple[int, ...] = ()) -> Any:
        """By ids, a call that implies no shape has one value for each."""
        points = self._engine.points
        return points.count if size is None and not implied and points.are_keyed else size

    def _check_shape(self, name: str, shape: tuple[int, ...]) -> None:
        count = self._engine.points.count
        if shape[:1] != (count,) and self._engine.points.are_keyed:
            raise ValueError(
                f"rng.{name} has the shape {shape}, but streams[ids] gives one row for each of its "
                f"{count} ids: leave size out, or pass the whole shape, such as size=({count}, k)"
            )
        if shape[:1] != (count,):
            self._refuse(
                f"{name} with the shape {shape}",
                f"The first axis of each draw must be count, here {count}, with one row for each "
                "trial. Draw for all trials with size=count or size=(count, k), even where some "
                "do not need it",
            )
        self._in_doubt |= count in shape[1:]

    def _check_method(self, name: str, method: Any, *also: str) -> None:
        if method not in (*_INVERSIONS, *also):
            self._refuse(f"{name} with method={method!r}", "It draws by inversion: omit method")

    def _coordinates(self, name: str, shape: tuple[int, ...], skipped: Any = None) -> Floats:
        self._check_shape(name, shape)
        width = math.prod(shape[1:])
        self._widest = max(self._widest, width)
        with self._engine.lock:
            try:
                if skipped is None:
                    return self._engine.points.take(width).reshape(shape)
                skipped = np.broadcast_to(skipped, shape).reshape(shape[0], width)
                return np.extract(~skipped, self._engine.points.take_except(skipped))
            except ValueError as error:
                raise ValueError(f"in rng.{name}: {error}") from None

    def _answer(self, call: Call) -> Any:
        self._check_method(call.name, call.arguments.get("method"))
        if call.out is None:
            call = call._replace(size=self._size(call.size, call.shape()))
        shape, out = call.shape(), call.out
        self._check_shape(call.name, shape)
        by_keys = self._engine.points.are_keyed
        if (
            call.name == "integers"
            and not by_keys
            and (wide := self._wide_integers(call)) is not None
        ):
            return wide
        if call.name == "random" and out is None and call.arguments.get("dtype") is None:
            return self._coordinates(call.name, shape)
        if out is not None and not out.flags.c_contiguous:  # The uniforms are loaded in C order.
            out[...] = self._answer(call._replace(out=np.empty(shape, out.dtype)))
            return out
        arguments = call.arguments | {"method": "inversion", "size": shape, "out": out}
        # A NaN parameter gives NaN, and takes no uniform.
        has_nan = [x != x for x in call.arrays.values() if x.dtype.kind in "fO" and _has_nan(x)]
        skipped = functools.reduce(np.logical_or, has_nan) if has_nan else None
        for key, array in call.arrays.items():
            if by_keys and array.size == 1:  # The value of a lone id must not come from a table.
                arguments[key] = np.broadcast_to(array, shape)
        if by_keys and any(isinstance(x, float) and x != x for x in arguments.values()):
            skipped = True
        engine, points = self._engine, self._engine.points
        with engine.lock:
            before = points.state if by_keys else None
            engine.load(self._coordinates(call.name, shape, skipped))
            try:
                return call.method(self, **arguments)
            except BaseException:
                if by_keys:
                    points.state = before
                raise
            finally:
                engine.load(np.empty(0))

    def _wide_integers(self, call: Call) -> NDArray[Any] | None:
        """None unless some range holds more integers than one coordinate can serve."""
        arguments, shape = call.arguments, call.shape()
        low, high = arguments.get("low"), arguments.get("high")
        low, high = (0, low) if high is None else (low, high)
        endpoint = bool(arguments.get("endpoint"))
        dtype = arguments.get("dtype") if call.out is None else call.out.dtype
        dtype = np.dtype(np.int64 if dtype is None else dtype)
        if low is None or dtype.kind not in "iu" or dtype.itemsize * 8 <= _WORD_BITS:
            return None
        first, end = (words.view(np.uint64) for words in checked_bounds(low, high, endpoint, dtype))
        last = np.subtract(np.subtract(end, first), np.uint64(not endpoint))
        if not np.any(last >> _WORD_BITS):
            return None
        fraction: Any = 0
        for _ in range(_WORDS_PER_WIDE_INTEGER):
            word = self.integers(2**_WORD_BITS, size=shape).astype(object)
            fraction = fraction << _WORD_BITS | word
        offsets = (
            fraction * (np.asarray(last).astype(object) + 1) >> _WORDS_PER_WIDE_INTEGER * _WORD_BITS
        )
        result: NDArray[Any] = np.empty(shape, dtype) if call.out is None else call.out
        np.add(offsets.astype(np.uint64), first, out=result.view(np.uint64))
        return result

    def choice(
        self,
        a: Any,
        size: Any = None,
        replace: bool = True,
        p: ArrayLike | None = None,
        axis: int = 0,
        shuffle: bool = True,
        *,
        weights: ArrayLike | None = None,
        method: str | None = None,
    ) -> Any:
        if not replace:
            self._refuse("choice with replace=False")
        self._check_method("choice", method, "table")
        size = self._size(size)
        shape = () if size is None else shape_of(size)
        self._check_shape("choice", shape)
        items = Items(a, axis, p, weights, None, math.prod(shape))
        if items.weights is None:
            return items.at(self.integers(items.population, size=shape), size)
        return items.at(items.quantiles(self._coordinates("choice", shape)), size)

    def categorical(self, weights: ArrayLike, size: Any = None, *, log: bool = False) -> Any:
        size = self._size(size, np.shape(weights)[:-1])
        self._check_shape("categorical", stack_shape(size, weights=np.shape(weights)[:-1]))
        return super().categorical(weights, size, log=log)

    def multivariate_normal(
        self,
        mean: ArrayLike,
        cov: ArrayLike,
        size: Any = None,
        check_valid: str = "raise",
        tol: float = 1e-8,
        *,
        method: str | None = None,
    ) -> Floats:
        centre, factor = checked_factors(mean, cov, check_valid, tol, method)
        size = self._size(size, centre.shape[:-1] + factor.shape[:-2])
        shape = stack_shape(size, mean=centre.shape[:-1], cov=factor.shape[:-2])
        self._check_shape("multivariate_normal", shape)
        return normal_vectors(
            self,
            centre,
            factor,
            shape,
            turned=method is None,
            by_rows=self._engine.points.are_keyed,
        )

    multivariate_t, brownian = Sampler.multivariate_t, Sampler.brownian

    def _paths(self, times: Floats, rows: tuple[int, ...]) -> Floats:
        self._check_shape("brownian", rows)
        if self._engine.points.sampling in ("sobol", "lhs"):
            return bridge(self.standard_normal((*rows, len(times))), times)
        return super()._paths(times, rows)

    def dirichlet(self, alpha: ArrayLike, size: Any = None, *, method: str | None = None) -> Floats:
        self._check_method("dirichlet", method, "gamma")
        shape = stack_shape(self._size(size, np.shape(alpha)[:-1]), alpha=np.shape(alpha)[:-1])
        self._check_shape("dirichlet", shape)
        default_rng(0).dirichlet(alpha, (0, *shape))  # Refuses all that the real call would.
        return dirichlet_vectors(self, np.asarray(alpha, np.float64), shape)


def _has_nan(array: NDArray[Any]) -> bool:
    return array.dtype.kind == "O" or bool(array.size and np.isnan(array.min()))


def _refusal(name: str) -> Callable[..., NoReturn]:
    def method(self: PointSampler, *values: Any, **keywords: Any) -> NoReturn:
        self._refuse(name)

    return method


add_univariate_methods(PointSampler, PointSampler._answer)
for _name in set(dir(Sampler)) - set(vars(PointSampler)):
    if not _name.startswith("_") and callable(getattr(Sampler, _name)):
        setattr(PointSampler, _name, _refusal(_name))


def keyed_sampler(key: int, ids: NDArray[np.uint64]) -> Sampler:
    return PointSampler(Replay(KeyedPoints(key, ids)))
