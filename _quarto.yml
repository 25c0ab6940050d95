project:
  type: website
  render: ["**/*.ipynb"]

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
      - section: The paper, step by step
        contents:
          - paper/problem.ipynb
          - paper/classical.ipynb
          - paper/pivotal.ipynb
          - paper/flhd.ipynb
          - paper/semipartial.ipynb
          - paper/residualization.ipynb
          - paper/tails.ipynb
          - paper/exactness.ipynb
          - paper/several.ipynb
          - paper/propositions.ipynb
          - tutorials/penalty.ipynb
          - paper/findings.ipynb
          - paper/bias.ipynb
          - paper/remedies.ipynb
          - paper/mixed_model.ipynb
      - section: Tutorials
        contents:
          - tutorials/first_test.ipynb
          - tutorials/explorer.ipynb
          - tutorials/four_questions.ipynb
          - tutorials/riboflavin.ipynb
          - tutorials/counts.ipynb
          - tutorials/regions.ipynb
          - tutorials/survival.ipynb
          - tutorials/own_data.ipynb
          - tutorials/formats.ipynb
          - tutorials/from_r.ipynb
      - section: What we add
        contents:
          - associating/method.ipynb
          - inputs/counts.ipynb
          - associating/replicates/method.ipynb
          - associating/related.ipynb
          - associating/named_sets.ipynb
          - associating/bounds.ipynb
          - selection/method.ipynb
          - scanning/columns.ipynb
          - locating/method.ipynb
          - outcomes/residuals.ipynb
          - nulls/model.ipynb
          - resampling/multiplicity.ipynb
          - resampling/clusters.ipynb
          - studies/level_check.ipynb
      - section: Evidence
        contents:
          - evidence/paper.ipynb
          - evidence/comparison.ipynb
          - evidence/levels.ipynb
          - evidence/real_designs.ipynb
          - evidence/real_studies.ipynb
          - evidence/locating.ipynb
          - evidence/associating.ipynb
          - evidence/replicates.ipynb
          - evidence/related.ipynb
          - evidence/studies.ipynb
          - evidence/speed.ipynb
      - section: Reference
        contents:
          - reference.ipynb
          - notation.ipynb
          - foundations/arguments.ipynb
          - cli.ipynb
          - files/loading.ipynb
          - paper/competitors/projection.ipynb
          - paper/competitors/bootstrap.ipynb
          - studies/simulation.ipynb
          - studies/scenarios.ipynb
          - scanning/selector.ipynb
          - files/datasets.ipynb
          - upgrading.ipynb
          - developing.ipynb
          - bibliography.ipynb
      - section: Internals
        contents:
          - section: Foundations
            contents:
              - foundations/bases.ipynb
              - foundations/checks.ipynb
              - foundations/design.ipynb
              - foundations/downdates.ipynb
              - foundations/figures.ipynb
              - foundations/intervals.ipynb
              - foundations/outcome.ipynb
              - foundations/penalty.ipynb
              - foundations/pvalues.ipynb
              - foundations/results.ipynb
              - foundations/ridge.ipynb
              - foundations/seeds.ipynb
              - foundations/workers.ipynb
          - section: Outcomes
            contents:
              - outcomes/fitting.ipynb
              - outcomes/likelihoods.ipynb
              - outcomes/matched.ipynb
              - outcomes/null_fit.ipynb
              - outcomes/rivals.ipynb
              - outcomes/strata.ipynb
          - section: Inputs
            contents:
              - inputs/averaging.ipynb
              - inputs/coding.ipynb
              - inputs/covariates.ipynb
              - inputs/gaps.ipynb
              - inputs/named_sets.ipynb
              - inputs/opening.ipynb
              - inputs/options.ipynb
              - inputs/positions.ipynb
              - inputs/survival.ipynb
              - inputs/suspicions.ipynb
              - inputs/tables.ipynb
              - inputs/validation.ipynb
          - section: Compiled loops
            contents:
              - compiled/conditioning.ipynb
              - compiled/dispatch.ipynb
              - compiled/elimination.ipynb
              - compiled/forms.ipynb
              - compiled/jit.ipynb
              - compiled/kernels.ipynb
              - compiled/lanes.ipynb
              - compiled/maxima.ipynb
              - compiled/plain.ipynb
              - compiled/products.ipynb
              - compiled/sampling/sampler.ipynb
              - compiled/sampling/slots.ipynb
              - compiled/sampling/walk.ipynb
              - compiled/screening.ipynb
              - compiled/shuffling.ipynb
          - section: Resampling
            contents:
              - resampling/driver.ipynb
              - resampling/engine.ipynb
              - resampling/sequential.ipynb
              - resampling/sweep.ipynb
              - resampling/tasks.ipynb
              - resampling/transformations.ipynb
          - section: Parts of the null model
            contents:
              - nulls/alike.ipynb
              - nulls/background.ipynb
              - nulls/reach.ipynb
              - nulls/scales.ipynb
              - nulls/spread.ipynb
              - nulls/tails.ipynb
              - nulls/whitened.ipynb
          - section: Parts of the paper's tests
            contents:
              - paper/competitors/lasso.ipynb
              - paper/rates.ipynb
              - paper/formulas.ipynb
              - paper/method.ipynb
              - paper/permutation.ipynb
              - paper/columnwise.ipynb
              - paper/ridge_scans.ipynb
              - paper/algorithms.ipynb
          - section: Parts of double selection
            contents:
              - selection/adjusting.ipynb
              - selection/doubts.ipynb
              - selection/evening.ipynb
              - selection/linearizing.ipynb
              - selection/mixed.ipynb
              - selection/search.ipynb
              - selection/studentized.ipynb
              - selection/whitening.ipynb
          - section: Associating
            contents:
              - associating/counting.ipynb
              - associating/doubts.ipynb
              - associating/effects.ipynb
              - associating/features.ipynb
              - associating/gathering.ipynb
              - associating/groups/differences.ipynb
              - associating/groups/glimpse.ipynb
              - associating/groups/wording.ipynb
              - associating/inflation.ipynb
              - associating/plots.ipynb
              - associating/replicates/panel.ipynb
              - associating/result.ipynb
              - associating/scores.ipynb
              - associating/statistic.ipynb
          - section: Scanning
            contents:
              - scanning/gathering.ipynb
              - scanning/joint.ipynb
              - scanning/registry.ipynb
              - scanning/result.ipynb
          - section: Locating
            contents:
              - locating/candidates.ipynb
              - locating/dominance.ipynb
              - locating/explained.ipynb
              - locating/members.ipynb
              - locating/model.ipynb
              - locating/result.ipynb
              - locating/sampling/chains.ipynb
              - locating/sampling/convergence.ipynb
              - locating/sampling/latent.ipynb
              - locating/sampling/pairs.ipynb
              - locating/sampling/shortlist.ipynb
              - locating/search.ipynb
              - locating/sets.ipynb
              - locating/signals.ipynb
              - locating/testing.ipynb
          - section: File readers
            contents:
              - files/annotation.ipynb
              - files/assembly.ipynb
              - files/cell_grid.ipynb
              - files/cells.ipynb
              - files/formats/binaries.ipynb
              - files/formats/crosses.ipynb
              - files/formats/genotypes.ipynb
              - files/formats/hdf5.ipynb
              - files/formats/layouts.ipynb
              - files/formats/long_tables.ipynb
              - files/formats/quantities.ipynb
              - files/formats/tassel.ipynb
              - files/formats/plink_genotypes.ipynb
              - files/formats/plink_tables.ipynb
              - files/formats/r_data.ipynb
              - files/formats/r_objects.ipynb
              - files/formats/text.ipynb
              - files/formats/vcf.ipynb
              - files/header.ipynb
              - files/pairing.ipynb
              - files/recognition.ipynb
              - files/requests.ipynb
              - files/sample_ids.ipynb
              - files/sheets.ipynb
              - files/writing.ipynb
          - section: Studies
            contents:
              - studies/nuisances.ipynb
              - studies/properties.ipynb
              - studies/reproduction.ipynb
          - section: Display
            contents:
              - display/charts.ipynb
              - display/controls.ipynb
              - display/explorer.ipynb
              - display/panels.ipynb
              - display/penalty_plots.ipynb
              - display/rates.ipynb
              - display/report.ipynb
              - display/searching.ipynb
              - display/simulated.ipynb
              - display/uploading.ipynb
              - display/flags.ipynb
          - section: Earlier releases
            contents:
              - old/paths.ipynb
              - old/adapters.ipynb
              - old/grid.ipynb
              - old/literal.ipynb
              - old/mixed.ipynb
              - old/panels.ipynb
              - old/scans.ipynb
              - old/search.ipynb
              - old/selection.ipynb

metadata-files: [nbdev.yml]
