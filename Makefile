# Each target makes the virtual environment and rebuilds what has changed.
#   PYTHON=python3.12   the interpreter that the environment is made from
#   STRICT=1            a skipped suite or a compiler warning is an error
PYTHON ?= python3
STRICT ?=
VENV := .venv
BUILD := build/make

BIN := $(CURDIR)/$(VENV)/bin
PIP_INSTALL := "$(BIN)/python" -m pip install --quiet --disable-pip-version-check
export PATH := $(BIN):$(PATH)
# The installed package is the one to run, whatever the caller's shell points at.
unexport PYTHONPATH

# Folders are listed too, so that removing a file counts as a change.
SOURCES := CMakeLists.txt $(shell find cpp python -name __pycache__ -prune -o -print)
BUILD_REQUIRES := $(shell sed -n '/^requires = /{s/^[^"]*//;s/", "/" "/g;s/]$$//;p;}' pyproject.toml)
CMAKE_OPTIONS := STRUCTBREAK_WERROR=$(if $(STRICT),ON,OFF) \
  CMAKE_CXX_COMPILER_LAUNCHER=$(shell command -v ccache)
HAS_GTEST = $(shell $(CXX) $(CXXFLAGS) -std=c++17 -E -x c++ -include gtest/gtest.h /dev/null \
  >/dev/null 2>&1 && echo yes)
HAS_R = $(shell Rscript -e 'for (p in c("Rcpp", "RcppEigen", "testthat")) find.package(p)' \
  >/dev/null 2>&1 && echo yes)

skip = @echo "SKIPPED: $(1)" $(if $(STRICT),&& echo "STRICT=1 allows no skipped suite." && false)

.PHONY: demo test test-python test-cpp test-r test-parity test-packaging lint benchmark clean
.PHONY: docs test-floors sanitize fuzz replication replication-quick validity validity-quick
.NOTPARALLEL:

demo: $(VENV)/package-plot
	"$(BIN)/structbreak" report --example nile

test: test-python test-cpp test-r test-parity

test-python: $(VENV)/package-test
	"$(BIN)/python" -m pytest -n auto -q -rs

# The tests link the library that was compiled for the extension.
test-cpp: $(VENV)/package-test
ifeq ($(HAS_GTEST),yes)
	"$(BIN)/cmake" -S . -B $(BUILD) -DSTRUCTBREAK_TESTS=ON --log-level=WARNING
	"$(BIN)/cmake" --build $(BUILD) --target structbreak_tests structbreak_parity
	$(BUILD)/tests/cpp/structbreak_tests --gtest_brief=1
else
	$(call skip,the C++ suite needs GoogleTest (on Debian: libgtest-dev).)
endif

test-r:
ifeq ($(HAS_R),yes)
	bash tools/test-r
else
	$(call skip,the R suite needs R with Rcpp and RcppEigen and testthat.)
endif

# Runs after the two suites above, whose builds it uses.
test-parity: $(VENV)/package-test
	R_LIBS="$(CURDIR)/build/r/library" STRUCTBREAK_STRICT=$(STRICT) \
	  STRUCTBREAK_PARITY_RUNNER="$(CURDIR)/$(BUILD)/tests/parity/structbreak_parity" \
	  "$(BIN)/python" -m pytest -q -rs tests/parity

test-packaging: $(VENV)/package-test
	"$(BIN)/python" -m pytest -q -rs tests/packaging

test-floors: $(VENV)/package-test
	bash tools/test-floors -Cbuild-dir=$(BUILD) -Cbuild.targets=_core \
	  $(addprefix -Ccmake.define.,$(CMAKE_OPTIONS))

sanitize: $(VENV)/build-tools
	bash tools/sanitize $(or $(CHECK),address)

fuzz: $(VENV)/package-test
	bash tools/sanitize fuzz $(or $(DURATION),600)
	"$(BIN)/python" tests/fuzz/fuzz_reader.py $(or $(DURATION),600)

lint: $(VENV)/package-test $(VENV)/group-lint
	bash tools/lint $(FOLDERS)

docs: $(VENV)/group-docs
	"$(BIN)/mkdocs" build --strict

benchmark: $(VENV)/package-test $(VENV)/group-bench
	"$(BIN)/python" -m benchmarks.speed $(TOPICS)

validity: $(VENV)/package-test
	"$(BIN)/python" -m benchmarks.validity $(TOPICS)

validity-quick: $(VENV)/package-test
	"$(BIN)/python" -m benchmarks.validity --quick $(TOPICS)

replication: $(VENV)/package-test
	"$(BIN)/python" -m benchmarks.replication $(TABLES)

replication-quick: $(VENV)/package-test
	"$(BIN)/python" -m benchmarks.replication --quick $(TABLES)

clean:
	rm -rf $(VENV) $(BUILD) build/lint build/r site

$(VENV)/build-tools: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(PIP_INSTALL) "pip>=25.1" cmake ninja $(BUILD_REQUIRES)
	@touch $@

# The package with one extra. Without build isolation the build folder stays valid, so the core is
# compiled once for all targets.
$(VENV)/package-%: $(VENV)/build-tools $(SOURCES)
	@echo "Building structbreak. The first build takes a few minutes."
	$(PIP_INSTALL) --no-build-isolation -Cbuild-dir=$(BUILD) -Cbuild.targets=_core \
	  $(addprefix -Ccmake.define.,$(CMAKE_OPTIONS)) ".[$*]"
	@touch $@

$(VENV)/group-%: $(VENV)/build-tools
	$(PIP_INSTALL) --group $*
	@touch $@
