//! Settles each glyph of a line as one character, and parts the line into words.

use super::direction::DISTINCT;
use super::figure::{Figure, Form};
use super::lines::{Glyph, Line};
use super::placing::{Band, RAISED_DOT, SIGNS, STEM};
use super::spacing::{self, Gap};
use super::templates::CLOSE;
use crate::geometry::Rect;

/// By how much a character must be nearer than its rivals, in a number and in a word of letters.
const LEAD: f32 = 0.13;
const LEAD_OF_LETTER: f32 = 0.03;
/// A digit, and the letters that are so like it in some fonts that its neighbours must decide.
const LOOK_ALIKES: [(char, &str); 5] =
    [('0', "OD"), ('1', "|Il"), ('2', "Z"), ('5', "S"), ('8', "B")];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    /// It stands for ink that could not be read.
    Unread,
    /// The number of a note, in a flag or a balloon.
    Flag,
    /// The name of a datum target, in its circle.
    Target,
    /// A datum's letter, in its box.
    Datum,
    /// Two deviations or limits, one over the other.
    Stack,
    /// One row of a tolerance frame, and a lower row of a composite one.
    Frame,
    LowerRow,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub role: Role,
    pub bounds: Rect,
    pub band: Band,
    /// Whether another word of its line stands close before it.
    pub follows: bool,
    /// Whether one stands close after it.
    pub leads: bool,
    /// The figures of its glyphs.
    pub figures: Vec<usize>,
    pub evidence: Evidence,
}

/// What speaks for having read some words the right way round.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    pub glyphs: usize,
    /// The glyphs that are unlike any mere line or ring.
    pub distinct: usize,
    /// The sum of the glyphs' distances from their templates.
    pub distance: f32,
    /// The greatest of those distances.
    pub furthest: f32,
    /// The neighbours that are drawn from left to right, less those that are not.
    pub in_order: i32,
    /// Whether a line runs through or close by them.
    pub is_crossed: bool,
}

impl std::iter::Sum for Evidence {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |a, b| Self {
            glyphs: a.glyphs + b.glyphs,
            distinct: a.distinct + b.distinct,
            distance: a.distance + b.distance,
            furthest: a.furthest.max(b.furthest),
            in_order: a.in_order + b.in_order,
            is_crossed: a.is_crossed || b.is_crossed,
        })
    }
}

impl Word {
    pub fn new(text: String, role: Role, bounds: Rect, band: Band) -> Self {
        let (figures, evidence) = Default::default();
        Self { text, role, bounds, band, follows: false, leads: false, figures, evidence }
    }

    pub fn unread(bounds: Rect, band: Band) -> Self {
        Self::new("?".into(), Role::Unread, bounds, band)
    }

    pub fn spoil(&mut self) {
        (self.text, self.role) = ("?".into(), Role::Unread);
    }
}

pub fn words(line: &Line, all: &[Figure]) -> Vec<Word> {
    let (glyphs, size) = (&line.glyphs, line.band.size);
    let mut gaps = spacing::gaps(line, all);
    for place in 0..gaps.len() {
        gaps[place] = conventional(glyphs, &gaps, place, size).unwrap_or(gaps[place]);
    }
    let (mut words, mut start) = (Vec::<Word>::new(), 0);
    for end in
        (1..=glyphs.len()).filter(|&end| gaps.get(end - 1).is_none_or(|&it| it == Gap::Space))
    {
        let own = &glyphs[start..end];
        let bounds = own.iter().map(|it| it.piece.bounds).fold(Rect::EMPTY, Rect::union);
        let text = spelt(own).filter(|_| {
            !gaps[start..end - 1].contains(&Gap::Doubtful) && !has_stray_line(own, all)
        });
        let mut word = match text {
            Some(text) => Word::new(text, Role::Plain, bounds, line.band),
            None => Word::unread(bounds, line.band),
        };
        if word.text.ends_with('0') && own[own.len() - 1].character() == 'o' {
            word.band.size = own[own.len() - 1].piece.height();
        }
        word.follows =
            words.last().is_some_and(|last| bounds.min.x - last.bounds.max.x < 2.0 * size);
        if let Some(last) = words.last_mut() {
            last.leads = word.follows;
        }
        word.figures = own.iter().flat_map(|it| &it.piece.figures).copied().collect();
        let letters = own.iter().filter(|it| it.choices[0].1 > 0.0);
        let order = |[a, b]: &[Glyph; 2]| b.piece.figures[0].cmp(&a.piece.figures[0]) as i32;
        let is_typed = |pair: &&[Glyph; 2]| pair.iter().all(|it| it.character().is_ascii());
        word.evidence = Evidence {
            glyphs: letters.clone().count(),
            distinct: word
                .text
                .matches(|it| DISTINCT.contains(it) || "⌀±↧aeg".contains(it))
                .count(),
            furthest: letters.clone().map(|it| it.choices[0].1).fold(0.0, f32::max),
            distance: letters.map(|it| it.choices[0].1).sum(),
            in_order: own.array_windows().filter(is_typed).map(order).sum(),
            is_crossed: false,
        };
        words.push(word);
        start = end;
    }
    words
}

