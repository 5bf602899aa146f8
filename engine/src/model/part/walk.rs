//! Goes through the items of a shape and collects what they show.

use std::collections::HashSet;

use glam::DAffine3;

use super::assembly::{mapped, places_a_shape};
use super::brep::Topology;
use super::mesh::Facets;
use super::{Edge, Part};
use crate::diagnostic::{Code, Diagnostics};
use crate::geometry::Path;
use crate::id::InstanceId;
use crate::limits::Limits;
use crate::model::curve::{self, CurveOptions};
use crate::model::links::referents;
use crate::model::nesting::Nesting;
use crate::model::placement::{not_finite, placement, scaling};
use crate::model::tessellated::CoordinateLists;
use crate::model::units::Units;
use crate::part21::{Attribute, Instance, Result, attr, entity};

/// The attributes by which items hold other items.
const CONTENTS: [Attribute; 18] = [
    attr!("manifold_solid_brep.outer"),
    attr!("brep_with_voids.voids"),
    attr!("oriented_closed_shell.closed_shell_element"),
    attr!("oriented_open_shell.open_shell_element"),
    attr!("connected_face_set.cfs_faces"),
    attr!("oriented_face.face_element"),
    attr!("shell_based_surface_model.sbsm_boundary"),
    attr!("face_based_surface_model.fbsm_faces"),
    attr!("shell_based_wireframe_model.sbwm_boundary"),
    attr!("edge_based_wireframe_model.ebwm_boundary"),
    attr!("wire_shell.wire_shell_extent"),
    attr!("connected_edge_set.ces_edges"),
    attr!("oriented_path.path_element"),
    attr!("path.edge_list"),
    attr!("face_bound.bound"),
    attr!("geometric_set.elements"),
    attr!("rectangular_composite_surface.segments"),
    attr!("surface_patch.parent_surface"),
];

pub(super) struct Walk<'w> {
    pub hidden: &'w dyn Fn(InstanceId) -> bool,
    pub diagnostics: &'w mut Diagnostics,
    pub nesting: Nesting,
    pub options: CurveOptions,
    pub lists: CoordinateLists,
    /// What holds the item at hand, outermost first.
    pub holders: Vec<InstanceId>,
}

/// What has been found in one frame so far, in millimetres.
#[derive(Default)]
pub(super) struct Body {
    pub part: Part,
    pub topology: Topology,
    pub facets: Facets,
    /// How many of the part's edges, from the first, are not from tessellated items.
    pub exact: usize,
    seen: HashSet<InstanceId>,
}

impl<'w> Walk<'w> {
    pub fn new(
        limits: &Limits,
        hidden: &'w dyn Fn(InstanceId) -> bool,
        diagnostics: &'w mut Diagnostics,
    ) -> Self {
        Self {
            hidden,
            diagnostics,
            nesting: Nesting::new(limits),
            options: CurveOptions { limits: *limits, ..CurveOptions::default() },
            lists: CoordinateLists::default(),
            holders: Vec::new(),
        }
    }

