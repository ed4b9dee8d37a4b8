"""A law, given that its value lies in an interval."""

import math
from decimal import Decimal
from typing import Any

import numpy as np
from scipy import special

from randlab._cached import cached_property
from randlab._inversion import QuantileTable, table_of
from randlab._types import Floats, Size
from randlab.distributions._base.law import Law
from randlab.distributions._base.transformed import Transformed, numeric_law
from randlab.distributions._data import checks as check
from randlab.distributions._numerics.moments import ZERO
from randlab.distributions._numerics.parts import VANISHED, Atoms, Panels, ladder

# Under this mass, the tails of the part would underflow too soon. Under this share of the law's
# tail, they would cancel.
REMOTE, NARROW = 1e-200, 1e-3
MOST_ATOMS = 2**16
# Moments are integrals of the quantile, by the tanh-sinh rule. Its nodes reach the tail 1e-74, and
# are so dense that a corner in the density costs no more than 1e-9.
NODE_STEP, LAST_NODE = 2.0**-11, 4.0
NODES = np.arange(NODE_STEP / 2, LAST_NODE, NODE_STEP)
DIVERGENT = 1e-9  # a tail whose power is within this of the limit has no such moment


class Tails:
    """The part as differences of the law's own tails, always of the smaller ones."""

    def __init__(self, law: Law, low: float, high: float) -> None:
        is_atom = math.isfinite(low) and law._nearest_atom(np.array([low]))[0] == low
        ends = [math.nextafter(low, -math.inf) if is_atom else low, high]
        self._law, self._cdfs, self._sfs = law, law.cdf(ends), law.sf(ends)
        self.outer = min(self._cdfs[1], self._sfs[0])
        lower = self._cdfs[1] < self._sfs[0]
        self.mass = max(float(np.diff(self._cdfs if lower else self._sfs[::-1])[0]), 0.0)
        self.log_mass = math.log(self.mass) if self.mass else -math.inf

    def tail(self, x: Floats, upper: bool) -> Any:
        cdf, sf = self._cdfs[int(upper)], self._sfs[int(upper)]
        between = self._law.cdf(x) - cdf if cdf < sf else sf - self._law.sf(x)
        return np.clip(0.0 - between if upper else between, 0, self.mass) / self.mass

    def quantile(self, q: Floats, upper: bool) -> Any:
        moved = q * (-self.mass if upper else self.mass)
        cdf, sf = self._cdfs[int(upper)] + moved, self._sfs[int(upper)] - moved
        x, lower = np.empty(q.shape), cdf < sf
        x[lower] = self._law.ppf(np.clip(cdf[lower], 0, 1))
        x[~lower] = self._law.isf(np.clip(sf[~lower], 0, 1))
        return x


