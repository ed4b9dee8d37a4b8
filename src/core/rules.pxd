# A law's declaration, in a form that checks scalar parameters without the GIL.
from libc.math cimport isnan

from randlab._native.core.job cimport Parameter, Predicate
from randlab._native.core.law cimport MAX_PARAMETERS, Algorithm, Condition, Declaration, Range
from randlab._native.core.one_value cimport Cell, Source

cdef enum:
    MOST_CONDITIONS = 4  # of a law and one of its algorithms together

cdef struct Limits:
    double low, high
    bint integer

cdef struct Rules:
    int count, condition_count
    Limits limits[MAX_PARAMETERS]
    Predicate conditions[MOST_CONDITIONS]

# Draws the value that the law's default kernel gives at n = 1, for parameters that obey its rules.
# One whose range has negative numbers may be -0.
ctypedef Cell (*Path)(Source* source, Cell a, Cell b, Cell c) noexcept nogil
# All the conditions of a law in one call, where `meets_conditions` makes a call for each.
ctypedef bint (*Holds)(Cell a, Cell b, Cell c) noexcept nogil

cdef struct Shortcut:  # what `Declaration.shortcut` points to
    Path path
    Holds holds  # NULL if the law has no conditions
    Rules rules


cdef inline int read_rules(Declaration law, Algorithm algorithm, Rules* rules) except -1:
    cdef Range allowed, served
    cdef Condition condition
    cdef int k
    rules.count, rules.condition_count = len(law.ranges), 0
    for k in range(rules.count):
        allowed = law.ranges[k]
        served = algorithm.ranges.get(law.parameters[k], allowed)
        rules.limits[k] = Limits(
            max(allowed.low, served.low), min(allowed.high, served.high), allowed.integer
        )
    for condition in (*law.conditions, algorithm.condition):
        if condition is not None:
            if rules.condition_count == MOST_CONDITIONS:
                raise ValueError(f"{law.name} has too many conditions")
            rules.conditions[rules.condition_count] = condition.holds
            rules.condition_count += 1
    return 0


cdef inline bint is_within(const Limits* limits, Cell* cell) noexcept nogil:
    """It also turns -0 into 0, as kernels expect."""
    if limits.integer:
        return limits.low <= <double>cell.whole <= limits.high
    cell.real += 0.0
    return limits.low <= cell.real <= limits.high


cdef inline bint meets_conditions(const Rules* rules, const Cell* cells) noexcept nogil:
    cdef Parameter p[MAX_PARAMETERS]
    cdef int k
    for k in range(MAX_PARAMETERS):
        p[k] = Parameter(&cells[k].real, 0)
    for k in range(rules.condition_count):
        if not rules.conditions[k](p, 0):
            return False
    return True


cdef inline bint obeys(const Rules* rules, Cell* cells) noexcept nogil:
    """A NaN never does."""
    cdef int k
    for k in range(rules.count):
        if not is_within(&rules.limits[k], cells + k):
            return False
    return rules.condition_count == 0 or meets_conditions(rules, cells)


cdef inline bint takes_shortcut(const Shortcut* shortcut, Cell* a, Cell* b, Cell* c) noexcept nogil:
    """`obeys` for at most three parameters, which stay in registers."""
    cdef const Rules* rules = &shortcut.rules
    if rules.count > 0 and not is_within(&rules.limits[0], a):
        return False
    if rules.count > 1 and not is_within(&rules.limits[1], b):
        return False
    if rules.count > 2 and not is_within(&rules.limits[2], c):
        return False
    return shortcut.holds == NULL or shortcut.holds(a[0], b[0], c[0])


cdef inline bint is_only_nan(const Rules* rules, Cell* cells) noexcept nogil:
    """Whether some parameters are NaN, and all the others are within their limits."""
    cdef bint has_nan = False
    cdef int k
    for k in range(rules.count):
        if not rules.limits[k].integer and isnan(cells[k].real):
            has_nan = True
        elif not is_within(&rules.limits[k], cells + k):
            return False
    return has_nan
