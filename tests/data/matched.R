# Writes matched.csv, and the coefficients of R's survival package for it in matched-answers.csv.
library(survival)
set.seed(1)
n <- 120
data <- data.frame(pair = rep(1:60, each = 2), five = sample(rep(1:24, each = 5)), half = rep(1:2, 60))
data$age <- round(rnorm(n), 2)
data$x <- round(rnorm(n) + data$age / 2 + rnorm(60)[data$pair], 2)
data$holed <- ifelse(runif(n) < 0.15, NA, data$x)
score <- data$x + data$age / 2
data$case <- as.integer(score + rlogis(n) > 0)
data$time <- ceiling(4 * rexp(n, exp(score / 2)))
data$event <- as.integer(runif(n) < 0.75)
write.csv(data, "matched.csv", row.names = FALSE)

answers <- expand.grid(blocks = c("pair", "five", "half"), column = c("x", "holed"), stringsAsFactors = FALSE)
for (k in seq_len(nrow(answers))) {
  v <- data[[answers$column[k]]]
  block <- data[[answers$blocks[k]]]
  answers$clogit[k] <- coef(clogit(case ~ v + age + strata(block), data))[1]
  answers$coxph[k] <- coef(coxph(Surv(time, event) ~ v + age + strata(block), data))[1]
}
write.csv(answers, "matched-answers.csv", row.names = FALSE)
