"""A law moved along the axis, or stretched."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._native.sampler.scalar_call import ScalarCall
from randlab._types import Floats, Size
from randlab.distributions._base.law import Law
from randlab.distributions._data import checks as check
from randlab.distributions._numerics.moments import EXACT


class Transformed(Law):
    """The law of a linear function of a variable that follows another law."""

    # The function is `_operation(X, _operand)`, and its derivative is `_slope`.
    _operation: Callable[[Any, Any], Any]
    _slope: float

    def __init__(self, law: Law, **operand: float) -> None:
        self._law, (self._operand,) = law, operand.values()
        self.discrete = law.discrete
        super().__init__(law=law, **operand)

    def _scalar_call(self) -> ScalarCall | None:
        inner = self._law._one_draw
        return inner.then(self._operation, self._operand) if inner else None

    def _forward(self, y: Any) -> Any:
        return self._operation(y, self._operand)

    def _backward(self, x: Floats) -> Any:
        raise NotImplementedError

    def _density_method(self, name: str, discrete: bool) -> Callable[[ArrayLike], Any]:
        if discrete != self.discrete:
            raise AttributeError(f"{self} has no attribute {name!r}")
        return self._log_density_anywhere if name.startswith("log") else self._density_anywhere

    # Properties rather than `__getattr__`, which would slow down every attribute of `sample`.
    pdf = property(lambda self: self._density_method("pdf", False), doc="The density.")
    logpdf = property(lambda self: self._density_method("logpdf", False), doc="Its log.")
    pmf = property(lambda self: self._density_method("pmf", True), doc="P(X = x).")
    logpmf = property(lambda self: self._density_method("logpmf", True), doc="Its log.")

    def support(self) -> tuple[float, float]:
        low, high = sorted(self._forward(end) + 0.0 for end in self._law.support())
        return low, high

    def _sample(self, size: Size, sampler: Any, method: str | None) -> Any:
        if method == "inversion" and self._slope < 0:
            return self._inverted(size, sampler)
        draws = self._law.sample(size, sampler, method)
        if not (self.discrete and isinstance(draws, np.ndarray) and draws.dtype.kind in "biu"):
            return self._forward(draws)
        if draws.size and isinstance(self._forward(0), int):
            ends = [self._forward(int(end)) for end in (draws.min(), draws.max())]
            if min(ends) < -check.LARGEST_COUNT - 1 or max(ends) > check.LARGEST_COUNT:
                raise OverflowError(f"a draw of {self} does not fit a 64-bit integer")
        return self._forward(draws.astype(np.int64, copy=False))

    def _nearest_atom(self, x: Floats) -> Any:
        return self._forward(self._law._nearest_atom(self._backward(x)))

    def _source(self, x: Floats, strictly_below: bool = False) -> Any:
        """The point that maps to x, on the right side of every atom in spite of rounding."""
        y = np.clip(self._backward(x), *self._law.support())
        atom = self._law._nearest_atom(y)
        side = np.sign(x - self._forward(atom)) * np.sign(self._slope)
        before, after = np.nextafter(atom, -np.inf), np.nextafter(atom, np.inf)
        return np.select(
            [side < 0, side == 0, side > 0],
            [np.minimum(y, before), before if strictly_below else atom, np.maximum(y, after)],
            y,
        )

    def _log_density(self, x: Floats) -> Any:
        stretch = 0.0 if self.discrete else math.log(abs(self._slope))
        return self._law._log_density_anywhere(self._source(x)) - stretch

    def _tail(self, x: Floats, upper: bool) -> Any:
        mirrored = self._slope < 0
        tail = self._law.cdf if upper == mirrored else self._law.sf
        return tail(self._source(x, strictly_below=mirrored))

    def _quantile(self, q: Floats, upper: bool) -> Any:
        mirrored = self._slope < 0
        if mirrored and self.discrete:
            # Where a step of the cdf is exactly at q, the mirror needs its other end.
            q = np.nextafter(q, float(upper))
        return self._forward((self._law.ppf if upper == mirrored else self._law.isf)(q))

    def _var(self) -> Any:
        return Decimal(self._slope) ** 2 * Decimal(self._law._var())

    def _free_parameters(self) -> int:
        return self._law._free_parameters()


def numeric_law(law: Any) -> Law:
    if not isinstance(law, Law):
        raise TypeError(f"law must be a univariate law of randlab.distributions, got {law!r}")
    law.support()  # Raises for labels.
    return law


class Shifted(Transformed):
    """The law of ``loc + X``, as `fit` returns it when given a location.

    It has `pdf` or `pmf`, whichever `law` has.

    Parameters
    ----------
    law : Law
        The law of X.
    loc : float
        Finite, and whole for a discrete law.

    Examples
    --------
    >>> from randlab.distributions import Geometric, Shifted
    >>> failures = Shifted(Geometric(0.25), -1)
    >>> failures.mean(), failures.support()
    (3.0, (0.0, inf))
    """

    _operation = staticmethod(operator.add)
    _slope = 1.0

    def __init__(self, law: Law, loc: float) -> None:
        checked = check.whole if numeric_law(law).discrete else check.finite
        super().__init__(law, loc=checked("loc", loc))

    def _backward(self, x: Floats) -> Any:
        return x - self._operand

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        return self._law._moment_about(k, EXACT.subtract(centre, Decimal(self._operand)))


class Scaled(Transformed):
    """The law of ``factor * X``.

    It has `pdf` or `pmf`, whichever `law` has. Counts stay integers under a whole factor.

    Parameters
    ----------
    law : Law
        The law of X.
    factor : float
        Finite and not 0. A negative factor mirrors the law.

    Examples
    --------
    A beta law on the interval from 10 to 40:

    >>> from randlab.distributions import Beta, Scaled, Shifted
    >>> days = Shifted(Scaled(Beta(2, 4), 30), 10)
    >>> days.support(), days.mean()
    ((10.0, 40.0), 20.0)
    """

    _operation = staticmethod(operator.mul)

    def __init__(self, law: Law, factor: float) -> None:
        self._slope = check.finite("factor", factor)
        if self._slope == 0:
            raise ValueError("factor must be finite and not 0, got 0")
        if numeric_law(law).discrete and self._slope.is_integer() and abs(self._slope) < 2**63:
            self._slope = int(factor)
        super().__init__(law, factor=self._slope)

    def _backward(self, x: Floats) -> Any:
        return x / self._slope

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        factor = Decimal(self._slope)
        return factor**k * self._law._moment_about(k, EXACT.divide(centre, factor))
