//! Reads an annotation whose words run level, and accounts for all its ink.

use super::cells;
use super::figure::{Figure, Form};
use super::glyphs::Segmenter;
use super::leftovers::Leftovers;
use super::lines::{Glyph, Lines};
use super::piece::{self, Piece};
use super::placing::{Band, TOLERANCE_SIGNS};
use super::spelling::{self, Evidence, Role, Word};
use super::templates::{FURTHEST, Matcher};
use super::{rows, spacing};
use crate::geometry::Rect;

/// In heights of a capital: the largest glyph, and the widest and highest ring or flag around words.
const LARGEST_GLYPH: f64 = 2.7;
const LARGEST_ENCLOSURE: [f64; 2] = [8.0, 4.5];

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Nothing,
    Cell,
    Rim,
}

pub struct Page<'a> {
    all: &'a [Figure],
    height: f64,
    matcher: &'a mut Matcher,
    /// The figures that are frames, leaders and dimension lines.
    lines: Vec<usize>,
}

impl<'a> Page<'a> {
    /// The words, in no order, if capitals are `height` high. A row of a frame is one word.
    pub fn words(all: &'a [Figure], height: f64, matcher: &'a mut Matcher) -> Vec<Word> {
        let cells = cells::find(all, height);
        let mut page = Self { all, height, matcher, lines: Vec::new() };
        let (mut within, mut outside) = (vec![Vec::new(); cells.len()], Vec::new());
        for (index, figure) in all.iter().enumerate() {
            let cell = cells.iter().position(|cell| cell.contains(figure.bounds.centre()));
            let fits = |cell: Rect| {
                cell.inflated(0.35 * height).union(figure.bounds) == cell.inflated(0.35 * height)
            };
            match cell.filter(|&cell| fits(cells[cell])) {
                _ if cells.iter().any(|&it| cells::is_border(figure, it, height)) => {
                    page.lines.push(index)
                }
                Some(cell) => within[cell].push(index),
                None => outside.push(index),
            }
        }
        let mut words = page.region(&outside, Within::Nothing);
        for frame in cells::frames(&cells, height) {
            for (place, row) in frame.iter().enumerate() {
                let contents = Vec::from_iter(row.iter().map(|&it| (cells[it], &within[it][..])));
                words.push(page.row_of_frame(&contents, place > 0));
            }
        }
        words
    }

    fn row_of_frame(&mut self, cells: &[(Rect, &[usize])], is_lower: bool) -> Word {
        let last = cells[cells.len() - 1].0;
        let mut bounds = cells[0].0.union(last);
        (bounds.min.y, bounds.max.y) = (last.min.y, last.max.y);
        let band = Band::about(last.centre().y, self.height);
        let symbol = (cells.len() > 1).then(|| self.symbol(cells[0].1)).flatten();
        let (mut texts, mut evidence) = (Vec::from_iter(symbol.map(String::from)), Vec::new());
        for (_, figures) in &cells[texts.len()..] {
            let words = self.region(figures, Within::Cell);
            let Some(own) = rows::in_one_line(words) else { return Word::unread(bounds, band) };
            texts.push(if texts.len() > 1 { own.text.replace(" - ", "-") } else { own.text });
            evidence.push(own.evidence);
        }
        evidence.extend(symbol.map(|_| Evidence {
            distinct: 3,
            in_order: 1,
            ..Evidence::default()
        }));
        let (text, role) = match &texts[..] {
            [only] if is_datum(only) => (only.clone(), Role::Datum),
            [only] => (format!("[{}]", with_count_apart(only)), Role::Plain),
            _ if symbol.is_none() => (texts.join(" | "), Role::Plain),
            _ => (texts.join(" | "), if is_lower { Role::LowerRow } else { Role::Frame }),
        };
        Word { evidence: evidence.into_iter().sum(), ..Word::new(text, role, bounds, band) }
    }

    /// The symbol of a tolerance, which is all that its cell holds.
    fn symbol(&mut self, figures: &[usize]) -> Option<char> {
        let bounds = Piece::new(figures.to_vec(), self.all).bounds;
        let size = bounds.size() / self.height;
        if size.y < 0.22 && size.x > 0.6 {
            return Some('⏤');
        }
        let own = Vec::from_iter(figures.iter().map(|&it| &self.all[it]));
        // Two stroked circles look like one bold ring, so rings are measured instead.
        if own.iter().all(|it| {
            it.is_round() && it.bounds.centre().distance(bounds.centre()) < 0.1 * self.height
        }) {
            let radii =
                own.iter().flat_map(|it| &it.edges).map(|it| it[0].distance(bounds.centre()));
            let inner = 2.0 * radii.fold(f64::MAX, f64::min) / bounds.size().max_element();
            return (inner > 0.76).then_some('○').or((inner < 0.71).then_some('◎'));
        }
        let likeness = piece::likeness(&own, self.matcher);
        let mut symbols = likeness.0.into_iter().filter(|it| TOLERANCE_SIGNS.contains(it.0));
        let (symbol, distance) = symbols.next()?;
        let leads = symbols.next().is_none_or(|rival| rival.1 > distance + 0.15);
        (leads && distance <= (1.15 * FURTHEST).min(likeness.distance() + 0.2)).then_some(symbol)
    }

