//! Finds the spaces of a line, and puts dots with the letters that they belong to.

use super::figure::{Figure, Form};
use super::lines::{Glyph, Line};
use super::median;
use super::placing::{RAISED_DOT, STEM};

/// What lies between two glyphs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    None,
    Space,
    /// The two overlap, or are digits too far apart for one number and too close for two.
    Doubtful,
}

/// A character with a dot over it, and what the two are.
const DOTTED: [(char, char); 16] = [
    ('ı', 'i'),
    ('ȷ', 'j'),
    ('.', ':'),
    (',', ';'),
    ('a', 'ä'),
    ('o', 'ö'),
    ('u', 'ü'),
    ('A', 'Ä'),
    ('O', 'Ö'),
    ('U', 'Ü'),
    ('ä', 'ä'),
    ('ö', 'ö'),
    ('ü', 'ü'),
    ('Ä', 'Ä'),
    ('Ö', 'Ö'),
    ('Ü', 'Ü'),
];

/// Makes one glyph of those that stand over one another, as in `i`, `:` and `=`, and of two ticks.
pub fn compose(line: &mut Line, all: &[Figure]) {
    let (size, glyphs) = (line.band.size, &mut line.glyphs);
    let mut place = 0;
    while let Some(own) = glyphs.get(place) {
        let bounds = own.piece.bounds;
        let beside = [place.wrapping_sub(1), place + 1].into_iter();
        let composed = beside.filter_map(|other| {
            let (base, under) = (glyphs.get(other)?, glyphs[other].piece.bounds);
            let is_over = bounds.min.y >= under.max.y
                && (under.min.x - 0.08 * size..under.max.x + 0.2 * size)
                    .contains(&bounds.centre().x);
            let dotted = |choice: &(char, f32)| DOTTED.iter().find(|it| it.0 == choice.0);
            let made = match (own.character(), base.character()) {
                (RAISED_DOT, '0') if under.inflated(-0.1 * size).contains(bounds.centre()) => '0',
                (RAISED_DOT | '°', _) if is_over && own.piece.size() < 0.3 * size => {
                    let (plain, made) = *base.choices.iter().take(3).find_map(dotted)?;
                    // A point of no size over a capital marks where its text is anchored.
                    Some(made).filter(|_| {
                        plain.is_lowercase()
                            || own.piece.size() > 0.01 * size
                            || !plain.is_alphabetic()
                    })?
                }
                ('+', '-' | '_') if is_over => '±',
                ('/', '0' | 'O' | 'o')
                    if bounds.centre().distance(under.centre()) < 0.12 * size
                        && bounds.size().y >= under.size().y =>
                {
                    '⌀'
                }
                ('-', '-') if is_over => '=',
                ('\'', '\'') if super::lines::gap(bounds, under) < 0.25 * size => '"',
                _ => return None,
            };
            Some((other, made))
        });
        if let Some((other, made)) = composed.clone().next() {
            let figures = own.piece.figures.clone();
            glyphs[other].piece.figures.extend(figures);
            glyphs[other].choices = vec![(made, 0.0)];
            glyphs.remove(place);
            continue;
        }
        if own.character() == RAISED_DOT && own.piece.size() < 0.01 * size {
            glyphs.remove(place);
            continue;
        }
        // In a font of single strokes, a degree sign is one small loop.
        let is_loop = all[own.piece.figures[0]].form != Form::Solid;
        let follows_digit = place > 0 && matches!(glyphs[place - 1].character(), '0'..='9' | 'O');
        let is_high = bounds.centre().y > line.band.base + 0.68 * size;
        if own.character() == RAISED_DOT && is_loop && follows_digit && is_high {
            glyphs[place].choices[0].0 = '°';
        }
        // A narrow bold font's hyphen is all but square.
        let is_hyphen = !follows_digit && !is_high && bounds.size().x > bounds.size().y;
        if glyphs[place].character() == RAISED_DOT && is_hyphen {
            glyphs[place].choices[0].0 = '-';
        }
        place += 1;
    }
}

fn is_digit(glyph: &Glyph) -> bool {
    matches!(glyph.character(), '0'..='9' | 'O' | STEM)
}

