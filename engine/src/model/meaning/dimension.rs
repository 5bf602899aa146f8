//! Sizes and distances, with their limits, fits and modifiers.

use super::measure::{BASIC, Measure};
use super::{Reader, UNKNOWN, spaced, term, text};
use crate::part21::{Instance, attr, entity};

/// By the name of a `dimensional_size`.
const PREFIXES: [(&str, &str); 18] = [
    ("diameter", "⌀"),
    ("radius", "R"),
    ("spherical diameter", "S⌀"),
    ("spherical radius", "SR"),
    ("toroidal minor diameter", "⌀"),
    ("toroidal major diameter", "⌀"),
    ("toroidal minor radius", "R"),
    ("toroidal major radius", "R"),
    ("curve length", ""),
    ("thickness", ""),
    ("angle", ""),
    ("length", ""),
    ("width", ""),
    ("height", ""),
    ("depth", ""),
    ("linear distance", ""),
    ("linear size", ""),
    ("", ""),
];

/// The modifiers of ISO 14405-1 and ASME Y14.5 that follow the value.
const MODIFIERS: [(&str, &str); 21] = [
    ("statistical", "⟨ST⟩"),
    ("statistical tolerance", "⟨ST⟩"),
    ("continuous feature", "⟨CF⟩"),
    ("two point size", "(LP)"),
    ("local size defined by a sphere", "(LS)"),
    ("least squares association criteria", "(GG)"),
    ("maximum inscribed association criteria", "(GX)"),
    ("minimum circumscribed association criteria", "(GN)"),
    ("circumference diameter calculated size", "(CC)"),
    ("area diameter calculated size", "(CA)"),
    ("volume diameter calculated size", "(CV)"),
    ("maximum rank order size", "(SX)"),
    ("minimum rank order size", "(SN)"),
    ("average rank order size", "(SA)"),
    ("median rank order size", "(SM)"),
    ("mid range rank order size", "(SD)"),
    ("any cross section", "ACS"),
    ("specific fixed cross section", "SCS"),
    ("common tolerance", "CT"),
    ("free state condition", "Ⓕ"),
    ("envelope requirement", "Ⓔ"),
];

/// The items of a `shape_dimension_representation`, sorted by what they are for.
#[derive(Default)]
struct Items {
    nominal: Option<Measure>,
    lower: Option<Measure>,
    upper: Option<Measure>,
    notes: Vec<String>,
}