/// Whether a word has a glyph of one straight stroke that is not drawn with the rest, and so may be
/// a short line that happens to stand where a 1, a slash or a dash would.
fn has_stray_line(glyphs: &[Glyph], all: &[Figure]) -> bool {
    let is_solid = glyphs
        .iter()
        .any(|it| all[it.piece.figures[0]].form == Form::Solid && it.character().is_ascii_digit());
    glyphs.iter().enumerate().filter(|(_, it)| it.piece.edges(all) == 1).any(|(place, own)| {
        let index = own.piece.figures[0];
        let beside = [place.wrapping_sub(1), place + 1].into_iter().filter_map(|it| glyphs.get(it));
        let is_in_turn =
            beside.clone().flat_map(|it| &it.piece.figures).any(|it| it.abs_diff(index) == 1);
        match own.character() {
            '-' => beside.clone().any(|it| {
                it.piece.bounds.intersection(own.piece.bounds).size().x > 0.2 * own.piece.size()
            }),
            '/' | '1' | STEM => is_solid || !is_in_turn && glyphs.len() > 1,
            _ => false,
        }
    })
}

/// Writers space their signs as they like, so the spaces around those are made alike.
fn conventional(glyphs: &[Glyph], gaps: &[Gap], place: usize, size: f64) -> Option<Gap> {
    let [a, b] = [place, place + 1].map(|it| glyphs[it].character());
    let clear =
        |place: usize| glyphs[place + 1].piece.bounds.min.x - glyphs[place].piece.bounds.max.x;
    let is_number = |it: char| matches!(it, '0'..='9' | '.' | ',' | 'O' | 'o' | STEM);
    let is_ringed = |it: char| matches!(it, 'Ⓐ'..='Ⓩ');
    // The dash of `20 - 25` stands midway, and a minus sign nearer to its number.
    let is_minus =
        || place == 0 || gaps[place - 1] == Gap::Space && clear(place - 1) > 1.5 * clear(place);
    let begins_word =
        place == 0 || gaps[place - 1] == Gap::Space || glyphs[place - 1].character() == '(';
    Some(match (a, b) {
        _ if clear(place) > 3.0 * size => Gap::Space,
        ('⌀' | '↧' | '±' | '□', _) if is_number(b) => Gap::None,
        ('+', _) if is_number(b) && clear(place) < 1.2 * size => Gap::None,
        ('-', _) if is_number(b) && clear(place) < 1.2 * size && is_minus() => Gap::None,
        ('S' | 'C', 'R')
            if begins_word && glyphs.get(place + 2).is_some_and(|it| is_number(it.character())) =>
        {
            Gap::None
        }
        ('R', '0'..='9' | '.')
            if begins_word
                || "SC".contains(glyphs[place - 1].character())
                    && gaps[place - 1] == Gap::None
                    && b == '.' =>
        {
            Gap::None
        }
        ('.' | ',' | ':', 'A'..='Z')
            if place >= 3
                && clear(place) > 0.22 * size
                && glyphs[place - 3..place].iter().all(|it| it.character().is_alphabetic()) =>
        {
            Gap::Space
        }
        ('(', _) | (_, ')' | '°') => Gap::None,
        ('S' | 's', '⌀') if begins_word => Gap::None,
        ('/' | '⌴' | '⌵', '⌀') => return None,
        (_, '-') if is_ringed(a) => return None,
        (_, '+') if is_number(a) => Gap::Space,
        _ if b == '±' || SIGNS.contains(b) || is_ringed(a) || is_ringed(b) || a == '↔' => {
            Gap::Space
        }
        _ => return None,
    })
}

/// Whether the nearest character is well ahead of the rivals that matter.
fn leads(glyph: &Glyph, lead: f32, matters: impl Fn(char) -> bool) -> bool {
    let (nearest, rivals) = (glyph.choices[0].1, &glyph.choices[1..]);
    // The less like its template a glyph is, the further ahead that must be.
    let lead = lead * (1.0 + 4.0 * (nearest - CLOSE).max(0.0));
    rivals.iter().all(|&(rival, distance)| !matters(rival) || distance >= nearest + lead)
}

/// The digit that a glyph is or resembles, with its look-alikes.
fn family(character: char) -> Option<(char, &'static str)> {
    LOOK_ALIKES.into_iter().find(|row| row.0 == character || row.1.contains(character))
}

/// What a glyph is whatever its neighbours are: a digit, a letter, or not plainly either.
fn is_plainly_digit(glyph: &Glyph) -> Option<bool> {
    let own = glyph.character();
    let is_digit = own.is_ascii_digit();
    let is_clear = leads(glyph, LEAD, |rival| rival.is_ascii_digit() != is_digit);
    // No font's O is safe from another's 0.
    (own.is_alphanumeric() && is_clear && !"0Oo".contains(own) && !SIGNS.contains(own))
        .then_some(is_digit)
}

