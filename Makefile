PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: audit test lint sweep bench

audit: $(VENV)/.run
	$(BIN)/tourpack audit instances/hard/*.txt instances/traps/*.d6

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

$(VENV)/.run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/.run
