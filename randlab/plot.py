"""Pictures of data against a law, of outcomes, and of rejection sampling. They need Matplotlib.

A law is one of `randlab.distributions`, or a frozen SciPy distribution. Data is whatever `fit`
takes: numbers, timedeltas or a `scipy.stats.CensoredData`, with or without `weights`. Each function
draws on `ax`, or in a new figure, and returns the axes.
"""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from randlab._axes import new_axes
from randlab._checks import integer
from randlab._types import Floats
from randlab.distributions import Law, RankedFit, ZeroInflated
from randlab.distributions._data.empirical_cdf import EmpiricalCdf
from randlab.distributions._data.observations import Data, Observations, Weights
from randlab.distributions._data.pooling import spread_ranks
from randlab.distributions._data.rounding import find_steps

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from randlab.methods import AcceptReject
    from randlab.parallel import Estimate

__all__ = ["accept_reject", "cdf", "histogram", "outcomes", "qq"]

CURVE_POINTS = 1000
MOST_BINS = 100
# Of more observations than this, a selection is drawn that looks the same.
MOST_POINTS = 2000
# Data further than this many interquartile ranges from the quartiles is left out of view.
VIEW_REACH = 10
THIN_TAIL = 0.009
DATA_COLOUR = "0.72"


def histogram(
    data: Data,
    law: Any = None,
    ax: "Axes | None" = None,
    *,
    bins: Any = None,
    weights: Weights = None,
) -> "Axes":
    """Draw a histogram of the data, with the law's density or probabilities over it.

    Censored observations are shared out among the bars that they may belong to. Beside a continuous
    zero-inflated law, the zeros get no bar, since the density leaves them out too.

    Parameters
    ----------
    data : array_like or scipy.stats.CensoredData
    law : law or sequence of laws, optional
    ax : matplotlib.axes.Axes, optional
    bins : int, str or array_like, optional
        As for `numpy.histogram`. Unless edges are given, far outliers stay out of view, and the
        legend counts them.
    weights : array_like or dict, optional
        How often each value was observed.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from randlab.plot import histogram
    >>> from randlab.distributions import Gamma
    >>> hours = [0.8, 1.3, 1.9, 2.2, 3.1, 4.6]
    >>> histogram(hours, Gamma.fit(hours), ax=Figure().add_subplot()).get_ylabel()
    'density'
    """
    observed, laws = Observations.of(data, weights), _laws(law)
    estimate = EmpiricalCdf.of(observed)
    apart = any(isinstance(one, ZeroInflated) and not one.discrete for one in laws)
    zeros = observed.zeros / observed.total if apart else 0.0
    edges = _bin_edges(observed, estimate, bins)
    up_to = np.append(estimate(edges[:-1], "left"), estimate(edges[-1:]))
    up_to = np.maximum(up_to, estimate.hidden_below)
    label = _data_label(observed, edges[0], edges[-1], zeros)
    up_to -= zeros * np.append(edges[:-1] > 0, edges[-1] >= 0)
    heights = np.maximum(np.diff(up_to), 0) / np.diff(edges)
    ax = ax or new_axes()
    bars = ax.bar(edges[:-1], heights, np.diff(edges), align="edge", color=DATA_COLOUR, label=label)
    for bar in bars if heights.size <= MOST_BINS / 2 else ():
        bar.set(edgecolor="white", linewidth=0.5)
    for one in laws:
        if _is_discrete(one):
            # Averaged over each bin, as the bars are.
            masses = np.diff(one.cdf(np.ceil(edges) - 1)) / np.diff(edges)
            ax.plot((edges[:-1] + edges[1:]) / 2, masses, "o", markersize=4, label=_name(one))
        else:
            grid = np.linspace(edges[0], edges[-1], CURVE_POINTS)
            ax.plot(grid, one.pdf(grid), label=_name(one))
    # Leave room for the legend, but let no pole of the density flatten the bars.
    ax.set_ylim(0, 1.2 * min(ax.dataLim.ymax, 1.4 * heights.max() or math.inf) or 1)
    counted = laws and all(map(_is_discrete, laws))
    return _finish(ax, "value", "probability" if counted else "density", whole=observed.is_whole)


