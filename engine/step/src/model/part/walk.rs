//! Goes through the items of a shape and collects what they show.
//!
//! Solids, shells and sets only hold other items, so one table of attributes opens them all. What
//! is found in one frame goes into one `Brep`, and each face and edge keeps the ids of its holders,
//! since a style or an annotation may name any of them. An item that fails is reported and costs
//! only itself.

use std::sync::Arc;

use callout_core::diagnostic::{Code, Diagnostics};
use callout_core::geometry::{Elementary, Path, Surface};
use callout_core::id::{IdMap, IdSet, InstanceId};
use callout_core::limits::Limits;
use callout_core::solid::{Brep, Edge, Facets, Part, Shell};
use glam::DAffine3;

use super::assembly::{mapped, places_a_shape};
use super::has_a_shape;
use super::topology::Polygon;
use crate::model::geometry::wild::require_in_range;
use crate::model::geometry::{self, CurveOptions};
use crate::model::links::referents;
use crate::model::nesting::Nesting;
use crate::model::placement::{placement, scaling};
use crate::model::tessellated::CoordinateLists;
use crate::model::units::{Units, accuracy};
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

/// The accuracy of a file that states none, in millimetres.
const USUAL_ACCURACY: f64 = 1e-5;

pub(super) struct Walk<'w> {
    pub hidden: &'w dyn Fn(InstanceId) -> bool,
    pub diagnostics: &'w mut Diagnostics,
    pub nesting: Nesting,
    pub options: CurveOptions,
    pub lists: CoordinateLists,
    /// The instances that hold the current item, outermost first.
    pub holders: Vec<InstanceId>,
    /// That of the current shape, in millimetres, if it states one.
    accuracy: Option<f64>,
}

/// What has been found in one frame so far, in millimetres.
#[derive(Default)]
pub(super) struct Found {
    pub brep: Brep,
    pub facets: Facets,
    /// The polygons that are yet to join `facets`.
    pub polygons: Vec<Polygon>,
    /// The index of each edge in `brep`; `None` for one that could not be read. Sewing outdates it.
    pub edges: IdMap<Option<usize>>,
    pub surfaces: IdMap<(Arc<Surface>, Option<Elementary>)>,
    /// How many edges at the start of `brep.edges` are exact, not from tessellated items.
    pub exact: usize,
    /// The index of the shell that the walk is in.
    pub shell: Option<usize>,
    /// The solid that the walk is in, and whether it is in one of its voids.
    solid: Option<Shell>,
    replicas: Part,
    seen: IdSet,
}

