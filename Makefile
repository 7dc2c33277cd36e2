PYTHON ?= python3
CORES ?= all
LOWEST ?= .venv-lowest
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run quick test lowest lint install

run: .venv/installed
	$(BIN)/snakemake --cores $(CORES)
	@echo 'Mine a corpus of your own: $(BIN)/snakemake --cores 8 --config corpus=PATH'

test: install
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

# Without the real corpora, the browser, and whole runs of the workflow.
quick: install
	COSTBUILDER_DATA= $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile -m 'not slow'

# All tests, with the oldest release of each dependency that pyproject.toml allows. Compiled code has
# a cache of its own, since two releases of Numba would keep overwriting each other's.
lowest: install
	test -e $(LOWEST)/pyvenv.cfg || $(BIN)/uv venv --quiet --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip install --quiet --python $(LOWEST) --upgrade --resolution lowest-direct --editable '.[dev]'
	COSTBUILDER_CACHE=$(abspath $(LOWEST))/cache $(LOWEST)/bin/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow

install: .venv/installed-dev

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=/path/to/python")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(PIP) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(PIP) --editable '.[dev]'
	@touch .venv/installed $@
