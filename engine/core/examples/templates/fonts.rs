//! The glyphs that templates are made of, each with the character that it is a template of.

use callout_core::geometry::Path;
use callout_core::lettering::{self, Figure, LetteringType};
use callout_core::reading::templates::NO_CHARACTER;
use callout_core::text::glyph_outline;
use glam::dvec3;

type Glyphs = Vec<(char, Figure)>;

/// Points, dashes and the like are told by their size and place instead.
const CHARACTERS: &str =
    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghıȷklmnopqrstuvwxyzß()[]/+±%&#<>*@Øµ";
const SIGNS: &str = "⌀□⌴⌵↧⌲↔⏥⌭⌒⌓∠⟂∥⌖◎⌯↗⌰ⒺⒻⓁⓂⓅⓈⓉⓊ";
const TERMINATORS: [&str; 6] = [
    "fill ○",
    "fill □",
    "fill △ scale 0.4,1",
    "fill ▽ scale 0.4,1",
    "fill ▷ scale 2.5,1",
    "fill ◁ scale 2.5,1",
];

/// Characters that differ only in size and place share their templates.
fn shared(character: char) -> char {
    match character {
        'c' | 'o' | 's' | 'v' | 'w' | 'x' | 'z' => character.to_ascii_uppercase(),
        'Ø' => '⌀',
        _ => character,
    }
}

/// A bare stem is an I, a 1 or an l, which only its neighbours can tell.
fn labelled(character: char, figure: Figure) -> (char, Figure) {
    let is_simple = |path: &Path| {
        path.segment_count() <= 6 && path.bounds().size().x < 0.35 * path.bounds().size().y
    };
    let is_stem = match figure.stroke.is_empty() {
        true => is_simple(&figure.fill),
        false => figure.stroke.bounds().size().x < 1e-6,
    };
    (if is_stem && "1Ilı".contains(character) { '|' } else { shared(character) }, figure)
}

/// callout's lettering, and the other forms in the file of variants.
pub fn own(variants: &str) -> Result<Glyphs, String> {
    let mut glyphs = Glyphs::new();
    for character in CHARACTERS.chars().chain(SIGNS.chars()) {
        for kind in [LetteringType::A, LetteringType::B] {
            let letter = lettering::letter(character, kind).ok_or(format!("no {character}"))?;
            glyphs.push(labelled(character, letter.figure));
        }
    }
    let lines = variants.lines().filter(|line| !line.starts_with("//"));
    let lines = lines.filter_map(|line| Some((line.chars().next()?, line.split_once(" = ")?.1)));
    for (character, statements) in lines.chain(TERMINATORS.map(|it| (NO_CHARACTER, it))) {
        glyphs.push((character, lettering::drawn(statements).ok_or(format!("bad: {statements}"))?));
    }
    Ok(glyphs)
}

/// A TrueType or OpenType font.
pub fn outlines(bytes: &[u8]) -> Option<Glyphs> {
    let face = ttf_parser::Face::parse(bytes, 0).ok()?;
    let glyphs = CHARACTERS.chars().chain("⌀⟂∥∠◎↔".chars()).filter_map(|character| {
        let fill = glyph_outline(&face, face.glyph_index(character)?)?;
        Some(labelled(character, Figure { fill, ..Figure::default() }))
    });
    Some(glyphs.collect())
}

/// A Hershey font in James Hurt's format: a line for each ASCII character, with a letter for each
/// coordinate.
pub fn hershey(bytes: &[u8]) -> Option<Glyphs> {
    let mut glyphs = Glyphs::new();
    for (character, line) in (' '..='~').zip(str::from_utf8(bytes).ok()?.lines()) {
        let pairs = line.as_bytes().get(10..)?.as_chunks::<2>().0;
        let mut stroke = Path::new();
        for points in pairs.split(|pair| pair == b" R") {
            let points = points.iter().map(|&[x, y]| dvec3(x.into(), -f64::from(y), 0.0));
            stroke.append(&Path::polyline(points));
        }
        if CHARACTERS.contains(character) {
            glyphs.push(labelled(character, Figure { stroke, ..Figure::default() }));
        }
    }
    Some(glyphs)
}