class Truncated(Law):
    """The law of X, given that ``low <= X <= high``.

    It has `pdf` or `pmf`, whichever `law` has. Each draw is the quantile of one uniform, so it
    takes no longer in a far tail.

    Parameters
    ----------
    law : Law
        The law of X.
    low, high : float, optional
        The bounds, which belong to the interval. It must have a chance above 0.

    Examples
    --------
    >>> from randlab.distributions import Gamma, Poisson, Truncated
    >>> print(f"{Truncated(Gamma(2.5), low=200).mean():.4f}")
    201.0075
    >>> Truncated(Poisson(0.5), low=1).pmf([0, 1]).round(3)
    array([0.   , 0.771])
    """

    pdf, logpdf = Transformed.pdf, Transformed.logpdf
    pmf, logpmf = Transformed.pmf, Transformed.logpmf
    _density_method = Transformed._density_method

    def __init__(self, law: Law, low: float | None = None, high: float | None = None) -> None:
        self._law, self.discrete = numeric_law(law), law.discrete
        first, last = checked_bounds(low, high)
        super().__init__(
            law=law, low=None if low is None else first, high=None if high is None else last
        )
        self._ends = max(first, law.support()[0]), min(last, law.support()[1])
        with np.errstate(all="ignore"):
            self._first_part = self._find_part()

    def _find_part(self) -> Tails | Atoms | Panels:
        law, (low, high) = self._law, self._ends
        if low <= high:
            tails = Tails(law, low, high)
            if tails.mass > max(REMOTE, NARROW * tails.outer):
                return tails
            points = ladder(low, high)
            atoms = law._nearest_atom(points)
            if self.discrete and self._atoms:
                return self._atoms
            is_smooth = not (self.discrete or ((low <= atoms) & (atoms <= high)).any())
            if is_smooth and low < high and law._log_density_anywhere(points).max() > -math.inf:
                return Panels(law._log_density_anywhere, points)
            if tails.mass:
                return tails
        raise ValueError(
            f"low and high must enclose some of the law, but {law} has no mass that a float can "
            f"hold from {self._values[1]} to {self._values[2]}"
        )

    @cached_property
    def _atoms(self) -> Atoms | None:
        """All the values that have a chance to speak of, unless they are too many."""
        law, (low, high) = self._law, self._ends
        quartiles = law.ppf([0.25, 0.5, 0.75])
        rungs = law._nearest_atom(
            np.r_[
                ladder(low, high), quartiles, ladder(quartiles[1], high), ladder(low, quartiles[1])
            ]
        )
        rungs = np.unique(rungs[(low <= rungs) & (rungs <= high)])
        logs = law._log_density_anywhere(rungs)
        if not np.any(logs > -math.inf):
            return None
        first, last = np.flatnonzero(logs > logs.max() - VANISHED)[[0, -1]]
        ends = rungs[max(first - 1, 0)], rungs[min(last + 1, len(rungs) - 1)]
        values = _atoms_between(law, *ends)
        if values is None or not (logs := law._log_density_anywhere(values)).max() > -math.inf:
            return None
        return Atoms(values[logs > -math.inf], logs[logs > -math.inf])

    @cached_property
    def _part(self) -> Tails | Atoms | Panels:
        """A list of the values takes longer to make, but is exact at every step of the cdf."""
        with np.errstate(all="ignore"):
            return (self.discrete and self._atoms) or self._first_part

    @cached_property
    def _support(self) -> tuple[float, float]:
        low, high = self._ends
        if self.discrete:
            low, high = _atom_from(self._law, low, 1), _atom_from(self._law, high, -1)
        return low, high

    def _log_density(self, x: Floats) -> Any:
        return self._law._log_density_anywhere(x) - self._first_part.log_mass

    def log_likelihood(self, data: Any) -> float:
        inner = self._law
        if type(inner).log_likelihood is Law.log_likelihood:
            return super().log_likelihood(data)
        x, (low, high) = check.floats("data", data), self._ends  # Its atoms count by their chance.
        inside = low <= x.min() and x.max() <= high
        return inner.log_likelihood(x) - x.size * self._part.log_mass if inside else -math.inf

    def _tail(self, x: Floats, upper: bool) -> Any:
        return self._part.tail(x, upper)

    def _exact_quantile(self, upper: bool, q: Floats) -> Any:
        x = np.full(q.shape, self._support[upper])
        with np.errstate(all="ignore"):
            x[q > 0] = np.clip(self._part.quantile(q[q > 0], upper), *self._support)
        return x

    @cached_property
    def _tables(self) -> list[QuantileTable]:
        low, high = self._support
        spread = max(
            0.0,
            min(
                np.ptp([self._exact_quantile(side, np.array([0.25])) for side in (False, True)]),
                -low,
                high,
            ),
        )
        return [table_of(self._exact_quantile, upper, spread) for upper in (False, True)]

    def _quantile(self, q: Floats, upper: bool) -> Any:
        if self.discrete:
            return self._exact_quantile(upper, q)
        return self._tables[upper].invert(q.copy())

    def _sample(self, size: Size, sampler: Any, method: str | None) -> Any:
        if method not in (None, "inversion"):
            raise ValueError(f"method must be None or 'inversion', not {method!r}")
        return self._inverted(size, sampler)

    @cached_property
    def _draws_integers(self) -> bool:
        return self._law._draws_integers

    def _nearest_atom(self, x: Floats) -> Any:
        return self._law._nearest_atom(np.clip(x, *self._support))

    def _free_parameters(self) -> int:
        return self._law._free_parameters()

    @cached_property
    def _nodes(self) -> tuple[Floats, Floats]:
        """Values and weights that stand for the law, from the lowest to the highest."""
        if isinstance(self._part, Atoms):
            return self._part.values, self._density_anywhere(self._part.values)
        q = special.expit(-2 * np.pi * np.sinh(NODES))
        weights = np.cosh(NODES) * q * (1 - q)
        weights = np.r_[weights[::-1], weights] / (2 * weights.sum())
        if not self.discrete:
            return np.r_[self.ppf(q[::-1]), self.isf(q)], weights
        # The quantile's steps are large only at the likely values, which are summed one by one.
        centre = self.median()
        step = np.diff(np.unique(self._law._nearest_atom(ladder(*self._support).clip(max=2**53))))
        reach = MOST_ATOMS // 4 * step[step > 0].min()
        ends = np.clip([centre - reach, centre + reach], *self._support)
        head = np.unique(self._nearest_atom(np.linspace(ends[0], ends[1], MOST_ATOMS)))
        below, above = self.cdf(np.nextafter(head[0], -np.inf)), self.sf(head[-1])
        q = np.r_[q[::-1], 1 - q]
        values = np.r_[self.ppf(below * q), head, self.isf(above * q[::-1])]
        return values, np.r_[below * weights, self._density_anywhere(head), above * weights]

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        x, weights = (part[self._nodes[1] > 0] for part in self._nodes)
        origin = float(x[weights.argmax()] if k == 1 else centre)
        unit = float(np.abs(x[weights > NARROW * weights.max()] - origin).max()) or 1.0
        sizes = np.exp(k * np.log(np.abs(x - origin) / unit) + np.log(weights))
        total = float(np.sign(x - origin) ** k @ sizes)
        for upper, end in enumerate(self._support):
            if math.isinf(end) and not isinstance(self._part, Atoms):
                total += self._beyond_nodes(k, bool(upper), origin, unit)
        return Decimal(total) * Decimal(unit) ** k + (Decimal(origin) - centre if k == 1 else ZERO)

    def _beyond_nodes(self, k: int, upper: bool, origin: float, unit: float) -> float:
        """A tail that still counts there is a power of x."""
        q = special.expit(-2 * np.pi * math.sinh(LAST_NODE))
        if self.discrete:
            q *= self._nodes[1][:: -1 if upper else 1][: 2 * len(NODES)].sum()
        near, far = ((self.isf if upper else self.ppf)([q / NARROW, q]) - origin) / unit
        power = k * np.log(far / near) / -math.log(NARROW)
        if not q or near == far < math.inf:
            return 0.0
        size = np.exp(k * np.log(abs(far)) + math.log(q)) / (1 - power)
        return float(np.sign(far) ** k * (size if power < 1 - DIVERGENT else math.inf))


def checked_bounds(low: float | None, high: float | None) -> tuple[float, float]:
    first = -math.inf if low is None else check.number("low", low)
    last = math.inf if high is None else check.number("high", high)
    if not first <= last:
        raise ValueError(f"low and high must be numbers with low <= high, got {low} and {high}")
    return first, last


def _atom_from(law: Law, end: float, inwards: int) -> float:
    """The first value of a discrete law from this end on."""
    if math.isinf(end):
        return end
    with np.errstate(all="ignore"):
        atoms = law._nearest_atom(ladder(*sorted((end, inwards * math.inf)))) * inwards
        atoms = atoms[atoms >= end * inwards]
    return float(atoms.min() * inwards)


def _atoms_between(law: Law, low: float, high: float) -> Floats | None:
    """Each round looks halfway between the values that are known."""
    values = np.unique([low, high])
    while len(values) <= MOST_ATOMS:
        found = np.union1d(values, law._nearest_atom(values[1:] / 2 + values[:-1] / 2))
        if len(found) == len(values):
            return values
        values = found
    return None
