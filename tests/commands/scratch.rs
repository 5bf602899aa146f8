//! A scratch folder in which to run the program as a user would.

#![allow(dead_code, reason = "some of it serves tests that run only on Unix")]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use callout_engine::Picture;

/// Set by `packaging/test` to a script that runs the Windows program under Wine.
const WINDOWS_PROGRAM: &str = "CALLOUT_WINDOWS_PROGRAM";

pub fn program() -> PathBuf {
    std::env::var_os(WINDOWS_PROGRAM).unwrap_or(env!("CARGO_BIN_EXE_callout").into()).into()
}

/// Whether the program under test is Windows'.
pub fn is_windows() -> bool {
    cfg!(windows) || std::env::var_os(WINDOWS_PROGRAM).is_some()
}

/// A sheet of 100 by 50 mm, with the note `DRILL 36` at 50, 35 and a red dashed line along y = 10.
pub const NOTE: &str = include_str!("note.stp");

/// An assembly of one block at two places, which its header describes.
pub const BLOCKS: &str = include_str!("blocks.stp");

/// An assembly whose one component is in `blocks.stp`.
pub const KIT: &str = include_str!("kit.stp");

/// The note with some of its text replaced.
pub fn note_with(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(NOTE.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "the fixture has no {old}");
        text.replace(old, new)
    })
}

/// The text of one of the built-in samples.
pub fn sample(name: &str) -> &'static str {
    let sample = callout_samples::ALL.iter().find(|sample| sample.name == name).unwrap();
    str::from_utf8(sample.bytes).unwrap()
}

pub struct Scratch(tempfile::TempDir);

pub struct Run {
    pub status: Option<i32>,
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> Picture {
        Picture::read_png(&self.read(name)).unwrap()
    }

    /// Every file below a folder, hidden ones too, by its path within it.
    pub fn contents(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in self.path(folder).read_dir().unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            let path = format!("{folder}/{name}");
            if entry.path().is_dir() {
                files.extend(
                    self.contents(&path)
                        .into_iter()
                        .map(|(own, bytes)| (format!("{name}/{own}"), bytes)),
                );
            } else {
                files.insert(name, self.read(&path));
            }
        }
        files
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        self.contents(folder).into_keys().collect()
    }

    pub fn command(&self, program: impl AsRef<Path>, words: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(words.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Runs callout with some words, and checks its status.
    #[track_caller]
    pub fn run(&self, words: &str, status: i32) -> Run {
        Run::of(&mut self.command(program(), words)).ended(status)
    }

    /// Runs a shell script in which `callout` is the program.
    pub fn shell(&self, script: &str) -> Run {
        let script = format!("callout() {{ \"$0\" \"$@\"; }}; {script}");
        Run::of(self.command("sh", "-c").arg(script).arg(program()))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let [stdout, stderr] = [&output.stdout, &output.stderr]
            .map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        Self { status: output.status.code(), bytes: output.stdout, stdout, stderr }
    }

    #[track_caller]
    pub fn ended(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Checks that standard output has some text.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in:\n{}", self.stdout);
        self
    }

    /// Checks that standard error has some text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in:\n{}", self.stderr);
        self
    }
}
