"""The Sampler's phase-type methods. Each packs the table that its kernel describes."""
import numpy as np

from randlab._checks import SUM_TOLERANCE
from randlab._native.continuous.laws import LAWS

cimport numpy as cnp
from libc.math cimport INFINITY
from libc.string cimport memcpy

from randlab._native.calls.arguments cimport as_cells, read_vector
from randlab._native.core.arrays cimport doubles_of
from randlab._native.core.law cimport FINITE_POSITIVE, PROBABILITY, Declaration
from randlab._native.sampler.driver cimport driver

cdef Declaration COXIAN = LAWS["coxian"]
cdef Declaration HYPEREXPONENTIAL = LAWS["hyperexponential"]
cdef Declaration PHASE_TYPE = LAWS["phase_type"]

cdef double MOST_JUMPS = 1e7  # per value, on average


cdef cnp.ndarray rates_and(cnp.ndarray p, cnp.ndarray rates):
    """The rates, then p, then zeros up to twice as many cells as there are rates."""
    cdef cnp.npy_intp phases = len(rates), size = 2 * phases
    cdef cnp.ndarray table = cnp.PyArray_ZEROS(1, &size, cnp.NPY_FLOAT64, False)
    memcpy(doubles_of(table), doubles_of(rates), 8 * phases)
    memcpy(doubles_of(table) + phases, doubles_of(p), 8 * len(p))
    return table


cdef cnp.ndarray coxian_table(p, rates):
    cdef Py_ssize_t i, phases = len(rates)
    if len(p) != phases - 1:
        raise ValueError(
            f"p must have one entry fewer than rates, not {len(p)} for {phases} rates"
        )
    cdef cnp.ndarray table = rates_and(p, rates)
    for i in range(phases + 1, 2 * phases):
        doubles_of(table)[i] *= doubles_of(table)[i - 1]
    return table


cdef cnp.ndarray hyperexponential_table(p, rates):
    cdef Py_ssize_t i, phases = len(rates)
    if len(p) != phases or phases == 0:
        raise ValueError(
            f"p must have one entry for each of 1 or more rates, not {len(p)} for {phases}"
        )
    cdef cnp.ndarray table = rates_and(p, rates)
    cdef double* cumulative = doubles_of(table) + phases
    for i in range(1, phases):
        cumulative[i] += cumulative[i - 1]
    cdef double total = cumulative[phases - 1]
    if abs(total - 1) > SUM_TOLERANCE:
        raise ValueError(f"p must sum to 1, not {total}")
    for i in range(phases):
        cumulative[i] /= total
    return table


cdef cnp.ndarray phase_type_table(initial, generator):
    phases = len(initial)
    if phases == 0 or generator.shape != (phases, phases):
        raise ValueError(
            f"generator must be square with a row for each of the {phases} entries of initial, "
            f"not of shape {generator.shape}"
        )
    rates = -generator.diagonal()
    moves = generator + np.diag(rates) if np.isfinite(generator).all() else None
    if moves is None or (rates <= 0).any() or (moves < 0).any():
        raise ValueError("generator must be finite, negative on its diagonal and >= 0 elsewhere")
    with np.errstate(over="ignore", under="ignore"):
        cumulative = np.vstack([moves / rates[:, None], initial]).cumsum(axis=1)
    totals = cumulative[:, phases - 1:]
    if totals[phases] > 1 + SUM_TOLERANCE:
        raise ValueError(f"initial must sum to at most 1, not {totals[phases, 0]}")
    if totals.max() > 1 + SUM_TOLERANCE:
        raise ValueError("each row of generator must sum to at most 0")
    cumulative = cumulative / np.maximum(totals, 1)
    try:
        steps = np.diff(cumulative[:phases], prepend=0)
        jumps = np.abs(np.linalg.solve(np.eye(phases) - steps, np.ones(phases))).max()
    except np.linalg.LinAlgError:
        jumps = INFINITY
    if not jumps <= MOST_JUMPS:
        raise ValueError(
            f"generator must lead from every phase to absorption within {MOST_JUMPS:g} jumps "
            "on average"
        )
    # By Markov's inequality, each e times the mean is outlasted with a chance of at most 1 / e.
    return np.ascontiguousarray(np.column_stack([cumulative, np.append(rates, 200 * jumps)]))


class PhaseTypeMethods:
    __slots__ = ()

    def coxian(self, p, rates, size=None, *, dtype=None, out=None, method=None):
        p, rates = read_vector(p, "p", PROBABILITY), read_vector(rates, "rates", FINITE_POSITIVE)
        table = coxian_table(p, rates)
        return driver(self).draw_with(table, (p, rates), COXIAN, size, dtype, out, method)

    def hyperexponential(self, p, rates, size=None, *, dtype=None, out=None, method=None):
        p, rates = read_vector(p, "p", PROBABILITY), read_vector(rates, "rates", FINITE_POSITIVE)
        if len(p) == 1 and len(rates) == 2:
            p = np.append(p, 1 - p)
        table = hyperexponential_table(p, rates)
        return driver(self).draw_with(table, (p, rates), HYPEREXPONENTIAL, size, dtype, out, method)

    def phase_type(self, initial, generator, size=None, *, dtype=None, out=None, method=None):
        initial = read_vector(initial, "initial", PROBABILITY)
        generator = as_cells(generator, "generator", False)
        table = phase_type_table(initial, generator)
        return driver(self).draw_with(
            table, (initial, generator), PHASE_TYPE, size, dtype, out, method
        )
