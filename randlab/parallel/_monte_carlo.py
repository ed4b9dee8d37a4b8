"""Monte Carlo means on any executor.

A chunk is a fixed run of trials with draws of its own, and chunks are merged one by one in their
order. So the result does not depend on who ran them.
"""

import math
import os
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from randlab._checks import integer
from randlab._types import Floats
from randlab.parallel._checkpoint import Checkpoint
from randlab.parallel._controls import Controls
from randlab.parallel._estimate import Estimate, Inference
from randlab.parallel._fingerprint import fingerprint
from randlab.parallel._intervals import check_level
from randlab.parallel._latin_plan import Latin
from randlab.parallel._plans import Antithetic, Independent, Plan, Summary, Tally, power_within
from randlab.parallel._sobol_plan import Sobol
from randlab.parallel._streams import Streams, usable_cores
from randlab.parallel._tasks import Job, summaries_in_order
from randlab.sampler import Sampler

_PURPOSE = int.from_bytes(b"mcar")
_PLANS: dict[str, type[Plan]] = {
    "random": Independent,
    "antithetic": Antithetic,
    "sobol": Sobol,
    "lhs": Latin,
}
# Fewer trials say too little about the variance to stop on. Each control needs as many again.
_FEWEST_TRIALS_TO_STOP = 100
# One call that draws so many values takes 256 MiB. The second length fits a last-level cache.
_WASTEFUL_CALL, _THRIFTY_CALL = 2**25, 2**21


