//! Writes solids as the data of a fixture, in the several ways that real systems do.

use callout_engine::glam::{DAffine3, DVec2, DVec3, dvec2};

/// Numbers its instances from #1000. Angles are degrees, as in the fixtures' contexts.
pub struct Writer {
    pub data: String,
    count: u64,
    /// Moves all that is written.
    pub frame: DAffine3,
}

/// One use of an edge, and whether it is forwards.
pub type Coedge = (u64, bool);

/// A piece of a closed profile, from `start` to the start of the next. x is the radius.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub start: DVec2,
    /// The angle of its arc in radians, anticlockwise, or 0 for a line.
    pub sweep: f64,
}

/// How a face that goes right round is bounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Seams {
    None,
    One,
    Halves,
}

/// What the faces of a solid of revolution lie on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Surfaces {
    Elementary,
    Swept,
    Splines,
    /// Offsets of splines.
    Offset,
}

impl Default for Writer {
    fn default() -> Self {
        Self { data: String::new(), count: 1000, frame: DAffine3::IDENTITY }
    }
}

pub fn list(ids: impl IntoIterator<Item = u64>) -> String {
    format!("({})", ids.into_iter().map(|id| format!("#{id}")).collect::<Vec<_>>().join(","))
}

fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// A closed profile with straight sides.
pub fn polygon(corners: &[[f64; 2]]) -> Vec<Piece> {
    corners.iter().map(|&corner| Piece { start: corner.into(), sweep: 0.0 }).collect()
}

/// Each piece with its end.
pub fn spans(profile: &[Piece]) -> impl Iterator<Item = (Piece, DVec2)> {
    profile.iter().zip(profile.iter().cycle().skip(1)).map(|(piece, next)| (*piece, next.start))
}

impl Piece {
    fn centre(self, end: DVec2) -> DVec2 {
        self.start.midpoint(end) + (end - self.start).perp() / 2.0 / (self.sweep / 2.0).tan()
    }

    /// The point a share of the way along it.
    pub fn at(self, end: DVec2, share: f64) -> DVec2 {
        if self.sweep == 0.0 {
            return self.start.lerp(end, share);
        }
        let centre = self.centre(end);
        centre + DVec2::from_angle(self.sweep * share).rotate(self.start - centre)
    }

    /// The unit normal on its right.
    fn normal(self, end: DVec2, share: f64) -> DVec2 {
        -DVec2::from_angle(self.sweep * (share - 0.5)).rotate(end - self.start).normalize().perp()
    }
}

/// A point of a profile in the xz plane, or turned half way round the z axis.
fn upright(point: DVec2, side: f64) -> DVec3 {
    DVec3::new(point.x * side, 0.0, point.y)
}

impl Writer {
    pub fn add(&mut self, instance: String) -> u64 {
        self.count += 1;
        self.data += &format!("#{}={instance};\n", self.count);
        self.count
    }

    pub fn point(&mut self, at: DVec3) -> u64 {
        let DVec3 { x, y, z } = self.frame.transform_point3(at);
        self.add(format!("CARTESIAN_POINT('',({x:.12},{y:.12},{z:.12}))"))
    }

    fn direction(&mut self, along: DVec3) -> u64 {
        let DVec3 { x, y, z } = self.frame.transform_vector3(along).normalize();
        self.add(format!("DIRECTION('',({x:.14},{y:.14},{z:.14}))"))
    }

    pub fn axes(&mut self, origin: DVec3, z: DVec3, x: DVec3) -> u64 {
        let (origin, z, x) = (self.point(origin), self.direction(z), self.direction(x));
        self.add(format!("AXIS2_PLACEMENT_3D('',#{origin},#{z},#{x})"))
    }

    pub fn vertex(&mut self, at: DVec3) -> u64 {
        let point = self.point(at);
        self.add(format!("VERTEX_POINT('',#{point})"))
    }

    fn line(&mut self, from: DVec3, to: DVec3) -> u64 {
        let (point, direction) = (self.point(from), self.direction(to - from));
        let vector = self.add(format!("VECTOR('',#{direction},1.)"));
        self.add(format!("LINE('',#{point},#{vector})"))
    }

    fn circle(&mut self, centre: DVec3, axis: DVec3, radius: f64) -> u64 {
        let axes = self.axes(centre, axis, DVec3::X);
        self.add(format!("CIRCLE('',#{axes},{radius:.12})"))
    }

