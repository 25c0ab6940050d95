project:
  type: website

format:
  html:
    theme: cosmo
    css: styles.css
    toc: true
    html-math-method: katex

website:
  page-navigation: true
  navbar:
    background: primary
    search: true
  sidebar:
    style: floating
    collapse-level: 1
    contents:
      - index.ipynb
      - section: Start here
        contents:
          - tutorials/first_test.ipynb
          - tutorials/riboflavin.ipynb
          - tutorials/own_data.ipynb
          - tutorials/penalty.ipynb
          - tutorials/from_r.ipynb
      - section: Choosing and checking
        contents:
          - evidence/comparison.ipynb
          - studies/level_check.ipynb
          - scanning/columns.ipynb
          - scanning/multiplicity.ipynb
          - display/explorer.ipynb
      - section: Methods
        contents:
          - methods/classical.ipynb
          - methods/flhd.ipynb
          - methods/residualization.ipynb
          - methods/exactness.ipynb
          - methods/bias.ipynb
          - methods/selection.ipynb
          - methods/projection.ipynb
          - methods/bootstrap.ipynb
      - section: Evidence
        contents:
          - evidence/paper.ipynb
          - evidence/studies.ipynb
          - evidence/speed.ipynb
      - section: Reference
        contents:
          - reference.ipynb
          - foundations/arguments.ipynb
          - cli.ipynb
          - files/reading.ipynb
          - studies/simulation.ipynb
          - studies/scenarios.ipynb
          - scanning/selector.ipynb
          - files/datasets.ipynb
          - developing.ipynb
      - section: Internals
        contents:
          - section: Foundations
            contents:
              - foundations/checks.ipynb
              - foundations/tables.ipynb
              - foundations/design.ipynb
              - foundations/inputs.ipynb
              - foundations/seeds.ipynb
              - foundations/ridge.ipynb
              - foundations/penalty.ipynb
              - foundations/downdates.ipynb
              - foundations/pvalues.ipynb
              - foundations/intervals.ipynb
              - foundations/results.ipynb
              - foundations/figures.ipynb
              - foundations/workers.ipynb
              - foundations/literal.ipynb
          - section: Compiled loops
            contents:
              - compiled/dispatch.ipynb
              - compiled/plain.ipynb
              - compiled/forms.ipynb
              - compiled/jit.ipynb
              - compiled/lanes.ipynb
              - compiled/shuffling.ipynb
              - compiled/products.ipynb
              - compiled/kernels.ipynb
          - section: Resampling
            contents:
              - resampling/transformations.ipynb
              - resampling/engine.ipynb
          - section: Parts of the methods
            contents:
              - methods/options.ipynb
              - methods/interface.ipynb
              - methods/permutation.ipynb
              - methods/columnwise.ipynb
              - methods/ingredients.ipynb
              - methods/recipes.ipynb
              - methods/recipe_scans.ipynb
              - methods/mixed.ipynb
              - methods/search.ipynb
              - methods/lasso.ipynb
              - methods/registry.ipynb
          - section: Scanning
            contents:
              - scanning/sweep.ipynb
              - scanning/sequential.ipynb
              - scanning/gathering.ipynb
              - scanning/result.ipynb
              - scanning/plots.ipynb
          - section: Files
            contents:
              - files/assembly.ipynb
              - files/grid.ipynb
              - files/identifiers.ipynb
              - files/sources.ipynb
              - files/writing.ipynb
          - section: Studies
            contents:
              - studies/reproduction.ipynb
              - studies/stored.ipynb
          - section: Display
            contents:
              - display/penalty_plots.ipynb
              - display/report.ipynb
              - flags.ipynb
          - section: Release 0.1.0
            contents:
              - released/paths.ipynb

metadata-files: [nbdev.yml]