impl Reader<'_> {
    /// None if the file gives the dimension no value.
    pub(super) fn dimension(&self, dimension: Instance<'_>) -> Option<String> {
        let Items { nominal, lower, upper, notes } = self.items(dimension);
        let tolerances: Vec<_> =
            (self.links.users(dimension, attr!("plus_minus_tolerance.toleranced_dimension")))
                .filter_map(|tolerance| self.follow(tolerance, attr!("plus_minus_tolerance.range")))
                .collect();
        let has_deviations = tolerances.iter().any(|range| range.is(entity!("tolerance_value")));
        let value = match (&nominal, lower, upper) {
            (Some(nominal), ..) if has_deviations => nominal.rounded(),
            (_, Some(lower), Some(upper)) => {
                format!("{}–{}", lower.exact(), upper.in_unit_of(&lower).exact())
            }
            (None, Some(lower), None) => format!("{} MIN", lower.exact()),
            (None, None, Some(upper)) => format!("{} MAX", upper.exact()),
            (Some(nominal), None, None) => nominal.rounded(),
            (nominal, ..) => {
                self.need(None::<()>);
                nominal.as_ref()?.rounded()
            }
        };

        let mut prefix = match dimension.is(entity!("dimensional_size")) {
            true => self.symbol(&PREFIXES, &term(dimension, attr!("dimensional_size.name"))),
            false => None,
        };
        let mut after = nominal.as_ref().map_or(Vec::new(), |nominal| nominal.qualifiers.clone());
        let mut brackets = if after.contains(&BASIC) { ("[", "]") } else { ("", "") };
        after.retain(|&word| word != BASIC);
        for note in &notes {
            match note.as_str() {
                "theoretical" => brackets = ("[", "]"),
                "auxiliary" => brackets = ("(", ")"),
                "controlled radius" => prefix = Some("CR"),
                "square" => prefix = Some("□"),
                // This limits the spread of a size, and is not itself a diameter.
                "range rank order size" => {
                    prefix = None;
                    after.push("(SR)");
                }
                other => after.extend(self.symbol(&MODIFIERS, other)),
            }
        }
        let mut words = vec![format!("{}{value}", prefix.unwrap_or_default())];
        words.extend(tolerances.iter().filter_map(|&range| self.range(range, nominal.as_ref())));
        words.extend(after.into_iter().map(String::from));
        Some(format!("{}{}{}", brackets.0, spaced(words), brackets.1))
    }

    fn items(&self, dimension: Instance<'_>) -> Items {
        let mut items = Items::default();
        let ties = self
            .links
            .users(dimension, attr!("dimensional_characteristic_representation.dimension"));
        for tie in ties {
            let representation =
                self.follow(tie, attr!("dimensional_characteristic_representation.representation"));
            let Some(representation) = representation else { continue };
            if term(representation, attr!("representation.name")) == "envelope requirement" {
                items.notes.push("envelope requirement".into());
            }
            for item in self.members(representation, attr!("representation.items")) {
                match item.is(entity!("compound_representation_item")) {
                    true => self.members(item, attr!("compound_representation_item.item_element")),
                    false => vec![item],
                }
                .into_iter()
                .for_each(|item| self.item(item, &mut items));
            }
        }
        items
    }

    fn item(&self, item: Instance<'_>, items: &mut Items) {
        if item.is(entity!("descriptive_representation_item")) {
            items.notes.push(term(item, attr!("descriptive_representation_item.description")));
        } else if item.is(entity!("measure_with_unit")) {
            let name = term(item, attr!("representation_item.name"));
            let slot = match name.as_str() {
                "lower limit" => &mut items.lower,
                "upper limit" => &mut items.upper,
                _ => &mut items.nominal,
            };
            // Two values for one purpose: only the one that is called nominal can be trusted.
            let taken = slot.is_some();
            self.need((!taken).then_some(()));
            if !taken || name == "nominal value" {
                *slot = self.measure(item);
            }
        } else {
            // A placement only says which way the dimension is measured.
            self.need(item.is(entity!("placement")).then_some(()));
        }
    }

    /// Deviations such as `±0.1` and `+0.2/-0`, or a fit such as `H7`.
    fn range(&self, range: Instance<'_>, nominal: Option<&Measure>) -> Option<String> {
        if range.is(entity!("limits_and_fits")) {
            let deviation = text(range, attr!("limits_and_fits.form_variance"));
            let grade = text(range, attr!("limits_and_fits.grade"));
            let fit = format!("{}{}", deviation.trim(), grade.trim().trim_start_matches("IT"));
            return self.need(Some(fit).filter(|fit| !fit.is_empty()));
        }
        let bounds = [attr!("tolerance_value.lower_bound"), attr!("tolerance_value.upper_bound")]
            .map(|bound| {
                let bound = self.measure_at(range, bound)?;
                Some(match nominal {
                    Some(nominal) => bound.in_unit_of(nominal),
                    None => bound,
                })
            });
        let [Some(lower), Some(upper)] = bounds else { return Some(format!("±{UNKNOWN}")) };
        // Bounds that are equal or in the wrong order may be magnitudes, which cannot be known.
        self.need(
            (lower.value < upper.value || upper.value == 0.0 && lower.value == 0.0).then_some(()),
        );
        let (below, above) = (lower.abs().exact(), upper.abs().exact());
        if below == above && lower.value * upper.value < 0.0 {
            return Some(format!("±{above}"));
        }
        let upper_sign = if upper.value < 0.0 { '-' } else { '+' };
        let lower_sign = if lower.value > 0.0 { '+' } else { '-' };
        Some(format!("{upper_sign}{above}/{lower_sign}{below}"))
    }
}
