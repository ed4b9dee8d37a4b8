"""General methods, for laws that no library has.

Each class is set up once; ``sample(size, rng=)`` then draws whole arrays. The user's functions are
called on blocks of points, never on one point at a time.
"""

from ._accept_reject import AcceptReject, Trials
from ._alias import AliasTable
from ._diagnostics import effective_sample_size, split_rhat
from ._gibbs import GibbsResult, gibbs
from ._inversion import Inversion
from ._log_concave import LogConcave
from ._mixture import Mixture
from ._ratio_of_uniforms import RatioOfUniforms
from ._rejection import EnvelopeError

__all__ = [
    "AcceptReject",
    "AliasTable",
    "EnvelopeError",
    "GibbsResult",
    "Inversion",
    "LogConcave",
    "Mixture",
    "RatioOfUniforms",
    "Trials",
    "effective_sample_size",
    "gibbs",
    "split_rhat",
]
