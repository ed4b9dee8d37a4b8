# p = (alpha). V G**(1 / alpha), for V uniform on (-1, 1) and G gamma with shape 1 + 1 / alpha.

cdef inline vf _plus_one(vf x, vf a, vf b) noexcept nogil:
    return x + 1.0


cdef inline vf _times_signed_uniform(vf x, vf word, vf unused) noexcept nogil:
    return x * (2.0 * one_to_two(as_words(word)) - 3.0)


cdef api void exponential_power(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles powers, shapes, words
    cdef Parameter power = reciprocal(p[0], powers, n)
    boosted_gammas(job, derive(_plus_one, power, ZERO, ZERO, shapes, n), out, n)
    take_logs(out, n)
    exponentiate(power, out, n)
    draw_words(job, <uint64_t*>words, n)
    apply(_times_signed_uniform, varying(words), ZERO, out, n)
