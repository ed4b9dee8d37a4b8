"""One array, filled by many threads.

Each chunk of the array has its own stream. That of the first chunk runs on from call to call, so
that a small draw seeds no engine.

The Sampler's first values depend on how many it is asked for, in two ways: rejection works a block
at a time, and a law picks its algorithm by the size of the call. For a longer draw to begin with
the shorter one, the Sampler is asked only for whole blocks, in pieces whose algorithm does not
depend on the array's length. What sticks out past the array's end is thrown away.
"""

from __future__ import annotations

import itertools
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._checks import integer, shape_of
from randlab._native import sampling
from randlab._native.engines.locks import WatchedLock
from randlab._rows.calls import Call, add_univariate_methods
from randlab._rows.items import Items
from randlab._types import Size
from randlab.parallel._streams import Streams, usable_cores
from randlab.sampler import UNIVARIATE, Sampler

_PURPOSE = int.from_bytes(b"fill")
# Seeding a stream holds the GIL for as long as some 10,000 gamma draws take.
CHUNK = 2**19
_BLOCK = sampling.CHUNK_SIZE
# A continuous law has one algorithm up to this many values, and another beyond.
_SHORT = sampling.LAYERED_SIZE - _BLOCK
# The first chunk's pieces start small, so that a small draw wastes little.
_FIRST_CUTS = (0, *(_BLOCK << k for k in range(5)), *range(2**15, CHUNK + 1, 2**15))
# These algorithms are quick, and build a table that suits the size of the call. Any other may be
# very slow, but gives the same values for any whole blocks.
_SIZED_BY_THE_CALL = (None, "ziggurat", "alias")
# Only the main thread hears Ctrl-C. The others look for it after runs of about this length.
_RUN_SECONDS = 0.05


