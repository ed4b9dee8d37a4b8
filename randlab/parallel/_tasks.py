"""Running chunks on any executor, and handing their summaries back in order.

A task is a run of chunks, as long as suits the executor. It never shows in the result.
"""

import logging
import math
import threading
import time
import traceback
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, Executor, Future, InvalidStateError
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._rows.sampler import PointSampler
from randlab._stopping import call_until
from randlab.parallel._controls import Controls
from randlab.parallel._failure import TaskFailed, annotate
from randlab.parallel._moments import outcome_rows
from randlab.parallel._plans import Independent, Plan, Summary
from randlab.parallel._shipping import received, shipped
from randlab.parallel._streams import Streams
from randlab.sampler import Sampler

# Long against the milliseconds that Dask spends on a task, short against a user's patience.
_TASK_SECONDS = 0.1
# A task adds at most a quarter to the chunks before it.
_GROWTH_DIVISOR = 4
# The last tasks are this much shorter. Shorter still, handing them out would keep the GIL busy.
_SHRINKAGE = 20
# Bounds the memory that a task's result takes.
_MOST_MEANS_PER_TASK = 2**11
# Seeding holds the GIL. Done for each chunk in turn, it would put other threads to sleep each time.
_SEEDED_AT_ONCE = 32


class _Flag(threading.Event):
    """Reaches the tasks that run in this process. A copy in another is never set."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _Flag, ()


@dataclass(frozen=True)
class Job:
    """What all the tasks of a run share."""

    f: Callable[[Sampler, int], ArrayLike]
    streams: Streams
    controls: Controls | None
    keep: bool
    ended: _Flag = field(default_factory=_Flag)
    # Dask merges tasks that look alike, and would confuse this run's with an earlier one's.
    identity: uuid.UUID = field(default_factory=uuid.uuid4)

    def summary(self, plan: Plan, chunk: int, rng: Sampler) -> Summary:
        count = plan.count(chunk)
        outcomes = rng._outcomes(self.f) if isinstance(rng, PointSampler) else self.f(rng, count)
        rows = outcome_rows(outcomes, count)
        if self.controls is not None:
            self.controls.check(rows)
        widest = rng._widest if isinstance(rng, PointSampler) else rng._driver.longest // count
        is_indicator = np.asarray(outcomes).dtype == bool
        summary = plan.summary(rows, chunk, self.controls)
        is_random = bool(widest or np.any(summary.trials.spread)) or self._drew(rng, plan, chunk)
        if self.keep:
            kept = rows if self.controls is None else rows[..., : -self.controls.count, :]
            if self.controls is not None and kept.shape[-2] == 1:
                kept = kept[..., 0, :]
            summary = summary._replace(outcomes=np.moveaxis(kept, -1, 0).copy())
        return summary._replace(widest=widest, is_indicator=is_indicator, is_random=is_random)

    def _drew(self, rng: Sampler, plan: Plan, chunk: int) -> bool:
        """Also one value at a time, in compiled code, or through a child."""
        if isinstance(rng, PointSampler):
            return False
        used, fresh = rng.bit_generator, plan.sampler(self.streams, chunk).bit_generator
        has_children = getattr(used.seed_seq, "n_children_spawned", 0) > 0
        return has_children or not np.array_equal(used.random_raw(8), fresh.random_raw(8))


@cache
def _keep_memory_at_hand() -> None:
    """Once glibc has freed a block this large, it keeps twice that much for later requests.

    Otherwise it gives each chunk's arrays back to the system, and faulting them in again costs as
    much as the draws.
    """
    np.empty(2**24, np.uint8)


def _run_chunks(parcel: Any, plan: Plan, chunks: range) -> tuple[list[Summary], float]:
    """One task: the summary of each chunk, and the seconds that they took."""
    job: Job = received(parcel)
    _keep_memory_at_hand()
    started = time.perf_counter()
    results: list[Summary] = []
    failure = None
    seeded: deque[Sampler] = deque()
    for chunk in chunks:
        if job.ended.is_set():
            break
        try:
            if not seeded:
                ahead = range(chunk, min(chunk + _SEEDED_AT_ONCE, chunks.stop))
                seeded.extend(plan.sampler(job.streams, number) for number in ahead)
            results.append(call_until(job.ended, job.summary, plan, chunk, seeded.popleft()))
        except Exception as error:
            failure = TaskFailed(error, chunk, results)
            break
    if failure is not None:  # Out here it has no context, which Dask would try to pickle.
        raise failure
    return results, time.perf_counter() - started


def summaries_in_order(
    job: Job, stages: Iterable[tuple[Plan, range]], executor: Executor, in_flight: int
) -> Generator[Summary | Exception]:
    """An error of `f` ends them. It is yielded, since no generator can raise `StopIteration`."""
    pending: deque[tuple[range, Future[tuple[list[Summary], float]]]] = deque()
    per_task = 1
    with ExitStack() as cleanup:
        parcel = shipped(job, executor, cleanup)
        cleanup.callback(_abandon, job, pending)
        for plan, waiting in stages:
            while waiting or pending:
                while waiting and len(pending) < in_flight:
                    # Tasks grow with the run, which may stop within one. They shrink towards the
                    # end, so that the workers finish together.
                    done, left = waiting.start, waiting.stop - waiting.start
                    share = max(left // in_flight, per_task // _SHRINKAGE)
                    length = max(min(per_task, done // _GROWTH_DIVISOR, share), 1)
                    chunks, waiting = waiting[:length], waiting[length:]
                    pending.append((chunks, executor.submit(_run_chunks, parcel, plan, chunks)))
                chunks, future = pending[0]
                try:
                    results, seconds = future.result()
                except TaskFailed as failure:
                    # Had tasks been cut otherwise, the run might have stopped before the failure.
                    yield from failure.results
                    yield _located(failure, job, plan)
                    return
                except Exception as error:
                    annotate(error, f"in chunks {chunks[0]} to {chunks[-1]} of monte_carlo")
                    raise
                pending.popleft()
                yield from results
                per_task = min(
                    int(_TASK_SECONDS * len(chunks) / max(seconds, 1e-6)),
                    _MOST_MEANS_PER_TASK // max(math.prod(results[0].trials.shape), 1),
                )


def _located(failure: TaskFailed, job: Job, plan: Plan) -> Exception:
    error, chunk = failure.error, failure.chunk
    note = f"in chunk {chunk} of monte_carlo, with count = {plan.count(chunk)}"
    annotate(error, note, chunk=chunk)
    if not isinstance(plan, Independent):  # `chunk_sampler` cannot know this plan
        vars(error).setdefault("rng", plan.sampler(job.streams, chunk))
    return error


def _abandon(job: Job, pending: Iterable[tuple[range, Future[Any]]]) -> None:
    job.ended.set()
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
