PYTHON ?= python3
BIN := .venv/bin

.PHONY: serve test lint reference benchmark

serve: .venv/.run
	$(BIN)/wickbench serve $(ARGS)

test: .venv/.test
	$(BIN)/pytest $(ARGS)

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reference: .venv/.run
	$(BIN)/python tools/method_reference.py > docs/methods.md

benchmark: .venv/.peers
	$(BIN)/python tools/benchmarks $(ARGS)

.venv/.run: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -e .
	touch $@

.venv/.%: .venv/.run
	$(BIN)/pip install --quiet -e ".[$*]"
	touch $@
