"""Probability laws as objects: evaluate them, fit them to moments or data, and draw from them.

Each law has the name of its `Sampler` method in CapWords, and takes that method's arguments.

>>> from randlab.distributions import Gamma
>>> law = Gamma.fit([0.8, 1.3, 1.9, 2.2, 3.1, 4.6])
>>> print(law)
Gamma(shape=3.4408, scale=0.6733)
>>> law.sample(1000, rng=42).shape
(1000,)
"""

import sys

from randlab.distributions import _laws
from randlab.distributions._base.compound import Compound
from randlab.distributions._base.law import Continuous, Discrete, Law
from randlab.distributions._base.transformed import Scaled, Shifted
from randlab.distributions._base.truncated import Truncated
from randlab.distributions._base.zero_inflated import ZeroInflated
from randlab.distributions._data.values import ConvergenceError, FitError
from randlab.distributions._joint import Joint
from randlab.distributions._laws import *  # noqa: F403
from randlab.distributions._laws.mixed_erlang import match_moments
from randlab.distributions._ranking import RankedFit, Ranking, rank_fits

__all__ = [
    "Compound",
    "Continuous",
    "ConvergenceError",
    "Discrete",
    "FitError",
    "Joint",
    "Law",
    "RankedFit",
    "Ranking",
    "Scaled",
    "Shifted",
    "Truncated",
    "ZeroInflated",
    "match_moments",
    "rank_fits",
]  # fmt: skip
__all__ += _laws.__all__

# Pickles of releases up to 0.2.0 name these modules, and find their classes here.
for _former in (
    *("bounded", "circular", "counts", "gamma_transforms", "location_scale", "long_tailed"),
    *("multivariate", "normal_derived", "normal_motion", "phase_type", "positive", "shifted"),
    *("tabulated", "zero_inflated"),
):
    sys.modules[f"{__name__}._{_former}"] = sys.modules[__name__]
