PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
NETWORKS := $(patsubst %.nod.xml,%.net.xml,$(wildcard networks/*/*.nod.xml))

.PHONY: demo test lint install networks $(NETWORKS)

demo: install
	$(BIN)/sumo-lookahead compare berlin --controllers lookahead,actuated --seeds 1-3 --end 900

test: install
	$(BIN)/pytest -n 2 --dist loadgroup

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

install: $(INSTALLED)

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	.ci/system-libraries $(BIN)
	touch $@

# Rebuilds the bundled networks from their nodes and edges, less netconvert's dated header.
networks: $(NETWORKS)

$(NETWORKS): %.net.xml: install
	$(BIN)/netconvert -n $*.nod.xml -e $*.edg.xml --no-turnarounds -o $@
	sed -i '/^<!-- generated/,/^-->/d' $@
