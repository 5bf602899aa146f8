//! Makes bodies of the placed parts of one view. `part_lines` draws the items over them.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use callout_core::diagnostic::{Code, Diagnostic, Diagnostics};
use callout_core::geometry::{Bounds, Camera, Clipping, Section};
use callout_core::id::InstanceId;
use callout_core::parallel::*;
use callout_core::scene::{Body, Colour, FaceStyle, Item, Mark, PartStyle, Role, Stroke};
use callout_core::solid::{BodyMesh, Brep, Fault, Line, PlacedBrep, Stopped, Tolerance};
use callout_core::sorting::Sorting;
use glam::DAffine3;

use super::part_cache::Decoded;
use super::{PartCache, Resources};
use crate::model::Model;
use crate::model::layers::LayerNames;

/// How the part of one view is drawn.
#[derive(Clone, Copy, Debug, Default)]
pub struct PartOptions {
    pub style: PartStyle,
    pub deflection: Deflection,
    /// The saved view, whose own colours hold in it alone.
    pub view: Option<InstanceId>,
    /// Leave out the items of a shaded part.
    pub bodies_only: bool,
    /// Cut the lines of the two line styles where faces hide them.
    pub exact_lines: bool,
    /// On a sheet, a camera may ask for hidden lines to be removed.
    pub obeys_cameras: bool,
    /// Whether to cut the section that a camera asks for.
    pub cuts: bool,
    /// A section in the model's millimetres, to cut instead of the camera's.
    pub section: Option<Section>,
    /// Whether a wire picture is meshed for the borders and hatching of its cut.
    pub caps_wire: bool,
}

/// How one camera shows the part.
pub(super) struct PartView {
    pub camera: Camera,
    pub style: PartStyle,
    /// In the scene.
    pub clipping: Option<Clipping>,
}

/// How far a mesh may lie from the exact faces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Deflection {
    /// A share of the part's diagonal.
    Share(f64),
    Millimetres(f64),
}

impl Deflection {
    pub const USUAL_SHARE: f64 = 1e-3;
}

impl Default for Deflection {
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
    pub view: &'d PartView,
    pub is_on_sheet: bool,
    pub diagnostics: &'d mut Diagnostics,
}

