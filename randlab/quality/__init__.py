"""Can a generator be trusted? Empirical tests, a battery of them, exact theory and plots.

Every empirical test reads a BitGenerator (or a Generator), an array of uniforms, or digits.

>>> import numpy as np
>>> from randlab import quality
>>> quality.chi_square(np.random.PCG64(1)).verdict
'pass'
>>> quality.chi_square(np.arange(1000) / 1000).verdict
'too good'
"""

from randlab.quality._battery import battery
from randlab.quality._bits import linear_complexity, matrix_rank
from randlab.quality._congruential import HullDobell, hull_dobell, is_primitive_root, lcg_period
from randlab.quality._cycle import Cycle, find_cycle
from randlab.quality._frequency import chi_square, kolmogorov_smirnov, maximum_of_t, serial
from randlab.quality._order import autocorrelation, gap, runs
from randlab.quality._plots import plot_pairs, plot_triples
from randlab.quality._report import Report
from randlab.quality._result import Result
from randlab.quality._source import Digits, SampleTooSmallError
from randlab.quality._sparse import birthday_spacings, collision
from randlab.quality._spectral import Spectrum, spectral_test

__all__ = [
    "Cycle",
    "Digits",
    "HullDobell",
    "Report",
    "Result",
    "SampleTooSmallError",
    "Spectrum",
    "autocorrelation",
    "battery",
    "birthday_spacings",
    "chi_square",
    "collision",
    "find_cycle",
    "gap",
    "hull_dobell",
    "is_primitive_root",
    "kolmogorov_smirnov",
    "lcg_period",
    "linear_complexity",
    "matrix_rank",
    "maximum_of_t",
    "plot_pairs",
    "plot_triples",
    "runs",
    "serial",
    "spectral_test",
]
