//! Tests of the library through its public interface. They run natively and in the browser.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

mod bound;
mod common;
mod descent;
mod exact;
mod properties;
mod reader;
mod trials;
