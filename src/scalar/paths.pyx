"""One value of a common law, with none of a kernel's set-up. Importing this attaches the paths.

Each path takes the words, and gives the bits, of the law's default kernel at n = 1. The module is
built with vectors of one lane, so that the kernels' own formulas serve as scalar code.
"""
from randlab._native.continuous import laws  # no-cython-lint: it declares them
from randlab._native.counts.laws import LAWS

from libc.float cimport DBL_MAX
from libc.stdint cimport int64_t, uint64_t

from randlab._native.continuous.beta cimport share_of
from randlab._native.continuous.cauchy cimport cauchy_quantile
from randlab._native.continuous.f cimport finite_ratio
from randlab._native.continuous.gamma cimport redrawn, was_lost
from randlab._native.continuous.gumbel cimport minus_log
from randlab._native.continuous.laplace cimport laplace_quantile
from randlab._native.continuous.logistic cimport logistic_quantile
from randlab._native.continuous.marsaglia_tsang cimport (
    SplitGamma, boost_rate, c_of_d, cubed, d_of_shape, divisor_shape, escapes_squeeze, fails_test,
    log_quotient,
)
from randlab._native.continuous.noncentral_chisquare cimport after_first_point, square_of_sum
from randlab._native.continuous.pareto cimport scaled_expm1
from randlab._native.continuous.rayleigh cimport root_of_double
from randlab._native.continuous.student_t cimport over_root
from randlab._native.continuous.triangular cimport (
    Triangle, is_triangle, position_of_mode, triangular_quantile,
)
from randlab._native.continuous.uniform cimport Bounds, is_ascending, stretched, width_is_finite
from randlab._native.continuous.wald cimport (
    HUGE_RATIO, chosen_root, or_limit, root_ratio, spread_of,
)
from randlab._native.continuous.weibull cimport quick_power, scaled_power, zero_without_shape
from randlab._native.continuous.ziggurat cimport LAST_SLOT, Widths, beyond_layers, layer_widths
from randlab._native.core.arithmetic cimport (
    affine, decayed, finite_reciprocal, is_moderate_product, negated_reciprocal, product,
)
from randlab._native.core.job cimport DEGENERATE, RUNNING, Job, Parameter, start_job
from randlab._native.core.law cimport Declaration
from randlab._native.core.one_value cimport (
    MOST_TRIALS, Cell, Source, give_up, take_uniform, take_word,
)
from randlab._native.core.rules cimport Holds, Path, Shortcut, read_rules
from randlab._native.core.source cimport one_to_two, open_uniforms
from randlab._native.counts.binomial cimport deviation_of, rarer_chance
from randlab._native.counts.geometric cimport BLOCK, rate_of, trials_by_blocks, trials_within
from randlab._native.counts.int64 cimport INT64_END, saturated
from randlab._native.counts.negative_binomial cimport (
    Waiting, at_most_largest, failures_fit, odds_against,
)
from randlab._native.counts.search cimport SMALL_MEAN
from randlab._native.counts.zipf cimport (
    candidate, hat_over_law, pareto_shape, share_that_fits, with_fresh_low_bits,
)
from randlab._native.engines.stream cimport unlikely
from randlab._native.scalar.rejection cimport transformed_rejection
from randlab._native.scalar.search cimport small_binomial, small_poisson
from randlab._native.simd.elementary cimport is_positive_normal, log_positive, vexp, vlog
from randlab._native.simd.vectors cimport vsqrt

cdef enum:
    MOST_SHORTCUTS = 32

cdef Widths NORMAL_LAYERS = layer_widths(True), EXPONENTIAL_LAYERS = layer_widths(False)
cdef Shortcut shortcuts[MOST_SHORTCUTS]
cdef int shortcut_count = 0


cdef inline Cell real(double x) noexcept nogil:
    return Cell(real=x)


cdef inline Cell whole(int64_t x) noexcept nogil:
    return Cell(whole=x)


cdef inline Parameter scalar(const Cell* cell) noexcept nogil:
    return Parameter(&cell.real, 0)


cdef inline Cell relocated(double x, Cell loc, Cell scale) noexcept nogil:
    """As `relocate` does it, which leaves a standard value as it is, even -0."""
    if loc.real == 0.0 and scale.real == 1.0:
        return real(x)
    return real(affine(x, loc.real + 0.0, scale.real))


cdef double ziggurat_miss(Source* source, bint normal, uint64_t word) noexcept nogil:
    cdef Job job
    start_job(&job, source.bitgen, NULL, 1)
    cdef double x = beyond_layers(&job, normal, word)
    if job.status != RUNNING:
        give_up(source)
    return x


