# Writes fitdistr.json: three of R's data sets, and the fits that MASS::fitdistr finds for them.
#     Rscript fitdistr.R > fitdistr.json
library(MASS)

data <- list(rivers = rivers, discoveries = c(discoveries), agriculture = swiss$Agriculture / 100)
credits <- c(
  rivers = "Lengths in miles of 141 North American rivers, compiled by the US Geological Survey. World Almanac and Book of Facts (1975), by way of McNeil (1977) and R's datasets package.",
  discoveries = "Great inventions and discoveries in each year from 1860 to 1959. World Almanac and Book of Facts (1975), by way of McNeil (1977) and R's datasets package.",
  agriculture = "Share of men in agriculture in 47 Swiss provinces in about 1888. F. van de Walle's data, by way of Mosteller and Tukey (1977) and R's datasets package (swiss)."
)

gumbel <- function(x, loc, scale) exp(-(x - loc) / scale - exp(-(x - loc) / scale)) / scale
numbers <- function(x) paste0("[", paste(sprintf("%.12g", x), collapse = ", "), "]")

fit <- function(law, set, density, start = NULL, convert = identity) {
  control <- list(reltol = 1e-15, maxit = 5000, ndeps = rep(1e-5, 2))
  if (!is.null(start)) control$parscale <- abs(unlist(start))
  result <- suppressWarnings(fitdistr(data[[set]], density, start, control = control))
  sprintf('  {"law": "%s", "data": "%s", "parameters": %s, "log_likelihood": %.12g}',
          law, set, numbers(convert(result$estimate)), result$loglik)
}

fits <- c(
  fit("Normal", "rivers", "normal"),
  fit("Lognormal", "rivers", "lognormal"),
  fit("Exponential", "rivers", "exponential", convert = function(rate) 1 / rate),
  fit("Gamma", "rivers", "gamma", list(shape = 2, scale = 300)),
  fit("Weibull", "rivers", "weibull", list(shape = 1, scale = 600)),
  fit("Logistic", "rivers", "logistic", list(location = 500, scale = 200)),
  fit("Cauchy", "rivers", "cauchy", list(location = 400, scale = 100)),
  fit("Gumbel", "rivers", gumbel, list(loc = 400, scale = 200)),
  fit("Beta", "agriculture", "beta", list(shape1 = 2, shape2 = 2)),
  fit("Poisson", "discoveries", "poisson"),
  fit("Geometric", "discoveries", "geometric"),
  fit("NegativeBinomial", "discoveries", "negative binomial", list(size = 5, mu = 3),
      function(e) c(e[1], e[1] / (e[1] + e[2])))
)

sets <- sprintf('  "%s": {"credit": "%s",\n    "values": %s}', names(data), credits, sapply(data, numbers))
cat(sprintf('{"made_by": "R %s, MASS %s",\n', getRversion(), packageVersion("MASS")))
cat('"data": {\n', paste(sets, collapse = ",\n"), '\n},\n"fits": [\n', paste(fits, collapse = ",\n"), "\n]}\n", sep = "")
