# Tools go to a cache outside the checkout, so that every clone on a machine shares them.
export TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/rssi-locate
export PATH := $(TOOLS)/debian-rust:$(TOOLS)/bin:$(PATH)
# Looked up again for each command, since set-up may just have installed the browser.
WITH_CHROME = CHROME="$$(scripts/find-chrome)"
WASM = --target wasm32-unknown-unknown
WASM_PACK = wasm-pack build --target web --mode no-install
PYTHON_BIN = $(TOOLS)/python/bin
SOURCES := Cargo.toml Cargo.lock .cargo/config.toml $(shell find src scenarios -type f)
# Older makes look simple commands up on the PATH they started with. A shell sees the new one.
SHELL := /usr/bin/env bash

.PHONY: run build dist package bench format check-tools run-tools build-tools test-tools python-tools
.PHONY: check test lint lint-native lint-wasm lint-js lint-python lint-types
.PHONY: test-native test-wasm test-page test-embedded test-mosquitto test-packages
.DELETE_ON_ERROR:

run: target/run/pkg/rssi_locate_bg.wasm
	@ln -sf ../../index.html ../../www target/run
	@node scripts/serve.js target/run

build: pkg/rssi_locate_bg.wasm

dist: build target/web-explore/rssi_locate_bg.wasm
	node scripts/dist.js

package: target/web-api/rssi_locate_bg.wasm
	node scripts/package.js

pkg/rssi_locate_bg.wasm: $(SOURCES) | build-tools
	$(WASM_PACK)

# Kept apart from pkg/, so that it is never taken for a release.
target/run/pkg/rssi_locate_bg.wasm: $(SOURCES) | run-tools
	$(WASM_PACK) --out-dir $(@D) --profile quick --no-opt --no-pack

# A build with one of the features web-explore and web-api.
target/web-%/rssi_locate_bg.wasm: $(SOURCES) | build-tools
	$(WASM_PACK) --out-dir $(@D) . --no-default-features --features web-$*

check-tools run-tools build-tools python-tools:
	@scripts/setup $(@:-tools=)

test-tools:
	@$(WITH_CHROME) scripts/setup test

check:
	@MAKE="$(MAKE)" scripts/stages lint-native test-native

# The quick stages come first, so that most failures show early.
test:
	@MAKE="$(MAKE)" scripts/stages test-tools lint-js lint-python lint-native lint-wasm test-native test-mosquitto \
	  dist lint-types test-wasm test-page test-embedded

lint: lint-js lint-python lint-native lint-wasm lint-types

lint-native: check-tools
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --features bench-hooks -- -D warnings

lint-wasm: test-tools
	cargo clippy --all-targets --features bench-hooks $(WASM) -- -D warnings

lint-js: build-tools
	npx eslint --max-warnings 0
	npx prettier --check --log-level warn .

lint-python: python-tools
	"$(PYTHON_BIN)/ruff" check
	"$(PYTHON_BIN)/ruff" format --check
	"$(PYTHON_BIN)/mypy"

lint-types: build
	npx tsc --checkJs --strict -p www

test-native: check-tools
	cargo test

# Starts a broker of its own, on loopback.
test-mosquitto: check-tools
	@scripts/setup mosquitto
	cargo test --test track -- --ignored mosquitto

test-wasm: test-tools
	$(WITH_CHROME) scripts/test-wasm

test-page: test-tools dist
	cargo build
	$(WITH_CHROME) SITE=dist npx playwright test -c tests/page

test-embedded:
	@scripts/setup embedded
	scripts/check-embedded

# Builds everything several times over, so it is not part of `test`.
test-packages: test-tools package
	$(WITH_CHROME) node scripts/check-packages.js

bench: dist
	@$(WITH_CHROME) scripts/setup bench
	$(WITH_CHROME) node benches/run.js

format: test-tools python-tools
	cargo fmt --all
	"$(PYTHON_BIN)/ruff" format
	npx prettier --write --log-level warn .
