"""Find the steps to which values were rounded."""

import math
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._data.observations import Observations
from randlab.distributions._data.pooling import spread_ranks
from randlab.distributions._data.values import FitError, numbers
from randlab.distributions._numerics.special import mean_and_deviation

# A grid is guessed from this many values. It is then right for all but a negligible share.
INSPECTED = 4000
# With more digits than this, rounding changes no fit, and floats hardly show it.
MOST_DIGITS = 12
# A grid coarser than the last digit is believed if chance would give it less often than this.
CHANCE = 0.01
# Values printed with few digits, such as minutes as 0.3333 hours, miss their grid by this share.
PRINTING_ERROR = 0.02
# Values at a censoring limit are given up only if they are under this share of at least so many.
MOST_SPARED, FEW_VALUES = 0.4, 30
# Exact zeros among unrounded values count as an interval this much shorter than the least of those.
NEGLIGIBLE = 1e-9


def given_step(resolution: Any) -> float:
    step = numbers("resolution", resolution)
    if step.ndim or not 0 <= step < math.inf:
        raise ValueError(f"resolution must be one finite number >= 0, got {resolution!r}")
    return float(step)


def find_steps(values: Floats) -> float | Floats:
    """The step of the grid that distinct ascending values lie on, or 0 if there is none.

    Values with a fixed number of significant digits get a step each.
    """
    if values.size < 2:
        return float(values.size and values[0].is_integer())
    x = values[spread_ranks(values.size, INSPECTED)]
    with np.errstate(all="ignore"):
        step = _decimal_step(x)
        step = _even_step(values, step) or _converted_step(values, step) or step
        digits = _significant_digits(x, step)
        return step if digits is None else np.maximum(step, _last_digit(values, digits))


