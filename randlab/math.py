"""Functions that give the same bits on every CPU.

NumPy's `exp` and its kin round otherwise with AVX-512 than without, and the C library's differ
between systems. These are NumPy ufuncs on float64, within 4 ulp of the true values. They give the
same bits on arrays, on numbers in Numba, and in a `randlab.trial`.
"""

import numpy as np

from randlab._native.special.ufuncs import elementwise_ufunc

__all__ = ["cos", "exp", "expm1", "log", "log1p", "ndtr", "ndtri", "power", "sin"]


def _ufunc(name: str, summary: str, arguments: str, value: str) -> np.ufunc:
    parameters = "x1, x2" if name == "power" else "x"
    return elementwise_ufunc(
        name,
        f"""{summary}

Parameters
----------
{parameters} : array_like
    Real numbers.
out, where, casting, order, dtype, subok, signature : optional
    As for any ufunc.

Examples
--------
>>> import randlab
>>> print(randlab.math.{name}({arguments}).round(6))
{value}
""",
    )


exp = _ufunc("exp", "The exponential function.", "1", "2.718282")
expm1 = _ufunc("expm1", "``exp(x) - 1``, accurate also near 0.", "0.01", "0.01005")
log = _ufunc("log", "The natural logarithm.", "2", "0.693147")
log1p = _ufunc("log1p", "``log(1 + x)``, accurate also near 0.", "0.01", "0.00995")
power = _ufunc("power", "``x**y``, with the special cases of C's ``pow``.", "2, 0.5", "1.414214")
sin = _ufunc("sin", "The sine of an angle in radians.", "1", "0.841471")
cos = _ufunc("cos", "The cosine of an angle in radians.", "1", "0.540302")
ndtr = _ufunc("ndtr", "The cdf of the standard normal law.", "1.96", "0.975002")
ndtri = _ufunc("ndtri", "The quantile of the standard normal law.", "0.975", "1.959964")