    /// The words of a cell, of a ring, or of all that is in neither.
    fn region(&mut self, figures: &[usize], within: Within) -> Vec<Word> {
        let (all, height) = (self.all, self.height);
        let mut figures = figures.to_vec();
        let enclosed =
            if within == Within::Rim { Vec::new() } else { self.take_enclosed(&mut figures) };
        // Letters that run together are large too, but are no line.
        let is_line = |it: &Figure| {
            let is_simple = it.form == Form::Stroke
                || it.outer <= 8
                || it.area() < 0.02 * it.size() * it.size()
                || it.is_convex();
            it.size() > LARGEST_GLYPH * height
                && is_simple
                && (within != Within::Cell || it.edges.len() <= 2)
        };
        self.lines.extend(figures.extract_if(.., |it| is_line(&all[*it])));
        let mut pieces = Segmenter { all, height, matcher: self.matcher }.pieces(&figures);
        let mut leftovers = Leftovers::new(all, height, &self.lines, &mut pieces);
        leftovers.is_in_cell = within != Within::Nothing;

        let (rings, mut words): (Vec<_>, Vec<_>) = enclosed.into_iter().partition(is_modifier);
        let (mut lines, loose) = Lines::of(pieces, all, height);
        for ring in rings {
            // A modifier joins its line, so that the dash of `A Ⓜ-B Ⓜ` is spaced as it is drawn.
            let is_level =
                |band: Band| (band.middle() - ring.band.middle()).abs() < 0.4 * band.size;
            let Some(line) = lines.iter_mut().find(|line| is_level(line.band)) else {
                words.push(ring);
                continue;
            };
            let place = line
                .glyphs
                .partition_point(|it| it.piece.bounds.centre().x < ring.bounds.centre().x);
            let modifier = ring.text.chars().next().unwrap_or_default();
            line.glyphs.insert(place, Glyph::sure(Piece::new(ring.figures, all), modifier));
        }
        for line in &mut lines {
            spacing::compose(line, all);
            words.extend(spelling::words(line, all));
        }
        leftovers.account(&mut words, loose);
        words
    }

    /// Takes out each ring, flag or hexagon whose contents can be read, with those contents.
    fn take_enclosed(&mut self, figures: &mut Vec<usize>) -> Vec<Word> {
        let (all, height, mut words) = (self.all, self.height, Vec::new());
        let may_enclose = |&index: &usize| {
            let size = all[index].bounds.size() / height;
            size.y > 0.85
                && size.x > 0.7 * size.y.min(1.5)
                && size.cmplt(LARGEST_ENCLOSURE.into()).all()
                && all[index].is_convex()
        };
        for index in Vec::from_iter(figures.iter().copied().filter(may_enclose)) {
            let (rim, room) = (&all[index], all[index].bounds.inflated(0.05 * height));
            let is_within = |it: &Figure| {
                room.union(it.bounds) == room
                    && it.size() < 0.97 * rim.size()
                    && rim.surrounds(it.bounds.centre())
            };
            let within = Vec::from_iter(figures.iter().copied().filter(|&it| is_within(&all[it])));
            if within.is_empty() || !figures.contains(&index) {
                continue;
            }
            let known = self.lines.len();
            self.lines.push(index);
            let inner = rows::in_one_line(self.region(&within, Within::Rim));
            match inner.and_then(|inner| enclosed(inner, rim, height)) {
                Some(word) => {
                    figures.retain(|it| *it != index && !within.contains(it));
                    words.push(Word { figures: [vec![index], within].concat(), ..word });
                    self.lines.remove(known);
                }
                None => self.lines.truncate(known),
            }
        }
        words
    }
}

fn is_datum(text: &str) -> bool {
    (1..=3).contains(&text.len()) && text.bytes().all(|it| it.is_ascii_uppercase())
}

fn is_modifier(word: &Word) -> bool {
    word.text.starts_with(|it| matches!(it, 'Ⓐ'..='Ⓩ'))
}

/// In a box, `2X1.75` is a count and a size, since a basic dimension is one value.
fn with_count_apart(text: &str) -> String {
    match text.split_once('X') {
        Some((count, size)) if count.parse::<u32>().is_ok_and(|count| count > 1) => {
            format!("{count}X {}", size.trim_start())
        }
        _ => text.to_owned(),
    }
}

/// What some words mean within a rim of this shape.
fn enclosed(inner: Word, rim: &Figure, height: f64) -> Option<Word> {
    let name = inner.text.rsplit(' ').next().unwrap_or_default();
    let number = name.trim_start_matches(|it: char| it.is_ascii_uppercase());
    let is_whole = |text: &str| text.parse::<u16>().is_ok();
    let (text, role) = match inner.text.as_bytes() {
        // The slash of a diameter sign and the cross of a centre mark lie in a ring too.
        [b'I' | b'X' | b'O' | b'0'] if rim.size() < 1.25 * height => return None,
        &[letter @ b'A'..=b'Z'] if rim.outer >= 7 && rim.corners() != 4 => {
            (char::from_u32('Ⓐ' as u32 + u32::from(letter - b'A'))?.into(), Role::Plain)
        }
        _ if is_whole(&inner.text)
            && inner.text != "0"
            && rim.corners() != 4
            && rim.size() > 1.2 * height =>
        {
            (inner.text, Role::Flag)
        }
        _ if is_whole(number) && is_datum(&name[..name.len() - number.len()]) => {
            (inner.text, Role::Target)
        }
        _ if is_datum(&inner.text) && rim.corners() == 6 => {
            (format!("⟨{}⟩", inner.text), Role::Plain)
        }
        _ if is_datum(&inner.text) && rim.outer > 8 => (format!("({})", inner.text), Role::Plain),
        _ => return None,
    };
    let band = Band::about(rim.bounds.centre().y, height);
    Some(Word { evidence: inner.evidence, ..Word::new(text, role, rim.bounds, band) })
}
