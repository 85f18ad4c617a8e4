PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
AUDITED := instances/hard/*.txt instances/traps/*.d6

.PHONY: audit test lint sweep bench verified mutation hunt

audit: $(VENV)/.run
	$(BIN)/tourpack audit $(AUDITED)

test: $(VENV)/.dev
	$(BIN)/python -m compileall -q tourpack_ilp # many tests start the command afresh
	$(BIN)/python -c 'from tourpack_ilp import api; api.warm_up()' # once, and not in each of pytest's workers
	$(BIN)/python -m pytest -q -n 3 --dist worksteal # for two cores: some tests mostly wait

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy --strict

sweep: $(VENV)/.dev
	$(BIN)/python -m pytest -q -n 2 --dist worksteal -m sweep

bench: $(VENV)/.dev
	$(BIN)/python -m benchmarks $(ONLY)

hunt: $(VENV)/.dev
	$(BIN)/python -m benchmarks.hunt --seed $(or $(SEED),0) $(ONLY)

mutation: $(VENV)/.mutation
	$(BIN)/python -m benchmarks.mutation $(AUDITED) --sample $(or $(SAMPLE),400) --seed $(or $(SEED),0) --only '$(ONLY)'

$(VENV)/.mutation: $(VENV)/.run
	$(BIN)/python -m pip install --quiet 'cosmic-ray==8.9.0'
	touch $@

verified:
	$(MAKE) --no-print-directory -C reference/verified

$(VENV)/.run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/.run
