//! Draws the placed parts of one view in its style: as items, and as bodies beneath them.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use glam::DAffine3;

use super::part_cache::Decoded;
use super::{PartCache, Resources};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::geometry::{Bounds, Camera};
use crate::id::InstanceId;
use crate::model::Model;
use crate::model::layers::LayerNames;
use crate::scene::{
    Body, BodyId, Colour, Curve, FaceStyle, Item, Mark, PartStyle, Primitive, Role, Stroke,
};
use crate::solid::{BodyMesh, Brep, EdgeKind, Fault, Line, PlacedBrep, Stopped, Tolerance};

/// The edges of a shaded part are dark, and fainter where faces meet smoothly.
const SHARP_EDGE: Colour = Colour::rgb(48, 50, 56);
const TANGENT_EDGE: Colour = Colour::rgb(104, 108, 116);

/// How the part of one view is drawn.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PartOptions {
    pub style: PartStyle,
    pub fineness: Fineness,
    /// The saved view, whose own colours hold in it alone.
    pub view: Option<InstanceId>,
    /// Leave out the items of a shaded part.
    pub bodies_only: bool,
}

/// How far a mesh may lie from the exact faces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fineness {
    /// Of the part's diagonal.
    Share(f64),
    Millimetres(f64),
}

impl Fineness {
    pub const USUAL_SHARE: f64 = 1e-3;
}

impl Default for Fineness {
    fn default() -> Self {
        Self::Share(Self::USUAL_SHARE)
    }
}

pub(super) struct PlacedPart {
    pub decoded: Arc<Decoded>,
    /// From the part's millimetres to the scene's.
    pub to_scene: DAffine3,
    pub colour: Colour,
    pub stroke: Stroke,
    /// Whether the style is the file's. Such a placement beats a plain one of the same edge.
    pub styled: bool,
    pub layers: LayerNames,
    pub scale: f64,
}

/// One component at one of its places in the scene.
pub(super) struct Occurrence<'p> {
    pub part: &'p PlacedPart,
    pub placed: &'p PlacedBrep,
    /// From the component's millimetres to the scene's.
    pub to_scene: DAffine3,
}

pub(super) struct PartDrawing<'d> {
    pub model: &'d Model,
    pub resources: &'d Resources,
    pub cache: &'d PartCache,
    pub options: &'d PartOptions,
    pub camera: &'d Camera,
    pub diagnostics: &'d mut Diagnostics,
}

