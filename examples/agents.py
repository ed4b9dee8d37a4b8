"""An epidemic among agents, with and without a vaccine, on the same luck.

Each agent's luck depends on its id and the day alone. So the vaccine changes only what it causes,
and a few runs measure its effect.
"""

import sys

import numpy as np
from scipy.optimize import brentq

import randlab

PEOPLE, FIRST_CASES, VACCINATED, CONTACTS, RUNS = 20_000, 100, 200, 2.0, 12
NEVER = np.iinfo(np.int64).max


def days_of_infection(streams, immune):
    """Each case is infectious for one day, as in the model of Reed and Frost."""
    days = np.full(PEOPLE, NEVER)
    days[:FIRST_CASES] = 0
    at_risk, cases, day = np.arange(FIRST_CASES, PEOPLE - immune), FIRST_CASES, 0
    # Each agent withstands its own amount of exposure (Sellke 1983).
    left = streams.at("resistance")[at_risk].standard_exponential()
    while cases:
        day += 1
        activity = streams.at("activity", day)[at_risk].gamma(2.0, 0.5)
        left -= activity * CONTACTS * cases / PEOPLE
        falls_ill = left < 0
        days[at_risk[falls_ill]] = day
        at_risk, left, cases = at_risk[~falls_ill], left[~falls_ill], falls_ill.sum()
    return days


def cases_in_theory(immune):
    at_risk = PEOPLE - FIRST_CASES - immune
    return brentq(
        lambda cases: FIRST_CASES - at_risk * np.expm1(-CONTACTS * cases / PEOPLE) - cases,
        FIRST_CASES,
        PEOPLE,
    )


def main():
    streams, cases = randlab.Streams(2025), []
    for run in range(RUNS):
        before, after = (days_of_infection(streams.at(run), n) for n in (0, VACCINATED))
        others = slice(PEOPLE - VACCINATED)
        if not np.array_equal(before[others] == 1, after[others] == 1):
            sys.exit("The vaccine changed who else fell ill on the first day.")
        cases.append([np.sum(before < NEVER), np.sum(after < NEVER)])
    before, after = np.transpose(cases)
    spared, stderr = np.mean(before - after), np.std(before - after, ddof=1) / RUNS**0.5
    apart = np.hypot(before.std(ddof=1), after.std(ddof=1)) / RUNS**0.5
    theory = cases_in_theory(0) - cases_in_theory(VACCINATED)
    print(f"{VACCINATED} doses spare {spared:.0f} +- {stderr:.0f} people; theory says {theory:.0f}")
    print(f"with other luck in each scenario, the error would be {apart:.0f}")
    if abs(spared - theory) > 4 * stderr + 0.05 * theory:
        sys.exit("The simulation misses the theory.")


if __name__ == "__main__":
    main()
