"""Fit many laws to one data set, judge them and rank them."""

from randlab.distributions._ranking.results import RankedFit, Ranking, rank_fits

__all__ = ["RankedFit", "Ranking", "rank_fits"]
