//! Everything that goes to the terminal: results to standard output, the rest to standard error.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use callout_engine::{Rasteriser, Severity};
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

use super::remark::{self, Remark};
use super::{Failure, Status};

pub struct Console {
    verbose: bool,
    quiet: bool,
    bars: MultiProgress,
}

impl Console {
    pub fn new(verbose: bool, quiet: bool) -> Self {
        Self { verbose, quiet, bars: MultiProgress::new() }
    }

    pub fn is_verbose(&self) -> bool {
        self.verbose
    }

    /// Writes a result as it is. A reader that has gone away, as `head` does, is no failure.
    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        let written = self.bars.suspend(|| {
            let mut stdout = io::stdout().lock();
            stdout.write_all(bytes).and_then(|()| stdout.flush())
        });
        match written {
            Err(error) if !is_closed_pipe(&error) => {
                Err(Failure::new(format!("cannot write to standard output: {error}")))
            }
            _ => Ok(()),
        }
    }

    /// Writes a result for people. The lines may quote a file.
    pub fn print(&self, lines: impl IntoIterator<Item: AsRef<str>>) -> Result<(), Failure> {
        self.write(paragraph(lines).as_bytes())
    }

    pub fn print_json(&self, value: &impl Serialize) -> Result<(), Failure> {
        self.write(json(value)?.as_bytes())
    }

    /// The lines for a file's remarks, with repeats grouped unless `-v` asks for all.
    pub fn lines(
        &self,
        file: &Path,
        remarks: impl IntoIterator<Item: Into<Remark>>,
    ) -> Vec<String> {
        let remarks = remarks.into_iter().map(Into::into);
        let wanted =
            remarks.filter(|remark: &Remark| !self.quiet || remark.severity != Severity::Note);
        remark::lines(file, &wanted.collect::<Vec<_>>(), !self.verbose)
    }

    /// Tells of a file's problems on standard error.
    pub fn remark(&self, file: &Path, remarks: impl IntoIterator<Item: Into<Remark>>) {
        self.tell(self.lines(file, remarks));
    }

    pub fn fail(&self, failure: &Failure) -> Status {
        self.tell([failure.to_string()]);
        Status::Failed
    }

    /// A line that `-q` leaves out.
    pub fn say(&self, line: impl AsRef<str>) {
        self.tell((!self.quiet).then_some(line));
    }

    /// A line that only `-v` shows.
    pub fn detail(&self, line: impl AsRef<str>) {
        self.tell(self.verbose.then_some(line));
    }

    /// Names the renderer once it has drawn, since a GPU that fails hands over to the CPU.
    pub fn name_backend(&self, rasteriser: &Rasteriser) {
        if let Some(why) = rasteriser.gpu_failure() {
            self.say(format!("callout: note: the CPU drew instead, since {why}"));
        }
        self.detail(format!("backend: {}", rasteriser.description()));
    }

    /// A bar that counts files, shown only on a terminal.
    pub fn progress(&self, files: usize) -> ProgressBar {
        if self.quiet || files < 2 {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files, {eta} left");
        let bar = ProgressBar::new(files as u64).with_finish(ProgressFinish::AndClear);
        let bar = self.bars.add(bar.with_style(style.unwrap_or(ProgressStyle::default_bar())));
        bar.tick();
        bar
    }

    fn tell(&self, lines: impl IntoIterator<Item: AsRef<str>>) {
        // There is nowhere left to report that standard error has failed.
        let _ = self.bars.suspend(|| io::stderr().write_all(paragraph(lines).as_bytes()));
    }
}

fn is_closed_pipe(error: &io::Error) -> bool {
    const ERROR_PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == io::ErrorKind::BrokenPipe
        || (cfg!(windows) && error.raw_os_error() == Some(ERROR_PIPE_NOT_CONNECTED))
}

fn paragraph(lines: impl IntoIterator<Item: AsRef<str>>) -> String {
    lines.into_iter().map(|line| plain(line.as_ref()).into_owned() + "\n").collect()
}

/// Whether a character would steer a terminal, turn a line round, or spoil an XML file.
fn is_active(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Text on one line, with its control codes spelt out.
pub fn plain(text: &str) -> Cow<'_, str> {
    if !text.contains(is_active) {
        return text.into();
    }
    let spelt = |c: char| if is_active(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spelt).collect()
}

/// Indented JSON that is safe to show on a terminal.
pub fn json(value: &impl Serialize) -> Result<String, Failure> {
    let mut text = String::new();
    for character in serde_json::to_string_pretty(value).map_err(Failure::new)?.chars() {
        match character > '~' && is_active(character) {
            true => text += &format!("\\u{:04x}", u32::from(character)),
            false => text.push(character),
        }
    }
    Ok(text + "\n")
}

/// `1 file` or `2 files`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
