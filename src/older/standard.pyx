# cython: binding=False
"""The methods of `randlab.Random`: the Sampler's scalar paths, called as those of `random` are.

They take plain arguments alone. All others, and so all errors, go to the standard library's own
method, which draws through `random` and `getrandbits`. Without Cython's binding they are ordinary
built-in methods, which the interpreter calls fastest.
"""
from random import Random as Standard
from types import MethodDescriptorType

from randlab._native.sampling import LAWS
from randlab.sampler import Sampler

cimport cython
from cpython.float cimport PyFloat_AS_DOUBLE
from cpython.object cimport Py_TYPE, PyObject, PyTypeObject
from libc.stdint cimport int64_t, uint64_t

from randlab._native.calls.arguments cimport fits_int64
from randlab._native.core.law cimport Declaration
from randlab._native.core.one_value cimport Cell, Source, take_uniform
from randlab._native.core.rules cimport Shortcut
from randlab._native.sampler.driver cimport Driver
from randlab._native.scalar.integers cimport integer_up_to

cdef extern from *:
    """
    #include <structmember.h>
    #define slot_offset(slot) (((PyMemberDescrObject *)(slot))->d_member->offset)
    #define method_of(cls, method) \\
        PyDescr_NewMethod((PyTypeObject *)(cls), ((PyMethodDescrObject *)(method))->d_method)
    """
    Py_ssize_t slot_offset(object slot)
    object method_of(object cls, object method)

cdef enum:
    FEW_ITEMS = 64  # of a sample, which are checked against each other one by one

cdef const Shortcut* NORMAL = <Shortcut*>(<Declaration>LAWS["normal"]).shortcut
cdef const Shortcut* EXPONENTIAL = <Shortcut*>(<Declaration>LAWS["exponential"]).shortcut
cdef const Shortcut* GAMMA = <Shortcut*>(<Declaration>LAWS["gamma"]).shortcut
cdef const Shortcut* BETA = <Shortcut*>(<Declaration>LAWS["beta"]).shortcut

cdef Py_ssize_t offset = 0  # of the slot `_driver`. Looking it up would double a call's time.


def serve(cls):
    """Give the class these methods. As its own, not a base's, the interpreter calls them faster."""
    global offset
    offset = slot_offset(vars(cls)["_driver"])
    for name, method in vars(StandardMethods).items():
        if isinstance(method, MethodDescriptorType) and not name.startswith("__"):
            setattr(cls, name, method_of(cls, method))


cdef inline Driver driver_of(self):
    cdef PyObject* found = (<PyObject**>(<char*><PyObject*>self + offset))[0]
    if found == NULL or Py_TYPE(<object>found) != <PyTypeObject*>Driver:
        raise TypeError(f"this {type(self).__name__} was not made by randlab.Random")
    return <Driver>found


cdef inline bint is_real(x, double* value) noexcept:
    cdef int64_t whole = 0
    if type(x) is float:
        value[0] = PyFloat_AS_DOUBLE(x)
        return True
    if not is_whole(x, &whole):
        return False
    value[0] = whole
    return True


cdef inline bint is_whole(x, int64_t* value) noexcept:
    return type(x) is int and fits_int64(x, value)


cdef inline double one_uniform(self) except -1:
    cdef Driver source = driver_of(self)
    cdef Source words
    cdef bint holds_lock = source.begin_scalar(&words)
    cdef double u = take_uniform(&words)
    if holds_lock:
        source.unlock()
    return u


cdef inline uint64_t up_to(self, uint64_t last) except? 0:
    cdef Driver source = driver_of(self)
    cdef Source words
    cdef bint holds_lock = source.begin_scalar(&words)
    cdef uint64_t value = integer_up_to(&words, last)
    source.finish_scalar(&words, holds_lock)
    return value


cdef inline double by_path(self, const Shortcut* law, double a, double b) except? -1:
    cdef Driver source = driver_of(self)
    cdef Source words
    cdef bint holds_lock = source.begin_scalar(&words)
    cdef double value = law.path(&words, Cell(real=a), Cell(real=b), Cell(word=0)).real
    source.finish_scalar(&words, holds_lock)
    return value


