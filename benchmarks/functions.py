"""The ufuncs of randlab.math against NumPy's and SciPy's, on 65,536 values."""

from functools import partial

import numpy as np
from scipy import special
from turns import least_seconds

import randlab

RANGES = {
    **dict.fromkeys(["exp", "expm1", "sin", "cos", "ndtr"], (-5, 5)),
    **dict.fromkeys(["log", "log1p", "power", "ndtri"], (0, 1)),
}

if __name__ == "__main__":
    for name, ends in RANGES.items():
        theirs = getattr(special if name.startswith("ndtr") else np, name)
        given = np.random.default_rng(1).uniform(*ends, (theirs.nin, 2**16))
        calls = [partial(f, *given) for f in (getattr(randlab.math, name), theirs)]
        ours, peers = least_seconds(calls, 30, 10)
        print(f"{name:6}{1e9 * ours / 2**16:6.1f} ns{peers / ours:6.1f}x")
