//! Geometrical tolerances, as the cells of their frames.

use std::collections::BTreeSet;

use super::{CELLS, Reader, TOLERANCE, UNKNOWN, spaced, term};
use crate::model::links::{DEFINITION, referents};
use crate::part21::{Attribute, Entity, Instance, Value, attr, entity};

const CHARACTERISTICS: [(Entity, &str); 15] = [
    (entity!("straightness_tolerance"), "⏤"),
    (entity!("flatness_tolerance"), "⏥"),
    (entity!("roundness_tolerance"), "○"),
    (entity!("cylindricity_tolerance"), "⌭"),
    (entity!("line_profile_tolerance"), "⌒"),
    (entity!("surface_profile_tolerance"), "⌓"),
    (entity!("parallelism_tolerance"), "∥"),
    (entity!("perpendicularity_tolerance"), "⟂"),
    (entity!("angularity_tolerance"), "∠"),
    (entity!("position_tolerance"), "⌖"),
    (entity!("concentricity_tolerance"), "◎"),
    (entity!("coaxiality_tolerance"), "◎"),
    (entity!("symmetry_tolerance"), "⌯"),
    (entity!("circular_runout_tolerance"), "↗"),
    (entity!("total_runout_tolerance"), "⌰"),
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

const ZONE_FORMS: [(&str, &str); 7] = [
    ("cylindrical or circular", "⌀"),
    ("cylindrical", "⌀"),
    ("circular", "⌀"),
    ("within a cylinder", "⌀"),
    ("within a circle", "⌀"),
    ("spherical", "S⌀"),
    ("within a sphere", "S⌀"),
];

const UPPER: Attribute = attr!("geometric_tolerance_relationship.relating_geometric_tolerance");
const LOWER: Attribute = attr!("geometric_tolerance_relationship.related_geometric_tolerance");

/// The symbol of what a tolerance controls.
pub(super) fn characteristic(tolerance: Instance<'_>) -> Option<&'static str> {
    CHARACTERISTICS.iter().find(|row| tolerance.is(row.0)).map(|row| row.1)
}

impl Reader<'_> {
    /// The tolerances that an annotation shows, from the top. A row of a composite frame that has
    /// no annotation of its own is drawn with the rest.
    pub(super) fn frames<'a>(&self, definitions: &[Instance<'a>]) -> Vec<Instance<'a>> {
        let own: BTreeSet<_> = definitions.iter().copied().filter(|it| it.is(TOLERANCE)).collect();
        let neighbours = |tolerance, near, far| {
            (self.links.users(tolerance, near))
                .filter(|&tie| {
                    term(tie, attr!("geometric_tolerance_relationship.name"))
                        .starts_with("composite")
                })
                .flat_map(move |tie| referents(tie, far))
                .filter(|row| {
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

    pub(super) fn frame(&self, tolerance: Instance<'_>) -> String {
        let symbol = self.need(characteristic(tolerance)).unwrap_or(UNKNOWN);
        let mut cells = vec![symbol.to_owned(), self.zone(tolerance)];
        cells.extend(self.datum_cells(tolerance));
        let feature =
            referents(tolerance, attr!("geometric_tolerance.toleranced_shape_aspect")).next();
        let extent = match feature {
            Some(feature) if feature.is(entity!("all_around_shape_aspect")) => "(all around)",
            Some(feature) if feature.is(entity!("between_shape_aspect")) => "(between)",
            _ => "",
        };
        let classes = self
            .links
            .users(tolerance, attr!("geometric_tolerance_auxiliary_classification.described_item"));
        let classes = classes.filter_map(|class| {
            let value =
                class.get(attr!("geometric_tolerance_auxiliary_classification.attribute_value"));
            let words = self.need(value.and_then(Value::enumeration).ok())?;
            Some(format!("({})", words.replace('_', " ")))
        });
        spaced([cells.join(CELLS), extent.into()].into_iter().chain(classes))
    }

    /// The second cell: the zone's shape and size, and what modifies them.
    fn zone(&self, tolerance: Instance<'_>) -> String {
        let (mut shape, mut projection) = ("", String::new());
        for zone in self.links.users(tolerance, attr!("tolerance_zone.defining_tolerance")) {
            let form = self.follow(zone, attr!("tolerance_zone.form"));
            let form =
                form.map(|form| term(form, attr!("tolerance_zone_form.name"))).unwrap_or_default();
            // A zone between two lines or surfaces has no symbol.
            if !form.starts_with("between two") && !form.is_empty() {
                shape = self.symbol(&ZONE_FORMS, &form).unwrap_or_default();
            }
            for definition in self.links.users(zone, attr!("tolerance_zone_definition.zone")) {
                if definition.is(entity!("projected_zone_definition")) {
                    let length = self
                        .number(definition, attr!("projected_zone_definition.projected_length"));
                    projection = format!("Ⓟ {}", if length == "0" { "" } else { &length });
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
            tolerance.is(attribute.entity()).then(|| self.number(tolerance, attribute))
        };
        let size = self.number(tolerance, attr!("geometric_tolerance.magnitude"));
        let per_unit = optional(attr!("geometric_tolerance_with_defined_unit.unit_size"));
        let displacement = optional(attr!("unequally_disposed_geometric_tolerance.displacement"));
        let maximum =
            optional(attr!("geometric_tolerance_with_maximum_tolerance.maximum_upper_tolerance"));
        let modifiers = self.modifiers(
            tolerance,
            &[
                attr!("geometric_tolerance_with_modifiers.modifiers"),
                attr!("modified_geometric_tolerance.modifier"),
            ],
        );
        // The projection comes before the statistical symbol, and after every other modifier.
        let (before, after) = modifiers.split_at(modifiers.find("⟨ST⟩").unwrap_or(modifiers.len()));
        spaced([
            &format!("{shape}{size}"),
            &per_unit.map(|unit| format!("/ {}", self.area(tolerance, unit))).unwrap_or_default(),
            &displacement.map(|size| format!("Ⓤ {size}")).unwrap_or_default(),
            before.trim(),
            projection.trim(),
            after,
            &maximum.map(|size| format!("{shape}{size} MAX")).unwrap_or_default(),
        ])
    }

    /// The length or area that a tolerance applies to, given its first size.
    fn area(&self, tolerance: Instance<'_>, size: String) -> String {
        const KIND: Attribute = attr!("geometric_tolerance_with_defined_area_unit.area_type");
        if !tolerance.is(KIND.entity()) {
            return size;
        }
        match tolerance.get(KIND).and_then(Value::enumeration).as_deref() {
            Ok("circular") => format!("⌀{size}"),
            Ok("square") => format!("{size}×{size}"),
            Ok("rectangular") => {
                let second = attr!("geometric_tolerance_with_defined_area_unit.second_unit_size");
                format!("{size}×{}", self.number(tolerance, second))
            }
            _ => self.need(None).unwrap_or(size),
        }
    }

    /// The symbols for the modifiers in whichever of the attributes the owner has.
    pub(super) fn modifiers(&self, owner: Instance<'_>, attributes: &[Attribute]) -> String {
        let present = attributes.iter().filter(|attribute| owner.is(attribute.entity()));
        let values = present.filter_map(|&attribute| self.need(owner.opt(attribute).ok())?);
        let values = values.flat_map(|value| value.list().map_or(vec![value], Iterator::collect));
        let (sized, simple): (Vec<_>, Vec<_>) = values.partition(|value| value.is_reference());
        let ranks = simple.into_iter().filter_map(|value| {
            let name = value.enumeration().unwrap_or_default();
            self.need(MODIFIERS.iter().position(|row| row.0 == name))
        });
        let symbols =
            ranks.collect::<BTreeSet<_>>().into_iter().map(|rank| MODIFIERS[rank].1.to_owned());
        let sized = sized
            .into_iter()
            .filter_map(|value| self.sized_modifier(self.need(value.instance().ok())?));
        spaced(symbols.chain(sized)).replace("] [", ",")
    }

    fn sized_modifier(&self, modifier: Instance<'_>) -> Option<String> {
        let size =
            self.number(modifier, attr!("datum_reference_modifier_with_value.modifier_value"));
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
