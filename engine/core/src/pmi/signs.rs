//! One sign for each symbol, whatever the source, so that one search finds them all.

use super::spaced;

/// The sign for each name that Part 46's pre-defined symbols and semantic text use, with hyphens as
/// spaces.
const NAMED: [(&str, &str); 33] = [
    ("diameter", "⌀"),
    ("radius", "R"),
    ("spherical diameter", "S⌀"),
    ("spherical radius", "SR"),
    ("counterbore", "⌴"),
    ("countersink", "⌵"),
    ("depth", "↧"),
    ("conical taper", "⌲"),
    ("slope", "⌳"),
    ("square", "□"),
    ("degree", "°"),
    ("plus minus", "±"),
    ("centerline", "℄"),
    ("arc length", "⌢"),
    ("straightness", "⏤"),
    ("flatness", "⏥"),
    ("circularity", "○"),
    ("cylindricity", "⌭"),
    ("profile of a line", "⌒"),
    ("profile of a surface", "⌓"),
    ("parallelism", "∥"),
    ("perpendicularity", "⟂"),
    ("angularity", "∠"),
    ("position", "⌖"),
    ("concentricity", "◎"),
    ("symmetry", "⌯"),
    ("circular runout", "↗"),
    ("total runout", "⌰"),
    ("maximum material condition", "Ⓜ"),
    ("least material condition", "Ⓛ"),
    ("projected tolerance zone", "Ⓟ"),
    ("regardless of feature size", "Ⓢ"),
    ("free state", "Ⓕ"),
];

pub fn named(name: &str) -> Option<&'static str> {
    let name = name.trim().to_lowercase().replace('-', " ");
    NAMED.iter().find(|row| row.0 == name).map(|row| row.1)
}

/// Puts a text on one line, with the signs spelt and spaced as callout's own lines have them.
pub fn tidy(line: &str) -> String {
    let (mut tidy, mut characters) = (String::new(), line.chars().peekable());
    while let Some(character) = characters.next() {
        let starts_a_size = characters.peek().is_some_and(|it| it.is_ascii_digit() || *it == '.')
            && !tidy.ends_with(|last: char| last.is_alphabetic() && last != 'S' && last != 'X');
        match character {
            '±' => tidy += " ±",
            'Ⓐ'..='Ⓩ' => tidy.extend([' ', character, ' ']),
            '⏊' | '⊥' => tidy.push('⟂'),
            '∅' => tidy.push('⌀'),
            // These are letters too, so they mean a diameter only before a number.
            'Ø' | 'ø' | 'φ' | 'Φ' | 'ϕ' if starts_a_size => tidy.push('⌀'),
            '▱' => tidy.push('⏥'),
            '◯' => tidy.push('○'),
            '⫽' => tidy.push('∥'),
            '⊔' => tidy.push('⌴'),
            '◻' | '☐' => tidy.push('□'),
            '−' => tidy.push('-'),
            control if control.is_control() => tidy.push(' '),
            _ => tidy.push(character),
        }
    }
    spaced([tidy]).replace("± ", "±")
}
