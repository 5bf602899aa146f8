//! Lays an annotation's marks flat in the plane of its words.

use std::f64::consts::PI;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use crate::geometry::{Camera, Path, Segment};
use crate::scene::{Ink, Mark, Primitive};

/// An annotation with more points than this is not read.
const MOST_POINTS: usize = 1_000_000;
/// The plane is judged by about this many corners.
const SAMPLED: usize = 512;
/// The least share of the corners that must lie in one plane.
const FLAT_SHARE: f64 = 0.6;

/// Curves and triangles, in the order in which they are drawn.
#[derive(Default)]
pub struct Flat {
    pub points: Vec<DVec2>,
    pub runs: Vec<Run>,
    /// Takes the points back into the scene.
    pub plane: DAffine3,
    /// Whether the x axis is the way that the file says its words run.
    pub is_stated: bool,
}

/// Indices of points.
pub enum Run {
    Curve(std::ops::Range<usize>),
    Triangles(Vec<[usize; 3]>),
}

#[derive(Default)]
struct Gathered {
    points: Vec<DVec3>,
    runs: Vec<Run>,
}

impl Flat {
    /// `None` if the marks hold text, or lie in no one plane.
    pub fn of(marks: &[&Mark], facing: Option<&Camera>) -> Option<Self> {
        let mut all = Gathered::default();
        for mark in marks.iter().filter(|mark| mark.ink != Ink::Paper) {
            match &mark.primitive {
                Primitive::Curve(curve) => all.add(&curve.path, &DAffine3::IDENTITY),
                Primitive::Fill(area) => all.add(&area.boundary, &area.frame),
                Primitive::Symbol(symbol) => {
                    all.add(symbol.shape.fill(), &symbol.frame);
                    all.add(symbol.shape.stroke(), &symbol.frame);
                }
                Primitive::Triangles(mesh) => {
                    let base = all.points.len();
                    let own = mesh.indices.iter().map(|it| it.map(|index| base + index as usize));
                    all.runs.push(Run::Triangles(own.collect()));
                    all.points.extend(&mesh.points);
                }
                Primitive::Hatch(_) => {}
                Primitive::Text(_) => return None,
            }
            if all.points.len() > MOST_POINTS {
                return None;
            }
        }
        let stated = facing.map(|camera| (-camera.direction(), camera.right()));
        let normals = all.normals();
        let fitted = match normals.is_empty() {
            true => stated?.0,
            false => commonest(&normals)?,
        };
        let stated = stated.filter(|(normal, _)| normal.dot(fitted).abs() > 0.999);
        let (normal, right) = stated.unwrap_or((fitted, fitted.any_orthonormal_vector()));
        let (up, origin) = (normal.cross(right), *all.points.get(all.points.len() / 2)?);
        let flat =
            |&point: &DVec3| DVec2::new((point - origin).dot(right), (point - origin).dot(up));
        Some(Self {
            points: all.points.iter().map(flat).collect(),
            runs: all.runs,
            plane: DAffine3::from_cols(right, up, normal, origin),
            is_stated: stated.is_some(),
        })
    }
}

impl Gathered {
    fn add(&mut self, path: &Path, frame: &DAffine3) {
        for segment in path.segments() {
            let chords = match segment {
                Segment::Arc(arc) => (arc.sweep / PI * 10.0).ceil().max(1.0) as u32,
                Segment::Cubic(_) => 5,
                _ => 1,
            };
            if let Segment::Move(_) = segment {
                self.runs.push(Run::Curve(self.points.len()..self.points.len()));
            }
            let within = (1..chords).map(|step| segment.at(f64::from(step) / f64::from(chords)));
            self.points.extend(within.chain([segment.end()]).map(|it| frame.transform_point3(it)));
            if let Some(Run::Curve(own)) = self.runs.last_mut() {
                own.end = self.points.len();
            }
        }
    }

    /// The normals at a sample of the corners. A curve may be stored one line at a time.
    fn normals(&self) -> Vec<DVec3> {
        let (mut corners, mut before) = (Vec::new(), None);
        let step = self.points.len() / SAMPLED + 1;
        for run in &self.runs {
            match run {
                Run::Triangles(all) => corners.extend(all.iter().step_by(step)),
                Run::Curve(own) => {
                    for end in own.start + 1..own.end {
                        let joined = before.filter(|&it| self.points[it] == self.points[end - 1]);
                        let corner = joined.filter(|_| end % step == 0);
                        corners.extend(corner.map(|joined: usize| [joined - 1, joined, end]));
                        before = Some(end);
                    }
                }
            }
        }
        let normals = corners.into_iter().filter_map(|corner: [usize; 3]| {
            let [a, b, c] = corner.map(|index| self.points[index]);
            let normal = (b - a).try_normalize()?.cross((c - b).try_normalize()?);
            (normal.length() > 0.1).then(|| normal.normalize())
        });
        normals.collect()
    }
}

/// The direction that most of these share, whichever way along it they point.
fn commonest(normals: &[DVec3]) -> Option<DVec3> {
    let outer = |it: &DVec3| DMat3::from_cols(*it * it.x, *it * it.y, *it * it.z);
    let mut power = normals.iter().map(outer).fold(DMat3::ZERO, |sum, own| sum + own);
    for _ in 0..6 {
        power *= (power.x_axis.x + power.y_axis.y + power.z_axis.z).recip();
        power *= power;
    }
    let longer = |a: DVec3, b: DVec3| if a.length() > b.length() { a } else { b };
    let rough = longer(longer(power.x_axis, power.y_axis), power.z_axis).try_normalize()?;
    let near = normals.iter().filter(|it| it.dot(rough).abs() > 0.98);
    let is_flat = near.clone().count() as f64 >= FLAT_SHARE * normals.len() as f64;
    near.map(|&it| it * it.dot(rough)).sum::<DVec3>().try_normalize().filter(|_| is_flat)
}
