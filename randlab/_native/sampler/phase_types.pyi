from numpy.typing import ArrayLike

from randlab._native.sampler._aliases import DType, Out, Size, Values

class PhaseTypeMethods:
    __slots__ = ()

    def coxian(
        self, p: ArrayLike, rates: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw the time through a row of exponential phases, which may end after any of them.

        A value has the law of::

            x = E[0] / rates[0] + ... + E[j] / rates[j]

        Here j is the last phase reached, and each E is exponential with mean 1.

        Parameters
        ----------
        p : float or sequence of floats
            ``p[i]`` is the chance of going on from phase i, from 0 to 1. There is one fewer than
            there are rates, so a number will do for two phases.
        rates : sequence of floats
            The rate of each phase: finite, and > 0. A phase lasts 1 / rate on average.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"phases"`` (default): one exponential value per phase reached.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> print(rng.coxian(0.4, [2.0, 0.5], size=100_000).mean().round(1))  # 1 / 2.0 + 0.4 / 0.5
        1.3
        """

    def hyperexponential(
        self, p: ArrayLike, rates: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw from a mixture of exponential laws.

        The density is::

            f(x) = sum(p[i] rates[i] exp(-rates[i] x)),  x >= 0

        Parameters
        ----------
        p : float or sequence of floats
            The probability of each phase. They must sum to 1. For two phases, that of the first
            will do.
        rates : sequence of floats
            The rate of each phase: finite, and > 0. A phase lasts 1 / rate on average.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"composition"`` (default): a phase is chosen, and then its exponential value.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> times = rng.hyperexponential([0.9, 0.1], [1.0, 0.25], size=100_000)
        >>> print(times.mean().round(1))  # 0.9 + 0.1 * 4
        1.3
        """

    def phase_type(
        self, initial: ArrayLike, generator: ArrayLike, size: Size = None, *, dtype: DType = None,
        out: Out = None, method: str | None = None
    ) -> Values:
        """Draw the time until a Markov chain in continuous time is absorbed.

        The law is given by::

            P(X > x) = sum(initial @ expm(generator * x)),  x >= 0

        Parameters
        ----------
        initial : sequence of k floats
            The chance of starting in each phase. What they leave of 1 is the chance of the value 0.
        generator : array_like, shape (k, k)
            The rates of moving between phases: negative on the diagonal, and >= 0 elsewhere. What a
            row's sum falls short of 0 is the rate of absorption from that phase. Absorption must
            come within 1e7 jumps on average.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"chain"`` (default): the chain is followed jump by jump.
            - ``"inversion"``: the quantile of one uniform.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> times = rng.phase_type([1, 0], [[-2, 2], [0, -1]], size=100_000)
        >>> print(times.mean().round(1))  # 1 / 2 + 1
        1.5
        """
