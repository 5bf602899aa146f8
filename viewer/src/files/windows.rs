//! Where Windows' files differ: names that mean something else, and files that are held open.

use std::io::{self, ErrorKind};
use std::path::{Component, Path};
use std::time::Duration;

/// Refuses a path that Windows would take for a device, a stream inside a file, or another name.
/// What was written there would be lost.
pub fn check_name(path: &Path) -> io::Result<()> {
    let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
    match names.filter_map(|name| fault_of(&name.as_os_str().to_string_lossy())).next() {
        Some(fault) => Err(io::Error::new(ErrorKind::InvalidFilename, fault)),
        None => Ok(()),
    }
}

fn fault_of(name: &str) -> Option<String> {
    let stem = name.split('.').next().unwrap_or_default().trim_end_matches(' ').to_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    let is_port = port.is_some_and(|it| it.chars().count() == 1 && "123456789¹²³".contains(it));
    if is_port || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&&*stem) {
        return Some(format!("Windows keeps the name {stem} for a device, with any extension"));
    }
    if let Some(sign) = name.chars().find(|&sign| sign < ' ' || "<>:\"|?*".contains(sign)) {
        return Some(format!("Windows allows no {sign:?} in a name"));
    }
    name.ends_with(['.', ' ']).then(|| "Windows allows no dot or space at the end of a name".into())
}

/// Whether the path is a device's own name, which is meant as one.
pub fn is_device(path: &Path) -> bool {
    path.as_os_str().eq_ignore_ascii_case("NUL") || path.to_string_lossy().starts_with(r"\\.\pipe\")
}

/// Tries for a second, since virus scanners and indexers hold each new file for a moment.
pub fn when_free(mut rename: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const ERROR_ACCESS_DENIED: i32 = 5;
    const ERROR_SHARING_VIOLATION: i32 = 32;
    for pause in [10, 30, 120, 240, 600, 0] {
        match rename() {
            Err(error)
                if matches!(
                    error.raw_os_error(),
                    Some(ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION)
                ) =>
            {
                std::thread::sleep(Duration::from_millis(pause));
            }
            result => return result,
        }
    }
    // Windows gives either code for a file that is held, and the first for a protected one too.
    let why = "it is open in another program, or protected; close it there, or choose another name";
    Err(io::Error::new(ErrorKind::PermissionDenied, why))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn devices_streams_and_trimmed_names_are_refused() {
        let refused = ["nul.png", "Aux", "con .a.csv", "COM1.pdf", "lpt².png", "prn/a.png"];
        for path in refused.into_iter().chain(["part:b.png", "a?.png", "out./a.png", "a.png "]) {
            assert!(check_name(Path::new(path)).is_err(), "{path}");
        }
        for path in ["../null.png", "./console.png", "com10.png", "com12.png", "a.con", "図面.png"]
        {
            assert!(check_name(Path::new(path)).is_ok(), "{path}");
        }
    }

    #[test]
    fn a_file_that_is_held_for_a_moment_is_waited_for() {
        let mut answers = [Err(32), Err(5), Ok(()), Err(2)].into_iter();
        let mut rename = || answers.next().unwrap().map_err(io::Error::from_raw_os_error);
        assert!(when_free(&mut rename).is_ok());
        assert_eq!(when_free(&mut rename).unwrap_err().raw_os_error(), Some(2));
    }
}
