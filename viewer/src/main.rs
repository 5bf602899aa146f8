//! The `callout` program.

#[cfg(target_os = "linux")]
mod runtime_folder;

fn main() -> std::process::ExitCode {
    #[cfg(target_os = "linux")]
    runtime_folder::provide();
    callout_commands::run(std::env::args_os()).into()
}
