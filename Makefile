# Every target sets up what it needs in .venv.
PYTHON ?= python3
# What to install: this folder, or an sdist or a wheel made from it.
FROM ?= .
# The instruction sets of `make dev`, such as baseline,avx2,avx512.
LEVELS ?= $(shell grep -qsw avx2 /proc/cpuinfo && echo avx2 || echo baseline)

BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)
SOURCES := $(shell find src randlab -type f ! -name '*.pyc') meson.build meson.options pyproject.toml
# After `make dev`, every target uses the editable build.
INSTALLED := $(if $(wildcard .venv/editable),.venv/editable,.venv/randlab)

.PHONY: demo dev laws test test-long test-sanitized test-portable test-versions \
	test-pythons test-windows lint docs bench clean

demo: $(INSTALLED)
	$(BIN)/python examples/coxian_queue.py
	$(BIN)/randlab bench

dev: .venv/editable
	$(MAKE) .venv/with-test

laws: dev
	$(BIN)/python tools/write_laws.py
	$(BIN)/python tests/sampler/pins.py continuous discrete
	$(BIN)/python tests/draws/draws_table.py
	$(BIN)/python tests/distributions/reference/make_tails.py

test: .venv/with-test
	$(BIN)/python -m pytest -q -n auto

test-long: .venv/with-test
	$(BIN)/python -m pytest -q -n auto -m long -rP

# GCC on Linux. Python is not instrumented, so the sanitizer's library is loaded first.
test-sanitized: .venv/with-test
	rm -rf build/sanitized
	$(BIN)/python -m pip install -q --no-deps --target build/sanitized . \
		-Csetup-args=-Db_sanitize=address,undefined -Csetup-args=-Db_lundef=false \
		-Csetup-args=-Dlevels=$(LEVELS)
	PYTHONPATH=$(CURDIR)/build/sanitized \
		LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) libstdc++.so.6" \
		ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:allocator_may_return_null=1 \
		UBSAN_OPTIONS=halt_on_error=1 \
		$(BIN)/python -m pytest -q -n auto tests/simd tests/engines tests/sampler tests/draws \
		tests/inversion tests/compat tests/trials/test_trial_draws.py

# Clang, plain C, and ARM under an emulator. The script says what it needs.
test-portable: .venv/with-test .venv/build-tools
	tools/portable.sh

# The declared minimum of each dependency, in an environment of its own.
test-versions: OLDEST := $(CURDIR)/build/oldest
test-versions:
	$(PYTHON) -m venv $(OLDEST)
	$(PYTHON) tools/requirements.py minimum >$(OLDEST)/minimum.txt
	$(PYTHON) tools/requirements.py build >$(OLDEST)/build.txt
	$(OLDEST)/bin/pip install -q -c $(OLDEST)/minimum.txt -r $(OLDEST)/build.txt
	PATH="$(OLDEST)/bin:$$PATH" pip install -q -c $(OLDEST)/minimum.txt --no-build-isolation \
		-Cbuild-dir=build/oldest-objects -Csetup-args=-Dlevels=$(LEVELS) '.[test]'
	PATH="$(OLDEST)/bin:$$PATH" python -m pytest -q -n auto

# Each script says what it needs.
test-pythons:
	LEVELS=$(LEVELS) tools/pythons.sh

test-windows: .venv/build-tools
	tools/windows.sh

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $$(find src -name '*.pyx' -o -name '*.pxd')
	$(BIN)/mypy
	$(BIN)/python tools/check_stubs.py

docs: .venv/with-docs
	$(BIN)/sphinx-build -q -W --keep-going docs build/docs

bench: .venv/with-bench
	$(BIN)/python benchmarks/compare.py

clean:
	rm -rf .venv build dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/randlab: $(SOURCES) | $(BIN)/python
	@echo "Compiling randlab. This takes about a minute and a half on two cores."
	$(BIN)/python -m pip uninstall -qy randlab 2>/dev/null
	$(BIN)/python -m pip install -q $(FROM)
	@touch $@

.venv/build-tools: pyproject.toml | $(BIN)/python
	$(BIN)/python tools/requirements.py build >$@.txt
	$(BIN)/python -m pip install -q -r $@.txt
	@touch $@

# Each import of randlab then compiles what has changed.
.venv/editable: .venv/build-tools
	$(BIN)/python -m pip install -q --no-build-isolation --editable . \
		-Cbuild-dir=build/dev -Csetup-args=-Dlevels=$(LEVELS) -Csetup-args=-Dwarning_level=1
	@rm -f .venv/randlab
	@touch $@

# pip finds randlab already installed, and adds only the extra's packages.
.venv/with-%: $(INSTALLED)
	$(BIN)/python -m pip install -q 'randlab[$*]'
	@touch $@
