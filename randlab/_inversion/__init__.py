"""Quantiles at the speed of a table: what ``method="inversion"``, `ppf` and `isf` share."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from randlab._inversion._cache import CACHE, LEAST_UNIFORM
from randlab._inversion._counts import CountTable
from randlab._inversion._phases import PHASE_TYPES, PhaseTable
from randlab._inversion._tables import law_table, table_of
from randlab._native.calls.given import exact_quantiles
from randlab._native.core.law import LAWS, Declaration
from randlab._native.inversion.guide import GuideTable
from randlab._native.inversion.table import QuantileTable
from randlab._types import Floats

__all__ = ["LEAST_UNIFORM", "GuideTable", "QuantileTable", "quantiles", "table_of"]


def quantiles(
    name: str,
    parameters: tuple[Any, ...],
    u: Floats,
    upper: bool = False,
    least: float = LEAST_UNIFORM,
) -> NDArray[Any]:
    """The quantiles of one of the Sampler's laws: float64, or int64 for counts.

    Scalar parameters use a table, unless the quantile has a closed form.

    Parameters
    ----------
    name : str
        The name of the Sampler's method.
    parameters : tuple
        Its parameters, already checked: numbers, or flat arrays as long as `u`. Those that are not
        broadcast are the method's own arguments, as arrays of float64.
    u : ndarray
        A flat, contiguous array of levels in [0, 1), which may be overwritten.
    upper : bool
        Whether they are those of the upper tail. Not for counts.
    least : float
        Smaller levels are raised to this.
    """
    law = LAWS[name]
    if name in PHASE_TYPES:
        key: Any = name, upper, *(array.tobytes() for array in parameters)
        return CACHE.invert(key, lambda: PhaseTable(name, parameters, upper), u, least)
    outer = {p: parameters[law.parameters.index(p)] for p in law.affine}
    standard = parameters
    if outer:
        defaults = dict(zip(law.affine, (1.0, 0.0), strict=False))
        standard = tuple(map(defaults.get, law.parameters, parameters))
    if not law.solves_quantiles or np.ndarray in map(type, standard):
        return exact_quantiles(law, parameters, upper, np.maximum(u, least, out=u))
    if law.discrete:
        return CACHE.invert((name, standard), lambda: CountTable(law, standard), u, least)
    if np.ndarray not in map(type, parameters) and standard == parameters:
        return _from_table(law, standard, u, upper, least)
    return _moved(law, parameters, standard, u, upper, least, *outer.values())


def _from_table(
    law: Declaration, parameters: tuple[float, ...], u: Floats, upper: bool, least: float
) -> Floats:
    key = law.name, parameters, upper
    return CACHE.invert(key, lambda: law_table(law, parameters, upper), u, least)


def _moved(
    law: Declaration,
    parameters: tuple[Any, ...],
    standard: tuple[float, ...],
    u: Floats,
    upper: bool,
    least: float,
    scale: Any,
    loc: Any = 0.0,
) -> Floats:
    """One table serves every scale and location, which may be arrays at little cost."""
    x = _from_table(law, standard, u.copy(), upper, least)
    # A standard value that has underflowed or overflowed may be in range once it is scaled.
    sizes = np.abs(x) if law.support(*standard)[0] < 0 else x
    lost = None
    if not np.finfo(float).tiny <= sizes.min() <= sizes.max() < math.inf:
        lost = np.flatnonzero((sizes < np.finfo(float).tiny) | (sizes == math.inf))
    with np.errstate(all="ignore"):
        x *= scale
        if np.ndim(loc) or loc:
            x += loc
    if lost is not None:
        given = tuple(p[lost] if np.ndim(p) else p for p in parameters)
        x[lost] = exact_quantiles(law, given, upper, np.maximum(u[lost], least))
    return x
