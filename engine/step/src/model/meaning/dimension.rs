//! Sizes and distances, with their limits, fits and modifiers.

use callout_core::pmi::{
    Dimension, DimensionRole, DimensionType, Quantity, Requirement, Statement, Unit, are_in_order,
    spaced,
};

use super::measure::BASIC;
use super::{Reader, term, text};
use crate::part21::{Instance, attr, entity};

/// The type of a `dimensional_size`, by a word in its name. The first row that matches counts.
const TYPES: [(&str, DimensionType); 6] = [
    ("spherical diameter", DimensionType::SphericalDiameter),
    ("spherical radius", DimensionType::SphericalRadius),
    ("diameter", DimensionType::Diameter),
    ("diametral", DimensionType::Diameter),
    ("radius", DimensionType::Radius),
    ("radial", DimensionType::Radius),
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
    nominal: Option<(Quantity, Vec<&'static str>)>,
    lower: Option<(Quantity, Vec<&'static str>)>,
    upper: Option<(Quantity, Vec<&'static str>)>,
    /// What the value is called, if more than "nominal value".
    name: String,
    notes: Vec<String>,
}

impl Reader<'_> {
    pub(super) fn dimension(&self, instance: Instance<'_>) -> Statement {
        let Items { nominal, lower, upper, name, notes } = self.items(instance);
        let unit = [&nominal, &lower, &upper].into_iter().flatten().next().map(|it| it.0.unit);
        let in_unit = |quantity: Quantity| quantity.to(unit.unwrap_or(quantity.unit));
        let (nominal, qualifiers) = nominal.unzip();
        let [minimum, maximum] = [lower, upper].map(|limit| Some(in_unit(limit?.0)));
        let measures = measures(instance, unit, &name);
        let mut dimension = Dimension::new(measures);
        (dimension.nominal, dimension.minimum, dimension.maximum) = (nominal, minimum, maximum);

        for tolerance in
            self.links.users(instance, attr!("plus_minus_tolerance.toleranced_dimension"))
        {
            let Some(range) = self.follow(tolerance, attr!("plus_minus_tolerance.range")) else {
                continue;
            };
            if range.is(entity!("limits_and_fits")) {
                // A thread may be given as two fits: its pitch, and its class.
                let fits = [dimension.fit.take(), self.need(fit(range))].into_iter().flatten();
                dimension.fit = Some(spaced(fits)).filter(|fit| !fit.is_empty());
                continue;
            }
            let bounds =
                [attr!("tolerance_value.lower_bound"), attr!("tolerance_value.upper_bound")];
            if let [Some(lower), Some(upper)] =
                bounds.map(|it| self.quantity_at(range, it).map(in_unit))
            {
                let is_sound = are_in_order([lower, upper]) && dimension.deviations.is_none();
                self.need((is_sound && Some(lower.unit) == unit).then_some(()));
                dimension.deviations = Some([lower, upper]);
            }
        }
        for qualifier in qualifiers.unwrap_or_default() {
            match (qualifier, dimension.deviations) {
                (BASIC, _) => dimension.role = DimensionRole::Basic,
                ("MAX", None) => dimension.maximum = nominal,
                ("MIN", None) => dimension.minimum = nominal,
                _ => dimension.modifiers.push(qualifier.into()),
            }
        }
        notes.iter().for_each(|note| self.modify(&mut dimension, note));
        dimension.modifiers.dedup();
        Statement { name, ..Statement::new(instance.id(), Requirement::Dimension(dimension)) }
    }

    fn modify(&self, dimension: &mut Dimension, note: &str) {
        match note {
            "theoretical" => dimension.role = DimensionRole::Basic,
            "auxiliary" => dimension.role = DimensionRole::Reference,
            "controlled radius" => dimension.measures = DimensionType::ControlledRadius,
            "square" => dimension.measures = DimensionType::Square,
            // `(SR)` limits the spread of a size, so the value is not itself a diameter.
            "range rank order size" => {
                dimension.measures = DimensionType::Length;
                dimension.modifiers.push("(SR)".into());
            }
            other => dimension.modifiers.extend(self.symbol(&MODIFIERS, other).map(String::from)),
        }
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
            if name.contains(' ') && !name.ends_with(" limit") && name != "nominal value" {
                items.name = name;
            }
        } else {
            // A placement only says which way the dimension is measured.
            self.need(item.is(entity!("placement")).then_some(()));
        }
    }
}

/// What a dimension measures. Plant files give that in the name of the value, not of the dimension.
fn measures(dimension: Instance<'_>, unit: Option<Unit>, value_name: &str) -> DimensionType {
    let is_angular = dimension.is_any(&[entity!("angular_size"), entity!("angular_location")]);
    if unit.map_or(is_angular, |unit| unit == Unit::Degree) {
        return DimensionType::Angle;
    }
    if !dimension.is(entity!("dimensional_size")) {
        return DimensionType::Distance;
    }
    let name = term(dimension, attr!("dimensional_size.name"));
    let name = if name.is_empty() { value_name } else { &name };
    TYPES.iter().find(|row| name.contains(row.0)).map_or(DimensionType::Length, |row| row.1)
}

fn fit(range: Instance<'_>) -> Option<String> {
    let deviation = text(range, attr!("limits_and_fits.form_variance"));
    let grade = text(range, attr!("limits_and_fits.grade"));
    let (deviation, grade) = (deviation.trim(), grade.trim().trim_start_matches("IT"));
    // Some writers put the whole class, such as H7, in `form_variance`.
    let grade = if deviation.ends_with(grade) { "" } else { grade };
    Some(callout_core::pmi::signs::tidy(&format!("{deviation}{grade}")))
        .filter(|fit| !fit.is_empty())
}
