from randlab.distributions._laws.gamma import GammaFamily


class Chisquare(GammaFamily):
    """The sum of `df` squared standard normals: the gamma law of shape df / 2 and scale 2.

    Parameters
    ----------
    df : float
        The degrees of freedom, > 0.

    Examples
    --------
    >>> from randlab.distributions import Chisquare
    >>> print(f"{Chisquare(1).isf(0.05):.5g}")
    3.8415
    """

    def __init__(self, df: float) -> None:
        super().__init__(df=df)
        self._shape, self._scale = self._values[0] / 2, 2.0
