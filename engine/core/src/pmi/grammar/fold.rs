//! One spelling for the characters that look alike, so that the rules need know only that one.
//!
//! Unicode's own compatibility forms will not do: they turn `1½` into `11⁄2`, and `Ⓜ` into `M`.

use crate::pmi::signs::tidy;

/// The codes by which DXF's texts, and files that are converted from it, spell three signs.
const CODES: [(&str, &str); 6] =
    [("%%c", "⌀"), ("%%C", "⌀"), ("%%p", "±"), ("%%P", "±"), ("%%d", "°"), ("%%D", "°")];

/// A line as the grammar reads it.
pub fn fold(line: &str) -> String {
    let mut folded = String::with_capacity(line.len());
    for character in line.chars().map(half_width) {
        folded += match character {
            'µ' => "μ",
            '㎛' => "μm",
            '㎜' => "mm",
            '㎝' => "cm",
            'º' | '˚' => "°",
            '′' | '’' | '´' => "'",
            '″' | '”' => "\"",
            '‐' | '‑' | '−' => "-",
            '⁄' | '∕' => "/",
            '✕' | '⨯' => "×",
            '〜' | '∼' => "~",
            '≦' | '⩽' => "≤",
            '≧' | '⩾' => "≥",
            '、' => ",",
            '|' | '│' => " | ",
            '½' => " 1/2",
            '¼' => " 1/4",
            '¾' => " 3/4",
            '⅛' => " 1/8",
            '⅜' => " 3/8",
            '⅝' => " 5/8",
            '⅞' => " 7/8",
            _ => {
                folded.push(character);
                continue;
            }
        };
    }
    let folded = CODES.iter().fold(folded, |line, (code, sign)| line.replace(code, sign));
    tidy(&folded.replace("''", "\""))
}

/// Japanese text has a full-width twin of each ASCII character.
fn half_width(character: char) -> char {
    match character {
        '！'..='～' => char::from_u32(character as u32 - 0xfee0).unwrap_or(character),
        _ => character,
    }
}
