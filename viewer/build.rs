//! Gives the Windows program its manifest, so that a double click opens no console window.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=windows.manifest");
    if env::var("CARGO_CFG_TARGET_ENV").as_deref() == Ok("msvc") {
        let folder = env!("CARGO_MANIFEST_DIR");
        println!("cargo::rustc-link-arg-bins=/MANIFEST:EMBED");
        println!("cargo::rustc-link-arg-bins=/MANIFESTINPUT:{folder}/windows.manifest");
    }
}
