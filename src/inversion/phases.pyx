"""Quantiles of phase-type laws.

The chain is uniformised: it tries a jump at each tick of a Poisson clock. A fraction of a tick goes
by the Poisson series, and whole ticks by their binary digits. Sums have terms of one sign, so each
probability keeps its relative accuracy however far apart the rates are. They are plain loops,
because BLAS would round a value according to what else is in the call.
"""

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, NAN, exp, expm1, floor, ldexp, log
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from randlab._native.core.arrays cimport cells_of, contiguous, doubles_of, new_doubles
from randlab._native.inversion.solver cimport solve
from randlab._native.special.incomplete cimport Tail

import numpy as np

cdef enum:
    SPARE_JUMPS = 22  # within one tick, routes with so many to spare are lost in rounding
    MOST_JUMPS = 180  # more within one tick have a chance under the least float
    MOST_POWERS = 1020  # 2**1020 ticks is still a float

cdef double NEGLIGIBLE = 1e-19  # beside a tail
cdef double LOG_LIMIT = 1500.0  # past every float, whatever the rates
cdef double WIDEST_RATIO = 1e280  # of two rates, so that MOST_POWERS reach the last quantile

# A packed chain is this header, then the chance of absorption at a jump from each state, the state
# after 0, 1, ..., `jumps` - 1 jumps, and the transition matrices over 1, 2, 4, ... ticks. The last
# state is absorption.
cdef struct Header:
    double states, jumps, powers, clock
    double atom  # the chance of the value 0, which the states leave out
    double log_median  # in ticks, roughly

cdef struct Chain:
    const Header* header
    double* state  # room for two
    double least  # Poisson weights under it are left out


cdef void multiply(
    const double* rows, Py_ssize_t count, const double* matrix, Py_ssize_t n, double* out
) noexcept nogil:
    """out = rows @ matrix, for `count` rows and a square matrix."""
    cdef Py_ssize_t i, j, k
    memset(out, 0, count * n * sizeof(double))
    for i in range(count):
        for k in range(n):
            if rows[i * n + k]:
                for j in range(n):
                    out[i * n + j] += rows[i * n + k] * matrix[k * n + j]


cdef double total(const double* x, Py_ssize_t n) noexcept nogil:
    cdef double result = 0.0
    cdef Py_ssize_t i
    for i in range(n):
        result += x[i]
    return result


cdef double normalise(double* matrix, Py_ssize_t n) noexcept nogil:
    """Make each row sum to 1, or each squaring would double a slow phase's error.

    Returns the largest chance of not being absorbed.
    """
    cdef double row_sum, survival = 0.0
    cdef Py_ssize_t i, j
    for i in range(n):
        row_sum = total(matrix + i * n, n)
        for j in range(n):
            matrix[i * n + j] /= row_sum
        survival = max(survival, total(matrix + i * n, n - 1))
    return survival


cdef list transition_powers(const double* jump, Py_ssize_t n, Py_ssize_t jumps):
    """Over 1, 2, 4, ... ticks, until absorption is certain."""
    cdef cnp.ndarray power = np.zeros(n * n), other = new_doubles(n * n)
    cdef Py_ssize_t i, k
    for k in range(jumps, 0, -1):  # Horner's rule for exp(jump)
        multiply(jump, n, doubles_of(power), n, doubles_of(other))
        for i in range(n * n):
            doubles_of(power)[i] = doubles_of(other)[i] / k
        for i in range(n):
            doubles_of(power)[i * n + i] += 1
    cdef list powers = [power]
    while normalise(doubles_of(power), n) > 0 and len(powers) < MOST_POWERS:
        other = new_doubles(n * n)
        multiply(doubles_of(power), n, doubles_of(power), n, doubles_of(other))
        power = other
        powers.append(power)
        PyErr_CheckSignals()
    return powers


def pack_chain(initial, generator, absorption):
    """The parameters of `phase_type`.

    `absorption` holds what each row of `generator` leaves of 0, which a plain sum could lose.
    """
    cdef cnp.ndarray ends = contiguous(absorption, cnp.NPY_FLOAT64)
    cdef cnp.ndarray start = contiguous(initial, cnp.NPY_FLOAT64)
    cdef cnp.ndarray rates = contiguous(generator, cnp.NPY_FLOAT64)
    cdef Py_ssize_t i, j, phases = cnp.PyArray_SIZE(start), n = phases + 1
    if cnp.PyArray_SIZE(rates) != phases * phases or not 0 < phases == cnp.PyArray_SIZE(ends):
        raise ValueError("generator and absorption must have a row for each entry of initial")
    cdef double clock = 0.0, slowest = INFINITY, rate, moving
    cdef double mass = total(doubles_of(start), phases)
    for i in range(phases):
        rate = -doubles_of(rates)[i * phases + i]
        clock, slowest = max(clock, rate), min(slowest, rate)
    if not clock / slowest <= WIDEST_RATIO:
        raise ValueError(f"method 'inversion' needs rates within a factor of {WIDEST_RATIO:g}")
    cdef Py_ssize_t header_size = sizeof(Header) // sizeof(double)
    cdef Py_ssize_t jumps = min(n + SPARE_JUMPS, MOST_JUMPS)
    cdef cnp.ndarray front = np.zeros(header_size + (1 + jumps) * n), matrix = np.zeros(n * n)
    cdef double* jump = doubles_of(matrix)
    cdef double* exits = doubles_of(front) + header_size
    cdef double* walk = exits + n
    for i in range(phases):
        rate = -doubles_of(rates)[i * phases + i]
        moving = rate - doubles_of(ends)[i]
        for j in range(phases):  # a row may sum to a little more than 0
            jump[i * n + j] = doubles_of(rates)[i * phases + j] / clock * (rate / max(rate, moving))
        jump[i * n + i] = (clock - rate) / clock
        jump[i * n + phases] = exits[i] = max(doubles_of(ends)[i], 0.0) / clock
        walk[i] = doubles_of(start)[i] / max(mass, 1.0)
    jump[n * n - 1] = 1.0
    for i in range(1, jumps):
        multiply(walk + (i - 1) * n, 1, jump, n, walk + i * n)
    cdef list powers = transition_powers(jump, n, jumps)
    for i in range(len(powers)):
        multiply(walk, 1, doubles_of(powers[i]), n, jump)
        if 2 * jump[phases] >= mass:
            break
    # Probabilities that were meant to sum to 1 leave no atom.
    cdef double atom = 1 - mass if 1 - mass > phases * 2.0 ** -53 else 0.0
    (<Header*>doubles_of(front))[0] = Header(n, jumps, len(powers), clock, atom, log(ldexp(0.7, i)))
    return np.concatenate([front, *powers])


