//! Fonts that no template was made from. `tests/tools/install` installs them.

use std::collections::HashMap;
use std::fs;

use callout_core::geometry::Path;
use callout_core::text::glyph_outline;
use glam::{DAffine3, DVec3, dvec3};

const OUTLINES: [&str; 14] = [
    "truetype/osifont/osifont.ttf",
    "truetype/clear-sans/ClearSans-Regular.ttf",
    "truetype/clear-sans/ClearSans-Bold.ttf",
    "truetype/clear-sans/ClearSans-Italic.ttf",
    "truetype/opendin/OSP-DIN.ttf",
    "opentype/cantarell/Cantarell-Light.otf",
    "opentype/cantarell/Cantarell-ExtraBold.otf",
    "truetype/karla/Karla-Regular.otf",
    "truetype/oxygen/Oxygen-Sans.ttf",
    "truetype/oxygen/OxygenMono-Regular.ttf",
    "truetype/vlgothic/VL-PGothic-Regular.ttf",
    "truetype/tlwg/Loma.ttf",
    "truetype/tlwg/Loma-BoldOblique.ttf",
    "opentype/ipafont-gothic/ipag.ttf",
];
/// LibreCAD's fonts of single strokes.
const STROKES: [&str; 4] = ["iso", "iso3098", "iso3098_i", "lc_opengost-ar"];

pub struct Font {
    pub name: &'static str,
    pub is_stroked: bool,
    /// Each with its advance. Digits are 1 high, and stand on y = 0.
    pub glyphs: HashMap<char, (Path, f64)>,
}

pub fn all() -> Vec<Font> {
    OUTLINES.map(outlines).into_iter().chain(STROKES.map(strokes)).collect()
}

fn scaled(name: &'static str, is_stroked: bool, mut glyphs: HashMap<char, (Path, f64)>) -> Font {
    let four = glyphs[&'4'].0.bounds();
    let scale = 1.0 / four.size().y;
    let place = DAffine3::from_scale(DVec3::splat(scale))
        * DAffine3::from_translation(-four.min.y * DVec3::Y);
    for (path, advance) in glyphs.values_mut() {
        (*path, *advance) = (path.clone().transformed(&place), *advance * scale);
    }
    Font { name, is_stroked, glyphs }
}

fn outlines(name: &'static str) -> Font {
    let bytes = fs::read(format!("/usr/share/fonts/{name}")).expect(name);
    let face = ttf_parser::Face::parse(&bytes, 0).unwrap();
    let glyphs = (' '..='ÿ').filter_map(|character| {
        let glyph = face.glyph_index(character)?;
        let path = glyph_outline(&face, glyph).unwrap_or_default();
        Some((character, (path, face.glyph_hor_advance(glyph)?.into())))
    });
    scaled(name, false, glyphs.collect())
}

/// A glyph is `[code]` and then lines of points `x,y`, where `,A` adds the bulge of an arc.
/// `Ccode` copies an earlier glyph.
fn strokes(name: &'static str) -> Font {
    let text = fs::read_to_string(format!("/usr/share/librecad/fonts/{name}.lff")).expect(name);
    let mut glyphs = HashMap::from([(' ', (Path::new(), 6.0))]);
    let mut drawn = HashMap::new();
    for block in text.split("\n[").skip(1) {
        let code = u32::from_str_radix(block.split(']').next().unwrap(), 16);
        let Some(character) =
            code.ok().filter(|code| (33..256).contains(code)).and_then(char::from_u32)
        else {
            continue;
        };
        let mut path = Path::new();
        for code in block
            .lines()
            .filter_map(|line| u32::from_str_radix(line.strip_prefix('C')?.trim(), 16).ok())
        {
            path.append(drawn.get(&code).unwrap_or(&Path::new()));
        }
        for line in
            block.lines().skip(1).filter(|line| line.contains(';') && !line.starts_with('#'))
        {
            for (place, point) in line.split(';').enumerate() {
                let numbers = Vec::from_iter(
                    point.split(',').map(|it| it.trim_matches(['A', '\r']).parse::<f64>().unwrap()),
                );
                let (from, to) =
                    (path.pen().unwrap_or_default(), dvec3(numbers[0], numbers[1], 0.0));
                match numbers.get(2).filter(|&&bulge| bulge != 0.0) {
                    _ if place == 0 => path.move_to(to),
                    None => path.line_to(to),
                    Some(bulge) => {
                        let centre = from.midpoint(to)
                            + DVec3::Z.cross(to - from) * (1.0 / bulge - bulge) / 4.0;
                        path.arc(
                            centre,
                            from - centre,
                            DVec3::Z.cross(from - centre),
                            0.0,
                            4.0 * bulge.atan(),
                        )
                    }
                };
            }
        }
        drawn.insert(character as u32, path.clone());
        let bounds = path.bounds();
        if !bounds.is_empty() {
            let path =
                path.transformed(&DAffine3::from_translation((1.25 - bounds.min.x) * DVec3::X));
            glyphs.insert(character, (path, bounds.size().x + 2.5));
        }
    }
    scaled(name, true, glyphs)
}