impl PartDrawing<'_> {
    /// Gives the items in paint order, and what they were cut from if hidden lines were removed.
    /// Adds to the scene's bodies.
    pub fn draw(
        mut self,
        mut parts: Vec<PlacedPart>,
        bodies: &mut Vec<Body>,
    ) -> (Vec<Item>, Option<Vec<Item>>) {
        parts.order_by_key(|part| !part.styled);
        let occurrences = occurrences(&parts);
        let is_capped = self.view.clipping.is_some() && self.options.caps_wire;
        let made = match self.view.style != PartStyle::Wire || is_capped {
            true => self.bodies(&occurrences),
            false => vec![None; occurrences.len()],
        };
        if self.options.bodies_only {
            bodies.extend(made.into_iter().flatten().filter(|it| !it.mesh.triangles.is_empty()));
            return (Vec::new(), None);
        }
        self.lines(&occurrences, made, bodies)
    }

    /// The body of each occurrence that can be meshed. A section may leave it no triangles.
    fn bodies(&mut self, occurrences: &[Occurrence]) -> Vec<Option<Body>> {
        let tolerances = tolerances(occurrences, self.options.deflection);
        let (mut room, mut styles) = (self.resources.limits.triangles, HashMap::new());
        let mut mesh =
            |brep: &Arc<Brep>| self.mesh(brep, tolerances[&Arc::as_ptr(brep)], &mut room);
        let mut meshes: Vec<_> = occurrences.iter().map(|it| mesh(&it.placed.brep)).collect();
        if let Some(clipping) = &self.view.clipping {
            let places: Vec<DAffine3> = occurrences.iter().map(|it| it.to_scene).collect();
            let whole = meshes.clone();
            meshes.par_iter_mut().zip(places).for_each(|(mesh, to_scene)| {
                let own = clipping.transformed(&to_scene.inverse());
                *mesh = mesh.as_ref().map(|mesh| mesh.cut(&own, true));
            });
            for ((occurrence, whole), cut) in occurrences.iter().zip(&whole).zip(&meshes) {
                if let (Some(whole), Some(cut)) = (whole, cut) {
                    self.report(&occurrence.placed.brep.uncapped(whole, cut));
                }
            }
        }
        let (mut bodies, mut clear) = (Vec::new(), BTreeSet::new());
        for (occurrence, mesh) in occurrences.iter().zip(meshes) {
            let placed = occurrence.placed;
            bodies.push(mesh.map(|mesh| {
                let holders = self.telling_holders(placed);
                let key = (Arc::as_ptr(&mesh), holders.clone(), occurrence.part.layers.clone());
                let make = || {
                    let styles = self.face_styles(&mesh, &holders, &occurrence.part.layers);
                    let faces = mesh.faces.iter().zip(&*styles).filter(|(_, it)| it.is_clear());
                    clear.extend(faces.map(|(face, _)| face.solid.unwrap_or(face.id)));
                    styles
                };
                let styles = Arc::clone(styles.entry(key).or_insert_with(make));
                let (holders, path) = (placed.holders.clone(), placed.path.clone());
                Body { mesh, placement: occurrence.to_scene, styles, holders, path }
            }));
        }
        let message = "the file makes faces of it wholly transparent, so only their outlines show";
        self.diagnostics.extend(
            self.model.all(&Vec::from_iter(clear)).map(|it| it.note(Code::Geometry, message)),
        );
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
            let colours = colours.unwrap_or([neutral.front, neutral.back]);
            FaceStyle::new(colours, self.layers(&names, layers))
        });
        styles.collect()
    }

    fn layers(&self, members: &[InstanceId], outer: &LayerNames) -> LayerNames {
        members.iter().fold(outer.clone(), |layers, &id| self.model.layers.within(id, &layers))
    }

    /// An item of a line in the part's frame.
    pub fn item(&self, part: &PlacedPart, role: Role, line: &Line, colour: Colour) -> Item {
        let path = line.path.clone().transformed(&part.to_scene);
        let mark = Mark::line(colour, path, part.stroke.clone());
        let mut item = Item::new(Some(mark).filter(Mark::is_sound).into_iter().collect());
        item.layers = self.layers(&[line.id], &self.layers(&line.geometry, &part.layers));
        item.set_ids(Some(line.id), None);
        (item.role, item.scale) = (role, part.scale);
        item.set_geometry(line.geometry.clone());
        item
    }

    pub fn report(&mut self, faults: &[Fault]) {
        for Fault { id, code, message } in faults {
            let found = self.model.exchange.get(*id).map(|at| at.warning(*code, message));
            self.diagnostics.push(found.unwrap_or_else(|| Diagnostic::warning(*code, message)));
        }
    }
}

/// Each placed component once, however many routes of the walk have led to it.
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
fn tolerances(
    occurrences: &[Occurrence],
    deflection: Deflection,
) -> HashMap<*const Brep, Tolerance> {
    // Measured in each part's own frame, so that a view that turns it needs no other mesh.
    let mut diagonals: HashMap<*const PlacedPart, Bounds> = HashMap::new();
    for Occurrence { part, placed, .. } in occurrences {
        let bounds = diagonals.entry(*part).or_insert(Bounds::EMPTY);
        *bounds = bounds.union(placed.brep.edge_bounds().transformed(&placed.frame));
    }
    let mut tolerances: HashMap<*const Brep, Tolerance> = HashMap::new();
    for Occurrence { part, placed, .. } in occurrences {
        let diagonal = diagonals[&std::ptr::from_ref(*part)].size().length();
        let (chord, share) = match deflection {
            Deflection::Share(share) => (share * diagonal, share),
            Deflection::Millimetres(chord) => (chord, 0.0),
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
    pub fn in_paint_order(mut self) -> Vec<Item> {
        self.items.order_by_key(|(order, _)| *order);
        self.items.into_iter().map(|(_, item)| item).collect()
    }
}
