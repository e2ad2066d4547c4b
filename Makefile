PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
# A file's tests stay together, since they share servers. In their own order, the slow browser tests come early.
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

.PHONY: install demo test test-slow test-postgresql test-wheel lint benchmarks pins

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Kingpost needs Python 3.11 or later. Name one like this: make demo PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch $@

demo: install
	$(BIN)/kingpost demo --port $(PORT)

test: install
	$(PYTEST) -m "not slow"

test-slow: install
	$(PYTEST) -m slow

test-postgresql: install
	$(PYTEST) --ds tests.settings_postgresql

test-wheel: install
	$(BIN)/pytest tests/installed_wheel.py

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings kingpost.settings.base

benchmarks: install
	$(BIN)/python -m benchmarks

# Needs uv, which resolves for every platform and Python version at once.
pins:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate --quiet --output-file constraints.txt
