//! Names the shared library in itself, so that programs find it by name and not by where it was built.

fn main() {
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("macos") => {
            println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libcallout.dylib")
        }
        Ok("linux" | "freebsd") => {
            println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libcallout.so")
        }
        _ => {}
    }
    println!("cargo::rerun-if-changed=build.rs");
}
