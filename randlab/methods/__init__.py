"""General methods, for laws that no library has.

Each class is set up once; ``sample(size, rng=)`` then draws whole arrays. The user's functions are
called on blocks of points, never on one point at a time.
"""

from randlab.methods._accept_reject import AcceptReject, Trials
from randlab.methods._alias import AliasTable
from randlab.methods._diagnostics import effective_sample_size, split_rhat
from randlab.methods._gibbs import GibbsResult, gibbs
from randlab.methods._inversion import Inversion
from randlab.methods._log_concave import LogConcave
from randlab.methods._mixture import Mixture
from randlab.methods._ratio_of_uniforms import RatioOfUniforms
from randlab.methods._rejection import EnvelopeError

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
