//! The built-in stroke lettering and the shapes of the named symbols.

mod grid;
mod shape_table;
mod sketch;

use std::sync::LazyLock;

use glam::{DVec2, dvec2};
use unicode_normalization::UnicodeNormalization;

use crate::geometry::Path;
use shape_table::{Name, ShapeTable, compose};
use sketch::Sketch;

/// The names of the pre-defined terminators.
pub const TERMINATORS: [&str; 14] = [
    "blanked arrow",
    "blanked box",
    "blanked dot",
    "blanked triangle",
    "dimension origin",
    "filled arrow",
    "filled box",
    "filled dot",
    "filled triangle",
    "integral symbol",
    "open arrow",
    "slash",
    "unfilled arrow",
    "unfilled triangle",
];

/// The names of the pre-defined point markers.
pub const MARKERS: [&str; 7] = ["asterisk", "circle", "dot", "plus", "square", "triangle", "x"];

/// The names of the pre-defined dimension and geometrical tolerance symbols.
const SYMBOLS: [&str; 35] = [
    "angularity",
    "arc length",
    "basic dimension",
    "blanked datum reference",
    "circular runout",
    "circularity",
    "concentricity",
    "conical taper",
    "counterbore",
    "countersink",
    "cylindricity",
    "datum target identification",
    "depth",
    "diameter",
    "filled datum reference",
    "flatness",
    "least material condition",
    "maximum material condition",
    "parallelism",
    "perpendicularity",
    "plus minus",
    "position",
    "profile of a line",
    "profile of a surface",
    "projected tolerance zone",
    "radius",
    "regardless of feature size",
    "slope",
    "spherical diameter",
    "spherical radius",
    "square",
    "straightness",
    "symmetry",
    "target point",
    "total runout",
];

/// The combining accents of the built-in lettering: the character, the name of its shape, and the
/// side of a letter that it goes on.
const ACCENTS: [(char, &str, &str); 17] = [
    ('\u{300}', "grave", "over"),
    ('\u{301}', "acute", "over"),
    ('\u{302}', "circumflex", "over"),
    ('\u{303}', "tilde", "over"),
    ('\u{304}', "macron", "over"),
    ('\u{305}', "macron", "over"),
    ('\u{306}', "breve", "over"),
    ('\u{307}', "dot_above", "over"),
    ('\u{308}', "diaeresis", "over"),
    ('\u{30a}', "ring", "over"),
    ('\u{30b}', "double_acute", "over"),
    ('\u{30c}', "caron", "over"),
    ('\u{323}', "dot_below", "under"),
    ('\u{326}', "comma_below", "under"),
    ('\u{327}', "cedilla", "under"),
    ('\u{328}', "ogonek", "under"),
    ('\u{331}', "macron_below", "under"),
];
const MOST_ACCENTS: usize = 3;

/// The clear space between two letters, in pen widths.
const GAP: f64 = 2.0;

static LETTERING: LazyLock<ShapeTable> =
    LazyLock::new(|| ShapeTable::new(&callout_assets::LETTERING));
static SHAPES: LazyLock<ShapeTable> =
    LazyLock::new(|| ShapeTable::new(&[callout_assets::TERMINATORS, callout_assets::MARKERS]));

/// The two lettering types of ISO 3098.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LetteringType {
    /// Narrow and light.
    A,
    /// Broader and heavier.
    B,
}

impl LetteringType {
    /// The width of a stroke, where capitals are 1 high.
    pub fn pen(self) -> f64 {
        match self {
            Self::A => 1.0 / 14.0,
            Self::B => 1.0 / 10.0,
        }
    }
}

/// A flat shape, painted in the order of its fields.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// Filled in the colour of the paper, to hide what is beneath.
    pub blank: Path,
    /// Solid under the non-zero rule.
    pub fill: Path,
    /// Centre lines, with round ends and joins. A contour of no length is a dot of the pen's width.
    pub stroke: Path,
}

