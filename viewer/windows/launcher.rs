//! `callout-viewer.exe`, which opens the window of the `callout.exe` beside it with no console.
//!
//! A program for Windows is marked as having a console or not. A shell waits only for one that has,
//! so `callout.exe` must, and shortcuts and file types start this one instead.

#![windows_subsystem = "windows"]

use std::env;
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let name = format!("callout{}", env::consts::EXE_SUFFIX);
    let program = env::current_exe().unwrap_or_default().with_file_name(&name);
    let mut command = Command::new(&program);
    command.arg("view").args(env::args_os().skip(1));
    #[cfg(windows)]
    {
        const DETACHED_PROCESS: u32 = 0x8;
        std::os::windows::process::CommandExt::creation_flags(&mut command, DETACHED_PROCESS);
    }
    let Err(error) = command.spawn() else { return ExitCode::SUCCESS };
    // Explorer runs a program from inside a zip by unpacking that one file alone.
    let advice =
        format!("If this is in a zip, extract all of it first: it needs {name} beside it.");
    rfd::MessageDialog::new()
        .set_level(rfd::MessageLevel::Error)
        .set_title("callout")
        .set_description(format!("{} cannot be started: {error}\n\n{advice}", program.display()))
        .show();
    ExitCode::from(2)
}
