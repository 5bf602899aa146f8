//! AP242's hole features, whose sizes are attributes and not dimensions. Each size becomes a
//! dimension of its own, which counts the hole's occurrences.

use std::collections::{BTreeMap, BTreeSet};

use callout_core::diagnostic::Code;
use callout_core::pmi::DimensionType::{self, Angle, Depth, Diameter, Radius};
use callout_core::pmi::{Dimension, Requirement, Statement, Unit};

use super::{Reader, Specification};
use crate::model::links::referents;
use crate::part21::{Attribute, Entity, Exchange, Instance, attr, entity};

const DEFINITIONS: [Entity; 3] = [
    entity!("basic_round_hole"),
    entity!("explicit_composite_hole"),
    entity!("explicit_round_hole"),
];

pub(super) const DEFINITION: Attribute = attr!("shape_aspect_occurrence.definition");

/// What a size measures, and the attributes of its value and its tolerance.
type Size = (DimensionType, Attribute, Attribute);

/// The diameter and the depth of the hole itself, and whether it goes through.
const DRILLED: [(Size, Size, Attribute); 4] = [
    (
        (
            Diameter,
            attr!("basic_round_hole.diameter"),
            attr!("basic_round_hole.diameter_tolerance"),
        ),
        (Depth, attr!("basic_round_hole.depth"), attr!("basic_round_hole.depth_tolerance")),
        attr!("basic_round_hole.through_hole"),
    ),
    (
        (
            Diameter,
            attr!("counterbore_hole_definition.drilled_hole_diameter"),
            attr!("counterbore_hole_definition.drilled_hole_diameter_tolerance"),
        ),
        (
            Depth,
            attr!("counterbore_hole_definition.drilled_hole_depth"),
            attr!("counterbore_hole_definition.drilled_hole_depth_tolerance"),
        ),
        attr!("counterbore_hole_definition.through_hole"),
    ),
    (
        (
            Diameter,
            attr!("counterdrill_hole_definition.drilled_hole_diameter"),
            attr!("counterdrill_hole_definition.drilled_hole_diameter_tolerance"),
        ),
        (
            Depth,
            attr!("counterdrill_hole_definition.drilled_hole_depth"),
            attr!("counterdrill_hole_definition.drilled_hole_depth_tolerance"),
        ),
        attr!("counterdrill_hole_definition.through_hole"),
    ),
    (
        (
            Diameter,
            attr!("countersink_hole_definition.drilled_hole_diameter"),
            attr!("countersink_hole_definition.drilled_hole_diameter_tolerance"),
        ),
        (
            Depth,
            attr!("countersink_hole_definition.drilled_hole_depth"),
            attr!("countersink_hole_definition.drilled_hole_depth_tolerance"),
        ),
        attr!("countersink_hole_definition.through_hole"),
    ),
];

const COUNTERBORES: [Attribute; 2] = [
    attr!("counterbore_hole_definition.counterbore"),
    attr!("counterdrill_hole_definition.counterbore"),
];

/// The sizes of a counterbore, a spotface or an explicit hole that stands alone.
const BORE: [Size; 3] = [
    (
        Diameter,
        attr!("explicit_round_hole.diameter"),
        attr!("explicit_round_hole.diameter_tolerance"),
    ),
    (Depth, attr!("explicit_round_hole.depth"), attr!("explicit_round_hole.depth_tolerance")),
    (
        Radius,
        attr!("spotface_definition.spotface_radius"),
        attr!("spotface_definition.spotface_radius_tolerance"),
    ),
];

/// The sizes of a countersink, and of the cone below a counterdrill.
const CONE: [Size; 3] = [
    (
        Diameter,
        attr!("countersink_hole_definition.countersink_diameter"),
        attr!("countersink_hole_definition.countersink_diameter_tolerance"),
    ),
    (
        Angle,
        attr!("countersink_hole_definition.countersink_angle"),
        attr!("countersink_hole_definition.countersink_angle_tolerance"),
    ),
    (
        Angle,
        attr!("counterdrill_hole_definition.counterdrill_angle"),
        attr!("counterdrill_hole_definition.counterdrill_angle_tolerance"),
    ),
];

/// One size of a hole, with the instance that holds it and the words around it.
struct Row<'a> {
    owner: Instance<'a>,
    size: Size,
    before: &'static str,
    after: &'static str,
}

