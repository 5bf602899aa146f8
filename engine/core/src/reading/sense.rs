//! Refuses words that no draughtsman would write, since those come of misreading.

use super::lines::gap;
use super::placing::TOLERANCE_SIGNS;
use super::rows::sign_of;
use super::spelling::{Role, Word};
use crate::pmi::{Unit, grammar};

/// Whether the words are sentences, in which one that is unread changes no other.
pub fn is_prose(words: &[Word]) -> bool {
    let is_letters = |it: &&Word| {
        it.role == Role::Plain && it.text.matches(|it: char| it.is_ascii_alphabetic()).count() >= 2
    };
    let letters = words.iter().filter(is_letters).count();
    let unread = words.iter().filter(|it| it.role == Role::Unread).count();
    let is_callout = |it: &Word| it.role == Role::Frame || it.text.contains(['⌀', '±', '↧']);
    letters >= 3 && 2 * unread < letters && (letters >= 12 || !words.iter().any(is_callout))
}

/// Whether the grammar takes a line whole, as dimensions and frames.
pub fn is_callout(line: &str) -> bool {
    let line = grammar::fold(line);
    [Unit::Millimetre, Unit::Inch].iter().any(|&unit| grammar::callout(&line, unit, true).is_some())
}

/// Whether each word with a digit makes sense by itself, or is a name beside a word such as `ISO`.
pub fn is_made_of_callouts(words: &[Word]) -> bool {
    let is_letters = |text: &str| text.bytes().all(|it| it.is_ascii_alphabetic());
    let has_noun = words.iter().any(|it| it.text.len() >= 3 && is_letters(&it.text));
    let makes_sense = |text: &str| {
        let is_label = text.len() <= 4
            && text.starts_with(|it: char| it.is_ascii_uppercase())
            && text.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'.');
        let is_name = text.is_ascii() && text.starts_with(|it: char| it.is_ascii_alphanumeric());
        !text.contains(char::is_numeric)
            || is_label
            || has_noun && is_name
            || matches!(grammar::count(text), (Some(_), ""))
            || is_callout(text)
    };
    let is_one_row = words
        .iter()
        .all(|it| (it.band.middle() - words[0].band.middle()).abs() < 0.5 * it.band.size);
    let is_size = |it: &Word| {
        it.role == Role::Plain && it.text.starts_with(|it| is_number(it) || "+-".contains(it))
    };
    (is_one_row || has_noun || !words.iter().any(is_size))
        && words.iter().all(|word| match word.role {
            Role::Plain
                if word.text.contains(|it| "⌀±".contains(it) || TOLERANCE_SIGNS.contains(it)) =>
            {
                false
            }
            Role::Frame | Role::LowerRow => is_callout(&word.text),
            Role::Stack => false,
            _ => word
                .text
                .split(' ')
                .all(|it| makes_sense(it.trim_matches(['[', ']', '(', ')', ',']))),
        })
}

/// Whether each number is whole, and each sign has its number.
pub fn is_well_formed(words: &[Word]) -> bool {
    let ends_in_number = |it: &Word| {
        matches!(it.role, Role::Plain | Role::Stack)
            && it.text.ends_with(|it: char| it.is_ascii_digit())
    };
    let is_bare = |it: &Word| {
        it.role == Role::Plain && it.text.starts_with(is_number) && sign_of(&it.text).is_some()
    };
    // Two numbers side by side may be one with a wide gap, or one that has lost its sign.
    let is_pair = |[a, b]: &[Word; 2]| {
        ends_in_number(a) && is_bare(b) && (a.band.middle() - b.band.middle()).abs() < a.band.size
    };
    let begins_with_deviation = match words {
        [first, rest @ ..] => {
            first.text.starts_with('±')
                || first.text.starts_with(['+', '-'])
                    && (first.role == Role::Stack || !rest.is_empty())
        }
        [] => false,
    };
    // A zero before a size is its upper deviation out of place, or the symbol of a lost frame.
    let is_misplaced = |[a, b]: &[Word; 2]| {
        is_bare(a)
            && (b.bounds.min.x < a.bounds.min.x && b.text.contains(is_number)
                || b.text.starts_with(['⌀', '⌴', '⌵', '↧'])
                || b.text.starts_with(['R', 'S']) && b.text.contains(is_number))
    };
    // A box beside a frame is one of its cells, if those between have been missed.
    let is_parted = |[a, b]: &[Word; 2]| {
        a.role == Role::Frame && b.role == Role::Datum && b.bounds.min.x > a.bounds.max.x
    };
    // Words that are read a little aslant fall into steps, and those into the wrong order.
    let is_step = |a: &Word, b: &Word| {
        let rise = (a.band.base - b.band.base).abs() / a.band.size;
        [a, b].iter().all(|it| {
            it.role == Role::Plain
                && it.text.contains(|it: char| it.is_ascii_alphanumeric())
                && !it.text.starts_with(['[', '+', '-', '±', '⟨'])
        }) && (0.9..1.1).contains(&(a.band.size / b.band.size))
            && (0.1..0.9).contains(&rise)
            && gap(a.bounds, b.bounds) < 0.8 * a.band.size
    };
    !begins_with_deviation
        && !words.iter().take(40).any(|a| words.iter().take(40).any(|b| is_step(a, b)))
        && !words.array_windows().any(is_parted)
        && !words.iter().any(|it| it.role == Role::Plain && it.text.contains(" | "))
        && !words.first_chunk().is_some_and(is_misplaced)
        && !words.array_windows().any(is_pair)
        && words.iter().all(|word| word.text.split(' ').all(|it| is_word(it, words.len() == 1)))
}

fn is_number(character: char) -> bool {
    character.is_ascii_digit() || ".,".contains(character)
}

fn is_word(word: &str, is_alone: bool) -> bool {
    let are_signs_used = word.match_indices(['⌀', '±', '↧', '+']).all(|(at, sign)| {
        word[at + sign.len()..].starts_with(is_number)
            || word == sign && is_alone
            || word[at..].starts_with("+/-")
    });
    let are_numbers_whole = word.split(|it| !is_number(it)).all(|number| {
        let has_leading_zero =
            number.starts_with('0') && number[1..].starts_with(|it: char| it.is_ascii_digit());
        let is_broken = number.matches(['.', ',']).count() > 1 || number.starts_with(',');
        !number.contains(|it: char| it.is_ascii_digit())
            || !(has_leading_zero || is_broken || number.ends_with('.'))
    });
    let has_digit = word.contains(|it: char| it.is_ascii_digit());
    let is_usual = |it: char| {
        it.is_ascii() && !"_|<>*@&'".contains(it)
            || "⌀±↧°×□µ⌴⌵".contains(it)
            || it == '\'' && word.contains('°')
    };
    let has_stray_dash =
        word.ends_with('-') || [".-", ",-", "--", "R-"].iter().any(|it| word.contains(it));
    are_signs_used
        && are_numbers_whole
        && (!has_digit || word.chars().all(is_usual) && !has_stray_dash && !word.contains("°o"))
        && !word.starts_with(['°', '\'', '"', '_'])
}
