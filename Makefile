# The README's commands. CMake does the building.
PREFIX ?= /usr/local
PYTHON ?= python3
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
TOPIC ?= select
BIN := .venv/bin

.PHONY: all demo test lint bench install clean python

all:
	@cmake -S . -B build -DCMAKE_INSTALL_PREFIX=$(PREFIX) $(CMAKE_FLAGS) --log-level=WARNING
	@cmake --build build --parallel $(JOBS) -- --no-print-directory

demo: all
	build/cartsum top examples/quotes.csv -k 10 --format table

test: override CMAKE_FLAGS += -DCARTSUM_TESTS=ON
test: all python
	ctest --test-dir build --parallel $(JOBS) --output-on-failure
	CARTSUM=$(CURDIR)/build/cartsum $(BIN)/pytest -q -n $(JOBS)

lint: $(BIN)/pip
	.ci/lint

bench: EXTRAS = bench
ifeq ($(TOPIC),release) # it builds the two libraries itself, and needs only NumPy
bench: $(BIN)/pip
	$(BIN)/pip install --quiet numpy
else
bench: python
	cmake -S . -B build/bench -DCARTSUM_BENCH=ON --log-level=WARNING
	cmake --build build/bench --parallel $(JOBS) -- --no-print-directory
endif
	$(BIN)/python -m bench.$(TOPIC).run $(BENCH_FLAGS)

install: all
	cmake --install build

clean:
	rm -rf build dist .venv

EXTRAS = test
python: $(BIN)/pip
	CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS) $(BIN)/pip install --quiet --config-settings=build-dir=build/python '.[$(EXTRAS)]'

$(BIN)/pip:
	$(PYTHON) -m venv .venv
