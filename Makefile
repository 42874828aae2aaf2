PYTHON ?= python3
BIN := .venv/bin
INSTALL ?= $(BIN)/pip install
# A file's tests share what they have worked out. The longest files start first.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile \
	--no-loadscope-reorder
# The tests start the command many times, and it would be compiled each time.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run quick test coverage lint format bench load picture sheet

run: .venv/app-installed
	$(BIN)/augviz app $(ARGS)

quick: .venv/dev-installed
	$(PYTEST) -m "not browser and not slow" $(ARGS)

test: .venv/dev-installed
	@# The accessibility test needs axe-core from npm, and says so if it is skipped.
	@! command -v npm >/dev/null || $(MAKE) --no-print-directory node_modules/installed
	$(PYTEST) $(ARGS)

coverage: .venv/dev-installed
	$(PYTEST) -m "not browser" --cov augviz --cov-report term-missing:skip-covered $(ARGS)

lint: .venv/dev-installed node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

format: .venv/dev-installed node_modules/installed
	$(BIN)/ruff format .
	npm run --silent format

bench: .venv/dev-installed
	$(BIN)/python -m benchmarks $(ARGS)

load: .venv/dev-installed
	$(BIN)/python -m benchmarks class

picture: .venv/dev-installed
	$(BIN)/python -m docs.make_picture $(ARGS)

sheet: .venv/dev-installed
	$(BIN)/python -m tools.contact_sheet $(ARGS)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/app-installed: pyproject.toml | $(BIN)/pip
	$(INSTALL) --quiet --editable .
	touch $@

.venv/dev-installed: pyproject.toml | $(BIN)/pip
	$(INSTALL) --quiet --editable '.[dev]'
	touch $@ .venv/app-installed

node_modules/installed: package.json
	npm install --silent
	touch $@
