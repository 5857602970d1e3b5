//! Surveys, through the library and the command line.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod adapting;
mod any_bytes;
mod calibration;
mod coordinates;
mod faults;
mod field_work;
mod files;
mod logs;
mod model_file;
mod one_fix;
mod output;
mod radio_map;
mod several;
mod shadowed;
mod site;
mod strays;
mod svg;
mod tags;
mod verdicts;
