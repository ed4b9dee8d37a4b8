from numpy.typing import ArrayLike

from randlab._native.sampler._aliases import DType, Out, Size, Values

class ContinuousMethods:
    __slots__ = ()

    def weibull(
        self, a: ArrayLike, size: Size = None, *, scale: ArrayLike = 1.0, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the Weibull law, a common model of lifetimes.

        The law is given by::

            P(X > x) = exp(-(x / scale)**a),  x >= 0

        Parameters
        ----------
        a : float or array_like
            The shape, >= 0. Above 1 the rate of failure rises with age, and below 1 it falls.
        scale : float or array_like, default 1
            The age by which 63% have failed, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"exponential"`` (default): ``scale * E**(1 / a)``, for an exponential value E.
            - ``"ziggurat"``: a table of rectangles for long calls.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> lives = rng.weibull(1.5, size=100_000, scale=1000)
        >>> print((lives < 1000).mean().round(2))
        0.63
        """

    def pareto(
        self, a: ArrayLike, size: Size = None, *, scale: ArrayLike = 1.0, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the Pareto II (Lomax) law, which starts at 0 and has a long tail.

        The law is given by::

            P(X > x) = (1 + x / scale)**-a,  x >= 0

        Add `scale` to the values for the classical Pareto law, which starts at `scale`.

        Parameters
        ----------
        a : float or array_like
            The shape, > 0. The mean is finite only above 1.
        scale : float or array_like, default 1
            The scale, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"exponential"`` (default): ``scale * expm1(E / a)``, for an exponential value E.
            - ``"ziggurat"``: a table of rectangles for long calls.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> claims = rng.pareto(3, size=100_000, scale=10)
        >>> print((claims > 10).mean().round(3))  # 2**-3
        0.126
        """

    def generalized_pareto(
        self, c: ArrayLike, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the generalised Pareto law, a model of values beyond a high threshold.

        The law is given by::

            P(X > x) = (1 + c * (x - loc) / scale)**(-1 / c),  x >= loc

        Parameters
        ----------
        c : float or array_like
            The shape, as in SciPy. Above 0 the tail is long, at 0 it is exponential, and below 0
            the law ends at ``loc - scale / c``.
        loc, scale : float or array_like, default 0 and 1
            The threshold, and the scale, >= 0. Both are finite.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"exponential"`` (default): ``expm1(c * E) / c``, for an exponential value E.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print((rng.generalized_pareto(0.5, 100, 10, size=10**6) > 120).mean().round(2))
        0.25
        """

    def skew_normal(
        self, a: ArrayLike, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the skew normal law, a bell with one side longer than the other.

        The law is given by::

            density = 2 * phi(z) * Phi(a * z) / scale,  z = (x - loc) / scale

        Parameters
        ----------
        a : float or array_like
            The shape, as in SciPy. At 0 the law is normal, and above 0 its right side is longer.
        loc, scale : float or array_like, default 0 and 1
            The location, and the scale, >= 0. Both are finite.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"normals"`` (default): a weighted sum of one normal value and the size of another.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print((rng.skew_normal(1.0, size=10**6) < 0).mean().round(2))
        0.25
        """

    def gumbel(
        self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the Gumbel law, a model of the largest of many values.

        The law is given by::

            P(X <= x) = exp(-exp(-z)),  z = (x - loc) / scale

        Parameters
        ----------
        loc : float or array_like, default 0
            The mode.
        scale : float or array_like, default 1
            The scale, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"exponential"``.
            - ``"exponential"``: ``loc - scale * log(E)``, for an exponential value E.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.gumbel(10, 2, size=100_000).mean().round(1))  # loc + 0.577 * scale
        11.2
        """

    def laplace(
        self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the Laplace law, or double exponential.

        The density is::

            f(x) = exp(-abs(z)) / (2 scale),  z = (x - loc) / scale

        Parameters
        ----------
        loc : float or array_like, default 0
            The centre.
        scale : float or array_like, default 1
            The mean distance from the centre, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"inversion"`` (default): the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(abs(rng.laplace(0, 2, size=100_000)).mean().round(1))
        2.0
        """

    def logistic(
        self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the logistic law.

        The law is given by::

            P(X <= x) = 1 / (1 + exp(-z)),  z = (x - loc) / scale

        Parameters
        ----------
        loc : float or array_like, default 0
            The centre.
        scale : float or array_like, default 1
            The scale, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"inversion"`` (default): the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.logistic(0, 1, size=100_000).std().round(1))  # pi / sqrt(3)
        1.8
        """

    def cauchy(
        self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the Cauchy law, whose tails are so long that it has no mean.

        The density is::

            f(x) = 1 / (pi scale (1 + z**2)),  z = (x - loc) / scale

        Parameters
        ----------
        loc : float or array_like, default 0
            The median.
        scale : float or array_like, default 1
            The distance from the median to either quartile, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"inversion"`` (default): the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print((abs(rng.cauchy(10, 2, size=100_000) - 10) < 2).mean().round(2))
        0.5
        """

    def standard_cauchy(
        self, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the Cauchy law with median 0 and quartiles -1 and 1.

        The density is::

            f(x) = 1 / (pi (1 + x**2))

        Parameters
        ----------
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"inversion"`` (default): the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.standard_cauchy(3).round(2)
        array([ 0.18,  1.94, -1.31])
        """

    def rayleigh(
        self, scale: ArrayLike = 1.0, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the Rayleigh law: the length of a vector of two independent normal values.

        The law is given by::

            P(X > x) = exp(-(x / scale)**2 / 2),  x >= 0

        Parameters
        ----------
        scale : float or array_like, default 1
            The mode, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"exponential"``.
            - ``"exponential"``: ``scale * sqrt(2 * E)``, for an exponential value E.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.rayleigh(2, size=100_000).mean().round(1))  # scale * sqrt(pi / 2)
        2.5
        """

    def power(
        self, a: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the power function law on [0, 1].

        The law is given by::

            P(X <= x) = x**a,  0 <= x <= 1

        Parameters
        ----------
        a : float or array_like
            The exponent, > 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"exponential"`` (default): ``exp(-E / a)``, for an exponential value E.
            - ``"ziggurat"``: a table of rectangles for long calls.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.power(3, size=100_000).mean().round(2))  # a / (a + 1)
        0.75
        """

    def pert(
        self, left: ArrayLike, mode: ArrayLike, right: ArrayLike, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the PERT law, a smooth one for the least, likeliest and greatest value.

        The law is given by::

            x = left + (right - left) * beta(1 + 4 t, 5 - 4 t),  t = (mode - left) / (right - left)

        Parameters
        ----------
        left, mode, right : float or array_like
            Finite, with ``left <= mode <= right`` and ``left < right``.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"gamma_ratio"``: one gamma value over the sum of two.
            - ``"ziggurat"`` (default): layers under the density for a long call, and else as above.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.pert(10, 12, 20, size=100_000).mean().round(1))  # (10 + 4 * 12 + 20) / 6
        13.0
        """

    def triangular(
        self, left: ArrayLike, mode: ArrayLike, right: ArrayLike, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the triangular law, given the least, the likeliest and the greatest value.

        The density is::

            f(x) = 2 (x - left) / ((right - left) (mode - left)),     left <= x <= mode
            f(x) = 2 (right - x) / ((right - left) (right - mode)),   mode <= x <= right

        Parameters
        ----------
        left, mode, right : float or array_like
            Finite, with ``left <= mode <= right`` and ``left < right``.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"inversion"`` (default): the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.triangular(2, 3, 7, size=100_000).mean().round(1))  # (2 + 3 + 7) / 3
        4.0
        """

    def wald(
        self, mean: ArrayLike, scale: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the inverse Gaussian law: the time that a drifting walk takes to a level.

        The density is::

            f(x) = sqrt(scale / (2 pi x**3)) exp(-scale (x - mean)**2 / (2 mean**2 x)),  x > 0

        Parameters
        ----------
        mean : float or array_like
            The mean: finite, and > 0.
        scale : float or array_like
            The shape, > 0. The variance is ``mean**3 / scale``.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"michael_schucany_haas"`` (default): one of the two roots of a quadratic (1976).
            - ``"ziggurat"``: a table of rectangles for long calls.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.wald(2, 8, size=100_000).mean().round(1))  # the first argument
        2.0
        """

    def vonmises(
        self, mu: ArrayLike, kappa: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw angles from the von Mises law, the circle's counterpart of the normal.

        The density is::

            f(x) = exp(kappa cos(x - mu)) / (2 pi I0(kappa)),  -pi <= x <= pi

        I0 is the modified Bessel function of order 0.

        Parameters
        ----------
        mu : float or array_like
            The mode, in radians. It must be finite.
        kappa : float or array_like
            The concentration, >= 0. At 0 all angles are equally likely.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"rejection"``.
            - ``"rejection"``: under a uniform or a normal envelope.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.vonmises(1.0, 50, size=3).round(2)
        array([1.06, 1.1 , 0.68])
        """

    def truncated_normal(
        self, low: ArrayLike, high: ArrayLike, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0,
        size: Size = None, *, dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from a normal law, given that the value lies between two bounds.

        The density is::

            f(x) is proportional to exp(-((x - loc) / scale)**2 / 2),  low <= x <= high

        Parameters
        ----------
        low, high : float or array_like
            The bounds, in the units of the values, with ``low < high``. They may be infinite, or
            far out in a tail.
        loc : float or array_like, default 0
            The mean before truncation. It must be finite.
        scale : float or array_like, default 1
            The standard deviation before truncation: finite, and > 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"rejection"`` (default): under an envelope that suits the bounds (Robert 1995).
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.truncated_normal(40, float("inf"), size=3).round(2)  # far out in the tail
        array([40.02, 40.05, 40.01])
        """

    def empirical(
        self, data: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw values like those measured, with the gaps between them filled in.

        The quantile function joins the n sorted data by straight lines, so values stay within their
        range. To draw only the data themselves, use `choice`.

        That is::

            quantile(i / (n - 1)) = sorted(data)[i],  i = 0, ..., n - 1

        Each call sorts the data, so draw many values at once, or use `draws`.

        Parameters
        ----------
        data : array_like
            One or more finite numbers, in one dimension. Masked values are left out.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"inversion"`` (default): the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.empirical([3.1, 4.7, 2.2, 9.0], size=3).round(2)
        array([4.17, 7.05, 2.76])
        """
