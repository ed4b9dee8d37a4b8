"""An epidemic by Gillespie's method: the number of people who are ever infected."""

import math

import numpy as np

from jobs._trials import job_of_trials

RUNS, PEOPLE, FIRST_CASES, CONTACTS = 2**13, 1000, 10, 1.5
HORIZON = 1000.0  # in times to recover; every run ends long before


def epidemic(rng):
    susceptible, infected, now = PEOPLE - FIRST_CASES, FIRST_CASES, 0.0
    while infected > 0 and now < HORIZON:
        infections = CONTACTS / PEOPLE * susceptible * infected
        rate = infections + infected
        now += rng.standard_exponential() / rate
        if rng.random() * rate < infections:
            susceptible -= 1
            infected += 1
        else:
            infected -= 1
    return PEOPLE - susceptible


def exact_size():
    """Event by event, from the chances of each number of cases so far."""
    cases = np.arange(PEOPLE + 1)
    odds = CONTACTS / PEOPLE * (PEOPLE - cases)
    chances, ends = 1.0 * (cases == FIRST_CASES), []
    for events in range(1, 2 * PEOPLE - FIRST_CASES + 1):
        chances = chances / (1 + odds) + np.roll(chances * odds / (1 + odds), 1)
        is_over = 2 * cases - FIRST_CASES == events
        ends.append(chances @ (cases * is_over))
        chances[is_over] = 0
    return math.fsum(ends)


SIZE = exact_size()
EVENTS = 2 * SIZE - FIRST_CASES
JOB = job_of_trials(
    "Gillespie's method",
    epidemic,
    RUNS,
    {"standard_exponential": EVENTS, "random": EVENTS},
    SIZE,
    5,
)
