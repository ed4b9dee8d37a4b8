"""Simulation on every core and on a cluster, with a result that depends on the seed alone."""

from randlab.parallel._estimate import Estimate
from randlab.parallel._monte_carlo import chunk_sampler, monte_carlo
from randlab.parallel._sampler import ParallelSampler

__all__ = ["Estimate", "ParallelSampler", "chunk_sampler", "monte_carlo"]
