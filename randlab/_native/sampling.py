"""What Python code uses of the compiled Sampler. Importing it declares every law."""

from randlab._native.calls.given import check_parameters
from randlab._native.core.law import CHUNK_SIZE, LAWS, LAYERED_SIZE, Declaration, Range
from randlab._native.sampler.basic import BasicMethods
from randlab._native.sampler.choice import ChoiceMethods, alias_table, draw_from_alias
from randlab._native.sampler.continuous import ContinuousMethods
from randlab._native.sampler.discrete import DiscreteMethods
from randlab._native.sampler.driver import Driver, Plan, Planner
from randlab._native.sampler.gamma_family import GammaFamilyMethods
from randlab._native.sampler.integers import IntegerMethods
from randlab._native.sampler.multivariate import MultivariateMethods
from randlab._native.sampler.permutations import PermutationMethods
from randlab._native.sampler.phase_types import PhaseTypeMethods
