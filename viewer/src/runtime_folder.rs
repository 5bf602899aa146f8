//! Keeps Mesa quiet where there is no `XDG_RUNTIME_DIR`, as in most containers.
//!
//! Mesa's Vulkan layer for choosing a device looks for a Wayland compositor, and libwayland prints
//! an error if that variable is not set. wgpu cannot be told to leave Wayland alone, and a running
//! program cannot safely change its own environment. So the program starts itself again.

use std::env;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

const VARIABLE: &str = "XDG_RUNTIME_DIR";
/// Nothing can be found or made below it, so it means the same as none.
const NOWHERE: &str = "/dev/null";

/// Returns only if there is no need to start again, or no way.
pub fn provide() {
    let is_set = env::var_os(VARIABLE).is_some_and(|folder| Path::new(&folder).is_absolute());
    let may_load_vulkan = || {
        env::args_os().any(|word| word == "gpu" || word == "--backend=gpu")
            || ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"]
                .iter()
                .any(|node| Path::new(node).exists())
    };
    if !is_set
        && may_load_vulkan()
        && let Ok(program) = env::current_exe()
    {
        let mut words = env::args_os();
        let name = words.next().unwrap_or_default();
        _ = Command::new(program).arg0(name).args(words).env(VARIABLE, NOWHERE).exec();
    }
}