def cdf(
    data: Data, law: Any = None, ax: "Axes | None" = None, *, weights: Weights = None
) -> "Axes":
    """Draw the empirical cdf of the data, with the cdf of the law or laws over it.

    For censored data that is the estimate of Kaplan and Meier, or of Turnbull. Far outliers stay
    out of view, and the legend counts them.

    Parameters
    ----------
    data, law, ax, weights
        As for `histogram`.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from scipy.stats import CensoredData
    >>> from randlab.plot import cdf
    >>> ax = cdf(CensoredData([2, 3, 5], right=[4, 6]), ax=Figure().add_subplot())
    >>> ax.lines[0].get_label()
    'data (n = 5; 2 censored)'
    """
    observed, laws = Observations.of(data, weights), _laws(law)
    estimate = EmpiricalCdf.of(observed)
    low, high = _view_of(estimate)
    shown = estimate.ends[np.searchsorted(estimate.ends, low) :]
    shown = shown[: np.searchsorted(shown, high, side="right")]
    margin = 0.03 * (high - low) or 0.5
    # Below a limit of detection, nothing is known.
    ends = [low - margin * (not estimate.hidden_below), high + margin]
    steps = np.union1d(shown[spread_ranks(shown.size, MOST_POINTS)], [low, *ends])
    ax = ax or new_axes()
    ax.plot(
        steps,
        estimate(steps),
        drawstyle="steps-post" if observed.values.size else "default",
        color=DATA_COLOUR,
        linewidth=3.5,
        label=_data_label(observed, low, high),
    )
    for one in laws:
        grid = np.union1d(np.linspace(ends[0], ends[1], CURVE_POINTS), steps)
        style = "steps-post" if _is_discrete(one) else "default"
        ax.plot(grid, one.cdf(grid), drawstyle=style, linewidth=1.3, label=_name(one))
    return _finish(ax, "value", "cumulative probability", whole=observed.is_whole)


def qq(data: Data, law: Any, ax: "Axes | None" = None, *, weights: Weights = None) -> "Axes":
    """Draw the sorted data against the quantiles of the law or laws, at levels (i - 1/2) / n.

    A good fit follows the diagonal. Every extreme observation is drawn, unless it is censored.

    Parameters
    ----------
    data, law, ax, weights
        As for `histogram`.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from randlab.plot import qq
    >>> from randlab.distributions import Uniform
    >>> qq([3, 1, 2, 9], Uniform(0, 8), ax=Figure().add_subplot()).lines[0].get_xdata()
    array([1., 3., 5., 7.])
    """
    observed, laws = Observations.of(data, weights), _laws(law)
    if not laws:
        raise ValueError("law is needed for a Q-Q plot")
    estimate = EmpiricalCdf.of(observed)
    levels = (spread_ranks(observed.size, MOST_POINTS) + 0.5) / observed.size
    levels = levels[(levels > estimate.hidden_below) & (levels <= estimate.levels[-1])]
    ax = ax or new_axes()
    for one in laws:
        ax.plot(one.ppf(levels), estimate.quantiles(levels), "o", markersize=3, label=_name(one))
    middle = estimate.quantiles(np.array([0.5]))[0]
    ax.axline((middle, middle), slope=1, color=DATA_COLOUR, zorder=1)
    return _finish(ax, "quantile of the law", "quantile of the data")


