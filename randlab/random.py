"""Where Dask looks for the Sampler.

To draw a block of an array, Dask calls ``random.default_rng`` of the package that the engine comes
from. Unlike `numpy.random`, this module holds no global generator.
"""

from randlab.sampler import default_rng

__all__ = ["default_rng"]
