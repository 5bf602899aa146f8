//! Blocks of numbered notes, and what notes say of a drawing's unit.

use super::Unit;

/// The notes after so many stay with the last.
const MOST: usize = 500;

/// Parts a text before `1.`, `2.` and so on. Each part has its number, but for a heading.
pub fn numbered(text: &str) -> Vec<(Option<u32>, &str)> {
    let (mut starts, mut at) = (vec![(None, 0)], 0);
    for word in text.split(' ') {
        let number = word.strip_suffix(['.', ')']).and_then(|number| number.parse::<u32>().ok());
        let last = starts[starts.len() - 1].0;
        let begins_sentence =
            at == 0 || !text[..at].trim_end().ends_with(char::is_lowercase) || last.is_none();
        // One number may be missing, where it stands in a flag that could not be read.
        let is_next = |&number: &u32| {
            last.map_or(number == 1, |last| (last + 1..=last + 2).contains(&number))
        };
        let is_cited =
            ["NOTE", "FIG.", "FIGURE", "TABLE", "ITEM", "CLASS", "TYPE", "GRADE"].iter().any(
                |noun| text[..at].trim_end().to_uppercase().ends_with(noun) && at > noun.len() + 1,
            );
        if number.filter(is_next).is_some()
            && starts.len() < MOST
            && at + word.len() < text.len()
            && !is_cited
            && (begins_sentence
                || text[at + word.len()..].trim_start().starts_with(char::is_uppercase))
        {
            starts.push((number, at));
        }
        at += word.len() + 1;
    }
    if starts.len() < 3 {
        return vec![(None, text)];
    }
    let ends = starts.iter().skip(1).map(|it| it.1).chain([text.len()]);
    let parts =
        starts.iter().zip(ends).map(|(&(number, start), end)| (number, text[start..end].trim()));
    parts.filter(|part| !part.1.is_empty()).collect()
}

/// The unit that a note gives all dimensions, as in `UNITS: INCHES`.
pub fn unit(text: &str) -> Option<Unit> {
    let text = text.to_uppercase();
    let words =
        Vec::from_iter(text.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()));
    let is_subject = |word: &&str| {
        ["UNIT", "DIMENSION", "BEMASS", "MASSE", "COTE"].iter().any(|it| word.starts_with(it))
    };
    let mut units = words.iter().enumerate().filter_map(|(place, &word)| {
        let unit = match word {
            "INCH" | "INCHES" | "ZOLL" | "POUCES" => Unit::Inch,
            // The general tolerances of ISO 2768 are for millimetres.
            "2768" => return Some(Unit::Millimetre),
            _ if word == "MM" || word.starts_with("MILLIM") => Unit::Millimetre,
            _ => return None,
        };
        let before = &words[place.saturating_sub(6)..place];
        let follows_number = before.last()?.ends_with(char::is_numeric);
        (before.iter().any(is_subject) && !follows_number).then_some(unit)
    });
    units.next().filter(|&first| units.all(|other| other == first))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_parted_only_at_the_numbers_of_its_notes() {
        let text = "NOTES: 1. SEE NOTE 2. ALLOW 3 DAYS. 2. ASME Y14.5 APPLIES. 4. Deburr";
        let parts = [
            (None, "NOTES:"),
            (Some(1), "1. SEE NOTE 2. ALLOW 3 DAYS."),
            (Some(2), "2. ASME Y14.5 APPLIES."),
            (Some(4), "4. Deburr"),
        ];
        assert_eq!(numbered(text), parts);
        assert_eq!(numbered("1. Deburr"), [(None, "1. Deburr")]);
    }

    #[test]
    fn a_unit_is_taken_only_from_words_about_all_dimensions() {
        for (text, expected) in [
            ("5. UNITS: INCHES.", Some(Unit::Inch)),
            ("DIMENSIONS AND TOLERANCES ARE EXPRESSED IN INCHES", Some(Unit::Inch)),
            ("Alle Bemassungen angegeben in Millimeter", Some(Unit::Millimetre)),
            ("General tolerances ISO 2768-mK", Some(Unit::Millimetre)),
            ("BREAK EDGES 0.2 MM", None),
            ("DIMENSIONS IN INCHES, DUAL DIMENSIONS IN MM", None),
        ] {
            assert_eq!(unit(text), expected, "{text}");
        }
    }
}
