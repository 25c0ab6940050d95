# limma on the tables that benchmarks/replicates.py has written: Rscript limma.R FOLDER.
# Each NAME.x.csv has a column for each sample, and NAME.design.csv the design, whose last column is tested.
suppressMessages(library(edgeR))

for (path in list.files(commandArgs(TRUE)[1], "[.]x[.]csv$", full.names = TRUE)) {
  values <- as.matrix(read.csv(path, row.names = 1))
  design <- as.matrix(read.csv(sub("x.csv$", "design.csv", path)))
  if (all(values == round(values))) {
    reads <- DGEList(values)
    reads <- calcNormFactors(reads[filterByExpr(reads, design), , keep.lib.sizes = FALSE])
    fit <- eBayes(lmFit(voom(reads, design), design))
  } else {
    fit <- eBayes(lmFit(values, design), trend = TRUE)
  }
  table <- topTable(fit, ncol(design), number = Inf, sort.by = "none")
  write.csv(table[c("logFC", "t", "adj.P.Val")], sub("x.csv$", "limma.csv", path))
}
