# Each target sets up what it needs in .venv. PYTHON must be 3.11 or newer.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test lint table5 bench wheel-check fuzz wine

demo: $(VENV)/.has-pack
	$(BIN)/pack plan sample_data/sample.xlsx

test: $(VENV)/.has-test
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal $(ARGS)

lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

table5: $(VENV)/.has-pack
	$(BIN)/pack batch sample_data/table5 -o plans/table5 --force --lang en $(ARGS)

bench: $(VENV)/.has-bench
	$(BIN)/python -m benchmarks $(ARGS)

# Builds the wheel, and tries it in a new environment outside the checkout.
wheel-check:
	$(PYTHON) .ci/check_install.py $(ARGS)

# Outside CI, as both take long.
fuzz: $(VENV)/.has-test
	$(BIN)/python -m tests.fuzzing.fuzz $(ARGS)

wine: $(VENV)/pyvenv.cfg
	$(BIN)/python .ci/wine.py $(ARGS)

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "pack needs Python 3.11 or newer: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(VENV)/.has-pack: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

# One for each extra of pyproject.toml.
$(VENV)/.has-%: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