impl PartDrawing<'_> {
    /// Gives the items in paint order, and adds to the scene's bodies.
    pub fn draw(mut self, mut parts: Vec<PlacedPart>, bodies: &mut Vec<Body>) -> Vec<Item> {
        parts.sort_by_key(|part| !part.styled);
        let occurrences = occurrences(&parts);
        let mut items = ItemList::default();
        if self.options.style == PartStyle::Wire {
            occurrences.iter().for_each(|occurrence| self.wire(occurrence, &mut items));
        } else {
            self.shaded(&occurrences, bodies, &mut items);
        }
        items.in_paint_order()
    }

    fn wire(&mut self, occurrence: &Occurrence, items: &mut ItemList) {
        let Occurrence { part, placed, .. } = *occurrence;
        self.report(placed.outline_faults());
        let camera = self.camera.within(&part.to_scene);
        let edges = placed.edges().map(|line| (Role::Edge, line));
        for (role, line) in edges.chain(placed.outlines(&camera).map(|line| (Role::Outline, line)))
        {
            items.add(self.item(part, role, &line, part.colour), part, &line);
        }
    }

    /// Silhouettes depend on the camera, so the renderers find them on the bodies.
    fn shaded(&mut self, occurrences: &[Occurrence], bodies: &mut Vec<Body>, items: &mut ItemList) {
        let made = self.bodies(occurrences);
        for (occurrence, body) in occurrences.iter().zip(made) {
            let Some(body) = body else {
                if !self.options.bodies_only {
                    self.wire(occurrence, items);
                }
                continue;
            };
            let edges = body.mesh.edges.iter().filter(|edge| edge.kind != EdgeKind::Seam);
            for edge in edges.filter(|_| !self.options.bodies_only) {
                let colour = if edge.kind == EdgeKind::Tangent { TANGENT_EDGE } else { SHARP_EDGE };
                let line = occurrence.placed.line(edge.id, edge.path.clone(), &edge.names);
                let mut item = self.item(occurrence.part, Role::Edge, &line, colour);
                item.body = Some(BodyId::new(bodies.len()));
                items.add(item, occurrence.part, &line);
            }
            bodies.push(body);
        }
    }

    /// The body of each occurrence, unless it has no triangles.
    pub fn bodies(&mut self, occurrences: &[Occurrence]) -> Vec<Option<Body>> {
        let tolerances = tolerances(occurrences, self.options.fineness);
        let (mut room, mut styles) = (self.resources.limits.triangles, HashMap::new());
        let mut bodies = Vec::new();
        for occurrence in occurrences {
            let (placed, key) = (occurrence.placed, Arc::as_ptr(&occurrence.placed.brep));
            let mesh = self.mesh(&placed.brep, tolerances[&key], &mut room);
            bodies.push(mesh.map(|mesh| {
                let holders = self.telling_holders(placed);
                let key = (key, holders.clone(), occurrence.part.layers.clone());
                let make = || self.face_styles(&mesh, &holders, &occurrence.part.layers);
                let styles = Arc::clone(styles.entry(key).or_insert_with(make));
                let (holders, path) = (placed.holders.clone(), placed.path.clone());
                Body { mesh, placement: occurrence.to_scene, styles, holders, path }
            }));
        }
        if bodies.iter().any(Option::is_some) {
            self.diagnostics.extend(self.cache.styles(self.model).diagnostics.as_slice().to_vec());
        }
        bodies
    }

    fn mesh(
        &mut self,
        brep: &Brep,
        tolerance: Tolerance,
        room: &mut usize,
    ) -> Option<Arc<BodyMesh>> {
        let first = brep.faces.first()?;
        match brep.mesh(tolerance, *room, &self.resources.progress) {
            Ok(meshed) => {
                self.report(&meshed.faults);
                *room -= meshed.mesh.triangles.len();
                Some(meshed.mesh).filter(|mesh| !mesh.triangles.is_empty())
            }
            Err(Stopped::Cancelled) => None,
            Err(Stopped::TooManyTriangles) => {
                // The work was done, and must not be done again for each further component.
                *room /= 2;
                let limit = self.resources.limits.triangles;
                let message = format!(
                    "its component takes the view past the triangles limit of {limit}, \
                     and is drawn by its edges alone"
                );
                let id = first.shell.map_or(first.id, |shell| brep.shells[shell].solid);
                self.report(&[Fault { id, code: Code::Limit, message }]);
                None
            }
        }
    }

    /// The holders that bear on colours or layers, innermost first.
    fn telling_holders(&self, placed: &PlacedBrep) -> Vec<InstanceId> {
        let (styles, layers) = (self.cache.styles(self.model), &self.model.layers);
        let is_telling =
            |id: &InstanceId| styles.depends_on(*id) || !layers.assignments(*id).is_empty();
        placed.holders.iter().rev().copied().filter(is_telling).collect()
    }

    fn face_styles(
        &self,
        mesh: &BodyMesh,
        holders: &[InstanceId],
        layers: &LayerNames,
    ) -> Arc<[FaceStyle]> {
        let styles = mesh.faces.iter().map(|face| {
            let (names, neutral) =
                ([&[face.id], &*face.names, holders].concat(), FaceStyle::default());
            let colours = self.cache.styles(self.model).colours(&names, self.options.view);
            let [front, back] = colours.unwrap_or([neutral.front, neutral.back]);
            FaceStyle { front, back, layers: self.layers(&names, layers) }
        });
        styles.collect()
    }

    fn layers(&self, members: &[InstanceId], outer: &LayerNames) -> LayerNames {
        members.iter().fold(outer.clone(), |layers, &id| self.model.layers.within(id, &layers))
    }

    /// An item of a line in the part's frame.
    pub fn item(&self, part: &PlacedPart, role: Role, line: &Line, colour: Colour) -> Item {
        let path = line.path.clone().transformed(&part.to_scene);
        let curve = Primitive::Curve(Curve { path, stroke: part.stroke.clone() });
        let mut item =
            Item::new(Some(Mark::new(colour, curve)).filter(Mark::is_sound).into_iter().collect());
        item.layers = self.layers(&[line.id], &self.layers(&line.geometry, &part.layers));
        (item.id, item.role, item.scale) = (Some(line.id), role, part.scale);
        item.geometry = line.geometry.clone();
        item
    }

    fn report(&mut self, faults: &[Fault]) {
        for Fault { id, code, message } in faults {
            let found = self.model.exchange.get(*id).map(|at| at.warning(*code, message));
            self.diagnostics.push(found.unwrap_or_else(|| Diagnostic::warning(*code, message)));
        }
    }
}

