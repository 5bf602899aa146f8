//! Runs the package's pytest suite and stubtest on the extension that cargo has just built.

#[path = "../../tests/support/checkout.rs"]
mod support;

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::process::Command;

use support::root;

/// Runs Python with the package importable, and gives what it prints.
#[track_caller]
fn python(arguments: &[&str]) -> String {
    let site = tempfile::tempdir().unwrap();
    let package = site.path().join("callout");
    fs::create_dir(&package).unwrap();
    for entry in root().join("python/callout").read_dir().unwrap().map(Result::unwrap) {
        if entry.path().is_file() {
            fs::copy(entry.path(), package.join(entry.file_name())).unwrap();
        }
    }
    // Cargo puts the extension beside this program.
    let built = format!("{DLL_PREFIX}_native{DLL_SUFFIX}");
    let built = std::env::current_exe().unwrap().with_file_name(built);
    fs::copy(built, package.join("_native.abi3.so")).unwrap();

    let output = Command::new(root().join("target/tools/python/bin/python"))
        .args(arguments)
        .current_dir(site.path())
        .env("PYTHONPATH", site.path())
        .env("PYTHONDONTWRITEBYTECODE", "1")
        // An installed package names its plugin by an entry point.
        .env("PYTEST_PLUGINS", "callout.pytest_plugin")
        .output()
        .expect("tests/tools/install makes this Python");
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{printed}");
    printed
}

#[test]
fn python_passes_its_tests() {
    let tests = root().join("python/tests");
    let printed =
        python(&["-m", "pytest", "-q", "-p", "no:cacheprovider", tests.to_str().unwrap()]);
    assert!(printed.contains(" passed") && !printed.contains(" skipped"), "{printed}");
}

#[test]
fn python_has_the_names_and_signatures_of_its_stubs() {
    assert!(python(&["-m", "mypy.stubtest", "callout"]).starts_with("Success"));
}
