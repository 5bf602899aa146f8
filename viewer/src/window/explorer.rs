//! A start from Windows' Explorer, where nobody reads a console.

#![allow(unsafe_code, reason = "calls to Windows")]

use std::io::{self, IsTerminal};
use std::os::windows::io::AsRawHandle;

use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

/// Runs the window. Where no shell or pipe would show its failure, a message box does.
pub fn attend(window: impl FnOnce() -> Result<(), String>) -> Result<(), String> {
    if !close_own_console() && !io::stderr().as_raw_handle().is_null() {
        return window();
    }
    // Not from a panic hook: a box would run the window's event loop inside its own handler.
    let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(window));
    let result = result.unwrap_or_else(|panic| {
        let why = panic.downcast_ref::<String>().map(String::as_str);
        let why = why.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is known");
        Err(format!("it met a fault of its own: {why}"))
    });
    result.inspect_err(|why| {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("callout")
            .set_description(format!("callout has to close, because {why}."))
            .show();
    })
}

/// Closes the console that Windows before 11 24H2 makes for a double click. Says whether it did.
fn close_own_console() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the buffer has the length given, and `FreeConsole` takes nothing. Rust's standard
    // streams ask for their handles at each use, and discard what goes to a closed one.
    unsafe {
        io::stderr().is_terminal()
            && GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1
            && FreeConsole() != 0
    }
}
