"""Simulation on every core and on a cluster, with a result that depends on the seed alone."""

from ._estimate import Estimate
from ._monte_carlo import chunk_sampler, monte_carlo
from ._sampler import ParallelSampler

__all__ = ["Estimate", "ParallelSampler", "chunk_sampler", "monte_carlo"]
