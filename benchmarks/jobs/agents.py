"""Agents whose luck is keyed by id and day: the share whose wealth ever falls under a floor."""

import numpy as np
from scipy import signal, special, stats

import randlab
from jobs import Job

AGENTS, DAYS, FLOOR = 2**16, 50, -6.0
IDS = np.random.default_rng(0).permutation(10 * AGENTS)[:AGENTS].astype(np.uint64)
GOLDEN = 0x9E3779B97F4A7C15


def simulate(normals):
    wealth, lowest = np.zeros(AGENTS), np.zeros(AGENTS)
    for day in range(DAYS):
        wealth += normals(day)
        np.minimum(lowest, wealth, out=lowest)
    return np.mean(lowest < FLOOR)


def by_keys(seed):
    streams = randlab.Streams(seed)
    return lambda day: streams.at("income", day)[IDS].standard_normal()


def mixed(x):
    """The finaliser of SplitMix64, in place."""
    x ^= x >> 30
    x *= 0xBF58476D1CE4E5B9
    x ^= x >> 27
    x *= 0x94D049BB133111EB
    x ^= x >> 31
    return x


def by_hash(seed):
    keys, spread = (
        mixed(mixed(np.full(DAYS, seed, np.uint64)) + np.arange(DAYS, dtype=np.uint64)),
        IDS * GOLDEN,
    )
    return lambda day: special.ndtri((mixed(spread + keys[day]) >> 11 | 1) * 2.0**-53)


def exact_share(width=0.02):
    cells = FLOOR + width * (np.arange(3000) + 0.5)
    mass, kernel = (
        width * stats.norm.pdf(cells),
        width * stats.norm.pdf(width * np.arange(-400, 401)),
    )
    for _ in range(DAYS - 1):
        mass = signal.convolve(mass, kernel, "same")
    return 1 - mass.sum()


JOB = Job(
    "Agents keyed by id and day",
    ours=lambda seed: simulate(by_keys(seed)),
    draws=lambda seed: sum(map(len, map(by_keys(seed), range(DAYS)))),
    rivals={"a hash in NumPy, with ndtri": lambda seed: simulate(by_hash(seed))},
    known=exact_share(),
    tolerance=0.008,
)
