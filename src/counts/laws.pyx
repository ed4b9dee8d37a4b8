"""The discrete laws. Importing this module declares them."""
from randlab._native.core.law import LAWS as LAWS  # no-cython-lint: for those who need these

# tools/write_laws.py writes the rest of this file.
cimport randlab._native.counts.bernoulli as bernoulli
cimport randlab._native.counts.binomial as binomial
cimport randlab._native.counts.geometric as geometric
cimport randlab._native.counts.hypergeometric as hypergeometric
cimport randlab._native.counts.logseries as logseries
cimport randlab._native.counts.negative_binomial as negative_binomial
cimport randlab._native.counts.poisson as poisson
cimport randlab._native.counts.zipf as zipf

bernoulli.declare()
binomial.declare()
geometric.declare()
hypergeometric.declare()
logseries.declare()
negative_binomial.declare()
poisson.declare()
zipf.declare()
