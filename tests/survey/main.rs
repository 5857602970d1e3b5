//! Surveys, through the library and the command line.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod one_fix;
