//! Invisible text over the drawn glyphs, so that any lettering can be searched and copied.

use callout_core::geometry::Rect;
use callout_core::sorting::Sorting;
use glam::{DAffine2, DVec2};
use unicode_bidi::{BidiClass, bidi_class};

/// The height of capitals in ems, as in most fonts. Readers judge gaps and lines by the em.
pub(super) const CAP_HEIGHT: f64 = 0.7;
/// The least em, in millimetres. Text seen edge on has no height, and can still be found.
const LEAST_EM: f64 = 0.05;

/// The widest that a space may be, in ems.
const WIDEST_SPACE: f64 = 0.5;

/// Where one character is drawn.
#[derive(Clone, Copy)]
pub(super) struct PlacedCharacter {
    pub character: char,
    /// The map to the page from the glyph's units, in which capitals are one high.
    pub to_page: DAffine2,
    pub advance: f64,
}

/// One straight line of invisible text, laid over drawn glyphs.
pub(super) struct SearchableLine {
    /// The characters in visual order, from which PDF readers work out the reading order.
    pub text: String,
    /// The characters in reading order, if that differs from `text`.
    pub logical: Option<String>,
    /// The start of the baseline.
    pub origin: DVec2,
    /// A unit vector along the baseline.
    pub direction: DVec2,
    /// The font size, in millimetres.
    pub em: f64,
    /// The advance of each character, in ems.
    pub advances: Vec<f64>,
}

impl SearchableLine {
    /// A line that covers the characters in their order. Text that is mirrored, or that runs down
    /// or to the left, gets a turned line, which every reader takes for one phrase.
    pub fn over(cells: &[PlacedCharacter]) -> Option<Self> {
        let written = |cells: &[PlacedCharacter]| {
            printable(&String::from_iter(cells.iter().map(|it| it.character)))
        };
        let (logical, cells) = (written(cells), &as_seen(cells));
        let (first, last) = (cells.first()?, cells.last()?);
        let run = last.to_page.translation - first.to_page.translation;
        let axes = [first.to_page.x_axis, first.to_page.y_axis].map(DVec2::normalize_or_zero);
        // Narrow and wide characters are centred on a column, so its ends are not quite in line.
        let axis =
            axes.into_iter().rev().max_by(|a, b| a.dot(run).abs().total_cmp(&b.dot(run).abs()))?;
        let direction = (if axis.dot(run) < 0.0 { -axis } else { axis }).normalize_or(DVec2::X);

        let to_line = DAffine2::from_cols(direction, direction.perp(), DVec2::ZERO).inverse();
        let place = |cell: &PlacedCharacter| {
            let to_line = to_line * cell.to_page;
            let centre = to_line.transform_point2(DVec2::new(cell.advance, 1.0) / 2.0);
            let half = (to_line.x_axis * cell.advance).abs().max(to_line.y_axis.abs()) / 2.0;
            Rect { min: centre - half, max: centre + half }
        };
        let places: Vec<Rect> = cells.iter().map(place).collect();
        let whole = places.iter().copied().fold(Rect::EMPTY, Rect::union);
        let em = (whole.size().y / CAP_HEIGHT).max(LEAST_EM);
        let starts = || places.iter().map(|place| place.min.x).chain([whole.max.x]);
        let advances = starts().zip(starts().skip(1)).map(|(from, to)| ((to - from) / em).max(0.1));
        let mut advances: Vec<f64> = advances.collect();
        // A wide space reads as the gap between two columns, so the letter before takes the excess.
        for space in (1..cells.len()).filter(|&place| cells[place].character == ' ') {
            let excess = (advances[space] - WIDEST_SPACE).max(0.0);
            advances[space - 1] += excess;
            advances[space] -= excess;
        }
        let text = written(cells);
        Some(Self {
            logical: Some(logical).filter(|logical| *logical != text),
            text,
            origin: direction * places[0].min.x + direction.perp() * whole.max.y,
            direction,
            em,
            advances,
        })
    }
}

/// The characters in visual order. Each cluster's width is shared among its characters, and a row
/// that has right-to-left text is sorted from left to right.
fn as_seen(cells: &[PlacedCharacter]) -> Vec<PlacedCharacter> {
    let is_leftwards =
        |cell: &PlacedCharacter| matches!(bidi_class(cell.character), BidiClass::R | BidiClass::AL);
    let mut seen = Vec::with_capacity(cells.len());
    for cluster in cells.chunk_by(|_, next| next.advance == 0.0) {
        let (count, advance) = (cluster.len(), cluster[0].advance / cluster.len() as f64);
        seen.extend(cluster.iter().enumerate().map(
            |(place, &PlacedCharacter { character, .. })| {
                let place = if is_leftwards(&cluster[0]) { count - 1 - place } else { place };
                let shift = DAffine2::from_translation(DVec2::X * advance * place as f64);
                PlacedCharacter { character, to_page: cluster[0].to_page * shift, advance }
            },
        ));
    }
    if let Some(first) = cells.iter().find(|cell| is_leftwards(cell)) {
        let into_first = first.to_page.inverse();
        let place = |cell: &PlacedCharacter| into_first.transform_point2(cell.to_page.translation);
        if seen.iter().all(|cell| place(cell).y.abs() < 0.5) {
            seen.order_by(|a, b| place(a).x.total_cmp(&place(b).x));
        }
    }
    seen
}

/// The text with replacements for the characters that XML forbids or that a terminal would obey.
pub(super) fn printable(text: &str) -> String {
    let safe = |character: char| match character {
        '\t' | '\n' | '\r' => ' ',
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(safe).collect()
}
