//! From files to a survey, through the library's reader.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod anchors;
mod command;
mod common;
mod devices;
mod formats;
mod grouping;
mod identity;
mod json;
mod levels;
mod logs;
mod merged;
mod messages;
mod positions;
mod shapes;
mod site;
mod text;
mod times;
mod walks;
mod workbooks;
mod zones;
