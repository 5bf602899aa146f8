//! Finds the edges worth drawing among facets: those of faceted B-reps and of tessellated parts.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use glam::{DAffine3, DVec3, DVec4};

use super::outline::{CurvedFace, Form};
use super::walk::{Body, Walk};
use super::{Edge, Part};
use crate::geometry::{Bounds, Path};
use crate::id::InstanceId;
use crate::model::links::referents;
use crate::model::tessellated::{children, strip_path};
use crate::part21::{Attribute, Instance, Result, attr, entity};

/// The cosine of the gentlest bend within one face that is drawn as an edge: 40°.
const CREASE: f64 = 0.766;
/// The cosine of a bend that is only rounding.
const FLAT: f64 = 0.999_99;
/// Corners on the same step of this grid, in millimetres, are one.
const GRID: f64 = 1e-5;

/// How tessellated items name the exact geometry that they stand for.
const LINKS: [Attribute; 4] = [
    attr!("tessellated_solid.geometric_link"),
    attr!("tessellated_shell.topological_link"),
    attr!("tessellated_face.geometric_link"),
    attr!("tessellated_edge.geometric_link"),
];

/// An edge between two facets, with their normals.
#[derive(Debug)]
pub(super) struct Hinge {
    pub ends: [DVec3; 2],
    normals: [DVec3; 2],
}

impl Hinge {
    /// Whether one facet faces the homogeneous eye and the other does not.
    pub fn is_grazed(&self, eye: DVec4) -> bool {
        let towards = eye.truncate() - self.ends[0] * eye.w;
        (self.normals[0].dot(towards) > 0.0) != (self.normals[1].dot(towards) > 0.0)
    }
}

/// Facets in millimetres, joined at their corners.
#[derive(Default)]
pub(super) struct Facets {
    faces: Vec<Face>,
    corners: Vec<DVec3>,
    corner_at: HashMap<[i64; 3], usize>,
    sides: Vec<Side>,
    /// The sides that the file gives as edges too.
    stated: HashSet<[usize; 2]>,
}

struct Face {
    id: InstanceId,
    geometry: Box<[InstanceId]>,
    /// It is one facet, and may be just a piece of a flat face.
    is_facet: bool,
}

struct Side {
    /// The lesser corner first.
    ends: [usize; 2],
    is_reversed: bool,
    face: usize,
    normal: DVec3,
}

impl Facets {
    pub fn begin_face(&mut self, id: InstanceId, geometry: Box<[InstanceId]>, is_facet: bool) {
        self.faces.push(Face { id, geometry, is_facet });
    }