cdef inline double ziggurat(Source* source, const Widths* layers, bint normal) noexcept nogil:
    cdef uint64_t word = take_word(source), slot = word & LAST_SLOT
    if unlikely(slot >= layers.count):
        return ziggurat_miss(source, normal, word)
    return (one_to_two(word) - (1.5 if normal else 1.0)) * layers.of_slot[slot]


cdef inline double standard_normal(Source* source) noexcept nogil:
    return ziggurat(source, &NORMAL_LAYERS, True)


cdef inline double standard_exponential(Source* source) noexcept nogil:
    return ziggurat(source, &EXPONENTIAL_LAYERS, False)


cdef inline double boosted_gamma(Source* source, double shape) noexcept nogil:
    """Gamma(shape), or Gamma(shape + 1) for a shape under 1."""
    if shape == 1.0:
        return standard_exponential(source)
    cdef double z, u, d = d_of_shape(shape), c = c_of_d(d)
    cdef int _
    for _ in range(MOST_TRIALS):
        z = standard_normal(source)
        u = take_uniform(source)
        if not (unlikely(escapes_squeeze(c * z, z, u)) and fails_test(d, c * z, u)):
            return cubed(d, c * z)
        if source.status == DEGENERATE:
            break
    give_up(source)
    return d


cdef inline double boost_of(Source* source, double shape) noexcept nogil:
    """The `e` of a `SplitGamma`."""
    return standard_exponential(source) if shape < 1.0 else 0.0


cdef inline double standard_gamma(Source* source, double shape) noexcept nogil:
    cdef double core = boosted_gamma(source, shape)
    if shape < 1.0:
        return decayed(core, standard_exponential(source), finite_reciprocal(shape))
    return core


cdef Cell random(Source* source, Cell _a, Cell _b, Cell _c) noexcept nogil:
    return real(take_uniform(source))


cdef Cell uniform(Source* source, Cell low, Cell high, Cell _c) noexcept nogil:
    return real(stretched(take_uniform(source), low.real + 0.0, high.real + 0.0))


cdef bint is_interval(Cell low, Cell high, Cell _c) noexcept nogil:
    cdef Bounds bounds = Bounds(scalar(&low), scalar(&high))
    return width_is_finite(&bounds, 0) and is_ascending(&bounds, 0)


cdef Cell triangular(Source* source, Cell left, Cell mode, Cell right) noexcept nogil:
    cdef double position = position_of_mode(mode.real, left.real, right.real)
    return real(triangular_quantile(take_uniform(source), position, left.real, right.real))


cdef bint spans_triangle(Cell left, Cell mode, Cell right) noexcept nogil:
    cdef Triangle triangle = Triangle(scalar(&left), scalar(&mode), scalar(&right))
    return is_triangle(&triangle, 0)


cdef Cell normal(Source* source, Cell loc, Cell scale, Cell _c) noexcept nogil:
    return relocated(standard_normal(source), loc, scale)


cdef Cell lognormal(Source* source, Cell mean, Cell sigma, Cell _c) noexcept nogil:
    return real(vexp(affine(standard_normal(source), mean.real, sigma.real)))


cdef Cell exponential(Source* source, Cell scale, Cell _b, Cell _c) noexcept nogil:
    return real(product(standard_exponential(source), scale.real))


cdef Cell gamma(Source* source, Cell shape, Cell scale, Cell _c) noexcept nogil:
    cdef double x = standard_gamma(source, shape.real)
    if unlikely(was_lost(x, shape.real, scale.real)):
        return real(redrawn(standard_exponential(source), shape.real, scale.real))
    return real(product(x, scale.real))


cdef Cell chisquare(Source* source, Cell df, Cell _b, Cell _c) noexcept nogil:
    return real(2.0 * standard_gamma(source, 0.5 * df.real))


cdef inline double noncentral_part(Source* source, double df, double nonc) noexcept nogil:
    """It has one degree of freedom if df > 1, and otherwise none."""
    if df > 1.0:
        return square_of_sum(standard_normal(source), vsqrt(nonc))
    cdef double e = standard_exponential(source), z = standard_normal(source)
    return after_first_point(nonc, e, z, standard_normal(source))


cdef Cell noncentral_chisquare(Source* source, Cell df, Cell nonc, Cell _c) noexcept nogil:
    cdef double extra = noncentral_part(source, df.real, nonc.real), lost = df.real > 1.0
    return real(2.0 * standard_gamma(source, 0.5 * (df.real - lost)) + extra)


