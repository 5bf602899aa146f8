//! The designations of screw threads. A thread is checked with a gauge, so it has no limits here.

use super::scanner::Scanner;
use crate::pmi::{Dimension, DimensionType, Quantity, Unit};

/// The series of inch threads whose size is their major diameter.
const INCH_SERIES: [&str; 14] = [
    "UNJC", "UNJF", "UNRC", "UNRF", "UNEF", "UNC", "UNF", "UNS", "UNJ", "UNR", "UN", "BSW", "BSF",
    "ACME",
];
/// The series of pipe threads, whose size is the name of a pipe and no length.
const PIPE_SERIES: [&str; 8] = ["NPTF", "NPSF", "NPSM", "NPT", "NPS", "BSPP", "BSPT", "BSP"];
/// The letters of pipe threads in ISO 7 and ISO 228, and in the older JIS.
const PIPE_LETTERS: [&str; 7] = ["Rc", "Rp", "PT", "PF", "PS", "G", "R"];

impl Scanner<'_> {
    pub fn thread(&mut self) -> Option<Dimension> {
        let nominal = (self.attempt(Self::metric_thread).map(Some))
            .or_else(|| self.attempt(Self::inch_thread))
            .or_else(|| self.attempt(Self::pipe_thread).map(|()| None))?;
        self.attempt(|it| {
            it.take("-");
            it.take_any_word(&["LH", "RH"]).then_some(())
        });
        Some(Dimension { nominal, ..Dimension::new(DimensionType::Thread) })
    }

    /// `M8`, `M8x1-6H/6g` or `Tr20x4`. Gives the major diameter.
    fn metric_thread(&mut self) -> Option<Quantity> {
        let diameter = self.take_any(&["MJ", "M", "Tr"]).then(|| self.decimal())??;
        // No pitch is over a quarter of the diameter, so the 12 of `M8×12` is a length.
        self.attempt(|it| {
            let pitch = it.take_times().then(|| it.decimal())??;
            let is_other = it.look(|it| it.take("°") || it.take_depth_word());
            (pitch.value <= diameter.value / 4.0 && !is_other).then_some(())
        });
        for _ in 0..2 {
            self.attempt(|it| {
                it.take_any(&["-", "/"]);
                it.skip_spaces();
                let class = it.take_while(|it| it.is_ascii_alphanumeric()).as_bytes();
                let is_grade =
                    |pair: &[u8]| matches!(pair, [b'3'..=b'9', b'c'..=b'h' | b'E'..=b'H']);
                ([2, 4].contains(&class.len()) && class.chunks(2).all(is_grade)).then_some(())
            });
        }
        diameter.quantity(Unit::Millimetre, 1.0).filter(|it| it.value > 0.0)
    }

    /// `1/4-20 UNC-2B`, `#10-32` or `1/4 NPT`. Gives the major diameter, if the size is one.
    fn inch_thread(&mut self) -> Option<Option<Quantity>> {
        let is_numbered = self.take("#") || self.take_word("No");
        let size = self.number()?;
        self.take("\"");
        let per_inch = self.attempt(|it| it.take("-").then(|| it.decimal())?).map(|it| it.value);
        let is_pipe = self.series(&PIPE_SERIES);
        let has_series = is_pipe || self.series(&INCH_SERIES);
        let is_evident = (is_numbered || size.is_fraction) && per_inch.is_some_and(|it| it >= 4.0);
        if !has_series && !is_evident {
            return None;
        }
        self.attempt(|it| {
            it.take("-");
            it.take_any_word(&["1A", "2A", "3A", "1B", "2B", "3B", "2G", "3G"]).then_some(())
        });
        // Sizes 0 to 12 are numbers, and are told from whole inches by their fine pitch.
        let least_per_inch = if size.value <= 1.0 { 64.0 } else { 24.0 };
        let is_whole = size.decimals == 0 && !size.is_fraction;
        let is_numbered =
            is_numbered || is_whole && per_inch.is_some_and(|it| it >= least_per_inch);
        let diameter = if is_numbered { 0.06 + 0.013 * size.value } else { size.value };
        // `4-1/4-20` is four small threads, since none so large is so fine.
        let is_doubtful = size.is_fraction && diameter > 2.0 && per_inch > Some(16.0)
            || is_whole && !is_numbered && per_inch.is_none();
        Some((!is_pipe && !is_doubtful).then(|| Quantity::new(diameter, Unit::Inch)))
    }

    /// Takes one of the series. `UNC2B` has its class glued on.
    fn series(&mut self, names: &[&str]) -> bool {
        self.attempt(|it| {
            it.take("-");
            it.skip_spaces();
            let name = it.take_while(|it| it.is_ascii_alphabetic());
            names.iter().any(|own| own.eq_ignore_ascii_case(name)).then_some(())
        })
        .is_some()
    }

    /// `G1/2 A` or `Rc1/4`. In inches `R1/4` is a radius, and `G1` is more often a label.
    fn pipe_thread(&mut self) -> Option<()> {
        let letters = PIPE_LETTERS.into_iter().find(|letters| self.take(letters))?;
        let size = self.number().filter(|size| size.decimals == 0 && size.value <= 6.0)?;
        let is_marked = self.take("\"");
        let is_thread = match letters {
            "R" => size.is_fraction && self.unit != Unit::Inch && !is_marked,
            _ => size.is_fraction || is_marked || self.is_dimension,
        };
        self.take_any_word(&["A", "B"]);
        is_thread.then_some(())
    }
}
