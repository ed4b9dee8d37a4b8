import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._native.sampler._aliases import Size

class MultivariateMethods:
    __slots__ = ()

    def multivariate_normal(
        self, mean: ArrayLike, cov: ArrayLike, size: Size = None, check_valid: str = "raise",
        tol: float = 1e-8, *, method: str | None = None
    ) -> NDArray[np.float64]:
        """Draw normal vectors with a given mean and covariance matrix.

        A value has the law of::

            x = mean + A z,  where A A' = cov and z holds k standard normal values

        Parameters
        ----------
        mean : array_like, shape (..., k)
            The mean. Leading axes make a stack of laws, and broadcast.
        cov : array_like, shape (..., k, k)
            The covariance matrix: symmetric and positive semidefinite. It may be singular.
        size : int or tuple of ints, optional
            How many vectors to draw. By default, one for each law.
        check_valid : {"raise", "warn", "ignore"}, default "raise"
            What to do if `cov` is not such a matrix. The last two go on with the nearest that is.
        tol : float, default 1e-8
            How far from such a matrix `cov` may be.
        method : str, optional
            - ``"cholesky"`` (default): A is the lower Cholesky factor, with pivoting if `cov` is
              singular.
            - ``"eigh"``: A comes from the eigenvectors.
            - ``"svd"``: A comes from the singular vectors.
            - ``"sqrt"``: A is the symmetric square root.

        Returns
        -------
        ndarray
            Of the shape ``(*size, k)``.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> points = rng.multivariate_normal([5, 10], [[1, 0.8], [0.8, 1]], size=100_000)
        >>> points.shape
        (100000, 2)
        >>> import numpy as np
        >>> np.cov(points.T).round(1)
        array([[1. , 0.8],
               [0.8, 1. ]])
        """

    def wishart(
        self, df: ArrayLike, scale: ArrayLike, size: Size = None, *, method: str | None = None
    ) -> NDArray[np.float64]:
        """Draw Wishart matrices: the scatter matrices of normal samples.

        The density is::

            f(X) is proportional to det(X)**((df - k - 1) / 2) exp(-trace(inv(scale) X) / 2)

        The mean is ``df * scale``.

        Parameters
        ----------
        df : float or array_like
            The degrees of freedom: finite, and > k - 1.
        scale : array_like, shape (..., k, k)
            A symmetric, positive semidefinite matrix. Leading axes broadcast against `df`.
        size : int or tuple of ints, optional
            How many matrices to draw. By default, one for each law.
        method : str, optional
            - ``"bartlett"`` (default): a triangular factor of gamma and normal values.

        Returns
        -------
        ndarray
            Of the shape ``(*size, k, k)``.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.wishart(5, [[1, 0.4], [0.4, 2]], size=100_000).mean(axis=0).round(1)
        array([[ 5.,  2.],
               [ 2., 10.]])
        """

    def dirichlet(
        self, alpha: ArrayLike, size: Size = None, *, method: str | None = None
    ) -> NDArray[np.float64]:
        """Draw from the Dirichlet law: vectors of shares that sum to 1.

        The density is::

            f(x) is proportional to prod(x[i]**(alpha[i] - 1))

        The mean is ``alpha / sum(alpha)``.

        Parameters
        ----------
        alpha : array_like, shape (..., k)
            Finite, >= 0 and not all 0. Leading axes make a stack of laws.
        size : int or tuple of ints, optional
            How many vectors to draw. By default, one for each law.
        method : str, optional
            - ``"gamma"`` (default): gamma values divided by their sum.

        Returns
        -------
        ndarray
            Of the shape ``(*size, k)``.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.dirichlet([1, 3, 6], size=100_000).mean(axis=0).round(2)
        array([0.1, 0.3, 0.6])
        """

    def probability_vector(
        self, n: int, size: Size = None, *, method: str | None = None
    ) -> NDArray[np.float64]:
        """Draw vectors of `n` probabilities that sum to 1.

        A value has the law of::

            x = y / sum(y),  for n independent values y

        Parameters
        ----------
        n : int
            The length of a vector, >= 1.
        size : int or tuple of ints, optional
            How many vectors to draw. By default, one.
        method : str, optional
            - ``"dirichlet"`` (default): y is exponential, so that all such vectors are equally
              likely.
            - ``"normalized_uniforms"``: y is uniform. This is another law, which favours the
              centre.

        Returns
        -------
        ndarray
            Of the shape ``(*size, n)``.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.probability_vector(3).round(2)
        array([0.29, 0.6 , 0.11])
        """

    def multinomial(
        self, n: ArrayLike, pvals: ArrayLike, size: Size = None, *, method: str | None = None
    ) -> NDArray[np.int64]:
        """Draw how often each of k outcomes comes up in `n` trials.

        The probabilities are::

            P(x) = n! prod(pvals[i]**x[i] / x[i]!),  sum(x) = n

        Parameters
        ----------
        n : int or array_like
            The number of trials, >= 0. It broadcasts against all but the last axis of `pvals`.
        pvals : array_like, shape (..., k)
            The probability of each outcome. The last takes what the others leave of 1.
        size : int or tuple of ints, optional
            How many vectors to draw. By default, one for each law.
        method : str, optional
            - ``"counting"``: one choice per trial, for one vector `pvals` and `n` up to 1e6; the
              default for a small `n`.
            - ``"splitting"``: one binomial per outcome; the default otherwise.

        Returns
        -------
        ndarray
            Counts, of the shape ``(*size, k)``.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.multinomial(60, [1 / 6] * 6)  # the faces of 60 throws of a die
        array([ 8, 11,  7, 10,  9, 15])
        """

    def multivariate_hypergeometric(
        self, colors: ArrayLike, nsample: int, size: Size = None, method: str | None = None
    ) -> NDArray[np.int64]:
        """Draw how many balls of each colour are in a sample taken without replacement.

        The probabilities are::

            P(x) = prod(C(colors[i], x[i])) / C(sum(colors), nsample)

        C(n, k) is the binomial coefficient.

        Parameters
        ----------
        colors : sequence of k ints
            The number of balls of each colour: >= 0, and at most 4e18 in all.
        nsample : int
            How many balls are taken, from 0 to ``sum(colors)``.
        size : int or tuple of ints, optional
            How many samples to take. By default, one.
        method : str, optional
            - ``"count"``: ball by ball, with 8 bytes of memory for each in the urn; the default for
              small samples from small urns.
            - ``"marginals"``: one hypergeometric per colour; the default otherwise.

        Returns
        -------
        ndarray
            Counts, of the shape ``(*size, k)``.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.multivariate_hypergeometric([13, 13, 13, 13], 13)  # the suits of a bridge hand
        array([3, 2, 3, 5])
        """
