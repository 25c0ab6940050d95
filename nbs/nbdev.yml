project:
  output-dir: _docs

website:
  title: "phd_nb"
  site-url: "/"
  description: "Permutation tests for linear models with more nuisance covariates than observations"
  repo-branch: main
  repo-url: ""

format-links:
  - html
  - format: commonmark
    text: Markdown