    pub fn edge(&mut self, [from, to]: [u64; 2], curve: u64) -> u64 {
        self.add(format!("EDGE_CURVE('',#{from},#{to},#{curve},.T.)"))
    }

    pub fn face(&mut self, (surface, same_sense): (u64, bool), loops: &[Vec<Coedge>]) -> u64 {
        let mut bounds = Vec::new();
        for coedges in loops {
            let used = |&(edge, forwards): &Coedge| {
                self.add(format!("ORIENTED_EDGE('',*,*,#{edge},{})", logical(forwards)))
            };
            let coedges = list(coedges.iter().map(used));
            let ring = self.add(format!("EDGE_LOOP('',{coedges})"));
            bounds.push(self.add(format!("FACE_BOUND('',#{ring},.T.)")));
        }
        self.add(format!("ADVANCED_FACE('',{},#{surface},{})", list(bounds), logical(same_sense)))
    }

    pub fn shell(&mut self, faces: &[u64]) -> u64 {
        self.add(format!("CLOSED_SHELL('',{})", list(faces.iter().copied())))
    }

    pub fn solid(&mut self, faces: &[u64]) -> u64 {
        let shell = self.shell(faces);
        self.add(format!("MANIFOLD_SOLID_BREP('',#{shell})"))
    }

    /// A product of these items in millimetres. Gives its shape representation.
    pub fn product(&mut self, name: &str, items: &[u64]) -> u64 {
        let product = self.add(format!("PRODUCT('{name}','{name}','',())"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',#{product})"));
        let definition = self.add(format!("PRODUCT_DEFINITION('','',#{formation},$)"));
        let property = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',#{definition})"));
        let shape = self.add(format!("SHAPE_REPRESENTATION('',{},#2)", list(items.to_vec())));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION(#{property},#{shape})"));
        shape
    }

    /// An item that places a shape, moved by `offset`.
    pub fn instance(&mut self, shape: u64, offset: DVec3) -> u64 {
        let [origin, target] = [DVec3::ZERO, offset].map(|at| self.axes(at, DVec3::Z, DVec3::X));
        let map = self.add(format!("REPRESENTATION_MAP(#{origin},#{shape})"));
        self.add(format!("MAPPED_ITEM('',#{map},#{target})"))
    }

    /// The six faces of a box, as polygons: at least x, greatest x, and so on.
    pub fn cuboid(&mut self, min: DVec3, max: DVec3) -> Vec<u64> {
        let mut faces = Vec::new();
        for (axis, end) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|sides| {
                let mut corner = [min, max][end];
                for (other, side) in [(axis + 1) % 3, (axis + 2) % 3].into_iter().zip(sides) {
                    corner[other] = [min, max][side][other];
                }
                self.point(corner)
            });
            let ring = self.add(format!("POLY_LOOP('',{})", list(corners)));
            let bound = self.add(format!("FACE_OUTER_BOUND('',#{ring},{})", logical(end == 1)));
            faces.push(self.add(format!("FACE('',(#{bound}))")));
        }
        faces
    }

    /// The faces of an anticlockwise profile and its clockwise holes, raised along z.
    pub fn prism(&mut self, profiles: &[Vec<Piece>], height: f64, is_swept: bool) -> Vec<u64> {
        let (mut faces, mut ends) = (Vec::new(), [Vec::new(), Vec::new()]);
        for profile in profiles {
            let mut corners = Vec::new();
            for piece in profile {
                let [low, high] = [0.0, height].map(|z| piece.start.extend(z));
                let (vertices, line) =
                    ([low, high].map(|at| self.vertex(at)), self.line(low, high));
                corners.push((vertices, self.edge(vertices, line)));
            }
            let mut rims = [Vec::new(), Vec::new()];
            for (index, (piece, end)) in spans(profile).enumerate() {
                let [(from, near), (to, far)] =
                    [index, (index + 1) % profile.len()].map(|i| corners[i]);
                let (centre, turn) = (piece.centre(end), piece.sweep.signum());
                let curves = [0.0, height].map(|z| match piece.sweep {
                    0.0 => self.line(piece.start.extend(z), end.extend(z)),
                    _ => self.circle(centre.extend(z), DVec3::Z * turn, centre.distance(end)),
                });
                let [low, high] = [0, 1].map(|i| self.edge([from[i], to[i]], curves[i]));
                let surface = if is_swept {
                    let up = self.direction(DVec3::Z);
                    let step = self.add(format!("VECTOR('',#{up},2.)"));
                    let curve = curves[0];
                    (self.add(format!("SURFACE_OF_LINEAR_EXTRUSION('',#{curve},#{step})")), true)
                } else if piece.sweep == 0.0 {
                    let axes =
                        self.axes(end.extend(0.0), piece.normal(end, 0.0).extend(0.0), DVec3::Z);
                    (self.add(format!("PLANE('',#{axes})")), true)
                } else {
                    let (axes, radius) =
                        (self.axes(centre.extend(0.0), DVec3::Z, DVec3::X), centre.distance(end));
                    (self.add(format!("CYLINDRICAL_SURFACE('',#{axes},{radius:.12})")), turn > 0.0)
                };
                let border = vec![(low, true), (far, true), (high, false), (near, false)];
                faces.push(self.face(surface, &[border]));
                rims[0].insert(0, (low, false));
                rims[1].push((high, true));
            }
            ends.iter_mut().zip(rims).for_each(|(end, rim)| end.push(rim));
        }
        for (loops, z) in ends.iter().zip([0.0, height]) {
            let axes = self.axes(DVec3::Z * z, DVec3::Z, DVec3::X);
            let plane = self.add(format!("PLANE('',#{axes})"));
            faces.push(self.face((plane, z > 0.0), loops));
        }
        faces
    }

    /// The faces of an anticlockwise profile, turned about the z axis.
    pub fn revolved(&mut self, profile: &[Piece], seams: Seams, surfaces: Surfaces) -> Vec<u64> {
        // At each corner: its vertices at +x and -x, and the arcs that start at them.
        let mut rims = Vec::new();
        for &Piece { start, .. } in profile {
            let near = self.vertex(upright(start, 1.0));
            if start.x == 0.0 {
                rims.push(([near; 2], [None; 2]));
                continue;
            }
            let circle = self.circle(DVec3::Z * start.y, DVec3::Z, start.x);
            let far = if seams == Seams::Halves { self.vertex(upright(start, -1.0)) } else { near };
            let arcs = [[near, far], [far, near]].map(|ends| Some(self.edge(ends, circle)));
            rims.push(([near, far], arcs));
        }
        let mut faces = Vec::new();
        for (index, (piece, end)) in spans(profile).enumerate() {
            if piece.start.x == 0.0 && end.x == 0.0 && piece.sweep == 0.0 {
                continue;
            }
            let [(from, low), (to, high)] = [index, (index + 1) % profile.len()].map(|i| rims[i]);
            let surface = self.surface_of_revolution(piece, end, surfaces);
            let meridians = [(0, 1.0), (1, -1.0)].map(|(i, side)| {
                let curve = self.meridian(piece, end, side);
                self.edge([from[i], to[i]], curve)
            });
            let border = |half: usize, up: u64, down: u64| {
                let edges = [low[half].map(|arc| (arc, true)), Some((up, true))];
                let back = [high[half].map(|arc| (arc, false)), Some((down, false))];
                edges.into_iter().chain(back).flatten().collect::<Vec<Coedge>>()
            };
            let [near, far] = meridians;
            match seams {
                Seams::None => {
                    let rings =
                        [low[0].map(|it| vec![(it, true)]), high[0].map(|it| vec![(it, false)])];
                    faces.push(self.face(surface, &Vec::from_iter(rings.into_iter().flatten())));
                }
                Seams::One => faces.push(self.face(surface, &[border(0, near, near)])),
                Seams::Halves => faces.extend(
                    [border(0, far, near), border(1, near, far)]
                        .map(|it| self.face(surface, &[it])),
                ),
            }
        }
        faces
    }

    fn meridian(&mut self, piece: Piece, end: DVec2, side: f64) -> u64 {
        if piece.sweep == 0.0 {
            return self.line(upright(piece.start, side), upright(end, side));
        }
        let (centre, axis) = (piece.centre(end), DVec3::NEG_Y * piece.sweep.signum() * side);
        self.circle(upright(centre, side), axis, centre.distance(end))
    }

    /// Also says whether its normal points out of the solid.
    fn surface_of_revolution(&mut self, piece: Piece, end: DVec2, kind: Surfaces) -> (u64, bool) {
        const OFFSET: f64 = 0.05;
        let (start, step, centre) = (piece.start, end - piece.start, piece.centre(end));
        let touches_axis = start.x == 0.0 || end.x == 0.0;
        let (z, text, outwards) = match kind {
            Surfaces::Swept => {
                let (curve, at, up) = (
                    self.meridian(piece, end, 1.0),
                    self.point(DVec3::ZERO),
                    self.direction(DVec3::Z),
                );
                let axis = self.add(format!("AXIS1_PLACEMENT('',#{at},#{up})"));
                return (self.add(format!("SURFACE_OF_REVOLUTION('',#{curve},#{axis})")), true);
            }
            Surfaces::Offset if !touches_axis => {
                let [start, end] =
                    [0.0, 1.0].map(|t| piece.at(end, t) - piece.normal(end, t) * OFFSET);
                let basis = self.spline_of_revolution(Piece { start, ..piece }, end);
                return (self.add(format!("OFFSET_SURFACE('',#{basis},{OFFSET},.F.)")), true);
            }
            Surfaces::Splines | Surfaces::Offset => {
                return (self.spline_of_revolution(piece, end), true);
            }
            _ if piece.sweep != 0.0 && centre.x.abs() < 1e-9 => {
                let radius = centre.distance(end);
                (centre.y, format!("SPHERICAL_SURFACE('',@,{radius:.12})"), piece.sweep > 0.0)
            }
            // A torus whose centre is beyond the axis cannot be written as one.
            _ if piece.sweep != 0.0 && centre.x < 0.0 => {
                return self.surface_of_revolution(piece, end, Surfaces::Swept);
            }
            _ if piece.sweep != 0.0 => {
                let [major, minor] = [centre.x, centre.distance(end)];
                (
                    centre.y,
                    format!("TOROIDAL_SURFACE('',@,{major:.12},{minor:.12})"),
                    piece.sweep > 0.0,
                )
            }
            _ if step.y == 0.0 => (start.y, "PLANE('',@)".to_owned(), step.x < 0.0),
            _ if step.x == 0.0 => {
                (start.y, format!("CYLINDRICAL_SURFACE('',@,{:.12})", start.x), step.y > 0.0)
            }
            _ => {
                let (radius, angle) = (start.x, (step.x / step.y).abs().atan().to_degrees());
                (start.y, format!("CONICAL_SURFACE('',@,{radius:.12},{angle:.12})"), step.y > 0.0)
            }
        };
        let widens_down = text.starts_with("CONICAL") && step.x * step.y < 0.0;
        let axes =
            self.axes(DVec3::Z * z, if widens_down { DVec3::NEG_Z } else { DVec3::Z }, DVec3::X);
        (self.add(text.replace('@', &format!("#{axes}"))), outwards)
    }

    /// Four rational quarters round the axis, by two rational halves along the piece.
    pub fn spline_of_revolution(&mut self, piece: Piece, end: DVec2) -> u64 {
        let along = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share: f64| {
            let (point, cos) = (piece.at(end, share), (piece.sweep / 4.0).cos());
            match piece.sweep != 0.0 && (share * 2.0).fract() != 0.0 {
                true => (piece.centre(end) + (point - piece.centre(end)) / cos, cos),
                false => (point, 1.0),
            }
        });
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for eighth in 0..=8 {
            let weight = if eighth % 2 == 1 { 0.5f64.sqrt() } else { 1.0 };
            let out = DVec2::from_angle(f64::from(eighth * 45).to_radians()) / weight;
            points.push(list(along.map(|(at, _)| self.point((out * at.x).extend(at.y)))));
            weights.push(format!(
                "({})",
                along.map(|(_, own)| format!("{:.14}", own * weight)).join(",")
            ));
        }
        self.add(format!(
            "(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,2,({}),.UNSPECIFIED.,.T.,.F.,.F.)\
             B_SPLINE_SURFACE_WITH_KNOTS((3,2,2,2,3),(3,2,3),(0.,1.,2.,3.,4.),(0.,1.,2.),.UNSPECIFIED.)\
             RATIONAL_B_SPLINE_SURFACE(({}))SURFACE())",
            points.join(","),
            weights.join(",")
        ))
    }
}

/// The profile of a ball about the origin.
pub fn ball(radius: f64) -> Vec<Piece> {
    let [low, high] = [-radius, radius].map(|z| dvec2(0.0, z));
    vec![Piece { start: low, sweep: std::f64::consts::PI }, Piece { start: high, sweep: 0.0 }]
}
