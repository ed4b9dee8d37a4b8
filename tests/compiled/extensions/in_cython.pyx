# cython: language_level=3, freethreading_compatible=True
from libc.stdint cimport int64_t, uint64_t

from randlab.api cimport (
    RANDLAB_FLOAT32, RANDLAB_FLOAT64, RANDLAB_GAMMA, randlab_binomial, randlab_bits, randlab_draws,
    randlab_fill, randlab_fill_normal, randlab_gamma, randlab_get_draws, randlab_get_sampler,
    randlab_get_streams, randlab_import, randlab_integers, randlab_next, randlab_random,
    randlab_sampler, randlab_shuffle, randlab_standard_exponential, randlab_standard_normal,
    randlab_start_stream, randlab_stream, randlab_streams, randlab_take,
)

randlab_import()


def simulate(sampler, source, family, double shape, double[::1] out):
    """The calls of `simulate` in test_extensions.py."""
    cdef randlab_sampler rng
    cdef randlab_draws draws
    cdef randlab_streams streams
    cdef randlab_stream memory
    cdef int64_t i
    randlab_get_sampler(sampler, &rng)
    randlab_get_draws(source, &draws)
    randlab_get_streams(family, &streams)
    with nogil:
        for i in range(1000):
            out[i] = randlab_standard_normal(&rng)
            out[i] += randlab_standard_exponential(&rng)
            out[i] += randlab_random(&rng)
            out[i] += randlab_gamma(&rng, shape, 2.0)
            out[i] += randlab_binomial(&rng, i, 0.3)
            out[i] += randlab_integers(&rng, -5, i)
            out[i] += randlab_next(&draws)
            out[i] += randlab_standard_normal(randlab_start_stream(&streams, i, &memory))
        randlab_fill_normal(&rng, 1.0, 2.0, &out[1000], 2000)
        randlab_take(&draws, RANDLAB_FLOAT64, &out[3000], 100)
        randlab_shuffle(&rng, &out[0], 3100, 8)


def single_gammas(sampler, const char* method, double shape, float[::1] out):
    cdef randlab_sampler rng
    cdef uint64_t[2] parameters = [randlab_bits(shape), randlab_bits(1.0)]
    randlab_get_sampler(sampler, &rng)
    with nogil:
        randlab_fill(&rng, RANDLAB_GAMMA, method, parameters, RANDLAB_FLOAT32, &out[0], len(out))