cdef Cell beta(Source* source, Cell first, Cell second, Cell _c) noexcept nogil:
    cdef double a = first.real, b = second.real
    cdef double x = boosted_gamma(source, a), ex = boost_of(source, a)
    cdef double y = boosted_gamma(source, b), ey = boost_of(source, b)
    if a >= 1.0 and b >= 1.0:
        return real(share_of(x, y))
    cdef double t = ey * boost_rate(b, a) - ex * boost_rate(a, b), other = decayed(y, t, 1.0)
    if unlikely(other > DBL_MAX):
        return real(vexp(log_quotient(SplitGamma(&x, NULL), SplitGamma(&y, NULL), &t, 0)))
    return real(share_of(x, other))


cdef inline double over_gamma(
    Source* source, double a, double c, double y, double ey, double b
) noexcept nogil:
    """(X / c) / (Y / b) for gamma variates of the shapes a and b. Y has the parts y and ey."""
    cdef double x = boosted_gamma(source, a), ex = boost_of(source, a), factor = finite_ratio(b, c)
    if a >= 1.0 and b >= 1.0:
        return x / y * factor
    cdef double t = ey * boost_rate(b, a) - ex * boost_rate(a, b), other = decayed(y, t, 1.0)
    if is_positive_normal(x / other) & is_positive_normal(other):
        return x / other * factor
    return vexp(log_quotient(SplitGamma(&x, NULL), SplitGamma(&y, NULL), &t, 0) + vlog(factor))


cdef Cell f(Source* source, Cell dfnum, Cell dfden, Cell _c) noexcept nogil:
    cdef double a = divisor_shape(dfnum.real), b = divisor_shape(dfden.real)
    cdef double y = boosted_gamma(source, b), ey = boost_of(source, b)
    return real(over_gamma(source, a, a, y, ey, b))


cdef Cell noncentral_f(Source* source, Cell dfnum, Cell dfden, Cell nonc) noexcept nogil:
    cdef double a = divisor_shape(dfnum.real), b = divisor_shape(dfden.real)
    cdef double y = boosted_gamma(source, b), ey = boost_of(source, b)
    cdef double inverse = finite_ratio(b, y), c = a
    cdef double extra = noncentral_part(source, dfnum.real, nonc.real)
    if b < 1.0:
        inverse = decayed(inverse, ey, negated_reciprocal(b))
    extra = product(product(extra, finite_reciprocal(dfnum.real)), inverse)
    if dfnum.real > 1.0:
        a = divisor_shape(dfnum.real - 1.0)
    return real(affine(over_gamma(source, a, c, y, ey, b), extra, 1.0))


cdef Cell standard_t(Source* source, Cell df, Cell _b, Cell _c) noexcept nogil:
    cdef double z = standard_normal(source), shape = divisor_shape(df.real)
    z = over_root(z, boosted_gamma(source, shape), shape)
    if shape < 1.0:
        z = product(z, vexp(standard_exponential(source) * finite_reciprocal(df.real)))
    return real(z)


cdef Cell weibull(Source* source, Cell a, Cell scale, Cell _c) noexcept nogil:
    cdef double power = finite_reciprocal(a.real)
    cdef double log_e = log_positive(standard_exponential(source))
    if a.real > 0.0 and is_moderate_product(log_e, power, scale.real):
        return real(quick_power(log_e, power, scale.real))
    return real(scaled_power(log_e, power, zero_without_shape(scale.real, a.real)))


cdef Cell pareto(Source* source, Cell a, Cell scale, Cell _c) noexcept nogil:
    return real(scaled_expm1(standard_exponential(source), finite_reciprocal(a.real), scale.real))


cdef Cell power(Source* source, Cell a, Cell _b, Cell _c) noexcept nogil:
    return real(vexp(standard_exponential(source) * negated_reciprocal(a.real)))


cdef Cell wald(Source* source, Cell mean, Cell scale, Cell _c) noexcept nogil:
    cdef double z = standard_normal(source), spread = spread_of(mean.real, scale.real)
    cdef double r = root_ratio(z, spread), x = chosen_root(r, take_uniform(source), mean.real)
    return real(or_limit(x, z, spread, scale.real) if unlikely(r > HUGE_RATIO) else x)


cdef Cell rayleigh(Source* source, Cell scale, Cell _b, Cell _c) noexcept nogil:
    return real(product(root_of_double(standard_exponential(source)), scale.real))


cdef Cell gumbel(Source* source, Cell loc, Cell scale, Cell _c) noexcept nogil:
    return relocated(minus_log(standard_exponential(source)), loc, scale)


cdef Cell laplace(Source* source, Cell loc, Cell scale, Cell _c) noexcept nogil:
    return relocated(laplace_quantile(take_uniform(source), True), loc, scale)


cdef Cell logistic(Source* source, Cell loc, Cell scale, Cell _c) noexcept nogil:
    return relocated(logistic_quantile(take_uniform(source), True), loc, scale)


cdef Cell cauchy(Source* source, Cell loc, Cell scale, Cell _c) noexcept nogil:
    return relocated(cauchy_quantile(take_uniform(source), True), loc, scale)