cdef inline bint are_shapes(a, b, double* x, double* y) noexcept:
    return is_real(a, x) and is_real(b, y) and 1e-300 < x[0] < 1e300 and 1e-300 < y[0] < 1e300


@cython.internal
@cython.auto_pickle(False)
cdef class StandardMethods:
    """Each is the method of the same name in `random.Random`."""

    def random(self):
        return one_uniform(self)

    def getrandbits(self, k, /):
        cdef int64_t bits = 0
        if is_whole(k, &bits) and 0 <= bits <= 64:
            return up_to(self, <uint64_t>-1) >> (64 - bits) if bits else 0
        Standard.getrandbits(self, 0 if hasattr(k, "__index__") and 0 <= k < 2 ** 31 else k)
        k = k.__index__()
        return int.from_bytes(Sampler.bytes(self, (k + 7) // 8), "little") >> -k % 8

    def _randbelow(self, n):
        cdef int64_t count = 0
        if is_whole(n, &count) and count > 0:
            return up_to(self, count - 1)
        return Standard._randbelow_with_getrandbits(self, n)

    def uniform(self, a, b):
        cdef double low = 0, high = 0
        if is_real(a, &low) and is_real(b, &high):
            return low + (high - low) * one_uniform(self)
        return a + (b - a) * one_uniform(self)

    def randint(self, a, b):
        cdef int64_t low = 0, high = 0
        if is_whole(a, &low) and is_whole(b, &high) and low <= high:
            return <int64_t>(<uint64_t>low + up_to(self, <uint64_t>high - <uint64_t>low))
        return Standard.randint(self, a, b)

    def randrange(self, start, stop=None, step=1):
        cdef int64_t low = 0, high = 0
        if type(step) is not int or step != 1:
            return Standard.randrange(self, start, stop, step)
        if is_whole(start if stop is None else stop, &high) and (
            stop is None or is_whole(start, &low)
        ) and low < high:
            return <int64_t>(<uint64_t>low + up_to(self, <uint64_t>high - <uint64_t>low - 1))
        return Standard.randrange(self, start, stop)

    def choice(self, seq):
        cdef Py_ssize_t length = len(seq)
        if length == 0:
            return Standard.choice(self, seq)
        return seq[<Py_ssize_t>up_to(self, length - 1)]

    def gauss(self, mu=0.0, sigma=1.0):
        cdef double centre = 0, spread = 0, z = by_path(self, NORMAL, 0.0, 1.0)
        if is_real(mu, &centre) and is_real(sigma, &spread):
            return centre + z * spread
        return mu + z * sigma

    def expovariate(self, lambd=1.0):
        cdef double rate = 0
        if is_real(lambd, &rate) and rate != 0:
            return by_path(self, EXPONENTIAL, 1.0, 0.0) / rate
        return Standard.expovariate(self, lambd)

    def gammavariate(self, alpha, beta):
        cdef double a = 0, b = 0
        if are_shapes(alpha, beta, &a, &b):
            return by_path(self, GAMMA, a, b)
        return Standard.gammavariate(self, alpha, beta)

    def betavariate(self, alpha, beta):
        cdef double a = 0, b = 0
        if are_shapes(alpha, beta, &a, &b):
            return by_path(self, BETA, a, b)
        return Standard.betavariate(self, alpha, beta)

    def shuffle(self, x):
        if type(x) is not list:
            return Standard.shuffle(self, x)
        Sampler.shuffle(self, x)

    def sample(self, population, k, *, counts=None):
        cdef int64_t wanted = 0
        cdef Py_ssize_t i, j, length
        cdef Py_ssize_t chosen[FEW_ITEMS]
        if counts is not None or type(population) not in (list, tuple, range, str) or not (
            is_whole(k, &wanted) and 0 <= wanted <= len(population)
        ):
            return Standard.sample(self, population, k, counts=counts)
        length = len(population)
        if wanted > FEW_ITEMS:
            return [population[i] for i in Sampler.choice(self, length, k, False).tolist()]
        for i in range(wanted):  # as in `subsets`: each item by its rank among those that are left
            chosen[i] = up_to(self, length - 1 - i)
        for i in range(wanted - 1, 0, -1):
            for j in range(i - 1, -1, -1):
                chosen[i] += chosen[i] >= chosen[j]
        return [population[chosen[i]] for i in range(wanted)]
