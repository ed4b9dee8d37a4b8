# cython: binding=False
"""The Python face of the R kernels: argument conversion, recycling and the lock."""
import numpy as np

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libc.string cimport memmove

from randlab._native.compat.calls cimport CHUNK, RELEASE_GIL_FROM, bitgen_of, breathe, empty
from randlab._native.compat.r_arguments cimport (
    Recycled, as_count, as_vector, next_value, normalised, recycled,
)
from randlab._native.compat.r_laws cimport (
    Draw, RLaw, Setups, check_rhyper, law_named, rbinom, rchisq, rhyper,
)
from randlab._native.compat.r_sample cimport sample_evenly, sample_weighted
from randlab._native.compat.r_source cimport Source, normal, tabulate_ln2

cdef double BEYOND_INT64 = 2.0**63


cdef inline double *doubles(cnp.ndarray array) noexcept:
    return <double *>cnp.PyArray_DATA(array)


cdef cnp.ndarray whole(str name, values):
    return np.rint(as_vector(name, values))


cdef int check_all(RLaw law, Recycled a, Recycled b, Py_ssize_t count) except -1:
    cdef Py_ssize_t _, distinct = count
    if a.length == 1 or b.length == 1 or a.length == b.length:
        distinct = min(count, max(a.length, b.length))
    for _ in range(max(distinct, 1)):
        law.check(next_value(&a), next_value(&b))
    return 0


cdef void fill(
    Source *source, Setups *setups, Draw draw, Recycled *a, Recycled *b, double *out, double *end
) noexcept nogil:
    cdef double first = a.values[0]
    cdef double second = b.values[0]
    cdef Py_ssize_t i
    if a.length == 1 and b.length == 1:
        for i in range(end - out):
            out[i] = draw(source, setups, first, second)
    else:
        for i in range(end - out):
            out[i] = draw(source, setups, next_value(a), next_value(b))


cdef cnp.ndarray as_integers(cnp.ndarray counts):
    """The same memory as int64. Like R, keeps doubles if a value is too large for that."""
    cdef double *values = doubles(counts)
    cdef Py_ssize_t i, length = cnp.PyArray_SIZE(counts)
    cdef int64_t count
    for i in range(length):
        if values[i] >= BEYOND_INT64:
            return counts
    for i in range(length):
        count = <int64_t>values[i]
        memmove(values + i, &count, sizeof(count))
    return counts.view(np.int64)