    /// The items of representations that share a frame, without their components.
    pub fn representations<'a>(&mut self, all: impl IntoIterator<Item = Instance<'a>>) -> Part {
        let (mut items, mut shared) = (Vec::new(), Units::default());
        for representation in all.into_iter().filter(|r| !(self.hidden)(r.id())) {
            let units = self.diagnostics.keep(Units::of(representation)).flatten();
            shared = units.unwrap_or(shared);
            let listed = representation.get(attr!("representation.items"));
            for item in
                self.diagnostics.keep(listed.and_then(|l| l.instances())).into_iter().flatten()
            {
                items
                    .extend(self.diagnostics.keep(item).map(|i| (i, shared, Some(representation))));
            }
        }
        self.body(items)
    }

    /// Items in one frame, each with its units and its representation.
    pub fn body<'a>(
        &mut self,
        items: impl IntoIterator<Item = (Instance<'a>, Units, Option<Instance<'a>>)>,
    ) -> Part {
        let (mut body, outer) = (Body::default(), self.holders.len());
        // Exact geometry goes first, so that a tessellated copy of it can be known for one.
        let (tessellated, exact): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|(item, ..)| item.is(entity!("tessellated_item")));
        for items in [exact, tessellated] {
            for (item, units, representation) in items {
                self.options.units = units;
                self.holders.extend(representation.map(Instance::id));
                self.visit(Ok(item), &mut body);
                self.holders.truncate(outer);
            }
            std::mem::take(&mut body.topology).finish(&mut body.part);
            std::mem::take(&mut body.facets).finish(&mut body.part);
            body.exact = body.part.edges.len();
        }
        body.part
    }

    /// From the units at hand to millimetres.
    pub fn scale(&self) -> DAffine3 {
        scaling(self.options.units.millimetres)
    }

    /// `own`, then all that holds the item at hand.
    pub fn names(&self, own: impl IntoIterator<Item = InstanceId>) -> Box<[InstanceId]> {
        own.into_iter().chain(self.holders.iter().rev().copied()).collect()
    }

    /// Takes a curve's path to millimetres, and accounts for the work that it took.
    pub fn accept(&mut self, curve: Instance, path: Result<Path>) -> Result<Path> {
        // A curve that met its own limit was costly, and a file may hold many.
        let wasted = self.options.limits.items / 64;
        let cost = match &path {
            Ok(path) => path.segments().count(),
            Err(fault) => {
                if fault.code == Code::Limit {
                    wasted
                } else {
                    0
                }
            }
        };
        self.nesting.spend(curve, cost)?;
        let path = path?.transformed(&self.scale());
        if path.is_finite() { Ok(path) } else { Err(not_finite(curve)) }
    }

    fn visit(&mut self, item: Result<Instance>, body: &mut Body) {
        let result = item.and_then(|item| {
            if (self.hidden)(item.id()) || self.nesting.is_spent() {
                return Ok(());
            }
            self.nesting.admits(item)?;
            if body.seen.insert(item.id()) { self.item(item, body) } else { Ok(()) }
        });
        self.diagnostics.keep(result);
    }

    fn item(&mut self, item: Instance, body: &mut Body) -> Result<()> {
        if item.is(entity!("styled_item")) {
            Ok(())
        } else if CONTENTS.iter().any(|contents| item.is(contents.entity())) {
            self.inside(item, |walk| walk.contents(item, body))
        } else if item.is(entity!("face")) {
            self.face(item, body)
        } else if item.is(entity!("edge")) {
            self.edge(item, body).map(drop)
        } else if item.is(entity!("curve")) {
            self.curve(item, body)
        } else if item.is(entity!("surface")) {
            self.surface(item, body)
        } else if item.is(entity!("tessellated_item")) {
            self.tessellated(item, body)
        } else if item.is(entity!("solid_replica")) {
            self.replica(item, body)
        } else if places_a_shape(item) {
            // The assembly places it, if it leads anywhere.
            mapped(item).map(drop)
        } else if item.is(entity!("solid_model")) || !item.is_known() {
            let message = format!("{} is not drawn as part geometry", item.type_name());
            Err(item.warning(Code::Unsupported, message))
        } else {
            Ok(())
        }
    }

    pub fn inside(
        &mut self,
        holder: Instance,
        walk: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.nesting.enter(holder)?;
        self.holders.push(holder.id());
        let result = walk(self);
        self.holders.pop();
        self.nesting.leave();
        result
    }

    fn contents(&mut self, item: Instance, body: &mut Body) -> Result<()> {
        for attribute in CONTENTS.into_iter().filter(|contents| item.is(contents.entity())) {
            // An oriented shell or path derives its list from the one that it turns.
            let mut pending = Vec::from_iter(item.opt(attribute)?);
            while let Some(value) = pending.pop() {
                if value.is_list() {
                    let start = pending.len();
                    pending.extend(value.list()?);
                    pending[start..].reverse();
                } else {
                    self.visit(value.instance(), body);
                }
            }
        }
        Ok(())
    }

    fn replica(&mut self, replica: Instance, body: &mut Body) -> Result<()> {
        let parent = replica.get(attr!("solid_replica.parent_solid"))?.instance()?;
        let frame = placement(replica.get(attr!("solid_replica.transformation"))?.instance()?)?;
        let frame = self.scale() * frame * self.scale().inverse();
        self.inside(replica, |walk| {
            let copy = walk.body([(parent, walk.options.units, None)]);
            body.part.include(&copy, &frame, &[]);
            Ok(())
        })
    }

    pub fn curve(&mut self, curve: Instance, body: &mut Body) -> Result<()> {
        if curve.is(entity!("line")) {
            return Err(curve.note(Code::Geometry, "the line is unbounded, so it is not drawn"));
        }
        let path = self.accept(curve, curve::path(curve, &self.options))?;
        let segments = referents(curve, attr!("composite_curve.segments"));
        let parents =
            segments.flat_map(|s| referents(s, attr!("composite_curve_segment.parent_curve")));
        let geometry = self.names(parents.map(Instance::id));
        body.part.edges.push(Edge { id: curve.id(), path, geometry });
        Ok(())
    }
}
