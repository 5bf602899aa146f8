//! The Python package against the library that it is made of.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use callout_engine::{Appearance, Backend, OpenOptions, Preset, Rasteriser};

use crate::timing::{Timing, in_turn};
use crate::{Outcome, Result, SIZE, Skipped, root, scratch};

const TURNS: usize = 10;

/// Opens, draws and saves a file, best of ten on each side. Python's start is left out.
pub fn against_rust(file: &Path) -> Result<Outcome> {
    let (folder, output) = (root().join("target/tools/wheel"), scratch("bench.png")?);
    let python = folder.join("bin/python");
    let ran = |command: &mut Command| command.status().is_ok_and(|it| it.success());
    let install =
        ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--force-reinstall"];
    if !ran(Command::new("python3").args(["-m", "venv"]).arg(&folder))
        || !ran(Command::new(&python).args(install).arg(root().join("python")))
    {
        return Err(Skipped("the Python package could not be built".into()).into());
    }

    let from_python = || -> Result<Vec<f64>> {
        let mut command = Command::new(&python);
        command.arg(root().join("tests/benchmark/draw.py")).args([file, &output]);
        let printed = command
            .args([SIZE[0] as usize, SIZE[1] as usize, TURNS].map(|n| n.to_string()))
            .output()?;
        let times = String::from_utf8(printed.stdout)?
            .lines()
            .map(str::parse)
            .collect::<std::result::Result<Vec<_>, _>>()?;
        (times.len() == TURNS)
            .then_some(times)
            .ok_or(String::from_utf8_lossy(&printed.stderr).into())
    };
    let rasteriser = Rasteriser::new(Backend::Auto)?;
    let from_rust = |_| -> Result<f64> {
        let start = Instant::now();
        let document = OpenOptions::new().preset(Preset::NEWEST).open(file)?;
        let scene = document.scene(document.default_view());
        let picture = rasteriser.render(
            &scene,
            &scene.viewport(SIZE),
            &Appearance::on(scene.background()),
        )?;
        let (mut bytes, mut saved) = (Vec::new(), File::create(&output)?);
        picture.write_png(&mut bytes, None)?;
        // Python's `save` also waits for the disk.
        saved.write_all(&bytes).and_then(|()| saved.sync_data())?;
        drop((picture, scene, document));
        Ok(start.elapsed().as_secs_f64() * 1e3)
    };
    let best = |times: Vec<f64>| Timing {
        first: times[0],
        median: times.iter().copied().fold(f64::INFINITY, f64::min),
        worst: times.iter().copied().fold(0.0, f64::max),
    };
    let pass =
        || Ok([best(from_python()?), best((0..TURNS).map(from_rust).collect::<Result<_>>()?)]);
    Ok(Outcome::against("the same from Rust; each the best of ten", in_turn(pass)?))
}