class ParallelSampler:
    """The univariate methods of `Sampler`, and `choice`, run on many threads.

    Each method takes the arguments that it has in `Sampler`, arrays of parameters and ``out=``
    included. The values are the same for any number of threads, and a longer draw with the same
    parameters begins with the shorter one. Each call gives new values.

    Parameters
    ----------
    seed : int, SeedSequence, engine or Sampler, optional
        An engine or a Sampler lends its kind of engine, and gives new streams on each use.
    threads : int, optional
        By default, as many as the process may use cores.

    Examples
    --------
    >>> from randlab.parallel import ParallelSampler
    >>> x = ParallelSampler(42).gamma(2.5, size=2_000_000)
    >>> print((x[:1000] == ParallelSampler(42, threads=1).gamma(2.5, size=1000)).all())
    True
    """

    def __init__(self, seed: Any = None, threads: int | None = None) -> None:
        self.threads = usable_cores() if threads is None else integer("threads", threads, 1)
        self._streams = Streams(seed, _PURPOSE)
        self._first_stream = self._streams.sampler(0, 0)
        self._long_calls = 0
        self._streams_used = 1
        self._lock = WatchedLock()

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Callable[..., Any]: ...

    def __repr__(self) -> str:
        return f"ParallelSampler(threads={self.threads})"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=WatchedLock())

    def choice(
        self,
        a: ArrayLike,
        size: Size = None,
        replace: bool = True,
        p: ArrayLike | None = None,
        axis: int = 0,
        shuffle: bool = True,
        *,
        weights: ArrayLike | None = None,
        method: str | None = None,
    ) -> Any:
        """Items of `a`, or its slices along `axis`, as `Sampler.choice` takes them.

        Parameters
        ----------
        a, size, p, weights, axis, shuffle, method
            As for `Sampler.choice`.
        replace : bool
            Whether an item may come up again. If not, each draw depends on those before it. So
            one thread makes them, and a longer draw need not begin with the shorter one.

        Returns
        -------
        ndarray or scalar

        Examples
        --------
        >>> from randlab.parallel import ParallelSampler
        >>> weather = ParallelSampler(42).choice(["sun", "rain"], 2_000_000, p=[0.7, 0.3])
        >>> print((weather == "rain").mean().round(2))
        0.3
        """
        if not replace:
            with self._lock:
                return self._first_stream.choice(
                    a, size, False, p, axis, weights=weights, method=method
                )
        shape = () if size is None else shape_of(size)
        items = Items(a, axis, p, weights, method, math.prod(shape))
        if not math.prod(shape):
            return items.at(np.empty(shape, np.int64), size)
        draw = _Draw(items.index_method(), Call("choice", {}, {}, shape, None), self._first_stream)
        self._fill(draw)
        return items.at(draw.result, size)

    def _answer(self, call: Call) -> Any:
        size = call.size
        count = 1 if size is None else size
        one_piece = _BLOCK if UNIVARIATE[call.name].discrete else _SHORT
        if type(count) is int and 0 < count <= one_piece and call.out is None and not call.arrays:
            with self._lock:
                piece = call.method(self._first_stream, **call.arguments, size=_whole_blocks(count))
            if size is None:
                return piece.item(0)
            piece.resize(size, refcheck=False)
            return piece
        draw = _Draw(call.method, call, self._first_stream)
        self._fill(draw, stacklevel=3)
        return draw.result

    def _fill(self, draw: _Draw, stacklevel: int = 2) -> None:
        chunks = -(-draw.flat.size // CHUNK)

        def fill_chunk(chunk: int) -> None:
            stream = self._streams.sampler(self._long_calls, chunk) if chunk else self._first_stream
            draw.fill_chunk(chunk, stream)

        with self._lock:
            if chunks > 1:
                streams = self._streams_used + chunks - 1
                self._streams.warn_of_overlap(streams, CHUNK, stacklevel + 1)
            engine = self._first_stream.bit_generator
            try:
                before = engine.state
            except TypeError:  # a user's engine, whose source keeps its state to itself
                before = None
            try:
                _for_each(fill_chunk, chunks, min(self.threads, chunks), draw.abandoned)
            except BaseException:
                # How far the threads got is a matter of timing, which later draws must not show.
                if before is None:
                    self._long_calls += 1
                    self._first_stream = self._streams.sampler(self._long_calls, 0)
                else:
                    engine.state = before
                raise
            if chunks > 1:
                self._long_calls += 1
                self._streams_used += chunks - 1


class _Draw:
    """One call, checked: its result, and the arguments for any piece of that."""

    def __init__(self, method: Callable[..., Any], call: Call, sampler: Sampler) -> None:
        arguments, arrays, out, shape = call.arguments, call.arrays, call.out, call.shape()
        # An empty draw makes the Sampler check all that it would, before anything is drawn.
        empty = {"size": (0, *shape)} if out is None else {"out": np.empty((0, *shape), out.dtype)}
        dtype = method(sampler, **arguments, **empty).dtype
        self.result = np.empty(shape, dtype) if out is None else out
        cells = np.asarray(self.result)
        in_c_order = cells.flags.c_contiguous
        self.flat = (cells if in_c_order else cells.T).reshape(-1)
        self._method = method
        self._arguments = arguments
        self.abandoned = threading.Event()
        self._splits = arguments.get("method") not in _SIZED_BY_THE_CALL
        self._run_length = _BLOCK if self._splits else CHUNK
        self._varying = {}
        for name, array in arrays.items():
            view = np.broadcast_to(
                array.copy() if np.may_share_memory(array, cells) else array, shape
            )
            if array.size == 1:
                arguments[name] = array.item()
            else:
                self._varying[name] = view if in_c_order else view.T

    def fill_chunk(self, chunk: int, stream: Sampler) -> None:
        first, end = chunk * CHUNK, min((chunk + 1) * CHUNK, self.flat.size)
        cuts: tuple[int, ...]
        if chunk and self._splits:
            cuts = (first, _whole_blocks(end))
        elif self.flat.dtype.kind == "f":
            long_start = first if chunk else min(_whole_blocks(end), _SHORT)
            cuts = (first, long_start, max(_whole_blocks(end), long_start + sampling.LAYERED_SIZE))
        else:
            cuts = (first, first + CHUNK) if chunk else _FIRST_CUTS
        for start, stop in itertools.pairwise(cuts):
            if start < min(stop, end):
                self._fill_in_runs(stream, start, stop)

    def _fill_in_runs(self, stream: Sampler, start: int, stop: int) -> None:
        while start < stop and not self.abandoned.is_set():
            length, began = self._run_length, time.perf_counter()
            end = start + length if start + length < min(stop, self.flat.size) else stop
            self._fill_piece(stream, start, end)
            if end < stop and time.perf_counter() - began < _RUN_SECONDS:
                self._run_length = 2 * length
            start = end

    def _fill_piece(self, stream: Sampler, start: int, stop: int) -> None:
        arguments = self._arguments
        if self._varying:
            pieces = {
                name: _wrapped_cells(view, start, stop) for name, view in self._varying.items()
            }
            arguments = arguments | pieces
        if stop <= self.flat.size:
            self._method(stream, **arguments, out=self.flat[start:stop])
        else:
            whole = self._method(stream, **arguments, out=np.empty(stop - start, self.flat.dtype))
            self.flat[start:] = whole[: self.flat.size - start]


def _whole_blocks(count: int) -> int:
    return -(-count // _BLOCK) * _BLOCK


def _wrapped_cells(view: NDArray[Any], start: int, stop: int) -> NDArray[Any]:
    """Past the end they begin again, as the parameters of a draw with more rows would."""
    cells = _cells(view, start, min(stop, view.size))
    if (missing := stop - view.size) <= 0:
        return cells
    first = _cells(view, 0, min(missing, view.size))
    return np.concatenate([cells, np.tile(first, -(-missing // first.size))[:missing]])


def _cells(view: NDArray[Any], start: int, stop: int) -> NDArray[Any]:
    """``view.ravel()[start:stop]``, without expanding all of a broadcast view."""
    row = view.size // len(view)
    first, last = start // row, (stop - 1) // row
    if row <= stop - start:
        return view[first : last + 1].reshape(-1)[start - first * row : stop - first * row]
    return np.concatenate(
        [
            _cells(view[i], max(start - i * row, 0), min(stop - i * row, row))
            for i in range(first, last + 1)
        ]
    )


def _for_each(work: Callable[[int], None], count: int, threads: int, stop: threading.Event) -> None:
    """Call `work` on 0, ..., count - 1, and set `stop` at an error.

    The caller's thread takes part, and so hears Ctrl-C.
    """
    if threads <= 1:
        for index in range(count):
            work(index)
        return
    remaining = iter(range(count))
    lock = threading.Lock()
    # The pool does not wait for a thread whose start Ctrl-C cut short, so none may work before.
    all_started = threading.Event()

    def run() -> None:
        try:
            all_started.wait()
            while not stop.is_set():
                with lock:
                    index = next(remaining, None)
                if index is None:
                    return
                work(index)
        except BaseException:
            stop.set()
            raise

    with ThreadPoolExecutor(threads, "randlab") as pool:
        try:
            workers = [pool.submit(run) for _ in range(threads - 1)]
            all_started.set()
            run()
            for worker in workers:
                worker.result()
        finally:
            stop.set()
            all_started.set()


add_univariate_methods(ParallelSampler, ParallelSampler._answer)
