"""Power, sample size and least detectable effect of t, chi-square and ANOVA F tests.

Effects are Cohen's standardised ones. Every numeric argument may be an array, and they broadcast,
so one call gives a whole power curve. Without an array, the result is one number.
"""

from collections.abc import Callable
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize import elementwise

from randlab._types import Floats

__all__ = [
    "anova_detectable_effect",
    "anova_effect",
    "anova_power",
    "anova_sample_size",
    "chi_square_detectable_effect",
    "chi_square_effect",
    "chi_square_power",
    "chi_square_sample_size",
    "t_detectable_effect",
    "t_power",
    "t_sample_size",
]

Kind: TypeAlias = Literal["two-sample", "one-sample", "paired"]
Alternative: TypeAlias = Literal["two-sided", "greater", "less"]

_LARGEST_SAMPLE = 2**40
# Lifts a product such as 49 * (1 / 49), which rounding leaves just short of a whole number.
_NUDGE = 1 + 2**-50


def t_power(
    effect: ArrayLike,
    n: ArrayLike,
    *,
    alpha: ArrayLike = 0.05,
    kind: Kind = "two-sample",
    alternative: Alternative = "two-sided",
    ratio: ArrayLike = 1,
) -> Any:
    """The chance that a t test rejects.

    Parameters
    ----------
    effect : array_like
        The true difference in means over the standard deviation (Cohen's d). For pairs, over
        the standard deviation of their differences.
    n : array_like
        The number of observations, of pairs, or of observations in the first of two groups.
    alpha : array_like
        The significance level.
    kind : {"two-sample", "one-sample", "paired"}
        Two samples share one variance.
    alternative : {"two-sided", "greater", "less"}
        A two-sided test rejects in both tails, and both count.
    ratio : array_like
        The second group has ``ratio * n`` observations, which must be at least 1.

    Examples
    --------
    >>> from randlab import power
    >>> power.t_power(1.0, [10, 20]).round(3)
    array([0.562, 0.869])
    """
    _check_choice("kind", kind, get_args(Kind))
    _check_choice("alternative", alternative, get_args(Alternative))
    d, size, level = _finite("effect", effect), _at_least("n", n, 2), _probability("alpha", alpha)
    second = _positive("ratio", ratio)
    if kind == "two-sample":
        _at_least("the second group, ratio * n,", size * second * _NUDGE, 1)
        df, shift = size * (1 + second) - 2, d * np.sqrt(size * second / (1 + second))
    elif (second != 1).any():
        raise ValueError("ratio applies to kind='two-sample' only")
    else:
        df, shift = size - 1, d * np.sqrt(size)
    if alternative == "two-sided":
        return _f_power(1, df, shift**2, level)
    shift = shift if alternative == "greater" else -shift
    return _sane(stats.nct.sf(stats.t.isf(level, df), df, shift))


def t_sample_size(
    effect: ArrayLike,
    power: ArrayLike = 0.8,
    *,
    alpha: ArrayLike = 0.05,
    kind: Kind = "two-sample",
    alternative: Alternative = "two-sided",
    ratio: ArrayLike = 1,
) -> Any:
    """The least `n` at which `t_power`, with the same arguments, reaches `power`.

    Both groups are whole, and have two observations or more. Where ``ratio * n`` is a fraction,
    the whole number below it is enough for the second group.

    Parameters
    ----------
    effect, alpha, kind, alternative, ratio
        As for `t_power`.
    power : array_like
        The wanted chance of rejecting.

    Examples
    --------
    >>> from randlab import power
    >>> power.t_sample_size(0.5, 0.8)  # in each group
    64
    >>> power.t_sample_size(5, 0.8, ratio=0.05)  # and 2 in the second group
    40
    """
    wanted = _checked("ratio", ratio, "from 1e-6 to 1e6", lambda x: (x >= 1e-6) & (x <= 1e6))

    def first_group(smaller: Any) -> Any:
        return np.where(wanted < 1, np.ceil(smaller / wanted / _NUDGE), smaller)

    def power_at(smaller: Any) -> Any:
        first = first_group(smaller)
        # Other kinds have no second group, and t_power must see the ratio that it is to refuse.
        whole = np.floor(first * wanted * _NUDGE) / first if kind == "two-sample" else wanted
        return t_power(effect, first, alpha=alpha, kind=kind, alternative=alternative, ratio=whole)

    n = first_group(_least_sample(power_at, power, smallest=2)).astype(np.int64)
    return n if n.ndim else int(n)


