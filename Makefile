# Tools go to a cache outside the checkout, so that every clone on a machine shares them.
export TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/rssi-locate
export PATH := $(TOOLS)/debian-rust:$(TOOLS)/bin:$(PATH)
# Looked up again for each command, since set-up may just have installed the browser.
WITH_CHROME = CHROME="$$(scripts/find-chrome)"
WASM = --target wasm32-unknown-unknown
# Older makes look simple commands up on the PATH they started with. A shell sees the new one.
SHELL := /usr/bin/env bash

.PHONY: run build test test-tools lint test-native test-wasm test-page test-embedded format bench dist

run: build
	@node scripts/serve.js

build:
	@scripts/setup build
	wasm-pack build --target web --mode no-install

test: lint test-native test-wasm test-page test-embedded

test-tools:
	@$(WITH_CHROME) scripts/setup test

lint: test-tools build
	cargo fmt --check
	cargo clippy --all-targets -- -D warnings
	cargo clippy --all-targets $(WASM) -- -D warnings
	npx eslint --max-warnings 0
	npx prettier --check --log-level warn .
	npx tsc --checkJs --strict -p www

test-native: test-tools
	cargo test

test-wasm: test-tools
	$(WITH_CHROME) scripts/test-wasm

test-page: test-tools build
	cargo build
	$(WITH_CHROME) npx playwright test -c tests/page

format: test-tools
	cargo fmt
	npx prettier --write --log-level warn .

test-embedded:
	@scripts/setup embedded
	scripts/check-embedded

bench: build
	@$(WITH_CHROME) scripts/setup bench
	$(WITH_CHROME) node benches/run.js

dist: build
	node scripts/dist.js
