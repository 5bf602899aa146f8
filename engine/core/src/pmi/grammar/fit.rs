//! The tolerance classes of ISO 286 among a dimension's words.

use super::measure::Measure;
use super::scanner::Scanner;
use crate::pmi::fits::Class;
use crate::pmi::{Dimension, DimensionType, Unit};

impl<'a> Scanner<'a> {
    /// A class such as `H7`, or the pair `H7/g6` of an assembly.
    pub fn fit(
        &mut self,
        size: Measure,
        measures: Option<DimensionType>,
        has_limits: bool,
    ) -> Option<String> {
        let is_spaced = self.is_at_space();
        let start = self.skip_spaces();
        let class = self.class()?;
        if self.attempt(|it| it.take_glued("/").then(|| it.class())?).is_some() {
            return Some(self.line[start..self.at].to_owned());
        }
        let is_diameter = measures == Some(DimensionType::Diameter);
        let is_explained = has_limits || self.look(|it| it.take("(") && it.deviation().is_some());
        // These letters also begin a product, an exponent, a chamfer, a thread, a radius, a
        // thickness and an area.
        let is_class = match (class.letters(), class.grade()) {
            _ if is_explained => true,
            ("x" | "X", _) => false,
            ("e" | "E", _) => is_diameter || is_spaced,
            ("C", grade) => grade >= 8,
            ("m", 2 | 3) => is_diameter,
            ("M", grade) => {
                let may_be_tap_drill = is_spaced && size.value < f64::from(grade);
                is_diameter && (5..=8).contains(&grade) && !may_be_tap_drill
            }
            ("R" | "t", grade) => is_diameter && (6..=8).contains(&grade),
            _ => true,
        };
        let is_thread = class.letters() == "M" && self.look(Self::take_times);
        (is_class && !is_thread).then(|| self.line[start..self.at].to_owned())
    }

    fn class(&mut self) -> Option<Class<'a>> {
        let start = self.at;
        self.take_while(|it| it.is_ascii_alphabetic());
        let end = self.at;
        self.integer().filter(|_| !self.line[end..].starts_with(' '))?;
        Class::new(&self.line[start..self.at])
    }
}

/// Holds the deviations that explain a class to the class. Some drawings give them in micrometres
/// without saying so.
pub(super) fn agree_with_class(dimension: &mut Dimension) -> Option<()> {
    let Some((stated, own)) = dimension.deviations.zip(dimension.deviations_of_fit()) else {
        return Some(());
    };
    let agrees = |factor: f64| {
        // Older editions round js and JS to whole micrometres.
        let is_close = |end: usize| {
            let own = own[end].value * factor;
            let slack = 0.000_51 * factor / stated[end].unit.size();
            stated[end].stands_for(own) && stated[end].decimals >= Some(3)
                || (stated[end].value - own).abs() <= slack
        };
        is_close(0) && is_close(1)
    };
    if agrees(1.0) {
        return Some(());
    }
    dimension.deviations = None;
    (own[0].unit == Unit::Millimetre && agrees(1000.0)).then_some(())
}
