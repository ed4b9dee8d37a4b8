"""A European call in Heston's model, by Euler steps with full truncation, in float64."""

import math

import drjit as dr
import jax
import numpy as np
from drjit import llvm
from scipy import integrate

from jobs._trials import job_of_trials

jax.config.update("jax_enable_x64", True)
dr.set_thread_count(1)

PATHS, STEPS = 2**16, 250
SPOT, STRIKE, RATE = 100.0, 100.0, 0.03
VARIANCE, REVERSION, VOLATILITY, RHO = 0.04, 2.0, 0.3, -0.7
DT, APART, DISCOUNT = 1 / STEPS, math.sqrt(1 - RHO**2), math.exp(-RATE)


def path(rng):
    log_price, variance = 0.0, VARIANCE
    for _ in range(STEPS):
        z, w = rng.standard_normal(), rng.standard_normal()
        positive = max(variance, 0.0)
        spread = math.sqrt(positive * DT)
        log_price += (RATE - positive / 2) * DT + spread * (RHO * z + APART * w)
        variance += REVERSION * (VARIANCE - positive) * DT + VOLATILITY * spread * z
    return DISCOUNT * max(SPOT * math.exp(log_price) - STRIKE, 0.0)


def step(xp, log_price, variance, z, w):
    """The same step on the arrays of the library `xp`."""
    positive = xp.maximum(variance, 0.0)
    spread = xp.sqrt(positive * DT)
    log_price += (RATE - positive / 2) * DT + spread * (RHO * z + APART * w)
    return log_price, variance + (REVERSION * (VARIANCE - positive) * DT + VOLATILITY * spread * z)


def payoff(xp, log_price):
    return DISCOUNT * xp.maximum(SPOT * xp.exp(log_price) - STRIKE, 0.0)


@jax.jit
def on_jax(seed):
    def body(state, key):
        return step(jax.numpy, *state, *jax.random.normal(key, (2, PATHS))), None

    start = jax.numpy.zeros(PATHS), jax.numpy.full(PATHS, VARIANCE)
    (log_price, _), _ = jax.lax.scan(body, start, jax.random.split(jax.random.key(seed), STEPS))
    return payoff(jax.numpy, log_price).mean()


def on_drjit(normals):
    def run(seed):
        def body(steps, rng, log_price, variance):
            return steps + 1, rng, *step(dr, log_price, variance, *normals(rng))

        rng = llvm.PCG32(PATHS, initstate=dr.opaque(llvm.UInt64, seed))
        start = llvm.UInt32(0), rng, llvm.Float64(0), llvm.Float64(VARIANCE)
        *_, log_price, _ = dr.while_loop(start, lambda steps, *rest: steps < STEPS, body)
        return dr.mean(payoff(dr, log_price))[0]

    return run


def own_normals(rng):
    return rng.next_float64_normal(), rng.next_float64_normal()


def box_muller(rng):
    radius = dr.sqrt(-2 * dr.log(1 - rng.next_float64()))
    sine, cosine = dr.sincos(2 * math.pi * rng.next_float64())
    return radius * sine, radius * cosine


def exact_price():
    """From the characteristic function of the log price, as in Lewis (2000)."""

    def integrand(u):
        z = u - 0.5j
        b = REVERSION - 1j * RHO * VOLATILITY * z
        d = np.sqrt(b**2 + VOLATILITY**2 * (z**2 + 1j * z))
        g, decay = (b - d) / (b + d), np.exp(-d)
        level = REVERSION * (b - d - 2 * np.log((1 - g * decay) / (1 - g)))
        exponent = (level + (b - d) * (1 - decay) / (1 - g * decay)) * VARIANCE / VOLATILITY**2
        return np.exp(1j * u * (np.log(SPOT / STRIKE) + RATE) + exponent).real / (u**2 + 0.25)

    weight = np.sqrt(SPOT * STRIKE) * np.exp(-RATE / 2) / np.pi
    return SPOT - weight * integrate.quad(integrand, 0, 200)[0]


JOB = job_of_trials(
    "Heston paths",
    path,
    PATHS,
    draws={"standard_normal": 2 * STEPS},
    known=exact_price(),
    tolerance=0.25,
    rivals={
        "JAX": on_jax,
        "Dr.Jit": on_drjit(own_normals),
        "Dr.Jit, Box-Muller": on_drjit(box_muller),
    },
)
