"""The Sampler's methods whose values are vectors."""
from operator import index

import numpy as np

from randlab import _checks
from randlab._multivariate_normal import LEAST_SHARE, correlated_normals, stack_shape
from randlab._native.multivariate.laws import LAWS, STACKED
from randlab._wishart import wishart_matrices

cimport numpy as cnp
from libc.math cimport NAN
from libc.stdint cimport int64_t, uint64_t

from randlab._native.calls.arguments cimport (
    Arguments, Shape, as_array, as_cells, as_tuple, clear_arguments, read_parameter, read_size,
    refuse, set_word, set_words, surveyed,
)
from randlab._native.core.arrays cimport doubles_of
from randlab._native.core.job cimport Kernel, Survey
from randlab._native.core.law cimport (
    FINITE_NON_NEGATIVE, PROBABILITY, Algorithm, Declaration, covers,
)
from randlab._native.core.whole_arrays cimport total_of
from randlab._native.multivariate.normal_vectors cimport (
    FEW_DIMENSIONS, normal_vectors, prepare_normal_vectors,
)
from randlab._native.sampler.driver cimport Driver, chosen_algorithm, driver
from randlab._native.sampler.rows cimport draw_rows
from randlab._native.simd.widths cimport MOST_LANES

cdef Declaration DIRICHLET = LAWS["dirichlet"]
cdef Declaration STACKED_DIRICHLET = STACKED
cdef Declaration PROBABILITY_VECTOR = LAWS["probability_vector"]
cdef Declaration MULTINOMIAL = LAWS["multinomial"]
cdef Declaration URN = LAWS["multivariate_hypergeometric"]

cdef enum:
    # So many single draws cost as much as one binomial, or one hypergeometric.
    TRIALS_PER_SPLIT = 6
    BALLS_PER_SPLIT = 12
    TRIALS_PER_CALL = 64  # what the splits of a single row cost besides, their vectors being empty
    MOST_COUNTED_BALLS = 1 << 17  # a larger urn leaves the cache
    # Filling an urn is worth it for so many balls, and so many more for each one taken.
    FREE_BALLS = 1024
    BALLS_PER_DRAW = 16


cdef void set_pair(Arguments* arguments, const void* first, const void* second) noexcept:
    clear_arguments(arguments, 2)
    set_word(arguments, 0, (<const uint64_t*>first)[0])
    set_word(arguments, 1, (<const uint64_t*>second)[0])