    /// Adds a facet to the last face.
    pub fn polygon(&mut self, points: &[DVec3]) {
        let fan = points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0]));
        let normal = fan.sum::<DVec3>().normalize_or_zero();
        let corners: Vec<usize> = points.iter().map(|&point| self.corner(point)).collect();
        if let [a, b, c] = corners[..]
            && (a == b || b == c || c == a)
        {
            return;
        }
        for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(a, b)| a != b) {
            let (ends, face) = ([a.min(b), a.max(b)], self.faces.len() - 1);
            self.sides.push(Side { ends, is_reversed: a > b, face, normal });
        }
    }

    fn corner(&mut self, point: DVec3) -> usize {
        *self.corner_at.entry(point.to_array().map(|x| (x / GRID).round() as i64)).or_insert_with(
            || {
                self.corners.push(point);
                self.corners.len() - 1
            },
        )
    }

    fn state(&mut self, edge: &Path) {
        for contour in edge.flatten(f64::INFINITY) {
            for ends in contour.points.windows(2) {
                let [a, b] = [self.corner(ends[0]), self.corner(ends[1])];
                self.stated.insert([a.min(b), a.max(b)]);
            }
        }
    }

    /// Borders, the sides between faces and creases become edges; gentle bends wait for a camera.
    pub fn finish(mut self, part: &mut Part) {
        self.sides.sort_by_key(|side| side.ends);
        let mut features: BTreeMap<[usize; 2], Vec<[usize; 2]>> = BTreeMap::new();
        let mut hinges: BTreeMap<usize, Vec<Hinge>> = BTreeMap::new();
        let meetings = self.sides.chunk_by(|a, b| a.ends == b.ends);
        for sides in meetings.filter(|sides| !self.stated.contains(&sides[0].ends)) {
            let (a, b) = (&sides[0], &sides[sides.len() - 1]);
            // Facets that are wound alike run along their common side in opposite directions.
            let normals =
                [a.normal, if a.is_reversed == b.is_reversed { -b.normal } else { b.normal }];
            let is_sliver = normals.contains(&DVec3::ZERO);
            let cos = if is_sliver { 1.0 } else { normals[0].dot(normals[1]) };
            let are_facets = self.faces[a.face].is_facet && self.faces[b.face].is_facet;
            let is_feature = match a.face == b.face {
                true => cos < CREASE,
                false => cos < FLAT || !are_facets,
            };
            if is_feature || sides.len() != 2 {
                features.entry([a.face, b.face]).or_default().push(a.ends);
            } else if cos < 1.0 - 1e-9 {
                let ends = a.ends.map(|corner| self.corners[corner]);
                hinges.entry(a.face).or_default().push(Hinge { ends, normals });
            }
        }
        for ([a, b], sides) in features {
            let (face, other) = (&self.faces[a], &self.faces[b]);
            let more = other.geometry.iter().filter(|name| !face.geometry.contains(name));
            let geometry = more.chain(&face.geometry).copied().collect();
            part.edges.push(Edge { id: face.id, path: self.chained(&sides), geometry });
        }
        part.faces.extend(hinges.into_iter().map(|(face, hinges)| CurvedFace {
            id: self.faces[face].id,
            frame: DAffine3::IDENTITY,
            form: Arc::new(Form::Faceted(hinges)),
            geometry: self.faces[face].geometry.clone(),
        }));
    }

    /// Joins sides end to end, so that dashes run on and corners are joined.
    fn chained(&self, sides: &[[usize; 2]]) -> Path {
        let mut next: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for &[a, b] in sides {
            next.entry(a).or_default().push(b);
            next.entry(b).or_default().push(a);
        }
        let loose = next.iter().filter(|(_, others)| others.len() % 2 == 1).map(|(&end, _)| end);
        let starts: Vec<usize> = loose.chain(sides.iter().map(|side| side[0])).collect();
        let mut path = Path::new();
        for mut here in starts {
            let mut points = vec![self.corners[here]];
            while let Some(there) = next.get_mut(&here).and_then(Vec::pop) {
                next.entry(there).or_default().retain(|&back| back != here);
                points.push(self.corners[there]);
                here = there;
            }
            if points.len() > 1 {
                path.append(&strip_path(points));
            }
        }
        path
    }
}

