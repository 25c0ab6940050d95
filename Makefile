# Each target sets up what it needs in .venv. Python 3.11 or later is the only requirement.
PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
PIP := .venv/bin/python -m pip install --quiet
# The notebooks run side by side, one to a core. Their problems are small, and must still reach the compiled loops.
ONE_THREAD := OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 PHD_NB_COMPILE=always
# An upload to the explorer is one message, and the servers allow only 10 MB unless told otherwise.
UPLOADS := tornado_settings="{'websocket_max_message_size': 1100000000}"

.PHONY: demo test slow notebooks pages lint lab explore docs export readme refresh bench oldest

demo: .venv/core
	.venv/bin/phd-nb demo

# The notebooks compile the inner loops, which the tests then find ready.
test: .venv/dev
	@$(MAKE) --no-print-directory -j2 lint notebooks
	$(ONE_THREAD) .venv/bin/pytest -q -rs -n auto --dist worksteal -m "not slow"

# Installation, the browser, other back ends, simulations, old releases, real studies, and the stored ones.
slow: .venv/dev
	$(ONE_THREAD) .venv/bin/pytest -q -rs -n auto --dist worksteal -m slow

# These lessons of the paper export nothing, and simulate at length.
LESSONS := ^(bias|exactness|mixed_model|pivotal)\.ipynb

notebooks: .venv/dev
	$(ONE_THREAD) .venv/bin/nbdev-test --skip-folder-re '^([_.]|tutorials$$|evidence$$)' --skip-file-re '^[_.]|$(LESSONS)'

# The tutorials analyse real studies, which takes some minutes.
pages: .venv/dev
	$(ONE_THREAD) .venv/bin/nbdev-test nbs/paper --file-re '$(LESSONS)'
	$(ONE_THREAD) .venv/bin/nbdev-test nbs/tutorials
	$(ONE_THREAD) .venv/bin/nbdev-test nbs/evidence

lint: .venv/dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy

lab: .venv/lab
	.venv/bin/jupyter lab nbs/tutorials/first_test.ipynb --ServerApp.$(UPLOADS)

explore: .venv/lab
	.venv/bin/voila scripts/explore.ipynb --Voila.ip=127.0.0.1 --preheat_kernel=True --pool_size=1 --Voila.$(UPLOADS)

docs: .venv/dev
	.venv/bin/python -m scripts.site

export: .venv/dev
	.venv/bin/nbdev-export

# Rerun every notebook, store its outputs, and rewrite the README from the front page.
refresh: export
	$(ONE_THREAD) .venv/bin/nbdev-test --save
	.venv/bin/nbdev-clean
	$(MAKE) readme

readme: .venv/dev
	.venv/bin/python -m scripts.readme

# The library's tests, in an environment with the oldest version of each requirement.
# The stored chains of `locate` follow the last bits of the matrix library, and are left out.
OLDEST := .venv/oldest
oldest: .venv/core
	$(PYTHON) -m venv --clear $(OLDEST)
	grep -oE '[a-z0-9-]+>=[0-9.]+' settings.ini | sed 's/>=/==/' | grep -v ^setuptools > $(OLDEST)/pins.txt
	$(OLDEST)/bin/python -m pip install --quiet --constraint $(OLDEST)/pins.txt -e '.[genotypes,h5ad,spss]' pytest hypothesis statsmodels
	$(OLDEST)/bin/pytest -q -rs --ignore tests/test_project.py --ignore tests/test_browser.py -k "not test_the_study_of_locate"

# `make bench SCALE=--sample` spares half an hour: it extrapolates the large scans of release 0.1.0.
bench: .venv/bench
	.venv/bin/python -m benchmarks.speed
	.venv/bin/python -m benchmarks.reading
	.venv/bin/python -m benchmarks.libraries
	.venv/bin/python -m benchmarks.first_call
	.venv/bin/python -m benchmarks.previous
	.venv/bin/python -m benchmarks.explorer
	if command -v gemma; then .venv/bin/python -m benchmarks.related --gemma; fi
	.venv/bin/python -m benchmarks.scale $(SCALE)

.venv/core: settings.ini setup.py pyproject.toml
	test -x .venv/bin/pip || $(PYTHON) -m venv .venv
	$(PIP) -e .
	touch $@

.venv/dev: .venv/core
	$(PIP) -e '.[dev,lab,dask,genotypes,h5ad,spss]'
	touch $@

.venv/lab .venv/bench: .venv/%: .venv/core
	$(PIP) -e '.[$*]'
	touch $@