/// The gap after each glyph but the last.
pub fn gaps(line: &Line, all: &[Figure]) -> Vec<Gap> {
    let (size, glyphs) = (line.band.size, &line.glyphs);
    let is_ordinary = |it: &Glyph| {
        it.character().is_ascii_alphanumeric() && !"1IijlftrJ".contains(it.character())
    };
    let widths = glyphs.iter().filter(|it| is_ordinary(it)).map(|it| it.piece.bounds.size().x);
    let width = median(widths.collect()).unwrap_or(0.6 * size).clamp(0.45 * size, 0.9 * size);
    // A 1 has the room of any other digit in most fonts.
    let margin = |it: &Glyph| match it.character() {
        '1' => (0.9 * width - it.piece.bounds.size().x).max(0.0) * 0.75,
        // These lean over or under their neighbours.
        'A' => -0.17 * width,
        'T' | 'V' | 'W' | 'Y' | 'f' | 'j' | 'y' => -0.1 * width,
        _ => 0.0,
    };
    // Single strokes are centre lines, and leave room for the pen.
    let is_stroked = |it: &Glyph| {
        let first = &all[it.piece.figures[0]];
        first.form == Form::Stroke || first.is_loop()
    };
    let pen =
        if glyphs.iter().filter(|it| is_ordinary(it)).any(is_stroked) { 0.12 * size } else { 0.0 };
    let clear = |[a, b]: &[Glyph; 2]| {
        (b.piece.bounds.min.x - a.piece.bounds.max.x - margin(a) - margin(b) - pen) / (width + pen)
    };
    let letters = glyphs
        .array_windows()
        .filter(|pair| pair.iter().all(|it| it.character().is_ascii_alphanumeric()));
    let mut usual = Vec::from_iter(letters.map(clear).filter(|&it| it < 0.9));
    let widest = if usual.len() < 3 { 0.4 } else { 0.7 };
    // Spaces may be half of a short line's gaps, so the usual gap is taken below the median.
    usual.extend(usual.iter().copied().reduce(f64::min));
    let usual = median(usual).unwrap_or(0.3).clamp(0.1, widest);
    let pitch = pitch(glyphs, size);

    let pairs = glyphs.array_windows().enumerate();
    let gaps = pairs.map(|(place, pair @ [a, b])| {
        let excess = clear(pair) - usual;
        let around = |place: usize| glyphs.get(place..)?.first_chunk().map(clear);
        let is_point = |it: &Glyph| ".,".contains(it.character());
        let step = b.piece.bounds.centre().x - a.piece.bounds.centre().x;
        // A decimal point has much the same room on both sides, however much that is.
        let beside_point = match () {
            _ if is_digit(a) && is_point(b) => {
                around(place + 1).filter(|_| is_digit(&glyphs[place + 2]))
            }
            _ if is_point(a) && is_digit(b) => {
                around(place.wrapping_sub(1)).filter(|_| is_digit(&glyphs[place - 1]))
            }
            _ => None,
        };
        let shared = a.piece.bounds.intersection(b.piece.bounds).size();
        if shared.x > 0.6 * a.piece.bounds.size().x.min(b.piece.bounds.size().x).max(0.4 * size)
            && shared.y > 0.4 * size
        {
            return Gap::Doubtful;
        }
        let excess = match (pitch, beside_point) {
            (Some(pitch), _) => return if step > 1.55 * pitch { Gap::Space } else { Gap::None },
            (_, Some(other)) => (clear(pair) - other.min(0.6).max(usual) - 0.15).min(excess),
            _ if is_point(a) && is_digit(b) => excess - 0.3,
            _ if !a.character().is_alphanumeric() || !b.character().is_alphanumeric() => {
                excess - 0.08
            }
            _ => excess,
        };
        let is_number =
            beside_point.is_some() || [a, b].iter().all(|it| it.character().is_ascii_digit());
        match excess {
            0.27..0.42 if is_number => Gap::Doubtful,
            0.36.. => Gap::Space,
            _ => Gap::None,
        }
    });
    gaps.collect()
}

/// The pitch of a line whose characters all have the same room.
fn pitch(glyphs: &[Glyph], size: f64) -> Option<f64> {
    let typed = glyphs.array_windows().filter(|pair| {
        pair.iter().all(|it| it.character().is_ascii() && !"()".contains(it.character()))
    });
    let step = |[a, b]: &[Glyph; 2]| b.piece.bounds.centre().x - a.piece.bounds.centre().x;
    let steps = Vec::from_iter(typed.clone().map(step).filter(|&it| it < 3.0 * size));
    let pitch =
        median(steps.iter().copied().filter(|it| (0.55..1.25).contains(&(it / size))).collect())?;
    let is_whole = |step: f64| (step / pitch - (step / pitch).round().max(1.0)).abs() < 0.13;
    // Digits have one pitch in any font, so only a narrow character shows it.
    let is_narrow = |it: &Glyph| ".,:Iil|".contains(it.character());
    let has_narrow =
        typed.clone().any(|pair| pair.iter().any(is_narrow) && step(pair) < 1.13 * pitch);
    let whole = steps.iter().filter(|&&it| is_whole(it)).count();
    (has_narrow && steps.len() >= 2 && 10 * whole >= 9 * steps.len()).then_some(pitch)
}
