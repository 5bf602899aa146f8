//! Draws the default view of a STEP file: `png FILE OUT.png`.

use std::fs::{self, File};

use callout_engine::{Appearance, Backend, Document, Rasteriser};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [input, output] = &arguments[..] else { return Err("usage: png FILE OUT.png".into()) };

    let document = Document::from_bytes(fs::read(input)?)?;
    let scene = document.scene(document.default_view());
    let (viewport, paper) = (scene.viewport([1600, 1200]), Appearance::on(scene.background()));
    let picture = Rasteriser::new(Backend::Auto)?.render(&scene, &viewport, &paper)?;
    picture.write_png(File::create(output)?, None)?;

    for problem in scene.diagnostics() {
        eprintln!("{}: {}", problem.severity, problem.message.escape_debug());
    }
    Ok(())
}
