//! Runs the scripts of `tests/tools`, with the packages that `tests/tools/install` installs.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::root;

fn installed(path: &str) -> PathBuf {
    let path = root().join("target/tools").join(path);
    assert!(path.exists(), "{} is missing: run tests/tools/install", path.display());
    path
}

/// A Python script, which may import the packages of `requirements.txt`.
pub fn python(script: &str) -> Command {
    let mut command = Command::new(installed("python/bin/python"));
    command.arg(root().join("tests/tools").join(script));
    command
}

/// A CommonJS script, which may `require` the packages of `package.json`.
pub fn node(script: &str) -> Command {
    let mut command = Command::new("node");
    command.env("NODE_PATH", installed("node/node_modules"));
    command.arg(root().join("tests/tools").join(script));
    command
}

/// The standard output of a command that must succeed and write nothing to standard error.
#[track_caller]
pub fn pipe(command: &mut Command, input: &[u8]) -> Vec<u8> {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|error| panic!("{command:?} is needed: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && errors.is_empty(), "{command:?}: {errors}");
    output.stdout
}