cdef Cell geometric(Source* source, Cell p, Cell _b, Cell _c) noexcept nogil:
    cdef double rate = rate_of(p.real), e = standard_exponential(source)
    if 1.0 / BLOCK < rate:
        return real(trials_within(e, finite_reciprocal(rate)))
    return real(trials_by_blocks(e, Cell(word=take_word(source)).real, rate))


cdef Cell logseries(Source* source, Cell p, Cell _b, Cell _c) noexcept nogil:
    return geometric(source, real(vexp(-product(take_uniform(source), rate_of(p.real)))), _b, _c)


cdef Cell zipf(Source* source, Cell a, Cell _b, Cell _c) noexcept nogil:
    cdef double k, s = pareto_shape(a.real)
    cdef double fitting = 1.0 if s >= 1.0 else share_that_fits(1.0, s)  # 1 - 2**-63 rounds to 1
    cdef uint64_t first, second
    cdef int _
    for _ in range(MOST_TRIALS):
        first = take_word(source)
        second = take_word(source)
        k = candidate(first, 1.0, s, fitting)
        if k == 1.0:
            return whole(1)
        if k < INT64_END and open_uniforms(second) * hat_over_law(k, s) < hat_over_law(1.0, s):
            return real(with_fresh_low_bits(k, first, second))
        if source.status == DEGENERATE:
            break
    give_up(source)
    return whole(1)


cdef Cell bernoulli(Source* source, Cell p, Cell _b, Cell _c) noexcept nogil:
    return whole(take_uniform(source) < p.real)


cdef Cell poisson(Source* source, Cell lam, Cell _b, Cell _c) noexcept nogil:
    if lam.real < SMALL_MEAN:
        return whole(small_poisson(source, lam.real))
    return whole(transformed_rejection(source, lam.real, 0.0, vsqrt(lam.real)))


cdef Cell negative_binomial(Source* source, Cell n, Cell p, Cell _c) noexcept nogil:
    cdef double mean = product(standard_gamma(source, n.real), odds_against(p.real))
    return real(saturated(poisson(source, real(at_most_largest(mean)), _c, _c).real, mean))


cdef bint waits_within_int64(Cell n, Cell p, Cell _c) noexcept nogil:
    cdef Waiting waiting = Waiting(scalar(&n), scalar(&p))
    return failures_fit(&waiting, 0)


cdef Cell binomial(Source* source, Cell n, Cell p, Cell _c) noexcept nogil:
    cdef double trials = <double>n.whole, chance = rarer_chance(p.real), mean = trials * chance
    cdef int64_t count
    if mean < SMALL_MEAN:
        count = small_binomial(source, trials, chance)
    else:
        count = transformed_rejection(source, mean, trials - mean, deviation_of(mean, chance))
    # All ones if p > 0.5. A branch here would often be missed.
    cdef int64_t is_mirrored = -<int64_t>(real(0.5 - p.real).word >> 63)
    return whole(count ^ ((count ^ (n.whole - count)) & is_mirrored))


cdef int attach(str name, Path path, Holds holds=NULL) except -1:
    global shortcut_count
    cdef Declaration law = LAWS[name]
    if shortcut_count == MOST_SHORTCUTS:
        raise ImportError("there are more paths than MOST_SHORTCUTS")
    cdef Shortcut* shortcut = &shortcuts[shortcut_count]
    shortcut_count += 1
    shortcut.path, shortcut.holds, law.shortcut = path, holds, shortcut
    read_rules(law, law.default, &shortcut.rules)
    if (holds != NULL) != (shortcut.rules.condition_count > 0):
        raise ImportError(f"the path of {law.name} must check its conditions, if it has any")
    return 0


attach("random", random)
attach("uniform", uniform, is_interval)
attach("triangular", triangular, spans_triangle)
attach("normal", normal)
attach("lognormal", lognormal)
attach("exponential", exponential)
attach("weibull", weibull)
attach("pareto", pareto)
attach("rayleigh", rayleigh)
attach("power", power)
attach("wald", wald)
attach("gumbel", gumbel)
attach("laplace", laplace)
attach("logistic", logistic)
attach("cauchy", cauchy)
attach("standard_t", standard_t)
attach("gamma", gamma)
attach("chisquare", chisquare)
attach("beta", beta)
attach("f", f)
attach("noncentral_chisquare", noncentral_chisquare)
attach("noncentral_f", noncentral_f)
attach("zipf", zipf)
attach("bernoulli", bernoulli)
attach("geometric", geometric)
attach("poisson", poisson)
attach("binomial", binomial)
attach("logseries", logseries)
attach("negative_binomial", negative_binomial, waits_within_int64)
