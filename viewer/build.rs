//! Gives the program the web viewer, if that is built, and on Windows its icon, version and manifest.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    if env::var_os("CARGO_CFG_WINDOWS").is_some() {
        // The main thread gets Linux's 8 MB, which the limits on nesting are made for.
        let is_msvc = env::var("CARGO_CFG_TARGET_ENV").as_deref() == Ok("msvc");
        let stack = if is_msvc { "/STACK:" } else { "-Wl,--stack," };
        println!("cargo::rustc-link-arg-bins={stack}{}", 8 << 20);
        for program in ["callout", "callout-viewer"] {
            // The program works without them, and `cargo check` should need no resource compiler.
            if let Err(error) = link_resources(program) {
                println!("cargo::warning={program}.exe gets no icon, version or manifest: {error}");
            }
        }
    }

    // Cargo takes a missing path for one that is always changed, so its nearest folder is watched.
    let template = Path::new("../web/dist/standalone.html");
    if let Some(watched) = template.ancestors().take(3).find(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", watched.display());
    }
    let copy = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("standalone.html");
    fs::write(copy, if template.exists() { fs::read(template)? } else { Vec::new() })
}

fn link_resources(program: &str) -> io::Result<()> {
    let (icon, manifest) = ("icon/callout.ico", "windows/callout.manifest");
    println!("cargo::rerun-if-changed={icon}\ncargo::rerun-if-changed={manifest}");
    winresource::WindowsResource::new()
        .set_icon(icon)
        .set_manifest_file(manifest)
        .set("OriginalFilename", &format!("{program}.exe"))
        .set("Comments", env!("CARGO_PKG_DESCRIPTION"))
        .set("LegalCopyright", &format!("Licensed under {}", env!("CARGO_PKG_LICENSE")))
        .compile_for(program)
}
