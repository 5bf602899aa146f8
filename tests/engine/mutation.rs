//! No damage to a sound file makes anything between its bytes and its picture panic or hang.
//!
//! `CALLOUT_MUTATIONS=100..5000` tries those seeds instead, on the corpus as well as the samples.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use callout_engine::{
    Appearance, Backend, InstanceId, OpenOptions, Preset, Rasteriser, Severity, Viewport,
};

use crate::fixture::portable;
use crate::support::random::Random;
use crate::support::{CORPUS_FOLDERS, corpus_files};

const SEEDS: Range<u64> = 0..40;
/// Hundreds of times what a case takes.
const HANG: Duration = Duration::from_secs(60);

const NUMBERS: [&str; 14] = [
    "0.",
    "-1.",
    "1",
    "2",
    "33",
    "1.E-7",
    "1.E-300",
    "5.E-324",
    "1.E6",
    "1.E15",
    "-1.E39",
    "1.E308",
    "1.E999",
    "4294967296",
];
const STRINGS: [&str; 5] = ["''", "' '", r"'\X\0A\X\00'", r"'\X2\0301202E\X0\'", r"'\X2\D8'"];
const ANYTHING: [&str; 8] = ["$", "*", "()", ".F.", ".UP.", "#999999999", "'", "(("];

/// Changes one parameter in each of some instances. Every kind of instance is as likely as any other.
fn mutated(text: &str, random: &mut Random) -> String {
    let mut statements: Vec<String> = text.split_inclusive(';').map(String::from).collect();
    let (mut kinds, mut kind_of) = (BTreeMap::<String, Vec<_>>::new(), BTreeMap::new());
    for (place, statement) in statements.iter().enumerate() {
        if let Some((id, body)) = statement.split_once('=').filter(|_| statement.contains('(')) {
            let kind: String = body.chars().filter(char::is_ascii_uppercase).collect();
            kinds.entry(kind.clone()).or_default().push((place, id.trim().to_owned()));
            kind_of.insert(id.trim().to_owned(), kind);
        }
    }
    let groups: Vec<_> = kinds.values().collect();
    for _ in 0..1 << random.below(7) {
        let group = *random.pick(&groups);
        let (place, own_id) = random.pick(group);
        let statement = &mut statements[*place];
        let ends: Vec<_> = statement.match_indices(['(', ',', ')']).map(|(at, _)| at).collect();
        let spans = ends.windows(2).map(|pair| pair[0] + 1..pair[1]);
        let values: Vec<_> = spans
            .filter(|span| !span.is_empty() && !statement[span.end..].starts_with('('))
            .collect();
        let Some(span) = values.get(random.below(values.len().max(1))).cloned() else { continue };
        let old = statement[span.clone()].trim();
        let new = match (random.below(8), old.chars().next()) {
            (0, _) => random.pick(&ANYTHING).to_string(),
            (1, _) => format!("{old},{old}"),
            (2, Some('#')) => own_id.clone(),
            (way, Some('#')) => {
                let alike = kind_of.get(old).filter(|_| way > 3).map(|kind| &kinds[kind]);
                let group = alike.unwrap_or(*random.pick(&groups));
                random.pick(group).1.clone()
            }
            (_, Some('\'')) => random.pick(&STRINGS).to_string(),
            _ => random.pick(&NUMBERS).to_string(),
        };
        statement.replace_range(span, &new);
    }
    statements.concat()
}

fn draw(options: &OpenOptions, text: String) {
    let Ok(document) = options.read(text) else { return };
    document.check();
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap();
    for view in document.views().iter().take(3) {
        let scene = document.scene(view);
        let viewport = Viewport::fitting(scene.camera(), scene.bounds(), [200, 150]);
        rasteriser.render(&scene, &viewport, &Appearance::default()).unwrap();
    }
}

#[test]
fn no_mutation_panics_or_hangs() {
    let mut originals: Vec<_> =
        callout_samples::ALL.iter().map(|sample| sample.bytes.to_vec()).collect();
    let seeds = std::env::var("CALLOUT_MUTATIONS").map_or(SEEDS, |range| {
        let real = corpus_files(CORPUS_FOLDERS).into_iter().map(|path| fs::read(path).unwrap());
        originals = real
            .filter(|bytes| bytes.len() < 300_000)
            .chain([&originals[..]; 8].concat())
            .collect();
        let (start, end) = range.split_once("..").expect("a range such as 100..5000");
        start.parse().unwrap()..end.parse().unwrap()
    });
    let options = portable();
    let mut failures = Vec::new();
    for seed in seeds {
        let original = String::from_utf8_lossy(&originals[seed as usize % originals.len()]);
        let text = mutated(&original, &mut Random(seed));
        let (done, outcome) = mpsc::channel();
        // The later preset meshes the part, removes hidden lines and lays out semantic PMI.
        let preset = [Preset::V0_1, Preset::NEWEST][seed as usize / originals.len() % 2];
        let (options, copy) = (options.clone().preset(preset), text.clone());
        let case = thread::Builder::new().name(format!("seed {seed}"));
        case.spawn(move || {
            draw(&options, copy);
            done.send(())
        })
        .unwrap();
        if let Err(cause) = outcome.recv_timeout(HANG) {
            let path = format!("{}/mutation-{seed}.stp", env!("CARGO_TARGET_TMPDIR"));
            fs::write(&path, text).unwrap();
            assert!(cause != mpsc::RecvTimeoutError::Timeout, "{path} hangs");
            failures.push(path);
        }
    }
    assert!(failures.is_empty(), "these panic: {failures:#?}");
}

/// Stroking a line 1e15 mm wide once took all memory.
#[test]
fn an_absurd_line_width_is_replaced_with_a_warning() {
    let file = "ISO-10303-21;HEADER;ENDSEC;DATA;#1=DRAUGHTING_MODEL('',(#2),#3);
        #2=ANNOTATION_CURVE_OCCURRENCE('',(#4),#6);#3=GEOMETRIC_REPRESENTATION_CONTEXT('','',2);
        #4=PRESENTATION_STYLE_ASSIGNMENT((#5));#5=CURVE_STYLE('',$,POSITIVE_LENGTH_MEASURE(1.E15),$);
        #6=POLYLINE('',(#7,#8));#7=CARTESIAN_POINT('',(0.,0.));#8=CARTESIAN_POINT('',(9.,9.));
        ENDSEC;END-ISO-10303-21;";
    let options = portable();
    let diagnostics = options.read(file).unwrap().report().diagnostics;
    assert!(
        diagnostics
            .iter()
            .any(|it| it.severity == Severity::Warning && it.id == Some(InstanceId(5)))
    );
    draw(&options, file.into());
}
