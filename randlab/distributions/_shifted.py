"""A law moved along the axis."""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from randlab._types import Floats, Size
from randlab.distributions import _checks as check
from randlab.distributions._base import Law
from randlab.distributions._special import shifted_moment


class Shifted(Law):
    """The law of ``loc + X``, as `fit` returns it when given a location.

    It has `pdf` or `pmf`, whichever `law` has. A discrete law moves by a whole number.

    Examples
    --------
    >>> from randlab.distributions import Geometric
    >>> failures = Shifted(Geometric(0.25), -1)
    >>> failures.mean(), failures.support()
    (3.0, (0.0, inf))
    """

    def __init__(self, law: Law, loc: float) -> None:
        if not isinstance(law, Law):
            raise TypeError(f"law must be a univariate law of randlab.distributions, got {law!r}")
        self._law = law
        self._loc = check.whole("loc", loc) if law.discrete else check.finite("loc", loc)
        self.discrete = law.discrete
        super().__init__(law=law, loc=self._loc)

    def __getattr__(self, name: str) -> Callable[[ArrayLike], Any]:
        if name not in (("pmf", "logpmf") if self._law.discrete else ("pdf", "logpdf")):
            raise AttributeError(f"{self} has no attribute {name!r}")
        return self._log_density_anywhere if name.startswith("log") else self._density_anywhere

    def support(self) -> tuple[float, float]:
        low, high = self._law.support()
        return low + self._loc, high + self._loc

    def sample(self, size: Size = None, rng: Any = None, method: str | None = None) -> Any:
        return self._law.sample(size, rng, method) + self._loc

    def _log_density(self, x: Floats) -> Any:
        return self._law._log_density_anywhere(x - self._loc)

    def _cdf(self, x: Floats) -> Any:
        return self._law.cdf(x - self._loc)

    def _sf(self, x: Floats) -> Any:
        return self._law.sf(x - self._loc)

    def _ppf(self, q: Floats) -> Any:
        return self._law.ppf(q) + self._loc

    def _moment(self, k: int) -> Any:
        return shifted_moment(k, float(self._loc), 1.0, self._law.moment)

    def _var(self) -> Any:
        return self._law.var()

    def _free_parameters(self) -> int:
        return self._law._free_parameters()