impl Found {
    /// Reads the contents of a solid or a shell, noting which faces are its own.
    pub fn within<T>(&mut self, holder: Instance, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.solid, self.shell);
        let is_closed = holder.is_any(&[entity!("manifold_solid_brep"), entity!("closed_shell")]);
        let own = Shell { solid: holder.id(), is_void: false, is_closed };
        if holder.is(entity!("manifold_solid_brep")) {
            self.solid = Some(own);
        }
        let shells = [
            entity!("connected_face_set"),
            entity!("tessellated_solid"),
            entity!("tessellated_shell"),
        ];
        if holder.is_any(&shells) {
            self.shell = Some(self.brep.shells.len());
            self.brep.shells.push(self.solid.unwrap_or(own));
        }
        let result = read(self);
        (self.solid, self.shell) = outer;
        result
    }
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
            accuracy: None,
        }
    }

    /// Reads the items of representations that share a frame, without their components.
    pub fn representations<'a>(&mut self, all: impl IntoIterator<Item = Instance<'a>>) -> Part {
        let (mut items, mut shared) = (Vec::new(), Units::default());
        self.accuracy = None;
        for representation in all.into_iter().filter(|r| !(self.hidden)(r.id())) {
            self.accuracy =
                accuracy(representation).into_iter().chain(self.accuracy).reduce(f64::max);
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
        self.items(items)
    }

    /// Reads items that share a frame, each given with its units and its representation.
    pub fn items<'a>(
        &mut self,
        items: impl IntoIterator<Item = (Instance<'a>, Units, Option<Instance<'a>>)>,
    ) -> Part {
        let mut found = Found::default();
        // Exact geometry goes first, so that a tessellated copy of it can be recognised.
        let (tessellated, exact): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|(item, ..)| item.is(entity!("tessellated_item")));
        let exchange = exact.first().map(|(item, ..)| item.exchange());
        self.visit_all(exact, &mut found);
        if let Some(exchange) = exchange {
            self.refuse_wild_borders(&mut found.brep, exchange);
        }
        found.brep.sew(self.accuracy.unwrap_or(USUAL_ACCURACY));
        found.brep.mark_seams();
        found.finish_facets();
        found.exact = found.brep.edges.len();
        self.visit_all(tessellated, &mut found);
        found.finish_facets();
        let mut part = Part::of(found.brep);
        part.placed.extend(found.replicas.placed);
        part
    }

    fn visit_all(&mut self, items: Vec<(Instance, Units, Option<Instance>)>, found: &mut Found) {
        let outer = self.holders.len();
        for (item, units, representation) in items {
            self.options.units = units;
            self.holders.extend(representation.map(Instance::id));
            self.visit(Ok(item), found);
            self.holders.truncate(outer);
        }
    }

    /// The scaling from the current item's units to millimetres.
    pub fn scale(&self) -> DAffine3 {
        scaling(self.options.units.millimetres)
    }

    /// The ids that stand for the current item: `own`, then its holders, innermost first.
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
        require_in_range(curve, path.numbers())?;
        Ok(path)
    }

    fn visit(&mut self, item: Result<Instance>, found: &mut Found) {
        let result = item.and_then(|item| {
            if (self.hidden)(item.id()) || self.nesting.is_spent() {
                return Ok(());
            }
            self.nesting.admits(item)?;
            if found.seen.insert(item.id()) { self.item(item, found) } else { Ok(()) }
        });
        self.diagnostics.keep(result);
    }

    fn item(&mut self, item: Instance, found: &mut Found) -> Result<()> {
        if item.is(entity!("styled_item")) {
            Ok(())
        } else if CONTENTS.iter().any(|contents| item.is(contents.entity())) {
            self.inside(item, |walk| found.within(item, |found| walk.contents(item, found)))
        } else if item.is(entity!("face")) {
            self.face(item, found)
        } else if item.is(entity!("edge")) {
            self.edge(item, found).map(drop)
        } else if item.is(entity!("curve")) {
            self.curve(item, found)
        } else if item.is(entity!("surface")) {
            self.bounded_surface(item, found)
        } else if item.is(entity!("tessellated_item")) {
            self.tessellated(item, found)
        } else if item.is(entity!("solid_replica")) {
            self.replica(item, found)
        } else if places_a_shape(item) {
            // The assembly places the mapped shape. Here its references are only checked.
            mapped(item).map(drop)
        } else if item.is_any(&[entity!("point"), entity!("vertex")]) {
            Err(item.note(Code::Unsupported, "a point of the shape is not drawn"))
        } else if has_a_shape(item) {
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

    fn contents(&mut self, item: Instance, found: &mut Found) -> Result<()> {
        for attribute in CONTENTS.into_iter().filter(|contents| item.is(contents.entity())) {
            if let Some(solid) = &mut found.solid
                && attribute.entity() == entity!("brep_with_voids")
            {
                solid.is_void = true;
            }
            // An oriented shell or path has no list of its own: it derives that of the one it
            // wraps.
            let mut pending = Vec::from_iter(item.opt(attribute)?);
            while let Some(value) = pending.pop() {
                if value.is_list() {
                    let start = pending.len();
                    pending.extend(value.list()?);
                    pending[start..].reverse();
                } else {
                    self.visit(value.instance(), found);
                }
            }
        }
        Ok(())
    }

    fn replica(&mut self, replica: Instance, found: &mut Found) -> Result<()> {
        let parent = replica.get(attr!("solid_replica.parent_solid"))?.instance()?;
        let frame = placement(replica.get(attr!("solid_replica.transformation"))?.instance()?)?;
        let frame = self.scale() * frame * self.scale().inverse();
        self.inside(replica, |walk| {
            let copy = walk.items([(parent, walk.options.units, None)]);
            found.replicas.include(&copy, &frame, &[], &[]);
            Ok(())
        })
    }

    pub fn curve(&mut self, curve: Instance, found: &mut Found) -> Result<()> {
        if curve.is(entity!("line")) {
            return Err(curve.note(Code::Geometry, "the line is unbounded, so it is not drawn"));
        }
        let path = self.accept(curve, geometry::path(curve, &self.options))?;
        let segments = referents(curve, attr!("composite_curve.segments"));
        let parents =
            segments.flat_map(|s| referents(s, attr!("composite_curve_segment.parent_curve")));
        found.brep.edges.push(Edge::new(curve.id(), path, self.names(parents.map(Instance::id))));
        Ok(())
    }
}