def outcomes(
    result: "Estimate",
    quantiles: Sequence[float] | float = (0.05, 0.5, 0.95),
    ax: "Axes | None" = None,
    *,
    level: float = 0.95,
) -> "Axes":
    """Draw the outcomes of a run, with a line at each quantile and a band for its interval.

    Where a quantile lies in a tail too thin to see, the density is drawn on a log scale.

    Parameters
    ----------
    result : Estimate
        From `monte_carlo` with ``keep=True``, and one number for each trial.
    quantiles : float or sequence of floats
    ax : matplotlib.axes.Axes, optional
    level : float
        The confidence level of the intervals.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> import randlab
    >>> result = randlab.monte_carlo(lambda rng, n: rng.gamma(2, size=n), 10**4, seed=1, keep=True)
    >>> randlab.plot.outcomes(result, [0.5, 0.99], Figure().add_subplot()).get_xlabel()
    'outcome'
    """
    x: Any = getattr(result, "outcomes", None)
    if np.ndim(x) != 1:
        raise ValueError("result must come from monte_carlo with keep=True, and one outcome")
    found = {q: result.quantile(q) for q in np.atleast_1d(quantiles).tolist()}
    bands = np.clip([each.interval(level) for each in found.values()], np.min(x), np.max(x))
    observed = Observations.of(result.outcomes)
    low, high = np.quantile(result.outcomes, [THIN_TAIL / 10, 1 - THIN_TAIL / 10])
    low, high = bands.min(initial=low), bands.max(initial=high)
    margin = (high - low) / 8 or 0.5
    low, high = max(low - margin, observed.values[0]), min(high + margin, observed.values[-1])
    edges = np.histogram_bin_edges([], min(math.isqrt(result.n), MOST_BINS), (low, high))
    if observed.is_whole:
        width = math.ceil((high - low + 1) / MOST_BINS)
        edges = np.arange(math.floor(low) - 0.5, high + width, width)
    ax = ax or new_axes()
    heights = np.histogram(result.outcomes, edges)[0] / result.n / np.diff(edges)
    label = _data_label(observed, edges[0], edges[-1]).replace("data", "outcomes")
    ax.stairs(heights, edges, fill=True, color=DATA_COLOUR, label=label)
    room = max(0.85 - 0.05 * len(found), 0.5)  # of the height, under the legend
    for k, ((q, each), band) in enumerate(zip(found.items(), bands, strict=True)):
        label = f"{100 * q:g}%: {_short(each.value)} ({_short(band[0])} to {_short(band[1])})"
        ax.axvline(each.value, ymax=room, color=f"C{k}", linewidth=1, label=label)
        ax.axvspan(band[0], band[1], ymax=room, color=f"C{k}", alpha=0.25, linewidth=0)
    if any(min(q, 1 - q) < THIN_TAIL for q in found):
        least = heights[heights > 0].min() / 2
        ax.set(yscale="log", ylim=(least, least * (heights.max() / least) ** (1 / room)))
    else:
        ax.set_ylim(0, heights.max() / room)
    title = f"quantiles, with {100 * level:g}% intervals"
    return _finish(
        ax,
        "outcome",
        "density",
        observed.is_whole,
        title=title,
        title_fontsize="small",
        loc="upper right",
    )


def _short(x: float) -> str:
    return f"{x:,.0f}" if 1000 <= abs(x) < 1e12 else f"{x:.4g}"


def accept_reject(
    method: "AcceptReject", ax: "Axes | None" = None, *, trials: int = 1000, rng: Any = None
) -> "Axes":
    """Draw a density, its envelope, and trials under the envelope, accepted or rejected.

    Parameters
    ----------
    method : randlab.methods.AcceptReject
    ax : matplotlib.axes.Axes, optional
    trials : int
        How many candidates to draw.
    rng : optional
        A seed, an engine or a generator.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from scipy import stats
    >>> from randlab import methods, plot
    >>> ramp = methods.AcceptReject(lambda x: x, stats.uniform())
    >>> plot.accept_reject(ramp, Figure().subplots(), rng=1).get_xlabel()
    'candidate'
    """
    if not hasattr(method, "trials"):
        raise TypeError(f"method must be a randlab.methods.AcceptReject, got {method!r}")
    x, height, accepted = method.trials(integer("trials", trials, 1), rng)
    low, high = _view(x, *np.quantile(x, [0.25, 0.75]))
    ax = ax or new_axes()
    curve: dict[str, Any] = {"color": "black"}
    if method.discrete:
        grid = np.unique(np.rint(np.linspace(low, high, CURVE_POINTS)))
        grid = np.concatenate([[low - 0.5], grid, [high + 0.5]])
        points = np.clip(grid, low, high)
        curve["drawstyle"] = "steps-mid"
        # Spread across each value's bar, evenly and without taking draws.
        x = x + 0.9 * (np.arange(x.size) * (math.sqrt(5) - 1) / 2 % 1 - 0.5)
    else:
        grid = points = np.linspace(low, high, CURVE_POINTS)
    in_view = (x >= grid[0]) & (x <= grid[-1])
    for verdict, chosen, marker, colour in (
        ("accepted", accepted, "o", "C0"),
        ("rejected", ~accepted, "x", "C1"),
    ):
        shown, label = chosen & in_view, f"{verdict} ({chosen.mean():.0%})"
        ax.plot(x[shown], height[shown], marker, markersize=2.5, color=colour, label=label)
    ax.plot(grid, method.density(points), label="density", **curve)
    envelope = f"envelope: {method.bound:.4g} × proposal"
    ax.plot(grid, method.envelope(points), linestyle="--", label=envelope, **curve)
    # The trials fill the envelope, so the legend gets room above it.
    ax.set_ylim(0, 1.25 * min(ax.get_ylim()[1], 1.5 * height.max()))
    return _finish(ax, "candidate", "height", whole=method.discrete, loc="upper center", ncols=2)


