project:
  type: website

format:
  html:
    theme: cosmo
    css: styles.css
    toc: true
    grid: # room for 120 characters of code, where the window allows
      body-width: 940px
      sidebar-width: 235px
      margin-width: 170px

filters: [readme.lua]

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
          - tutorials/regions.ipynb
          - tutorials/own_data.ipynb
          - tutorials/formats.ipynb
          - tutorials/penalty.ipynb
          - tutorials/explorer.ipynb
          - tutorials/from_r.ipynb
      - section: Choosing and checking
        contents:
          - evidence/comparison.ipynb
          - studies/level_check.ipynb
          - scanning/columns.ipynb
          - scanning/multiplicity.ipynb
      - section: Methods
        contents:
          - notation.ipynb
          - methods/classical.ipynb
          - methods/flhd.ipynb
          - methods/residualization.ipynb
          - methods/exactness.ipynb
          - methods/bias.ipynb
          - methods/selection.ipynb
          - locating/method.ipynb
          - methods/projection.ipynb
          - methods/bootstrap.ipynb
      - section: Evidence
        contents:
          - evidence/locating.ipynb
          - evidence/real_designs.ipynb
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
          - upgrading.ipynb
          - developing.ipynb
      - section: Internals
        contents:
          - section: Foundations
            contents:
              - foundations/checks.ipynb
              - foundations/tables.ipynb
              - foundations/gaps.ipynb
              - foundations/outcomes.ipynb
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
              - compiled/jit.ipynb
              - compiled/lanes.ipynb
              - compiled/shuffling.ipynb
              - compiled/products.ipynb
              - compiled/forms.ipynb
              - compiled/kernels.ipynb
              - compiled/conditioning.ipynb
              - compiled/elimination.ipynb
              - compiled/screening.ipynb
              - compiled/slots.ipynb
              - compiled/sampler.ipynb
          - section: Resampling
            contents:
              - resampling/transformations.ipynb
              - resampling/engine.ipynb
              - resampling/clusters.ipynb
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
              - methods/whitening.ipynb
              - methods/adjusting.ipynb
              - methods/studentized.ipynb
              - methods/lasso.ipynb
              - methods/registry.ipynb
          - section: Locating
            contents:
              - locating/candidates.ipynb
              - locating/model.ipynb
              - locating/chains.ipynb
              - locating/sets.ipynb
              - locating/testing.ipynb
              - locating/signals.ipynb
              - locating/result.ipynb
          - section: Scanning
            contents:
              - scanning/sweep.ipynb
              - scanning/sequential.ipynb
              - scanning/gathering.ipynb
              - scanning/result.ipynb
              - scanning/plots.ipynb
          - section: Files
            contents:
              - files/sources.ipynb
              - files/formats.ipynb
              - files/text.ipynb
              - files/binaries.ipynb
              - files/r_data.ipynb
              - files/cells.ipynb
              - files/cell_grid.ipynb
              - files/header.ipynb
              - files/sheets.ipynb
              - files/layouts.ipynb
              - files/annotation.ipynb
              - files/identifiers.ipynb
              - files/pairing.ipynb
              - files/assembly.ipynb
              - files/writing.ipynb
          - section: Studies
            contents:
              - studies/nuisances.ipynb
              - studies/reproduction.ipynb
              - studies/stored.ipynb
          - section: Display
            contents:
              - display/explorer.ipynb
              - display/controls.ipynb
              - display/panels.ipynb
              - display/penalty_plots.ipynb
              - display/prose.ipynb
              - display/report.ipynb
              - display/slider.ipynb
              - flags.ipynb
          - section: Release 0.1.0
            contents:
              - released/paths.ipynb
              - released/selection.ipynb
              - released/search.ipynb
              - released/mixed.ipynb
              - released/scans.ipynb
              - released/grid.ipynb
              - released/literal.ipynb

metadata-files: [nbdev.yml]
