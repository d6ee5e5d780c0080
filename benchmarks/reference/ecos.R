# Solves trading programs with ECOS, and holds the library's answers against it.
#
#     Rscript ecos.R programs.json
#
# It prints one line of JSON: ECOS's median time, how its verdicts compare, and by how much its objective is better at worst.
suppressMessages({ library(ECOSolveR); library(Matrix); library(jsonlite) })

is_bound <- function(bound) abs(bound) < 1e299

# The variables are x, |x - anchor|, a bound on its square root, its power of 1.5, |x|, the factors' exposures, and the variance.
cone_form <- function(p) {
  n <- length(p$x)
  f <- nrow(p$loadings)
  width <- 5 * n + f + 1
  pick <- function(first, count = n) sparseMatrix(seq_len(count), first + seq_len(count), x = 1, dims = c(count, width))
  x <- pick(0); move <- pick(n); root <- pick(2 * n); power <- pick(3 * n); size <- pick(4 * n)
  exposure <- pick(5 * n, f); variance <- pick(5 * n + f, 1)
  sums <- rbind(p$coefficients[1, , drop = FALSE] %*% size, p$coefficients[-1, , drop = FALSE] %*% x)

  g <- rbind(x - move, -x - move, x - size, -x - size, x, -x, sums, -sums, t(p$distanceWeights) %*% move, variance)
  exact <- p$rowLower == p$rowUpper & seq_along(p$rowLower) > 1
  h <- c(p$anchor, -p$anchor, rep(0, 2 * n), p$upper, -p$lower, ifelse(exact, 1e300, p$rowUpper), ifelse(exact, 1e300, -p$rowLower),
         p$mostDistance, p$mostVariance)
  kept <- is_bound(h)

  # move^2 <= root * power and root^2 <= move make move^1.5 <= power.
  interleave <- as.vector(t(matrix(seq_len(3 * n), n)))
  powers <- rbind(-root - power, root - power, -2 * move)[interleave, , drop = FALSE]
  roots <- rbind(-move, -move, -2 * root)[interleave, , drop = FALSE]
  risk <- rbind(-variance, -variance, -2 * Diagonal(n, sqrt(p$own)) %*% x, -2 * exposure)
  list(
    c = p$share * c(-p$pull - p$shortSlope / 2, p$anchorSlope, rep(0, n), p$anchorPower, p$shortSlope / 2, rep(0, f), 0) + c(rep(0, width - 1), 0.5),
    G = as(rbind(g[kept, , drop = FALSE], powers, roots, risk), "dgCMatrix"),
    h = c(h[kept], rep(0, 3 * n), rep(c(1, -1, 0), n), 1, -1, -2 * sqrt(p$own) * p$centre, rep(0, f)),
    dims = list(l = sum(kept), q = as.integer(c(rep(3, 2 * n), n + f + 2)), e = 0L),
    A = as(rbind(p$loadings %*% x - exposure, sums[exact, , drop = FALSE]), "dgCMatrix"),
    b = c(p$loadings %*% p$centre, p$rowUpper[exact]))
}

objective <- function(p, x) {
  active <- x - p$centre
  move <- abs(x - p$anchor)
  costs <- sum(p$anchorSlope * move + p$anchorPower * move^1.5 + p$shortSlope * pmax(-x, 0))
  (sum(p$own * active^2) + sum((p$loadings %*% active)^2)) / 2 + p$share * (costs - sum(p$pull * x))
}

breach <- function(p, x) {
  active <- x - p$centre
  sums <- c(sum(p$coefficients[1, ] * abs(x)), p$coefficients[-1, , drop = FALSE] %*% x)
  variance <- sum(p$own * active^2) + sum((p$loadings %*% active)^2)
  max(0, x - p$upper, p$lower - x, sums - p$rowUpper, p$rowLower - sums,
      sum(p$distanceWeights * abs(x - p$anchor)) - p$mostDistance, variance - p$mostVariance)
}

compare <- function(p) {
  form <- cone_form(p)
  found <- do.call(ECOS_csolve, form)
  flag <- found$retcodes[["exitFlag"]]
  solved <- p$status == "Solved"
  x <- found$x[seq_along(p$x)]

  # ECOS's flags are 0 for an optimum, 1 for a proof of conflict, and 10 more where it reached either only roughly.
  verdict <- if (!flag %in% c(0, 1, 10, 11)) "ecosFailed" else if (solved != (flag %% 10 == 0)) "disagree" else if (solved) "solved" else "conflict"
  gap <- if (verdict == "solved" && (flag == 0 || breach(p, x) < 1e-6)) (objective(p, p$x) - objective(p, x)) / (1 + abs(objective(p, x))) else -Inf
  data.frame(verdict, gap, breach = if (solved) breach(p, p$x) else 0, seconds = found$timing[["runtime"]])
}

programs <- fromJSON(commandArgs(trailingOnly = TRUE)[1], simplifyDataFrame = FALSE)$programs
results <- do.call(rbind, lapply(programs, compare))
summary <- list(seconds = median(results$seconds), worstGap = max(results$gap), worstBreach = max(results$breach),
                verdicts = as.list(table(results$verdict)), disagreements = I(which(results$verdict == "disagree") - 1))
cat(toJSON(summary, auto_unbox = TRUE, digits = NA), "\n")