impl Reader<'_> {
    pub(super) fn add_holes(&self, exchange: &Exchange, all: &mut Specification) {
        let holes: Vec<_> =
            DEFINITIONS.into_iter().flat_map(|it| exchange.instances_of(it)).collect();
        if holes.is_empty() {
            return;
        }
        let mut occurrences: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for occurrence in exchange.instances_of(DEFINITION.entity()) {
            for hole in referents(occurrence, DEFINITION).take(1) {
                occurrences.entry(hole).or_default().push(occurrence);
            }
        }
        let bores = holes.iter().flat_map(|&hole| COUNTERBORES.map(|it| referents(hole, it)));
        let bores: BTreeSet<_> = bores.flatten().collect();
        for hole in holes {
            let own = occurrences.remove(&hole).unwrap_or_default();
            if !bores.contains(&hole) || !own.is_empty() {
                self.add_hole(hole, &own, all);
            }
        }
    }

    fn add_hole(&self, hole: Instance<'_>, occurrences: &[Instance<'_>], all: &mut Specification) {
        let geometry = occurrences.iter().chain([&hole]).flat_map(|&it| self.links.geometry(it));
        let geometry = Vec::from_iter(BTreeSet::from_iter(geometry));
        self.incomplete.set(!hole.is_known());
        let rows = self.rows(hole);
        let (is_short, is_plain) = (self.incomplete.get(), !hole.is(entity!("composite_hole")));
        let mut ids = Vec::new();
        for Row { owner, size: (measures, value, tolerance), before, after } in &rows {
            let is_first_of_owner = *measures == Diameter && *before != "⌵";
            let own = is_first_of_owner.then_some(*owner).into_iter();
            let own =
                own.chain([*value, *tolerance].into_iter().flat_map(|it| referents(*owner, it)));
            let id = all.free_id(hole.exchange(), own);
            let statement = self.marked(|| {
                self.need((!(is_short && ids.is_empty())).then_some(()));
                let at = hole.exchange().get(id).unwrap_or(hole);
                let dimension = self.hole_size(at, *owner, (*measures, *value, *tolerance));
                Statement::new(id, Requirement::Dimension(dimension))
            });
            ids.push(id);
            all.add(Statement {
                name: hole.name().trim().to_owned(),
                stated_count: u32::try_from(occurrences.len()).ok().filter(|&it| it > 0),
                before: (*before).to_owned(),
                after: (*after).to_owned(),
                geometry: geometry.clone(),
                hole_row: Some((ids[0], ids.len() - 1)),
                shares_faces: !(is_plain && *measures == Diameter),
                ..statement
            });
        }
        if !ids.is_empty() {
            let bores = rows.iter().map(|row| row.owner);
            for instance in occurrences.iter().copied().chain([hole]).chain(bores) {
                all.parts.entry(instance.id()).or_insert_with(|| ids.clone());
            }
        }
    }

    /// A hole's sizes in the order of its callout: the hole itself, and then what widens its mouth.
    fn rows<'a>(&self, hole: Instance<'a>) -> Vec<Row<'a>> {
        let of = |owner: Instance<'a>, sizes: [Size; 3], before| {
            let sizes = sizes.into_iter().filter(move |size| owner.is(size.1.entity()));
            sizes.map(move |size| Row { owner, size, before, after: "" })
        };
        let bore = |owner: Instance<'a>, before| match owner.is(entity!("spotface_definition")) {
            true => of(owner, BORE, "⌴SF "),
            false => of(owner, BORE, before),
        };
        let mut rows: Vec<Row> = bore(hole, "").collect();
        for (diameter, depth, through) in DRILLED.into_iter().filter(|it| hole.is(it.2.entity())) {
            let is_through = hole.get(through).and_then(|it| it.boolean()).unwrap_or(false);
            let has_depth = hole.opt(depth.1).is_ok_and(|it| it.is_some());
            self.need((is_through || has_depth).then_some(()));
            if is_through && has_depth {
                let message = "the hole is stated both to go through and to have a depth";
                self.report(hole.warning(Code::Implausible, message));
            }
            let after = if is_through { " THRU" } else { "" };
            rows.push(Row { owner: hole, size: diameter, before: "", after });
            rows.extend(has_depth.then_some(Row {
                owner: hole,
                size: depth,
                before: "",
                after: "",
            }));
        }
        for attribute in COUNTERBORES.into_iter().filter(|it| hole.is(it.entity())) {
            let bores = match hole.get(attribute).is_ok_and(|it| it.is_list()) {
                true => self.members(hole, attribute),
                false => Vec::from_iter(self.follow(hole, attribute)),
            };
            let is_bore = |it: &Instance<'_>| it.is(entity!("explicit_round_hole"));
            self.need((!bores.is_empty() && bores.iter().all(is_bore)).then_some(()));
            rows.extend(bores.into_iter().flat_map(|it| bore(it, "⌴")));
        }
        rows.extend(of(hole, CONE, "⌵"));
        rows
    }

    /// One size of `owner`. A note about it points at `at`.
    fn hole_size(&self, at: Instance<'_>, owner: Instance<'_>, size: Size) -> Dimension {
        let (measures, value, tolerance) = size;
        let mut dimension = Dimension::new(measures);
        let nominal = self.quantity_at(owner, value);
        dimension.nominal =
            self.need(nominal.filter(|it| (it.unit == Unit::Degree) == (measures == Angle)));
        if self.need(owner.opt(tolerance).ok()).flatten().is_some()
            && let Some(range) = self.follow(owner, tolerance)
        {
            self.add_range(at, &mut dimension, range);
        }
        dimension
    }
}
