# Writes diagnostics.csv. Run here: Rscript make_chains.R (R 4.2.2, posterior 1.4.0).
# The chains are autoregressions driven by MINSTD, which the test rebuilds in exact integers.
library(posterior)
cases <- data.frame(
  chains = c(4, 4, 4, 4, 1, 4), draws = c(1000, 1000, 2001, 1000, 3000, 500),
  phi = c(0, 0.5, 0.9, -0.3, 0.7, 0.5), drift = c(0, 0, 0, 0, 0, 0.002)
)
for (row in seq_len(nrow(cases))) {
  case <- cases[row, ]
  state <- 1
  noise <- replicate(case$chains * case$draws, state <<- (16807 * state) %% 2147483647)
  noise <- matrix(noise / 2147483647 - 0.5, case$draws)
  x <- apply(noise, 2, stats::filter, case$phi, "recursive") + case$drift * seq_len(case$draws)
  cases$rhat[row] <- rhat_basic(x)
  cases$ess[row] <- ess_basic(x)
}
write.csv(cases, "diagnostics.csv", row.names = FALSE, quote = FALSE)
