//! What the reader of strokes costs: each job on the corpus's `pmi/`, against the same without it.

use std::fs;
use std::hint::black_box;

use callout_engine::{Backend, Document, OpenOptions, Preset};

use crate::files::write_png;
use crate::timing::{in_turn, rounds};
use crate::{Outcome, Result, corpus};

/// The work of `info --json`.
pub fn info() -> Result<Outcome> {
    with_and_without(|document| Ok(black_box(serde_json::to_vec(&document.report())).map(drop)?))
}

pub fn pictures() -> Result<Outcome> {
    with_and_without(|document| write_png(document, Backend::Cpu))
}

fn with_and_without(job: fn(&Document) -> Result<()>) -> Result<Outcome> {
    let folder = corpus("pmi/simple_sign.stp")?.with_file_name("");
    let files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    let time = |options: OpenOptions| {
        rounds(|_| files.iter().try_for_each(|file| job(&options.open(file)?)))
    };
    let options = || OpenOptions::new().preset(Preset::NEWEST);
    let timings = in_turn(|| Ok([time(options())?, time(options().without_reading_strokes())?]))?;
    Ok(Outcome::against("the same with no strokes read", timings))
}
