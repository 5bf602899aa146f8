//! The cases that start from a file.

use std::fs::{self, File};
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use callout_engine::{Appearance, Backend, Document, Rasteriser, Viewport};

use crate::notes::Sheet;
use crate::timing::{Timing, in_turn, rounds};
use crate::{Outcome, Result, SIZE, release, scratch};

/// Makes the benchmark open and render one file, so that its memory can be measured.
pub const CHILD_FLAG: &str = "--child";

pub fn load(file: &Path) -> Result<Outcome> {
    let bytes = fs::read(file)?;
    against_parse(&bytes, |_| {
        let document = Document::from_bytes(&bytes[..])?;
        black_box(document.scene(document.default_view()));
        Ok(())
    })
}

pub fn png(file: &Path) -> Result<Outcome> {
    against_parse(&fs::read(file)?, |_| write_png(&Document::open(file)?, Backend::Auto))
}

/// From a file to a PNG, against the same from its Part 21 twin.
pub fn twins(sfc: &Path, twin: &Path) -> Result<Outcome> {
    let time = |file| rounds(|_| write_png(&Document::open(file)?, Backend::Auto));
    Ok(Outcome::against("its Part 21 twin", in_turn(|| Ok([time(sfc)?, time(twin)?]))?))
}

fn against_parse(bytes: &[u8], ours: impl Fn(usize) -> Result<()>) -> Result<Outcome> {
    let peer = |_| Ok(black_box(step_io::parser::parse(bytes)).map(drop)?);
    Ok(Outcome::against("step-io's parse", in_turn(|| Ok([rounds(&ours)?, rounds(peer)?]))?))
}

pub fn write_png(document: &Document, backend: Backend) -> Result<()> {
    let scene = document.scene(document.default_view());
    let bounds = scene.bounds();
    let size = bounds.size() / bounds.size().max_element() * f64::from(SIZE[0]);
    let viewport = Viewport::fitting(scene.camera(), bounds, [size.x as u32, size.y as u32]);
    let picture = Rasteriser::new(backend)?.render(&scene, &viewport, &Appearance::default())?;
    let mut output = BufWriter::new(File::create(scratch("bench.png")?)?);
    picture.write_png(&mut output, None)?;
    Ok(output.flush()?)
}

/// From a file to a PNG on the CPU, as a whole process.
pub fn growth(sheet: Sheet) -> Result<Outcome> {
    let (programs, file) = ([std::env::current_exe()?, release::program()?], scratch("bench.stp")?);
    fs::write(&file, sheet.file())?;
    let mut memory = <[String; 2]>::default();
    let mut run = |side: usize| -> Result<Timing> {
        let start = Instant::now();
        let output = Command::new(&programs[side]).arg(CHILD_FLAG).arg(&file).output()?;
        let ms = start.elapsed().as_secs_f64() * 1e3;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        memory[side] = String::from_utf8(output.stdout)?;
        Ok(Timing { first: ms, median: ms, worst: ms })
    };
    let mut pass = || Ok([run(0)?, run(1)?]);
    let timings = if sheet.count > 100_000 { pass() } else { in_turn(pass) }?;
    let ([ours, theirs], megabytes) = (memory, fs::metadata(&file)?.len() >> 20);
    fs::remove_file(file)?;
    Ok(Outcome::against(format!("callout 0.1{theirs}; ours: file {megabytes} MB{ours}"), timings))
}

pub fn child(file: &Path) -> Result<()> {
    write_png(&Sheet::plain(0).open(fs::read(file)?)?, Backend::Cpu)?;
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        print!(", peak memory {} MB", peak.trim_end_matches("kB").trim().parse::<u64>()? >> 10);
    }
    Ok(())
}
