//! Makes the templates of the stroke reader. `assets/templates/make` runs it.
//!
//! Each character of each font is varied in width, slant and weight. The features of all these are
//! projected onto the axes along which characters differ most and their variations least, and each
//! character's examples are thinned to a few templates.

mod axes;
mod fonts;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../../tests/support/random.rs"]
mod random;
mod thinning;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;

use callout_core::geometry::Path;
use callout_core::lettering::Figure;
use callout_core::parallel::*;
use callout_core::reading::features::{Drawing, Edge, FEATURES};
use callout_core::reading::templates::{AXES, FORMAT, STEPS};
use glam::dvec2;
use random::Random;

/// The features of each example, by character.
type Examples = BTreeMap<char, Vec<Vec<f64>>>;

/// A 1 whose flag is level would be a 7 if it were slanted.
fn is_like_seven(character: char, figure: &Figure) -> bool {
    let bounds = figure.fill.bounds().union(figure.stroke.bounds());
    let corner = bounds.min.with_y(bounds.max.y);
    let mut segments = figure.fill.segments().chain(figure.stroke.segments());
    character == '1' && segments.any(|it| it.end().distance(corner) < 0.1 * bounds.size().y)
}

/// A figure as some other font might have it. The first variation is the figure itself.
fn varied(character: char, figure: &Figure, variation: usize, random: &mut Random) -> Vec<f64> {
    let is_stroked = !figure.stroke.is_empty();
    let is_letter = character.is_alphanumeric() || "()[]%&+±⌀/".contains(character);
    let (mut width, mut slant, mut pen, mut tolerance) = (1.0, 0.0, 0.1, 0.003);
    if variation > 0 {
        // Plotter fonts are stretched much further than outline fonts are.
        let most = if !is_letter {
            0.15
        } else if is_stroked {
            0.55
        } else {
            0.36
        };
        width = random.between(-most, most).exp();
        slant = if is_letter && !is_like_seven(character, figure) && variation % 4 == 3 {
            random.between(0.17, 0.29)
        } else {
            0.0
        };
        pen = random.between(0.06, 0.16);
        tolerance = random.between(0.0, 1.0).powi(2) * if is_stroked { 0.05 } else { 0.02 } + 0.003;
    }
    let size = figure.fill.bounds().union(figure.stroke.bounds()).size().y;
    let edges = |path: &Path| -> Vec<Edge> {
        let contours = path.flatten(tolerance * size);
        let edges = contours.iter().flat_map(|it| it.points.array_windows());
        edges.map(|ends| ends.map(|it| dvec2(it.x * width + it.y * slant, it.y))).collect()
    };
    let mut drawing = Drawing { stroked: edges(&figure.stroke), filled: edges(&figure.fill) };
    if !is_stroked && variation % 4 == 2 {
        (drawing.stroked, pen) = (drawing.filled.clone(), pen / 4.0);
    }
    drawing.features(pen).map(f64::from).to_vec()
}

fn examples(glyphs: &[(char, Figure)]) -> Examples {
    let varied = glyphs.par_iter().enumerate().map(|(index, (character, figure))| {
        // Few fonts are of single strokes, and few have the signs, so those are varied more often.
        let count = if figure.stroke.is_empty() && character.is_ascii() { 8 } else { 32 };
        let mut random = Random(index as u64);
        let own = (0..count).map(|variation| varied(*character, figure, variation, &mut random));
        (*character, Vec::from_iter(own))
    });
    let mut examples = Examples::new();
    for (character, own) in varied.collect::<Vec<_>>() {
        examples.entry(character).or_default().extend(own);
    }
    examples
}

/// A mistake costs most in a digit, so digits have the most templates.
fn share_of(character: char) -> usize {
    match character {
        '0'..='9' | '⌀' => 26,
        'A'..='Z' => 15,
        'a'..='z' | '↧' | '↗' | '⌰' => 11,
        _ => 7,
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [output, variants, files @ ..] = &arguments[..] else {
        return Err("usage: templates OUTPUT VARIANTS FONT...".into());
    };
    let mut glyphs = fonts::own(&fs::read_to_string(variants)?)?;
    for file in files {
        let read = if file.ends_with(".jhf") { fonts::hershey } else { fonts::outlines };
        glyphs.extend(read(&fs::read(file)?).ok_or_else(|| format!("{file} is no font"))?);
    }
    let examples = examples(&glyphs);
    let (mean, axes) = axes::discriminating(&examples);

    let mut bytes = vec![FORMAT];
    let scale_of = |axis: &[f64]| axis.iter().fold(0.0, |most: f64, it| most.max(it.abs())) / 127.0;
    bytes.extend(axes.iter().flat_map(|axis| (scale_of(axis) as f32).to_le_bytes()));
    for axis in &axes {
        bytes.extend(axis.iter().map(|it| (it / scale_of(axis)).round() as i8 as u8));
    }
    bytes.extend(mean.iter().flat_map(|&it| (it as f32).to_le_bytes()));
    let mut count = 0;
    for (&character, own) in &examples {
        let places = Vec::from_iter(own.iter().map(|it| axes::project(it, &mean, &axes)));
        for template in thinning::centres(&places, share_of(character)) {
            bytes.extend((character as u16).to_le_bytes());
            bytes.extend(template.iter().map(|it| (it * f64::from(STEPS)).round() as i8 as u8));
            count += 1;
        }
    }
    fs::write(output, &bytes)?;
    let characters = examples.len();
    println!(
        "{count} templates of {characters} characters, from {FEATURES} features on {AXES} axes"
    );
    Ok(())
}
