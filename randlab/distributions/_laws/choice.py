import numbers
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._checks import integer
from randlab._types import Floats
from randlab.distributions._base.law import Discrete
from randlab.distributions._data import checks as check
from randlab.distributions._numerics.tabulated import nearest, scaled_offsets

# `Choice` keeps several tables of this length. `Integers` keeps none.
LONGEST_RANGE = 2**27


def _items(a: Any) -> NDArray[Any]:
    """A read-only copy. Numbers that stand among strings stay numbers."""
    items = np.array(a)
    if items.dtype.kind in "US" and not isinstance(a, np.ndarray):
        kept = np.array(a, dtype=object)
        if not all(isinstance(item, str | bytes) for item in kept.flat):
            items = kept
    items.flags.writeable = False
    return items


def _are_numbers(items: NDArray[Any]) -> bool:
    if items.dtype.kind == "O":
        return all(isinstance(item, numbers.Number) for item in items.flat)
    return items.dtype.kind in "biufc"


class Choice(Discrete):
    """A law on finitely many numbers or labels.

    Labels, such as strings, have no order. A law on them has `sample`, `draws`, `pmf`, `logpmf` and
    `log_likelihood`, and its other methods raise `TypeError`.

    Parameters
    ----------
    a : int or array_like
        The numbers or labels, or n for 0 to n - 1. Repeats add up. Inversion runs through them in
        this order.
    p : array_like, optional
        Their probabilities. Equal by default.
    weights : array_like, optional
        In place of `p`: numbers in proportion to the probabilities.

    Examples
    --------
    >>> from randlab.distributions import Choice
    >>> plan = Choice(["gold", "basic"], weights=[1, 3])
    >>> plan.pmf(["gold", "trial"])
    array([0.25, 0.  ])
    >>> Choice([1, 2, 10], p=[0.5, 0.25, 0.25]).mean()
    3.5
    """

    def __init__(
        self, a: ArrayLike, p: ArrayLike | None = None, *, weights: ArrayLike | None = None
    ) -> None:
        if weights is not None:
            if p is not None:
                raise ValueError("give p or weights, not both")
            p = check.shares("weights", weights)
        given: Any = _items(a)
        if given.ndim == 0:
            given = integer("a", given, 1, LONGEST_RANGE)
        items = np.arange(given) if isinstance(given, int) else given
        if items.ndim != 1:
            raise ValueError(f"a must be 1-dimensional, got shape {items.shape}")
        if items.size == 0:
            raise ValueError("a must hold at least one value")
        p = None if p is None else check.probability_vector("p", p, items.size)
        super().__init__(a=given, p=p)
        self._labels: dict[Any, float] | None = None
        if _are_numbers(items):
            self._tabulate(check.finite_array("a", items), p)
        else:
            self._labels = _label_masses(items, p)

    def _tabulate(self, values: Floats, p: Floats | None) -> None:
        atoms, places = np.unique(values, return_inverse=True)
        masses = np.bincount(places, p)
        self._atoms, masses = atoms[masses > 0], masses[masses > 0]
        running = np.cumsum(masses)
        self._masses, self._up_to = masses / running[-1], running / running[-1]
        self._beyond = np.append(np.cumsum(masses[:0:-1])[::-1], 0) / running[-1]

    def _require_numbers(self) -> None:
        if self._labels is not None:
            raise TypeError(
                f"a must be numbers to have an order and moments, but {self} has labels"
            )

    def support(self) -> tuple[float, float]:
        self._require_numbers()
        return float(self._atoms[0]), float(self._atoms[-1])

    def log_likelihood(self, data: ArrayLike) -> float:
        if self._labels is None:
            return super().log_likelihood(data)
        return float(np.sum(self.logpmf(data)))

    def _density_anywhere(self, x: ArrayLike) -> Any:
        if self._labels is None:
            return super()._density_anywhere(x)
        asked = _items(x)
        masses = [self._labels.get(label, 0.0) for label in asked.flat]
        return np.reshape(masses, asked.shape)[()]

    def _log_density_anywhere(self, x: ArrayLike) -> Any:
        if self._labels is None:
            return super()._log_density_anywhere(x)
        with np.errstate(divide="ignore"):
            return np.log(self._density_anywhere(x))

    def _place(self, x: Floats) -> Any:
        return np.searchsorted(self._atoms, x, side="right") - 1

    def _log_density(self, x: Floats) -> Any:
        i = self._place(x)
        return np.where(self._atoms[i] == x, np.log(self._masses[i]), -np.inf)

    def _tail(self, x: Floats, upper: bool) -> Any:
        return (self._beyond if upper else self._up_to)[self._place(x)]

    def _quantile(self, q: Floats, upper: bool) -> Any:
        places = np.searchsorted(-self._beyond, -q) if upper else np.searchsorted(self._up_to, q)
        return self._atoms[places]

    def _nearest_atom(self, x: Floats) -> Any:
        return nearest(self._atoms, x)

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        self._require_numbers()
        unit, atoms = scaled_offsets(self._atoms, centre)
        return unit**k * Decimal(self._masses @ atoms**k)


def _label_masses(labels: NDArray[Any], p: Floats | None) -> dict[Any, float]:
    masses: dict[Any, float] = {}
    for label, mass in zip(labels, np.ones(labels.size) if p is None else p, strict=True):
        try:
            masses[label] = masses.get(label, 0.0) + mass
        except TypeError:
            raise TypeError(f"labels in a must be hashable, got {label!r}") from None
    return masses if p is not None else {label: n / labels.size for label, n in masses.items()}
