"""A call centre with a daily pattern of calls: the share of callers who must wait.

One long run gives a series of days, and `steady_state` its error bar. With exponential talks, the
number of callers present is a Markov chain, whose equations give the exact share.
"""

import heapq
import sys

import numpy as np
from scipy import linalg

import randlab

EDGES, RATES = [0, 8, 10, 13, 18, 24], [0, 40, 66, 45, 12]  # hours, and calls an hour
AGENTS, MEAN_TALK, DAYS = 8, 0.1, 1500


def waiting_callers_by_day(rng):
    talk, free_at, waiting = rng.draws("exponential", MEAN_TALK), [0.0] * AGENTS, np.zeros(DAYS)
    for now in rng.arrivals(RATES, EDGES, repeat=True).until(24 * DAYS).tolist():
        if free_at[0] > now:
            waiting[int(now // 24)] += 1
        heapq.heapreplace(free_at, max(free_at[0], now) + talk())
    return waiting


def exact_waiting_callers(most=120):
    """The chain has one more column, which counts the calls that find every agent busy."""
    present = np.arange(most)
    chances = np.append(present == 0, 0.0)  # The night empties the centre.
    for rate, hours in zip(RATES, np.diff(EDGES), strict=True):
        moves = np.diag(np.full(most - 1, rate), 1) + np.diag(
            present[1:].clip(max=AGENTS) / MEAN_TALK, -1
        )
        generator = np.zeros((most + 1, most + 1))
        generator[:most, :most] = moves - np.diag(moves.sum(axis=1))
        generator[:most, most] = rate * (present >= AGENTS)
        chances = chances @ linalg.expm(generator * hours)
    return chances[most]


def main():
    calls = np.diff(EDGES) @ RATES
    share = randlab.steady_state(waiting_callers_by_day(randlab.default_rng(2025)) / calls)
    exact = exact_waiting_callers() / calls
    print("{:.1%} to {:.1%} of the callers wait".format(*share.interval()))
    print(f"the Markov chain gives {exact:.1%}")
    if abs(share.mean - exact) > 4 * share.stderr:
        sys.exit("The simulation misses the exact share.")


if __name__ == "__main__":
    main()