/// The characters of one word, if every one is sure.
fn spelt(glyphs: &[Glyph]) -> Option<String> {
    let has = |wanted: bool| glyphs.iter().any(|it| is_plainly_digit(it) == Some(wanted));
    let has_small = glyphs.iter().any(|it| it.character().is_lowercase());
    if glyphs.len() > 1 && glyphs.iter().all(|it| matches!(it.character(), STEM | 'I')) {
        return Some("I".repeat(glyphs.len()));
    }
    let mut text = String::new();
    for (place, glyph) in glyphs.iter().enumerate() {
        let sides =
            [neighbour(glyphs[..place].iter().rev()), neighbour(glyphs[place + 1..].iter())];
        let own = glyph.character();
        let beside_digit = sides.contains(&Some(true));
        let among_letters = has(false) && !beside_digit && sides.contains(&Some(false));
        let is_kin = |rival: char| family(own).is_some() && family(own) == family(rival);
        text.push(match own {
            '0' | 'O' if !has(true) && has(false) && matches!(&glyphs[place + 1..], [point, next, ..] if point.character() == '.' && is_plainly_digit(next) == Some(false)) => 'O',
            RAISED_DOT | 'ı' | 'ȷ' => return None,
            // A zero deviation is often smaller than its size, and on the same line.
            'o' if glyphs[..place].iter().all(|it| "+-".contains(it.character())) && place + 1 == glyphs.len() => '0',
            _ if among_letters && !has(true) && is_plainly_digit(glyph).is_none() && (own.is_alphanumeric() || own == STEM) => {
                let is_rival = |it: char| !is_kin(it) && !it.is_alphabetic();
                leads(glyph, LEAD, is_rival).then_some(())?;
                letter(glyph, place > 0 && has_small, glyphs.len())?
            }
            '0' | 'O' | '1' | STEM | 'I' | 'l' if is_plainly_digit(glyph) != Some(false) => {
                let is_bare = matches!(own, STEM | 'I' | 'l');
                let is_safe = |rival: char| is_kin(rival) && (rival != 'D' || beside_digit);
                leads(glyph, LEAD, |rival| !is_safe(rival)).then_some(())?;
                // Between a letter and a digit, as in `NO1` and `I2`, it could be either.
                let is_sure = own.is_ascii_digit() && leads(glyph, LEAD_OF_LETTER, |_| true)
                    || !sides.contains(&Some(false)) && (!is_bare || beside_digit)
                    || beside_digit && sides[1] != Some(true)
                    || is_before_point(&glyphs[place + 1..]);
                family(own).filter(|_| is_sure)?.0
            }
            '0'..='9' => {
                let is_helped = beside_digit && !sides.contains(&Some(false));
                let is_sure = leads(glyph, LEAD, |rival| !(is_helped && is_kin(rival)));
                is_sure.then_some(own)?
            }
            _ => {
                let is_twin = |rival: char| [own, rival].iter().all(|it| "Il|".contains(*it));
                let is_grave = |rival: char| !rival.is_alphabetic() || glyphs.len() < 3;
                let is_sure = leads(glyph, LEAD, |it| is_grave(it) && !is_twin(it))
                    && leads(glyph, LEAD_OF_LETTER, |it| !is_twin(it));
                is_sure.then_some(own)?
            }
        });
    }
    Some(text.replace("s⌀", "S⌀"))
}

/// Whether the next glyph that shows it is a digit. A sign or a point stands beside digits.
fn neighbour<'a>(mut glyphs: impl Iterator<Item = &'a Glyph>) -> Option<bool> {
    let mut is_past_point = false;
    glyphs.find_map(|it| match it.character() {
        '⌀' | '±' | '+' | '↧' | '°' => Some(Some(true)),
        '.' | ',' if !std::mem::replace(&mut is_past_point, true) => None,
        '0' | 'O' if is_past_point => Some(Some(true)),
        // These stand beside numbers in counts, radii and threads.
        'X' | 'x' | '×' => Some(None),
        own if own.is_alphanumeric() || own == STEM => {
            is_plainly_digit(it).map(|is_digit| Some(is_digit).filter(|&it| it || !is_past_point))
        }
        _ => Some(None),
    })?
}

fn is_before_point(rest: &[Glyph]) -> bool {
    matches!(rest, [point, digit, ..] if ".,".contains(point.character()) && digit.character().is_ascii_digit())
}

/// The letter that a glyph among letters is. Two glyphs are too few to overrule a digit, as in `A1`.
fn letter(glyph: &Glyph, is_small: bool, length: usize) -> Option<char> {
    let own = glyph.character();
    match own {
        STEM | 'I' | 'l' if is_small => Some('l'),
        STEM | 'I' | 'l' => Some('I'),
        '0' if length > 2 || !leads(glyph, LEAD, |_| true) => Some('O'),
        '0' => Some(own),
        _ if own.is_ascii_digit() && length <= 2 => None,
        _ => glyph.choices.iter().map(|it| it.0).find(|it| it.is_alphabetic()),
    }
}