def monte_carlo(
    f: Callable[[Sampler, int], ArrayLike],
    n: float,
    *,
    seed: Any = None,
    sampling: Literal["random", "antithetic", "sobol", "lhs"] = "random",
    controls: ArrayLike | None = None,
    executor: Executor | None = None,
    chunk_size: float | None = None,
    atol: ArrayLike = 0.0,
    rtol: ArrayLike = 0.0,
    level: float = 0.95,
    progress: bool = False,
    in_flight: int | None = None,
    keep: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Estimate:
    """Estimate the mean outcome of `n` trials.

    The result is the same to the last bit on every executor, with any number of workers.

    Parameters
    ----------
    f : callable
        ``f(rng, count)`` returns `count` outcomes along its first axis, each a number or an array.
        All its randomness must come from the Sampler `rng`.
    n : int
        The number of trials; with a target precision, the most. A whole float such as 1e6 will do.
    seed : int, SeedSequence, engine or Sampler, optional
        An engine or a Sampler lends its kind of engine, and gives new streams on each use.
    sampling : {"random", "antithetic", "sobol", "lhs"}
        Independent trials; pairs of trials whose uniforms are u and 1 - u; independent scramblings
        of Sobol's points; or independent Latin hypercubes. With the last three, `rng` answers by
        inversion, and the result of each call must have `count` along its first axis. They round
        `n` down by at most 3%, and Sobol points with a target to a power of two.
    controls : array_like, optional
        The known means of k control variates. `f` then returns the shape ``(count, m + k)``: the
        m outcomes, then the controls. One outcome gives a float, and more give a vector.
    executor : concurrent.futures.Executor, optional
        Threads, processes, or Dask's ``Client.get_executor()``. By default, a thread on each core.
    chunk_size : int, optional
        The greatest `count` in a call of `f`. Lower it if trials are slow or large. It changes
        the draws, as the seed does. By default 65,536; Sobol points start with about 1,000, and
        stay lower if a trial draws many values at once.
    atol, rtol : float or array_like
        If either is given, stop after the first chunk at which the confidence interval reaches no
        further than ``atol + rtol * abs(mean)`` from the mean, in every component. Sobol points
        stop at most four times per doubling. A component that has not varied yet, such as a
        rare event, never counts as precise. An array gives each component its own tolerance, and
        there an `atol` of ``inf`` leaves one out.
    level : float
        The confidence level of that interval.
    progress : bool
        Whether to show a progress bar on standard error.
    in_flight : int, optional
        The most tasks submitted and not yet merged. It should be twice the number of workers or
        more. By default four for each local core, and with an `executor` at least 64.
    keep : bool
        Whether to keep every outcome, for the result's `quantile`, `tail_mean` and `statistic`.
    checkpoint : str or path, optional
        A file in which the run keeps its progress. The same call goes on from there, and a larger
        `n` extends the run. A file of another run, or a damaged one, raises a `ValueError`.

    Returns
    -------
    Estimate

    Raises
    ------
    Exception
        Whatever `f` raises, or a `ValueError` if an outcome is NaN or infinite, or if `f` makes a
        call that the sampling cannot serve. The number of the first chunk that failed is in a
        note and in the attribute ``chunk``. To run it again, take its `rng` from `chunk_sampler`
        or, with pairs and Sobol points, from the attribute ``rng``.

    Warns
    -----
    RuntimeWarning
        If an outcome never varied, if the trials contradict the stated mean of a control, or if
        the default `chunk_size` takes far too much memory.

    Examples
    --------
    >>> from randlab.parallel import monte_carlo
    >>> def in_circle(rng, count):
    ...     return 4.0 * (rng.random(count) ** 2 + rng.random(count) ** 2 < 1)
    >>> pi = monte_carlo(in_circle, 10**7, seed=1)
    >>> round(pi.mean, 2), round(pi.stderr, 4)
    (3.14, 0.0005)
    >>> pi = monte_carlo(in_circle, 2**20, seed=1, sampling="sobol")
    >>> round(pi.mean, 2), pi.stderr < 0.0003
    (3.14, True)
    """
    if not callable(f):
        raise TypeError(f"f must be a function f(rng, count), not {f!r}")
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor, such as Dask's "
            f"client.get_executor(), not {executor!r}"
        )
    if not isinstance(sampling, str) or sampling not in _PLANS:
        known_kinds = ", ".join(map(repr, _PLANS))
        raise ValueError(f"sampling must be one of {known_kinds}, not {sampling!r}")
    most = None if chunk_size is None else _whole("chunk_size", chunk_size, 1)
    if in_flight is None:
        in_flight = max(4 * usable_cores(), 0 if executor is None else 64)
    in_flight = _whole("in_flight", in_flight, 1)
    known = None if controls is None or np.size(controls) == 0 else Controls(controls)
    tolerances = _tolerance("atol", atol), _tolerance("rtol", rtol)
    has_target = any(tolerance.any() for tolerance in tolerances)
    check_level(level)
    plan = _PLANS[sampling].of(
        _whole("n", n, 2, 2**62), most, known.count if known else 0, has_target
    )
    file = None if checkpoint is None else Checkpoint(checkpoint)
    is_unseeded = seed is None
    if is_unseeded and file and file.stored and file.stored["settings"]["unseeded"]:
        seed = file.stored["settings"]["seed"][0]
    streams, keep, tally = Streams(seed, _PURPOSE), bool(keep), plan.tally()
    if plan.streams_per_chunk:
        streams.warn_of_overlap(plan.chunks, plan.chunk_size, stacklevel=2)
    if file:
        file.settings = streams.describe() | {
            "unseeded": is_unseeded,
            "sampling": sampling,
            "chunk_size": most,
            "keep": keep,
            "controls": known and known.means.tolist(),
            "target": [*(each.tolist() for each in tolerances), float(level)]
            if has_target
            else None,
            "function": fingerprint(f),
        }

    def is_precise() -> bool:
        return has_target and tally.chunks > 0 and _is_precise(tally, *tolerances, level, known)

    failure = None
    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(usable_cores(), "randlab"))
        report = stack.enter_context(_progress_bar(plan.n, progress))

        def run(stages: Any) -> Generator[Summary | Exception]:
            return summaries_in_order(Job(f, streams, known, keep), stages, executor, in_flight)

        for summary in stack.enter_context(
            closing(_added(plan, tally, run, has_target, file, is_precise))
        ):
            if isinstance(summary, Exception):
                failure = summary
                break
            report(tally.trials.size)
            if tally.chunks == 1 and most is None:
                _warn_of_memory(summary)
    if failure is not None:
        raise failure

    converged = is_precise() if has_target else None
    totals = tally.totals()
    if known:
        known.warn_of_wrong_means(totals.units, totals.trials, stacklevel=2)
    inference = Inference.of(totals, known, has_target)
    if tally.is_random or converged is False:
        inference.warn_of_constants(converged, stacklevel=2)
    estimate = inference.estimate(converged, streams.root)
    if not keep:
        return estimate
    outcomes, units = np.concatenate(tally.outcomes), None
    outcomes.flags.writeable = False
    if sampling != "random":
        units = np.concatenate([*map(plan.settled(tally).units, range(tally.chunks))])
        units = units.astype(np.min_scalar_type(-int(units.max()) - 1))
    return replace(estimate, outcomes=outcomes, _units=units)


