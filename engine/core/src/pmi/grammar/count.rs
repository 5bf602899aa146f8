//! How many features a callout applies to: `4X`, `4-⌀6`, `2 HOLES`, `(4 PLACES)`.

use super::scanner::Scanner;
use super::size::DRILLED;
use crate::pmi::Unit;

/// The words that a count stands before.
pub(super) const COUNTED: [&str; 24] = [
    "HOLES",
    "HOLE",
    "HLS",
    "PLACES",
    "PLACE",
    "PLCS",
    "PLS",
    "PL",
    "POSITIONS",
    "POSNS",
    "POS",
    "OFF",
    "TIMES",
    "SLOTS",
    "CORNERS",
    "BOHRUNGEN",
    "TROUS",
    "箇所",
    "個所",
    "ヶ所",
    "ケ所",
    "カ所",
    "か所",
    "個",
];

impl Scanner<'_> {
    /// A count before a phrase. A noun after it is left, to be printed with the phrase.
    pub fn leading_count(&mut self) -> Option<u32> {
        let count = self.integer().filter(|&count| count > 0)?;
        if self.look(|it| it.take_any_word(&COUNTED)) {
            return Some(count);
        }
        let is_glued = !self.is_at_space();
        if self.take("-") {
            let is_drilled = self.look(|it| it.decimal().is_some() && it.take_any_word(&DRILLED));
            let is_signed = self.look(|it| {
                it.type_sign().is_some() || it.take_any(&["M", "C", "G", "Rc", "Rp", "PT", "PF"])
            });
            return (is_drilled || is_signed).then_some(count);
        }
        if !(self.take_times() || is_glued && self.take_glued("X")) {
            return None;
        }
        // ASME's `4X 20` is a count and its `4 X 20` a product. ISO spaces either as it likes.
        let is_count = is_glued && self.is_at_space()
            || self.look(Self::number).is_none()
            || self.look(Self::thread).is_some()
            || self.look(|it| it.is_repeated(count));
        is_count.then_some(count)
    }

    /// Whether the size after `4 ×` is one of four: by its sum, as in `4 × 20 (=80)`, by its type, or
    /// by a tolerance that it has and the 4 has not.
    fn is_repeated(&mut self, count: u32) -> bool {
        let is_spaced = self.is_at_space();
        let Some(size) = self.bare_size() else { return false };
        let own = &size.dimension;
        let is_toleranced = own.deviations.is_some() && own.unit() != Some(Unit::Degree);
        // The 1 of `4 × 1 × 45°` is the chamfer.
        let is_chamfer = self
            .look(|it| it.take_times() && it.bare_size().is_some_and(|it| it.dimension.is_angle()));
        let has_sum = own.nominal.is_some_and(|it| self.sum(it.value * f64::from(count)).is_some());
        has_sum || is_chamfer || !own.measures.sign().is_empty() || is_spaced && is_toleranced
    }

    /// `=80` or `(=80)`, if that is the `total`.
    pub fn sum(&mut self, total: f64) -> Option<()> {
        let is_bracketed = self.take("(");
        let sum = self.take("=").then(|| self.measure(false))??;
        let is_right = (sum.value - total).abs() < 1e-6 * total;
        (is_right && (!is_bracketed || self.take(")"))).then_some(())
    }

    /// A count after a phrase: `4X`, `4 PLACES`, and either of them or `x4` in brackets.
    pub fn trailing_count(&mut self) -> Option<u32> {
        let is_bracketed = self.take("(");
        let is_after_times = is_bracketed && self.take_times();
        let count = self.integer().filter(|&count| count > 0)?;
        let is_count = is_after_times
            || self.take_any_word(&COUNTED)
            || self.take_times() && self.look(Self::number).is_none();
        (is_count && (!is_bracketed || self.take(")"))).then_some(count)
    }
}
