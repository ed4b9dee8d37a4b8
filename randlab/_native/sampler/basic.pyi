from numpy.typing import ArrayLike

from randlab._native.sampler._aliases import DType, Out, Size, Values

class BasicMethods:
    __slots__ = ()

    def random(
        self, size: Size = None, dtype: DType = None, out: Out = None, *,
        method: str | None = None
    ) -> Values:
        """Draw uniformly from [0, 1).

        The values are those that `numpy.random.Generator` takes from the same engine.

        The density is::

            f(x) = 1,  0 <= x < 1

        Parameters
        ----------
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"inversion"`` (default): the uniform itself.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.random(3).round(3)
        array([0.557, 0.849, 0.208])
        """

    def uniform(
        self, low: ArrayLike = 0.0, high: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw uniformly from [low, high).

        The density is::

            f(x) = 1 / (high - low),  low <= x < high

        Parameters
        ----------
        low : float or array_like, default 0
            The lower end.
        high : float or array_like, default 1
            The upper end. ``high - low`` must be finite and >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"inversion"`` (default): ``low + (high - low) * u`` for one uniform u.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.uniform(5, 10, size=3).round(2)
        array([7.79, 9.24, 6.04])
        """

    def standard_normal(
        self, size: Size = None, dtype: DType = None, out: Out = None, *,
        method: str | None = None
    ) -> Values:
        """Draw from the normal law with mean 0 and standard deviation 1.

        The density is::

            f(x) = exp(-x**2 / 2) / sqrt(2 pi)

        Parameters
        ----------
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): McFarland (2016).
            - ``"box_muller"``: a pair of values from two uniforms.
            - ``"polar"``: a pair of values from a point in a disc (Marsaglia and Bray 1964).
            - ``"ratio_of_uniforms"``: Kinderman and Monahan (1977).
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> steps = rng.standard_normal((40_000, 25))
        >>> print(steps.sum(axis=1).std().round(1))  # a walk of 25 steps spreads by sqrt(25)
        5.0
        """

    def normal(
        self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the normal (Gaussian) law.

        The density is::

            f(x) = exp(-z**2 / 2) / (scale sqrt(2 pi)),  z = (x - loc) / scale

        Parameters
        ----------
        loc : float or array_like, default 0
            The mean.
        scale : float or array_like, default 1
            The standard deviation, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): McFarland (2016).
            - ``"box_muller"``: a pair of values from two uniforms.
            - ``"polar"``: a pair of values from a point in a disc (Marsaglia and Bray 1964).
            - ``"ratio_of_uniforms"``: Kinderman and Monahan (1977).
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.normal(170, 8, size=3).round(1)
        array([172.2, 185.8, 158.5])
        >>> rng.normal([50, 100], 1, size=(10_000, 2)).mean(axis=0).round(1)  # two laws at once
        array([ 50., 100.])
        """

    def lognormal(
        self, mean: ArrayLike = 0.0, sigma: ArrayLike = 1.0, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the lognormal law: the exponential of a normal value.

        The density is::

            f(x) = exp(-z**2 / 2) / (x sigma sqrt(2 pi)),  z = (log(x) - mean) / sigma

        The median is ``exp(mean)``, and the mean is ``exp(mean + sigma**2 / 2)``.

        Parameters
        ----------
        mean : float or array_like, default 0
            The mean of the logarithm.
        sigma : float or array_like, default 1
            The standard deviation of the logarithm, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"normal"`` (default): the exponential of a normal value.
            - ``"ziggurat"``: a table of rectangles for long calls.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.lognormal(1.0, 0.5, size=100_000).mean().round(1))  # exp(1.125)
        3.1
        """

    def standard_exponential(
        self, size: Size = None, dtype: DType = None, method: str | None = None, out: Out = None
    ) -> Values:
        """Draw from the exponential law with mean 1.

        The density is::

            f(x) = exp(-x),  x >= 0

        NumPy's names for the algorithms, ``"zig"`` and ``"inv"``, work too.

        Parameters
        ----------
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): McFarland (2016).
            - ``"decomposition"``: a mixture of a rectangle, a wedge and a tail.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.standard_exponential(3).round(2)
        array([1.95, 4.1 , 0.78])
        """

    def exponential(
        self, scale: ArrayLike = 1.0, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the exponential law: the time between events that come at a steady rate.

        The density is::

            f(x) = exp(-x / scale) / scale,  x >= 0

        Parameters
        ----------
        scale : float or array_like, default 1
            The mean, >= 0. It is 1 / rate.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): McFarland (2016).
            - ``"decomposition"``: a mixture of a rectangle, a wedge and a tail.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.exponential(1 / 4, size=5).cumsum().round(2)  # arrival times, at 4 an hour
        array([0.49, 1.51, 1.71, 1.79, 1.83])
        """
