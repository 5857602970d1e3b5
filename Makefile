# Tools go to a cache outside the checkout, so that every clone on a machine shares them.
export TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/rssi-locate
export PATH := $(TOOLS)/debian-rust:$(TOOLS)/bin:$(PATH)
# Looked up again for each command, since set-up may just have installed the browser.
WITH_CHROME = CHROME="$$(scripts/find-chrome)"
WASM = --target wasm32-unknown-unknown
WASM_PACK = wasm-pack build --target web --mode no-install
SOURCES := Cargo.toml Cargo.lock .cargo/config.toml $(shell find src scenarios -type f)
# Older makes look simple commands up on the PATH they started with. A shell sees the new one.
SHELL := /usr/bin/env bash

.PHONY: run build dist package bench format build-tools test-tools
.PHONY: test lint test-native test-wasm test-page test-embedded test-mosquitto test-packages
.DELETE_ON_ERROR:

run: dist
	@node scripts/serve.js dist

build: pkg/rssi_locate_bg.wasm

dist: build target/web-explore/rssi_locate_bg.wasm
	node scripts/dist.js

package: target/web-api/rssi_locate_bg.wasm
	node scripts/package.js

pkg/rssi_locate_bg.wasm: $(SOURCES) | build-tools
	$(WASM_PACK)

# A build with one of the features web-explore and web-api.
target/%/rssi_locate_bg.wasm: $(SOURCES) | build-tools
	$(WASM_PACK) --out-dir $(@D) . --no-default-features --features $*

build-tools:
	@scripts/setup build

test-tools:
	@$(WITH_CHROME) scripts/setup test

test: lint test-native test-mosquitto test-wasm test-page test-embedded

lint: test-tools build
	cargo fmt --check
	cargo clippy --all-targets --features bench-hooks -- -D warnings
	cargo clippy --all-targets --features bench-hooks $(WASM) -- -D warnings
	cd benches/native && cargo fmt --check && cargo clippy -- -D warnings
	npx eslint --max-warnings 0
	npx prettier --check --log-level warn .
	npx tsc --checkJs --strict -p www

test-native: test-tools
	cargo test

# Starts a broker of its own, on loopback.
test-mosquitto: build-tools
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

format: test-tools
	cargo fmt
	npx prettier --write --log-level warn .
