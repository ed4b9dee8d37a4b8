from numpy.typing import ArrayLike

from randlab._native.sampler._aliases import DType, Out, Size, Values

class DiscreteMethods:
    __slots__ = ()

    def bernoulli(
        self, p: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw 1 with probability `p`, and otherwise 0.

        The probabilities are::

            P(1) = p,  P(0) = 1 - p

        Parameters
        ----------
        p : float or array_like
            The chance of a 1, from 0 to 1.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"comparison"`` (default): 1 where a uniform is under `p`.
            - ``"inversion"``: 1 where a uniform is over ``1 - p``.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.bernoulli(0.3, size=8)
        array([0, 0, 1, 0, 1, 0, 0, 1])
        >>> rng.bernoulli(0.5, size=3, dtype=bool)
        array([ True, False,  True])
        """

    def binomial(
        self, n: ArrayLike, p: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw the number of successes in `n` independent trials.

        The probabilities are::

            P(k) = C(n, k) p**k (1 - p)**(n - k),  k = 0, ..., n

        C(n, k) is the binomial coefficient. The mean is ``n * p``.

        Parameters
        ----------
        n : int or array_like
            The number of trials, >= 0.
        p : float or array_like
            The chance of a success, from 0 to 1.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"alias"`` (default): a table for long calls, and otherwise ``"rejection"``.
            - ``"rejection"``: Hörmann (1993), or a search from 0 for a small mean.
            - ``"bernoulli_sum"``: one uniform per trial, for `n` up to 1e6.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.binomial([10, 100, 1000], 0.3)  # three laws at once
        array([  3,  36, 287])
        """

    def poisson(
        self, lam: ArrayLike = 1.0, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the Poisson law: the number of events that come at a steady rate.

        The probabilities are::

            P(k) = lam**k exp(-lam) / k!,  k = 0, 1, ...

        Parameters
        ----------
        lam : float or array_like, default 1
            The mean, from 0 to 9.22e18. It is also the variance.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"alias"`` (default): a table for long calls, and otherwise ``"rejection"``.
            - ``"rejection"``: Hörmann (1993), or a search from 0 for a small mean.
            - ``"product"``: uniforms are multiplied until under ``exp(-lam)``, for `lam` up to 700.
            - ``"exponential_sum"``: gaps are added until they reach `lam`, for `lam` up to 1e6.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.poisson(4.0, size=7)  # calls on each day of a week
        array([4, 6, 2, 4, 2, 5, 5])
        """

    def geometric(
        self, p: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw the number of trials up to and including the first success.

        The probabilities are::

            P(k) = (1 - p)**(k - 1) p,  k = 1, 2, ...

        Subtract 1 to count only the failures. As in NumPy, a count stops at 2**63 - 1.

        Parameters
        ----------
        p : float or array_like
            The chance of a success, > 0 and <= 1.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"alias"`` (default): a table for long calls, and otherwise ``"exponential"``.
            - ``"exponential"``: an exponential value, rounded up.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.geometric(0.25, size=100_000).mean().round(1))  # 1 / p
        4.0
        """

    def negative_binomial(
        self, n: ArrayLike, p: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw the number of failures before success number `n`.

        It is also a common model of counts that vary more than Poisson counts do.

        The probabilities are::

            P(k) = Gamma(k + n) / (k! Gamma(n)) p**n (1 - p)**k,  k = 0, 1, ...

        Add `n` to count all the trials. Parameters whose counts could well pass 9.22e18 are
        refused.

        Parameters
        ----------
        n : float or array_like
            The number of successes, > 0. It need not be whole.
        p : float or array_like
            The chance of a success, > 0 and <= 1.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"alias"`` (default): a table for long calls, and otherwise ``"gamma_poisson"``.
            - ``"gamma_poisson"``: a Poisson count whose mean is a gamma value.
            - ``"geometric_sum"``: one uniform per success, for a whole `n` up to 1e6.
            - ``"trials"``: one uniform per trial, for a whole `n` up to ``1e6 * p``, and `p` from
              1e-4.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.negative_binomial(3, 0.25, size=100_000).mean().round(1))  # n (1 - p) / p
        9.0
        """

    def hypergeometric(
        self, ngood: ArrayLike, nbad: ArrayLike, nsample: ArrayLike, size: Size = None, *,
        dtype: DType = None, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw the number of good items in a sample taken without replacement.

        The probabilities are::

            P(k) = C(ngood, k) C(nbad, nsample - k) / C(ngood + nbad, nsample)

        C(n, k) is the binomial coefficient.

        Parameters
        ----------
        ngood, nbad : int or array_like
            How many good and bad items there are, each from 0 to 4e18.
        nsample : int or array_like
            How many are taken, from 0 to ``ngood + nbad``.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"alias"`` (default): a table for long calls, and otherwise ``"rejection"``.
            - ``"rejection"``: Hörmann (1993), or a search for a small mean.
            - ``"urn"``: one uniform per item taken, for `nsample` up to 1e6.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.hypergeometric(4, 48, 13, size=8)  # the aces in a hand of 13 cards
        array([1, 2, 0, 1, 0, 1, 1, 0])
        """

    def logseries(
        self, p: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the logarithmic series law.

        The probabilities are::

            P(k) = -p**k / (k log(1 - p)),  k = 1, 2, ...

        Parameters
        ----------
        p : float or array_like
            The shape, >= 0 and < 1. The nearer to 1, the longer the tail.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"alias"`` (default): a table for long calls, and otherwise ``"kemp"``.
            - ``"kemp"``: a geometric count with a random parameter (Kemp 1981).
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.logseries(0.9, size=8)
        array([ 2, 12,  1,  8,  1,  2,  1,  1])
        """

    def zipf(
        self, a: ArrayLike, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw from the Zipf (zeta) law, whose probabilities fall as a power of the count.

        The probabilities are::

            P(k) is proportional to k**-a,  k = 1, 2, ..., 2**63 - 1

        Parameters
        ----------
        a : float or array_like
            The exponent, > 1.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"alias"`` (default): a table for long calls, and otherwise ``"devroye"``.
            - ``"devroye"``: rejection (Devroye 1986).
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print((rng.zipf(2, size=100_000) == 1).mean().round(2))  # 6 / pi**2
        0.61
        """
