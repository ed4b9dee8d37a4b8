"""Follow a hidden state through noisy readings with a particle filter.

The model is linear and normal, so Kalman's filter gives the exact answer to check against.
"""

import sys

import numpy as np
from scipy import special, stats

import randlab

MEMORY, PUSH, NOISE = 0.9, 1.0, 0.7
STEPS, PARTICLES = 100, 50_000


def readings_of(rng):
    state = 0.0
    for _ in range(STEPS):
        state = rng.normal(MEMORY * state, PUSH)
        yield rng.normal(state, NOISE)


def by_particles(rng, readings):
    """The mean state at each step, and the log-likelihood of the readings."""
    particles, means, likelihood = np.zeros(PARTICLES), [], 0.0
    for reading in readings:
        particles = rng.normal(MEMORY * particles, PUSH)
        log_weights = -0.5 * ((reading - particles) / NOISE) ** 2
        likelihood += special.logsumexp(log_weights, b=1 / (PARTICLES * NOISE * (2 * np.pi) ** 0.5))
        particles = particles[rng.resample(log_weights, log=True)]
        means.append(particles.mean())
    return np.array(means), likelihood


def by_kalman(readings):
    mean, variance, means, likelihood = 0.0, 0.0, [], 0.0
    for reading in readings:
        mean, variance = MEMORY * mean, MEMORY**2 * variance + PUSH**2
        likelihood += stats.norm.logpdf(reading, mean, (variance + NOISE**2) ** 0.5)
        gain = variance / (variance + NOISE**2)
        mean, variance = mean + gain * (reading - mean), (1 - gain) * variance
        means.append(mean)
    return np.array(means), likelihood


def main():
    rng = randlab.default_rng(2025)
    readings = list(readings_of(rng))
    (means, likelihood), (exact_means, exact) = by_particles(rng, readings), by_kalman(readings)
    error = np.abs(means - exact_means).max()
    print(f"log-likelihood {likelihood:.2f}; Kalman's filter gives {exact:.2f}")
    print(f"the mean state is never off by more than {error:.3f}")
    if error > 0.1 or abs(likelihood - exact) > 0.5:
        sys.exit("The particles miss the exact answer.")


if __name__ == "__main__":
    main()