/// A character or symbol. The ink of a capital reaches from the baseline, y = 0, to y = 1, and the
/// cell from x = 0 to `advance`, with half the gap between letters at each side.
#[derive(Clone, Debug, PartialEq)]
pub struct Letter {
    pub figure: Figure,
    pub advance: f64,
}

impl Letter {
    fn new(sketch: Sketch, lettering: LetteringType) -> Option<Self> {
        let (sketch, pen) = (sketch.in_type(lettering), lettering.pen());
        let [left, right] = sketch.cell?;
        let origin = dvec2(GAP / 2.0 + 0.5 - left, 0.5);
        let figure = sketch.placed(origin * pen, DVec2::splat(pen)).figure();
        Some(Self { figure, advance: (right - left + 1.0 + GAP) * pen })
    }
}

/// A character of the built-in lettering.
pub fn letter(character: char, lettering: LetteringType) -> Option<Letter> {
    Letter::new(LETTERING.sketch(Name::Character(character))?, lettering)
}

/// A shape that is given in the lettering's format, and may use the lettering's own.
pub fn drawn(statements: &str) -> Option<Figure> {
    Some(LETTERING.parse(statements, grid::Grid::Signs)?.figure())
}

/// A letter of the built-in lettering with combining accents, which stack outwards.
pub(crate) fn accented(grapheme: &str, lettering: LetteringType) -> Option<Letter> {
    let mut characters = grapheme.nfd();
    let base = characters.next()?;
    let accent =
        |mark| ACCENTS.iter().find(|(own, ..)| *own == mark).map(|&(_, name, side)| (name, side));
    let accents: Vec<_> = characters.take(MOST_ACCENTS + 1).map(accent).collect::<Option<_>>()?;
    let base = match base {
        _ if accents.len() > MOST_ACCENTS => return None,
        'i' if accents.iter().any(|(_, side)| *side == "over") => 'ı',
        'j' if accents.iter().any(|(_, side)| *side == "over") => 'ȷ',
        other => other,
    };
    let add = |sketch, (name, side)| compose(sketch, LETTERING.sketch(Name::Word(name))?, side);
    Letter::new(
        accents.into_iter().try_fold(LETTERING.sketch(Name::Character(base))?, add)?,
        lettering,
    )
}

/// A dimension, geometrical tolerance or surface condition symbol, by its lower-case name.
pub(crate) fn symbol(name: &str, lettering: LetteringType) -> Option<Letter> {
    Letter::new(named(&LETTERING, &SYMBOLS, name).or_else(|| surface_condition(name))?, lettering)
}

/// A terminator for a curve that arrives along the x axis from the left.
pub(crate) fn terminator(name: &str) -> Option<Figure> {
    Some(named(&SHAPES, &TERMINATORS, name)?.figure())
}

/// A point marker, 1 wide and centred on the origin.
pub(crate) fn marker(name: &str) -> Option<Figure> {
    Some(named(&SHAPES, &MARKERS, name)?.figure())
}

/// Looks a shape up only if it is among `names`, since a shape table also holds the parts that
/// shapes are made of.
fn named(shape_table: &ShapeTable, names: &[&str], name: &str) -> Option<Sketch> {
    names.contains(&name).then(|| shape_table.sketch(Name::new(&name.replace(' ', "_"))))?
}

/// A surface condition symbol. The three digits of its name are the process, the lay and "all
/// round".
fn surface_condition(name: &str) -> Option<Sketch> {
    let [process, lay, all_round] = <[u8; 3]>::try_from(name.as_bytes()).ok()?.map(char::from);
    let part = |kind: &str, digit: char| LETTERING.sketch(Name::Word(&format!("{kind}_{digit}")));
    let mut sketch = part("process", process)?;
    for (kind, digit) in [("lay", lay), ("all_round", all_round)] {
        if digit != '0' {
            sketch.add(part(kind, digit)?);
        }
    }
    Some(sketch)
}

#[cfg(test)]
mod tests;
