//! From files to a survey, through the library's reader.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod anchors;
mod common;
mod devices;
mod formats;
mod grouping;
mod json;
mod logs;
mod times;
mod walks;
mod workbooks;