cdef Tail chain_tail(const void* law, double y, bint upper) noexcept nogil:
    """After exp(y) ticks."""
    cdef const Header* header = (<const Chain*>law).header
    cdef Py_ssize_t j, k, n = <Py_ssize_t>header.states
    cdef const double* exits = <const double*>(header + 1)
    cdef const double* walk = exits + n
    cdef const double* power = walk + <Py_ssize_t>header.jumps * n
    cdef double* state = (<const Chain*>law).state
    cdef double ticks = exp(y), whole = floor(ticks), weight = exp(whole - ticks), density = 0.0
    if ticks >= ldexp(1.0, <int>header.powers):
        return Tail(0.0 if upper else 1.0, 0.0, NAN)
    memset(state, 0, n * sizeof(double))
    for k in range(<Py_ssize_t>header.jumps):
        for j in range(n):
            state[j] += weight * walk[k * n + j]
        weight *= (ticks - whole) / (k + 1)
        if weight <= (<const Chain*>law).least:
            break
    while whole:
        if whole != 2 * floor(whole / 2):
            multiply(state, 1, power, n, state + n)
            memcpy(state, state + n, n * sizeof(double))
        whole, power = floor(whole / 2), power + n * n
    for j in range(n):
        density += state[j] * exits[j]
    return Tail(total(state, n - 1) if upper else state[n - 1], density * ticks, NAN)


cdef inline double exponential_guess(double q, bint upper) noexcept nogil:
    """The log of an exponential quantile."""
    return log(-log(q)) if upper else log(q)


cdef double phase_type(const double* p, double q, bint upper) noexcept nogil:
    """p is what `pack_chain` gives. NaN means that memory ran out."""
    cdef const Header* header = <const Header*>p
    cdef double y, mass = q if upper else q - header.atom
    if not 0 < mass < 1 - header.atom:
        return 0.0
    cdef double* states = <double*>malloc(2 * <size_t>header.states * sizeof(double))
    cdef Chain chain = Chain(header, states, 0.0 if upper else NEGLIGIBLE * mass)
    if chain.state == NULL:
        return NAN
    y = header.log_median + exponential_guess(mass, upper)
    y = solve(chain_tail, &chain, mass, upper, y, LOG_LIMIT)
    free(chain.state)
    return exp(y) / header.clock


cdef Tail branches_tail(const void* law, double y, bint upper) noexcept nogil:
    cdef const double* p = <const double*>law
    cdef Py_ssize_t i, n = <Py_ssize_t>p[0]
    cdef double mass = 0.0, density = 0.0, derivative = 0.0, z, survival
    for i in range(1, n + 1):
        z = exp(min(y + p[n + i], 700.0))
        survival = p[i] * exp(-z)
        mass += survival if upper else -p[i] * expm1(-z)
        density += survival * z
        derivative += survival * z * (1 - z)
    return Tail(mass, density, derivative / density)


cdef double hyperexponential(const double* p, double q, bint upper) noexcept nogil:
    """p = (n, n probabilities, the logs of n rates)."""
    cdef Py_ssize_t i, n = <Py_ssize_t>p[0]
    cdef double guess = exponential_guess(q, upper)
    for i in range(1, n + 1):
        guess -= p[i] * p[n + i]
    return exp(solve(branches_tail, p, q * total(p + 1, n), upper, guess, LOG_LIMIT))


def quantiles(bint is_chain, cnp.ndarray packed not None, bint upper, q):
    """At u = q, or at u = 1 - q if `upper`, for the parameters of either function above."""
    cdef cnp.ndarray result = np.array(q, np.float64)
    cdef const double* p = <double*>cells_of(packed, cnp.NPY_FLOAT64, 1)
    cdef double* x = doubles_of(result)
    cdef Py_ssize_t i
    for i in range(cnp.PyArray_SIZE(result)):
        x[i] = phase_type(p, x[i], upper) if is_chain else hyperexponential(p, x[i], upper)
        PyErr_CheckSignals()
    return result
