"""Pictures of data against a law, and of rejection sampling. They need Matplotlib.

A law is one of `randlab.distributions`, or a frozen SciPy distribution. Each function draws on
`ax`, or in a new figure, and returns the axes.
"""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._axes import new_axes
from randlab._checks import integer
from randlab._types import Floats
from randlab.distributions import Law
from randlab.distributions._data import observations

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from randlab.methods import AcceptReject

__all__ = ["accept_reject", "cdf", "histogram", "qq"]

CURVE_POINTS = 1000
MOST_BINS = 100
# Of more observations than this, a selection is drawn that looks the same.
MOST_POINTS = 2000
# Data further than this many interquartile ranges from the quartiles is left out of view.
VIEW_REACH = 10
DATA_COLOUR = "0.72"


def histogram(
    data: ArrayLike, law: Any = None, ax: "Axes | None" = None, *, bins: Any = None
) -> "Axes":
    """Draw a histogram of the data, with the law's density or probabilities over it.

    Parameters
    ----------
    data : array_like
    law : law or sequence of laws, optional
    ax : matplotlib.axes.Axes, optional
    bins : int, str or array_like, optional
        As for `numpy.histogram`. Unless edges are given, far outliers stay out of view, and the
        legend counts them.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from randlab.distributions import Gamma
    >>> hours = [0.8, 1.3, 1.9, 2.2, 3.1, 4.6]
    >>> histogram(hours, Gamma.fit(hours), ax=Figure().add_subplot()).get_ylabel()
    'density'
    """
    x, laws = observations(data), _laws(law)
    edges = _bin_edges(x, bins)
    counts, _ = np.histogram(x, edges)
    heights = counts / x.size / np.diff(edges)
    ax = ax or new_axes()
    label = _data_label(x.size, counts.sum())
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
    return _finish(ax, "value", "probability" if counted else "density", whole=_is_whole(x))


def cdf(data: ArrayLike, law: Any = None, ax: "Axes | None" = None) -> "Axes":
    """Draw the empirical cdf of the data, with the cdf of the law or laws over it.

    Far outliers stay out of view, and the legend counts them.
    """
    x, laws = np.sort(observations(data)), _laws(law)
    low, high = _view(x)
    shown = x[(x >= low) & (x <= high)]
    margin = 0.03 * (high - low) or 0.5
    ends = [low - margin, high + margin]
    steps = np.union1d(shown[_selection(shown.size)], ends)
    ax = ax or new_axes()
    shares = np.searchsorted(x, steps, side="right") / x.size
    label = _data_label(x.size, shown.size)
    ax.step(steps, shares, where="post", color=DATA_COLOUR, linewidth=3.5, label=label)
    for one in laws:
        grid = np.union1d(np.linspace(ends[0], ends[1], CURVE_POINTS), steps)
        style = "steps-post" if _is_discrete(one) else "default"
        ax.plot(grid, one.cdf(grid), drawstyle=style, linewidth=1.3, label=_name(one))
    return _finish(ax, "value", "cumulative probability", whole=_is_whole(x))


def qq(data: ArrayLike, law: Any, ax: "Axes | None" = None) -> "Axes":
    """Draw the sorted data against the quantiles of the law or laws, at levels (i - 1/2) / n.

    A good fit follows the diagonal. Every extreme observation is drawn.
    """
    x, laws = np.sort(observations(data)), _laws(law)
    if not laws:
        raise ValueError("law is needed for a Q-Q plot")
    ranks = _selection(x.size)
    ax = ax or new_axes()
    for one in laws:
        ax.plot(one.ppf((ranks + 0.5) / x.size), x[ranks], "o", markersize=3, label=_name(one))
    middle = x[x.size // 2]
    ax.axline((middle, middle), slope=1, color=DATA_COLOUR, zorder=1)
    return _finish(ax, "quantile of the law", "quantile of the data")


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
    """
    if not hasattr(method, "trials"):
        raise TypeError(f"method must be a randlab.methods.AcceptReject, got {method!r}")
    x, height, accepted = method.trials(integer("trials", trials, 1), rng)
    low, high = _view(x)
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
    laws = [getattr(one, "law", one) for one in laws]
    if any(isinstance(one, type) or not hasattr(one, "ppf") for one in laws):
        raise TypeError(
            f"law must be a univariate law with its parameters, or several; got {law!r}"
        )
    return laws


def _is_discrete(law: Any) -> bool:
    return not hasattr(law, "pdf") or hasattr(getattr(law, "dist", None), "pmf")


def _is_whole(x: Floats) -> bool:
    return bool((x == np.floor(x)).all() and np.abs(x).max() < 2**52)


def _name(law: Any) -> str:
    if isinstance(law, Law):
        return textwrap.fill(str(law), 50)
    return str(getattr(getattr(law, "dist", None), "name", type(law).__name__))


def _data_label(size: int, shown: int) -> str:
    return f"data (n = {size:,}" + (f"; {size - shown:,} out of view)" if shown < size else ")")


def _view(x: Floats) -> tuple[float, float]:
    first, third = np.quantile(x, [0.25, 0.75])
    reach = VIEW_REACH * (third - first) or math.inf
    near = x[(x >= first - reach) & (x <= third + reach)]
    return float(near.min()), float(near.max())


def _bin_edges(x: Floats, bins: Any) -> Floats:
    low, high = _view(x)
    if bins is None:
        first, third = np.quantile(x, [0.25, 0.75])
        # The finer of the rules of Freedman and Diaconis and of Sturges.
        by_spread = (high - low) * x.size ** (1 / 3) / (2 * (third - first) or math.inf)
        bins = math.ceil(min(max(by_spread, math.log2(x.size) + 1), MOST_BINS))
        if _is_whole(x):
            # Each bin must hold equally many whole numbers.
            width = 1 if high - low < 30 else math.ceil((high - low + 1) / bins)
            return low - 0.5 + width * np.arange((high - low) // width + 2)
    return np.asarray(np.histogram_bin_edges(x, bins, range=(low, high)), dtype=np.float64)


def _selection(size: int) -> Any:
    """Ranks to draw: all of a small sample; of a large one, the extremes and an even spread."""
    if size <= MOST_POINTS:
        return np.arange(size)
    tail = np.geomspace(1, size / 2, MOST_POINTS // 4).astype(np.int64) - 1
    body = np.linspace(0, size - 1, MOST_POINTS // 2).astype(np.int64)
    return np.unique(np.concatenate([tail, body, size - 1 - tail]))
