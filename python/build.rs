//! Lets the extension leave Python's symbols undefined on macOS, when cargo builds it without maturin.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
