# Writes t.csv, chi_square.csv and anova.csv. Run here: Rscript make_power.R (R 4.2.2, pwr 1.3).
library(pwr)
save <- function(table, file) write.csv(table, file, row.names = FALSE, quote = FALSE)

t <- expand.grid(
  effect = c(0.1, 0.8, 2.5), alpha = c(0.05, 1e-4),
  type = c("two.sample", "one.sample", "paired"), alternative = c("two.sided", "one.sided"),
  stringsAsFactors = FALSE
)
t$n <- rep_len(c(2, 7, 20, 150, 1000), nrow(t))
solve_t <- function(field, ...) mapply(function(effect, alpha, type, alternative, ...) {
  power.t.test(delta = effect, sig.level = alpha, type = type, alternative = alternative,
               strict = TRUE, tol = 1e-10, ...)[[field]]
}, t$effect, t$alpha, t$type, t$alternative, ...)
t$power <- solve_t("power", n = t$n)
t$n_for_90 <- solve_t("n", power = 0.9)
t$power_with_triple <- mapply(function(effect, n, alpha, alternative) {
  side <- if (alternative == "two.sided") "two.sided" else "greater"
  pwr.t2n.test(n, 3 * n, effect, alpha, alternative = side)$power
}, t$effect, t$n, t$alpha, t$alternative)
save(t, "t.csv")

chi <- expand.grid(effect = c(0.1, 0.3, 0.5), df = c(1, 5, 40), alpha = c(0.05, 1e-3))
chi$n <- rep_len(c(20, 100, 400, 1500), nrow(chi))
chi$power <- with(chi, pwr.chisq.test(effect, n, df, alpha)$power)
chi$n_for_90 <- with(chi, mapply(function(effect, df, alpha) {
  pwr.chisq.test(effect, df = df, sig.level = alpha, power = 0.9)$N
}, effect, df, alpha))
save(chi, "chi_square.csv")

# The groups' means are 1, 2, ..., groups.
anova <- expand.grid(groups = c(2, 4, 9), sd = c(2, 5, 20), alpha = c(0.05, 1e-3))
anova$n <- rep_len(c(2, 6, 30, 200), nrow(anova))
solve_anova <- function(field, ...) mapply(function(groups, sd, alpha, ...) {
  power.anova.test(groups = groups, between.var = var(1:groups), within.var = sd^2,
                   sig.level = alpha, ...)[[field]]
}, anova$groups, anova$sd, anova$alpha, ...)
anova$power <- solve_anova("power", n = anova$n)
anova$n_for_90 <- solve_anova("n", power = 0.9)
save(anova, "anova.csv")