def t_detectable_effect(
    n: ArrayLike,
    power: ArrayLike = 0.8,
    *,
    alpha: ArrayLike = 0.05,
    kind: Kind = "two-sample",
    alternative: Alternative = "two-sided",
    ratio: ArrayLike = 1,
) -> Any:
    """The least effect at which `t_power`, with the same arguments, reaches `power`.

    Parameters
    ----------
    n, alpha, kind, alternative, ratio
        As for `t_power`.
    power : array_like
        The wanted chance of rejecting, above `alpha`.

    Returns
    -------
    float or ndarray
        Cohen's d. It is negative if `alternative` is "less".

    Examples
    --------
    >>> from randlab import power
    >>> round(power.t_detectable_effect(20, 0.9), 3)
    1.052
    """
    sign = -1 if alternative == "less" else 1

    def power_at(d: Any, n: Any, alpha: Any, ratio: Any) -> Any:
        return t_power(sign * d, n, alpha=alpha, kind=kind, alternative=alternative, ratio=ratio)

    return sign * _least_effect(power_at, power, n, alpha, ratio)


def chi_square_power(
    effect: ArrayLike, n: ArrayLike, *, df: ArrayLike, alpha: ArrayLike = 0.05
) -> Any:
    """The chance that Pearson's chi-square test rejects, by its large-sample law.

    Parameters
    ----------
    effect : array_like
        Cohen's w; see `chi_square_effect`.
    n : array_like
        The total number of observations.
    df : array_like
        Degrees of freedom: cells - 1 for a fit, (rows - 1) * (columns - 1) for independence.
    alpha : array_like
        The significance level.

    Examples
    --------
    >>> from randlab import power
    >>> round(power.chi_square_power(0.3, 100, df=3), 3)
    0.711
    """
    noncentrality = _at_least("effect", effect, 0) ** 2 * _at_least("n", n, 1)
    freedom = _at_least("df", df, 1)
    critical = stats.chi2.isf(_probability("alpha", alpha), freedom)
    return _sane(stats.ncx2.sf(critical, freedom, noncentrality))


def chi_square_sample_size(
    effect: ArrayLike, power: ArrayLike = 0.8, *, df: ArrayLike, alpha: ArrayLike = 0.05
) -> Any:
    """The least `n` at which `chi_square_power`, with the same arguments, reaches `power`.

    Parameters
    ----------
    effect, df, alpha
        As for `chi_square_power`.
    power : array_like
        The wanted chance of rejecting.

    Examples
    --------
    >>> from randlab import power
    >>> power.chi_square_sample_size(0.3, 0.8, df=3)
    122
    """
    return _least_sample(lambda n: chi_square_power(effect, n, df=df, alpha=alpha), power, 1)


def chi_square_detectable_effect(
    n: ArrayLike, power: ArrayLike = 0.8, *, df: ArrayLike, alpha: ArrayLike = 0.05
) -> Any:
    """The least Cohen's w at which `chi_square_power`, with the same arguments, reaches `power`.

    Parameters
    ----------
    n, df, alpha
        As for `chi_square_power`.
    power : array_like
        The wanted chance of rejecting.

    Examples
    --------
    >>> from randlab import power
    >>> round(power.chi_square_detectable_effect(100, 0.8, df=3), 3)
    0.33
    """
    return _least_effect(
        lambda w, n, alpha, df: chi_square_power(w, n, df=df, alpha=alpha), power, n, alpha, df
    )