cdef cnp.ndarray read_pvals(given):
    """The last probability of each row becomes what the others leave, if need be in a copy."""
    cdef Survey found
    cdef cnp.ndarray pvals = surveyed(given, "pvals", False, &found)
    cdef int ndim = cnp.PyArray_NDIM(pvals)
    cdef Py_ssize_t i, k = cnp.PyArray_DIM(pvals, ndim - 1) if ndim else 0
    cdef double* row
    cdef double rest
    cdef bint copied = False
    if k == 0:
        raise ValueError("pvals must have a last dimension that is not empty")
    if found.has_nan or not covers(PROBABILITY, &found):
        refuse("pvals", PROBABILITY, &found)
    for i in range(cnp.PyArray_SIZE(pvals) // k):
        row = doubles_of(pvals) + i * k
        rest = 1.0 - total_of(row, k - 1)
        if rest < -1e-12:
            raise ValueError(f"pvals[:-1] must sum to at most 1, not {1.0 - rest}")
        # Within rounding, the given value is the better one: it may be tiny, or 0.
        if abs(rest - row[k - 1]) > 1e-15:
            if not copied:
                pvals, copied = cnp.PyArray_NewCopy(pvals, cnp.NPY_CORDER), True
            doubles_of(pvals)[i * k + k - 1] = max(rest, 0.0)
    return pvals


cdef cnp.ndarray read_colors(given, int64_t* balls):
    cdef cnp.ndarray colors = as_array(given)
    cdef Py_ssize_t i, k = cnp.PyArray_SIZE(colors)
    cdef uint64_t count, total = 0
    if cnp.PyArray_NDIM(colors) != 1 or (k and not cnp.PyArray_ISINTEGER(colors)):
        raise ValueError("colors must be a one-dimensional sequence of integers")
    colors = cnp.PyArray_FROM_OTF(
        colors, cnp.NPY_INT64, cnp.NPY_ARRAY_IN_ARRAY | cnp.NPY_ARRAY_FORCECAST
    )
    for i in range(k):
        count = (<uint64_t*>doubles_of(colors))[i]
        total += count
        if count > total or total > 4000000000000000000ULL:
            raise ValueError("colors must be >= 0 and sum to at most 4e18")
    balls[0] = total
    return colors


cdef bint counting_is_cheaper(int64_t balls, int64_t taken, Py_ssize_t k, size) except -1:
    """The urn must stay in cache, and filling it must not cost more than the draws."""
    cdef Shape shape
    cdef double draws = taken
    cdef int axis
    if size is not None:
        read_size(size, &shape)
        for axis in range(shape.ndim):
            draws *= shape.dims[axis]
    draws = min(<double>MOST_COUNTED_BALLS, FREE_BALLS + BALLS_PER_DRAW * draws)
    return taken <= BALLS_PER_SPLIT * (k - 1) and balls <= draws


cdef object few_correlated_normals(
    Driver source, cnp.ndarray mean, cnp.ndarray cov, double tol, size
):
    """None, with nothing drawn, unless cov is small and plainly positive definite."""
    cdef Arguments arguments
    cdef double table[(FEW_DIMENSIONS + 1) * (FEW_DIMENSIONS + MOST_LANES)]
    cdef Py_ssize_t d = cnp.PyArray_SIZE(mean)
    if not (
        cnp.PyArray_NDIM(mean) == 1 and cnp.PyArray_NDIM(cov) == 2
        and 0 < d == cnp.PyArray_DIM(cov, 0) == cnp.PyArray_DIM(cov, 1) <= FEW_DIMENSIONS
        and cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(mean), cnp.NPY_FLOAT64)
        and cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(cov), cnp.NPY_FLOAT64)
    ):
        return None
    mean, cov = as_cells(mean, "mean", False), as_cells(cov, "cov", False)
    if not prepare_normal_vectors(doubles_of(mean), doubles_of(cov), d, tol, LEAST_SHARE, table):
        return None
    clear_arguments(&arguments, 0)
    return draw_rows(source, normal_vectors, False, &arguments, table, d, size, cnp.NPY_FLOAT64)


cdef object stacked_dirichlet(Driver source, alpha, const Survey* found, size, method):
    cdef Arguments arguments
    if found.has_nan or not covers(FINITE_NON_NEGATIVE, found):
        refuse("alpha", FINITE_NON_NEGATIVE, found)
    *stack, k = alpha.shape
    cdef double weakest = alpha.max(axis=-1).min() if alpha.size else 1.0
    if weakest == 0.0:
        raise ValueError("alpha must hold a positive number in each row")
    set_pair(&arguments, &weakest, &found.most)
    chosen_algorithm(DIRICHLET, method, &arguments)
    shape = stack_shape(size, alpha=tuple(stack))
    rows = np.ascontiguousarray(np.broadcast_to(alpha, (*shape, k)))
    return draw_rows(
        source, STACKED_DIRICHLET.default.kernel, False, &arguments, doubles_of(rows), k, shape,
        cnp.NPY_FLOAT64,
    )


