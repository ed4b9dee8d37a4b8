"""Trials of very unequal length: whether a fair gambler with one coin is ruined in time.

Half of the games last one round, and one in 400 lasts them all. Lanes gain nothing here.
"""

import numpy as np
from scipy import stats

from jobs._trials import job_of_trials

GAMES, ROUNDS = 2**15, 10**5


def is_ruined(rng):
    coins = 1
    for _ in range(ROUNDS):
        coins += 1 if rng.random() < 0.5 else -1
        if coins == 0:
            return True
    return False


_rounds = np.arange(ROUNDS + 1)
SURVIVAL = stats.binom.pmf(_rounds // 2, _rounds, 0.5)
JOB = job_of_trials(
    "Games of very unequal length",
    is_ruined,
    GAMES,
    draws={"random": SURVIVAL[:-1].sum()},
    known=1 - SURVIVAL[-1],
    tolerance=0.0012,
)