def chi_square_effect(actual: ArrayLike, null: ArrayLike | None = None) -> float:
    """Cohen's w: how far the cells' true probabilities lie from those of the null hypothesis.

    Parameters
    ----------
    actual, null : array_like
        Probabilities or weights of the cells. By default `null` makes the cells of a list equally
        likely, and the rows and columns of a table independent.

    Returns
    -------
    float
        The root of the sum of (actual - null)**2 / null, once each is scaled to sum to 1.

    Examples
    --------
    >>> from randlab import power
    >>> round(power.chi_square_effect([0.6, 0.4]), 3)
    0.2
    """
    p = _at_least("actual", actual, 0)
    if p.ndim not in (1, 2) or p.size < 2 or not p.any():
        raise ValueError("actual must be a list or a table of two or more cells, not all zero")
    p = p / p.sum()
    if null is None:
        null = np.ones_like(p) if p.ndim == 1 else np.outer(p.sum(axis=1), p.sum(axis=0))
    q = _positive("each cell of null", null)
    if q.shape != p.shape:
        raise ValueError(f"null must have the shape of actual, {p.shape}, got {q.shape}")
    q = q / q.sum()
    return float(np.sqrt(((p - q) ** 2 / q).sum()))


def anova_power(
    effect: ArrayLike, n: ArrayLike, *, groups: ArrayLike, alpha: ArrayLike = 0.05
) -> Any:
    """The chance that the F test of a balanced one-way analysis of variance rejects.

    Parameters
    ----------
    effect : array_like
        Cohen's f; see `anova_effect`.
    n : array_like
        The number of observations in each group.
    groups : array_like
        The number of groups.
    alpha : array_like
        The significance level.

    Examples
    --------
    >>> from randlab import power
    >>> round(power.anova_power(0.25, 20, groups=4), 3)
    0.42
    """
    f, size, k = (
        _at_least("effect", effect, 0),
        _at_least("n", n, 2),
        _at_least("groups", groups, 2),
    )
    if (k % 1).any():
        raise ValueError(f"groups must be a whole number, got {groups!r}")
    return _f_power(k - 1, k * (size - 1), k * size * f**2, _probability("alpha", alpha))


def anova_sample_size(
    effect: ArrayLike, power: ArrayLike = 0.8, *, groups: ArrayLike, alpha: ArrayLike = 0.05
) -> Any:
    """The least `n` at which `anova_power`, with the same arguments, reaches `power`.

    Parameters
    ----------
    effect, groups, alpha
        As for `anova_power`.
    power : array_like
        The wanted chance of rejecting.

    Examples
    --------
    >>> from randlab import power
    >>> power.anova_sample_size(0.25, 0.8, groups=4)
    45
    """
    return _least_sample(lambda n: anova_power(effect, n, groups=groups, alpha=alpha), power, 2)


def anova_detectable_effect(
    n: ArrayLike, power: ArrayLike = 0.8, *, groups: ArrayLike, alpha: ArrayLike = 0.05
) -> Any:
    """The least Cohen's f at which `anova_power`, with the same arguments, reaches `power`.

    Parameters
    ----------
    n, groups, alpha
        As for `anova_power`.
    power : array_like
        The wanted chance of rejecting.

    Examples
    --------
    >>> from randlab import power
    >>> round(power.anova_detectable_effect(20, 0.8, groups=4), 3)
    0.379
    """
    return _least_effect(
        lambda f, n, alpha, k: anova_power(f, n, groups=k, alpha=alpha), power, n, alpha, groups
    )


def anova_effect(means: ArrayLike, sd: float) -> float:
    """Cohen's f: the spread of the groups' true `means` over the deviation `sd` within a group.

    Parameters
    ----------
    means : array_like
        The true mean of each of two or more groups.
    sd : float
        The standard deviation within a group, > 0.

    Examples
    --------
    >>> from randlab import power
    >>> power.anova_effect([10, 12], sd=4)
    0.25
    """
    centres = _finite("means", means)
    if centres.ndim != 1 or centres.size < 2:
        raise ValueError("means must be a list of two or more numbers")
    return float(centres.std() / _positive("sd", sd))