@cython.final
cdef class RStream:
    """R's variates from the uniforms of one engine."""

    cdef Source source
    cdef Setups setups
    cdef readonly object engine
    cdef object lock

    def __cinit__(
        self, engine, double raw_scale, double one_uniform_limit, bint box_muller, bint rounding,
        double spare,
    ):
        self.source.bitgen, self.source.raw_scale = bitgen_of(engine), raw_scale
        self.source.box_muller, self.source.spare = box_muller, spare
        self.source.rounding, self.source.one_uniform_limit = rounding, one_uniform_limit
        tabulate_ln2(&self.source)
        self.engine = engine
        self.lock = engine.lock

    @property
    def spare(self):
        """The waiting second value of a Box-Muller pair, or 0."""
        return self.source.spare

    def draw(self, str name, n, first, second=0.0):
        """`n` values of the law `name`, recycling its parameters. All are checked beforehand."""
        cdef RLaw law = law_named(name)
        cdef Py_ssize_t count = as_count(n)
        cdef cnp.ndarray firsts = as_vector(law.first, first)
        cdef cnp.ndarray seconds = as_vector(law.second, second)
        cdef Recycled a = recycled(firsts)
        cdef Recycled b = recycled(seconds)
        cdef cnp.ndarray values = empty(count, cnp.NPY_DOUBLE)
        check_all(law, a, b, count)

        cdef double *out = doubles(values)
        cdef double *end = out + count
        cdef Py_ssize_t step
        with self.lock:
            while end - out >= RELEASE_GIL_FROM:
                step = min(end - out, CHUNK)
                with nogil:
                    fill(&self.source, &self.setups, law.draw, &a, &b, out, out + step)
                out += step
                PyErr_CheckSignals()
            fill(&self.source, &self.setups, law.draw, &a, &b, out, end)
        return as_integers(values) if law.discrete else values

    def sample(self, int64_t n, int64_t size, bint replace, prob):
        """`size` indices from 0 to n - 1."""
        if size > 0 and n < 1:
            raise ValueError("x must not be empty unless size is 0")
        if size > n and not replace:
            raise ValueError(f"size must be at most {n} unless replace is true, not {size}")
        cdef cnp.ndarray indices = empty(size, cnp.NPY_INT64)
        cdef int64_t *out = <int64_t *>cnp.PyArray_DATA(indices)
        if prob is None:
            with self.lock:
                sample_evenly(&self.source, n, replace, out, size)
            return indices
        cdef cnp.ndarray weights = as_vector("prob", prob)
        if cnp.PyArray_SIZE(weights) != n:
            raise ValueError(f"prob must have {n} weights, one for each item, not {weights.size}")
        weights = normalised(weights, 1 if replace else size)
        with self.lock:
            sample_weighted(&self.source, doubles(weights), n, replace, out, size)
        return indices

    def hypergeometric(self, nn, m, n, k):
        """As `draw`, for the one law with three parameters. R rounds each to a whole number."""
        cdef Py_ssize_t _, i, count = as_count(nn, "nn")
        cdef cnp.ndarray ms = whole("m", m), ns = whole("n", n), ks = whole("k", k)
        cdef Recycled white = recycled(ms), black = recycled(ns), taken = recycled(ks)
        cdef cnp.ndarray values = empty(count, cnp.NPY_INT64)
        cdef int64_t *out = <int64_t *>cnp.PyArray_DATA(values)
        cdef bint recycles = max(white.length, black.length, taken.length) > 1
        for _ in range(max(count, 1) if recycles else 1):
            check_rhyper(next_value(&white), next_value(&black), next_value(&taken))
        white.at = black.at = taken.at = 0
        with self.lock, nogil:
            for i in range(count):
                out[i] = <int64_t>rhyper(
                    &self.source, &self.setups, next_value(&white), next_value(&black),
                    next_value(&taken),
                )
                breathe(i)
        return values

    def multinomial(self, Py_ssize_t n, double size, chances):
        """n rows of counts. Each class in turn has its chance of the trials that are left."""
        cdef cnp.ndarray vector = as_vector("chances", chances)
        cdef const double *chance = doubles(vector)
        cdef Py_ssize_t i, j, classes = cnp.PyArray_SIZE(vector)
        cdef cnp.ndarray counts = np.empty((n, classes), np.int64)
        cdef int64_t *out = <int64_t *>cnp.PyArray_DATA(counts)
        cdef double left, count
        with self.lock, nogil:
            for i in range(n):
                left = size
                for j in range(classes):
                    count = rbinom(&self.source, &self.setups, left, min(chance[j], 1.0))
                    out[i * classes + j] = <int64_t>count
                    left -= count
                    breathe(i * classes + j)
        return counts

    def bartlett_factors(self, Py_ssize_t n, double df, Py_ssize_t p):
        """n upper triangular U, for which U'U has the standard Wishart law (Bartlett 1933)."""
        cdef cnp.ndarray factors = np.zeros((n, p, p))
        cdef double *u = doubles(factors)
        cdef double square
        cdef Py_ssize_t k, row, column
        with self.lock, nogil:
            for k in range(n):
                for column in range(p):
                    square = rchisq(&self.source, &self.setups, df - column, 0.0)
                    u[column * p + column] = sqrt(square)
                    for row in range(column):
                        u[row * p + column] = normal(&self.source)
                    breathe(k * p + column)
                u += p * p
        return factors