impl Walk<'_> {
    /// A tessellated item shows its edges, unless it is a copy of exact geometry that is shown.
    /// Then the exact edges answer to its names, since annotations may point at either.
    pub fn tessellated(&mut self, item: Instance, body: &mut Body) -> Result<()> {
        let (mut pieces, mut links) = (Vec::new(), HashMap::new());
        self.pieces(item, &mut pieces, &mut links)?;
        let corners = pieces.iter().flat_map(|piece: &Piece| piece.triangles.as_flattened());
        let bounds = Bounds::around(corners.copied());
        let exact = &mut body.part.edges[..body.exact];
        if name_linked(exact, &links) || name_alike(exact, bounds, &pieces) {
            return Ok(());
        }
        for Piece { id, geometry, triangles, curves } in pieces {
            if !curves.is_empty() {
                body.facets.state(&curves);
                body.part.edges.push(Edge { id, path: curves, geometry: geometry.clone() });
            }
            body.facets.begin_face(id, geometry, triangles.len() == 1);
            triangles.iter().for_each(|triangle| body.facets.polygon(triangle));
        }
        Ok(())
    }

    fn pieces(&mut self, item: Instance, pieces: &mut Vec<Piece>, links: &mut Links) -> Result<()> {
        if (self.hidden)(item.id()) || self.nesting.is_spent() {
            return Ok(());
        }
        let link =
            LINKS.into_iter().find_map(|link| referents(item, link).next()).map(Instance::id);
        if let Some(link) = link {
            links.entry(link).or_default().extend(self.names([item.id()]));
        }
        let is_moved = item.is(entity!("repositioned_tessellated_item"));
        if let Some(children) = children(item)?.filter(|_| !is_moved) {
            return self.inside(item, |walk| {
                for child in children.instances()? {
                    let result = child.and_then(|child| walk.pieces(child, pieces, links));
                    walk.diagnostics.keep(result);
                }
                Ok(())
            });
        }
        let drawn = self.lists.tessellation(item, &self.options.limits, self.diagnostics);
        self.nesting.spend(item, drawn.triangles.len() / 4)?;
        let corner = |i: u32| drawn.points[i as usize] * self.options.units.millimetres;
        let triangles = drawn.triangles.iter().map(|triangle| triangle.map(corner)).collect();
        let geometry = self.names([item.id()].into_iter().chain(link));
        let curves = self.accept(item, Ok(drawn.curves))?;
        pieces.push(Piece { id: item.id(), geometry, triangles, curves });
        Ok(())
    }
}

/// A tessellated face or edge, in millimetres.
struct Piece {
    id: InstanceId,
    geometry: Box<[InstanceId]>,
    triangles: Vec<[DVec3; 3]>,
    curves: Path,
}

/// For an exact solid, face, surface or edge, the tessellated items that stand for it.
type Links = HashMap<InstanceId, Vec<InstanceId>>;

fn rename(edge: &mut Edge, names: impl IntoIterator<Item = InstanceId>) {
    let mut all = edge.geometry.to_vec();
    for name in names {
        if !all.contains(&name) {
            all.push(name);
        }
    }
    edge.geometry = all.into();
}

/// Whether the links lead to any of the edges.
fn name_linked(edges: &mut [Edge], links: &Links) -> bool {
    let mut found = false;
    for edge in edges {
        let own = edge.geometry.iter().chain([&edge.id]);
        let names: Vec<InstanceId> =
            own.filter_map(|id| links.get(id)).flatten().copied().collect();
        found |= !names.is_empty();
        rename(edge, names);
    }
    found
}

/// Without links, a copy is known by having its corners at the ends of most of the edges in its
/// bounds, and by those edges being as large as it is.
fn name_alike(edges: &mut [Edge], bounds: Bounds, pieces: &[Piece]) -> bool {
    let size = bounds.size().length();
    if edges.is_empty() || size == 0.0 {
        return false;
    }
    let cell =
        |point: DVec3| ((point - bounds.min) / size * 997.0).round().to_array().map(|x| x as i32);
    let mut pieces_at: HashMap<[i32; 3], Vec<usize>> = HashMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        for &corner in piece.triangles.as_flattened() {
            let here = pieces_at.entry(cell(corner)).or_default();
            if here.last() != Some(&index) {
                here.push(index);
            }
        }
    }
    let room = bounds.inflated(size * 0.02);
    let (mut within, mut matched, mut extent) = (0, Vec::new(), Bounds::EMPTY);
    for edge in edges.iter_mut().filter(|edge| room.union(edge.path.bounds()) == room) {
        within += 1;
        let ends = [edge.path.segments().next(), edge.path.segments().last()];
        if let [Some(start), Some(end)] = ends.map(|end| pieces_at.get(&cell(end?.end()))) {
            extent = extent.union(edge.path.bounds());
            matched.push((edge, start.iter().filter(|piece| end.contains(piece))));
        }
    }
    let is_copy = matched.len() * 2 > within && extent.size().length() > 0.7 * size;
    for (edge, faces) in matched.into_iter().filter(|_| is_copy) {
        rename(edge, faces.flat_map(|&face| pieces[face].geometry.iter().copied()));
    }
    is_copy
}
