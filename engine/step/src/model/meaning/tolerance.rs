//! Geometrical tolerances, as the rows of their frames.

use std::collections::BTreeSet;

use callout_core::diagnostic::Code;
use callout_core::pmi::{
    Requirement, Statement, Tolerance, ToleranceType, Unit, ZoneShape, spaced,
};

use super::standard::Standard;
use super::{Reader, TOLERANCE, term};
use crate::model::links::{DEFINITION, referents};
use crate::part21::{Attribute, Entity, Instance, Value, attr, entity};

const TYPES: [(Entity, ToleranceType); 15] = [
    (entity!("straightness_tolerance"), ToleranceType::Straightness),
    (entity!("flatness_tolerance"), ToleranceType::Flatness),
    (entity!("roundness_tolerance"), ToleranceType::Roundness),
    (entity!("cylindricity_tolerance"), ToleranceType::Cylindricity),
    (entity!("line_profile_tolerance"), ToleranceType::LineProfile),
    (entity!("surface_profile_tolerance"), ToleranceType::SurfaceProfile),
    (entity!("parallelism_tolerance"), ToleranceType::Parallelism),
    (entity!("perpendicularity_tolerance"), ToleranceType::Perpendicularity),
    (entity!("angularity_tolerance"), ToleranceType::Angularity),
    (entity!("position_tolerance"), ToleranceType::Position),
    (entity!("concentricity_tolerance"), ToleranceType::Concentricity),
    (entity!("coaxiality_tolerance"), ToleranceType::Coaxiality),
    (entity!("symmetry_tolerance"), ToleranceType::Symmetry),
    (entity!("circular_runout_tolerance"), ToleranceType::CircularRunout),
    (entity!("total_runout_tolerance"), ToleranceType::TotalRunout),
];

/// The modifiers of tolerances and of datums, in the order in which they are written.
const MODIFIERS: [(&str, &str); 35] = [
    ("common_zone", "CZ"),
    ("maximum_material_requirement", "Ⓜ"),
    ("maximum_material_condition", "Ⓜ"),
    ("least_material_requirement", "Ⓛ"),
    ("least_material_condition", "Ⓛ"),
    ("regardless_of_feature_size", "Ⓢ"),
    ("reciprocity_requirement", "Ⓡ"),
    ("circle_a", "Ⓐ"),
    ("free_state", "Ⓕ"),
    ("tangent_plane", "Ⓣ"),
    ("statistical_tolerance", "⟨ST⟩"),
    ("united_feature", "UF"),
    ("any_cross_section", "ACS"),
    ("any_longitudinal_section", "ALS"),
    ("line_element", "LE"),
    ("not_convex", "NC"),
    ("major_diameter", "MD"),
    ("minor_diameter", "LD"),
    ("pitch_diameter", "PD"),
    ("each_radial_element", "EACH RADIAL ELEMENT"),
    ("separate_requirement", "SEP REQT"),
    ("basic", "[BSC]"),
    ("translation", "▷"),
    ("contacting_feature", "[CF]"),
    ("distance_variable", "[DV]"),
    ("point", "[PT]"),
    ("line", "[SL]"),
    ("plane", "[PL]"),
    ("orientation", "><"),
    ("degree_of_freedom_constraint_x", "[x]"),
    ("degree_of_freedom_constraint_y", "[y]"),
    ("degree_of_freedom_constraint_z", "[z]"),
    ("degree_of_freedom_constraint_u", "[u]"),
    ("degree_of_freedom_constraint_v", "[v]"),
    ("degree_of_freedom_constraint_w", "[w]"),
];

const ZONE_FORMS: [(&str, ZoneShape); 7] = [
    ("cylindrical or circular", ZoneShape::Cylindrical),
    ("cylindrical", ZoneShape::Cylindrical),
    ("circular", ZoneShape::Cylindrical),
    ("within a cylinder", ZoneShape::Cylindrical),
    ("within a circle", ZoneShape::Cylindrical),
    ("spherical", ZoneShape::Spherical),
    ("within a sphere", ZoneShape::Spherical),
];

const UPPER: Attribute = attr!("geometric_tolerance_relationship.relating_geometric_tolerance");
const LOWER: Attribute = attr!("geometric_tolerance_relationship.related_geometric_tolerance");

