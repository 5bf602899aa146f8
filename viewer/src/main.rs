//! The `callout` program.

fn main() -> std::process::ExitCode {
    callout_commands::run(std::env::args_os()).into()
}
