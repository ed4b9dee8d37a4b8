# Every target sets up what it needs in .venv.
PYTHON ?= python3
# What to install: this folder, or an sdist or a wheel made from it.
FROM ?= .

BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)
SOURCES := $(shell find src randlab -type f ! -name '*.pyc') meson.build meson.options pyproject.toml

.PHONY: demo test test-long test-sanitized lint docs bench clean

demo: .venv/randlab
	$(BIN)/python examples/coxian_queue.py
	$(BIN)/randlab bench

test: .venv/with-test
	$(BIN)/python -m pytest -q -n auto

test-long: .venv/with-test
	$(BIN)/python -m pytest -q -n auto -m long -rP

# GCC on Linux. Python is not instrumented, so the sanitizer's library is loaded first.
test-sanitized: .venv/with-test
	rm -rf build/sanitized
	$(BIN)/python -m pip install -q --no-deps --target build/sanitized . \
		-Csetup-args=-Db_sanitize=address,undefined -Csetup-args=-Db_lundef=false
	PYTHONPATH=$(CURDIR)/build/sanitized \
		LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) libstdc++.so.6" \
		ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:allocator_may_return_null=1 \
		UBSAN_OPTIONS=halt_on_error=1 \
		$(BIN)/python -m pytest -q -n auto tests/simd tests/engines tests/sampler tests/compat

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $$(find src -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')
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
	@echo "Compiling randlab. This takes two or three minutes."
	$(BIN)/python -m pip uninstall -qy randlab 2>/dev/null
	$(BIN)/python -m pip install -q $(FROM)
	@touch $@

# pip finds randlab already installed, and adds only the extra's packages.
.venv/with-%: .venv/randlab
	$(BIN)/python -m pip install -q 'randlab[$*]'
	@touch $@