impl Reader<'_> {
    /// The tolerances that an annotation shows, from the top. A row of a composite frame that has
    /// no annotation of its own is drawn with the rest.
    pub(super) fn frames<'a>(&self, definitions: &[Instance<'a>]) -> Vec<Instance<'a>> {
        let own: BTreeSet<_> = definitions.iter().copied().filter(|it| it.is(TOLERANCE)).collect();
        let neighbours = |tolerance, near, far| {
            self.composite_rows(tolerance, near, far).filter(|row| {
                own.contains(row) || self.links.users(*row, DEFINITION).next().is_none()
            })
        };
        let (mut rows, mut seen) = (Vec::new(), BTreeSet::new());
        // Each row is visited twice: to queue the rows above it, and then to be written.
        let mut pending: Vec<_> = own.iter().rev().map(|&row| (row, false)).collect();
        while let Some((row, above_is_written)) = pending.pop() {
            if above_is_written {
                rows.push(row);
                pending.extend(neighbours(row, UPPER, LOWER).map(|below| (below, false)));
            } else if seen.insert(row) {
                pending.push((row, true));
                pending.extend(neighbours(row, LOWER, UPPER).map(|above| (above, false)));
            }
        }
        rows
    }

    fn composite_rows<'a>(
        &self,
        tolerance: Instance<'a>,
        near: Attribute,
        far: Attribute,
    ) -> impl Iterator<Item = Instance<'a>> {
        let is_composite = |&tie: &Instance<'_>| {
            term(tie, attr!("geometric_tolerance_relationship.name")).starts_with("composite")
        };
        self.links
            .users(tolerance, near)
            .filter(is_composite)
            .flat_map(move |tie| referents(tie, far))
    }

    pub(super) fn tolerance(&self, instance: Instance<'_>) -> Statement {
        let mut tolerance = Tolerance::new(
            self.need(TYPES.iter().find(|row| instance.is(row.0)).map(|row| row.1)),
            self.quantity_at(instance, attr!("geometric_tolerance.magnitude")),
        );
        tolerance.above = self.composite_rows(instance, LOWER, UPPER).next().map(Instance::id);
        let unit = tolerance.zone.map_or(self.unit, |zone| zone.unit);
        tolerance.datums = self.datum_references(instance, unit);
        self.zone(instance, unit, &mut tolerance);

        let feature =
            referents(instance, attr!("geometric_tolerance.toleranced_shape_aspect")).next();
        let extents = [
            (entity!("all_around_shape_aspect"), "all around"),
            (entity!("between_shape_aspect"), "between"),
        ];
        let extent = extents.iter().find(|row| feature.is_some_and(|feature| feature.is(row.0)));
        let is_profile = matches!(
            tolerance.controls,
            Some(ToleranceType::LineProfile | ToleranceType::SurfaceProfile)
        );
        let is_whole = feature.is_some_and(|it| it.is(entity!("product_definition_shape")));
        let extent = extent.map(|row| row.1).or((is_profile && is_whole).then_some("all over"));
        let classes = self
            .links
            .users(instance, attr!("geometric_tolerance_auxiliary_classification.described_item"));
        let classes = classes.filter_map(|class| {
            let value =
                class.get(attr!("geometric_tolerance_auxiliary_classification.attribute_value"));
            Some(self.need(value.and_then(Value::enumeration).ok())?.replace('_', " "))
        });
        let classes = classes.filter(|class| Some(class.as_str()) != extent);
        tolerance.extents.splice(..0, extent.map(str::to_owned).into_iter().chain(classes));
        Statement::new(instance.id(), Requirement::Tolerance(tolerance))
    }

    /// Fills in the second cell of a frame but for its value: the zone's shape and the modifiers.
    fn zone(&self, tolerance: Instance<'_>, unit: Unit, row: &mut Tolerance) {
        let mut projection = None;
        let is_runout = matches!(
            row.controls,
            Some(ToleranceType::CircularRunout | ToleranceType::TotalRunout)
        );
        for zone in self.links.users(tolerance, attr!("tolerance_zone.defining_tolerance")) {
            let form = self.follow(zone, attr!("tolerance_zone.form"));
            let form =
                form.map(|form| term(form, attr!("tolerance_zone_form.name"))).unwrap_or_default();
            // A zone between two lines or surfaces has no symbol.
            if !form.starts_with("between two") && !form.is_empty() {
                row.shape = self.symbol(&ZONE_FORMS, &form).unwrap_or_default();
            }
            for definition in self.links.users(zone, attr!("tolerance_zone_definition.zone")) {
                if definition.is(entity!("projected_zone_definition")) {
                    let length = self.number(
                        definition,
                        attr!("projected_zone_definition.projected_length"),
                        unit,
                    );
                    projection = Some(spaced(["Ⓟ", if length == "0" { "" } else { &length }]));
                }
                // Open CASCADE gives any cylindrical zone such a definition, with no angle.
                if is_runout && definition.is(entity!("runout_zone_definition")) {
                    row.extents.extend(self.runout_angle(definition));
                }
                let unread = [
                    entity!("projected_zone_definition_with_offset"),
                    entity!("non_uniform_zone_definition"),
                ];
                self.need((!definition.is_any(&unread)).then_some(()));
            }
            self.need((!zone.is(entity!("tolerance_zone_with_datum"))).then_some(()));
        }

        let optional = |attribute: Attribute| {
            tolerance.is(attribute.entity()).then(|| self.number(tolerance, attribute, unit))
        };
        let per_unit = optional(attr!("geometric_tolerance_with_defined_unit.unit_size"));
        let maximum =
            optional(attr!("geometric_tolerance_with_maximum_tolerance.maximum_upper_tolerance"));
        let attributes = [
            attr!("geometric_tolerance_with_modifiers.modifiers"),
            attr!("modified_geometric_tolerance.modifier"),
        ];
        let mut signs = self.modifiers(tolerance, &attributes, unit);
        // The projection comes before the statistical symbol, and after every other modifier.
        let place = signs.iter().position(|sign| sign == "⟨ST⟩").unwrap_or(signs.len());
        signs.splice(place..place, projection);
        row.modifiers
            .extend(per_unit.map(|size| format!("/ {}", self.area(tolerance, size, unit))));
        row.modifiers.extend(self.unequal_zone(tolerance, unit));
        row.modifiers.extend(signs);
        row.modifiers.extend(maximum.map(|size| format!("{}{size} MAX", row.shape.sign())));
    }

    /// The two standards give one number different meanings. After ISO's `UZ` it is the offset of
    /// the zone's middle, and after ASME's `Ⓤ` the share of the zone that is outside the material.
    fn unequal_zone(&self, tolerance: Instance<'_>, unit: Unit) -> Option<String> {
        const DISPLACEMENT: Attribute =
            attr!("unequally_disposed_geometric_tolerance.displacement");
        if !tolerance.is(DISPLACEMENT.entity()) {
            return None;
        }
        let size = self.number(tolerance, DISPLACEMENT, unit);
        let (declared, is_negative) = (self.standards.of(tolerance), size.starts_with('-'));
        let is_iso = declared.map_or(is_negative, |it| it == Standard::Iso);
        match declared {
            None => {
                let taken = match is_iso {
                    true => "ISO's UZ, since it is negative",
                    false => "ASME's Ⓤ, the share outside the material, and not for ISO's UZ",
                };
                let message = format!(
                    "the file does not declare one tolerancing standard, so the zone's \
                     displacement of {size} is taken for {taken}"
                );
                self.report(tolerance.note(Code::Inferred, message));
            }
            Some(Standard::Asme) if is_negative => {
                let message = format!("the file declares ASME Y14.5, whose Ⓤ cannot be {size}");
                self.report(tolerance.warning(Code::Implausible, message));
            }
            Some(_) => {}
        }
        let is_positive = !is_negative && size.contains(|it| matches!(it, '1'..='9'));
        Some(match is_iso {
            true => format!("UZ{}{size}", if is_positive { "+" } else { "" }),
            false => format!("Ⓤ {size}"),
        })
    }

    /// The angle at which a run-out is measured, unless it is the usual radial or axial one.
    fn runout_angle(&self, definition: Instance<'_>) -> Option<String> {
        let orientation =
            referents(definition, attr!("runout_zone_definition.orientation")).next()?;
        let angle = self.quantity_at(orientation, attr!("runout_zone_orientation.angle"))?;
        (angle.value % 90.0 != 0.0).then(|| format!("at {angle}"))
    }

    /// The length or area that a tolerance applies to, given its first size.
    fn area(&self, tolerance: Instance<'_>, size: String, unit: Unit) -> String {
        const KIND: Attribute = attr!("geometric_tolerance_with_defined_area_unit.area_type");
        if !tolerance.is(KIND.entity()) {
            return size;
        }
        match tolerance.get(KIND).and_then(Value::enumeration).as_deref() {
            Ok("circular") => format!("⌀{size}"),
            Ok("square") => format!("{size}×{size}"),
            Ok("rectangular") => {
                let second = attr!("geometric_tolerance_with_defined_area_unit.second_unit_size");
                format!("{size}×{}", self.number(tolerance, second, unit))
            }
            _ => self.need(None).unwrap_or(size),
        }
    }

    /// The symbols for the modifiers in whichever of the attributes the owner has.
    pub(super) fn modifiers(
        &self,
        owner: Instance<'_>,
        attributes: &[Attribute],
        unit: Unit,
    ) -> Vec<String> {
        let present = attributes.iter().filter(|attribute| owner.is(attribute.entity()));
        let values = present.filter_map(|&attribute| self.need(owner.opt(attribute).ok())?);
        let values = values.flat_map(|value| value.list().map_or(vec![value], Iterator::collect));
        let (sized, simple): (Vec<_>, Vec<_>) = values.partition(|value| value.is_reference());
        let ranks = simple.into_iter().filter_map(|value| {
            let name = value.enumeration().unwrap_or_default();
            self.known(&name, MODIFIERS.iter().position(|row| row.0 == name))
        });
        let symbols =
            ranks.collect::<BTreeSet<_>>().into_iter().map(|rank| MODIFIERS[rank].1.to_owned());
        let sized = sized
            .into_iter()
            .filter_map(|value| self.sized_modifier(self.need(value.instance().ok())?, unit));
        symbols.chain(sized).collect()
    }

    fn sized_modifier(&self, modifier: Instance<'_>, unit: Unit) -> Option<String> {
        let size = self.number(
            modifier,
            attr!("datum_reference_modifier_with_value.modifier_value"),
            unit,
        );
        let kind = modifier.get(attr!("datum_reference_modifier_with_value.modifier_type"));
        self.need(match kind.and_then(Value::enumeration).as_deref() {
            Ok("circular_or_cylindrical") => Some(format!("[⌀{size}]")),
            Ok("spherical") => Some(format!("[S⌀{size}]")),
            Ok("distance") => Some(format!("[{size}]")),
            Ok("projected") => Some(format!("Ⓟ {size}")),
            _ => None,
        })
    }
}
