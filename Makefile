# These targets need only Python 3.11+; they build .venv themselves.
PYTHON ?= python3
BIN = .venv/bin

.PHONY: lab test book format clean

# notebooks/ gets copies of the lessons, which git ignores.
lab: .venv/.lab
	$(BIN)/wclique lab notebooks

# pytest runs the lessons, and the site, the book and the slides are built from that run.
test: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/wclique compile
	$(BIN)/pytest -n 2
	$(BIN)/python docs/site/build.py
	$(BIN)/python docs/site/book.py
	@echo "The site is in build/site; open index.html there."

book: $(patsubst wclique/course/%,build/%,$(wildcard wclique/course/lessons/*.ipynb)) .venv/.test
	$(BIN)/python docs/site/book.py
	@echo "The book is build/wclique.pdf, and the decks are in build/slides."

build/lessons/%.ipynb: wclique/course/lessons/%.ipynb | .venv/.test
	$(BIN)/pytest -q tests/course/test_lessons.py -k $*

format: .venv/.test
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

clean:
	rm -rf .venv build dist wclique/__pycache__

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.exit("wclique needs Python 3.11 or later; try make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/.lab: pyproject.toml | $(BIN)/python
	@echo "Installing numba, JupyterLab and the rest into .venv. This takes a minute or two, once."
	@echo "pip may be silent for a minute after \"Installing collected packages\"; the link to the lessons follows."
	$(BIN)/python -m pip install --disable-pip-version-check --editable .
	touch $@

.venv/.test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[test]"
	touch $@