def _finish(ax: "Axes", xlabel: str, ylabel: str, whole: bool = False, **legend: Any) -> "Axes":
    ax.set(xlabel=ax.get_xlabel() or xlabel, ylabel=ax.get_ylabel() or ylabel)
    if whole and ax.get_xscale() == "linear":
        ax.locator_params("x", integer=True)
    ax.legend(fontsize="small", **{"loc": "best", **legend})
    return ax


def _laws(law: Any) -> list[Any]:
    laws = [] if law is None else list(law) if isinstance(law, Sequence) else [law]
    # The entries of a ranking stand for their laws.
    laws = [one.law if isinstance(one, RankedFit) else one for one in laws]
    if any(isinstance(one, type) or not hasattr(one, "ppf") for one in laws):
        raise TypeError(
            f"law must be a univariate law with its parameters, or several; got {law!r}"
        )
    return laws


def _is_discrete(law: Any) -> bool:
    return not hasattr(law, "pdf") or hasattr(getattr(law, "dist", None), "pmf")


def _name(law: Any) -> str:
    if isinstance(law, Law):
        return textwrap.fill(str(law), 50)
    return str(getattr(getattr(law, "dist", None), "name", type(law).__name__))


def _data_label(observed: Observations, low: float, high: float, zeros: float = 0.0) -> str:
    beyond = (observed.values < low) | (observed.values > high)
    counts = {
        "censored": observed.censored.sum(),
        "zeros not drawn": zeros * observed.total,
        "out of view": observed.counts[beyond].sum(),
    }
    remarks = "".join(f"; {count:,.0f} {what}" for what, count in counts.items() if count)
    return f"data (n = {observed.total:,.0f}{remarks})"


def _view(x: Floats, first: float, third: float) -> tuple[float, float]:
    reach = VIEW_REACH * (third - first) or math.inf
    near = (x >= first - reach) & (x <= third + reach)
    return float(x.min(where=near, initial=first)), float(x.max(where=near, initial=third))


def _quartiles(estimate: EmpiricalCdf) -> Floats:
    """Those of the part that censoring leaves in view. A pile of zeros must not narrow them."""
    start = estimate.hidden_below
    if estimate.ends[0] == 0 and estimate.ends.size > 2:
        start = estimate.levels[0]
    return estimate.quantiles(start + np.array([0.25, 0.75]) * (estimate.levels[-1] - start))


def _view_of(estimate: EmpiricalCdf) -> tuple[float, float]:
    first, third = _quartiles(estimate)
    return _view(estimate.starts, first, third)[0], _view(estimate.ends, first, third)[1]


def _bin_edges(observed: Observations, estimate: EmpiricalCdf, bins: Any) -> Floats:
    low, high = _view_of(estimate)
    if bins is None:
        ends = estimate.ends[(estimate.ends > low) & (estimate.ends <= high)]
        if not observed.values.size and 0 < ends.size <= MOST_BINS:
            return np.append(low, ends)
        first, third = _quartiles(estimate)
        # The finer of the rules of Freedman and Diaconis and of Sturges.
        by_spread = (high - low) * observed.size ** (1 / 3) / (2 * (third - first) or math.inf)
        bins = math.ceil(min(max(by_spread, math.log2(observed.size) + 1), MOST_BINS))
        step = float(np.min(find_steps(observed.values))) or float(observed.is_whole)
        if observed.is_whole or (step and 2 * observed.values.size <= observed.total):
            # Each bin must hold equally many of the values that rounding leaves.
            span = round((high - low) / step)
            width = 1 if span < 30 else math.ceil((span + 1) / bins)
            return low + step * (width * np.arange(span // width + 2.0) - 0.5)
    x = observed.given
    if x is None:
        levels = np.linspace(estimate.hidden_below, estimate.levels[-1], min(observed.size, 10**6))
        x = estimate.quantiles(levels)
    return np.asarray(np.histogram_bin_edges(x, bins, range=(low, high)), dtype=np.float64)
