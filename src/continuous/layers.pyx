"""A ziggurat built for one call, for any unimodal density: worth it for many values of one law.

A grid cuts the density into cells, and a rectangle as high as the density's greatest value covers
each. Of the area of that envelope, each of up to 1,023 layers takes 1 / 1,024. The layers span
whole cells and lie under the density, so a word that picks one gives a value at once. The other
words, about 3%, pick a point in what is left of the envelope, the cells' caps. If that point is
above the density, the law's ordinary algorithm supplies the value. So the law is exact, whatever
the grid. It ends where the tails hold less than 2**-64.
"""
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, fabs
from libc.stdint cimport UINT64_MAX, int32_t, uint64_t
from libc.stdlib cimport malloc
from libc.string cimport memset

from randlab._native.core.alias cimport build_alias, draw_alias
from randlab._native.core.arithmetic cimport exponentiate
from randlab._native.core.job cimport (
    MOST_SPARES, OUT_OF_MEMORY, WORTH_LAYERS, borrow, borrow_indices,
)
from randlab._native.core.parameters cimport ONE, all_scalar
from randlab._native.core.rejection cimport put, within
from randlab._native.core.source cimport draw_words, fail, open_uniforms, reserve
from randlab._native.simd.elementary cimport vexp, vlog
from randlab._native.simd.vectors cimport (
    LANES, absolute, at_most, below, choose, collect, first_lane, lane_bits, less, load, load_words,
    look_up, look_up_pairs, maximum, minimum, splat, store, vectors, vu,
)
from randlab._native.simd.widths cimport MOST_LANES
from randlab._native.special.functions cimport exp

cdef enum:
    LAYER_SLOTS = 1024  # their spans take 16 KiB, half of a first-level cache
    HALF = 256  # cells on each side of the centre: enough for caps of about 3%
    CELLS = 2 * HALF
    RUNGS = 80  # distances at which a tail is probed
    POOL = MOST_SPARES  # values from the caps are made this many at a time

cdef extern from *:
    # The rungs climb by 2**(1/4) from the width of the narrowest law, Gamma(1e6), to 317, where
    # exp(y) is still far from overflow.
    const double FIRST_RUNG "3.6e-4"
    const double RUNG_RATIO "1.189207115002721"
    # How far the log density has dropped where the body ends, and where the grid does. e**-50 is
    # 2**-72, which leaves room for the length of the tail.
    const double BODY_DROP "3.0"
    const double TAIL_DROP "50.0"
    const double BODY_MARGIN "1.5"  # the even part of the grid reaches this far past the body
    const double LEAST_FILL "0.85"  # with fewer of the slots holding layers, they save no time
    const double MODERATE "1e100"  # a loc and a scale within this cannot overflow in the spans

cdef struct Layers:
    double spans[2 * LAYER_SLOTS]  # start and width, after loc and scale
    uint64_t count
    Density density
    double log_unit  # heights are exp(log_f - log_unit)
    double edges[CELLS + MOST_LANES]
    double bottoms[CELLS]  # of the caps
    double rises[CELLS]
    uint64_t cap_alias[CELLS]


cdef inline vf grid_point(const Density* d, vf y, vf* slope) noexcept nogil:
    """x, and dx / dy, in a variable y in which every tail decays at least exponentially."""
    cdef vf rising = vexp(y)
    if d.two_sided:
        slope[0] = 0.5 * rising + splat(0.5) / rising
        return 0.5 * rising - splat(0.5) / rising
    slope[0] = d.centre * rising
    return slope[0]


