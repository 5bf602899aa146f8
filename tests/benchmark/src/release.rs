//! Callout 0.1 as a peer: its own benchmark, which `tests/bench` builds from its commit.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde::Deserialize;

use crate::{Result, Skipped, corpus_folder, root};

#[derive(Deserialize)]
pub struct Row {
    pub ms: f64,
    pub peer_ms: f64,
}

fn folder() -> PathBuf {
    root().join("target/tools/callout-0.1")
}

pub fn program() -> Result<PathBuf> {
    let missing = || Skipped("the checkout lacks the commit of callout 0.1".into()).into();
    Some(folder().join("benchmark")).filter(|path| path.is_file()).ok_or_else(missing)
}

/// Runs one of its cases now.
pub fn run(case: &str) -> Result<Row> {
    let mut command = Command::new(program()?);
    command.arg(case).env("CALLOUT_CORPUS", corpus_folder()).stdout(Stdio::null());
    if !command.status()?.success() {
        return Err("the benchmark of callout 0.1 failed".into());
    }
    let rows: Vec<Row> =
        serde_json::from_slice(&std::fs::read(folder().join("target/bench.json"))?)?;
    Ok(rows.into_iter().next().ok_or_else(|| Skipped("callout 0.1 skipped it".into()))?)
}
