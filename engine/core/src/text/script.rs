//! What Unicode says of characters, as far as setting them needs it.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

/// Whether a character's form or place depends on its neighbours, or it changes their order.
pub(super) fn is_complex(character: char) -> bool {
    matches!(
        character,
        // From Hebrew to the Vedic signs, with the scripts of India and of south-east Asia.
        '\u{590}'..='\u{1cff}'
            | '\u{a800}'..='\u{abff}'
            | '\u{fb1d}'..='\u{fdff}'
            | '\u{fe70}'..='\u{fefe}'
            | '\u{10800}'..='\u{11fff}'
            | '\u{1e800}'..='\u{1efff}'
    ) || is_direction_control(character)
}

fn is_direction_control(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Joiners, selectors and marks of direction, which have no ink and take no room.
pub(super) fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\r' | '\u{34f}' | '\u{200b}'..='\u{200d}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0100}'..='\u{e01ef}'
    ) || is_direction_control(character)
}

/// Whether a character is drawn together with the one before it.
pub(super) fn is_attached(character: char) -> bool {
    character >= '\u{300}'
        && (is_combining_mark(character)
            // Joiners, the vowel AM of Thai and Lao, and the vowels and finals of Hangul.
            || matches!(character, '\u{200c}' | '\u{200d}' | '\u{e33}' | '\u{eb3}' | '\u{1160}'..='\u{11ff}'))
}

/// Each character with those that are attached to it, which must all come from one font.
pub(super) fn graphemes(string: &str) -> impl Iterator<Item = Range<usize>> {
    let starts = string.char_indices().filter(|&(at, it)| at == 0 || !is_attached(it));
    let starts = starts.map(|(at, _)| at);
    starts.clone().zip(starts.skip(1).chain([string.len()])).map(|(start, end)| start..end)
}

/// Whether a font may have another form of a character for a column.
pub(super) fn may_have_vertical_form(character: char) -> bool {
    character >= '\u{2010}' && !is_complex(character)
}

/// How a character is set in a column, if its font has no form for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum VerticalForm {
    /// Turned a quarter turn clockwise.
    Turned,
    /// Moved from the lower left of its cell to the upper right.
    Raised,
}

impl VerticalForm {
    pub fn of(character: char) -> Option<Self> {
        match character {
            '、' | '。' | '，' | '．' => Some(Self::Raised),
            '〈'..='】' | '〔'..='〜' | 'ー' | '―' | '‥' | '…' => Some(Self::Turned),
            '（' | '）' | '［' | '］' | '｛' | '｜' | '｝' | '～' | '＝' => {
                Some(Self::Turned)
            }
            _ => None,
        }
    }
}

/// What the built-in lettering shows for a character in text that runs from right to left.
pub(super) fn mirrored(character: char) -> char {
    const PAIRS: [[char; 2]; 7] =
        [['(', ')'], ['[', ']'], ['{', '}'], ['<', '>'], ['«', '»'], ['‹', '›'], ['≤', '≥']];
    let pair = PAIRS.iter().find(|pair| pair.contains(&character));
    pair.map_or(character, |&[left, right]| if character == left { right } else { left })
}
