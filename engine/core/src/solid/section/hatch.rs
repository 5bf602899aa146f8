//! The hatch lines on the caps of a section, as ISO 128-3 has them: thin, evenly spaced, at 45°
//! where they can be, and in another direction on each neighbour.

use glam::{DAffine3, DVec2, DVec3, dvec2};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::{Bounds, Path, Rect, Section};
use crate::solid::{BodyMesh, FaceSurface};
use crate::sorting::Sorting;

/// In degrees, in order of preference.
const ANGLES: [f64; 10] = [45.0, 135.0, 75.0, 165.0, 15.0, 105.0, 60.0, 150.0, 30.0, 120.0];
/// The widest and the closest spacing, as shares of the size of all that is cut.
const SPACINGS: [f64; 2] = [1.0 / 90.0, 1.0 / 270.0];

/// The closest spacing in millimetres. A small part is also seen at its real size, where closer
/// lines would run together.
const CLOSEST: f64 = 0.7;

/// The lines on one cap.
pub struct Hatching {
    /// An index into the bodies. `face` is an index into that body's faces.
    pub body: usize,
    pub face: usize,
    /// The hatch lines, in the scene's coordinates.
    pub lines: Path,
}

/// A cap in the scene.
struct Cap {
    body: usize,
    face: usize,
    plane: Section,
    border: Vec<[DVec3; 2]>,
    bounds: Bounds,
    area: f64,
}

/// The hatching of every cap of some placed meshes.
pub fn hatchings(bodies: &[(&BodyMesh, DAffine3)]) -> Vec<Hatching> {
    let mut caps: Vec<Cap> = Vec::new();
    for (body, (mesh, placement)) in bodies.iter().enumerate() {
        let faces = (0..mesh.faces.len()).filter(|&face| mesh.faces[face].is_cap());
        caps.extend(faces.filter_map(|face| Cap::new(body, face, mesh, placement)));
    }
    // The largest caps get the usual angles. The order must not come from the instances' numbers.
    let order = |cap: &Cap| {
        let DVec3 { x, y, z } = cap.bounds.min;
        [-cap.area, x, y, z].map(|n| (n * 1e3).round() as i64)
    };
    caps.order_by_key(order);
    let all = bodies.iter().map(|(mesh, placement)| mesh.bounds.transformed(placement));
    let size = all.fold(Bounds::EMPTY, Bounds::union).size().length();

    let envelope = |cap: &Cap| {
        let Bounds { min, max } = cap.bounds.inflated(size * SPACINGS[1]);
        AABB::from_corners(min.to_array(), max.to_array())
    };
    let boxes = caps.iter().map(|cap| Rectangle::from_aabb(envelope(cap)));
    let tree = RTree::bulk_load(boxes.zip(0..).map(|(it, n)| GeomWithData::new(it, n)).collect());
    let (mut choices, mut hatchings) = (Vec::<usize>::new(), Vec::new());
    let solid = |cap: &Cap| (cap.body, bodies[cap.body].0.faces[cap.face].id);
    for cap in &caps {
        let (mut uses, mut own) = ([0; ANGLES.len()], None);
        for other in tree.locate_in_envelope_intersecting(envelope(cap)).map(|it| it.data) {
            match choices.get(other) {
                Some(&choice) if solid(&caps[other]) == solid(cap) => own = Some(choice),
                Some(&choice) => uses[choice] += 1,
                None => {}
            }
        }
        let least_used = (0..ANGLES.len()).min_by_key(|&choice| uses[choice]);
        let choice = own.filter(|&own| uses[own] == 0).or(least_used).unwrap_or_default();
        choices.push(choice);
        // A thin wall needs closer lines to be seen as hatched.
        let perimeter: f64 = cap.border.iter().map(|[a, b]| a.distance(*b)).sum();
        let spacing = (cap.area / perimeter).min(size * SPACINGS[0]).max(size * SPACINGS[1]);
        let spacing = spacing.max(CLOSEST.min(size / 30.0));
        let lines = cap.lines(ANGLES[choice].to_radians(), spacing);
        hatchings.push(Hatching { body: cap.body, face: cap.face, lines });
    }
    hatchings
}

impl Cap {
    fn new(body: usize, face: usize, mesh: &BodyMesh, placement: &DAffine3) -> Option<Self> {
        let FaceSurface::Plane { origin, normal } = mesh.surface(&mesh.faces[face], placement)
        else {
            return None;
        };
        let place = |point| placement.transform_point3(point);
        let edges = mesh.edges.iter().filter(|edge| edge.faces.contains(&face));
        let mut border = Vec::new();
        for contour in edges.flat_map(|edge| edge.path.flatten(mesh.line_tolerance())) {
            border.extend(contour.points.array_windows().map(|chord| chord.map(place)));
        }
        let triangles = mesh.triangles[mesh.faces[face].triangles()].iter();
        let corners = triangles.map(|&triangle| mesh.corners(triangle).map(place));
        let area = corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum();
        let bounds = Bounds::around(border.as_flattened().iter().copied());
        let plane = Section::new(origin, normal).ok().filter(|_| !border.is_empty())?;
        Some(Self { body, face, plane, border, bounds, area })
    }

    fn lines(&self, angle: f64, spacing: f64) -> Path {
        let ([x, y], origin) = (self.plane.axes(), self.plane.point());
        let (sin, cos) = angle.sin_cos();
        let (along, across) = (x * cos + y * sin, y * cos - x * sin);
        let flat = |point: DVec3| dvec2((point - origin).dot(along), (point - origin).dot(across));
        let extent = Rect::around(self.border.as_flattened().iter().map(|&point| flat(point)));
        // Even the smallest cap gets a line near its middle. Through the middle itself, that line
        // would meet the corners of a square.
        let first = extent.centre().y + 0.0618 * spacing.min(extent.size().y);
        let mut crossings: Vec<(i64, f64)> = Vec::new();
        for [a, b] in self.border.iter().map(|chord| chord.map(flat)) {
            let [from, to] = [a, b].map(|DVec2 { y, .. }| (y - first) / spacing);
            let lines = from.min(to).ceil() as i64..from.max(to).ceil() as i64;
            crossings.extend(lines.map(|n| (n, a.lerp(b, (n as f64 - from) / (to - from)).x)));
        }
        crossings.order_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut path = Path::new();
        for ends in crossings.chunk_by(|a, b| a.0 == b.0).flat_map(|line| line.as_chunks().0) {
            let [from, to] =
                ends.map(|(n, x)| origin + along * x + across * (first + n as f64 * spacing));
            if from.distance(to) > spacing * 1e-3 {
                path.move_to(from).line_to(to);
            }
        }
        path
    }
}