/// Each once, however many routes of the walk have led to it.
fn occurrences(parts: &[PlacedPart]) -> Vec<Occurrence<'_>> {
    let mut seen = HashSet::new();
    let all = parts.iter().flat_map(|part| {
        let placed = part.decoded.part.placed.iter();
        placed.map(move |placed| Occurrence {
            part,
            placed,
            to_scene: part.to_scene * placed.frame,
        })
    });
    let is_new = |Occurrence { placed, to_scene, .. }: &Occurrence| {
        let (faces, edges) = (&placed.brep.faces, &placed.brep.edges);
        let contents = (
            faces.first().map(|it| it.id),
            faces.len(),
            edges.first().map(|it| it.id),
            edges.len(),
        );
        seen.insert((contents, to_scene.to_cols_array().map(|n| (n * 1e9).round() as i64)))
    };
    all.filter(is_new).collect()
}

/// The tolerance of each component in its own millimetres, for the largest of its places.
fn tolerances(occurrences: &[Occurrence], fineness: Fineness) -> HashMap<*const Brep, Tolerance> {
    // Measured in each part's own frame, so that a view that turns it needs no other mesh.
    let mut diagonals: HashMap<*const PlacedPart, Bounds> = HashMap::new();
    for Occurrence { part, placed, .. } in occurrences {
        let bounds = diagonals.entry(*part).or_insert(Bounds::EMPTY);
        *bounds = bounds.union(placed.brep.edge_bounds().transformed(&placed.frame));
    }
    let mut tolerances: HashMap<*const Brep, Tolerance> = HashMap::new();
    for Occurrence { part, placed, .. } in occurrences {
        let diagonal = diagonals[&std::ptr::from_ref(*part)].size().length();
        let (chord, share) = match fineness {
            Fineness::Share(share) => (share * diagonal, share),
            Fineness::Millimetres(chord) => (chord, 0.0),
        };
        let chord = (chord / placed.frame.matrix3.x_axis.length()).max(1e-9);
        let known =
            tolerances.entry(Arc::as_ptr(&placed.brep)).or_insert(Tolerance { chord, share });
        known.chord = known.chord.min(chord);
    }
    tolerances
}

/// The part's items, each once.
#[derive(Default)]
pub(super) struct ItemList {
    seen: HashSet<(InstanceId, [i64; 6])>,
    items: Vec<(PaintOrder, Item)>,
}

/// Styled lines first, then by position, then by a hash of their shape.
type PaintOrder = (bool, [i64; 6], u64);

impl ItemList {
    pub fn add(&mut self, item: Item, part: &PlacedPart, line: &Line) {
        let position = super::position(&item);
        if self.seen.insert((line.id, position)) {
            let hash = line.path.numbers().fold(0u64, |hash, n| hash.rotate_left(7) ^ n.to_bits());
            self.items.push(((!part.styled, position, hash), item));
        }
    }

    /// Blending rounds, so the order shows, and it must not come from the instances' numbers.
    fn in_paint_order(mut self) -> Vec<Item> {
        self.items.sort_by_key(|(order, _)| *order);
        self.items.into_iter().map(|(_, item)| item).collect()
    }
}