def _f_power(dfn: Floats | int, dfd: Floats, noncentrality: Floats, alpha: Floats) -> Any:
    # From the beta law, since f.isf works with 1 - alpha and so loses a small alpha.
    share, rest = stats.beta.isf(alpha, dfn / 2, dfd / 2), stats.beta.ppf(alpha, dfd / 2, dfn / 2)
    critical = share / rest * dfd / dfn
    # SciPy's ncf.sf is wrong at a noncentrality of 0.
    return _sane(stats.ncf.sf(critical, dfn, dfd, np.maximum(noncentrality, 1e-100)))


def _sane(power: Any) -> Any:
    if np.isnan(power).any():
        raise ValueError("effect and n are too large for the noncentral law to be computed")
    power = np.clip(power, 0, 1)
    return power if power.ndim else float(power)


def _least_sample(power_at: Callable[[Any], Any], power: ArrayLike, smallest: int) -> Any:
    target = _probability("power", power)
    enough = np.full(np.broadcast(target, power_at(smallest)).shape, smallest, dtype=np.int64)
    too_few = enough - 1
    while (short := power_at(enough) < target).any():
        if enough.max() >= _LARGEST_SAMPLE:
            raise ValueError(
                f"no n up to {_LARGEST_SAMPLE:.0e} reaches that power: effect is zero, tiny, or "
                "on the other side than the alternative"
            )
        too_few, enough = np.where(short, enough, too_few), np.where(short, 2 * enough, enough)
    while (enough - too_few > 1).any():
        middle = (too_few + enough + 1) // 2
        short = power_at(middle) < target
        too_few, enough = np.where(short, middle, too_few), np.where(short, enough, middle)
    return enough if enough.ndim else int(enough)


def _least_effect(
    power_at: Callable[..., Any], power: ArrayLike, n: ArrayLike, alpha: ArrayLike, other: ArrayLike
) -> Any:
    """Solves power_at(effect, n, alpha, other) = power."""
    target = _probability("power", power)
    power_at(0.0, n, alpha, other)  # names any bad argument
    target, size, level, rest = np.broadcast_arrays(
        *(np.asarray(x, dtype=np.float64) for x in (target, n, alpha, other))
    )
    if (target <= level).any():
        raise ValueError("power must be above alpha, which a test reaches with no effect at all")

    def surplus(effect: Any, target: Any, *design: Any) -> Any:
        return power_at(effect, *design) - target

    # Power depends mostly on effect * sqrt(n), so this bracket needs few doublings.
    arguments = (target, size, level, rest)
    around = elementwise.bracket_root(surplus, 0.0, 1 / np.sqrt(size), xmin=0.0, args=arguments)
    root = elementwise.find_root(surplus, around.bracket, args=arguments)
    if not np.all(root.success):
        raise ValueError("power is too close to alpha or to 1 for the effect to be computed")
    return root.x if root.x.ndim else float(root.x)


def _checked(name: str, value: ArrayLike, allowed: str, test: Callable[[Floats], Any]) -> Floats:
    array = np.asarray(value, dtype=np.float64)
    if not (valid := np.isfinite(array) & test(array)).all():
        raise ValueError(f"{name} must be {allowed}, got {array[~valid].flat[0]}")
    return array


def _finite(name: str, value: ArrayLike) -> Floats:
    return _checked(name, value, "finite", np.isfinite)


def _positive(name: str, value: ArrayLike) -> Floats:
    return _checked(name, value, "positive and finite", lambda x: x > 0)


def _at_least(name: str, value: ArrayLike, least: int) -> Floats:
    return _checked(name, value, f"finite and at least {least}", lambda x: x >= least)


def _probability(name: str, value: ArrayLike) -> Floats:
    return _checked(name, value, "strictly between 0 and 1", lambda x: (x > 0) & (x < 1))


def _check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {choices}, got {value!r}")