class MultivariateMethods:
    __slots__ = ()

    def multivariate_normal(
        self, mean, cov, size=None, check_valid="raise", tol=1e-8, *, method=None
    ):
        cdef Shape shape
        mean, cov = as_array(mean), as_array(cov)
        if (method is None or method == "cholesky") and check_valid in ("raise", "warn", "ignore"):
            result = few_correlated_normals(driver(self), mean, cov, tol, size)
            if result is not None:
                return result
        if size is not None:
            read_size(size, &shape)
            size = as_tuple(&shape)
        return correlated_normals(self, mean, cov, size, check_valid, tol, method)

    def wishart(self, df, scale, size=None, *, method=None):
        return wishart_matrices(self, df, scale, size, method)

    def dirichlet(self, alpha, size=None, *, method=None):
        cdef Arguments arguments
        cdef Survey found
        cdef cnp.ndarray shapes = surveyed(alpha, "alpha", False, &found)
        cdef Py_ssize_t k = cnp.PyArray_SIZE(shapes)
        if cnp.PyArray_NDIM(shapes) == 0:
            raise TypeError("alpha must have one dimension or more, not 0")
        if cnp.PyArray_NDIM(shapes) > 1:
            return stacked_dirichlet(driver(self), shapes, &found, size, method)
        if not covers(FINITE_NON_NEGATIVE, &found):
            refuse("alpha", FINITE_NON_NEGATIVE, &found)
        if found.most == 0.0 and not found.has_nan:
            raise ValueError("alpha must hold a positive number")
        set_pair(&arguments, &found.least, &found.most)
        cdef Kernel kernel = chosen_algorithm(DIRICHLET, method, &arguments).kernel
        result = draw_rows(
            driver(self), NULL if found.has_nan else kernel, False, &arguments, doubles_of(shapes),
            k, size, cnp.NPY_FLOAT64,
        )
        if found.has_nan:
            result.fill(NAN)
        return result

    def probability_vector(self, n, size=None, *, method=None):
        cdef Arguments arguments
        if type(n) is not int or not 1 <= n < 2 ** 63:
            n = _checks.integer("n", n, 1, 2 ** 63 - 1)
        clear_arguments(&arguments, 0)
        cdef Kernel kernel = chosen_algorithm(PROBABILITY_VECTOR, method, &arguments).kernel
        return draw_rows(driver(self), kernel, False, &arguments, NULL, n, size, cnp.NPY_FLOAT64)

    def multinomial(self, n, pvals, size=None, *, method=None):
        cdef Arguments arguments
        cdef cnp.ndarray table = read_pvals(pvals)
        cdef Py_ssize_t k = cnp.PyArray_DIM(table, cnp.PyArray_NDIM(table) - 1)
        clear_arguments(&arguments, 3)
        n = read_parameter(&arguments, MULTINOMIAL, 0, n)
        cdef double most = max(arguments.surveys[0].most, 0.0)
        set_word(&arguments, 1, 0)
        set_word(&arguments, 2, <uint64_t>most)
        if cnp.PyArray_NDIM(table) > 1:
            rows = np.arange(table.size // k, dtype=np.int64).reshape(np.shape(table[..., 0]))
            set_words(&arguments, 1, rows)
        cdef Algorithm algorithm = chosen_algorithm(MULTINOMIAL, method, &arguments)
        if method is None and cnp.PyArray_NDIM(table) == 1:
            if most <= TRIALS_PER_SPLIT * (k - 1) + TRIALS_PER_CALL * (size is None):
                algorithm = MULTINOMIAL.named["counting"]
        return draw_rows(
            driver(self), algorithm.kernel, algorithm.slow, &arguments, doubles_of(table), k, size,
            cnp.NPY_INT64,
        )

    def multivariate_hypergeometric(self, colors, nsample, size=None, method=None):
        cdef Arguments arguments
        cdef int64_t balls, wanted
        cdef cnp.ndarray table = read_colors(colors, &balls)
        cdef Py_ssize_t k = cnp.PyArray_SIZE(table)
        if not hasattr(nsample, "__index__") or not 0 <= index(nsample) <= balls:
            raise ValueError(f"nsample must be an integer from 0 to {balls}, not {nsample!r}")
        wanted = index(nsample)
        set_pair(&arguments, &wanted, &balls)
        if method is None and counting_is_cheaper(balls, min(wanted, balls - wanted), k, size):
            method = "count"
        cdef Algorithm algorithm = chosen_algorithm(URN, method, &arguments)
        return draw_rows(
            driver(self), algorithm.kernel, algorithm.slow, &arguments, doubles_of(table), k, size,
            cnp.NPY_INT64,
        )
