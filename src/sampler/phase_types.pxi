# Each method packs its parameters into the table that its kernel in phase_type.pxi describes.

cdef Law COXIAN = Law("coxian", "coxian")
cdef Law HYPEREXPONENTIAL = Law("hyperexponential", "hyperexponential")
cdef Law PHASE_TYPE = Law("phase_type", Algorithm("phase_type", slow=True))

cdef double SUM_TOLERANCE = 1e-6  # admits probabilities that were stored as float32
cdef double MOST_JUMPS = 1e7  # per value, on average


cdef inline double* cells(cnp.ndarray array) noexcept:
    return <double*>cnp.PyArray_DATA(array)


cdef cnp.ndarray rates_and(cnp.ndarray p, cnp.ndarray rates):
    """The rates, then p, then zeros up to twice as many cells as there are rates."""
    cdef cnp.npy_intp phases = len(rates), size = 2 * phases
    cdef cnp.ndarray table = cnp.PyArray_ZEROS(1, &size, cnp.NPY_FLOAT64, False)
    memcpy(cells(table), cells(rates), 8 * phases)
    memcpy(cells(table) + phases, cells(p), 8 * len(p))
    return table


cdef cnp.ndarray coxian_table(p, rates):
    p, rates = read_vector(p, "p", PROBABILITY), read_vector(rates, "rates", FINITE_POSITIVE)
    cdef Py_ssize_t i, phases = len(rates)
    if len(p) != phases - 1:
        raise ValueError(
            f"p must have one entry fewer than rates, not {len(p)} for {phases} rates"
        )
    cdef cnp.ndarray table = rates_and(p, rates)
    for i in range(phases + 1, 2 * phases):
        cells(table)[i] *= cells(table)[i - 1]
    return table


cdef cnp.ndarray hyperexponential_table(p, rates):
    p, rates = read_vector(p, "p", PROBABILITY), read_vector(rates, "rates", FINITE_POSITIVE)
    cdef Py_ssize_t i, phases = len(rates)
    if len(p) == 1 and phases == 2:
        p = np.append(p, 1 - p)
    if len(p) != phases or phases == 0:
        raise ValueError(
            f"p must have one entry for each of 1 or more rates, not {len(p)} for {phases}"
        )
    cdef cnp.ndarray table = rates_and(p, rates)
    cdef double* cumulative = cells(table) + phases
    for i in range(1, phases):
        cumulative[i] += cumulative[i - 1]
    cdef double total = cumulative[phases - 1]
    if abs(total - 1) > SUM_TOLERANCE:
        raise ValueError(f"p must sum to 1, not {total}")
    for i in range(phases):
        cumulative[i] /= total
    return table


cdef cnp.ndarray phase_type_table(initial, generator):
    initial = read_vector(initial, "initial", PROBABILITY)
    generator = as_cells(generator, "generator", False)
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
        """The time through exponential phases with the given `rates`, which may end early.

        ``p[i]`` is the chance of going on from phase i. A number will do for two phases.
        """
        return driver(self).draw_with(coxian_table(p, rates), COXIAN, size, dtype, out, method)

    def hyperexponential(self, p, rates, size=None, *, dtype=None, out=None, method=None):
        """An exponential whose rate is ``rates[i]`` with probability ``p[i]``.

        For two rates, the probability of the first will do.
        """
        table = hyperexponential_table(p, rates)
        return driver(self).draw_with(table, HYPEREXPONENTIAL, size, dtype, out, method)

    def phase_type(self, initial, generator, size=None, *, dtype=None, out=None, method=None):
        """The time until a Markov chain is absorbed.

        It starts in phase i with probability ``initial[i]``; what those leave of 1 is the chance
        of the value 0. `generator` is the square matrix of rates among the phases, and what a
        row leaves of 0 is the rate of absorption.
        """
        table = phase_type_table(initial, generator)
        return driver(self).draw_with(table, PHASE_TYPE, size, dtype, out, method)
