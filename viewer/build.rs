//! Gives the program the web viewer, if that is built, and on Windows its manifest.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    // With this manifest, a double click opens no console window.
    println!("cargo::rerun-if-changed=windows.manifest");
    if env::var("CARGO_CFG_TARGET_ENV").as_deref() == Ok("msvc") {
        let folder = env!("CARGO_MANIFEST_DIR");
        println!("cargo::rustc-link-arg-bins=/MANIFEST:EMBED");
        println!("cargo::rustc-link-arg-bins=/MANIFESTINPUT:{folder}/windows.manifest");
    }

    // Cargo takes a missing path for one that is always changed, so its nearest folder is watched.
    let template = Path::new("../web/dist/standalone.html");
    if let Some(watched) = template.ancestors().take(3).find(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", watched.display());
    }
    let copy = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("standalone.html");
    fs::write(copy, if template.exists() { fs::read(template)? } else { Vec::new() })
}
