"""The short way from `law.sample(rng=rng)` to the Sampler's method.

A Python frame in between would cost as much as the draw itself.
"""

cimport cython
from cpython.object cimport PyObject
from cpython.tuple cimport PyTuple_GET_ITEM

from functools import wraps


cdef extern from "Python.h":
    object PyObject_Vectorcall(object function, PyObject** arguments, size_t count, PyObject* names)


cdef enum:
    MOST_ARGUMENTS = 8  # with the Sampler; no law has half as many parameters


@cython.final
cdef class ScalarCall:
    """``function(sampler, *arguments, **keywords)``, to be made with one Sampler after another."""
    cdef object function
    cdef tuple values, names, steps
    cdef Py_ssize_t positional

    def __cinit__(self, function, /, *arguments, **keywords):
        self.function, self.positional, self.steps = function, len(arguments), ()
        self.values, self.names = (*arguments, *keywords.values()), tuple(keywords)
        if len(self.values) >= MOST_ARGUMENTS:
            raise ValueError(f"a call takes fewer than {MOST_ARGUMENTS} arguments")

    def then(self, operation, operand):
        """The call whose result is ``operation(result of this one, operand)``."""
        cdef ScalarCall longer = ScalarCall(self.function, *self.values)
        longer.positional, longer.names = self.positional, self.names
        longer.steps = (*self.steps, (operation, operand))
        return longer

    cdef object make(self, sampler):
        cdef PyObject* stack[MOST_ARGUMENTS]
        cdef Py_ssize_t i
        stack[0] = <PyObject*>sampler
        for i in range(len(self.values)):
            stack[i + 1] = PyTuple_GET_ITEM(self.values, i)
        value = PyObject_Vectorcall(
            self.function, stack, self.positional + 1, <PyObject*>self.names if self.names else NULL
        )
        for operation, operand in self.steps:
            value = operation(value, operand)
        return value


def scalar_shortcut(type sampler_type):
    """A decorator for `sample`. One value from exactly that type comes from `self._one_draw`."""

    def decorate(general):
        @wraps(general)
        def sample(self, size=None, rng=None, method=None):
            if size is None and method is None and type(rng) is sampler_type:
                call = self._one_draw
                if type(call) is ScalarCall:
                    return (<ScalarCall>call).make(rng)
            return general(self, size, rng, method)

        return sample

    return decorate
