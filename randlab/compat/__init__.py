"""The same random numbers as R and Java, without either of them."""

from randlab.compat._java import JavaRandom
from randlab.compat._r import R

__all__ = ["JavaRandom", "R"]
