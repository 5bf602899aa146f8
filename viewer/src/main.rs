//! The `callout` program.

mod commands;
mod window;

fn main() -> std::process::ExitCode {
    commands::run(std::env::args_os().collect()).into()
}
