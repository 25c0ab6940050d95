# How the R files here were made, from the `frame` fixture saved as a CSV: Rscript make.R clean.csv
table <- read.csv(commandArgs(TRUE)[1], row.names = 1, check.names = FALSE, encoding = "UTF-8")
saveRDS(table, "frame.rds")
saveRDS(t(as.matrix(table)), "genes-in-rows.rds", compress = "xz")
study <- data.frame(sample = factor(rownames(table)), table, row.names = NULL, check.names = FALSE)
seed <- 3
save(study, seed, file = "study.RData")

# A workspace with what real ones hold beside the table, and a tiny file that stands for 1.6 GB.
awkward <- data.frame(yield = table$yield, site = addNA(factor(rep(c("north", "south", NA, "north"), 4))))
awkward$age <- scale(1:16)
helper <- function(x) x + 1
save(awkward, helper, file = "awkward.RData")
x <- as.matrix(table[-1])
y <- rev(setNames(table$yield, rownames(table)))
save(x, y, file = "x-and-y.rda")
saveRDS(1:2e8, "sequence.rds")

# A SummarizedExperiment, from stand-in classes with the slots of Bioconductor's.
setClass("SimpleList", representation(listData = "list"))
setClass("SimpleAssays", representation(data = "SimpleList"))
setClass("DFrame", representation(rownames = "character", nrows = "integer", listData = "list"))
setClass("SummarizedExperiment", representation(colData = "DFrame", assays = "SimpleAssays", NAMES = "character"))
counts <- matrix(1:8, 2)
saveRDS(new("SummarizedExperiment",
  colData = new("DFrame", rownames = letters[1:4], nrows = 4L, listData = list(dose = c(1.5, 2.5, 0.5, 4))),
  assays = new("SimpleAssays", data = new("SimpleList", listData = list(counts = counts, logcounts = 10 * counts))),
  NAMES = c("g1", "g2")), "experiment.rds")
