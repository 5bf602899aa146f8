//! Sizes and distances, with their limits, fits and modifiers.

use callout_core::diagnostic::Code;
use callout_core::pmi::{
    Dimension, DimensionRole, DimensionType, Quantity, Requirement, Statement, Unit, are_in_order,
    spaced,
};
use glam::DVec3;

use super::measure::BASIC;
use super::{Reader, term, text};
use crate::model::links::referents;
use crate::model::placement::{direction, placement};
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
const MODIFIERS: [(&str, &str); 22] = [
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
    ("independency", "Ⓘ"),
];

/// The modifiers that are given as the name of a dimension's representation.
const PRINCIPLES: [&str; 2] = ["envelope requirement", "independency"];

/// The names of a value that is a limit.
pub(super) const LOWER_LIMIT: [&str; 4] = ["lower limit", "lower range", "lower bound", "minimum"];
pub(super) const UPPER_LIMIT: [&str; 4] = ["upper limit", "upper range", "upper bound", "maximum"];

/// The items of a `shape_dimension_representation`, sorted by what they are for.
#[derive(Default)]
struct Items {
    nominal: Option<(Quantity, Vec<&'static str>)>,
    lower: Option<(Quantity, Vec<&'static str>)>,
    upper: Option<(Quantity, Vec<&'static str>)>,
    /// What the value is called, if more than "nominal value".
    name: String,
    notes: Vec<String>,
    direction: Option<DVec3>,
}

impl Reader<'_> {
    pub(super) fn dimension(&self, instance: Instance<'_>) -> Statement {
        let Items { nominal, lower, upper, name, notes, direction } = self.items(instance);
        let unit = [&nominal, &lower, &upper].into_iter().flatten().next().map(|it| it.0.unit);
        let in_unit = |quantity: Quantity| quantity.to(unit.unwrap_or(quantity.unit));
        let (nominal, qualifiers) = nominal.unzip();
        let limits = [lower, upper].map(|limit| Some(in_unit(limit?.0)));
        let [minimum, maximum] = self.limits_in_order(instance, limits);
        let measures = measures(instance, unit, &name);
        let mut dimension = Dimension::new(measures);
        (dimension.nominal, dimension.minimum, dimension.maximum) = (nominal, minimum, maximum);

        for tolerance in
            self.links.users(instance, attr!("plus_minus_tolerance.toleranced_dimension"))
        {
            if let Some(range) = self.follow(tolerance, attr!("plus_minus_tolerance.range")) {
                self.add_range(instance, &mut dimension, range);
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
        let statement = Statement::new(instance.id(), Requirement::Dimension(dimension));
        Statement { name, direction, ..statement }
    }

    /// Gives a dimension its deviations or its class. A note about them points at `owner`.
    pub(super) fn add_range(
        &self,
        owner: Instance<'_>,
        dimension: &mut Dimension,
        range: Instance<'_>,
    ) {
        if range.is(entity!("limits_and_fits")) {
            // A thread may be given as two fits: its pitch, and its class.
            let fits = [dimension.fit.take(), self.need(fit(range))].into_iter().flatten();
            dimension.fit = Some(spaced(fits)).filter(|fit| !fit.is_empty());
            return;
        }
        let unit = dimension.unit();
        let bounds = [attr!("tolerance_value.lower_bound"), attr!("tolerance_value.upper_bound")];
        let bounds = bounds.map(|it| self.quantity_at(range, it));
        let [Some(lower), Some(upper)] = bounds else { return };
        let [mut lower, mut upper] = [lower, upper].map(|it| it.to(unit.unwrap_or(it.unit)));
        // Without a minus sign the two may be magnitudes, so only a pair that has one is turned.
        if upper.value < lower.value.min(0.0) {
            let message = format!(
                "the lower deviation {lower} is above the upper, {upper}, so they are swapped"
            );
            self.report(owner.note(Code::Implausible, message));
            (lower, upper) = (upper, lower);
        }
        // An angle cannot be added to a length.
        if self.need([lower, upper].iter().all(|it| Some(it.unit) == unit).then_some(())).is_some()
            || unit.is_none()
        {
            let is_sound = are_in_order([lower, upper]) && dimension.deviations.is_none();
            self.need(is_sound.then_some(()));
            dimension.deviations = Some([lower, upper]);
        }
    }

    pub(super) fn limits_in_order(
        &self,
        owner: Instance<'_>,
        limits: [Option<Quantity>; 2],
    ) -> [Option<Quantity>; 2] {
        match limits {
            [Some(lower), Some(upper)] if lower.value > upper.value => {
                let message = format!(
                    "the lower limit {lower} is above the upper, {upper}, so they are swapped"
                );
                self.report(owner.note(Code::Implausible, message));
                [Some(upper), Some(lower)]
            }
            _ => limits,
        }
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
            let name = term(representation, attr!("representation.name"));
            items.notes.extend(PRINCIPLES.contains(&name.as_str()).then_some(name));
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
            let [is_lower, is_upper] = [LOWER_LIMIT, UPPER_LIMIT].map(|it| it.contains(&&*name));
            let slot = match (is_lower, is_upper) {
                (true, _) => &mut items.lower,
                (_, true) => &mut items.upper,
                _ => &mut items.nominal,
            };
            // Two values for one purpose: only the one that is called nominal can be trusted.
            let taken = slot.is_some();
            self.need((!taken).then_some(()));
            if !taken || name == "nominal value" {
                *slot = self.measure(item);
            }
            if name.contains(' ') && !is_lower && !is_upper && name != "nominal value" {
                items.name = name;
            }
        } else if item.is(entity!("placement")) {
            if term(item, attr!("representation_item.name")) == "orientation" {
                items.direction = self.need(measuring_direction(item));
            }
        } else {
            self.known(item.type_name(), None::<()>);
        }
    }
}

/// The direction of an oriented dimension: its x axis as stated, since the z axis may be left out.
/// Open CASCADE 8.0 states only the z axis, and means that.
fn measuring_direction(orientation: Instance<'_>) -> Option<DVec3> {
    let axes = [attr!("axis2_placement_3d.ref_direction"), attr!("axis2_placement_3d.axis")];
    match axes.into_iter().flat_map(|axis| referents(orientation, axis)).next() {
        Some(stated) => direction(stated).ok()?.try_normalize(),
        None => placement(orientation).ok()?.matrix3.x_axis.try_normalize(),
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