cdef bint lay_half_grid(Layers* layers, int side) noexcept nogil:
    """The edges on one side of the centre: even in y in the body, ever wider in the tail."""
    cdef const Density* d = &layers.density
    cdef double distances[RUNGS]
    cdef double drops[RUNGS]
    cdef double y[HALF]
    cdef double t, body = 0.0, reach = 0.0
    cdef vf x, slope
    cdef int i
    distances[0] = FIRST_RUNG
    for i in range(1, RUNGS):
        distances[i] = distances[i - 1] * RUNG_RATIO
    for i in range(RUNGS // LANES):
        x = grid_point(d, <double>side * load(distances + i * LANES), &slope)
        slope = layers.log_unit - d.log_f(d, x) - vlog(slope * (1.0 / d.centre))
        store(drops + i * LANES, choose(at_most(absolute(x), d.high), slope, INFINITY))
    if not drops[RUNGS - 1] >= TAIL_DROP:
        return False
    for i in range(RUNGS - 1):
        if not drops[i] >= BODY_DROP:
            body = BODY_MARGIN * distances[i + 1]
        if not drops[i] >= TAIL_DROP:
            reach = distances[i + 1]
    body = min(body, reach)
    for i in range(HALF):
        t = (i + 1) * (2.0 / CELLS)
        y[i] = side * (body * t + (reach - body) * (t * t * t) * (t * t * t))
    for i in range(HALF // LANES):
        x = grid_point(d, load(y + i * LANES), &slope)
        store(y + i * LANES, minimum(maximum(x, -d.high), d.high))
    for i in range(HALF):
        layers.edges[HALF + side * (i + 1)] = y[i]
    return body > 0.0


cdef void stack_layers(Layers* layers, const double* heights, double area) noexcept nogil:
    """From the bottom up, dropping the lower end cell whenever no further layer fits under it."""
    cdef const double* x = layers.edges
    cdef Py_ssize_t left = 0, right = CELLS, fitting, count = 0, _
    cdef double width, top = 0.0, per_area = 1.0 / area
    cdef bint from_left
    while left < right:
        width = x[right] - x[left]
        fitting = <Py_ssize_t>max(
            (min(heights[left], heights[right]) - top) * width * per_area, 0.0
        )
        fitting = min(fitting, LAYER_SLOTS - 1 - count)
        if fitting > 0:
            top += fitting * (area / width)
            for _ in range(fitting):
                layers.spans[2 * count] = layers.density.loc + layers.density.scale * x[left]
                layers.spans[2 * count + 1] = layers.density.scale * width
                count += 1
        from_left = heights[left] <= heights[right]
        layers.bottoms[left if from_left else right - 1] = top
        left += from_left
        right -= not from_left
    layers.count = count
    memset(layers.spans + 2 * count, 0, 16 * (LAYER_SLOTS - count))


cdef bint plan_layers(Job* job, Layers* layers, Describe describe, const void* p) noexcept nogil:
    cdef Density* d = &layers.density
    cdef double* heights = borrow(job, CELLS + 1)
    cdef double* tops = borrow(job, CELLS)
    cdef double* x = layers.edges
    cdef double peak, total = 0.0
    cdef int i
    d[0] = Density(
        log_f=NULL, a=0.0, b=0.0, mode=0.0, centre=1.0, high=INFINITY, loc=0.0, scale=1.0,
        two_sided=False,
    )
    if not describe(p, d):
        return False
    if not (1.0 / MODERATE <= fabs(d.scale) <= MODERATE and fabs(d.loc) <= MODERATE):
        return False
    x[HALF] = 0.0 if d.two_sided else d.centre
    layers.log_unit = first_lane(d.log_f(d, splat(x[HALF])))
    if not (lay_half_grid(layers, -1) and lay_half_grid(layers, 1)):
        return False
    store(x + CELLS, splat(x[CELLS]))
    for i in range(vectors(CELLS + 1)):
        store(heights + i * LANES, d.log_f(d, load(x + i * LANES)) - layers.log_unit)
    exponentiate(ONE, heights, CELLS + 1)
    peak = exp(first_lane(d.log_f(d, splat(max(d.mode, x[0])))) - layers.log_unit)
    for i in range(CELLS):
        tops[i] = peak if x[i] < d.mode < x[i + 1] else max(heights[i], heights[i + 1])
        total += tops[i] * (x[i + 1] - x[i])
    if not 0.0 < total <= DBL_MAX:
        return False
    stack_layers(layers, heights, total / <double>LAYER_SLOTS)
    for i in range(CELLS):
        layers.rises[i] = max(tops[i] - layers.bottoms[i], 0.0)
        tops[i] = layers.rises[i] * (x[i + 1] - x[i])
    return layers.count >= LAYER_SLOTS * LEAST_FILL and build_alias(tops, CELLS, layers.cap_alias)


cdef void fill_pool(Job* job, const Layers* layers, Kernel ordinary, const void* p) noexcept nogil:
    cdef const Density* d = &layers.density
    cdef double* cells = borrow(job, POOL)
    cdef uint64_t* words = <uint64_t*>borrow(job, 2 * POOL)
    cdef int32_t* rejected = borrow_indices(job, POOL)
    cdef double* pool = job.spares
    cdef Py_ssize_t i = 0, m = 0
    cdef vf x, y, left, right, bottom, height
    draw_alias(job, layers.cap_alias, CELLS, 0, cells, POOL)
    draw_words(job, words, 2 * POOL)
    while i < POOL:
        look_up_pairs(layers.edges, cells + i, 0, UINT64_MAX, &left, &right)
        bottom = look_up(layers.bottoms, cells + i, 0, UINT64_MAX)
        height = look_up(layers.rises, cells + i, 0, UINT64_MAX)
        x = left + (right - left) * open_uniforms(load_words(words + i))
        y = bottom + height * open_uniforms(load_words(words + POOL + i))
        store(pool + i, d.loc + d.scale * x)
        m += collect(rejected + m, i, lane_bits(less(vexp(d.log_f(d, x) - layers.log_unit), y)))
        i += LANES
    if m > 0:
        ordinary(job, p, cells, m)
        put(cells, rejected, m, pool)
    job.spare_count, job.scratch = POOL, cells


cdef void draw_layered(
    Job* job, const Layers* layers, Kernel ordinary, const void* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef int32_t* missed = borrow_indices(job, n)
    cdef uint64_t last = 2 * layers.count - 1
    cdef Py_ssize_t i, m = 0
    cdef vu word, slot
    cdef vf start, width
    draw_words(job, <uint64_t*>out, n)
    for i from 0 <= i < n by LANES:
        word = load_words(out + i)
        slot = word & (2 * LAYER_SLOTS - 2)
        look_up_pairs(layers.spans, out + i, 0, 2 * LAYER_SLOTS - 2, &start, &width)
        store(out + i, start + width * open_uniforms(word))
        m += collect(missed + m, i, lane_bits(below(last, slot)))
    for i in range(within(missed, m, n)):
        if job.spare_count == 0:
            fill_pool(job, layers, ordinary, p)
        job.spare_count -= 1
        out[missed[i]] = job.spares[job.spare_count]


cdef void by_layers(
    Job* job, Describe describe, Kernel ordinary, const void* p, size_t size, double* out,
    Py_ssize_t n,
) noexcept nogil:
    """The values of the kernel `ordinary`, in law. It serves alone where layers would not pay."""
    cdef Layers* layers = <Layers*>job.memory
    if layers == NULL and job.total >= WORTH_LAYERS and all_scalar(p, size):
        if job.spares == NULL:
            job.spares = <double*>malloc(8 * POOL)
        if job.spares == NULL or not reserve(job, sizeof(Layers) // 8):
            fail(job, OUT_OF_MEMORY)
            return
        layers = <Layers*>job.memory
        if not plan_layers(job, layers, describe, p):
            layers.count = 0
    if layers == NULL or layers.count == 0:
        ordinary(job, p, out, n)
    else:
        draw_layered(job, layers, ordinary, p, out, n)
