//! The `rssi-locate` command.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    rssi_locate::cli::main()
}

#[cfg(target_arch = "wasm32")]
fn main() {}
