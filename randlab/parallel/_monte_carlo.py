"""Monte Carlo means on any executor.

A chunk is a fixed run of trials with a stream of its own, and chunks are merged one by one in their
order. A task is a run of chunks, as long as suits the executor; it never shows in the result.
"""

from __future__ import annotations

import logging
import math
import time
import traceback
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import (
    CancelledError,
    Executor,
    Future,
    InvalidStateError,
    ThreadPoolExecutor,
)
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab import Sampler
from randlab._checks import integer
from randlab.parallel._estimate import Estimate, Moments, check_level, critical_value
from randlab.parallel._streams import Streams, usable_cores

_PURPOSE = int.from_bytes(b"mcar")
# Long against the milliseconds that Dask spends on a task, short against a user's patience.
_TASK_SECONDS = 0.1
# Bounds the memory that a task's result takes.
_MOST_MEANS_PER_TASK = 2**12
# Fewer trials say too little about the variance to stop on.
_FEWEST_TRIALS_TO_STOP = 100


def monte_carlo(
    f: Callable[[Sampler, int], ArrayLike],
    n: int,
    *,
    seed: Any = None,
    executor: Executor | None = None,
    chunk_size: int = 2**16,
    atol: float = 0.0,
    rtol: float = 0.0,
    level: float = 0.95,
    progress: bool = False,
    in_flight: int | None = None,
) -> Estimate:
    """Estimate the mean outcome of `n` independent trials.

    The result is the same to the last bit on every executor, with any number of workers.

    Parameters
    ----------
    f : callable
        ``f(rng, count)`` returns `count` outcomes along its first axis, each a number or an array.
        All its randomness must come from the Sampler `rng`.
    n : int
        The number of trials; with a target precision, the most.
    seed : int, SeedSequence, engine or Sampler, optional
        An engine or a Sampler lends its kind of engine, and gives new streams on each use.
    executor : concurrent.futures.Executor, optional
        Threads, processes, or Dask's ``Client.get_executor()``. By default, a thread on each core.
    chunk_size : int
        The `count` of each call of `f` but the last. Lower it if trials are slow or large.
        It changes the draws, as the seed does.
    atol, rtol : float
        If either is given, stop after the first chunk at which the confidence interval reaches no
        further than ``atol + rtol * abs(mean)`` from the mean, in every component. A component
        that has not varied yet, such as a rare event, never counts as precise.
    level : float
        The confidence level of that interval.
    progress : bool
        Whether to show a progress bar on standard error.
    in_flight : int, optional
        The most tasks submitted and not yet merged. It should be twice the number of workers or
        more. By default four for each local core, and with an `executor` at least 64.

    Returns
    -------
    Estimate

    Raises
    ------
    Exception
        Whatever `f` raises, or a `ValueError` if an outcome is NaN or infinite. The number of the
        first chunk that failed is in a note and in the attribute ``chunk``; see `chunk_sampler`.

    Examples
    --------
    >>> from randlab.parallel import monte_carlo
    >>> def in_circle(rng, count):
    ...     return 4.0 * (rng.random(count) ** 2 + rng.random(count) ** 2 < 1)
    >>> pi = monte_carlo(in_circle, 10**7, seed=1)
    >>> round(pi.mean, 2), round(pi.stderr, 4)
    (3.14, 0.0005)
    """
    if not callable(f):
        raise TypeError(f"f must be a function f(rng, count), not {f!r}")
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor, such as Dask's "
            f"client.get_executor(), not {executor!r}"
        )
    n, chunk_size = integer("n", n, 2, 2**62), integer("chunk_size", chunk_size, 1)
    if in_flight is None:
        in_flight = max(4 * usable_cores(), 0 if executor is None else 64)
    in_flight = integer("in_flight", in_flight, 1)
    is_precise = _precision_test(atol, rtol, level)
    job = _Job(f, n, chunk_size, Streams(seed, _PURPOSE))
    job.streams.warn_of_overlap(job.chunks, chunk_size, stacklevel=2)

    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(usable_cores(), "randlab"))
        report = stack.enter_context(_progress_bar(n, progress))
        chunks = stack.enter_context(closing(_chunks_in_order(job, executor, in_flight)))
        for total in _running_totals(chunks):
            report(total.trials)
            if converged := is_precise(total):
                break

    mean, stderr = total.mean, total.stderr()
    if np.ndim(mean) == 0:
        mean, stderr = float(mean), float(stderr)
    return Estimate(mean, stderr, total.trials, converged, job.streams.root)


def chunk_sampler(seed: Any, chunk: int) -> Sampler:
    """The Sampler that ``monte_carlo(..., seed=seed)`` hands to `f` for that chunk.

    With it a chunk that failed on a cluster can be run again under a debugger.
    """
    return Streams(seed, _PURPOSE).sampler(integer("chunk", chunk, 0))


