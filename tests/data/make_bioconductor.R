# Made the files of edgeR, limma and SummarizedExperiment, with those packages: Rscript make_bioconductor.R
suppressMessages({library(edgeR); library(SummarizedExperiment)})
counts <- matrix((1:24)^2 %% 37 + 1, 4, dimnames = list(paste0("g", 1:4), paste0("s", 1:6)))
samples <- data.frame(
  grade = ordered(rep(c("low", "middle", "high"), 2), c("low", "middle", "high")),
  site = factor(rep(c("south", "north"), 3), c("south", "north")),
  age = c(30.5, 41, 52, 63, 74, 25),
  row.names = colnames(counts)
)
saveRDS(cbind(samples, t(counts)), "typed-frame.rds")
reads <- calcNormFactors(DGEList(counts, samples = samples))
saveRDS(reads, "typed-dgelist.rds")
logged <- voom(reads)
write.csv(t(logged$E), "voom.csv")
save(logged, file = "voom.RData")
saveRDS(new("EList", list(E = counts, targets = samples[6:1, ])), "typed-elist.rds")
saveRDS(ExpressionSet(counts, AnnotatedDataFrame(samples)), "typed-expressionset.rds")
experiment <- SummarizedExperiment(list(counts = counts), colData = samples)
experiment$components <- matrix(1:12, 6)
experiment$nested <- DataFrame(a = 1:6)
saveRDS(experiment, "typed-experiment.rds")
