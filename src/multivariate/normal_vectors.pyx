"""Multivariate normals of a few dimensions, for which LAPACK and BLAS cost more than the draws.

Over rows laid end to end, x = mean + L z is a sum of d shifted copies of z. `job.table` holds
the mean and then the d diagonals of L, each repeated to a length of d + MOST_LANES so that a vector
may start at any coordinate.
"""
from libc.math cimport fabs, sqrt
from libc.string cimport memcpy, memset

from randlab._native.continuous.ziggurat cimport standard_normals
from randlab._native.core.job cimport CHUNK, PAD, Doubles, made_progress
from randlab._native.simd.vectors cimport LANES, load, splat, store, vectors, vf
from randlab._native.simd.widths cimport MOST_LANES


cdef bint prepare_normal_vectors(
    const double* mean, const double* cov, Py_ssize_t d, double tol, double least_share,
    double* table,
) noexcept nogil:
    """Returns False unless cov is symmetric within tol, finite and safely positive definite."""
    cdef double factor[FEW_DIMENSIONS][FEW_DIMENSIONS]
    cdef Py_ssize_t i, j, k
    cdef double rest
    for i in range(d):
        for j in range(i + 1):
            rest = cov[i * d + j]
            if rest != cov[j * d + i] and not (
                fabs(rest - cov[j * d + i]) <= tol * sqrt(cov[i * d + i]) * sqrt(cov[j * d + j])
            ):
                return False
            for k in range(j):
                rest -= factor[i][k] * factor[j][k]
            if j == i and not rest > least_share * fabs(cov[i * d + i]):
                return False
            factor[i][j] = sqrt(rest) if j == i else rest / factor[j][j]
    i = 0
    for j in range(d + MOST_LANES):
        table[j] = mean[i]
        for k in range(d):
            table[(k + 1) * (d + MOST_LANES) + j] = factor[i][i - k] if k <= i else 0.0
        i = i + 1 if i + 1 < d else 0
    return True


cdef void normal_vectors(
    Job* job, const void* p, double* out, Py_ssize_t n
) noexcept nogil:
    """Writes exactly n rows of d = job.table_size cells."""
    cdef double shifted[FEW_DIMENSIONS + CHUNK + PAD]
    cdef double* z = shifted + FEW_DIMENSIONS
    cdef Doubles values
    cdef int k, coordinate, d = job.table_size, step = LANES % d
    cdef Py_ssize_t i, count, cells = n * d, length = d + MOST_LANES
    cdef vf x
    memset(shifted, 0, 8 * FEW_DIMENSIONS)
    while cells > 0:
        count, coordinate = min(cells, CHUNK // d * d), 0
        standard_normals(job, z, count)
        for i in range(vectors(count)):
            x = splat(0.0)
            for k in range(d):
                x += load(job.table + (k + 1) * length + coordinate) * load(z + i * LANES - k)
            store(values + i * LANES, x + load(job.table + coordinate))
            coordinate += step if coordinate + step < d else step - d
        memcpy(out, values, 8 * count)
        made_progress(job)
        out += count
        cells -= count
