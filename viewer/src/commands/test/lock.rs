//! Keeps two runs from changing one baseline folder at once.
//!
//! The system releases the lock however a run ends, and nothing of it stays in the folder.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::commands::{Console, Failure};

const RETRY: Duration = Duration::from_millis(100);

pub struct Lock {
    file: Option<File>,
    /// The folder, if it was made for the lock. It goes again if the run leaves it empty.
    made: Option<PathBuf>,
}

impl Lock {
    /// The lock, if the folder is there and no other run has it.
    pub fn if_free(folder: &Path) -> Option<Self> {
        Some(Self { file: Some(take(folder).ok()?), made: None })
    }

    /// Makes the folder if need be, and waits until no other run has it.
    pub fn wait(folder: &Path, console: &Console) -> Result<Self, Failure> {
        let (name, mut has_waited) = (folder.display(), false);
        loop {
            let made = (!folder.exists()).then(|| folder.to_owned());
            crate::files::check_name(folder)
                .and_then(|()| fs::create_dir_all(folder))
                .map_err(|error| Failure::at(folder, format!("cannot be written: {error}")))?;
            match take(folder) {
                Ok(file) => return Ok(Self { file: Some(file), made }),
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                Err(error) => {
                    console.say(format!(
                        "callout: note: {name} cannot be locked ({error}), so run one update at a time"
                    ));
                    return Ok(Self { file: None, made });
                }
            }
            if !std::mem::replace(&mut has_waited, true) {
                console.say(format!("callout: note: waiting for another run that updates {name}"));
            }
            std::thread::sleep(RETRY);
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        drop(self.file.take());
        if let Some(folder) = &self.made {
            let _ = fs::remove_dir(folder);
        }
    }
}

/// Fails with [`ErrorKind::WouldBlock`] if another run has the lock.
#[cfg(not(windows))]
fn take(folder: &Path) -> io::Result<File> {
    let file = File::open(folder)?;
    file.try_lock()?;
    Ok(file)
}

/// Windows locks no folder. A file that is opened unshared does as well, and goes when it is closed.
#[cfg(windows)]
fn take(folder: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;

    const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const ERROR_SHARING_VIOLATION: i32 = 32;
    let mut options = File::options();
    options.write(true).create(true).truncate(true).share_mode(0);
    let file = options.custom_flags(FILE_FLAG_DELETE_ON_CLOSE).open(folder.join(".callout-lock"));
    file.map_err(|error| match error.raw_os_error() {
        Some(ERROR_SHARING_VIOLATION) => ErrorKind::WouldBlock.into(),
        _ => error,
    })
}
