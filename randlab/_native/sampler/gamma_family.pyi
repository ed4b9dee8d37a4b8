from numpy.typing import ArrayLike

from randlab._native.sampler._aliases import DType, Out, Size, Values

class GammaFamilyMethods:
    __slots__ = ()

    def standard_gamma(
        self, shape: ArrayLike, size: Size = None, dtype: DType = None, out: Out = None, *,
        method: str | None = None
    ) -> Values:
        """Draw from the gamma law with scale 1.

        The density is::

            f(x) = x**(shape - 1) exp(-x) / Gamma(shape),  x > 0

        Parameters
        ----------
        shape : float or array_like
            The shape, >= 0. It is also the mean and the variance.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"marsaglia_tsang"``.
            - ``"marsaglia_tsang"``: rejection from a cubed normal (Marsaglia and Tsang 2000).
            - ``"ahrens_dieter"``: their GS for shapes under 1, and their GD from 1.
            - ``"exponential_rejection"``: Fishman (1976), for shapes from 1 to 1e6.
            - ``"ratio_of_uniforms"``: for shapes from 1 to 1e6.
            - ``"decomposition"``: a sum of exponentials and a remainder, for shapes up to 1e6.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.standard_gamma(2.5, size=100_000).mean().round(1))  # the shape
        2.5
        """

    def gamma(
        self, shape: ArrayLike, scale: ArrayLike = 1.0, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the gamma law, a common model of service and repair times.

        The density is::

            f(x) = x**(shape - 1) exp(-x / scale) / (Gamma(shape) scale**shape),  x > 0

        The mean is ``shape * scale``, and the variance is ``shape * scale**2``.

        Parameters
        ----------
        shape : float or array_like
            The shape, >= 0.
        scale : float or array_like, default 1
            The scale, >= 0. It is 1 / rate.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"marsaglia_tsang"``.
            - ``"marsaglia_tsang"``: rejection from a cubed normal (Marsaglia and Tsang 2000).
            - ``"ahrens_dieter"``: their GS for shapes under 1, and their GD from 1.
            - ``"exponential_rejection"``: Fishman (1976), for shapes from 1 to 1e6.
            - ``"ratio_of_uniforms"``: for shapes from 1 to 1e6.
            - ``"decomposition"``: a sum of exponentials and a remainder, for shapes up to 1e6.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.gamma(2.5, 2.0, size=100_000).mean().round(1))  # 2.5 * 2.0
        5.0
        >>> rng.gamma(0.6, size=3, method="ahrens_dieter").round(3)
        array([0.206, 0.047, 0.729])
        """

    def log_gamma(
        self, shape: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw the logarithm of a gamma value, even where that value would underflow to 0.

        The density is::

            f(x) = exp(shape x - exp(x)) / Gamma(shape)

        Parameters
        ----------
        shape : float or array_like
            The shape of the gamma law: finite, and > 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"gamma"`` (default): a gamma algorithm that works in logarithms.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.log_gamma(1e-4, size=3).round()
        array([-5461., -2029., -3554.])
        """

    def erlang(
        self, k: ArrayLike, scale: ArrayLike = 1.0, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the Erlang law: the sum of `k` exponential values.

        The density is::

            f(x) = x**(k - 1) exp(-x / scale) / ((k - 1)! scale**k),  x >= 0

        Parameters
        ----------
        k : int or array_like
            The number of stages: a whole number >= 1.
        scale : float or array_like, default 1
            The mean of each stage, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"marsaglia_tsang"``.
            - ``"marsaglia_tsang"``: one gamma value.
            - ``"decomposition"``: one uniform per stage, for `k` up to 1e6.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.erlang(3, 2.0, size=100_000).mean().round(1))  # three stages of mean 2
        6.0
        """

    def beta(
        self, a: ArrayLike, b: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the beta law, a common model of a share or a probability.

        The density is::

            f(x) = x**(a - 1) (1 - x)**(b - 1) / B(a, b),  0 < x < 1

        B is the beta function. The mean is ``a / (a + b)``.

        Parameters
        ----------
        a, b : float or array_like
            The shapes, > 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"gamma_ratio"``.
            - ``"gamma_ratio"``: X / (X + Y) for two gamma values.
            - ``"uniform_rejection"``: rejection under the peak, for shapes from 1 to 5000.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.beta(2, 6, size=100_000).mean().round(2))  # 2 / (2 + 6)
        0.25
        """

    def chisquare(
        self, df: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the chi-square law: the sum of `df` squared standard normal values.

        The density is::

            f(x) = x**(df / 2 - 1) exp(-x / 2) / (2**(df / 2) Gamma(df / 2)),  x > 0

        Parameters
        ----------
        df : float or array_like
            The degrees of freedom, > 0. It need not be whole.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"gamma"``.
            - ``"gamma"``: twice a gamma value.
            - ``"normal_sum"``: the sum itself, for a whole `df` up to 1e6.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.chisquare(4, size=100_000).mean().round(1))  # df
        4.0
        """

    def noncentral_chisquare(
        self, df: ArrayLike, nonc: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the noncentral chi-square law.

        It is the sum of `df` squared normal values of variance 1, whose squared means sum to
        `nonc`.

        A value has the law of::

            x = chisquare(df + 2 J),  J = poisson(nonc / 2)

        Parameters
        ----------
        df : float or array_like
            The degrees of freedom, > 0.
        nonc : float or array_like
            The noncentrality, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"gamma"`` (default): from a gamma value and a normal one.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.noncentral_chisquare(3, 2, size=100_000).mean().round(1))  # df + nonc
        5.0
        """

    def f(
        self, dfnum: ArrayLike, dfden: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the F law: the ratio of two estimates of one variance.

        A value has the law of::

            x = (chisquare(dfnum) / dfnum) / (chisquare(dfden) / dfden)

        Parameters
        ----------
        dfnum, dfden : float or array_like
            The degrees of freedom of the numerator and of the denominator, > 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"gamma_ratio"``.
            - ``"gamma_ratio"``: the ratio of two gamma values.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print((rng.f(3, 20, size=100_000) > 3.098).mean().round(2))  # a test at the 5% level
        0.05
        """

    def noncentral_f(
        self, dfnum: ArrayLike, dfden: ArrayLike, nonc: ArrayLike, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the noncentral F law: that of an F statistic when there is an effect.

        A value has the law of::

            x = (noncentral_chisquare(dfnum, nonc) / dfnum) / (chisquare(dfden) / dfden)

        Parameters
        ----------
        dfnum, dfden : float or array_like
            The degrees of freedom of the numerator and of the denominator, > 0.
        nonc : float or array_like
            The noncentrality, >= 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"gamma_ratio"`` (default): the ratio above, from gamma and normal values.
            - ``"poisson_process"``: a central F value plus a noncentral part.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print((rng.noncentral_f(3, 20, 12, size=100_000) > 3.098).mean().round(2))  # the power
        0.76
        """

    def standard_t(
        self, df: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from Student's t law.

        The density is::

            f(x) is proportional to (1 + x**2 / df)**(-(df + 1) / 2)

        Parameters
        ----------
        df : float or array_like
            The degrees of freedom, > 0.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"gamma"``.
            - ``"gamma"``: a normal value over the root of a gamma value.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.standard_t(10, size=1_000_000).var().round(2))  # df / (df - 2)
        1.25
        """

    def noncentral_t(
        self, df: ArrayLike, nonc: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from the noncentral t law: that of a t statistic when there is an effect.

        A value has the law of::

            x = (standard_normal() + nonc) / sqrt(chisquare(df) / df)

        Parameters
        ----------
        df : float or array_like
            The degrees of freedom, > 0.
        nonc : float or array_like
            The noncentrality: finite, of either sign.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"gamma"`` (default): the formula above.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print((rng.noncentral_t(20, 3, size=100_000) > 2.086).mean().round(2))  # the power
        0.81
        """

    def exponential_power(
        self, alpha: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the exponential power law, also called the generalised normal.

        The density is::

            f(x) = alpha exp(-abs(x)**alpha) / (2 Gamma(1 / alpha))

        Parameters
        ----------
        alpha : float or array_like
            The shape, > 0. At 1 the law is Laplace's, and at 2 it is normal with variance 1/2.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"ziggurat"`` (default): a table of rectangles for long calls, and otherwise
              ``"gamma"``.
            - ``"gamma"``: a power of a gamma value, with a random sign.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.exponential_power(2, size=100_000).var().round(2))
        0.5
        """