def _added(
    plan: Plan,
    tally: Tally,
    run: Callable[..., Generator[Summary | Exception]],
    has_target: bool,
    file: Checkpoint | None,
    is_precise: Callable[[], bool],
) -> Generator[Summary | Exception]:
    """Each chunk that the run still needs, once it is in the tally. An error of `f` ends them."""
    first, last = file.restore(plan, tally) if file else (None, None)
    if file and first:
        (again,) = run([(plan, range(1))])
        if isinstance(again, Exception):
            yield again
            return
        file.check_outcomes(first, again.trials)
    if last or is_precise():
        if last:
            tally.add(last)
        return
    with closing(run(plan.stages(tally, has_target))) as summaries:
        while True:
            try:
                summary = next(summaries, None)
            except BaseException:  # Ctrl-C
                if file:
                    file.save(plan, tally)
                raise
            if not isinstance(summary, Summary):
                break
            if file and plan.is_cut_short(tally.chunks):
                file.save(plan, tally, summary)
                file = None
            tally.add(summary)
            yield summary
            if is_precise():
                break
            if file:
                file.save_if_due(plan, tally)
    if file:
        file.save(plan, tally)
    if isinstance(summary, Exception):
        yield summary


def chunk_sampler(seed: Any, chunk: int) -> Sampler:
    """The Sampler that ``monte_carlo(..., seed=seed)`` hands to `f` for a chunk of random trials.

    With it a chunk that failed on a cluster can be run again under a debugger.

    Parameters
    ----------
    seed : int or SeedSequence
        The run's seed.
    chunk : int
        The chunk's number, from 0.

    Returns
    -------
    Sampler

    Examples
    --------
    >>> from randlab.parallel import chunk_sampler, monte_carlo
    >>> result = monte_carlo(lambda rng, count: rng.integers(100, size=count), 4, seed=1)
    >>> print(result.mean == chunk_sampler(1, 0).integers(100, size=4).mean())
    True
    """
    return Streams(seed, _PURPOSE).sampler(integer("chunk", chunk, 0))


def _whole(name: str, value: Any, low: int, high: int | None = None) -> int:
    """An integer, which may be written as a float: 1e6."""
    if isinstance(value, float | np.floating) and value.is_integer():
        value = int(value)
    return integer(name, value, low, high)


def _tolerance(name: str, given: ArrayLike) -> Floats:
    array = np.asarray(given)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be a number or an array of numbers, not {given!r}")
    may_be_infinite = name == "atol" and array.ndim > 0
    if not np.all((array >= 0) & (np.isfinite(array) | may_be_infinite)):
        raise ValueError(f"{name} must be finite and not negative, not {given!r}")
    return array.astype(np.float64)


def _is_precise(
    tally: Tally, atol: Floats, rtol: Floats, level: float, controls: Controls | None
) -> bool:
    # The quick totals never give a wider interval, so they settle most chunks.
    return tally.may_stop(
        _FEWEST_TRIALS_TO_STOP * (1 + (controls.count if controls else 0))
    ) and all(
        Inference.of(totals(), controls, has_target=True).is_within(atol, rtol, level)
        for totals in (tally.quick_totals, tally.totals)
    )


def _warn_of_memory(first: Summary) -> None:
    """The chunks cannot shrink by themselves, since their size decides the draws."""
    widest = max(first.widest, math.prod(first.trials.shape))
    if widest * first.trials.size >= _WASTEFUL_CALL:
        better = power_within(_THRIFTY_CALL // widest)
        warnings.warn(
            f"f holds {widest:,} values for each trial in one array, of "
            f"{8 * widest * first.trials.size / 2**20:,.0f} MiB in each worker. With "
            f"chunk_size={better} the run takes less memory and less time",
            RuntimeWarning,
            stacklevel=3,
        )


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