def _are_multiples(x: Floats, step: Any) -> bool:
    """Whether all are multiples of `step`, to the precision that they were stored with."""
    miss = np.abs(x - np.rint(x / step) * step)
    single = (x == x.astype(np.float32)).all() and (x != np.rint(x)).any()
    # A difference of two readings has the error of the readings, which may be far larger.
    spread = x[3 * x.size // 4] - x[x.size // 4]
    tolerance = np.abs(x) * (2.0**-23 if single else 2.0**-50) + 1e-4 * np.minimum(step, spread)
    return bool((miss <= np.minimum(tolerance, PRINTING_ERROR * step)).all())


def _decimal_step(x: Floats) -> float:
    """A power of ten, or a multiple of one such as 0.25 or 60."""
    largest = math.floor(math.log10(max(-x[0], x[-1])))
    first = min(largest, 0)
    for exponent in range(first, min(first, max(largest - MOST_DIGITS, -300)) - 1, -1):
        unit = 10.0**exponent
        if largest - exponent < 16 and _are_multiples(x, unit):
            multiple = int(np.gcd.reduce(np.diff(np.rint(x / unit).astype(np.int64))))
            # Any one gap is a multiple of itself, so it is evidence only if 0 is on the grid too.
            evidence = (
                x.size - 2 + bool(multiple and x.all() and _are_multiples(x, unit * multiple))
            )
            believed = multiple and x.size > 2 and float(multiple) ** -evidence < CHANCE
            return float(f"{multiple if believed else 1}e{exponent}")
    return 0.0


def _even_step(values: Floats, at_least: float) -> float:
    """The step of a grid that is not decimal, such as thirds, if it is far above `at_least`."""
    if not 5 < values.size <= INSPECTED:
        return 0.0
    gaps = np.diff(values)
    # Differences of floats give near twins, which are one value.
    real = gaps[gaps > 1e-9 * gaps.max()]
    step = real[real < 1.5 * real.min()].mean()
    multiples = np.rint(gaps / step)
    short = multiples < 10
    step = gaps[short].sum() / multiples[short].sum()
    regular = (np.abs(gaps / step - np.rint(gaps / step))[short] < PRINTING_ERROR).all()
    convincing = np.count_nonzero(multiples[short]) > max(4, real.size / 2)
    return float(step) if regular and convincing and step > 1.5 * at_least else 0.0


def _converted_step(values: Floats, unit: float) -> float:
    """The step of a grid in other units, whose values were rounded again to a finer `unit`."""
    if not (unit and 5 < values.size <= INSPECTED):
        return 0.0
    gaps = np.diff(values)
    places = np.append(0, np.rint(gaps / gaps[gaps < gaps.min() + 1.5 * unit].mean()).cumsum())
    step, origin = np.polyfit(places, values - values[0], 1) if 0 < places[-1] < 1e9 else (0, 0)
    # The line itself misses a little.
    reach = 0.7 * unit
    is_close = np.abs(values - values[0] - origin - step * places).max() < reach
    is_dense = places[-1] < 3 * values.size
    is_unlikely = step > 2 * reach and (2 * reach / step) ** (values.size - 3) < CHANCE**2
    return float(step) if is_close and is_dense and is_unlikely else 0.0


def check_step(observed: Observations, step: float) -> None:
    """Refuse a coarse step to which the values were not rounded: it would shrink the law."""
    x, counts = observed.values, observed.counts
    if step and x.size > 1 and step > mean_and_deviation(x, None, counts)[1] / 2:
        places = (x - x[counts.argmax()]) / step
        if (
            np.ptp(places) < 0.5
            or counts @ (abs(places - np.rint(places)) > 0.25) > counts.sum() / 10
        ):
            raise FitError(
                f"resolution is {step:g}, but the values from {x[0]:g} to {x[-1]:g} do not lie on "
                "such a grid: give the step to which they were rounded, in their own unit"
            )


def _last_digit(x: Floats, digits: int) -> Any:
    return 10.0 ** (np.floor(np.log10(np.abs(x)) + 1e-7) + 1 - digits)


def _significant_digits(x: Floats, step: float) -> int | None:
    """Their number, if it makes enough of the values coarser than `step` to be no accident."""
    x = x[x != 0]
    # More digits leave hardly any ties.
    for digits in range(1, 6):
        last = _last_digit(x, digits)
        if _are_multiples(x, last):
            chance = np.prod(np.maximum(step / last[last > 1.5 * step], 0.1))
            return digits if chance < CHANCE**2 else None
    return None


def on_grid(observed: Observations, steps: float | Floats) -> Observations:
    """The values as rounded. Those that share a step, as differences of floats may, become one."""
    x = observed.values
    if np.ndim(steps) or not steps or x.size < 2:
        return observed.rounded(steps)
    gaps, origin = np.diff(x) / steps, x[np.abs(x).argmin()]
    if gaps.min() > 0.5:
        misses = np.abs(gaps - np.rint(gaps))
        if not (x.size > 5 and PRINTING_ERROR / 2 < misses.max() < 0.45 and gaps.mean() < 3):
            return observed.rounded(steps)
        # They were rounded twice, and the second time moved them off the grid.
        origin += np.mean(x - origin - np.rint((x - origin) / steps) * steps)
    merged = Observations.of_values(origin + np.rint((x - origin) / steps) * steps, observed.counts)
    return merged.with_censored(observed.low, observed.high, observed.censored).rounded(steps)


def with_wide_zeros(observed: Observations, step: float) -> Observations:
    """The exact values, of which only 0 is taken as rounded, so that it has a probability."""
    x = observed.values
    if observed.zeros == 0 or x.size < 2 or (observed.zeros < 2 and x[0] < 0):
        return observed
    at = int(np.searchsorted(x, 0))
    nearest = min(abs(value) for value in x[max(at - 1, 0) : at + 2] if value)
    steps = np.zeros(x.size)
    # One zero may be a value too small to record. Several, among many digits, are really 0.
    steps[at] = step or max(nearest * (1 if observed.zeros < 2 else NEGLIGIBLE), 1e-320)
    return observed.rounded(steps)


def merged_at_limits(observed: Observations) -> Observations:
    """Where all censoring is at one limit, count the value that it cuts as censored too.

    Beside whole numbers, ">6" may mean above 6 or above 6.5, and "6+" above 5.5 or above 6. All of
    these are above 5.5, as is the value 6, so that is true however the data was recorded.
    """
    for sign in (1, -1):
        x = observed.values
        near, far = (observed.low, observed.high) if sign > 0 else (observed.high, observed.low)
        side = np.isinf(far)
        if side.sum() != 1 or not x.size:
            continue
        end = -1 if sign > 0 else 0
        limit, step = near[side][0], observed.steps[end]
        if step == 0:
            continue
        distance = sign * (limit - x[end]) / step
        cell = round(distance)
        if cell < 0 or abs(distance - cell) > 0.5 - PRINTING_ERROR:
            continue
        spared = observed.counts[end] / observed.counts.sum()
        if cell == 0 and (x.size < 3 or spared > MOST_SPARED or observed.counts.sum() < FEW_VALUES):
            cell = 1  # That value says too much to be spared, so the limit is read as for counts.
        near, counts = near.copy(), observed.censored.copy()
        near[side] = x[end] + sign * step * (cell - 0.5)
        if cell == 0:
            counts[side] += observed.counts[end]
            observed = observed.select(slice(None, -1) if sign > 0 else slice(1, None))
        low, high = (near, far) if sign > 0 else (far, near)
        observed = observed.with_censored(low, high, counts)
    return observed
