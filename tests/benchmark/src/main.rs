//! Times callout against its peers. docs/performance.md describes the cases.

mod files;
mod frames;
mod notes;
mod occt;
mod peer;
mod python;
mod reading;
mod release;
mod screen;
mod solids;
mod timing;
mod window;

use std::path::{Path, PathBuf};

use callout_engine::gpu::Detail::{Exact, Moving};
use serde::Serialize;

use frames::Frames;
use notes::{Sheet, Style};
use timing::Timing;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SIZE: [u32; 2] = [1920, 1080];
const SHEET: &str = "sxf/D0LS004Z.P21";
const LARGEST_PMI: &str = "pmi/nist_ctc_02_asme1_ap203.stp";

/// Callout's timing, and a peer's in the same run.
struct Outcome {
    ours: Timing,
    peer: String,
    peer_ms: f64,
}

impl Outcome {
    fn against(peer: impl Into<String>, [ours, theirs]: [Timing; 2]) -> Self {
        Self { ours, peer: peer.into(), peer_ms: theirs.median }
    }
}

/// A line of target/bench.json.
#[derive(Serialize)]
struct Row {
    case: &'static str,
    ms: f64,
    worst_ms: f64,
    first_ms: f64,
    peer: String,
    peer_ms: f64,
}

type Case = (&'static str, fn(&mut Frames) -> Result<Outcome>);

const CASES: &[Case] = &[
    ("cpu/500", |frames| frames.notes(500, None)),
    ("cpu/10000", |frames| frames.notes(10_000, None)),
    ("cpu/100000", |frames| frames.notes(100_000, None)),
    ("cpu/D0LS004Z", |frames| frames.drawing(&corpus(SHEET)?, None)),
    ("exact/500", |frames| frames.notes(500, Some(Exact))),
    ("exact/10000", |frames| frames.beside_release(10_000)),
    ("exact/100000", |frames| frames.beside_release(100_000)),
    ("moving/10000", |frames| frames.notes(10_000, Some(Moving))),
    ("moving/100000", |frames| frames.notes(100_000, Some(Moving))),
    ("exact/D0LS004Z", |frames| frames.drawing(&corpus(SHEET)?, Some(Exact))),
    ("lettering/500", |frames| frames.styled("lettering/500", Style::Lettering)),
    ("mirrored/500", |frames| frames.styled("mirrored/500", Style::MirroredAndSlanted)),
    ("ideographs/500", |frames| frames.styled("ideographs/500", Style::Ideographs)),
    ("dashes/500", |frames| frames.styled("dashes/500", Style::Dashed)),
    ("hatches/500", |frames| frames.styled("hatches/500", Style::Hatched)),
    ("inks/10000", |frames| frames.inks(10_000)),
    ("tangle/2560", |frames| frames.tangle(2560)),
    ("window/100000", |frames| window::latency(frames, 100_000, false)),
    ("rest/100000", |frames| window::latency(frames, 100_000, true)),
    ("turning/nist_ctc_02", |frames| window::turning(frames, &corpus(LARGEST_PMI)?)),
    ("edit/1000", |frames| frames.edits(1_000)),
    ("edit/100000", |frames| frames.edits(100_000)),
    ("load/D0LS004Z", |_| files::load(&corpus(SHEET)?)),
    ("png/D0LS004Z", |_| files::png(&corpus(SHEET)?)),
    ("sfc/D0LS004Z", |_| files::twins(&corpus("sxf/D0LS004Z.SFC")?, &corpus(SHEET)?)),
    ("python/D0LS004Z", |_| python::against_rust(&corpus(SHEET)?)),
    ("growth/100000", |_| files::growth(Sheet::plain(100_000))),
    ("growth/1000000", |_| files::growth(Sheet::plain(1_000_000))),
    ("zoomed/1000000", |frames| frames.zoomed(1_000_000)),
    ("strokes/info", |_| reading::info()),
    ("strokes/png", |_| reading::pictures()),
    ("mesh/corpus", |_| solids::mesh()),
    ("web/800", |_| solids::in_node(&[800.0, 600.0])),
    ("web/1920", |_| solids::in_node(&[])),
    ("mesh/100", |_| solids::instances(100)),
    ("hidden-line/corpus", |_| solids::hidden_lines()),
    ("hidden-line/100", |_| solids::components(100)),
];

/// A case cannot be run here. It is not a failure.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Skipped(String);

fn main() -> Result<()> {
    let filters: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, file] = &filters[..]
        && flag == files::CHILD_FLAG
    {
        return files::child(Path::new(file));
    }
    let names = |filter: &str, case: &str| case == filter || case.split('/').any(|p| p == filter);
    if let Some(filter) = filters.iter().find(|f| !CASES.iter().any(|case| names(f, case.0))) {
        let cases: Vec<&str> = CASES.iter().map(|case| case.0).collect();
        return Err(format!("no case is called {filter}; there are {}", cases.join(", ")).into());
    }
    let chosen = |case: &&Case| filters.is_empty() || filters.iter().any(|f| names(f, case.0));

    let mut frames = Frames::new()?;
    println!("{}, {} cores", frames.adapter(), std::thread::available_parallelism()?);
    println!(
        "Times are in ms. Callout's are the median, the slowest, and the first with nothing cached.\n\
         Speed is the other's median over callout's, so above 1 callout is the faster."
    );
    let heads = ["median", "slowest", "first", "other", "speed"];
    let heads = heads.map(|head| format!("{head:>11}"));
    println!("{:20}{}  what the other is", "case", heads.concat());
    let mut rows = Vec::new();
    for &(case, run) in CASES.iter().filter(chosen) {
        match run(&mut frames) {
            Ok(Outcome { ours: Timing { first, median, worst }, peer, peer_ms }) => {
                let times = [median, worst, first, peer_ms].map(|ms| format!("{ms:11.2}")).concat();
                println!("{case:20}{times}{:10.2}x  {peer}", peer_ms / median);
                rows.push(Row {
                    case,
                    ms: median,
                    worst_ms: worst,
                    first_ms: first,
                    peer,
                    peer_ms,
                });
            }
            Err(error) if error.is::<Skipped>() => println!("{case:20}skipped: {error}"),
            Err(error) => return Err(format!("{case}: {error}").into()),
        }
    }
    Ok(std::fs::write(scratch("bench.json")?, serde_json::to_string_pretty(&rows)? + "\n")?)
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A place for a file in target/.
fn scratch(name: &str) -> Result<PathBuf> {
    let folder = root().join("target");
    std::fs::create_dir_all(&folder)?;
    Ok(folder.join(name))
}

fn corpus_folder() -> PathBuf {
    std::env::var_os("CALLOUT_CORPUS")
        .map_or_else(|| root().join("../shared/corpus"), PathBuf::from)
}

fn corpus(name: &str) -> Result<PathBuf> {
    let path = corpus_folder().join(name);
    let missing = || Skipped(format!("no {name}; CALLOUT_CORPUS names the corpus")).into();
    Some(path).filter(|path| path.is_file()).ok_or_else(missing)
}
