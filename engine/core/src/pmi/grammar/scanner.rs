//! A place in a line, and the steps that every rule is made of.

use super::measure::DecimalSigns;
use crate::pmi::Unit;

/// Rules that give `None` may have moved it, unless they are run by [`attempt`](Self::attempt).
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub line: &'a str,
    pub at: usize,
    /// The unit of a number that names none.
    pub unit: Unit,
    /// Whether the file declares that the line is a dimension.
    pub is_dimension: bool,
    pub decimal_signs: DecimalSigns,
}

impl<'a> Scanner<'a> {
    pub fn new(line: &'a str, unit: Unit, is_dimension: bool) -> Self {
        Self { line, at: 0, unit, is_dimension, decimal_signs: DecimalSigns::of(line) }
    }

    pub fn rest(&self) -> &'a str {
        &self.line[self.at..]
    }

    /// The next character that is not a space.
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().find(|&it| it != ' ')
    }

    pub fn is_at_space(&self) -> bool {
        self.rest().starts_with(' ')
    }

    /// Moves past spaces, and gives the place after them.
    pub fn skip_spaces(&mut self) -> usize {
        self.take_while(|it| it == ' ');
        self.at
    }

    /// Runs `rule`, and moves only if it succeeds.
    pub fn attempt<T>(&mut self, rule: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        rule(&mut ahead).inspect(|_| *self = ahead)
    }

    /// What `rule` would give here, without moving.
    pub fn look<T>(&self, rule: impl FnOnce(&mut Self) -> T) -> T {
        rule(&mut self.clone())
    }

    pub fn take_while(&mut self, holds: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.len() - rest.trim_start_matches(holds).len()];
        self.at += taken.len();
        taken
    }

    pub fn digits(&mut self) -> &'a str {
        self.take_while(|it| it.is_ascii_digit())
    }

    /// Takes `sign` if it comes next, with no space before it.
    pub fn take_glued(&mut self, sign: &str) -> bool {
        let is_next = self.rest().starts_with(sign);
        self.at += if is_next { sign.len() } else { 0 };
        is_next
    }

    /// Takes `sign` and any spaces before it, if it comes next.
    pub fn take(&mut self, sign: &str) -> bool {
        self.attempt(|it| {
            it.skip_spaces();
            it.take_glued(sign).then_some(())
        })
        .is_some()
    }

    pub fn take_any(&mut self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.take(sign))
    }

    /// Takes a whole word in either case, and the stop of an abbreviation. Japanese words and signs
    /// need no space after them.
    pub fn take_word(&mut self, word: &str) -> bool {
        self.attempt(|it| {
            it.skip_spaces();
            it.rest().get(..word.len()).filter(|next| next.eq_ignore_ascii_case(word))?;
            it.at += word.len();
            if !word.ends_with(|last: char| last.is_ascii_alphabetic()) {
                return Some(());
            }
            if it.rest().starts_with(|next: char| next.is_ascii_alphanumeric()) {
                return None;
            }
            // In `MAX.5` the stop may be a decimal point, so it is left for a rule to refuse.
            let is_glued_to_digit = it.rest().chars().nth(1).is_some_and(|c| c.is_ascii_digit());
            match (it.rest().starts_with('.'), is_glued_to_digit) {
                (true, true) => return None,
                (true, false) => it.at += 1,
                _ => {}
            }
            Some(())
        })
        .is_some()
    }

    pub fn take_any_word(&mut self, words: &[&str]) -> bool {
        words.iter().any(|word| self.take_word(word))
    }

    /// Takes the sign of a product: `×`, or the letter where it begins no word.
    pub fn take_times(&mut self) -> bool {
        let letter = |it: &mut Self| {
            let is_letter = it.take_any(&["x", "X"]);
            let word = it.look(|it| it.take_while(|c| c.is_ascii_alphabetic()));
            (is_letter && ["", "R", "M", "C", "S", "SR", "CR"].contains(&word)).then_some(())
        };
        self.take("×") || self.attempt(letter).is_some()
    }
}
