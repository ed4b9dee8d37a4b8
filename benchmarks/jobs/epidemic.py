"""A chain-binomial epidemic in many towns at once: the share of people who are ever infected."""

import functools

import numba
import numpy as np
from scipy import optimize

import randlab
from jobs import Job

TOWNS, PEOPLE, FIRST_CASES, DAYS = 10_000, 5000, 20, 120
CONTACTS, RECOVERY = 0.5, 0.25  # a day


def simulate(rng):
    susceptible = np.full(TOWNS, PEOPLE - FIRST_CASES)
    infected = np.full(TOWNS, FIRST_CASES)
    for _ in range(DAYS):
        new = rng.binomial(susceptible, -np.expm1(-CONTACTS / PEOPLE * infected))
        infected += new - rng.binomial(infected, RECOVERY)
        susceptible -= new
    return 1 - susceptible.mean() / PEOPLE


@numba.njit
def simulate_compiled(rng):
    spared = 0
    for _ in range(TOWNS):
        susceptible, infected = PEOPLE - FIRST_CASES, FIRST_CASES
        for _ in range(DAYS):
            new = rng.binomial(susceptible, -np.expm1(-CONTACTS / PEOPLE * infected))
            infected += new - rng.binomial(infected, RECOVERY)
            susceptible -= new
        spared += susceptible
    return 1 - spared / (TOWNS * PEOPLE)


class Recorder:
    def __init__(self):
        self.rng, self.calls = np.random.default_rng(0), []

    def binomial(self, n, p):
        self.calls.append((n.copy(), p))
        return self.rng.binomial(n, p)


@functools.cache
def calls():
    simulate(recorder := Recorder())
    return recorder.calls


def draw(rng):
    for n, p in calls():
        rng.binomial(n, p)


def final_size(share):
    """0 at the share that a large town reaches."""
    return 1 - share - (1 - FIRST_CASES / PEOPLE) * np.exp(-CONTACTS / RECOVERY * share)


JOB = Job(
    "Epidemic in many towns",
    ours=lambda seed: simulate(randlab.default_rng(seed)),
    draws=lambda seed: draw(randlab.default_rng(seed)),
    rivals={
        "NumPy": lambda seed: simulate(np.random.default_rng(seed)),
        "Numba": lambda seed: simulate_compiled(np.random.default_rng(seed)),
    },
    known=optimize.brentq(final_size, 0.1, 1),
    tolerance=0.003,
)
