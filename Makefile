# The README's commands. CMake does the building.
PREFIX ?= /usr/local
PYTHON ?= python3
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
TOPIC ?= select
BIN := .venv/bin
PIP_INSTALL := $(BIN)/pip install --quiet --no-compile --disable-pip-version-check

.PHONY: all demo test test-all lint bench install clean python

all:
	@cmake -S . -B build -DCMAKE_INSTALL_PREFIX=$(PREFIX) $(CMAKE_FLAGS) --log-level=WARNING
	@cmake --build build --parallel $(JOBS) -- --no-print-directory

demo: all
	build/cartsum top examples/quotes.csv -k 10 --format table

# The package's build also makes the command and the C tests, so the library is compiled once.
test test-all: PACKAGE_FLAGS = $(addprefix --config-settings=,cmake.define.CARTSUM_TESTS=ON build.targets=all)
test: EXTRAS = test
test: CTEST_FLAGS = --label-exclude extended
test: PYTEST_FLAGS = -m 'not extended' --ignore tests/python/peers
test-all: EXTRAS = test,peers
test test-all: python
	ctest --test-dir build/python --parallel $(JOBS) --output-on-failure $(CTEST_FLAGS)
	CARTSUM=$(CURDIR)/build/python/cartsum $(BIN)/pytest -q -n $(JOBS) --dist worksteal $(PYTEST_FLAGS)

lint: $(BIN)/pip
	.ci/lint

bench: EXTRAS = bench
ifeq ($(TOPIC),release) # it builds the two libraries itself, and needs only NumPy
bench: $(BIN)/pip
	$(PIP_INSTALL) numpy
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

# With the build's tools in .venv rather than in a new folder each time, a second build is quick.
BUILD_TOOLS = import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"])
EXTRAS = frames
python: $(BIN)/pip
	$(PIP_INSTALL) $$($(BIN)/python -c '$(BUILD_TOOLS)')
	CMAKE_GENERATOR='Unix Makefiles' CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS) $(PIP_INSTALL) \
		--no-build-isolation --config-settings=build-dir=build/python $(PACKAGE_FLAGS) '.[$(EXTRAS)]'

$(BIN)/pip:
	$(PYTHON) -m venv .venv