@dataclass(frozen=True)
class _Job:
    f: Callable[[Sampler, int], ArrayLike]
    n: int
    chunk_size: int
    streams: Streams
    # Dask merges tasks that look alike, and would confuse this run's with an earlier one's.
    identity: uuid.UUID = field(default_factory=uuid.uuid4)

    @property
    def chunks(self) -> int:
        return -(-self.n // self.chunk_size)


def _run_chunks(job: _Job, chunks: range) -> tuple[list[Moments], float]:
    """One task: the moments of each chunk, and the seconds that they took."""
    # Once glibc has freed a block this large, it keeps that much memory at hand. Otherwise it gives
    # each chunk's arrays back to the system, and faulting them in again costs as much as the draws.
    np.empty(2**24, np.uint8)
    started = time.perf_counter()
    results = []
    for chunk in chunks:
        count = min(job.chunk_size, job.n - chunk * job.chunk_size)
        try:
            results.append(Moments.of(job.f(job.streams.sampler(chunk), count), count))
        except Exception as error:
            error.add_note(f"in chunk {chunk} of monte_carlo, with count = {count}")
            vars(error)["chunk"] = chunk
            raise
    return results, time.perf_counter() - started


def _chunks_in_order(job: _Job, executor: Executor, in_flight: int) -> Generator[Moments]:
    pending: deque[tuple[range, Future[tuple[list[Moments], float]]]] = deque()
    submitted, per_task = 0, 1
    try:
        while submitted < job.chunks or pending:
            while submitted < job.chunks and len(pending) < in_flight:
                # Tasks shrink towards the end, so that the workers finish together.
                length = max(min(per_task, (job.chunks - submitted) // in_flight), 1)
                chunks = range(submitted, submitted + length)
                pending.append((chunks, executor.submit(_run_chunks, job, chunks)))
                submitted += length
            chunks, future = pending[0]
            try:
                results, seconds = future.result()
            except Exception as error:
                failed = getattr(error, "chunk", None)
                if not isinstance(failed, int):
                    error.add_note(f"in chunks {chunks[0]} to {chunks[-1]} of monte_carlo")
                elif failed in chunks[1:]:
                    # Had tasks been cut otherwise, the run might have stopped before the failure.
                    earlier = range(chunks.start, failed)
                    yield from executor.submit(_run_chunks, job, earlier).result()[0]
                raise
            pending.popleft()
            yield from results
            per_task = min(
                int(_TASK_SECONDS * len(chunks) / max(seconds, 1e-6)),
                _MOST_MEANS_PER_TASK // max(results[0].mean.size, 1),
            )
    finally:
        for _, future in pending:
            logging.getLogger("tornado.application").addFilter(_is_news)
            future.cancel()


def _is_news(record: logging.LogRecord) -> bool:
    """False for the traceback that Dask logs when a task is cancelled just as it finishes."""
    _, error, trace = record.exc_info or (None, None, None)
    return not (
        isinstance(error, InvalidStateError | CancelledError)
        and any(frame.f_code.co_name == "_cascade_future" for frame, _ in traceback.walk_tb(trace))
    )


def _running_totals(chunks: Iterator[Moments]) -> Iterator[Moments]:
    total = next(chunks)
    yield total
    for number, moments in enumerate(chunks, start=1):
        if moments.mean.shape != total.mean.shape:
            raise ValueError(
                f"f must return outcomes of one shape, but gave {total.mean.shape} in chunk 0 "
                f"and {moments.mean.shape} in chunk {number}"
            )
        total = total.merged(moments)
        yield total


def _precision_test(atol: float, rtol: float, level: float) -> Callable[[Moments], bool | None]:
    for name, value in (("atol", atol), ("rtol", rtol)):
        if not 0 <= value < math.inf:
            raise ValueError(f"{name} must be finite and not negative, not {value!r}")
    check_level(level)

    def is_precise(total: Moments) -> bool | None:
        if not (atol or rtol):
            return None
        if total.trials < _FEWEST_TRIALS_TO_STOP:
            return False
        half_width = critical_value(level, total.trials) * total.stderr()
        return bool(np.all((half_width > 0) & (half_width <= atol + rtol * np.abs(total.mean))))

    return is_precise


@contextmanager
def _progress_bar(n: int, shown: bool) -> Iterator[Callable[[int], None]]:
    if not shown:
        yield lambda trials: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), redirect_stdout=False) as bar:
        task = bar.add_task(f"{n:,} trials", total=n)
        yield lambda trials: bar.update(task, completed=trials)
